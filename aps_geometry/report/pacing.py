"""The report of ``aps pacing``, and that of ``aps check`` on a market equilibrium."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from itertools import islice

from aps_geometry.pacing import PacingEquilibria, PacingEquilibrium, PacingPiece, PacingVerdict
from aps_geometry.report.constraints import constraint_lines, legend
from aps_geometry.report.equilibria import SHAPES
from aps_geometry.report.verdicts import INTERIM, ONLY_ROUNDED, copies_lines, own_figure
from aps_geometry.text import counted, left_out, listed, number, point, shorten, table

__all__ = [
    "BIDDER_COLUMNS",
    "bidder_row",
    "pacing_headline",
    "pacing_lines",
    "pacing_set_headline",
    "pacing_set_lines",
    "pacing_verdict_lines",
    "revenue_text",
    "totals_lines",
]

BIDDER_COLUMNS = ("bidder", "multiplier", "spends", "budget", "binds", "value won")

_BIDDERS = 30
_SPLIT_ITEMS = 10
_PIECES = 10
_FAULTS = 10
_VERTICES = 8
_LONGEST_IN_A_TABLE = 9


def pacing_lines(found: PacingEquilibrium, whole: bool) -> Iterator[str]:
    """The status, a row for each bidder, the revenue and the items that are split."""
    yield from pacing_headline(found)
    if not found:
        return
    if not found.game.has_budgets:
        yield "Give budgets with --budgets, or with --budget-column if the file has them."
    yield ""
    yield from _equilibrium_lines(found, whole)


def pacing_headline(found: PacingEquilibrium) -> Iterator[str]:
    """What was found, and whether there may be others."""
    if not found:
        yield f"Status: unknown, because {found.reason}. There is always an equilibrium."
    elif found.price == "first":
        yield "The first-price pacing equilibrium, verified exactly. Its multipliers are unique."
    else:
        yield "A second-price pacing equilibrium, verified exactly. There may be others."
    if found and not found.game.has_budgets:
        yield "Nobody has a budget, so every multiplier is 1."


def bidder_row(found: PacingEquilibrium, i: int, write: Callable[[Fraction], str]) -> list[str]:
    """One bidder's cells under ``BIDDER_COLUMNS``. A type's figures are interim ones."""
    assert found.alpha is not None
    game = found.game
    budget = game.budgets[i]
    return [
        game.bidders[i],
        write(found.alpha[i]),
        write(own_figure(game, i, found.spend[i])),
        "none" if budget is None else write(own_figure(game, i, budget)),
        "yes" if found.binding[i] else "no",
        write(own_figure(game, i, found.value_won[i])),
    ]


def totals_lines(found: PacingEquilibrium, whole: bool) -> Iterator[str]:
    """The revenue, and who shares each item that is split."""
    assert found.revenue is not None
    game = found.game
    split = found.split_items
    verb = "is" if len(split) == 1 else "are"
    count = f"{counted(len(split), 'item')} {verb} split:" if split else "No item is split."
    if game.bayesian is not None:
        yield INTERIM
    name = "Revenue" if game.bayesian is None else "Expected revenue"
    yield f"{name}: {number(found.revenue, whole=whole)}. {count}"
    write = _in_a_table(whole)
    for j in islice(split, None if whole else _SPLIT_ITEMS):
        parts = [f"{write(share)} to {shorten(game.bidders[i])}" for i, share in split[j].items()]
        buyers = listed(parts, len(parts)) if whole else listed(parts)
        yield f"  {shorten(game.items[j])}, at the price {write(_price(found, j))}: {buyers}"
    if not whole:
        yield from left_out(len(split) - _SPLIT_ITEMS, "item")
    if split:
        yield from copies_lines(game)


def pacing_set_lines(every: PacingEquilibria, whole: bool) -> Iterator[str]:
    """The first pieces, and the equilibria with the lowest and the highest revenue."""
    yield from pacing_set_headline(every, whole)
    shown = every.pieces if whole else every.pieces[:_PIECES]
    if shown:
        yield legend(every.game)
    for position, piece in enumerate(shown, 1):
        yield from _piece_lines(piece, position, whole)
    yield from left_out(len(every.pieces) - len(shown), "piece")
    if every.lowest is None or every.highest is None:
        return
    if every.lowest.revenue == every.highest.revenue:
        yield from ("", "One equilibrium:", *_equilibrium_lines(every.lowest, whole))
    else:
        yield from ("", "With the lowest revenue:", *_equilibrium_lines(every.lowest, whole))
        yield from ("", "With the highest revenue:", *_equilibrium_lines(every.highest, whole))


def pacing_set_headline(every: PacingEquilibria, whole: bool) -> Iterator[str]:
    """Whether the list is complete, and the range of the revenue."""
    name = f"{every.price}-price pacing equilibria"
    pieces = counted(len(every.pieces), "convex piece")
    if every.lowest is None or every.highest is None:
        yield f"Status: unknown. The list of {name} is incomplete, because {every.reason}."
        yield f"Found so far: {pieces}. The lowest and the highest revenue are unknown."
    else:
        yield f"The {name} form {pieces}. The list is complete."
        yield f"Revenue: {revenue_text(every.lowest, every.highest, whole)}."


def revenue_text(lowest: PacingEquilibrium, highest: PacingEquilibrium, whole: bool) -> str:
    """The revenue of two equilibria: one number, or a range."""
    assert lowest.revenue is not None
    assert highest.revenue is not None
    if lowest.revenue == highest.revenue:
        return number(lowest.revenue, whole=whole)
    return f"from {number(lowest.revenue, whole=whole)} to {number(highest.revenue, whole=whole)}"


def pacing_verdict_lines(verdict: PacingVerdict, whole: bool) -> Iterator[str]:
    """Yes, or each way in which the definition is broken."""
    name = f"{verdict.price}-price pacing equilibrium"
    if verdict:
        yield f"This is a {name}. Its revenue is {number(sum(verdict.spend), whole=whole)}."
        return
    yield f"This is not a {name}."
    shown = verdict.faults if whole else verdict.faults[:_FAULTS]
    yield from (f"  {fault}" for fault in shown)
    yield from left_out(len(verdict.faults) - len(shown), "fault")


def _equilibrium_lines(found: PacingEquilibrium, whole: bool) -> Iterator[str]:
    shown = found.game.n if whole else min(found.game.n, _BIDDERS)
    rows = [bidder_row(found, i, _in_a_table(whole)) for i in range(shown)]
    if not whole:
        rows = [[shorten(name), *cells] for name, *cells in rows]
    yield from table(BIDDER_COLUMNS, rows)
    yield from left_out(found.game.n - shown, "bidder")
    yield ""
    yield from totals_lines(found, whole)
    if any(cell.startswith("~") for _, *cells in rows for cell in cells):
        yield ONLY_ROUNDED


def _price(found: PacingEquilibrium, item: int) -> Fraction:
    """What an item costs. With types, that is its price in the case that they are drawn."""
    bayesian = found.game.bayesian
    if bayesian is None:
        return found.prices[item]
    profile_of_types = item // len(bayesian.items)
    return found.prices[item] / bayesian.profile_probabilities[profile_of_types]


def _piece_lines(piece: PacingPiece, position: int, whole: bool) -> Iterator[str]:
    size = piece.dimension
    shape = SHAPES[size] if size < len(SHAPES) else f"of dimension {size}"
    revenue = revenue_text(piece.lowest, piece.highest, whole)
    corners = [point(vertex, whole) for vertex in piece.vertices]
    if size == 0:
        yield f"  Piece {position} is the point {corners[0]}. Revenue: {revenue}."
        return
    yield f"  Piece {position} is {shape}. Revenue: {revenue}."
    yield f"    Vertices: {listed(corners, len(corners) if whole else _VERTICES)}"
    yield from (f"  {line}" for line in constraint_lines(piece.constraints, whole))


def _in_a_table(whole: bool) -> Callable[[Fraction], str]:
    return partial(number, whole=whole, longest=_LONGEST_IN_A_TABLE)
