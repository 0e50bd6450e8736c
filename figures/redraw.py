"""Redraw every picture in figures/, or into another folder: python figures/redraw.py [FOLDER]."""

import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

import budget_search_figure
import explorer_shot
import search_figure
import tour_film
from matplotlib import pyplot
from PIL import Image

from aps_geometry import Game, plot
from aps_geometry.bench.charts import draw_all
from aps_geometry.dynamics import best_response_dynamics
from aps_geometry.io import read_arrangement, read_game
from arrangement import Arrangement, families

HERE = Path(__file__).resolve().parent

GADGET = read_game(HERE.parent / "examples" / "gadget.csv")
MARKET = read_game(HERE.parent / "examples" / "market.csv")
LINES = read_arrangement(HERE.parent / "examples" / "lines.txt")
TETRAHEDRON = Arrangement([[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 1]], [0, 0, 0, 1])
TWO_SLOTS = read_game(HERE.parent / "examples" / "two_slots.csv", budget_column="budget")
NAMED_GADGET = Game(GADGET.values, ["Ann", "Bo"], ["tea", "jam"], budgets=["1/4", "1/4"])
JUMPING = Game([[3, 4], [4, 3]], ["Ann", "Bo"], budgets=[1, None])
SMALL_MARKET = Game(
    [[4, 5, 2], [9, 2, 2], [4, 3, 9]], ["Ann", "Bo", "Cy"], ["news", "sport", "travel"]
)

PICTURES: dict[str, Callable[[], plot.Drawing]] = {
    "hero": lambda: plot.draw(SMALL_MARKET, "8/5"),
    "square": lambda: plot.draw(GADGET),
    "regret": lambda: plot.draw_square(GADGET, "1/5", regret=True, hide=["responses"]),
    "dynamics": lambda: plot.draw_dynamics(best_response_dynamics(GADGET, step="1/40")),
    "utility": lambda: plot.draw_utility(MARKET, "Bolt", ["2/5", "1/2", "2/5"]),
    "triangle": lambda: plot.draw(MARKET),
    "slice": lambda: plot.draw_slice(MARKET, 4, fixed={"Cora": "2/5"}),
    "cube": lambda: plot.draw_cube(MARKET, 3),
    "graph": lambda: plot.draw_cell_graph(LINES),
    "hasse": lambda: plot.draw_hasse(GADGET),
    "three_lines": lambda: plot.draw(Arrangement([[1, 0], [0, 1], [1, 1]], [0, 0, 1])),
    "pentagon": lambda: plot.draw(families.diagonals(5), hide="labels"),
    "lines": lambda: plot.draw(LINES),
    "planes": lambda: plot.draw(TETRAHEDRON),
    "solids": lambda: plot.draw(families.shi(4)),
    "sphere": lambda: plot.draw(families.braid(4)),
    "shi": lambda: plot.draw(families.shi(3)),
    "h3": lambda: plot.draw(families.coxeter_h(3)),
    "dodecagon": lambda: plot.draw(families.diagonals(12)),
    "budget_square": lambda: plot.draw(
        NAMED_GADGET, "1/16", hide="responses,markets", window=[(0, 0), ("4/5", "4/5")]
    ),
    "budget_utility": lambda: plot.draw_utility(NAMED_GADGET, "Ann", ["1/10", "1/5"]),
    "budget_face": lambda: plot.draw(NAMED_GADGET, face=7),
    "budget_triangle": lambda: plot.draw(SMALL_MARKET.with_budgets([3, 3, 4]), "8/5"),
    "budget_curve": lambda: plot.draw_budget_curve(JUMPING, "Bo"),
    "markets": lambda: plot.draw(TWO_SLOTS, hide="responses,bounds"),
    "face": lambda: plot.draw(MARKET, face=1832),
    "numbers": lambda: plot.draw(GADGET, "1/6", numbers=True, hide="legend,notes,responses"),
}


def redraw(folder: Path) -> None:
    """Write the gallery, the animations, the plots of benchmarks, and the screenshots."""
    pyplot.switch_backend("agg")
    for name, draw in PICTURES.items():
        draw().save(folder / f"{name}.png", dpi=140 if name == "hero" else 100)
        pyplot.close("all")
    plot.animate_construction(LINES).save(folder / "construction.gif", dpi=80)
    plot.animate_face(GADGET, 7).save(folder / "face.gif", dpi=70)
    run = best_response_dynamics(GADGET, step="1/20")
    plot.animate_dynamics(run).save(folder / "dynamics.gif", dpi=70)
    draw_all(HERE / "scaling.csv", folder)
    explorer_shot.draw(folder / "explorer.png")
    tour_film.draw(folder / "tour.gif")
    search_figure.draw(folder / "search.png")
    budget_search_figure.draw(folder / "budget_search.png")
    sweep_script = HERE.parent / "benchmarks" / "budget_sweep.py"
    subprocess.run(
        [sys.executable, sweep_script, "--plot", folder / "budget_sweep.png"], check=True
    )
    for name in PICTURES:
        _shrink(folder / f"{name}.png")


def _shrink(path: Path) -> None:
    """A palette makes the file a third of the size, and flat colours lose nothing by it."""
    with Image.open(path) as image:
        small = image.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=2)
    small.save(path, optimize=True)


if __name__ == "__main__":
    target = Path(sys.argv[1]) if sys.argv[1:] else HERE
    target.mkdir(parents=True, exist_ok=True)
    redraw(target)
