import math
import threading
from contextlib import ExitStack
from pathlib import Path

import pytest

from aps_geometry.explorer import explore
from aps_geometry.explorer.live.server import Server
from aps_geometry.explorer.live.session import Session
from scripts.browser import chromium, load, missing, settle

FREE = "#view=first"  # An address that names a view opens without the guided run.


class Visitor:
    """A person at an open page, with a mouse and a keyboard."""

    def __init__(self, tab, game=None, session=None):
        self.tab, self.game, self.session = tab, game, session

    def text(self, selector):
        return " ".join(self.tab.locator(selector).inner_text().split())

    @property
    def face(self):
        return int(self.text("#face h2").split()[-1])

    @property
    def alpha(self):
        boxes = self.tab.locator(".bidder input[type=text]").all()
        return self.game.profile([box.get_attribute("title") for box in boxes])

    def at(self, point, pane=0):
        """The pixel of a point of the large view, or of one of the linked views."""
        return self.tab.evaluate(
            """async ([point, k]) => {
                // A view has its final size only once it is painted.
                while (document.body.dataset.painted !== "true") await new Promise(setTimeout);
                const { node, camera } = explorer.stage.panes[k];
                const { left, top } = node.getBoundingClientRect();
                const [x, y] = camera.toScreen(point);
                return [left + x, top + y];
            }""",
            [[float(x) for x in point], pane],
        )

    def pixel(self, alpha):
        """Where a profile is in the square or the triangle."""
        if len(alpha) == 3:
            total = sum(alpha)
            alpha = (alpha[1] + alpha[2] / 2) / total, math.sqrt(3) / 2 * alpha[2] / total
        return self.at(alpha)

    def click(self, alpha):
        self.tab.mouse.click(*self.pixel(alpha))

    def drag(self, start, end):
        self.tab.mouse.move(*start)
        self.tab.mouse.down()
        self.tab.mouse.move(*end, steps=2)
        self.tab.mouse.up()
        settle(self.tab)

    def key(self, key):
        self.tab.keyboard.press(key)
        settle(self.tab)

    def press(self, selector):
        self.tab.locator(selector).dispatch_event("click")
        settle(self.tab)

    def enter(self, selector, text):
        self.tab.locator(selector).fill(text)
        self.tab.keyboard.press("Enter")
        settle(self.tab)

    def stop_clock(self):
        """From here on, the page's time passes only by ``tab.clock.run_for``."""
        self.tab.clock.install(time=0)
        self.tab.clock.pause_at(86_400)

    def colours(self, pixels):
        """The red, green and blue of the faces' canvas, once it is redrawn."""
        settle(self.tab)
        return self.tab.evaluate(
            """(pixels) => {
                const canvas = document.getElementById("cells");
                const { left, top } = canvas.getBoundingClientRect();
                const read = (x, y) => canvas.getContext("2d").getImageData(x, y, 1, 1).data;
                return pixels.map(([x, y]) => [...read(x - left, y - top)].slice(0, 3));
            }""",
            pixels,
        )

    def colour(self, alpha):
        return self.colours([self.pixel(alpha)])[0]

    def save(self, kind):
        return self.download(lambda: self.tab.select_option("#save", kind))

    def download(self, act):
        with self.tab.expect_download() as offered:
            act()
        return Path(offered.value.path()).read_bytes()


@pytest.fixture(scope="module")
def browser():
    if reason := missing():
        pytest.skip(f"skipped the browser tests: {reason}")
    with chromium() as running:
        yield running


@pytest.fixture
def allowed():
    """The beginnings of the addresses that a tab may ask for."""
    return ["file:", "data:", "blob:"]


@pytest.fixture
def tab(browser, allowed):
    """A tab that fails the test if a script fails, or if it asks for anything not allowed."""
    faults = []
    with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        tab = context.new_page()
        tab.set_default_timeout(180_000)  # A wait ends with its event, so this costs no time.
        tab.on("pageerror", lambda error: faults.append(error.stack))
        tab.on("request", lambda r: r.url.startswith(tuple(allowed)) or faults.append(r.url))
        yield tab
    assert faults == []


@pytest.fixture
def visitor(tab):
    return Visitor(tab)


@pytest.fixture
def visit(tab, tmp_path):
    def open_page(game, *arguments, tour=False, **options):
        explore(game, *arguments, **options).save(tmp_path / "page.html")
        load(tab, (tmp_path / "page.html").as_uri() + ("" if tour else FREE))
        return Visitor(tab, game)

    return open_page


@pytest.fixture
def serve():
    with ExitStack() as stack:

        def start(source=None):
            server = stack.enter_context(Server(Session(source)))
            threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
            stack.callback(server.shutdown)
            return server

        yield start


@pytest.fixture
def edit(serve, tab, allowed):
    def open_live(source=None):
        server = serve(source)
        allowed.append(f"{server.origin}/")
        load(tab, server.address + FREE)
        return Visitor(tab, source, server.session)

    return open_live
