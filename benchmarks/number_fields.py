"""How fast are the faces of irrational arrangements?

Prints one table. Each task runs in a process of its own: once cold, which includes loading flint
and numba, and then warm, as the best of three. The times include building the arrangement, and
every answer is checked. Name some words to run only the tasks with them.
"""

import argparse
import random
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import NamedTuple

from geometry_timing import best_time, duration

from aps_geometry.bench.machine import describe, markdown_table
from arrangement import Arrangement, Polyhedron, families
from arrangement.enumeration.face_limit import generic_face_count


class FieldTask(NamedTuple):
    """A call that returns a count, the right count, and the degree of the field."""

    call: Callable[[], int]
    count: int
    degree: int


def regions_inside_polygon(corners: int) -> int:
    lines = families.diagonals(corners)
    return lines.region_count(Polyhedron(lines.normals[:corners], lines.offsets[:corners]))


def faces_with_five_roots(count: int, dimension: int) -> int:
    """Synthetic rows in general position. Each entry is an integer plus the root of a prime."""
    rng = random.Random(count)

    def entry() -> str:
        return f"{rng.randint(-9, 9)} + sqrt({rng.choice([2, 3, 5, 7, 11])})"

    normals = [[entry() for _ in range(dimension)] for _ in range(count)]
    return len(Arrangement(normals, [entry() for _ in range(count)]).faces())


TASKS = {
    "faces of H3": FieldTask(lambda: len(families.coxeter_h(3).faces()), 363, 2),
    "faces of H4": FieldTask(lambda: len(families.coxeter_h(4).faces()), 62_881, 2),
    "regions inside the 30-gon": FieldTask(lambda: regions_inside_polygon(30), 21_480, 8),
    "faces of 20 lines with five square roots": FieldTask(
        lambda: faces_with_five_roots(20, 2), generic_face_count(20, 2), 32
    ),
    "faces of 8 planes with five square roots": FieldTask(
        lambda: faces_with_five_roots(8, 3), generic_face_count(8, 3), 32
    ),
}


def measure(name: str) -> tuple[str, ...]:
    task = TASKS[name]
    cold = best_time(task.call, task.count, name, repeats=1)
    warm = best_time(task.call, task.count, name, repeats=3)
    return name, str(task.degree), f"{task.count:,}", duration(cold), duration(warm)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", default=[""], metavar="WORD")
    words = parser.parse_args().words
    names = [name for name in TASKS if any(word in name for word in words)]
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        rows = list(pool.map(measure, names))
    print(describe(), end="\n\n")
    print(markdown_table(("task", "degree", "count", "cold", "warm"), rows))


if __name__ == "__main__":
    main()
