"""Redraw figures/explorer.png, the screenshot in docs/explorer.md."""

import sys
import tempfile
from pathlib import Path

from aps_geometry import Game
from aps_geometry.explorer import explore

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "scripts"))
from browser import chromium, load, missing

GAME = Game([[6, 2], [2, 5], [4, 3]], bidders=["Ann", "Bo", "Cy"], items=["news", "sport"])


def draw(path: Path) -> None:
    """Write the screenshot. Without a browser, say so and leave the old one."""
    if reason := missing():
        print(f"Skipped {path}: {reason}.")
        return
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        page = Path(folder) / "explorer.html"
        explore(GAME, "3/5").save(page)
        tab = browser.new_page(viewport={"width": 1400, "height": 800}, device_scale_factor=1.5)
        load(tab, page)
        for box, multiplier in enumerate(["0.4", "0.72", "0.8"]):
            tab.locator(".bidder input[type=text]").nth(box).fill(multiplier)
            tab.keyboard.press("Enter")
        tab.locator("h1").click()
        tab.screenshot(path=path)


if __name__ == "__main__":
    draw(Path(__file__).with_name("explorer.png"))
