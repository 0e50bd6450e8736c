"""Redraw figures/explorer*.png, the screenshots in docs/explorer.md."""

import sys
import threading
from pathlib import Path

from aps_geometry import Game
from aps_geometry.examples import gadget
from aps_geometry.explorer.live.server import Server
from aps_geometry.explorer.live.session import Session
from arrangement import families

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "scripts"))
from browser import chromium, load, missing, settle

GAME = Game([[6, 2], [2, 5], [4, 3]], bidders=["Ann", "Bo", "Cy"], items=["news", "sport"])
WITH_BUDGETS = gadget().with_budgets(["1/4", "1/4"])


def draw(path: Path) -> None:
    """Write the screenshots. Without a browser, say so and leave the old ones."""
    if reason := missing():
        print(f"Skipped {path}: {reason}.")
        return
    shots = {
        path: (GAME, "epsilon=1&alpha=0.4,0.72,0.8"),
        path.with_stem(f"{path.stem}_space"): (families.linial(4), "view=space&pull=45"),
        path.with_stem(f"{path.stem}_budgets"): (WITH_BUDGETS, "view=map&epsilon=1/10"),
    }
    with chromium() as browser:
        for file, (source, state) in shots.items():
            tab = browser.new_page(viewport={"width": 1366, "height": 768})
            with Server(Session(source)) as server:
                threading.Thread(target=server.serve_forever, daemon=True).start()
                load(tab, f"{server.address}#{state}")
                tab.wait_for_selector(".conflict, #f-vector")
                settle(tab)
                tab.screenshot(path=file)
                tab.close()
                server.shutdown()


if __name__ == "__main__":
    draw(Path(__file__).with_name("explorer.png"))
