"""Redraw figures/tour.gif, the README's film of the explorer's guided run on the gadget."""

import io
import sys
import tempfile
from pathlib import Path

from PIL import Image

from aps_geometry.examples import gadget
from aps_geometry.explorer import explore

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "scripts"))
from browser import chromium, load, missing, settle

VIEWPORT = {"width": 1000, "height": 620}
COLOURS = 64
# How long each step of the run stays, in seconds. The first faces go by quickly.
SECONDS = [4, 2.5, 2.5, 1.5, 2, 2, 2.5, 0, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 3.5, 3.5, 2.5, 3]


def draw(path: Path) -> None:
    """Write the film. Without a browser, say so and leave the old one."""
    if reason := missing():
        print(f"Skipped {path}: {reason}.")
        return
    frames = []
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        page = Path(folder, "gadget.html")
        explore(gadget()).save(page)
        tab = browser.new_page(viewport=VIEWPORT)
        load(tab, page)
        for seconds in SECONDS:
            if seconds:
                frames.append(Image.open(io.BytesIO(tab.screenshot())).convert("RGB"))
            tab.keyboard.press("ArrowRight")
            settle(tab)
    first, *rest = _in_one_palette(frames)
    durations = [1000 * seconds for seconds in SECONDS if seconds]
    first.save(path, save_all=True, append_images=rest, duration=durations, loop=0, optimize=True)


def _in_one_palette(frames: list[Image.Image]) -> list[Image.Image]:
    """What stays the same from frame to frame then costs nothing."""
    width, height = frames[0].size
    strip = Image.new("RGB", (width, height * len(frames)))
    for k, frame in enumerate(frames):
        strip.paste(frame, (0, k * height))
    palette = strip.quantize(COLOURS, Image.Quantize.MAXCOVERAGE, kmeans=2)
    return [palette.crop((0, k * height, width, (k + 1) * height)) for k in range(len(frames))]


if __name__ == "__main__":
    draw(Path(__file__).with_name("tour.gif"))
