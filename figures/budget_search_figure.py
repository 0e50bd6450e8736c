"""The picture of the search with budgets: the boxes that it examines in a game of two bidders."""

from pathlib import Path
from unittest.mock import patch

from matplotlib import pyplot
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from aps_geometry import Game, least_epsilon
from aps_geometry.examples import uniform
from aps_geometry.solvers.budget_search import tree
from aps_geometry.solvers.budget_search.boxes import ProfileBox

GAME = Game(uniform(2, 40, 1).values, budgets=[3, 5])
ZOOM = 0.025


def draw(path: Path) -> None:
    """Write the picture."""
    with patch.object(tree, "examine", wraps=tree.examine) as examine:
        result = least_epsilon(GAME, jobs=1)
    boxes = [box for call in examine.call_args_list for box in call.args[1]]
    x, y = map(float, result.alpha)
    figure, (whole, near) = pyplot.subplots(1, 2, figsize=(9, 4.6), layout="constrained")
    for axes in (whole, near):
        _draw_boxes(axes, boxes)
        axes.plot(x, y, "o", color="#c0392b", label="the least regret")
        axes.set(xlabel="α₁", ylabel="α₂", aspect="equal")
    whole.set(xlim=(0, 1), ylim=(0, 1), title=f"All {len(boxes)} boxes, darker where they nest")
    near.set(xlim=(x - ZOOM, x + ZOOM), ylim=(y - ZOOM, y + ZOOM), title="Near the answer")
    whole.legend(loc="upper right")
    figure.savefig(path, dpi=100)
    pyplot.close(figure)


def _draw_boxes(axes: Axes, boxes: list[ProfileBox]) -> None:
    for box in boxes:
        width, height = box.high - box.low
        style = {"facecolor": (0.2, 0.45, 0.7, 0.06), "edgecolor": "#34495e", "linewidth": 0.4}
        axes.add_patch(Rectangle(box.low, width, height, **style))
