"""The exact surface of a union of pieces in three dimensions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from aps_geometry.model import Profile
from aps_geometry.model.exact import exact, fraction
from aps_geometry.shapes.polygons import Point, Shape, centre, hull, outline

if TYPE_CHECKING:
    from aps_geometry.equilibrium_set import Piece
    from aps_geometry.pacing import PacingPiece

Mark = tuple[tuple[Profile, ...], bool]
"""The ends of an edge, or one point, and whether it belongs to the union."""


class _Plane(NamedTuple):
    """``normal . alpha = bound``, where the normal's first entry that is not zero is 1."""

    normal: tuple[Fraction, ...]
    bound: Fraction

    def flatten(self, alpha: Profile) -> Point:
        x, y = (exact(a) for i, a in enumerate(alpha) if i != self.normal.index(1))
        return x, y

    def lift(self, point: Point) -> Profile:
        alpha = [fraction(a) for a in point]
        pivot = self.normal.index(1)
        alpha.insert(pivot, Fraction(0))
        alpha[pivot] = self.bound - _dot(self.normal, alpha)
        return tuple(alpha)


def facets(pieces: Sequence[Piece | PacingPiece]) -> list[list[Profile]]:
    """The polygons that bound each piece, including those between two pieces."""
    return [
        [plane.lift(corner) for corner in shape.corners]
        for piece in pieces
        for (plane, _), shape in _facets(piece)
    ]


def skeleton(pieces: Sequence[Piece], *, thin_only: bool = False) -> list[Mark]:
    """The pieces that are points or segments and, unless ``thin_only``, the edges of the union.

    Facets in one plane are outlined together, so the seams between pieces do not show.
    """
    parts: list[tuple[Profile, ...]] = []
    sides: dict[tuple[_Plane, bool], list[Shape]] = {}
    for piece in pieces:
        if piece.dimension < 2:
            parts += [piece.vertices, *((vertex,) for vertex in piece.vertices)]
        elif not thin_only:
            for side, shape in _facets(piece):
                sides.setdefault(side, []).append(shape)
    for (plane, upper), shapes in sides.items():
        backs = sides.get((plane, not upper), [])
        strokes = outline([shape for shape in shapes if not _covered(shape, backs)])
        parts += [tuple(sorted(map(plane.lift, s.corners))) for s in strokes if s.corners[1:]]
    return [(part, _holds_middle(pieces, part)) for part in dict.fromkeys(parts)]


def _holds_middle(pieces: Sequence[Piece], part: Sequence[Profile]) -> bool:
    middle = [sum(column, Fraction(0)) / len(part) for column in zip(*part, strict=True)]
    return any(middle in piece for piece in pieces)


def _facets(piece: Piece | PacingPiece) -> Iterator[tuple[tuple[_Plane, bool], Shape]]:
    """Each polygon of the closure, with its plane and the side on which the piece lies."""
    for row in piece.constraints:
        lead = Fraction(next(c for c in row.coefficients if c))
        plane = _Plane(tuple(c / lead for c in row.coefficients), row.bound / lead)
        on = (v for v in piece.vertices if _dot(plane.normal, v) == plane.bound)
        corners = hull(map(plane.flatten, on))
        if len(corners) > 2:
            yield (plane, lead > 0), Shape(corners)


def _covered(shape: Shape, others: Sequence[Shape]) -> bool:
    """Whether others lie against the whole facet: then adding it leaves their outline as it is."""
    if not any(centre(shape.corners) in other for other in others):
        return False
    return set(outline(others)) == set(outline([*others, shape]))


def _dot(normal: Sequence[Fraction], alpha: Sequence[Fraction]) -> Fraction:
    return sum((c * a for c, a in zip(normal, alpha, strict=True)), Fraction(0))
