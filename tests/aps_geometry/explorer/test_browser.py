"""The page in headless Chromium, used with a real mouse and keyboard."""

import random
from fractions import Fraction

import pytest

from aps_geometry import Game, check, outcome
from aps_geometry.cells import decompose
from aps_geometry.examples import uniform
from aps_geometry.explorer import explore
from aps_geometry.explorer.document import bundle
from tests.support import GADGET, awkward_game, with_awkward_budgets

HOSTILE = "</script><b>$x^$"
MARKET = Game([[6, 2], [2, 5], [4, 3]], ["Ann", "Bo", "Cy"], ["news", "sport"])
MIDDLE, BELOW, ABOVE = (0.55, 0.9), (0.85, 0.1), (0.05, 0.9)  # In the gadget's three regions.


def is_crimson(colour):
    red, green, blue = colour
    return red > blue > green + 20


def test_clicks_reach_the_gadgets_faces_of_every_dimension(visit):
    page = visit(GADGET)
    for cell in decompose(GADGET):
        page.click([x * Fraction(4, 5) for x in cell.point])
        assert page.face == cell.index
        assert page.text(".signs") == "".join("0+−"[sign] for sign in cell.signs)


def test_a_face_is_explained(visit):
    page = visit(GADGET, "2/25")
    page.click((0.24, 0.8))
    assert page.text("#ties") == "α₁ = 3/10 α₂ bidder 1 and bidder 2 tie on item 2"
    assert "bidder 1 wins 2item 2 bidder 2 wins 1item 1" in page.text("#allocation")
    assert page.text("#orders") == "item 2 < item 1 item 1 < item 2 Runners-up"
    assert "1 − α₁ ≥ 3/2 (1 − α₂) − ε bidder 1 bids for item 2 and item 1" in page.text("#lp")
    assert page.text("#verdict").startswith("No equilibrium here at ε = 0.08 Its least ε is 21/130")
    assert page.text("#neighbours .buttons") == "origin 0 region 6 region 7"


def test_clicks_reach_faces_of_the_triangle(visit):
    page, cells = visit(MARKET), decompose(MARKET)
    for dimension in (1, 2, 3):
        for cell in [cell for cell in cells if cell.dimension == dimension][::30]:
            rays = [[x / sum(ray) for x in ray] for ray in cell.rays]
            page.click([sum(column) for column in zip(*rays, strict=True)])
            assert page.face == cell.index


def test_hovering_previews_a_face_and_leaving_restores_the_chosen_one(visit):
    page = visit(GADGET)
    page.tab.click("text=Exact fractions")
    page.tab.wait_for_selector("#verdict li")
    page.tab.mouse.move(*page.pixel(BELOW))
    assert page.face == 5
    assert "ε = 7/34" in page.text("#verdict details")
    page.tab.hover("h1")
    assert page.face == 7


def test_the_keyboard_walks_the_cell_graph(visit):
    page = visit(GADGET)
    page.click(ABOVE)
    for key, face in (("Right", 3), ("Right", 7), ("Down", 4), ("Right", 5), ("Down", 1)):
        page.tab.keyboard.press(f"Arrow{key}")
        assert page.face == face
    page.click(MIDDLE)
    page.tab.locator("#neighbours button").first.focus()
    for key in ("Tab", "Enter"):
        page.tab.keyboard.press(key)
    assert page.face == 4
    page.tab.keyboard.press("Enter")
    assert page.face == 0


def test_pan_and_zoom_move_the_faces_under_the_mouse(visit):
    page = visit(GADGET)
    below, target = page.pixel(BELOW), page.pixel((0.3, 0.6))
    page.drag(below, target)
    page.tab.mouse.click(*target)
    assert page.face == 5
    page.tab.click("#zoom-all")
    page.click((0.3, 0.6))
    assert page.face == 7
    page.tab.mouse.move(*page.pixel(ABOVE))
    page.tab.mouse.wheel(0, -2000)
    page.tab.wait_for_function("explorer.stage.camera.zoom > 1")
    page.tab.mouse.click(*below)
    assert page.face == 6


def test_pinching_zooms(visit):
    page = visit(GADGET)
    below = page.pixel(BELOW)
    touch, (x, y) = page.tab.context.new_cdp_session(page.tab), page.pixel((0.1, 0.8))
    for kind, spread in (("touchStart", 10), ("touchMove", 50), ("touchMove", 150)):
        fingers = [{"x": x + side * spread, "y": y} for side in (-1, 1)]
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    page.tab.mouse.click(*below)
    assert page.face == 6


