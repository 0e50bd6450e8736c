"""Headless Chromium, for the explorer's tests, its benchmark, its screenshots and its film."""

import shutil
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from importlib.util import find_spec
from pathlib import Path
from typing import Any

_NAMES = ("chromium", "chromium-browser", "google-chrome")
# The pages are local, so the browser has no reason to reach the network.
_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
]


def missing() -> str | None:
    """What must be installed before ``chromium`` can work, or None."""
    if find_spec("playwright") is None:
        return "the Python package playwright is not installed"
    return None if _executable() else "there is no chromium on PATH"


@contextmanager
def chromium() -> Iterator[Any]:
    """A Playwright browser that drives the Chromium on PATH."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=_executable(), args=_FLAGS)
        try:
            yield browser
        finally:
            browser.close()


@contextmanager
def file_host(folder: Path) -> Iterator[str]:
    """The address of a plain host for the folder's files, on loopback."""

    class Handler(SimpleHTTPRequestHandler):
        def log_message(self, *_: object) -> None:
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=folder)) as host:
        threading.Thread(target=host.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{host.server_address[1]}/"
        finally:
            host.shutdown()


def load(tab: Any, page: Path | str) -> None:
    """Open an explorer's file or address, and wait until it has drawn itself."""
    tab.goto(page.resolve().as_uri() if isinstance(page, Path) else page)
    settle(tab)


def settle(tab: Any) -> None:
    """Wait until the explorer has its answers, and has drawn them."""
    tab.wait_for_selector("body[data-painted=true]:not([data-busy=true])", state="attached")


def _executable() -> str | None:
    return next(filter(None, map(shutil.which, _NAMES)), None)
