"""Games and results as HTML tables, which Jupyter shows in place of their ``repr``."""

import html
import re
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import singledispatch

from aps_geometry.anarchy import AnarchyAccount
from aps_geometry.dynamics import Dynamics
from aps_geometry.equilibrium_set import EquilibriumSet
from aps_geometry.model import BestResponse, Game, Outcome, Profile, Verdict
from aps_geometry.model.allocation import bundles
from aps_geometry.model.overview import Overview
from aps_geometry.pacing import PacingEquilibria, PacingEquilibrium, PacingVerdict
from aps_geometry.report.dynamics import dynamics_headline
from aps_geometry.report.equilibria import equilibria_headline
from aps_geometry.report.pacing import (
    BIDDER_COLUMNS,
    bidder_row,
    pacing_headline,
    pacing_set_headline,
    pacing_verdict_lines,
    revenue_text,
    totals_lines,
)
from aps_geometry.report.solutions import least_epsilon_headline, solution_headline, work_line
from aps_geometry.report.verdicts import (
    INTERIM_AND_REGRET,
    Columns,
    allocation_text,
    bundle_text,
    outcome_columns,
    overspending_lines,
    own_figure,
    regret_columns,
    totals_line,
    unaffordable_lines,
    verdict_headline,
)
from aps_geometry.solvers.results import LeastEpsilon, Solution
from aps_geometry.text import listed, number, point, printable
from arrangement.exact.rationals import decimal_text

__all__ = ["to_html"]

_MOST_ROWS = 20
_MOST_COLUMNS = 12
_LONGEST_FRACTION = 7
_LONGEST_POINT = 48


@singledispatch
def to_html(result: object) -> str:
    """A game or a result as tables. Long ones are cut short, and names stay plain text."""
    return _block(_line(repr(result)))


@to_html.register
def _game(game: Game) -> str:
    shown = Overview(game.table, game.bidders, game.items, game.budgets, game.bayesian)
    hidden = len(shown.items) - _MOST_COLUMNS
    more = [f"… {hidden:,} more"] if hidden > 0 else []

    def row(i: int) -> list[str]:
        values = map(_brief, shown.first_values(i, _MOST_COLUMNS))
        dots = ["…"] if more else []
        return [game.bidders[i], *values, *dots, *_figures(shown.extras, i)]

    header = ["value", *shown.items[:_MOST_COLUMNS], *more, *shown.extras]
    return _block(_line(shown.size), _table(header, game.n, row))


@to_html.register
def _outcome(result: Outcome) -> str:
    game = result.game

    def sale(j: int) -> list[str]:
        top_two = (result.winners[j], result.runners_up[j])
        names = ["nobody" if i is None else game.bidders[i] for i in top_two]
        return [game.items[j], *names, _brief(result.prices[j])]

    return _block(
        _line(totals_line(result, whole=False)),
        _bidders(result),
        _table(["item", "winner", "runner-up", "price"], game.m, sale),
    )


@to_html.register
def _verdict(verdict: Verdict) -> str:
    overspending = map(_line, overspending_lines(verdict, whole=False))
    return _block(_line(verdict_headline(verdict)), *overspending, _regrets(verdict))


@to_html.register
def _solution(result: Solution) -> str:
    return _answer(result, solution_headline(result, whole=False))


@to_html.register
def _least_epsilon(result: LeastEpsilon) -> str:
    return _answer(result, least_epsilon_headline(result, whole=False))


@to_html.register
def _equilibria(result: EquilibriumSet) -> str:
    def row(k: int) -> list[str]:
        found = result.allocations[k]
        winners = allocation_text(result.game, found.winners, whole=False)
        pieces = f"{len(found.pieces):,}{'' if found.complete else ' or more'}"
        return [winners, _brief(found.welfare), pieces, _point(found.alpha)]

    header = ["allocation", "welfare", "pieces", "one profile"]
    count = len(result.allocations)
    lines = map(_line, equilibria_headline(result, whole=False))
    return _block(*lines, _table(header, count, row) if count else "")


@to_html.register
def _pacing(found: PacingEquilibrium) -> str:
    headline = _line(" ".join(pacing_headline(found)))
    if not found:
        return _block(headline)
    bidders = _table(BIDDER_COLUMNS, found.game.n, lambda i: bidder_row(found, i, _brief))
    return _block(headline, bidders, *map(_line, totals_lines(found, whole=False)))


@to_html.register
def _pacing_set(every: PacingEquilibria) -> str:
    def row(k: int) -> list[str]:
        piece = every.pieces[k]
        revenue = revenue_text(piece.lowest, piece.highest, whole=False)
        vertices = listed([_point(vertex) for vertex in piece.vertices])
        return [str(k + 1), str(piece.dimension), revenue, vertices]

    lines = map(_line, pacing_set_headline(every, whole=False))
    header = ["piece", "dimension", "revenue", "vertices"]
    return _block(*lines, _table(header, len(every.pieces), row) if every.pieces else "")


