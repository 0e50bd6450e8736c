"""The log-log plots of the scaling benchmark."""

import math
from pathlib import Path
from typing import NamedTuple

from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.ticker import FuncFormatter, NullFormatter

from aps_geometry.bench.table import (
    DECIDERS,
    LABELS,
    Results,
    Series,
    bidder_counts,
    conditions,
    read_results,
    series,
)
from aps_geometry.io.atomic import atomic_write
from aps_geometry.text import counted


class _Pen(NamedTuple):
    """How a series is drawn."""

    colour: str
    marker: str


# Colours that the colour-blind can tell apart, each with a marker of its own.
_PENS = {
    "list-faces": _Pen("#555555", "P"),
    "faces": _Pen("#0072B2", "o"),
    "faces-cdd": _Pen("#56B4E9", "p"),
    "two-bidder": _Pen("#000000", "x"),
    "few-items": _Pen("#E69F00", "*"),
    "search": _Pen("#009E73", "s"),
    "least-epsilon": _Pen("#999933", "D"),
    "z3": _Pen("#D55E00", "^"),
    "highs": _Pen("#CC79A7", "v"),
}
_SLIDE_BIDDERS = 3  # The fewest for whom the arrangement is more than a fan of lines.
_SLIDE_TEXT = 17


def draw_all(csv_path: Path, folder: Path) -> list[Path]:
    """Draw the plots from the results, and return their paths."""
    results = read_results(Path(csv_path))
    paths = []
    plots = {"size": _sizes, "time": _slide, "memory": _memory, "methods": _times}
    for name, draw in plots.items():
        paths.append(Path(folder) / f"scaling_{name}.png")
        with atomic_write(paths[-1], "wb") as file:
            draw(results).savefig(file, format="png", dpi=120)
    return paths


def _slide(results: Results) -> Figure:
    """The methods for one number of bidders, beside the search for every number."""
    figure = Figure(figsize=(13.33, 7.5), layout=ConstrainedLayoutEngine(w_pad=0.2, h_pad=0.12))
    figure.supxlabel(conditions(results), fontsize=12, color="0.35", parse_math=False)
    methods, bidders = figure.subplots(1, 2, sharex=True, sharey=True)
    counts = bidder_counts(results)

    n = min(counts, key=lambda count: abs(count - _SLIDE_BIDDERS))
    times = {task: series(results, n, task, "seconds") for task in DECIDERS}
    for task in sorted(times, key=lambda task: times[task].items[-1:]):  # From left to right.
        _line(methods, times[task], _fitted(LABELS[task], times[task]), _PENS[task], width=2.6)
    title = f"Deciding one ε with {counted(n, 'bidder')}"
    methods.set_title(title, fontsize=_SLIDE_TEXT + 3)
    methods.set_ylabel("seconds", fontsize=_SLIDE_TEXT)

    for place, n in enumerate(counts):
        least = series(results, n, "least-epsilon", "seconds")
        shade = to_hex(colormaps["viridis"](0.8 * place / max(1, len(counts) - 1)))
        pen = _Pen(shade, "osD^v"[place % 5])
        _line(bidders, least, _fitted(counted(n, "bidder"), least), pen, width=2.6)
    bidders.set_title("The exact least ε, by the search", fontsize=_SLIDE_TEXT + 3)

    for ax in (methods, bidders):
        _dress(ax)
        ax.set_xlabel("items, $m$", fontsize=_SLIDE_TEXT)
        ax.tick_params(labelsize=_SLIDE_TEXT - 3)
        if ax.lines:  # Below the axes, where no line can run through it.
            place_below = {"loc": "upper center", "bbox_to_anchor": (0.5, -0.16), "ncols": 2}
            ax.legend(frameon=False, fontsize=_SLIDE_TEXT - 1, **place_below)
    return figure


def _sizes(results: Results) -> Figure:
    figure, panels = _panels(results, "Faces, hyperplanes and search nodes", "count")
    for n, ax in panels.items():
        faces = series(results, n, "list-faces", "faces")
        planes = series(results, n, "list-faces", "hyperplanes")
        nodes = series(results, n, "least-epsilon", "nodes")
        _line(ax, faces, _fitted("faces", faces), _PENS["faces"])
        _line(ax, planes, _fitted("hyperplanes", planes), _PENS["z3"])
        _line(ax, nodes, _fitted("search nodes", nodes), _PENS["search"])
        _bound(ax, n, faces)
    return _with_legends(figure, panels)


