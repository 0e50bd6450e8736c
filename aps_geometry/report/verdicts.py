"""A profile in words: who wins what, and who would deviate, to what, for how much."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction

from aps_geometry.model import BestResponse, Game, Outcome, Verdict, Winners
from aps_geometry.model.allocation import bundles
from aps_geometry.text import (
    counted,
    estimate,
    left_out,
    listed,
    number,
    quoted,
    short,
    shorten,
    table,
)
from arrangement.exact.rationals import decimal_text

__all__ = [
    "INTERIM",
    "INTERIM_AND_REGRET",
    "ONLY_ROUNDED",
    "Columns",
    "allocation_text",
    "at_epsilon",
    "bundle_text",
    "copies_lines",
    "estimate_lines",
    "outcome_columns",
    "overspending_lines",
    "own_figure",
    "percent",
    "profile_lines",
    "proved_none",
    "regret_columns",
    "totals_line",
    "unaffordable_lines",
    "verdict_headline",
    "verdict_lines",
]

Columns = dict[str, Sequence[Fraction | None]]
"""A figure for each bidder, under each heading."""

INTERIM = "A type's figures are interim: what she expects once she knows her type."
INTERIM_AND_REGRET = (
    f"{INTERIM} Only her regret, which epsilon bounds, is weighted by her probability."
)
ONLY_ROUNDED = "A figure shown only as ~ is rounded here; --all and --json give it exactly."

_BIDDERS = 30
_NAMED_WINNERS = 5
_DEVIATIONS = 10
_NAMED_ITEMS = 4
_LONGEST_GAIN = 20  # Characters. A multiplier may take more, since people copy it.


def verdict_lines(verdict: Verdict, whole: bool) -> Iterator[str]:
    """The report of ``aps check``. Unless ``whole``, long tables and fractions are shortened."""
    yield verdict_headline(verdict)
    yield from overspending_lines(verdict, whole)
    gainers = _gainers(verdict)
    gainers.sort(key=lambda i: -verdict.regrets[i])
    yield from _about_each(verdict, gainers, _deviation, whole)
    yield from profile_lines(verdict, whole)


def verdict_headline(verdict: Verdict) -> str:
    """Whether the profile is an equilibrium."""
    where = at_epsilon(verdict.epsilon)
    noun = "bidder" if verdict.game.bayesian is None else "type"
    if not verdict.feasible:
        overspenders = counted(len(verdict.outcome.overspenders), noun)
        return f"This is not an equilibrium at any epsilon: {overspenders} would overspend."
    gainers = _gainers(verdict)
    if gainers:
        return f"This is not an equilibrium {where}: {counted(len(gainers), noun)} would deviate."
    within = " within her budget" if verdict.game.budgets_can_bind else ""
    return f"This is an equilibrium {where}: nobody can gain more than that{within}."


def overspending_lines(verdict: Verdict, whole: bool) -> Iterator[str]:
    """Who spends more than her budget."""
    return _about_each(verdict, verdict.outcome.overspenders, _overspending, whole)


def unaffordable_lines(verdict: Verdict, whole: bool) -> Iterator[str]:
    """Who has a better deviation than her best response, but cannot pay for it."""
    held_back = []
    for reply in verdict.best_responses:
        dream = reply.unaffordable
        if dream is not None and dream.payoff > verdict.outcome.utilities[reply.bidder]:
            held_back.append(reply.bidder)
    return _about_each(verdict, held_back, _unaffordable, whole)


def profile_lines(verdict: Verdict, whole: bool) -> Iterator[str]:
    """A table of the bidders, then the totals. A long table keeps those with most at stake."""
    game = verdict.game
    won = bundles(verdict.outcome.winners)
    by_stake = sorted(range(game.n), key=lambda i: (i not in won, -verdict.regrets[i]))
    shown = sorted(by_stake if whole else by_stake[:_BIDDERS])
    columns = outcome_columns(verdict.outcome) | regret_columns(verdict)
    figures = []
    for i in shown:
        gains = (_figure(column[i], whole) for column in columns.values())
        figures.append([number(verdict.alpha[i], whole=whole), *gains])
    rows = [
        [game.bidders[i], *cells, bundle_text(game, i, won.get(i, ()), whole)]
        for i, cells in zip(shown, figures, strict=True)
    ]
    yield ""
    yield from table(["bidder", "multiplier", *columns, "wins"], rows)
    yield from left_out(game.n - len(shown), "bidder")
    yield ""
    held_back = list(unaffordable_lines(verdict, whole))
    if held_back:
        yield from ("Better deviations that a budget rules out:", *held_back, "")
    if game.bayesian is not None:
        yield INTERIM_AND_REGRET
    yield totals_line(verdict.outcome, whole)
    if any(cell.startswith("~") for cells in figures for cell in cells):
        yield ONLY_ROUNDED


def outcome_columns(sale: Outcome) -> Columns:
    """What each bidder gets, and with budgets what she pays. A type's figures are interim ones."""
    game = sale.game
    columns: Columns = {"utility": sale.utilities}
    if game.has_budgets:
        columns["spends"] = sale.spending
        columns["budget"] = game.budgets
    if game.bayesian is None:
        return columns
    interim: Columns = {"probability": [kind.probability for kind in game.bayesian.types]}
    for heading, column in columns.items():
        interim[heading] = [
            None if amount is None else own_figure(game, i, amount)
            for i, amount in enumerate(column)
        ]
    return interim


