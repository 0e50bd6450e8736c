"""The site's explorer in Chromium: under a sub-path, with nothing but its own file host."""

import shutil
from fractions import Fraction

import pytest

from aps_geometry import Game, least_epsilon
from arrangement import families
from scripts.browser import file_host, load, settle
from scripts.build_site import build


@pytest.fixture
def address(tmp_path):
    if shutil.which("npm") is None:
        pytest.skip("skipped the site: it needs npm")
    build(tmp_path / "course" / "aps")
    with file_host(tmp_path) as host:
        yield f"{host}course/aps/explore/"


def test_the_site_shares_edits_and_reads_without_a_server(address, tab, allowed, visitor):
    allowed.append(address)
    fetched, held = [], []
    may_start = False

    def admit(route):
        fetched.append(route.request.url)
        if not route.request.url.startswith(address):
            route.abort()
        elif "/worker-" in route.request.url and not may_start:
            held.append(route)
        else:
            route.continue_()

    def shown_epsilon():
        return Fraction(tab.get_attribute("#epsilon", "title"))

    tab.context.route("**/*", admit)

    # The run works before Python has arrived, and a link holds the edit that is waiting for it.
    load(tab, address)
    visitor.key("ArrowRight")
    assert visitor.text("#story").startswith("Try one profile")
    assert "Fetching Python" in visitor.text("#progress")
    visitor.key("Escape")
    tab.fill("#value-1-1", "2/5")
    tab.keyboard.press("Enter")
    tab.wait_for_url("**draft=**")
    tab.reload()
    tab.wait_for_selector("body[data-outdated]")
    may_start = True  # The worker's request may be held by now, or be yet to come.
    for route in held:
        route.continue_()
    tab.wait_for_selector("body[data-python=ready]:not([data-outdated])")
    settle(tab)
    game = Game([["1/2", 1], ["1/2", "2/5"]])
    assert shown_epsilon() == least_epsilon(game).epsilon

    visitor.enter("#budget-0", "1/4")
    assert shown_epsilon() == least_epsilon(game.with_budgets(["1/4", None])).epsilon
    assert "Second price" in visitor.text("#market")

    def open_text(text):
        visitor.press("#open")
        tab.fill("#pasted", text)
        visitor.press("#read")

    for values in ([[6, 2], [2, 5], [4, 3]], [[1, 5, 2, 9, 4], [7, 3, 8, 2, 6], [4, 4, 9, 5, 1]]):
        open_text("\n".join("\t".join(map(str, row)) for row in values))
        assert shown_epsilon() == least_epsilon(Game(values)).epsilon
    assert "aps explore" in visitor.text("#notice")

    assert not any("flint" in url for url in fetched)
    open_text("coxeter-h 3")
    assert visitor.text("#f-vector") == str(tuple(families.coxeter_h(3).faces().f_vector))
    before = visitor.at((1, 0, 0))
    visitor.drag((560, 380), (620, 400))
    assert visitor.at((1, 0, 0)) != pytest.approx(before, abs=5)

    open_text("generic 40 3")
    assert "aps explore arrangement.txt" in visitor.text("#fault")
    assert all(url.startswith(address) for url in fetched)
