"""One bidder's utility against her own multiplier: a saw with a tooth at each threshold."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from fractions import Fraction
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple

from aps_geometry.model import Game, Profile, Verdict, check
from aps_geometry.model.deviations import WIN_NOTHING, scan_deviations
from aps_geometry.model.exact import fraction
from aps_geometry.model.sale import PlainAuctions
from aps_geometry.plot.canvas import style
from aps_geometry.plot.canvas.canvas import Canvas, Spot
from aps_geometry.plot.canvas.drawing import TIME_LIMIT, Drawing
from aps_geometry.plot.canvas.labels import Labels
from aps_geometry.plot.canvas.layers import hidden
from aps_geometry.plot.canvas.looks import Look
from aps_geometry.plot.canvas.words import equation, number, subscript, unit_of
from aps_geometry.plot.games.budgets import hatch
from aps_geometry.plot.games.solved import find_least
from aps_geometry.plot.games.theme import GameTheme, require
from aps_geometry.text import counted
from arrangement.watch import Watch

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_MARKED = 40


class Tooth(NamedTuple):
    """From ``low`` to ``high`` she wins ``value``, ``items`` included; at ``low``, ``tied``."""

    low: Fraction
    high: Fraction
    items: list[int]
    value: Fraction
    tied: Fraction


def teeth(game: Game, alpha: Profile, bidder: int) -> list[Tooth]:
    """The pieces on which her utility is linear, from multiplier 0 up to 1."""
    scan = scan_deviations(game.exact_bids[bidder], bidder, PlainAuctions(game, alpha).ranked)
    found: list[Tooth] = []
    below = WIN_NOTHING  # What she wins with a lower multiplier.
    # Each threshold has a deviation at it, or one just above it, or both.
    for threshold, group in groupby(scan.deviations, key=lambda deviation: deviation.threshold):
        deviations = list(group)
        at = deviations[0] if deviations[0].attained else below
        above = deviations[-1]
        items = sorted(entry.item for entry in scan.order[below.size : above.size])
        low = fraction(threshold)
        if found:
            found[-1] = found[-1]._replace(high=low)
        found.append(Tooth(low, Fraction(1), items, fraction(above.value), fraction(at.value)))
        below = above
    return found


def budget_end(saw: Sequence[Tooth], budget: Fraction | None) -> Fraction | None:
    """The multiplier above which she overspends, or None if she never does below 1."""
    if budget is None:
        return None
    for tooth in saw:
        if tooth.high * tooth.value > budget:
            return max(tooth.low, budget / tooth.value)
    return None


def draw_utility(
    game: Game,
    bidder: int | str | None = None,
    alpha: Iterable[object] | None = None,
    *,
    hide: Collection[str] = (),
    time_limit: float | None = TIME_LIMIT,
    ax: Axes | None = None,
) -> Drawing:
    """Draw a bidder's utility as her multiplier moves and the others stay at ``alpha``.

    A hollow dot is a value that she nears but does not get. The multipliers that her budget does
    not allow are hatched. A type's figures are interim ones: what she expects, given her type.

    Parameters
    ----------
    game : Game
        Any game.
    bidder : int or str, optional
        By default one who overspends, or else the one with the most regret.
    alpha : sequence of numbers, optional
        By default a profile with the least epsilon.
    hide : collection of str
        Any of "legend", "notes", "title" and "labels".
    time_limit : float or None
        After this many seconds, the best profile so far is taken.
    ax : matplotlib.axes.Axes, optional
        Where to draw.

    Returns
    -------
    Drawing
        The picture.

    Raises
    ------
    InputError
        If there is no such bidder, or ``alpha`` is no profile of the game.

    Examples
    --------
    >>> draw_utility(Game([["1/2", 1], ["1/2", "3/10"]]), 1, ["1/2", "3/10"]).notes[0]
    'She gets 0, so her regret is 1/4.'
    """
    require(game)
    off = hidden(hide)
    i = None if bidder is None else game.bidder_index(bidder)
    least = None
    if alpha is None:
        least = find_least(game, Watch(time_limit))
        alpha = least.alpha or ()
    verdict = check(game, alpha)
    if i is None:
        overspenders = verdict.outcome.overspenders
        i = overspenders[0] if overspenders else verdict.regrets.index(verdict.regret)
    saw = _Saw(GameTheme(Canvas(ax, off), game, [i]), verdict, i)
    saw.paint_teeth()
    saw.paint_budget()
    saw.paint_choice()
    if least is not None and not least.complete:
        least.tell(saw.canvas)
    if "labels" not in off:
        saw.label_teeth()
        saw.theme.key_items()
    return saw.canvas.finish(f"Utility of {saw.theme.names[i]}")


class _Saw:
    def __init__(self, theme: GameTheme, verdict: Verdict, bidder: int) -> None:
        game = theme.game
        self.theme = theme
        self.canvas = theme.canvas
        self.verdict = verdict
        self.bidder = bidder
        self.teeth = teeth(game, verdict.alpha, bidder)
        self.budget = game.budgets[bidder]
        self.budget_end = budget_end(self.teeth, self.budget)
        # The game weights all the amounts of a type by her probability.
        self.chance = Fraction(1)
        title = "utility"
        if game.bayesian is not None:
            self.chance = game.bayesian.types[bidder].probability
            title = "interim utility"
        peak = max((1 - tooth.low) * tooth.value for tooth in self.teeth)
        self.unit = unit_of(peak / self.chance)
        top = self.height(peak) or 1
        self.canvas.ax.set(xlim=(-0.03, 1.03), ylim=(-0.04 * top, 1.18 * top))
        self.canvas.frame(theme.axis(bidder), title + self.unit.suffix)
        self.labels = Labels(self.canvas)

    def height(self, utility: Fraction) -> float:
        return float(utility / self.chance / self.unit.size)

    def spot(self, multiplier: Fraction, value: Fraction) -> Spot:
        return float(multiplier), self.height((1 - multiplier) * value)

    def amount(self, weighted: Fraction) -> str:
        return number(weighted / self.chance)

    def paint_teeth(self) -> None:
        canvas = self.canvas
        colour = self.theme.colour(self.bidder)
        slopes = [[self.spot(t.low, t.value), self.spot(t.high, t.value)] for t in self.teeth]
        end = Fraction(1) if self.budget_end is None else self.budget_end
        affordable = [
            [self.spot(tooth.low, tooth.value), self.spot(min(tooth.high, end), tooth.value)]
            for tooth in self.teeth
            if tooth.low < end
        ]
        under = [[(p[0], 0), p, q, (q[0], 0)] for p, q in affordable]
        canvas.fill("utility", under, facecolors=[style.tint(colour, 0.13)], antialiased=False)
        canvas.lines("utility", affordable, 2.8, colors=[colour], zorder=4)
        canvas.key_line("utility", 2.8, color=colour)
        if self.budget_end is not None:
            canvas.lines("unaffordable", slopes, 1.2, colors=[colour], zorder=3)
            canvas.key_line("her utility without a budget", 1.2, color=colour)
        self.labels.avoid_lines(slopes, 3)
        if len(self.teeth) > _MOST_MARKED:
            canvas.remark(f"No room to mark the ends of the {len(self.teeth):,} pieces.")
            return
        drops = [[(p[0], 0), p] for (p, _), t in zip(slopes, self.teeth, strict=True) if t.items]
        dotted: Look = {"linestyle": style.DOTS, "color": style.MUTED}
        canvas.lines("thresholds", drops, 1.1, zorder=3, **dotted)
        self.labels.avoid_lines(drops)
        if drops:
            canvas.key_line("threshold: she gains an item", 1.1, **dotted)
        reached = {(t.low, t.tied) for t in self.teeth} | {(Fraction(1), self.teeth[-1].value)}
        neared = {(end, t.value) for t in self.teeth for end in (t.low, t.high)} - reached
        closed, ends = ([self.spot(*end) for end in sorted(kind)] for kind in (reached, neared))
        hollow: Look = {"color": style.WHITE, "mec": colour, "mew": 1.8}
        canvas.dots("open", ends, 7, zorder=5, **hollow)
        canvas.dots("closed", closed, 8, color=colour, zorder=6)
        self.labels.avoid_dots(closed + ends, 9)
        if ends:
            canvas.key_dot("open end, not attained", 7, **hollow)

    def paint_budget(self) -> None:
        if self.budget is None or self.budget_end is None:
            return
        canvas, i = self.canvas, self.bidder
        left = float(self.budget_end)
        top = canvas.ax.get_ylim()[1]
        hatch(self.theme, i, [[(left, 0), (1, 0), (1, top), (left, top)]])
        edge = [(left, 0), (left, top)]
        canvas.lines("budget rim", [edge], 1.2, color=self.theme.pen(i), zorder=3)
        self.labels.avoid_lines([edge])
        for tooth in self.teeth:
            if tooth.low < self.budget_end < tooth.high:  # She can spend just her budget.
                last = self.spot(self.budget_end, tooth.value)
                canvas.dots("closed", [last], 8, color=self.theme.colour(i), zorder=6)
        ends_at = equation(subscript("α", i), self.budget_end)
        canvas.note(f"Her budget of {self.amount(self.budget)} ends at {ends_at}.")
        if "labels" not in canvas.hidden:
            self.labels.along("her budget ends", *edge, color=self.theme.ink(i))
        better = self.verdict.best_responses[i].unaffordable
        if better is not None:
            canvas.note(f"Without it, her best payoff would be {self.amount(better.payoff)}.")

    def paint_choice(self) -> None:
        canvas = self.canvas
        i = self.bidder
        verdict = self.verdict
        reply, utility = verdict.best_responses[i], verdict.outcome.utilities[i]
        level = self.height(reply.payoff)
        dashed: Look = {"color": style.EQUILIBRIUM, "linestyle": (0, (6, 3))}
        canvas.lines("best", [[(0, level), (1, level)]], 1.2, zorder=2, **dashed)
        self.labels.avoid_lines([[(0, level), (1, level)]])
        kind = "" if reply.attained else ", not attained"
        payoff = equation("best payoff", reply.payoff / self.chance)
        canvas.key_line(payoff + kind, 1.2, **dashed)
        here = float(verdict.alpha[i]), self.height(utility)
        look: Look = {"marker": "D", "mfc": "none", "mec": style.INK, "mew": 1.8}
        canvas.dots("profile", [here], 12, zorder=7, **look)
        self.labels.avoid_dots([here], 17)
        canvas.key_dot(f"she plays {equation(subscript('α', i), verdict.alpha[i])}", 9, **look)
        if i in verdict.outcome.overspenders:
            canvas.note(f"She spends {self.amount(verdict.spending[i])}, which is too much.")
        else:
            regret = self.amount(verdict.regrets[i])
            canvas.note(f"She gets {self.amount(utility)}, so her regret is {regret}.")
        self.theme.tell_fixed(verdict.alpha, [i])

    def label_teeth(self) -> None:
        marked = [tooth for tooth in self.teeth if tooth.items]
        if len(marked) > _MOST_MARKED:
            return
        missed = 0
        for tooth in sorted(marked, key=lambda t: -(1 - t.low) * t.value):
            if not self._label(tooth):
                missed += 1
        if missed:
            self.canvas.remark(f"No room to name {missed} of {counted(len(marked), 'threshold')}.")

    def _label(self, tooth: Tooth) -> bool:
        """Name what she gains at the tooth, as fully as there is room for."""
        top = self.spot(tooth.low, tooth.value)

        def write(text: str) -> bool:
            if any(self.labels.along(text, (top[0], 0), top, sides=[side]) for side in (-1, 1)):
                return True
            return any(self.labels.beside(text, top, gap) for gap in (12, 20))

        return self.theme.label_items(tooth.items, write, ["+ "])
