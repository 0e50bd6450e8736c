"""How fast are the streams, reading a result, and refusing one?

Prints one table. Each task runs warm in a process of its own, on one core, and its answer is
checked. The memory is that whole process's peak. Name some words to run only the tasks with them.
"""

import argparse
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

from geometry_timing import best_time, duration, generic_regions, random_rows, warm_up

from aps_geometry.bench.machine import describe, markdown_table, peak_bytes
from arrangement import Arrangement, Faces, Polyhedron, Region, TooLargeError, families
from arrangement.enumeration.face_limit import generic_face_count

Task = tuple[Callable[[], int], int]
"""A call that returns a count, and the right count."""


def planes(count: int, dimension: int, gaussian: bool = False) -> Arrangement:
    rows = random_rows(count, dimension, gaussian)
    return Arrangement([row[:-1] for row in rows], [row[-1] for row in rows])


def regions(count: int, dimension: int, read: Callable[[Region], object] = id) -> Task:
    return (
        lambda: length(map(read, planes(count, dimension).iter_regions())),
        generic_regions(count, dimension),
    )


def resonance_regions() -> Task:
    return lambda: sum(0 not in r.signs for r in families.resonance(6).iter_regions()), 1_066_044


def streamed_faces(count: int, dimension: int) -> Task:
    expected = generic_face_count(count, dimension)
    return lambda: length(planes(count, dimension).iter_faces()), expected


def layer(count: int, dimension: int) -> Task:
    """So few hyperplanes near the centre of so wide a box have every sign vector."""
    box = Polyhedron.box([0] * dimension, [1] * dimension)
    return lambda: planes(count, dimension, gaussian=True).region_count(box), 2**count


def reading(faces: Faces, read: Callable[[Faces], int], expected: int) -> Task:
    return lambda: read(faces), expected


def refusal(arrangement: Arrangement) -> Task:
    def listed() -> int:
        try:
            return len(arrangement.faces())
        except TooLargeError:
            return 0

    return listed, 0


def length(items: Iterable[object]) -> int:
    return sum(1 for _ in items)


TASKS: dict[str, Callable[[], Task]] = {
    "`iter_regions`, 16 hyperplanes in 8 dimensions": lambda: regions(16, 8),
    "`iter_regions`, 16 in 8, with signs": lambda: regions(16, 8, lambda r: r.signs),
    "`iter_regions`, 16 in 8, with points": lambda: regions(16, 8, lambda r: r.point),
    "`iter_regions`, 16 in 12": lambda: regions(16, 12),
    "`iter_regions`, 1,000 lines": lambda: regions(1000, 2),
    "`iter_regions`, resonance 6, with signs": resonance_regions,
    "`region_count`, 12 Gaussian in a box of 784 dimensions": lambda: layer(12, 784),
    "`iter_faces`, 250 planes": lambda: streamed_faces(250, 3),
    "`iter_faces`, 11 in 10": lambda: streamed_faces(11, 10),
    "`point_matrix`, resonance 5": lambda: reading(
        families.resonance(5).faces(), lambda faces: len(faces.point_matrix()), 82_443
    ),
    "every `point`, resonance 5": lambda: reading(
        families.resonance(5).faces(), lambda faces: len([f.point for f in faces]), 82_443
    ),
    "`region_graph`, 100 planes": lambda: reading(
        planes(100, 3).faces(), lambda faces: len(faces.region_graph()), generic_regions(100, 3)
    ),
    "refusing `faces`, resonance 6": lambda: refusal(families.resonance(6)),
    "refusing `faces`, 16 in 12": lambda: refusal(planes(16, 12)),
}


def measure(name: str) -> tuple[str, ...]:
    warm_up()
    call, expected = TASKS[name]()
    seconds = best_time(call, expected, name, repeats=1)
    count = f"{expected:,}" if expected else ""
    return name, count, duration(seconds), f"{peak_bytes() / 1e6:.0f} MB"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", default=[""], metavar="WORD")
    words = parser.parse_args().words
    names = [name for name in TASKS if any(word in name for word in words)]
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        rows = list(pool.map(measure, names))
    print(describe(), end="\n\n")
    print(markdown_table(("task", "count", "time", "memory"), rows))


if __name__ == "__main__":
    main()
