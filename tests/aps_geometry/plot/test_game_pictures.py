"""The visual language of games, windows and numbers, and the films."""

import math
from fractions import Fraction
from itertools import chain, combinations, pairwise

import numpy as np
import pytest

from aps_geometry import Game, best_response_dynamics, check, examples, least_epsilon, outcome, plot
from aps_geometry.cells import decompose
from aps_geometry.io import read_game
from aps_geometry.plot.canvas import style
from tests.aps_geometry.plot.ink import (
    LINES,
    MARKET,
    legend,
    markers,
    polygons,
    segments,
    texts,
    words,
)
from tests.support import GADGET, ROOT

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")


def framed(drawing):
    """The colour of each tile in the first crimson frame, by the item's number."""
    box = polygons(drawing, "allocation")[0]
    labels = drawing.artists["labels"]
    return {
        int(text.get_text()): tile.get_color()
        for tile, text in pairwise(labels)
        if hasattr(tile, "get_xydata") and box.contains_point(tile.get_xydata()[0])
    }


@pytest.mark.parametrize(
    "game", [GADGET, read_game(ROOT / "examples" / "market.csv"), examples.uniform(3, 10, 1)]
)
def test_the_allocation_of_the_equilibrium_is_always_shown(game):
    winners = outcome(game, least_epsilon(game).alpha).winners
    drawing = plot.draw(game)
    assert framed(drawing) == {j + 1: style.BIDDERS[i] for j, i in enumerate(winners)}
    assert any(note.startswith("In equilibrium") for note in drawing.remarks)


@pytest.mark.parametrize("options", [{"hide": "labels"}, {"kind": "cube"}, {"kind": "hasse"}])
def test_without_tiles_the_allocation_is_written_out(options):
    winners = outcome(MARKET, least_epsilon(MARKET).alpha).winners
    notes = " ".join(words(plot.draw(MARKET, **options), "notes"))
    assert all(
        f"{MARKET.bidders[i]} wins {MARKET.items[j]}" in notes for j, i in enumerate(winners)
    )


def test_an_approximate_equilibrium_is_named_with_its_epsilon():
    assert "The only equilibrium at ε = 7/72 is α = (2/9, 5/12)." in plot.draw(GADGET).notes


@pytest.mark.parametrize("kind", ["graph", "hasse"])
def test_a_face_that_holds_an_equilibrium_is_not_crimson(kind):
    drawing = plot.draw(GADGET, kind=kind)
    drawing.figure.canvas.draw()
    pixels = np.asarray(drawing.figure.canvas.buffer_rgba())[..., :3] / 255
    assert "holds equilibria at ε = 7/72" in legend(drawing)
    assert np.abs(pixels - style.EQUILIBRIUM).max(axis=2).min() > 0.1


@pytest.mark.parametrize("kind", ["triangle", "hasse"])
def test_a_thinned_count_is_not_given_as_the_games_own(kind):
    notes = plot.draw(examples.uniform(3, 10, 1), kind=kind, hide="equilibria").notes
    (count,) = (note for note in notes if "1,268 faces" in note)
    assert count.startswith("The bid hyperplanes alone")


def test_neighbouring_cells_differ_in_colour():
    (cells,) = plot.draw(examples.uniform(3, 6, 3), hide="equilibria,labels").artists["cells"]
    corners = [{tuple(corner) for corner in path.vertices.round(9)} for path in cells.get_paths()]
    pairs = combinations(zip(corners, cells.get_facecolor(), strict=True), 2)
    gaps = [math.dist(c, d) for (a, c), (b, d) in pairs if len(a & b) == 2]
    assert len(gaps) > 30
    assert min(gaps) > 0.06


def test_remarks_on_layout_stay_off_the_page():
    drawing = plot.draw(examples.uniform(3, 10, 1), hide="equilibria")
    assert any("No room" in remark for remark in drawing.remarks)
    assert set(words(drawing, "notes")) == set(drawing.notes) - set(drawing.remarks)
    assert not any("room" in note for note in words(drawing, "notes"))


@pytest.mark.parametrize("subject", [GADGET, LINES])
def test_a_bare_figure_has_nothing_beside_it(subject):
    drawing = plot.draw(subject, hide="legend,notes")
    assert drawing.ax.get_legend() is None
    assert drawing.ax.get_tightbbox().x1 < drawing.ax.bbox.x1 + 20
    assert drawing.notes == plot.draw(subject).notes


def test_a_long_column_shrinks_to_stay_in_a_frame():
    game = Game(
        MARKET.values, [f"{'Long ' * 9}{k}" for k in "abc"], [f"{'big ' * 9}{k}" for k in "abc"]
    )
    drawing = plot.draw_face(game)
    drawing.figure.canvas.draw()
    assert drawing.artists["notes"][-1].get_window_extent().y0 > 0


