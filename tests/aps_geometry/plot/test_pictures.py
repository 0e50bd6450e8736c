"""What ends up on the page."""

import subprocess
import sys
from itertools import combinations

import matplotlib
import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.text import Text
from PIL import Image

from aps_geometry import Game, InputError, examples, plot
from aps_geometry.cells import decompose
from aps_geometry.dynamics import best_response_dynamics
from aps_geometry.plot.canvas import style
from arrangement import Arrangement, families
from tests.aps_geometry.plot.ink import (
    HOSTILE,
    LINES,
    MARKET,
    legend,
    markers,
    page_box,
    segments,
    texts,
)
from tests.support import GADGET, awkward_game

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")

PICTURES = {
    "default": plot.draw,
    "regret": lambda game: plot.draw_slice(game, regret=True),
    "utility": plot.draw_utility,
    "dynamics": lambda game: plot.draw_dynamics(best_response_dynamics(game, max_steps=30)),
    "trace": lambda g: plot.draw_dynamics(best_response_dynamics(g, max_steps=30), trace=True),
    "cube": plot.draw_cube,
    "graph": plot.draw_cell_graph,
    "hasse": plot.draw_hasse,
    "face": plot.draw_face,
    "construction": lambda game: (film := plot.animate_construction(game)).draw(len(film) - 1),
}


