"""The picture of the pruned search: a whole small tree, and the course of a long run."""

from fractions import Fraction
from itertools import count
from pathlib import Path

from matplotlib import pyplot
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from aps_geometry import Game, least_epsilon
from aps_geometry.examples import uniform
from aps_geometry.plot.canvas import style
from aps_geometry.solvers.search import warm_up
from aps_geometry.solvers.search.kernel import tree
from aps_geometry.solvers.search.splitting import split
from aps_geometry.solvers.search.tuned.cursor import Cursor
from aps_geometry.solvers.search.tuned.subgames import whole_game
from aps_geometry.solvers.search.tuned.tabulation import rounded

NAMES = "ABC"
EPSILON = Fraction(1, 6)


def draw(path: Path) -> None:
    """Write the picture."""
    warm_up()
    figure, axes = pyplot.subplot_mosaic(
        [["tree", "tree"], ["bounds", "share"]],
        figsize=(10, 8),
        layout="constrained",
        height_ratios=(3, 2),
    )
    draw_tree(axes["tree"], uniform(3, 8, 5))
    draw_run(axes["bounds"], axes["share"], uniform(10, 50, 1050))
    figure.get_layout_engine().set(h_pad=0.15)
    figure.savefig(path, dpi=100)
    pyplot.close(figure)


def draw_tree(ax: Axes, game: Game) -> None:
    """Every node that the kernel visits at ``EPSILON``, with its count of open items."""
    (component,) = split(game)
    tabulated = rounded(component)
    bids = tabulated.bids
    cursor = Cursor(whole_game(tabulated.tables))
    columns = count()
    level = float(EPSILON) / float(tabulated.unit)

    def visit(path: tuple[int, ...]) -> float:
        y = -len(path)
        if not cursor.enter(path, level):
            x = next(columns)
            ax.plot(x, y, "x", color=style.MUTED, ms=8, mew=2, label="refuted")
        elif cursor.advance(level, -1) == tree.ARRIVED:
            label = "one allocation, left to exact arithmetic"
            x = next(columns)
            ax.plot(x, y, "o", color=style.EQUILIBRIUM, ms=10, label=label)
        else:
            steps = cursor.untried(tree.TOP)
            left = cursor.open_count
            places = [visit((*path, step)) for step in steps]
            x = (places[0] + places[-1]) / 2
            for i, place in zip(bids.bidder[steps], places, strict=True):
                label = f"{NAMES[i]} wins the item"
                ax.plot([x, place], [y, y - 1], color=style.BIDDERS[i], zorder=1, label=label)
            box = {"boxstyle": "round", "fc": "white", "ec": style.FAINT}
            text = f"item {component.items[bids.item[steps[0]]][0] + 1}\n{left} open"
            ax.text(x, y, text, ha="center", va="center", bbox=box, size=9)
        return x

    visit(())
    entries = dict(sorted(zip(*reversed(ax.get_legend_handles_labels()), strict=True), key=str))
    ax.legend(entries.values(), entries, loc="upper center", bbox_to_anchor=(0.5, 0), ncols=5,
              frameon=False, columnspacing=1.2)  # fmt: skip
    ax.set_title(f"The whole tree of {game.n} bidders and {game.m} items at ε = {EPSILON}")
    ax.margins(0.04, 0.12)
    ax.set_axis_off()


def draw_run(bounds: Axes, share: Axes, game: Game) -> None:
    """What ``progress`` reports, against the share of the nodes that was really done."""
    seen = []
    result = least_epsilon(game, jobs=1, progress=seen.append)
    seen = [state for state in seen if state.upper_bound]
    done = [state.done / result.nodes for state in seen]
    for name, label, colour in (
        ("upper_bound", "best regret so far", style.EQUILIBRIUM),
        ("lower_bound", "proved lower bound", style.INK),
    ):
        values = [float(getattr(state, name)) for state in seen] + [float(result.epsilon)]
        bounds.step([*done, 1], values, where="post", color=colour, label=label)
    bounds.set(title=f"The least ε of {game.n} bidders and {game.m} items", ylabel="ε")
    bounds.set_ylim(0, 2.5 * float(result.epsilon))
    estimates = [state.estimated_share for state in seen]
    share.plot([0, 1], [0, 1], color=style.FAINT, label="the truth")
    share.step(done, estimates, where="post", color=style.THRESHOLD, label="the estimate")
    share.set(title="The share of the tree that is done, in that run")
    share.yaxis.set_major_formatter(PercentFormatter(1))
    for ax in (bounds, share):
        ax.set_xlabel(f"share of the {result.nodes:,} nodes")
        ax.xaxis.set_major_formatter(PercentFormatter(1))
        ax.spines[["top", "right"]].set_visible(False)
        ax.legend(frameon=False)