def test_a_window_crops_the_ink_and_its_edge_is_no_boundary_of_the_set():
    drawing = plot.draw(GADGET, "1/6", window=[("1/10", "3/10"), ("3/10", "7/10")])
    assert (drawing.ax.get_xlim(), drawing.ax.get_ylim()) == ((0.1, 0.3), (0.3, 0.7))
    ink = [*segments(drawing, "responses"), *segments(drawing, "ties")]
    rim = segments(drawing, "equilibria")
    assert all(0.1 <= x <= 0.3 and 0.3 <= y <= 0.7 for path in ink + rim for x, y in path)
    assert any(x == 0.3 for path in rim for x, _ in path)
    assert not any(p[0] == q[0] == 0.3 for p, q in rim)
    assert any("outside" in n for n in plot.draw(GADGET, window=[(0.5, 0.5), (1, 1)]).notes)


@pytest.mark.parametrize("window", [None, [(0.2, 0.2), (0.4, 0.45)], [(0.3,) * 3, (0.6,) * 3]])
def test_each_number_stands_in_the_region_of_that_index(window):
    cells, drawing = decompose(MARKET), plot.draw(MARKET, numbers=True, window=window)
    numbers = [text for text in texts(drawing, "numbers") if text.get_bbox_patch() is None]
    assert len(numbers) > 5
    for text in numbers:
        third = text.xy[1] / math.sqrt(0.75)
        second = text.xy[0] - third / 2
        assert cells.locate([1 - second - third, second, third]).index == int(text.get_text())


def test_a_decomposition_is_its_game_with_every_face_numbered():
    assert sorted(words(plot.draw(decompose(GADGET)), "numbers")) == list("01234567")


def test_the_rows_that_conflict_meet_in_the_equilibrium_and_bear_their_names():
    drawing = plot.draw(decompose(GADGET)[7])
    rows = segments(drawing, "conflict")
    assert len(rows) == 3
    for (a, b), (c, d) in rows:
        assert (c - a) * (5 / 12 - b) == pytest.approx((d - b) * (2 / 9 - a))
    assert markers(drawing, "equilibria") == [(2 / 9, 5 / 12)]
    assert {"A: bidder 1 bids for item 2", "C: bidder 2 bids for item 1"} <= set(legend(drawing))


def test_each_arrowhead_is_on_the_side_that_its_row_allows():
    drawing = plot.draw_face(GADGET, 7, "1/8")
    heads = np.reshape(markers(drawing, "sides"), (3, 2, 2))
    for (p, q), (head, _) in zip(np.array(segments(drawing, "conflict")), heads, strict=True):
        sides = [np.linalg.det([q - p, point - p]) for point in (head, np.array([2 / 9, 5 / 12]))]
        assert sides[0] * sides[1] > 0


def test_the_film_of_an_lp_shrinks_to_nothing_and_only_then_marks_the_conflict():
    film = plot.animate_face(GADGET, 7, hide="labels")
    widths, marked = [], []
    for frame in (0, len(film) // 2, len(film) - 2, len(film) - 1):
        drawing = film.draw(frame)
        spots = [*markers(drawing, "equilibria"), *chain(*segments(drawing, "equilibria"))]
        widths.append(np.ptp(spots, axis=0).sum() if spots else -1)
        marked.append("conflict" in drawing.artists)
    assert widths[0] > widths[1] > widths[2] == 0 > widths[3]
    assert marked == [False, False, True, True]


def test_an_unattained_least_epsilon_leaves_a_hollow_point():
    drawing = plot.draw_face(GADGET, 5)
    assert "This face holds no equilibrium at ε = 7/34." in drawing.notes
    ((x, y),) = markers(drawing, "open")
    assert x == y
    assert check(GADGET, [x + 1e-9, y]).regret == pytest.approx(Fraction(7, 34))


def test_each_frame_of_the_dynamics_adds_one_move():
    run = best_response_dynamics(GADGET, step="1/10", max_steps=4)
    film = plot.animate_dynamics(run, hide="labels")
    spots = [tuple(map(float, alpha)) for alpha in run.path]
    assert len(film) == 5
    for frame in (0, 2, 4):
        drawn = {tuple(map(tuple, move)) for move in segments(film.draw(frame), "path")}
        assert drawn == set(pairwise(spots[: frame + 1]))


def test_the_notes_give_the_epsilon_that_is_shown_in_a_form_that_can_be_read():
    unattained = "The least ε, 0, is not attained, so a slightly larger one is shown: 1/10."
    assert unattained in plot.draw(Game([[6], [10]])).notes
    title = plot.draw(GADGET, "12345/98767", face=7).ax.get_title(loc="left")
    assert " ".join(title.split()).endswith("ε = 12345/98767 ≈ 0.125")
