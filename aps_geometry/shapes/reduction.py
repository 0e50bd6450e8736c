"""An arrangement of rank up to 3, in as many coordinates as a picture has.

Moving along a direction that every hyperplane contains changes no sign. So the span of the normals
shows every face, with the same sign vector and with its true angles.
"""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from aps_geometry.shapes.vectors import dot
from arrangement import Arrangement, Faces, InputError
from arrangement.exact.algebraic import Number
from arrangement.exact.linalg import Vector as Vector

_PRECISION = 10**4


class Reduction(NamedTuple):
    """``arrangement`` has the rows of ``source``, on the points that ``basis`` spans.

    The basis is exactly orthogonal, and its lengths are 1 to four digits. ``variables`` names the
    coordinates of the source, and ``axes`` those of the picture.
    """

    source: Arrangement
    variables: tuple[str, ...]
    arrangement: Arrangement
    axes: tuple[str, ...]
    basis: tuple[Vector, ...]

    @property
    def remark(self) -> str:
        """What to tell the reader, if dimensions were left out."""
        shown, whole = self.arrangement.dimension, self.source.dimension
        if shown == whole:
            return ""
        return f"This is the essential part, of rank {shown}, from {whole} dimensions."

    @property
    def is_spherical(self) -> bool:
        """Whether the hyperplanes are the great circles of a sphere around their one vertex."""
        return self.arrangement.rank == 3 and self.arrangement.is_central

    def lift(self, point: Sequence[Number]) -> Vector:
        """The point of the source that a point of the picture shows."""
        return tuple(dot(point, column) for column in zip(*self.basis, strict=True))

    def sample_points(self, faces: Faces[Arrangement]) -> list[Vector]:
        """For each face of the picture, a simple point of the source's face with the same signs.

        Lifting the picture's own point would give the long fractions of the basis.
        """
        if self.arrangement is self.source:
            return [face.simple_point for face in faces]
        in_source = {face.signs: face for face in self.source.faces()}
        return [in_source[face.signs].simple_point for face in faces]

    def lift_normal(self, normal: Sequence[Number]) -> Vector:
        """The normal in the source of a hyperplane of the picture. The offset is the same."""
        return self.lift([x / dot(b, b) for x, b in zip(normal, self.basis, strict=True)])


def reduced(
    source: Arrangement, variables: Sequence[str] | None = None, *, keep: int = 2, most: int = 3
) -> Reduction:
    """The arrangement as it is, in up to ``keep`` dimensions, or else its essential part.

    A rank above ``most`` raises ``InputError``.
    """
    if not isinstance(source, Arrangement):
        raise InputError(f"expected an Arrangement, got {type(source).__name__}")
    d, rank = source.dimension, source.rank
    usual = list("xyz"[:d]) if d <= 3 else [f"x{k + 1}" for k in range(d)]
    names = tuple(map(str, usual if variables is None else variables))
    if len(names) != d:
        raise InputError(f"variables: expected {d} names, got {len(names)}")
    if rank > most or d == 0:
        raise InputError(
            f"this picture needs a dimension or a rank from 1 to {most}, and the arrangement has "
            f'dimension {d} and rank {rank}: try the picture "hasse"'
        )
    if d <= most and (d <= keep or rank in (0, d)):
        return Reduction(source, names, source, names, tuple(_axis(k, d) for k in range(d)))
    span = _orthogonal(source.normals, rank) or [_axis(0, d)]
    shadows = (_shadow(_axis(k, d), span) for k in range(d))
    basis = tuple(map(_near_unit, _orthogonal(shadows, len(span))))
    own = [names[b.index(1)] for b in basis if sum(map(bool, b)) == 1]
    axes = own if len(own) == len(basis) else "uvw"[: len(basis)]
    normals = [[dot(normal, b) for b in basis] for normal in source.normals]
    shown = Arrangement(normals, source.offsets, len(basis))
    return Reduction(source, names, shown, tuple(axes), basis)


def _orthogonal(vectors: Iterable[Vector], count: int) -> list[Vector]:
    """The first vectors of Gram and Schmidt's basis."""
    basis: list[Vector] = []
    for vector in vectors:
        if len(basis) == count:
            break
        rest = tuple(x - y for x, y in zip(vector, _shadow(vector, basis), strict=True))
        if any(rest):
            basis.append(rest)
    return basis


def _shadow(vector: Vector, basis: Sequence[Vector]) -> Vector:
    """The projection on the span of an orthogonal basis."""
    shares = [dot(vector, b) / dot(b, b) for b in basis]
    return tuple(dot(shares, [b[k] for b in basis]) for k in range(len(vector)))


def _near_unit(vector: Vector) -> Vector:
    top = max(map(abs, vector))
    length = Fraction(math.hypot(*(x / top for x in vector))).limit_denominator(_PRECISION)
    return tuple(x / top / length for x in vector)


def _axis(k: int, dimension: int) -> Vector:
    return tuple(Fraction(i == k) for i in range(dimension))
