"""Games and results as HTML tables, which Jupyter shows in place of their ``repr``."""

import dataclasses
import html
import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import singledispatch

from aps_geometry.model import BestResponse, Game, Outcome, Profile, Verdict, check
from aps_geometry.report.text import counted, listed, number, printable
from aps_geometry.results import LeastEpsilon, Solution

__all__ = ["to_html"]

_MOST_ROWS = 20
_MOST_COLUMNS = 12


@singledispatch
def to_html(result: object) -> str:
    """A game or a result as tables. Long ones are cut short, and names stay plain text.

    A result that has no layout of its own is shown field by field.
    """
    if not dataclasses.is_dataclass(result):
        return _block(_line(repr(result)))
    names = [field.name for field in dataclasses.fields(result) if field.repr]
    return _block(
        _table(
            [type(result).__name__, "value"],
            len(names),
            lambda k: [names[k].replace("_", " "), _value(getattr(result, names[k]))],
        )
    )


@to_html.register
def _game(game: Game) -> str:
    shown = min(game.m, _MOST_COLUMNS)
    more = [f"… {game.m - shown:,} more"] if shown < game.m else []
    return _block(
        _line(f"A game of {counted(game.n, 'bidder')} and {counted(game.m, 'item')}."),
        _table(
            ["value", *game.items[:shown], *more],
            game.n,
            lambda i: [game.bidders[i], *map(number, game.values[i][:shown]), *"…" * len(more)],
        ),
    )


@to_html.register
def _outcome(result: Outcome) -> str:
    game = result.game

    def sale(j: int) -> list[str]:
        top_two = (result.winners[j], result.runners_up[j])
        names = ["nobody" if i is None else game.bidders[i] for i in top_two]
        return [game.items[j], *names, number(result.prices[j])]

    return _block(
        _line(_totals(result)),
        _table(["bidder", "multiplier", "wins", "utility"], game.n, lambda i: _share(result, i)),
        _table(["item", "winner", "runner-up", "price"], game.m, sale),
    )


@to_html.register
def _verdict(verdict: Verdict) -> str:
    answer = "An equilibrium" if verdict else "No equilibrium"
    at = f"at ε = {number(verdict.epsilon)}: the largest regret is {number(verdict.regret)}."
    return _block(_line(f"{answer} {at}"), _regrets(verdict))


@to_html.register
def _solution(solution: Solution) -> str:
    at = f"at ε = {number(solution.target)}"
    answer = {
        "found": f"Found an equilibrium {at}.",
        "none": f"Proved: there is no equilibrium {at}.",
        "unknown": f"Unknown {at}: {solution.reason}. The best profile so far is below.",
    }[solution.status]
    work = ((solution.faces, "face"), (solution.lps, "LP"), (solution.nodes, "node"))
    effort = "".join(f", {counted(count, noun)}" for count, noun in work if count)
    return _block(
        _line(f"{answer} Method {solution.method}{effort}."),
        _profile(solution.game, solution.alpha),
    )


@to_html.register
def _least_epsilon(result: LeastEpsilon) -> str:
    if result.status == "unknown":
        answer = (
            f"Unknown: {result.reason}. The least ε lies between {number(result.lower_bound)} "
            f"and {number(result.epsilon)}, the regret of this profile."
        )
    else:
        answer = (
            f"The least ε is {number(result.epsilon)}, or {float(result.welfare_share):.2%} of "
            "the optimal welfare. "
        )
        if result.attained:
            answer += "This profile attains it."
        else:
            answer += f"It is not attained: this profile has regret {number(result.regret)}."
    return _block(_line(answer), _profile(result.game, result.alpha))


def _profile(game: Game, alpha: Profile | None) -> str:
    return "" if alpha is None else _regrets(check(game, alpha))


def _regrets(verdict: Verdict) -> str:
    def row(i: int) -> list[str]:
        reply = _reply(verdict.best_responses[i])
        return [*_share(verdict.outcome, i), reply, number(verdict.regrets[i])]

    header = ["bidder", "multiplier", "wins", "utility", "best response", "regret"]
    return _table(header, verdict.game.n, row) + _line(_totals(verdict.outcome))


def _share(result: Outcome, i: int) -> list[str]:
    game = result.game
    won = [item for item, winner in zip(game.items, result.winners, strict=True) if winner == i]
    return [game.bidders[i], number(result.alpha[i]), listed(won), number(result.utilities[i])]


def _reply(reply: BestResponse) -> str:
    where = "at" if reply.attained else "just above"
    return f"{number(reply.payoff)} {where} {number(reply.multiplier)}"


def _totals(result: Outcome) -> str:
    return (
        f"Welfare {number(result.welfare)} of a possible {number(result.game.optimal_welfare)}; "
        f"revenue {number(result.revenue)}."
    )


def _value(value: object) -> str:
    if isinstance(value, Fraction):
        return number(value)
    if isinstance(value, tuple | list):
        more = [f"… {len(value) - _MOST_COLUMNS:,} more"] if len(value) > _MOST_COLUMNS else []
        return f"({', '.join([*map(_value, value[:_MOST_COLUMNS]), *more])})"
    return str(value)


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
