"""The live page in headless Chromium, against the answers that Python gives."""

import threading
from fractions import Fraction

from aps_geometry import Game, least_epsilon
from aps_geometry.cells import decompose
from aps_geometry.examples import price_of_stability
from aps_geometry.explorer.scenes.arrangements import Frame
from aps_geometry.io import read_arrangement, read_game
from arrangement import Arrangement, families
from scripts.browser import settle
from tests.support import GADGET

LINES = Arrangement([[1, 0], [0, 1], [1, 1]], [0, 0, 1])


def assert_shows(page, game):
    assert page.session.source.values == game.values
    assert page.text("#summary").startswith(f"{len(decompose(game))} faces")
    shown = page.tab.get_attribute("#epsilon", "title")
    assert Fraction(shown) == least_epsilon(game).epsilon


def assert_counts(page, f_vector):
    assert page.session.source.faces().f_vector == f_vector
    assert page.text("#f-vector") == str(tuple(f_vector))


def test_edits_are_answered_undone_and_saved(edit, tmp_path):
    page, edited = edit(), Game([["1/2", 1], ["1/2", "2/5"]])
    assert_shows(page, GADGET)
    page.enter("#value-1-1", "2/5")
    assert_shows(page, edited)
    page.tab.wait_for_selector("#lp .conflicts")
    for control in ("#add-bidder", "#add-item"):
        page.press(control)
    page.enter("#value-2-0", "0.7")
    page.enter("#bidder-2", "=Cy")
    page.press("[aria-label='Remove item 2']")
    larger = Game([["1/2", 0], ["1/2", 0], ["0.7", 0]])
    assert_shows(page, larger)
    saved = page.save("csv")
    (tmp_path / "game.csv").write_bytes(saved)
    assert read_game(tmp_path / "game.csv") == page.session.source
    for _ in range(5):
        page.tab.keyboard.press("Control+z")
    settle(page.tab)
    assert_shows(page, edited)
    page.tab.select_option("#examples", "The price of stability")
    settle(page.tab)
    assert_shows(page, price_of_stability(2, 1))


def test_a_bad_entry_is_marked_in_place_and_survives_a_reload(edit):
    page = edit()
    page.enter("#value-0-1", "1/0")
    page.enter("#value-1-0", "0.6")
    page.tab.wait_for_url("**%220.6%22*")
    page.tab.reload()
    settle(page.tab)
    assert page.tab.locator("[aria-invalid=true]").get_attribute("id") == "value-0-1"
    assert page.text("#fault").startswith("Bidder 1, item 2")
    assert_shows(page, GADGET)
    page.enter("#value-0-1", "2")
    assert page.text("#fault") == ""
    assert_shows(page, Game([["1/2", 2], ["0.6", "3/10"]]))


def test_dragging_a_tie_changes_the_value_behind_it(edit):
    page = edit()
    page.drag(page.pixel((0.27, 0.9)), page.pixel((0.45, 0.9)))
    assert page.tab.input_value("#value-1-1") == "0.5"
    assert_shows(page, Game([["1/2", 1], ["1/2", "1/2"]]))
    page.press("#undo")
    assert_shows(page, GADGET)
    page.enter("#value-1-0", "3/7")
    page.drag(page.pixel((0.27, 0.9)), page.pixel((0.775, 0.9)))
    assert_shows(page, Game([["1/2", 1], ["3/7", "6/7"]]))


def test_a_slow_answer_neither_freezes_the_page_nor_replaces_a_newer_one(edit):
    page, release, sent = edit(), threading.Event(), threading.Event()
    answer = page.session.answer

    def slowly(request):
        found = answer(request)
        if request["op"] == "solve" and request["draft"]["values"][0][0] == "9":
            release.wait(60)
            sent.set()
        return found

    page.session.answer = slowly
    page.tab.fill("#value-0-0", "9")
    page.tab.keyboard.press("Enter")
    page.click((0.85, 0.1))
    assert page.face == 5
    page.enter("#value-0-0", "0.4")
    with page.tab.expect_request_finished(lambda request: '"9"' in request.post_data):
        release.set()
    page.press("#zoom-all")
    assert sent.is_set()
    assert_shows(page, Game([["0.4", 1], ["1/2", "3/10"]]))


def test_lines_are_dragged_drawn_typed_and_deleted(edit, tmp_path):
    page, frame = edit(LINES), Frame.around(LINES.faces())

    def at(*point):
        return page.at(frame.spot(list(map(Fraction, point))))

    page.drag(at("0.7", "0.3"), at("0.3", "-0.294"))
    assert page.tab.input_value("#row-2") == "x + y = 0"
    assert_counts(page, [1, 6, 6])
    assert page.text("#polynomial") == "t² − 3 t + 2"
    page.press("#undo")
    page.press("#tools [name=turn]")
    page.drag(at("0.7", "0.3"), at("0.9", "1.004"))
    assert page.tab.input_value("#row-2") == "y = 1"
    page.press("#undo")
    page.press("#tools [name=draw]")
    for point in (("0.005", 0), ("0.9", "0.9")):
        page.tab.mouse.click(*at(*point))
    settle(page.tab)
    assert page.tab.input_value("#row-3") == "x - y = 0"
    page.enter("#row-new", "z = x +")
    assert page.tab.get_attribute("#row-4", "aria-invalid") == "true"
    page.enter("#row-4", "z = x")
    page.press("[aria-label='Remove hyperplane 4']")
    assert_counts(page, [3, 15, 25, 14])
    (tmp_path / "a.txt").write_bytes(page.save("txt"))
    assert read_arrangement(tmp_path / "a.txt").normals == page.session.source.normals


def test_a_circle_and_a_plane_are_dragged(edit):
    page = edit(families.coordinate(3))
    page.drag(page.at((0.8, 0.6, 0)), page.at((0.7, 0.5, 0.5)))
    assert page.session.source.normals[2] == (0, 0, 1)
    page.press("#zoom-all")
    page.press("#tools [name=turn]")
    page.drag(page.at((0.8, 0.6, 0)), page.at((0.7, 0.5, 0.5)))
    turned = page.session.source
    assert turned.is_central
    assert turned.normals[2] != (0, 0, 1)
    page.tab.select_option("#examples", "A tetrahedron")
    settle(page.tab)
    x, y = page.tab.evaluate(
        """() => {
            const { stage } = explorer, { left, top } = cells.getBoundingClientRect();
            for (let x = 0; x < cells.width; x += 8) for (let y = 0; y < cells.height; y += 8) {
                const handle = stage.view.grab(stage.state, [x, y], explorer);
                if (handle?.title === "z = 0") return [left + x, top + y];
            }
        }"""
    )
    frame = Frame.around(page.session.source.faces())
    (_, low), (_, high) = (page.at(frame.spot((0, 0, z))) for z in (0, 1))
    page.drag((x, y), (x, y + high - low + 2))
    assert page.tab.input_value("#row-2") == "z = 1"
    assert_counts(page, [1, 12, 24, 14])