def _times(results: Results) -> Figure:
    share = results[0]["share"]
    cap = float(results[0]["cap"])
    figure, panels = _panels(results, f"Time to decide {share} of the least ε", "seconds")
    for n, ax in panels.items():
        for task in DECIDERS:
            times = series(results, n, task, "seconds")
            _line(ax, times, _fitted(LABELS[task], times), _PENS[task])
            _mark_stop(ax, times, cap, _PENS[task])
        ax.plot([], [], "o:", color="0.3", mfc="white", label=f"no answer in {cap:g} s")
    return _with_legends(figure, panels)


def _memory(results: Results) -> Figure:
    title = "Peak memory, beyond that of the libraries"
    figure, panels = _panels(results, title, "megabytes, rounded up to 1")
    measured = []
    for row in results:
        if row["peak_mb"] and row["start_mb"]:
            used = max(1, float(row["peak_mb"]) - float(row["start_mb"]))
            measured.append(row | {"peak_mb": str(used)})
        else:
            measured.append(row)
    tasks = {"list-faces": "listing the faces"} | LABELS
    for n, ax in panels.items():
        for task, label in tasks.items():
            _line(ax, series(measured, n, task, "peak_mb"), label, _PENS[task])
    return _with_legends(figure, panels)


def _panels(results: Results, title: str, unit: str) -> tuple[Figure, dict[int, Axes]]:
    """One panel for each number of bidders, all on the same scales."""
    counts = bidder_counts(results)
    columns = min(2, len(counts))
    rows = math.ceil(len(counts) / columns)
    figure = Figure(figsize=(6.8 * columns + 0.4, 3.5 * rows + 0.9), layout="constrained")
    figure.suptitle(title, fontsize=15, parse_math=False)
    figure.supxlabel(conditions(results), fontsize=9, color="0.35", parse_math=False)
    panels: dict[int, Axes] = {}
    for place, n in enumerate(counts, 1):
        first = panels.get(counts[0])
        panels[n] = figure.add_subplot(rows, columns, place, sharex=first, sharey=first)
        panels[n].set(title=counted(n, "bidder"), xlabel="items, $m$", ylabel=unit)
        _dress(panels[n])
    return figure, panels


def _dress(ax: Axes) -> None:
    """Logarithmic axes with plain numbers on them."""
    ax.set(xscale="log", yscale="log")
    ax.grid(color="0.92")
    ax.spines[["top", "right"]].set_visible(False)
    plain = FuncFormatter(lambda value, _: f"{value:,.0f}" if value >= 1 else f"{value:g}")
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_formatter(plain)
        axis.set_minor_formatter(NullFormatter())


def _fitted(label: str, found: Series) -> str:
    """The label, with the fitted growth if there are enough sizes to fit it."""
    return label if found.exponent is None else f"{label}: $m^{{{found.exponent:.1f}}}$"


def _line(ax: Axes, found: Series, label: str, pen: _Pen, width: float = 1.5) -> None:
    points = [(m, y) for m, y in zip(found.items, found.medians, strict=True) if y > 0]
    if points:
        items, medians = zip(*points, strict=True)
        (line,) = ax.plot(items, medians, color=pen.colour, marker=pen.marker, label=label)
        line.set(linewidth=width, markersize=2.5 * width)


def _mark_stop(ax: Axes, times: Series, cap: float, pen: _Pen) -> None:
    """A hollow marker at the cap, on the first size without an answer."""
    if times.stopped_at is None:
        return
    items = [*times.items[-1:], times.stopped_at]
    ax.plot(items, [*times.medians[-1:], cap], ":", color=pen.colour)
    ax.plot(times.stopped_at, cap, color=pen.colour, marker=pen.marker, mfc="white", ms=6)


def _bound(ax: Axes, n: int, anchor: Series) -> None:
    """The slope of the paper's bound, through the second point of a series. It moves no axis."""
    if anchor.items:
        m = anchor.items[:2][-1]
        y = anchor.medians[:2][-1]
        label = f"paper's bound: $m^{{{2 * n}}}$"
        ax.axline((m, y), (m * 1.001, y * 1.001 ** (2 * n)), color="0.55", ls="--", label=label)


def _with_legends(figure: Figure, panels: dict[int, Axes]) -> Figure:
    for ax in panels.values():
        _, labels = ax.get_legend_handles_labels()
        if labels:
            ax.legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False, fontsize=10.5)
    return figure
