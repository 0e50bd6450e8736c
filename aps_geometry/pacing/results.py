"""What ``pacing_equilibrium`` and ``pacing_equilibria`` return."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Literal

from aps_geometry.display import Displayed, record_repr
from aps_geometry.linear import Constraint
from aps_geometry.model import Game, Profile
from aps_geometry.model.exact import ZERO, exact, fraction, fractions
from aps_geometry.pacing.valuations import Price
from aps_geometry.pacing.verify import PacingVerdict, Shares
from arrangement.exact.linalg import identity

__all__ = ["PacingEquilibria", "PacingEquilibrium", "PacingPiece", "equilibrium_of"]


@dataclass(frozen=True, kw_only=True)
class PacingEquilibrium(Displayed):
    """One market equilibrium. It is true in an ``if`` unless the run was cut short.

    An equilibrium always exists. After a run that was cut short, ``alpha`` and ``revenue`` are
    None, and the other figures are empty.

    Attributes
    ----------
    game : Game
        The game.
    price : {"first", "second"}
        The kind of auction.
    alpha : tuple of Fraction or None
        Each bidder's multiplier.
    shares : dict
        Maps (bidder's row, item's column) to her part of that item. Parts of zero are left out.
    prices : tuple of Fraction
        What each whole item costs.
    spend : tuple of Fraction
        What each bidder pays.
    seconds : float
        The time that the run took.
    reason : str or None
        Why the run was cut short, if it was.
    """

    game: Game = field(repr=False)
    price: Price
    alpha: Profile | None = None
    shares: Shares = field(default_factory=dict, repr=False, hash=False)
    prices: tuple[Fraction, ...] = field(default=(), repr=False)
    spend: tuple[Fraction, ...] = field(default=(), repr=False)
    seconds: float = field(default=0.0, compare=False, repr=False)
    reason: str | None = None

    @property
    def status(self) -> Literal["found", "unknown"]:
        """Whether the run reached an equilibrium."""
        return "unknown" if self.alpha is None else "found"

    @cached_property
    def revenue(self) -> Fraction | None:
        """What all the bidders pay."""
        return None if self.alpha is None else fraction(sum(map(exact, self.spend), ZERO))

    @cached_property
    def binding(self) -> tuple[bool, ...]:
        """For each bidder, whether she spends her whole budget."""
        return tuple(spent == self.game.budgets[i] for i, spent in enumerate(self.spend))

    @cached_property
    def value_won(self) -> tuple[Fraction, ...]:
        """Each bidder's value for her shares."""
        won = [ZERO] * len(self.spend)
        for (i, j), share in self.shares.items():
            won[i] += exact(share) * exact(self.game.table.value(i, j))
        return fractions(won)

    @cached_property
    def split_items(self) -> dict[int, dict[int, Fraction]]:
        """Maps the column of each item that is split to its buyers' rows and their shares."""
        split: dict[int, dict[int, Fraction]] = defaultdict(dict)
        for (i, j), share in self.shares.items():
            if share != 1:
                split[j][i] = share
        return dict(split)

    def __bool__(self) -> bool:
        return self.alpha is not None


def equilibrium_of(verdict: PacingVerdict) -> PacingEquilibrium:
    """The record of the multipliers and shares that the verifier has priced."""
    return PacingEquilibrium(
        game=verdict.game,
        price=verdict.price,
        alpha=verdict.alpha,
        shares=verdict.shares,
        prices=verdict.prices,
        spend=verdict.spend,
    )


def _revenue(equilibrium: PacingEquilibrium) -> Fraction:
    assert equilibrium.revenue is not None
    return equilibrium.revenue


@dataclass(frozen=True, kw_only=True)
class PacingPiece:
    """A closed convex set of multipliers, each of which is an equilibrium with suitable shares.

    Prices and revenue are linear on it. ``alpha in piece`` is exact.

    Attributes
    ----------
    dimension : int
        0 for a point, 1 for a segment, and so on.
    corners : tuple of PacingEquilibrium
        A verified equilibrium at each vertex.
    """

    dimension: int
    corners: tuple[PacingEquilibrium, ...]
    _rows: tuple[Constraint, ...] = field(default=(), repr=False)  # A point needs none.

    __repr__ = record_repr

    @property
    def constraints(self) -> tuple[Constraint, ...]:
        """The equations and inequalities that describe it. None of them is redundant."""
        if self.dimension > 0:
            return self._rows
        alpha = self.vertices[0]
        axes = identity(len(alpha))
        return tuple(Constraint(axes[i], "=", multiplier) for i, multiplier in enumerate(alpha))

    @property
    def vertices(self) -> tuple[Profile, ...]:
        """The multipliers at the corners. The piece is their convex hull."""
        return tuple(corner.alpha for corner in self.corners if corner.alpha is not None)

    @property
    def lowest(self) -> PacingEquilibrium:
        """A corner with the piece's lowest revenue."""
        return min(self.corners, key=_revenue)

    @property
    def highest(self) -> PacingEquilibrium:
        """A corner with the piece's highest revenue."""
        return max(self.corners, key=_revenue)

    def __contains__(self, alpha: Iterable[object]) -> bool:
        profile = self.corners[0].game.profile(alpha)
        if self.dimension == 0:
            return profile == self.vertices[0]
        return all(row.holds(profile) for row in self.constraints)


@dataclass(frozen=True, kw_only=True)
class PacingEquilibria(Displayed):
    """All market equilibria. A run that was cut short keeps the pieces that it found.

    ``alpha in result`` says whether the multipliers lie in one of the pieces.

    Attributes
    ----------
    game : Game
        The game.
    price : {"first", "second"}
        The kind of auction.
    pieces : tuple of PacingPiece
        Convex sets of equilibria, by rising revenue. They may touch, but none lies in another.
    seconds : float
        The time that the run took.
    reason : str or None
        Why the run was cut short, if it was.
    """

    game: Game = field(repr=False)
    price: Price
    pieces: tuple[PacingPiece, ...]
    seconds: float = field(default=0.0, compare=False, repr=False)
    reason: str | None = None

    @property
    def complete(self) -> bool:
        """Whether the pieces are proved to hold every equilibrium."""
        return self.reason is None

    @property
    def status(self) -> Literal["found", "unknown"]:
        """The status is "found" if the pieces are complete, and otherwise "unknown"."""
        return "found" if self.complete else "unknown"

    @property
    def lowest(self) -> PacingEquilibrium | None:
        """An equilibrium with the lowest revenue, or None unless the pieces are complete."""
        if not self.complete:
            return None
        return min((piece.lowest for piece in self.pieces), key=_revenue)

    @property
    def highest(self) -> PacingEquilibrium | None:
        """An equilibrium with the highest revenue, or None unless the pieces are complete."""
        if not self.complete:
            return None
        return max((piece.highest for piece in self.pieces), key=_revenue)

    def __bool__(self) -> bool:
        """Whether any equilibrium was found."""
        return bool(self.pieces)

    def __contains__(self, alpha: Iterable[object]) -> bool:
        profile = self.game.profile(alpha)
        return any(profile in piece for piece in self.pieces)
