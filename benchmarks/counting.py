"""Time the counts, and check each against a published number or a formula.

Run ``python benchmarks/counting.py``. ``--slow`` adds resonance 9, which takes minutes.
Words such as ``H4`` or ``is_free`` choose some of the rows.
"""

import argparse
import json
import random
import time
from collections.abc import Callable, Iterator
from functools import partial
from math import comb
from pathlib import Path

import numpy as np

from aps_geometry.bench.machine import describe, markdown_table, peak_bytes
from arrangement import Arrangement, families
from arrangement.invariants import calls

KNOWN = json.loads((Path(__file__).parents[1] / "tests" / "cases" / "counts.json").read_text())
REPEATS, LONG_SECONDS = 3, 10

Case = tuple[str, Callable[[], Arrangement], Callable[[Arrangement], str]]


def random_planes(count: int, dimension: int, gaussian: bool = False) -> Arrangement:
    rng = random.Random(count)
    draw = rng.gauss if gaussian else partial(rng.randint, -(10**6), 10**6)
    rows = [[draw() for _ in range(dimension + 1)] for _ in range(count)]
    return Arrangement([row[1:] for row in rows], [row[0] for row in rows])


def scrambled(arrangement: Arrangement) -> Arrangement:
    """A central arrangement in random coordinates, with its rows in a random order and sign."""
    rng = np.random.default_rng(0)
    change = rng.integers(-9, 10, (arrangement.dimension,) * 2)
    rows = rng.permutation(np.array(arrangement.normals, dtype=int)) @ change
    return Arrangement(rows * rng.choice([-1, 1], (len(rows), 1)))


def expect(found: object, wanted: object) -> None:
    if found != wanted:
        raise SystemExit(f"found {found}, but the right answer is {wanted}")


def regions(count: int, whitney: list[int] | None, arrangement: Arrangement) -> str:
    expect(arrangement.region_count(), count)
    if whitney:
        expect(list(map(abs, arrangement.whitney_numbers())), whitney)
    return f"{count:,} regions"


def coxeter(name: str, arrangement: Arrangement) -> str:
    known = KNOWN["coxeter"][name]
    expect(arrangement.characteristic_polynomial(), np.poly(known["exponents"]).tolist())
    expect(arrangement.f_vector(), known["f_vector"])
    return f"{sum(known['f_vector']):,} faces"


def polynomial(name: str, arrangement: Arrangement) -> str:
    exponents = KNOWN["coxeter"][name]["exponents"]
    expect(arrangement.characteristic_polynomial(), np.poly(exponents).tolist())
    return f"{arrangement.region_count():,} regions"


def free(exponents: tuple[int, ...], arrangement: Arrangement) -> str:
    expect(arrangement.is_free().exponents, exponents)
    return "exponents " + ", ".join(map(str, exponents))


def published(family: str, n: int) -> Case:
    name = f"{family} {n}"
    answers = KNOWN["regions"][family][str(n)], KNOWN["unsigned_whitney_numbers"].get(name)
    return name, partial(families.by_name, family, n), partial(regions, *answers)


def cases(slow: bool) -> Iterator[Case]:
    yield from (published("resonance", n) for n in (6, 7, 8))
    name, make, check = published("resonance", 8)
    yield f"{name}, in random coordinates", lambda: scrambled(make()), check
    yield from (published("threshold", n) for n in (6, 7, 8, 9))
    yield "E8: polynomial and f-vector", partial(families.coxeter_e, 8), partial(coxeter, "E8")
    yield "H4: polynomial", partial(families.coxeter_h, 4), partial(polynomial, "H4")
    for count, dimension, gaussian in [(100, 3, False), (100, 3, True), (40, 6, False)]:
        name = (
            f"{count} {'Gaussian' if gaussian else 'integer'} hyperplanes in dimension {dimension}"
        )
        generic = sum(comb(count, k) for k in range(dimension + 1))
        make_random = partial(random_planes, count, dimension, gaussian)
        yield name, make_random, partial(regions, generic, None)
    for name, make, exponents in [
        ("B5", partial(families.coxeter_b, 5), (1, 3, 5, 7, 9)),
        ("D5", partial(families.coxeter_d, 5), (1, 3, 4, 5, 7)),
        ("H3", partial(families.coxeter_h, 3), (1, 5, 9)),
        ("H4", partial(families.coxeter_h, 4), (1, 11, 19, 29)),
    ]:
        yield f"{name}: `is_free`", make, partial(free, exponents)
    if slow:
        yield published("resonance", 9)


def measure(
    name: str, make: Callable[[], Arrangement], task: Callable[[Arrangement], str]
) -> tuple:
    """The best run. Each starts from a new arrangement, and so finds the symmetries again."""
    runs = []
    while len(runs) < REPEATS and sum(runs) < LONG_SECONDS:
        arrangement, start = make(), time.perf_counter()
        answer = task(arrangement)
        runs.append(time.perf_counter() - start)
    best = f"{min(runs):.2f} s" if min(runs) >= 0.1 else f"{1000 * min(runs):.0f} ms"
    return name, answer, f"{arrangement.symmetry_order():,}", best


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--slow", action="store_true", help="also count resonance 9")
    parser.add_argument("words", nargs="*", help="only the rows whose name holds one of these")
    args = parser.parse_args()
    calls.RECURSION.wait()
    calls.ORBITS.wait()
    rows = [
        measure(name, make, task)
        for name, make, task in cases(args.slow)
        if not args.words or any(word in name for word in args.words)
    ]
    print(describe(), end="\n\n")
    print(markdown_table(("case", "answer", "symmetries", "time"), rows))
    print(f"\nPeak memory: {peak_bytes() / 2**20:,.0f} MB")


if __name__ == "__main__":
    main()
