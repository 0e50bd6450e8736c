"""The guided run and the linked views of a saved page, in headless Chromium."""

from fractions import Fraction

from aps_geometry import Game, best_response, check, solve
from aps_geometry.cells import decompose
from aps_geometry.explorer.scenes.arrangements import Frame
from arrangement import Arrangement, Polyhedron
from tests.support import GADGET

MARKET = Game([[6, 2], [2, 5], [4, 3]], ["Ann", "Bo", "Cy"], ["news", "sport"])
# Presses a key until the story stops changing, and returns every story.
WHOLE_RUN = """(key) => {
    const stories = [];
    while (stories.at(-1) !== story.innerText) {
        stories.push(story.innerText);
        document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
    }
    return stories.map((text) => text.replace(/\\s+/g, " "));
}"""


def test_the_run_explains_why_the_gadget_has_no_equilibrium(visit):
    page = visit(GADGET, tour=True)
    assert page.text("#story").startswith("Does this game have an equilibrium?")
    assert page.tab.locator("#story li").count() == 3
    assert "Holds" not in page.text("body")

    stories = page.tab.evaluate(WHOLE_RUN, "ArrowRight")
    assert "bidder 1 and bidder 2 tie on item 2" in stories[4]
    assert "The faces are 3 regions, 4 rays and the origin" in stories[6]
    for cell, story in zip(decompose(GADGET), stories[8:16], strict=True):
        assert story.startswith(f"Face {cell.index}, ")
        assert "no equilibrium" in story
        assert "must not gain by" in story
        assert Fraction(story.split()[-1].rstrip(".")) == cell.least_epsilon().epsilon
    assert "raising her bid to win item 2 and item 1: α₁ ≤ −1/2 + 3/2 α₂" in stories[15]
    assert stories[16].startswith("This game has no equilibrium")
    assert "The least of all is 7/72" in stories[-1]

    page.key("ArrowLeft")
    assert "a fight over item 1" in page.text("#story")
    page.key("Escape")
    assert page.text("#verdict").startswith("No exact equilibrium here, but an ε-equilibrium")


def test_the_run_follows_the_construction_and_finds_an_equilibrium(visit):
    page, before = visit(MARKET, tour=True), 8
    stories = page.tab.evaluate(WHOLE_RUN, "ArrowRight")
    steps = decompose(MARKET).arrangement.steps(within=Polyhedron.orthant(3))
    for faces, story in zip(steps, stories[4:], strict=False):
        split, total = story.split("It splits ")[1].split(". There are now ")
        assert total.startswith(f"{len(faces)} faces")
        assert 2 * sum(int(word) for word in split.split() if word.isdigit()) == len(faces) - before
        before = len(faces)
    holders = [f"Face {cell.index}" for cell in decompose(MARKET) if cell.equilibrium()]
    assert [story.split(",")[0] for story in stories if ": it holds an" in story] == holders
    assert solve(MARKET).status == "found"
    assert stories[-2].startswith("This game has an equilibrium")


def test_with_budgets_the_run_starts_at_a_profile_that_all_can_afford(visit):
    game = Game([[6, 2, 3], [2, 5, 4]], budgets=[2, "3/2"])
    page = visit(game, tour=True)
    assert all(page.alpha)
    assert check(game, page.alpha).feasible
    assert "one of several with equal revenue" in page.text("#market")


def test_a_new_address_counts_even_if_the_page_writes_its_own_over_it(visit):
    page = visit(GADGET)
    page.tab.evaluate("location.hash = 'face=5'; history.replaceState(null, '', '#face=7')")
    page.tab.wait_for_selector("#face h2:has-text('Face 5')")


def test_the_run_plays_by_itself_and_its_address_restores_it(visit):
    page = visit(GADGET, tour=True)
    page.tab.evaluate("location.hash = 'tour=hyperplanes&step=2'")
    page.tab.wait_for_selector("#story:has-text('Hyperplane 2 of 2: α₁ = α₂')")
    above, middle, below = map(page.colour, [(0.05, 0.9), (0.55, 0.9), (0.85, 0.1)])
    assert max(above) - min(above) < 5  # The region that is not split is grey.
    assert len({tuple(above), tuple(middle), tuple(below)}) == 3
    page.stop_clock()
    page.tab.keyboard.press("Space")
    page.tab.clock.run_for(10_000)
    page.tab.keyboard.press("Space")
    page.tab.clock.run_for(60_000)
    assert page.text("#story").startswith("One LP for each face")
    assert "#tour=programs&step=0&" in page.tab.evaluate("location.hash")


def test_a_choice_in_one_view_of_a_game_is_made_in_all(visit):
    page, cells = visit(GADGET), decompose(GADGET)
    graph, utility, least = 1, 2, 3
    page.tab.mouse.click(*page.at((0.5, 0.5), graph))
    assert page.face == cells.locate((1, 1)).index == cells.locate(page.alpha).index
    page.tab.mouse.click(*page.at((0.8, 0.2), least))
    assert page.face == cells.locate((1, "1/4")).index
    assert page.alpha == cells[page.face].least_epsilon().alpha

    page.enter(".bidder input[type=text] >> nth=0", "0.9")
    page.tab.mouse.click(*page.at((0.065, 0.5), utility))
    assert abs(page.alpha[0] - Fraction(1, 20)) < 0.01
    assert page.face == cells.locate(page.alpha).index != cells.locate((1, "1/4")).index
    page.press("#linked [name=utility]")
    page.enter(".bidder input[type=text] >> nth=1", "1/2")
    page.enter(".bidder input[type=text] >> nth=0", "2/5")
    reply = best_response(GADGET, page.alpha, 0)
    gain = check(GADGET, page.alpha).regrets[0]
    assert f"at {float(reply.multiplier)}: she gains {gain}<" in page.save("svg").decode()


def test_a_choice_in_one_view_of_an_arrangement_is_made_in_all(visit):
    lines = Arrangement([[1, 0], [0, 1], [1, 1]], [0, 0, 1])
    page, faces = visit(lines), lines.faces()
    graph, poset = 1, 2
    page.tab.mouse.click(*page.at(Frame.around(faces).spot((0, 1)), graph))
    assert page.face == faces.locate((0, 1)).index
    assert "Where 1 and 3 meet, with μ = 1" in page.text("#flat")
    chosen = set()
    for _ in range(3):
        page.tab.mouse.click(*page.at((0.625, 0.5), poset))
        chosen.add(page.face)
    assert chosen == {face.index for face in faces.of_dimension(1) if face.signs[1] == 0}
    page.press("#tour-toggle")
    assert "1 + 3 + 3 = 7" in page.tab.evaluate(WHOLE_RUN, "ArrowRight")[-1]


def test_a_dark_page_saves_a_light_picture_with_its_legend_and_epsilon(visit, tab):
    tab.emulate_media(color_scheme="dark")
    page = visit(GADGET, "1/5")
    assert max(page.colour((0.85, 0.1))) < 130
    drawn = page.save("svg").decode()
    assert drawn.count('fill="#ffffff"') > 1
    for words in ("bids tie", "ε-equilibria", "bidder 2<", "ε\u00a0=\u00a00.2", "7/72"):
        assert words in drawn