@pytest.mark.parametrize(("game", "target"), [(GADGET, (0.7, 0.4)), (MARKET, (0.2, 0.25, 0.55))])
def test_dragging_the_profile_shows_what_the_verifier_finds(visit, game, target):
    page = visit(game)
    page.drag(page.pixel(page.alpha), page.pixel(target))
    assert page.pixel(page.alpha) == pytest.approx(page.pixel(target), abs=2)
    verdict = check(game, page.alpha)
    assert page.face == decompose(game).locate(page.alpha).index
    shaded = page.tab.eval_on_selector_all("td.wins", "cells => cells.map((c) => c.cellIndex - 1)")
    assert tuple(shaded) == verdict.outcome.winners
    shown = page.text("#regret").split()[2].strip("≈:")
    assert float(Fraction(shown)) == pytest.approx(float(verdict.regret), rel=1e-3)


def test_a_typed_profile_on_a_tie_follows_the_tie_rule(visit):
    page = visit(GADGET)
    page.enter(".bidder input[type=text] >> nth=0", "0.1")
    page.enter(".bidder input[type=text] >> nth=1", "1/3")
    assert page.face == 3
    # She loses the tie on item 2. Just above it she keeps 2/3 of 4/5, against 1/3 now.
    report = page.text(".bidder >> nth=1")
    assert "Would gain 0.2 by moving just above 1/3, winning item 1, item 2" in report
    page.enter(".bidder input[type=text] >> nth=1", "1.5")
    assert page.tab.locator("[aria-invalid=true]").count() == 1
    assert page.alpha == (Fraction(1, 10), Fraction(1, 3))


def test_epsilon_lights_exactly_the_faces_with_an_equilibrium(visit):
    page, cells = visit(GADGET), decompose(GADGET)
    least, hair = Fraction(7, 34), Fraction(1, 10**30)
    for epsilon in (Fraction(7, 72) - hair, least - hair, least, least + hair):
        page.enter("#epsilon", str(epsilon))
        count = sum(cell.equilibrium(epsilon) is not None for cell in cells)
        assert page.text("#lit").startswith(f"{count} of 8" if count else "No face")
    for key, answer in (("End", "8 of 8"), ("Home", "No face")):
        page.tab.locator("#epsilon-slider").press(key)
        assert page.text("#lit").startswith(answer)
    page.tab.click("#least")
    assert page.text("#lit").startswith("1 of 8")


@pytest.mark.parametrize("max_faces", [None, 1])
def test_crimson_is_the_set_of_equilibria_itself(visit, max_faces):
    page = visit(GADGET, "1/4", max_faces=max_faces)
    grid = [
        (Fraction(3 + 10 * i, 100), Fraction(8 + 10 * j, 100)) for i in range(10) for j in range(9)
    ]
    clear = [alpha for alpha in grid if abs(check(GADGET, alpha).regret - Fraction(1, 4)) > 0.01]
    shown = map(is_crimson, page.colours([page.pixel(alpha) for alpha in clear]))
    expected = [check(GADGET, alpha, "1/4").is_equilibrium for alpha in clear]
    assert list(shown) == expected
    assert 10 < sum(expected) < 40


def test_the_least_epsilon_can_be_typed_as_it_is_shown(visit):
    page = visit(Game([["1/2", "1.00001"], ["1/2", "3/10"]]))
    shown = page.text("#lit").split("≈")[-1].rstrip(".")
    page.enter("#epsilon", shown)
    assert page.text("#lit").startswith("1 of 8")
    assert page.text("#values tbody") == "1item 1 0.5 0.5 2item 2 1.00001 0.3"


def test_thresholds_that_are_equal_in_a_region_are_not_called_strict(visit):
    page = visit(Game([[2, 4], [1, 2]]))
    page.click(BELOW)
    assert "item 1 = item 2" in page.text("#orders")
    assert "equal throughout" in page.text("#ties")


def test_an_unattained_least_epsilon_lights_nothing(visit):
    page = visit(Game([[6], [10]]))
    assert page.text("#lit").startswith("No face")
    assert page.text("#lit").endswith("is 0, which is not attained.")


def test_names_stay_text(visit):
    game = Game(MARKET.values, [HOSTILE, "<!--", "$data"], ["<img src=x>", "a\nb &amp;"])
    page = visit(game, title=HOSTILE)
    page.tab.click("#tour-toggle")
    for chapter in ("deviations", "hyperplanes", "verdict"):
        page.press(f"#chapters [name={chapter}]")
        page.press("#tour-next")
        assert page.tab.locator("b, img").count() == 0
    page.tab.click("#tour-close")
    page.click((1, 0.2, 0.1))
    assert page.tab.locator("b, img").count() == 0
    assert page.tab.title() == page.text("h1") == HOSTILE
    assert f"{HOSTILE} wins 1<img src=x>, 2a\\nb &amp;" in page.text("#allocation")


