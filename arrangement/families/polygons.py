"""The lines through the corners of a regular polygon."""

from collections.abc import Iterator
from fractions import Fraction

from arrangement.core import Arrangement
from arrangement.exact.expressions import cos_pi, sin_pi
from arrangement.exact.rows import to_count
from arrangement.families.building import Equation, build


def diagonals(n: int) -> Arrangement:
    """The lines through any two corners of a regular n-gon: its n sides, and then its diagonals.

    Corner k is on the unit circle, at the angle 2 π k / n. The polygon lies on the positive side
    of each of the first n rows.

    Parameters
    ----------
    n : int
        The number of corners, at least 3.

    Returns
    -------
    Arrangement
        It has n (n - 1) / 2 lines.

    Raises
    ------
    TooLargeError
        If the corners need too large a number field. Every n up to 66 fits.

    Examples
    --------
    >>> from arrangement import Polyhedron
    >>> A = diagonals(5)
    >>> pentagon = Polyhedron(A.normals[:5], A.offsets[:5])
    >>> A.region_count(within=pentagon)
    11
    """
    return build(2, _chords(to_count(n, "n", 3)))


def _chords(n: int) -> Iterator[Equation]:
    """The line from corner a to corner b, for b one step ahead of a, then two steps, and so on."""
    xs = [cos_pi(Fraction(2 * k, n)) for k in range(n)]
    ys = [sin_pi(Fraction(2 * k, n)) for k in range(n)]
    for step in range(1, n // 2 + 1):
        # A line through the centre would come up again from its other end.
        starts = n // 2 if 2 * step == n else n
        for a in range(starts):
            b = (a + step) % n
            yield Equation([ys[a] - ys[b], xs[b] - xs[a]], -ys[step])