@to_html.register
def _pacing_verdict(verdict: PacingVerdict) -> str:
    return _block(*map(_line, pacing_verdict_lines(verdict, whole=False)))


@to_html.register
def _dynamics(run: Dynamics) -> str:
    def row(k: int) -> list[str]:
        return [str(k), run.game.bidders[run.movers[k - 1]] if k else "start", _point(run.path[k])]

    moves = _table(["move", "by", "profile"], len(run.path), row)
    return _block(_line(dynamics_headline(run)), moves)


@to_html.register
def _anarchy(account: AnarchyAccount) -> str:
    def row(i: int) -> list[str]:
        own = account.bidders[i]
        rounded = (f"≈{x:.4g}" for x in (own.approximate_deviation, own.approximate_guarantee))
        return [account.game.bidders[i], _brief(own.utility), _brief(own.regret), *rounded]

    return _block(
        _line(
            f"Welfare {number(account.welfare)} of a possible {number(account.optimal_welfare)}. "
            f"The proof guarantees ≈{account.approximate_guarantee:.4g}; figures marked ≈ are "
            "approximate, since e is irrational."
        ),
        _table(
            ["bidder", "utility", "regret", "random deviation", "guarantee"], account.game.n, row
        ),
    )


def _answer(result: Solution | LeastEpsilon, headline: Iterable[str]) -> str:
    profile = "" if result.verdict is None else _regrets(result.verdict)
    return _block(_line(" ".join(headline)), profile, _line(work_line(result)))


def _regrets(verdict: Verdict) -> str:
    notes = list(unaffordable_lines(verdict, whole=False))
    if verdict.game.bayesian is not None:
        notes.append(INTERIM_AND_REGRET)
    notes.append(totals_line(verdict.outcome, whole=False))
    return _bidders(verdict.outcome, verdict) + "".join(map(_line, notes))


def _bidders(result: Outcome, verdict: Verdict | None = None) -> str:
    """What each bidder gets and, given the verdict, what she could get."""
    game = result.game
    won = bundles(result.winners)
    gets = outcome_columns(result)
    regrets = {} if verdict is None else regret_columns(verdict)

    def row(i: int) -> list[str]:
        bundle = bundle_text(game, i, won.get(i, ()), whole=False)
        cells = [game.bidders[i], _brief(result.alpha[i]), bundle, *_figures(gets, i)]
        if verdict is not None:
            cells += [_reply(game, verdict.best_responses[i]), *_figures(regrets, i)]
        return cells

    header = ["bidder", "multiplier", "wins", *gets]
    if verdict is not None:
        header += ["best response", *regrets]
    return _table(header, game.n, row)


def _reply(game: Game, reply: BestResponse) -> str:
    payoff = own_figure(game, reply.bidder, reply.payoff)
    where = "at" if reply.attained else "just above"
    return f"{_brief(payoff)} {where} {_brief(reply.multiplier)}"


def _figures(columns: Columns, row: int) -> list[str]:
    return [_brief(column[row]) for column in columns.values()]


def _brief(value: Fraction | None) -> str:
    """A number for a table, where a long fraction would crowd out the other columns."""
    return "none" if value is None else number(value, longest=_LONGEST_FRACTION)


def _point(alpha: Profile) -> str:
    """The exact profile if it is short, and otherwise its first multipliers, rounded."""
    exact = point(alpha)
    if len(exact) <= _LONGEST_POINT:
        return exact
    return f"~({listed([decimal_text(x, 4) for x in alpha], _MOST_COLUMNS)})"


def _table(header: Sequence[str], count: int, row: Callable[[int], Sequence[str]]) -> str:
    """The first rows of ``count``. Those left out are never computed."""
    head = "".join(f"<th>{_text(cell)}</th>" for cell in header)
    lines = [f"<thead><tr>{head}</tr></thead><tbody>"]
    for name, *cells in map(row, range(min(count, _MOST_ROWS))):
        data = "".join(f"<td>{_text(cell)}</td>" for cell in cells)
        lines.append(f"<tr><th>{_text(name)}</th>{data}</tr>")
    if count > _MOST_ROWS:
        lines.append(f'<tr><td colspan="{len(header)}">… {count - _MOST_ROWS:,} more</td></tr>')
    return f"<table>{''.join(lines)}</tbody></table>"


def _line(text: str) -> str:
    return f"<p>{_text(text)}</p>"


def _block(*parts: str) -> str:
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def _text(text: str) -> str:
    """Escape for HTML, and for MathJax, which pairs no delimiters across elements."""
    return re.sub(r"[$\\]", r"<span>\g<0></span>", html.escape(printable(text)))
