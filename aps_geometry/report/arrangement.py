"""The report of ``aps faces``: an arrangement's invariants and faces, as text."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import islice, pairwise

from aps_geometry.io.reading import ArrangementReading
from aps_geometry.io.results.arrangements import (
    ArrangementFacts,
    InsideCounts,
    Requested,
    WholeCounts,
)
from aps_geometry.linear import sum_text
from aps_geometry.text import left_out, number, point, signs_text, table
from arrangement import Arrangement, Faces, Region
from arrangement.exact.reals import factor_text, number_text

__all__ = ["faces_lines"]

_EQUATIONS = 8
_TERMS = 12

_MOST_SIMPLE_POINTS = 2_000
"""A simple point takes five times as long as any point, which a longer list would feel."""


def faces_lines(
    reading: ArrangementReading, facts: ArrangementFacts, whole: bool, may_be_game: bool = False
) -> Iterator[str]:
    """The first equations, as they were understood, the invariants, and any faces to list."""
    counts = facts.counts
    yield from _equation_lines(reading, whole)
    yield ""
    rows = [*_count_rows(counts), *_requested_rows(facts.requested, whole)]
    yield from table(("rank", _rank_text(facts)), rows)

    if counts.reason:
        yield from ("", f"The faces were not listed: {counts.reason}.")
    elif isinstance(counts, WholeCounts) and counts.f_vector is None:
        yield from ("", "For the f-vector, raise --max-flats.")
    if may_be_game:
        yield from ("", "If the file holds the values of a game, use 'aps cells' instead.")

    if isinstance(facts.listed, Faces):
        yield from _face_lines(facts.listed, whole)
    elif facts.listed:
        yield from _region_lines(facts.listed, whole)


def _rank_text(facts: ArrangementFacts) -> str:
    """Such as "2; not central, essential"."""
    arrangement = facts.arrangement
    kinds = {"central": arrangement.is_central, "essential": arrangement.is_essential}
    if isinstance(facts.counts, WholeCounts):
        kinds["simplicial"] = facts.counts.simplicial
    words = [kind if holds else f"not {kind}" for kind, holds in kinds.items()]
    return f"{arrangement.rank}; {', '.join(words)}"


def _count_rows(counts: WholeCounts | InsideCounts) -> Iterator[tuple[str, str]]:
    if isinstance(counts, InsideCounts):
        yield "within", counts.within
        yield "regions", f"{counts.regions:,}"
        return
    order = counts.symmetry_order
    yield "symmetry group", f"order {order:,}" if order < 10**30 else f"order {number(order)}"
    if counts.f_vector is not None:
        yield "faces", f"{counts.face_count:,}"
        yield "f-vector", str(counts.f_vector)
    yield "regions", f"{counts.regions:,}"
    yield "bounded regions", f"{counts.bounded_regions:,}"
    yield "relatively bounded regions", f"{counts.relatively_bounded_regions:,}"
    yield "characteristic polynomial", _polynomial(counts.characteristic_polynomial)
    yield "Poincaré polynomial", _polynomial(counts.poincare_polynomial)
    yield "Whitney numbers", str(counts.whitney_numbers)


def _requested_rows(requested: Requested, whole: bool) -> Iterator[tuple[str, str]]:
    if requested.walls is not None:
        yield "regions by walls", _tally(requested.walls.regions_by_walls, "with", "wall")
        yield "of those, bounded", _tally(requested.walls.bounded_regions_by_walls, "with", "wall")
    if requested.vertices is not None:
        yield "vertices", _tally(requested.vertices, "on", "hyperplane")
    if requested.projective_vertices is not None:
        yield "projective vertices", _tally(requested.projective_vertices, "on", "hyperplane")

    freeness = requested.freeness
    if freeness is not None:
        name = "free, as a cone" if freeness.of_cone else "free"
        if freeness.exponents is None:
            yield name, f"no: {freeness.reason}"
        else:
            yield name, f"yes, with the exponents {list(freeness.exponents)}"

    supersolvability = requested.supersolvability
    if supersolvability is not None:
        name = "supersolvable, as a cone" if supersolvability.of_cone else "supersolvable"
        if supersolvability.chain is None:
            yield name, "no"
        else:
            yield name, "yes; each modular flat adds these rows, counted from 0"
            yield from _chain_rows(supersolvability.chain, supersolvability.of_cone, whole)


def _chain_rows(
    chain: Sequence[frozenset[int]], of_cone: bool, whole: bool
) -> Iterator[tuple[str, str]]:
    infinity = max(chain[-1]) if of_cone else None
    for rank, (below, above) in enumerate(pairwise(chain), start=1):
        added = ["infinity" if row == infinity else str(row) for row in sorted(above - below)]
        if not whole and len(added) > _TERMS:
            added[_TERMS:] = [f"... ({len(added):,} rows)"]
        yield f"  rank {rank}", ", ".join(added)


def _tally(counts: dict[int, int], preposition: str, noun: str) -> str:
    """Such as "5 with 2 walls, 4 with 3"."""
    parts = [f"{count:,} {preposition} {key}" for key, count in counts.items()]
    if not parts:
        return "none"
    parts[0] += f" {noun}" if next(iter(counts)) == 1 else f" {noun}s"
    return ", ".join(parts)


def _equation_lines(reading: ArrangementReading, whole: bool) -> Iterator[str]:
    arrangement = reading.arrangement
    names = reading.variables or _coordinate_names(arrangement.dimension)
    most = len(arrangement) if whole else _EQUATIONS
    for normal, offset in islice(arrangement, most):
        terms = [(x, name) for x, name in zip(normal, names, strict=True) if x]
        if whole or len(terms) <= _TERMS:
            left = sum_text(terms, factor_text)
        else:
            left = f"{sum_text(terms[: _TERMS // 3], factor_text)} ... ({len(terms):,} terms)"
        yield f"  {left} = {number_text(offset)}"
    yield from left_out(len(arrangement) - most, "hyperplane")


def _coordinate_names(dimension: int) -> list[str]:
    if dimension <= 3:
        return list("xyz"[:dimension])
    return [f"x{k}" for k in range(1, dimension + 1)]


def _region_lines(regions: Sequence[Region], whole: bool) -> Iterator[str]:
    rows = (
        (str(k), signs_text(region.signs), point(region.point, whole))
        for k, region in enumerate(regions)
    )
    yield ""
    yield from table(("region", "signs", "point"), rows)


def _face_lines(faces: Faces[Arrangement], whole: bool) -> Iterator[str]:
    """The point comes last, so the widths are known in advance and no table is held."""
    index = max(len("face"), len(str(len(faces))))
    signs = max(len("signs"), len(faces.arrangement))
    yield ""
    yield f"  {'face':<{index}}  dim  {'signs':<{signs}}  bounded  point"
    is_for_reading = not whole and len(faces) <= _MOST_SIMPLE_POINTS
    for face in faces:
        inside = face.simple_point if is_for_reading else face.point
        yield (
            f"  {face.index:<{index}}  {face.dimension:<3}  {signs_text(face.signs):<{signs}}"
            f"  {'yes' if face.bounded else 'no':<7}  {point(inside, whole)}"
        )


def _polynomial(coefficients: Sequence[int]) -> str:
    """The coefficient of the highest power is first."""
    powers = ["", "t", *(f"t^{k}" for k in range(2, len(coefficients)))]
    rising = list(zip(map(Fraction, reversed(coefficients)), powers, strict=False))
    return sum_text(reversed(rising), factor_text)