def regret_columns(verdict: Verdict) -> Columns:
    """Each bidder's regret, and each type's interim regret too."""
    if verdict.game.bayesian is None:
        return {"regret": verdict.regrets}
    return {"interim regret": verdict.interim_regrets, "regret": verdict.regrets}


def own_figure(game: Game, bidder: int, amount: Fraction) -> Fraction:
    """An amount as the bidder sees it. A type sees what she expects once she knows her type."""
    if game.bayesian is None:
        return amount
    return amount / game.bayesian.types[bidder].probability


def totals_line(sale: Outcome, whole: bool) -> str:
    """The welfare and the revenue, and with budgets the liquid welfare."""
    game = sale.game
    optimum = game.optimal_welfare
    share = percent(sale.welfare / optimum if optimum else Fraction(1))
    name = "Welfare" if game.bayesian is None else "Expected welfare"
    welfare = f"{name} {number(sale.welfare, whole=whole)}, {share} of the optimum"
    if game.has_budgets:
        liquid = number(sale.liquid_welfare, whole=whole)
        welfare += f" without budgets. Liquid welfare {liquid}"
    return f"{welfare}. Revenue {number(sale.revenue, whole=whole)}."


def allocation_text(game: Game, winners: Winners, whole: bool) -> str:
    """Who wins what, such as ``Ann: news, sport; Bo: travel``."""
    won = sorted(bundles(winners).items())
    parts = [f"{game.bidders[i]}: {bundle_text(game, i, bundle, whole)}" for i, bundle in won]
    if len(parts) > _NAMED_WINNERS + 1 and not whole:
        parts[_NAMED_WINNERS:] = [f"{len(parts) - _NAMED_WINNERS} more winners"]
    return "; ".join(parts) or "nothing is sold"


def copies_lines(game: Game) -> Iterator[str]:
    """In a game with types, what an item's name such as "tea at types 2-1" means."""
    if game.bayesian is None:
        return
    # The last copy serves as the example. In it, each bidder has her last type.
    last_types = {game.bayesian.bidders[kind.owner]: kind.number for kind in game.bayesian.types}
    drawn = [f"{shorten(name)} has type {k}" for name, k in last_types.items()]
    item = shorten(game.bayesian.items[-1])
    yield f"A name such as {quoted(game.items[-1])} means {item} when {listed(drawn)}."


def at_epsilon(epsilon: Fraction) -> str:
    """The words that say which epsilon a verdict is about."""
    return f"at epsilon = {number(epsilon, whole=True)}"


