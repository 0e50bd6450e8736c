"""The rows of an LP as users see them: exact constraints, each with what it stands for."""

from collections.abc import Iterable, Iterator
from fractions import Fraction

from aps_geometry.cells.cases import FaceCases
from aps_geometry.cells.prefixes import Prefix
from aps_geometry.cells.simplex import REGRET, STRICT, Row
from aps_geometry.linear import Constraint
from aps_geometry.model import Game
from aps_geometry.model.exact import ZERO, fraction, fractions

__all__ = ["budget_label", "case_constraints", "deviation_constraint", "to_constraint"]

_NAMED_ITEMS = 6  # A longer bundle is abbreviated in a label.


def to_constraint(n: int, row: Row, label: str, epsilon: Fraction = Fraction(0)) -> Constraint:
    """The row for n bidders. Only that of a deviation depends on epsilon."""
    coefficients = [ZERO] * n
    coefficients[row.a] += row.p
    coefficients[row.b] += row.q
    bound = fraction(row.bound)
    if row.kind == REGRET:
        bound -= epsilon
    return Constraint(fractions(coefficients), ">" if row.kind == STRICT else ">=", bound, label)


def deviation_constraint(game: Game, prefix: Prefix, row: Row, epsilon: Fraction) -> Constraint:
    """One of the rows about a deviation: that it gains little, or whether it can be afforded."""
    if row.kind == REGRET:
        claim = "gains at most ε by bidding for"
    elif row == prefix.unaffordable:
        claim = "cannot afford to bid for"
    else:
        claim = "can afford to bid for"
    label = f"{game.bidders[prefix.bidder]} {claim} {_bundle_text(game, prefix)}"
    return to_constraint(game.n, row, label, epsilon)


def budget_label(game: Game, bidder: int) -> str:
    """What the row that bounds a bidder's spending stands for."""
    return f"{game.bidders[bidder]} keeps to her budget"


def case_constraints(
    game: Game, cases: FaceCases, rows: Iterable[tuple[Prefix, Row]], epsilon: Fraction
) -> Iterator[Constraint]:
    """That nobody overspends on the face, and then these rows about deviations."""
    for row in cases.spending:
        yield to_constraint(game.n, row, budget_label(game, row.a))
    for prefix, row in rows:
        yield deviation_constraint(game, prefix, row, epsilon)


def _bundle_text(game: Game, prefix: Prefix) -> str:
    if prefix.size <= _NAMED_ITEMS:
        return ", ".join(game.items[j] for j in prefix.items)
    last = prefix.order[prefix.size - 1]
    return f"the {prefix.size} items up to {game.items[last]}"
