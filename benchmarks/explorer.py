"""Time the explorer in headless Chromium: python benchmarks/explorer.py [site] [live] [saved].

Each word prints one table of docs/explorer.md. With none, all three are printed.
"""

import statistics
import sys
import tempfile
import threading
import time
from pathlib import Path
from typing import Any

from aps_geometry.bench.machine import describe, markdown_table
from aps_geometry.examples import uniform
from aps_geometry.explorer import explore
from aps_geometry.explorer.live.drafts import draft_of
from aps_geometry.explorer.live.server import Server
from aps_geometry.explorer.live.session import Session
from arrangement import families

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "scripts"))
from browser import chromium, file_host, load, missing
from build_site import build

VIEWPORT = {"width": 1366, "height": 768}
SAVED_SIZES = [(3, 3), (3, 6), (3, 30), (2, 100)]
OPENINGS = 3
EDITS = 5
# What is edited, in which box, and the text that is entered there with a changing number.
EDITED = {
    "game 2x2": (uniform(2, 2, seed=1), "value-1-1", "0.{}1"),
    "game 2x10": (uniform(2, 10, seed=1), "value-1-1", "0.{}1"),
    "game 2x30": (uniform(2, 30, seed=1), "value-1-1", "0.{}1"),
    "game 3x3": (uniform(3, 3, seed=1), "value-1-1", "0.{}1"),
    "game 3x3 with budgets": (
        uniform(3, 3, seed=1).with_budgets(["0.3", "0.4", "0.5"]),
        "value-1-1",
        "0.{}1",
    ),
    "12 lines": (families.random(12, 2), "row-0", "x + y = 0.{}1"),
    "8 planes": (families.random(8, 3), "row-0", "x + y + z = 0.{}1"),
}
EDIT = """async ([id, text]) => {
    const [box, { dataset }] = [document.getElementById(id), document.body];
    const start = performance.now();
    box.value = text;
    box.dispatchEvent(new Event("change"));
    await new Promise((done) => {
        const check = () => dataset.busy === "false" && dataset.painted === "true" && done();
        new MutationObserver(check).observe(document.body, { attributes: true });
    });
    return (performance.now() - start) / 1000;
}"""
# The page notes when it has drawn itself and when Python is there, from the start of the visit.
MILESTONES = """globalThis.milestones = {};
new MutationObserver(() => {
    const { ready, python } = document.body.dataset;
    if (ready) milestones.ready ??= performance.now() / 1000;
    if (python === "ready") milestones.python ??= performance.now() / 1000;
}).observe(document, { subtree: true, attributeFilter: ["data-ready", "data-python"] });"""


def edit_rows(tab: Any) -> list[list[str]]:
    """From entering a new number to the end of the painting, with a short pause between edits."""
    rows = []
    tab.click("#tour-close")
    for name, (source, box, text) in EDITED.items():
        tab.evaluate("(draft) => explorer.editor.change(draft, { fresh: true })", draft_of(source))
        times = []
        for k in range(EDITS):
            tab.wait_for_timeout(300)
            times.append(tab.evaluate(EDIT, [box, text.format(11 + 18 * k)]))
        faces = tab.evaluate("explorer.store.scene.faces.length")
        rows.append(
            [name, f"{faces:,}", f"{statistics.median(times):.2f} s", f"{max(times):.2f} s"]
        )
    return rows


def site_table(browser: Any, folder: Path) -> str:
    """A first visit, with an empty cache, and then the edits."""
    build(folder)
    with file_host(folder) as host, browser.new_page(viewport=VIEWPORT) as tab:
        tab.add_init_script(MILESTONES)
        load(tab, f"{host}explore/")
        tab.wait_for_selector("body[data-python=ready]", timeout=120_000)
        picture, ready = tab.evaluate("[milestones.ready, milestones.python]")
        table = markdown_table(["site", "faces", "median", "slowest"], edit_rows(tab))
    return f"First picture after {picture:.2f} s, editing after {ready:.1f} s.\n\n{table}"


def live_table(browser: Any, folder: Path) -> str:
    """The same edits, with Python behind a server."""
    Server.warm_up()
    with Server(Session()) as server, browser.new_page(viewport=VIEWPORT) as tab:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        load(tab, server.address)
        rows = edit_rows(tab)
        server.shutdown()
    return markdown_table(["--live", "faces", "median", "slowest"], rows)


def saved_table(browser: Any, folder: Path) -> str:
    """Writing a page, its size, and the time from a blank tab to its first drawing."""
    path = folder / "page.html"
    rows = []
    for n, m in SAVED_SIZES:
        start = time.perf_counter()
        page = explore(uniform(n, m, seed=1))
        page.save(path)
        writing = time.perf_counter() - start
        opening = statistics.median(_seconds_to_open(browser, path) for _ in range(OPENINGS))
        shows = f"{page.count:,} {page.shows}"
        size = f"{path.stat().st_size / 1e6:.1f} MB"
        rows.append([f"{n}x{m}", shows, f"{writing:.1f} s", size, f"{opening:.2f} s"])
    return markdown_table(["saved", "shows", "writing", "file", "opening"], rows)


def _seconds_to_open(browser: Any, path: Path) -> float:
    with browser.new_page(viewport=VIEWPORT) as tab:
        start = time.perf_counter()
        load(tab, path)
        return time.perf_counter() - start


def main() -> None:
    """Print the hardware and the tables."""
    tables = {"site": site_table, "live": live_table, "saved": saved_table}
    wanted = sys.argv[1:] or list(tables)
    if not set(wanted) <= set(tables):
        sys.exit(__doc__)
    if reason := missing():
        sys.exit(f"Cannot measure: {reason}.")
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        print(f"{describe()}, Chromium {browser.version}")
        for name in wanted:
            print(f"\n{tables[name](browser, Path(folder))}", flush=True)


if __name__ == "__main__":
    main()