def proved_none(epsilon: Fraction) -> str:
    """The verdict of a run that ended without an equilibrium."""
    return f"Status: none. It is proved that there is no equilibrium {at_epsilon(epsilon)}."


def estimate_lines(share: float | None) -> list[str]:
    """How far a search that was cut short had got, if it had begun."""
    return [] if share is None else [f"The search had covered {estimate(share)} of its tree."]


def percent(share: Fraction) -> str:
    """A share to three digits. Only the whole is called 100%."""
    text = decimal_text(100 * share, 3)
    return "almost 100%" if text == "100" and share < 1 else f"{text}%"


def bundle_text(game: Game, bidder: int, items: Sequence[int], whole: bool) -> str:
    """What a bidder wins, or the first few items. A type may win an item only by some chance."""
    if game.bayesian is None:
        names = [game.items[j] for j in items]
    else:
        names = []
        for item, chance in game.bayesian.chances(bidder, items).items():
            remark = "" if chance == 1 else f" (chance {short(chance)})"
            names.append(game.bayesian.items[item] + remark)
    return listed(names, game.m if whole else _NAMED_ITEMS)


def _gainers(verdict: Verdict) -> list[int]:
    return [i for i, regret in enumerate(verdict.regrets) if regret > verdict.epsilon]


def _figure(amount: Fraction | None, whole: bool) -> str:
    return "none" if amount is None else number(amount, whole=whole, longest=_LONGEST_GAIN)


def _about_each(
    verdict: Verdict,
    bidders: Sequence[int],
    sentence: Callable[[Verdict, int, bool], str],
    whole: bool,
) -> Iterator[str]:
    """A sentence about each of these bidders, or about the first few."""
    shown = bidders if whole else bidders[:_DEVIATIONS]
    for bidder in shown:
        yield f"  {verdict.game.bidders[bidder]} {sentence(verdict, bidder, whole)}."
    yield from left_out(len(bidders) - len(shown), "bidder")


def _money(game: Game, bidder: int, amount: Fraction | None, whole: bool) -> str:
    assert amount is not None
    return _figure(own_figure(game, bidder, amount), whole)


def _excessive(game: Game, bidder: int, cost: Fraction | None, whole: bool) -> str:
    """A cost above her budget. Rounded to that budget, it would seem affordable."""
    text = _money(game, bidder, cost, whole)
    budget = game.budgets[bidder]
    assert budget is not None
    limit = decimal_text(own_figure(game, bidder, budget), 6)
    return f"just over {_money(game, bidder, budget, whole)}" if text == f"~{limit}" else text


def _overspending(verdict: Verdict, bidder: int, whole: bool) -> str:
    game = verdict.game
    spent = _excessive(game, bidder, verdict.spending[bidder], whole)
    return f"spends {spent}, but her budget is {_money(game, bidder, game.budgets[bidder], whole)}"


def _deviation(verdict: Verdict, bidder: int, whole: bool) -> str:
    reply = verdict.best_responses[bidder]
    bundle = bundle_text(verdict.game, bidder, reply.items, whole)
    return f"gains {_gain_and_move(verdict, reply, whole)}, and then wins {bundle}"


def _unaffordable(verdict: Verdict, bidder: int, whole: bool) -> str:
    game = verdict.game
    dream = verdict.best_responses[bidder].unaffordable
    assert dream is not None
    if dream.attained:
        cost = _excessive(game, bidder, dream.spending, whole)
    else:
        cost = f"more than {_money(game, bidder, dream.spending, whole)}"
    budget = _money(game, bidder, game.budgets[bidder], whole)
    move = _gain_and_move(verdict, dream, whole)
    return f"would gain {move}, but that costs {cost}, and her budget is {budget}"


def _gain_and_move(verdict: Verdict, reply: BestResponse, whole: bool) -> str:
    amount = reply.payoff - verdict.outcome.utilities[reply.bidder]
    gain = _money(verdict.game, reply.bidder, amount, whole)
    target = number(reply.multiplier, whole=whole)
    if reply.attained:
        return f"{gain} by moving to {target}"
    return f"almost {gain} by moving to just above {target}"