def test_a_larger_game_falls_back_to_allocation_cells(visit):
    game = uniform(3, 5, seed=1)
    page = visit(game, max_faces=100)
    assert "allocation cells instead" in page.text("#notice")
    page.click((0.02, 0.97, 0.01))
    page.tab.click("#visit")
    assert outcome(game, page.alpha).winners == outcome(game, (0.02, 0.97, 0.01)).winners
    for control in ("#tour-toggle", "#chapters [name=hyperplanes]", "#tour-next", "#tour-next"):
        page.press(control)
    assert page.text("#story") == "Item 2 of 5: item 2 It splits 2 cells. There are now 6 cells."


@pytest.mark.parametrize(
    "values",
    [
        [[0], [0]],
        [[1, 0, 0], [0, 1, 0], [0, 0, 0]],
        [["1e400", 1], ["1e-400", 1], [1, "1.00000000000000000001"]],
    ],
)
def test_degenerate_games_survive_every_control(visit, values):
    page = visit(Game(values))
    for control in ("#magnify", "#zoom-out", "#visit", "#forward", "#least", "#zoom-all"):
        page.press(control)
    for k in range(page.tab.locator("#views button").count()):
        page.press(f"#views button >> nth={k}")
        page.tab.mouse.click(680, 330)
    page.tab.locator("#epsilon-slider").press("End")
    count = len(decompose(page.game))
    assert page.text("#lit").startswith(f"{count} of {count}")
    assert "NaN" not in page.text("body")


def test_a_phone_needs_no_sideways_scrolling(visit, tab):
    tab.set_viewport_size({"width": 360, "height": 700})
    page = visit(Game(MARKET.values, ["A" * 80, "W" * 80, "Cy"], ["n" * 80, "sport"]))
    assert tab.evaluate("document.documentElement.scrollWidth") == 360
    page.press("#tabs [name=profile]")
    tab.locator("#regret").scroll_into_view_if_needed()
    assert tab.locator("#stage").bounding_box()["y"] == 0
    drawn = page.save("svg").decode()
    assert all(f"(α{digit})<" in drawn for digit in "₁₂₃")


def test_the_page_works_in_its_jupyter_frame(tab):
    tab.set_content(explore(Game(GADGET.values, [HOSTILE, '"']))._repr_html_())
    frame = tab.frame_locator("iframe")
    frame.locator("#tour-close").click()
    frame.locator("#neighbours button").first.click()
    assert frame.locator("#face h2").inner_text() == "Face 3"


def test_the_pages_auctions_agree_with_the_verifier(tab):
    rng, cases, expected = random.Random(0), [], []
    for seed in range(400):
        game = awkward_game(seed)
        if seed % 2:
            game = with_awkward_budgets(game, rng)
        verdict = check(game, [Fraction(rng.randint(0, 6), 6) for _ in range(game.n)])
        lists = [verdict.alpha, game.budgets, *game.values]
        cases.append([list(map(str, numbers)) for numbers in lists])
        replies = zip(verdict.regrets, verdict.best_responses, strict=True)
        rows = [
            [str(max(gain, 0)), str(r.multiplier), r.attained, list(r.items)] for gain, r in replies
        ]
        expected.append([list(verdict.outcome.winners), verdict.feasible, rows])
    script = """(cases) => { BUNDLE;
        const { Fraction, runAuctions } = Object.assign({}, ...Object.values(modules));
        return cases.map((lists) => {
        const [alpha, budgets, ...values] = lists.map((list) => list.map(Fraction.parse));
        const { winners, bidders } = runAuctions(values, alpha, budgets);
        const feasible = !bidders.some((bidder) => bidder.overspends);
        return [winners, feasible, bidders.map(({ regret, reply: r }) =>
            [`${regret}`, `${r.multiplier}`, r.attained, r.items])];
    }); }"""
    assert tab.evaluate(script.replace("BUNDLE", bundle("games/auction.js")), cases) == expected


def test_rounded_numbers_are_marked(tab):
    shown = {
        "7/72": "7/72",
        "2/25": "0.08",
        "123456/1000003": "≈0.1235",
        "0.99999999": "≈1",
        "1e400": "1e400",
        "1/3e-30": "≈3.333e29",
        "-1": None,
        "1/0": None,
        "": None,
    }
    script = """(texts) => { BUNDLE; const { Fraction, shortText } = modules["core/fraction.js"];
        return texts.map(Fraction.parse).map((x) => x && shortText(x)); }"""
    bundled = script.replace("BUNDLE", bundle("core/fraction.js"))
    assert tab.evaluate(bundled, list(shown)) == list(shown.values())
