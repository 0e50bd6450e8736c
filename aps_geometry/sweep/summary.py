"""What a sweep found, by distribution and size, with 95% confidence intervals."""

import math
import statistics
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from aps_geometry.sweep.record import Record
from aps_geometry.text import table
from arrangement.exact.rationals import fraction_text

__all__ = ["Estimate", "Summary", "budget_text", "summarize", "summary_table"]

_QUANTILE = 0.975
_FLOAT_RANGE = 10**300


class Estimate(NamedTuple):
    """A sample's figure and its 95% confidence interval.

    Attributes
    ----------
    value : float
        The figure.
    low, high : float or None
        The interval. One game gives a mean none.
    """

    value: float
    low: float | None
    high: float | None


@dataclass(frozen=True, kw_only=True)
class Summary:
    """The games of one distribution and size, with the same kind of budgets.

    Unknown games enter neither estimate, which is None if no game does.

    Attributes
    ----------
    distribution : str or None
        None for given games.
    bidders, items, games : int
        The size, and the number of games.
    found, none, unknown : int
        The answers on existence.
    share : Estimate or None
        Found over found plus none, with Wilson's interval.
    optimal : int
        The games with a proved least epsilon.
    least_epsilon : Estimate or None
        Their mean, with Student's interval.
    median_seconds : float
        The time for one game.
    has_budgets : bool
        Whether the games have budgets.
    budget_share : Fraction or None
        Their size, for synthetic games.
    worst_liquid_ratio : Fraction or None
        With budgets: the lowest liquid welfare of the equilibria that were found, one in each game,
        as a share of that game's optimum over divisible items.
    """

    distribution: str | None
    bidders: int
    items: int
    games: int
    found: int
    none: int
    unknown: int
    share: Estimate | None
    optimal: int
    least_epsilon: Estimate | None
    median_seconds: float
    has_budgets: bool = False
    budget_share: Fraction | None = None
    worst_liquid_ratio: Fraction | None = None


def summarize(records: Iterable[Record]) -> tuple[Summary, ...]:
    """A row for each distribution, number of bidders, number of items and budget, in that order.

    Parameters
    ----------
    records : iterable of Record
        From a sweep, or from ``read_sweep``.

    Returns
    -------
    tuple of Summary
        The rows.

    Examples
    --------
    >>> from aps_geometry.sweep import grid, sweep
    >>> [row.games for row in summarize(sweep(grid(2, 2, seeds=3), jobs=1).records)]
    [3]
    """
    groups: defaultdict[tuple[str, int, int, bool, Fraction], list[Record]] = defaultdict(list)
    for record in records:
        has_budgets = record.budgets is not None
        tightness = -(record.budget_share or Fraction(0))  # The loosest budgets come first.
        key = (record.distribution or "", record.bidders, record.items, has_budgets, tightness)
        groups[key].append(record)
    return tuple(_summary(groups[key]) for key in sorted(groups))


def summary_table(rows: Sequence[Summary]) -> list[str]:
    """The lines of a table for people."""
    columns = {
        "distribution": [row.distribution or "given" for row in rows],
        "size": [f"{row.bidders}x{row.items}" for row in rows],
        "budget": [budget_text(row) for row in rows],
        "games": [f"{row.games:,}" for row in rows],
        "found": [f"{row.found:,}" for row in rows],
        "none": [f"{row.none:,}" for row in rows],
        "unknown": [f"{row.unknown:,}" for row in rows],
        "share found": [_estimate_text(row.share, ".1%") for row in rows],
        "mean least epsilon": [_estimate_text(row.least_epsilon, ".3g") for row in rows],
        "least unknown": [f"{row.games - row.optimal:,}" for row in rows],
        "worst liquid": [_ratio_text(row.worst_liquid_ratio) for row in rows],
    }
    notes = ["Brackets hold 95% confidence intervals."]
    if any(row.has_budgets for row in rows):
        notes.append(
            "Worst liquid: the lowest liquid welfare of an equilibrium found, over the optimum "
            "with divisible items."
        )
    else:
        del columns["budget"], columns["worst liquid"]
    if any(row.unknown or row.optimal < row.games for row in rows):
        notes.append("Estimates leave out the unknown games, and are biased if hard games differ.")
    return [*table(list(columns), zip(*columns.values(), strict=True)), *notes]


def budget_text(row: Summary) -> str:
    """The budgets of a row's games, in a word."""
    if row.budget_share is not None:
        return fraction_text(row.budget_share)
    return "given" if row.has_budgets else "none"


def _summary(records: Sequence[Record]) -> Summary:
    answers = Counter(record.equilibrium for record in records)
    epsilons = [record.epsilon for record in records if record.status == "optimal"]
    return Summary(
        distribution=records[0].distribution,
        bidders=records[0].bidders,
        items=records[0].items,
        games=len(records),
        found=answers["found"],
        none=answers["none"],
        unknown=answers["unknown"],
        share=_wilson(answers["found"], answers["none"]),
        optimal=len(epsilons),
        least_epsilon=_student(epsilons),
        median_seconds=statistics.median(record.seconds for record in records),
        has_budgets=records[0].budgets is not None,
        budget_share=records[0].budget_share,
        worst_liquid_ratio=min(_liquid_ratios(records), default=None),
    )


def _liquid_ratios(records: Sequence[Record]) -> Iterator[Fraction]:
    """Those of the profiles that are equilibria. If the optimum is 0, nothing is lost."""
    for record in records:
        liquid, optimum = record.liquid_welfare, record.optimal_liquid_welfare
        if liquid is not None and optimum is not None and record.regret <= record.target:
            yield liquid / optimum if optimum else Fraction(1)


def _wilson(yes: int, no: int) -> Estimate | None:
    """The share of yes, with Wilson's score interval."""
    count = yes + no
    if not count:
        return None
    z = statistics.NormalDist().inv_cdf(_QUANTILE)
    centre = (yes + z * z / 2) / (count + z * z)
    radius = z * math.sqrt(yes * no / count + z * z / 4) / (count + z * z)
    # At the two extremes, rounding must not move an end off 0 or 1.
    low = centre - radius if yes else 0.0
    high = centre + radius if no else 1.0
    return Estimate(yes / count, low, high)


def _student(epsilons: Sequence[Fraction]) -> Estimate | None:
    """The mean, with Student's t interval."""
    from scipy.special import stdtrit

    if not epsilons or max(epsilons) > _FLOAT_RANGE:
        return None
    sample = [float(epsilon) for epsilon in epsilons]
    mean = statistics.mean(sample)
    count = len(sample)
    if count == 1:
        return Estimate(mean, None, None)
    radius = float(stdtrit(count - 1, _QUANTILE)) * statistics.stdev(sample) / math.sqrt(count)
    return Estimate(mean, max(0.0, mean - radius), mean + radius)


def _estimate_text(estimate: Estimate | None, style: str) -> str:
    if estimate is None:
        return "-"
    value, low, high = estimate
    if low is None:
        return f"{value:{style}}"
    return f"{value:{style}} [{low:{style}}, {high:{style}}]"


def _ratio_text(ratio: Fraction | None) -> str:
    return "-" if ratio is None else f"{float(ratio):.1%}"
