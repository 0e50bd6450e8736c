import math

import pytest

from aps_geometry.explorer import explore
from scripts.browser import chromium, load, missing


class Visitor:
    """A person at an open page, with a mouse and a keyboard."""

    def __init__(self, tab, game):
        self.tab, self.game = tab, game

    def text(self, selector):
        return " ".join(self.tab.locator(selector).inner_text().split())

    @property
    def face(self):
        return int(self.text("#face h2").split()[-1])

    @property
    def alpha(self):
        boxes = self.tab.locator(".bidder input[type=text]").all()
        return self.game.profile([box.get_attribute("title") for box in boxes])

    def pixel(self, alpha):
        """Where a profile is drawn before any pan or zoom."""
        box, alpha = self.tab.locator("#stage").bounding_box(), [float(x) for x in alpha]
        if len(alpha) == 2:
            (x, y), top, margin = alpha, 1, 124
        else:
            top, margin, total = math.sqrt(3) / 2, 56, sum(alpha)
            x, y = (alpha[1] + alpha[2] / 2) / total, top * alpha[2] / total
        unit = min(box["width"] - margin, (box["height"] - 84) / top)
        return (
            box["x"] + box["width"] / 2 + (x - 0.5) * unit,
            box["y"] + box["height"] / 2 - (y - top / 2) * unit,
        )

    def click(self, alpha):
        self.tab.mouse.click(*self.pixel(alpha))

    def drag(self, start, end):
        self.tab.mouse.move(*start)
        self.tab.mouse.down()
        self.tab.mouse.move(*end, steps=3)
        self.tab.mouse.up()

    def enter(self, selector, text):
        self.tab.locator(selector).fill(text)
        self.tab.keyboard.press("Enter")

    def colour(self, alpha):
        """The red, green and blue of the faces' canvas at a profile, once it is redrawn."""
        return self.tab.evaluate(
            """async ([x, y]) => {
                await new Promise(requestAnimationFrame);
                const canvas = document.getElementById("cells");
                const { left, top } = canvas.getBoundingClientRect();
                return [...canvas.getContext("2d").getImageData(x - left, y - top, 1, 1).data];
            }""",
            self.pixel(alpha),
        )[:3]


@pytest.fixture(scope="module")
def browser():
    if reason := missing():
        pytest.skip(f"skipped the browser tests: {reason}")
    with chromium() as running:
        yield running


@pytest.fixture
def tab(browser):
    """A tab that fails the test if a script fails, or if anything but a file is requested."""
    faults = []
    with browser.new_context(viewport={"width": 1366, "height": 768}, offline=True) as context:
        tab = context.new_page()
        tab.on("pageerror", lambda error: faults.append(error.stack))
        tab.on("request", lambda r: r.url.startswith(("file:", "data:")) or faults.append(r.url))
        yield tab
    assert faults == []


@pytest.fixture
def visit(tab, tmp_path):
    def open_page(game, *arguments, **options):
        explore(game, *arguments, **options).save(tmp_path / "page.html")
        load(tab, tmp_path / "page.html")
        return Visitor(tab, game)

    return open_page
