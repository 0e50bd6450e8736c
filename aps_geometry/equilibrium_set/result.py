"""What ``equilibria`` returns."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Literal

from aps_geometry.display import Displayed, record_repr
from aps_geometry.equilibrium_set.piece import Piece, RevenueRange, joined
from aps_geometry.model import Game, Profile, Winners, check, outcome

__all__ = ["Allocation", "EquilibriumSet"]


@dataclass(frozen=True, kw_only=True)
class Allocation:
    """The equilibria that have one allocation.

    Attributes
    ----------
    winners : tuple of int or None
        Each item's winner, or None if nobody values it.
    welfare : Fraction
        The value of all items to their winners.
    alpha : tuple of Fraction
        One of these equilibria, verified.
    pieces : tuple of Piece
        Disjoint convex sets of them.
    complete : bool
        Whether every such equilibrium lies in one of the pieces.
    """

    winners: Winners
    welfare: Fraction
    alpha: Profile
    pieces: tuple[Piece, ...] = field(repr=False)
    complete: bool

    __repr__ = record_repr

    @cached_property
    def revenue_range(self) -> RevenueRange | None:
        """The range of the revenue, or None unless the pieces are complete."""
        return joined([piece.revenue_range for piece in self.pieces]) if self.complete else None


@dataclass(frozen=True, kw_only=True)
class EquilibriumSet(Displayed):
    """The epsilon-equilibria of a game. It is true in an ``if`` just when one was found.

    A run that a limit cut short keeps what it found. A figure that is not proved is None, as is
    one that is undefined because there is no equilibrium. ``alpha in result`` is always exact.

    Attributes
    ----------
    game : Game
        The game.
    epsilon : Fraction
        The epsilon that was asked for.
    allocations : tuple of Allocation
        The equilibria, grouped by allocation, the highest welfare first.
    allocations_complete : bool
        Whether no allocation is missing. They are listed before any piece, so this may hold where
        ``complete`` does not.
    nodes, seconds : number
        The work that the run took.
    reason : str or None
        Why the run was cut short, if it was.
    estimated_share : float or None
        If allocations may be missing, an estimate of how much of their search is done.
    """

    game: Game = field(repr=False)
    epsilon: Fraction
    allocations: tuple[Allocation, ...] = field(repr=False)
    allocations_complete: bool
    nodes: int = field(default=0, compare=False)
    seconds: float = field(default=0.0, compare=False, repr=False)
    reason: str | None = None
    estimated_share: float | None = None

    @property
    def complete(self) -> bool:
        """Whether the pieces are proved to hold every equilibrium."""
        return self.allocations_complete and all(a.complete for a in self.allocations)

    @property
    def status(self) -> Literal["found", "none", "unknown"]:
        """Whether there is an equilibrium. "none" is a proof."""
        if self.allocations:
            return "found"
        return "none" if self.allocations_complete else "unknown"

    @property
    def pieces(self) -> tuple[Piece, ...]:
        """The pieces of all allocations."""
        return tuple(piece for allocation in self.allocations for piece in allocation.pieces)

    @property
    def optimal_welfare(self) -> Fraction:
        """The welfare when each item goes to a bidder who values it most."""
        return self.game.optimal_welfare

    @property
    def worst_welfare(self) -> Fraction | None:
        """The lowest welfare of an equilibrium."""
        return min(self._proved_welfares(), default=None)

    @property
    def best_welfare(self) -> Fraction | None:
        """The highest welfare of an equilibrium."""
        return max(self._proved_welfares(), default=None)

    @cached_property
    def liquid_welfares(self) -> tuple[Fraction, ...]:
        """For each allocation, its welfare if no bidder counts for more than her budget."""
        return tuple(outcome(self.game, each.alpha).liquid_welfare for each in self.allocations)

    @property
    def worst_liquid_welfare(self) -> Fraction | None:
        """The lowest liquid welfare of an equilibrium. Without budgets, that is the welfare."""
        return min(self.liquid_welfares, default=None) if self.allocations_complete else None

    @property
    def best_liquid_welfare(self) -> Fraction | None:
        """The highest liquid welfare of an equilibrium."""
        return max(self.liquid_welfares, default=None) if self.allocations_complete else None

    @property
    def price_of_anarchy(self) -> Fraction | None:
        """The optimum, which ignores budgets, over the worst welfare; 1 if that optimum is 0."""
        return self._price(self.worst_welfare)

    @property
    def price_of_stability(self) -> Fraction | None:
        """The optimum, which ignores budgets, over the best welfare; 1 if that optimum is 0."""
        return self._price(self.best_welfare)

    @cached_property
    def revenue_range(self) -> RevenueRange | None:
        """The range of the revenue over all equilibria. It needs every piece."""
        if not (self.allocations and self.complete):
            return None
        return joined([piece.revenue_range for piece in self.pieces])

    def __bool__(self) -> bool:
        """Whether an equilibrium was found. "none" and "unknown" are both false."""
        return bool(self.allocations)

    def __contains__(self, alpha: Iterable[object]) -> bool:
        """Decided by the pieces. Where some are missing, the exact verifier stands in for them."""
        sale = outcome(self.game, alpha)
        allocation = self._by_winners.get(sale.winners)
        if allocation is not None and any(sale.alpha in piece for piece in allocation.pieces):
            return True
        is_listed_in_full = self.allocations_complete if allocation is None else allocation.complete
        if is_listed_in_full:
            return False
        return check(self.game, sale.alpha, self.epsilon).is_equilibrium

    @cached_property
    def _by_winners(self) -> dict[Winners, Allocation]:
        return {allocation.winners: allocation for allocation in self.allocations}

    def _proved_welfares(self) -> list[Fraction]:
        return [a.welfare for a in self.allocations] if self.allocations_complete else []

    def _price(self, welfare: Fraction | None) -> Fraction | None:
        if welfare is None:
            return None
        return self.optimal_welfare / welfare if welfare else Fraction(1)