def test_importing_loads_no_matplotlib():
    code = "import sys; from aps_geometry.plot import *; sys.exit('matplotlib' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_drawing_an_arrangement_loads_no_picture_of_a_game():
    code = (
        "import sys; from aps_geometry import plot; from arrangement import families\n"
        "plot.draw(families.braid(3)); sys.exit('aps_geometry.plot.games' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_the_gadget_shows_its_one_equilibrium_in_a_ring():
    drawing = plot.draw(GADGET)
    assert markers(drawing, "equilibria") == [(2 / 9, 5 / 12)]
    assert set(markers(drawing, "rings")) == {(2 / 9, 5 / 12)}
    assert "equilibria at ε = 7/72" in legend(drawing)
    assert {text.get_text() for text in texts(drawing, "labels")} == {
        *("tie on item 1", "tie on item 2", "1", "2")
    }
    drawing.figure.canvas.draw()
    x, y = drawing.ax.transData.transform((2 / 9, 5 / 12))
    pixel = np.asarray(drawing.figure.canvas.buffer_rgba())[-1 - int(y), int(x), :3]
    assert pixel / 255 == pytest.approx(style.EQUILIBRIUM, abs=0.01)


def test_none_is_said_and_nothing_is_drawn():
    drawing = plot.draw(GADGET, "2/25")
    assert "There are no equilibria at ε = 2/25." in drawing.notes
    assert drawing.complete
    assert "equilibria" not in drawing.artists


def test_a_search_cut_short_never_says_none():
    for epsilon in (None, 0):
        drawing = plot.draw(examples.uniform(3, 6, 1), epsilon, time_limit=0)
        assert not drawing.complete
        assert not any("There are no" in note or "No smaller" in note for note in drawing.notes)


def test_a_segment_of_exact_equilibria_is_a_bold_line():
    drawing = plot.draw(Game([[1], [0]]))
    assert segments(drawing, "equilibria") == [[[0, 0], [0, 1]]]
    assert "exact equilibria" in legend(drawing)


def test_a_set_too_small_to_see_is_magnified():
    drawing = plot.draw(GADGET, "0.09722222222222222222223")
    corners = np.concatenate(segments(drawing, "equilibria")[:3])
    assert np.ptp(corners, axis=0).max() > 0.1
    assert any("enlarged" in note for note in drawing.notes)


def test_the_edge_on_a_lost_tie_is_dashed():
    drawing = plot.draw(Game([["1/2"], [1]]), "1/10")
    ((start, end),) = segments(drawing, "open")
    assert (start[0] / start[1], end[0] / end[1]) == (2, 2)
    assert drawing.artists["open"][0].get_linestyle()[0][1] is not None
    assert "open" not in plot.draw(Game([[1], ["1/2"]]), "1/10").artists


def test_utility_is_hollow_where_the_tie_is_lost():
    drawing = plot.draw_utility(GADGET, 1, ["1/2", "3/10"])
    assert markers(drawing, "open") == [(0.5, 0.25)]
    assert (0.5, 0) in markers(drawing, "closed")
    assert "best payoff = 1/4, not attained" in legend(drawing)


def test_the_triangle_draws_every_hyperplane_by_its_kind():
    drawing, kinds = plot.draw(MARKET), [h.kind for h in decompose(MARKET).hyperplanes]
    for kind in ("bid", "threshold"):
        assert len(segments(drawing, kind)) == kinds.count(kind) > 0
    assert not any("Thinned" in note for note in drawing.notes)


@pytest.mark.parametrize("picture", ["default", "graph", "hasse", "construction"])
def test_three_by_ten_is_thinned_and_says_so(picture):
    assert any("Thinned" in note for note in PICTURES[picture](examples.uniform(3, 10, 1)).notes)


@pytest.mark.parametrize("size", [(2, 8), (3, 4), (3, 10), (5, 5)])
def test_labels_do_not_collide(size):
    drawing = plot.draw(examples.uniform(*size, 2))
    drawing.figure.canvas.draw()
    shown = [
        text for role in ("labels", "frame", "notes", "title") for text in texts(drawing, role)
    ]
    boxes = [page_box(text) for text in shown]
    assert len(texts(drawing, "labels")) > 8
    assert not any(a.intersects_path(b) for a, b in combinations(boxes, 2))


@pytest.mark.parametrize("picture", PICTURES)
def test_names_stay_text(picture, tmp_path):
    game = Game([[4, 5], [9, 2], [4, 3]], HOSTILE, ["$\\oops{$", "\U000e0100\U0010fffd"])
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        drawing = PICTURES[picture](game)
        drawing.save(tmp_path / "names.svg")
    page = (tmp_path / "names.svg").read_text()
    assert "&lt;/script&gt;&lt;b&gt;$x^$" in page
    assert "_a" in page
    assert "</script>" not in page


def test_long_names_stay_distinct():
    game = Game([[1], [2]], [f"{'Long ' * 9}{k}{' name' * 9}" for k in "ab"])
    first, second = legend(plot.draw(game))[:2]
    assert first != second
    assert len(first) < 90


@pytest.mark.parametrize("kind", ["triangle", "slice", "cube", "face"])
def test_a_long_name_is_written_whole(kind):
    names = [f"The Ancient and Honourable Society of {trade}" for trade in ("Tea", "Ink", "Oil")]
    drawing = plot.draw(Game([[4, 5], [9, 2], [4, 3]], names), 2, kind=kind)
    assert any(names[0] in line for line in legend(drawing))
    assert not any("…" in text.get_text() for text in drawing.figure.findobj(Text))


@pytest.mark.parametrize("picture", PICTURES)
@pytest.mark.parametrize(
    "game",
    [
        Game([[0], [0], [0]]),
        Game([["1e900", 1], [1, "1e-900"], [0, 1]]),
        awkward_game(11),
    ],
    ids=["zero", "beyond doubles", "awkward"],
)
def test_degenerate_games_put_finite_ink_on_the_page(picture, game):
    drawing = PICTURES[picture](game)
    drawing.figure.canvas.draw()
    assert np.isfinite(drawing.ax.get_tightbbox().get_points()).all()
    assert drawing.ax.get_title(loc="left")
    assert drawing.complete


def test_a_slice_passes_through_the_given_profile():
    drawing = plot.draw_slice(MARKET, 2, alpha=["1/5", "1/4", "1/3"], bidders=["Cy", "Ann"])
    assert markers(drawing, "profile") == [(1 / 3, 1 / 5)]
    assert "Cy" in drawing.ax.get_xlabel()
    assert "Fixed: Bo at α₂ = 1/4." in drawing.notes
    assert any("has no" in note for note in plot.draw_slice(MARKET, 1, fixed={"Cy": 1}).notes)


def test_the_path_of_the_dynamics_has_every_move():
    run = best_response_dynamics(GADGET, step="1/10")
    drawn = {tuple(map(tuple, move)) for move in segments(plot.draw_dynamics(run), "path")}
    spots = [tuple(map(float, alpha)) for alpha in run.path]
    assert drawn == {(spots[k], spots[k + 1]) for k in range(len(run.movers))}


def test_graphs_have_a_node_for_each_face_and_an_edge_for_each_incidence():
    faces = LINES.faces()
    overlay, hasse = plot.draw_cell_graph(LINES), plot.draw_hasse(LINES)
    assert len(markers(overlay, "nodes")) == len(hasse.artists["nodes"]) == len(faces) == 19
    assert len(segments(overlay, "edges")) == len(segments(hasse, "edges")) == 30
    assert len(segments(plot.draw_cell_graph(LINES, regions=True), "edges")) == 9
    assert len(markers(plot.draw_cell_graph(GADGET), "equilibria")) == 1


def test_each_sign_vector_stands_in_its_region():
    drawing = plot.draw(LINES)
    signs = [text for text in texts(drawing, "labels") if "H" not in text.get_text()]
    assert len(signs) == 7
    for text in signs:
        assert LINES.signs(text.xy) == tuple(1 if s == "+" else -1 for s in text.get_text().split())


@pytest.mark.parametrize(
    ("arrangement", "title"),
    [
        (Arrangement([], dimension=2), "0 lines"),
        (Arrangement([], dimension=3), "0 planes"),
        (Arrangement([[1], [2]], [0, 1]), "2 points"),
        (Arrangement([[1, 0], [1, 0], [0, 1]], ["1e900", "2e900", "1e-900"]), "3 lines"),
        (families.braid(4), "6 planes"),
        (Arrangement([[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]], [0, 1, 1, 1]), "4 planes"),
        (families.generic(90, 2), "90 lines"),
    ],
)
def test_any_arrangement_up_to_rank_three(arrangement, title):
    drawing = plot.draw(arrangement)
    drawing.figure.canvas.draw()
    assert drawing.ax.get_title(loc="left").endswith(title)


def test_the_construction_counts_the_regions_that_each_line_splits(tmp_path):
    film = plot.animate_construction(LINES)
    assert [film.draw(k).notes[0].split(". ")[-1] for k in (1, 2, 3)] == [
        "It splits 1 region.",
        "It splits 2 regions.",
        "It splits 3 regions.",
    ]
    film.save(tmp_path / "lines.gif", dpi=30)
    with Image.open(tmp_path / "lines.gif") as image:
        assert image.n_frames == len(film) == 5
        assert image.convert("RGB").getpixel((0, 0)) == (255, 255, 255)
    assert film.animation().to_jshtml().count("data:image/png") == 5


def test_drawing_on_given_axes_stays_in_their_place():
    settings = dict(matplotlib.rcParams)
    figure, (left, right) = pyplot.subplots(1, 2, figsize=(12, 4.5))
    assert plot.draw(GADGET, ax=left).ax is left
    plot.draw(MARKET, ax=right)
    figure.canvas.draw()
    assert left.get_tightbbox().x1 < right.get_tightbbox().x0
    assert right.get_tightbbox().x1 < figure.bbox.x1
    assert pyplot.get_fignums() == [figure.number]
    assert dict(matplotlib.rcParams) == settings


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: plot.draw([[1]]), "expected a Game"),
        (lambda: plot.draw_triangle(GADGET), "is for 3 bidders"),
        (lambda: plot.draw_slice(Game([[1]])), "needs two bidders"),
        (lambda: plot.draw_slice(MARKET, bidders=[0, 0]), "two different bidders"),
        (lambda: plot.draw_slice(MARKET, fixed={0: 1, 1: 1}), "at most 1"),
        (lambda: plot.draw_slice(MARKET, fixed={0: 2}), "outside"),
        (lambda: plot.draw(GADGET, -1), "negative"),
        (lambda: plot.draw(GADGET, hide=["legs"]), "no layer"),
        (lambda: plot.draw_cube(MARKET, ax=pyplot.gca()), "3d"),
        (lambda: plot.draw_cube(MARKET, view=[1]), "elevation"),
        (lambda: plot.draw(families.braid(5)), "rank 4"),
        (lambda: plot.draw_arrangement(LINES, window=[(0, 0), (0, 1)]), "two corners"),
        (lambda: plot.draw(GADGET, kind="pie"), "no picture 'pie'"),
        (lambda: plot.draw(GADGET, kind="sphere"), "is for arrangements"),
        (lambda: plot.draw(GADGET, kind="hasse", window=[(0, 0), (1, 1)]), "window does not go"),
        (lambda: plot.draw(GADGET, face=8), "numbered 0 to 7"),
        (lambda: plot.draw(LINES, face=-1), "numbered 0 to 18"),
        (lambda: plot.draw(LINES.faces()[0]), "face=face"),
        (lambda: plot.draw(GADGET, window=[(2, 2), (3, 3)]), "from 0 to 1"),
        (lambda: plot.draw(MARKET, window=[(0.6, 0.6), (1, 1)]), "shares"),
        (lambda: plot.draw_sphere(LINES), "common point"),
        (lambda: plot.draw_face(Game([[1]])), "needs two bidders"),
        (lambda: plot.draw_dynamics(GADGET), "best_response_dynamics"),
        (lambda: plot.animate_construction(LINES).draw(5), "0 to 4"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
