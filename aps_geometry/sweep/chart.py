"""The picture of a sweep: how often there is an equilibrium, and the mean least epsilon.

A sweep with budgets gets a third panel, for the worst liquid welfare.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import cycle
from math import nan
from typing import TYPE_CHECKING, Literal, NamedTuple

from aps_geometry.sweep.record import Record
from aps_geometry.sweep.running import Sweep
from aps_geometry.sweep.summary import Estimate, Summary, budget_text, summarize
from aps_geometry.text import counted
from arrangement.errors import InputError

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes
    from matplotlib.typing import ColorType

    from aps_geometry.plot import Drawing

__all__ = ["draw_sweep"]

_MARKERS = "os^Dv"  # Five markers and six colours tell thirty series apart.
_MOST_TICKS = 10
_PANEL_WIDTH = 5.5
_HEIGHT = 4.6

_Variable = Literal["items", "bidders", "budget"]
"""What runs along the horizontal axis."""


class _Look(NamedTuple):
    """How a series is drawn. It moves ``nudge`` points sideways, so no bar hides another."""

    label: str
    colour: ColorType
    marker: str
    nudge: float


class _Point(NamedTuple):
    """An estimate at one place on the axis, and how many unknown games it leaves out."""

    x: float
    estimate: Estimate | None
    unknown: int


def draw_sweep(result: Sweep | Iterable[Record], axes: Sequence[Axes] | None = None) -> Drawing:
    """Plot both estimates, with their intervals, against the number of items.

    If the share of the budgets varies, or else only the number of bidders, that takes the axis. A
    point that leaves out unknown games is hollow, and their number stands under the axis.

    Parameters
    ----------
    result : Sweep or iterable of Record
        What to plot.
    axes : pair of matplotlib Axes, optional
        Where to draw. With budgets, a third one gets the liquid welfare.

    Returns
    -------
    Drawing
        The picture, which can be saved.

    Raises
    ------
    InputError
        If there is no record.

    Examples
    --------
    >>> from aps_geometry.sweep import grid, sweep
    >>> len(draw_sweep(sweep(grid(2, [2, 3], seeds=3), jobs=1)).figure.axes)
    2
    """
    from matplotlib.figure import Figure

    from aps_geometry.plot import Drawing
    from aps_geometry.plot.canvas import style

    records = list(result.records if isinstance(result, Sweep) else result)
    if not records:
        raise InputError("the sweep has no record to draw")
    rows = summarize(records)
    variable = _variable(rows)
    if axes is None:
        count = 3 if any(row.has_budgets for row in rows) else 2
        panels = list(
            Figure((count * _PANEL_WIDTH, _HEIGHT), layout="constrained").subplots(1, count)
        )
    else:
        panels = list(axes)
    artists = _draw_series(panels, _series(rows, variable))
    _title_panels(panels, records[0].target)
    for ax in panels:
        _frame(ax, rows, variable)

    notes = [f"{len(records):,} games. Bars are 95% confidence intervals."]
    if any(row.unknown or row.optimal < row.games for row in rows):
        notes.append("Hollow points leave out unknown games, which are counted under the axis.")
    first = panels[0]
    if axes is None:
        figure = first.figure
        figure.legend(*first.get_legend_handles_labels(), loc="outside right upper", frameon=False)
        figure.supxlabel(" ".join(notes), fontsize=style.SMALL, color=style.MUTED)
    else:
        first.legend(frameon=False)
    is_complete = not isinstance(result, Sweep) or result.complete
    return Drawing(first, artists, tuple(notes), is_complete)


def _variable(rows: Sequence[Summary]) -> _Variable:
    if len({row.budget_share for row in rows}) > 1:
        return "budget"
    if len({row.items for row in rows}) == 1 and len({row.bidders for row in rows}) > 1:
        return "bidders"
    return "items"


def _place(row: Summary, variable: _Variable, rows: Sequence[Summary]) -> float:
    """Where a row stands on the axis. Budgets are evenly spaced, from none to the tightest."""
    if variable == "budget":
        return _budget_ticks(rows).index(budget_text(row))
    return row.bidders if variable == "bidders" else row.items


def _budget_ticks(rows: Sequence[Summary]) -> list[str]:
    loosest_first = sorted(rows, key=lambda row: (row.has_budgets, -(row.budget_share or 0)))
    return list(dict.fromkeys(map(budget_text, loosest_first)))


def _series(rows: Sequence[Summary], variable: _Variable) -> dict[str, list[tuple[float, Summary]]]:
    """The rows with their places, under labels that say what stays the same along the axis."""
    has_budgets = any(row.has_budgets for row in rows)
    series: dict[str, list[tuple[float, Summary]]] = {}
    for row in rows:
        fixed = [row.distribution or "given"]
        if variable != "bidders":
            fixed.append(counted(row.bidders, "bidder"))
        if variable != "items":
            fixed.append(counted(row.items, "item"))
        if variable != "budget" and has_budgets:
            fixed.append(f"budget {budget_text(row)}")
        series.setdefault(", ".join(fixed), []).append((_place(row, variable, rows), row))
    return series


def _draw_series(
    panels: Sequence[Axes], series: dict[str, list[tuple[float, Summary]]]
) -> dict[str, list[Artist]]:
    from aps_geometry.plot.canvas import style

    roles = ("share", "least epsilon", "liquid welfare")[: len(panels)]
    artists: dict[str, list[Artist]] = {role: [] for role in (*roles, "unknown")}
    spacing = min(5, 18 / len(series))
    unknown_line = 0  # Each series that has unknown games gets a line of its own for their counts.
    colours, markers = cycle(style.BIDDERS), cycle(_MARKERS)
    for k, (label, members) in enumerate(series.items()):
        nudge = (k - (len(series) - 1) / 2) * spacing
        look = _Look(label, next(colours), next(markers), nudge)
        for role, ax in zip(roles, panels, strict=True):
            points = [_point(x, row, role) for x, row in members]
            artists[role] += _curve(ax, points, look)
            artists["unknown"] += _unknowns(ax, points, look, unknown_line)
        if any(row.optimal < row.games for _, row in members):
            unknown_line += 1
    return artists


def _point(x: float, row: Summary, role: str) -> _Point:
    if role == "share":
        return _Point(x, row.share, row.unknown)
    if role == "least epsilon":
        return _Point(x, row.least_epsilon, row.games - row.optimal)
    worst = row.worst_liquid_ratio
    return _Point(x, None if worst is None else Estimate(float(worst), None, None), 0)


def _curve(ax: Axes, points: Sequence[_Point], look: _Look) -> list[Artist]:
    from matplotlib.transforms import ScaledTranslation

    places = [point.x for point in points]
    values = [nan if point.estimate is None else point.estimate.value for point in points]
    colour = look.colour
    drawn: list[Artist] = []
    drawn += ax.plot(places, values, color=colour, marker=look.marker, label=look.label)
    for x, estimate, unknown in points:
        if estimate is None:
            continue
        if estimate.low is not None and estimate.high is not None:
            drawn += ax.plot([x, x], [estimate.low, estimate.high], "-_", color=colour, lw=1)
        if unknown:
            drawn += ax.plot(x, estimate.value, look.marker, color=colour, mfc="white")
    moved = ax.transData + ScaledTranslation(look.nudge / 72, 0, ax.figure.dpi_scale_trans)
    ax.autoscale_view()
    for artist in drawn:
        artist.set_transform(moved)
    return drawn


def _unknowns(ax: Axes, points: Sequence[_Point], look: _Look, line: int) -> list[Artist]:
    """The numbers of unknown games, in this line under the axis."""
    return [
        ax.annotate(
            f"{point.unknown:,}?",
            (point.x, 0),
            xycoords=("data", "axes fraction"),
            xytext=(0, -44 - 12 * line),
            textcoords="offset points",
            color=look.colour,
            ha="center",
            weight="bold",
        )
        for point in points
        if point.unknown
    ]


def _title_panels(panels: Sequence[Axes], target: Fraction) -> None:
    from aps_geometry.plot.canvas import style, words

    share, least, *liquid = panels
    at = words.equation("ε", target)
    share.set_title(f"Games with an equilibrium at {at}", fontsize=style.TITLE)
    least.set_title("Mean least ε", fontsize=style.TITLE)
    _, top = least.get_ylim()
    least.set_ylim(-0.04 * top, top)
    for ax in liquid:
        ax.set_title("Worst liquid welfare found", fontsize=style.TITLE)
        ax.set_ylabel("share of the optimum with divisible items")
    for ax in (share, *liquid):
        ax.set_ylim(-0.04, 1.04)
        ax.yaxis.set_major_formatter("{x:.0%}")


def _frame(ax: Axes, rows: Sequence[Summary], variable: _Variable) -> None:
    from matplotlib.ticker import MaxNLocator

    ax.spines[["top", "right"]].set_visible(False)
    ax.grid(axis="y", alpha=0.3)
    if variable == "budget":
        ticks = _budget_ticks(rows)
        ax.set_xticks(range(len(ticks)), ticks)
        ax.set_xlim(-0.4, len(ticks) - 0.6)
        ax.set_xlabel("budget / value for all the items")
        return
    sizes = sorted({_place(row, variable, rows) for row in rows})
    smallest, median, largest = sizes[0], sizes[len(sizes) // 2], sizes[-1]
    if largest >= 16 * smallest and median < largest / 3:  # The sizes grow geometrically.
        ax.set_xscale("log")
        ax.set_xlim(smallest / 1.3, largest * 1.3)
        ax.minorticks_off()
    else:
        margin = 0.08 * (largest - smallest) or 1
        ax.set_xlim(smallest - margin, largest + margin)
        ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    if len(sizes) <= _MOST_TICKS:
        ax.set_xticks(sizes, [f"{size:,}" for size in sizes])
    ax.set_xlabel(variable)
