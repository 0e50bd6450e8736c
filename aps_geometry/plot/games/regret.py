"""A heat map of regret. This is the one layer that is sampled, and computed in doubles."""

from __future__ import annotations

import math

import numpy as np

from aps_geometry.model import Game
from aps_geometry.plot.canvas import style
from aps_geometry.plot.canvas.labels import Array
from aps_geometry.plot.canvas.words import unit_of
from aps_geometry.plot.games.allocation_map import AllocationMap
from aps_geometry.shapes.charts import Chart

_WORK = 4e7  # Samples times values: a few seconds at most.


def sample_regret(game: Game, alpha: Array) -> Array:
    """The largest regret at each row of ``alpha``, as a share of the greatest value.

    This is the model's scan of deviations once more, in doubles and for many profiles at once.
    Under a budget, it takes thresholds that agree in twelve digits for equal.
    """
    top = max(map(max, game.values)) or 1
    values = np.array([[float(value / top) for value in row] for row in game.values])
    bids = np.where(values > 0, alpha[:, :, None] * values, -1)
    winners = bids.argmax(axis=1)
    ranked = np.sort(bids, axis=1).clip(0)
    regret = np.zeros(len(alpha))
    for i, row in enumerate(values):
        valued = row > 0
        worth = row[valued]
        wins = winners[:, valued] == i
        rival_bids = np.where(wins, ranked[:, -2, valued], ranked[:, -1, valued])
        thresholds = np.minimum(rival_bids, worth) / worth
        order = thresholds.argsort(axis=1)
        thresholds = np.take_along_axis(thresholds, order, 1)
        bundles = worth[order].cumsum(axis=1)
        payoffs = (1 - thresholds) * bundles
        budget = game.budgets[i]
        if budget is not None and game.exact_budgets[i] is not None:
            payoffs[thresholds * bundles > float(budget / top)] = 0
            # She cannot take an item without those that have the same threshold.
            has_twin = np.isclose(thresholds[:, :-1], thresholds[:, 1:], rtol=1e-12, atol=0)
            payoffs[:, :-1][has_twin] = 0
        utility = (1 - alpha[:, i]) * (wins @ worth)
        regret = np.maximum(regret, payoffs.max(axis=1, initial=0) - utility)
    return regret


def paint_regret(cell_map: AllocationMap) -> None:
    """Shade the square, light where regret is low, and explain the shades in a bar below."""
    canvas, game = cell_map.canvas, cell_map.theme.game
    side = max(24, min(500, math.isqrt(int(_WORK / (game.n * game.m)))))
    top = max(map(max, game.values))
    unit, suffix = unit_of(top)
    regret = _grid(game, cell_map.chart, side) * float(top / unit)
    image = canvas.ax.imshow(
        regret,
        extent=canvas.ax.get_xlim() + canvas.ax.get_ylim(),
        aspect="auto",
        origin="lower",
        cmap=_shades(),
        vmin=0,
        vmax=regret.max() or 1,
        interpolation="nearest",
    )
    canvas.keep("regret", image)
    bar_axes = canvas.ax.inset_axes((0, -0.17, 1, 0.03))
    bar = canvas.ax.figure.colorbar(image, cax=bar_axes, orientation="horizontal")
    bar.set_label(f"regret: the most that any bidder could gain{suffix}", **canvas.font())
    bar.outline.set_edgecolor(style.MUTED)
    bar_axes.tick_params(labelsize=style.SMALL * canvas.scale, colors=style.MUTED)
    canvas.note(f"The shading is approximate, from {side}×{side} samples. The rest is exact.")


def _grid(game: Game, chart: Chart, side: int) -> Array:
    low, high = np.array(chart.spots(chart.window[::2]))
    xs, ys = (low + (high - low) * (np.arange(side)[:, None] + 0.5) / side).T
    row = np.array([float(a) for a in chart.origin]) + xs[:, None] * np.array(chart.across)
    return np.array([sample_regret(game, row + y * np.array(chart.up)) for y in ys])


def _shades() -> object:
    """Bands that darken steadily, but stay light enough for the lines on top to show."""
    from matplotlib.colors import LinearSegmentedColormap

    return LinearSegmentedColormap.from_list(
        "regret", ["#FFFEF2", "#CBE6D6", "#93BCD6", "#8486C2"], 16
    )
