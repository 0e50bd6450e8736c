"""A convex set of multipliers, given by an upper bound on the ratio of each two.

The constant 1 counts as one more multiplier, with the index n, so a bound on one multiplier is a
bound on a ratio too. The bounds are kept closed: none can be improved by going through a third.
"""

from collections.abc import Sequence

from aps_geometry.model.exact import ONE, Exact
from arrangement.watch import Watch

__all__ = ["RatioBox", "rounded_up"]

_BITS = 32


def rounded_up(ratio: Exact) -> Exact:
    """A number with about 32 bits that is no smaller. It keeps digits from piling up."""
    size = ratio.numerator.bit_length() - ratio.denominator.bit_length()
    grain = Exact(2) ** (size - _BITS)
    return -(-ratio // grain) * grain


class RatioBox:
    """Where ``alpha_a / alpha_b <= most[a][b]``, with ``<`` if ``strict[a][b]``. Never empty."""

    def __init__(self, most: list[list[Exact]], strict: list[list[bool]]) -> None:
        self.most = most
        self.strict = strict

    @classmethod
    def above(cls, least: Sequence[Exact], watch: Watch) -> "RatioBox":
        """The multipliers from these positive ones up to 1."""
        inverses = [1 / multiplier for multiplier in (*least, ONE)]
        most = []
        for a in range(len(inverses)):
            watch.tick()
            most.append([*inverses[:a], ONE, *inverses[a + 1 :]])
        return cls(most, [[False] * len(most)] * len(most))

    def is_below(self, a: int, b: int, ratio: Exact) -> bool:
        """Whether ``alpha_a / alpha_b < ratio`` all over the box."""
        bound = self.most[a][b]
        return bound < ratio or (self.strict[a][b] and bound == ratio)

    def is_fixed(self, a: int, b: int) -> bool:
        """Whether ``alpha_a / alpha_b`` is the same all over the box."""
        return self.most[a][b] * self.most[b][a] == 1

    def paced(self) -> list[int]:
        """The bidders whose multipliers are below 1 all over the box."""
        one = len(self.most) - 1
        return [i for i in range(one) if self.is_below(i, one, ONE)]

    def capped(
        self, a: int, b: int, ratio: Exact, watch: Watch, *, strict: bool = False
    ) -> "RatioBox | None":
        """The part in which ``alpha_a / alpha_b`` is at most this ratio, or None if it is empty."""
        round_trip = ratio * self.most[b][a]
        if round_trip < 1 or (round_trip == 1 and (strict or self.strict[b][a])):
            return None
        box = RatioBox(self.most.copy(), self.strict.copy())  # Rows are shared until they change.
        for x in range(len(self.most)):
            to_b = self.most[x][a] * ratio
            strict_to_b = strict or self.strict[x][a]
            if not self._improves(x, b, to_b, strict_to_b):
                continue
            watch.tick()
            box.most[x] = self.most[x].copy()
            box.strict[x] = self.strict[x].copy()
            for y, onward in enumerate(self.most[b]):
                bound = to_b * onward
                is_strict = strict_to_b or self.strict[b][y]
                if self._improves(x, y, bound, is_strict):
                    box.most[x][y] = bound
                    box.strict[x][y] = is_strict
        return box

    def split(self, a: int, b: int, ratio: Exact, watch: Watch) -> list["RatioBox"]:
        """The parts in which ``alpha_a / alpha_b`` is at, below and above a ratio, if not empty."""
        at_most = self.capped(a, b, ratio, watch)
        parts = [
            None if at_most is None else at_most.capped(b, a, 1 / ratio, watch),
            self.capped(a, b, ratio, watch, strict=True),
            self.capped(b, a, 1 / ratio, watch, strict=True),
        ]
        return [part for part in parts if part is not None]

    def _improves(self, a: int, b: int, bound: Exact, strict: bool) -> bool:
        known = self.most[a][b]
        return bound < known or (strict and bound == known and not self.strict[a][b])
