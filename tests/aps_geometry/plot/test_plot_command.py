"""``aps plot``, and the script that redraws the figures."""

import re
import runpy

import pytest
from matplotlib import pyplot
from PIL import Image

from aps_geometry.cli import main
from tests.support import ROOT

GADGET, MARKET, LINES = (
    str(ROOT / "examples" / n) for n in ("gadget.csv", "market.csv", "lines.txt")
)


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("name", "start"), [("a.PNG", b"\x89PNG"), ("a.svg", b"<?xml"), ("a.pdf", b"%PDF")]
)
def test_each_format_is_written_with_the_same_bytes_twice(name, start, tmp_path):
    written = []
    for _ in range(2):
        assert main(["plot", GADGET, "-o", name, "--dpi", "40"]) == 0
        written.append((tmp_path / name).read_bytes())
    assert written[0].startswith(start)
    assert written[0] == written[1]


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ([MARKET, "--hide", "thresholds,labels"], "(triangle)"),
        ([MARKET, "--fix", "Cora=1/2"], "Fixed: Cora at α₃ = 1/2"),
        ([MARKET, "--alpha", "1,1/3,1", "--free", "3,Acme"], "Fixed: Bolt at α₂ = 1/3"),
        ([MARKET, "--view", "20,-60"], "(cube)"),
        ([MARKET, "--bidder", "2", "--alpha", "1,1,1"], "Fixed: Acme at α₁ = 1, Cora"),
        ([GADGET, "--start", "1,1", "--step", "1/10"], "at most 1/10"),
        ([GADGET, "-k", "trace", "--max-steps", "3"], "limit of 3 moves"),
        ([GADGET, "-k", "regret", "-e", "0"], "There are no exact equilibria"),
        ([GADGET, "-k", "hasse"], "8 faces"),
        ([LINES, "-k", "regions"], "(regions)"),
        ([LINES, "--window", "-1,1,-1,1"], "Outside the window: 2 vertices"),
        ([LINES, "--frame", "2", "--title", "$x^$"], "It splits 2 regions"),
        ([GADGET, "--arrangement"], "(arrangement)"),
        (["braid", "4"], "(sphere)"),
        (["x = 0; y = 0", "--numbers", "--face", "8"], "9 faces"),
        ([GADGET, "--face", "7"], "In conflict: bidder 2 bids for item 1."),
        ([GADGET, "--face", "7", "--frame", "0", "--hide", "legend,notes"], "(face)"),
        ([MARKET, "--window", "0.3,0.4,0.3,0.4", "--numbers"], "No room to number"),
    ],
)
def test_flags_choose_and_shape_the_picture(flags, said, capsys, tmp_path):
    assert main(["plot", *flags, "-o", "a.png", "--dpi", "30"]) == 0
    assert said in capsys.readouterr().out
    assert (tmp_path / "a.png").exists()


@pytest.mark.parametrize(("rows", "kind"), [(1, "utility"), (2, "square"), (4, "slice")])
def test_any_number_of_bidders_has_a_default(rows, kind, capsys, tmp_path):
    (tmp_path / "g.csv").write_text("".join(f"{i + 1},{5 - i}\n" for i in range(rows)))
    assert main(["plot", "g.csv", "-o", "a.png", "--dpi", "30"]) == 0
    assert f"({kind})" in capsys.readouterr().out


def test_the_axes_have_the_variables_of_the_file(tmp_path):
    (tmp_path / "a.txt").write_text("p + q = 1\np = 0\n")
    assert main(["plot", "a.txt", "-o", "a.svg"]) == 0
    assert "H₁: p + q = 1" in (tmp_path / "a.svg").read_text()


def test_the_animation_is_a_gif_or_a_page_per_frame(tmp_path):
    assert main(["plot", GADGET, "-o", "a.gif", "--dpi", "30"]) == 0
    with Image.open(tmp_path / "a.gif") as image:
        assert image.n_frames == 4
    assert main(["plot", GADGET, "-k", "construction", "-o", "a.pdf"]) == 0
    assert b"/Count 4" in (tmp_path / "a.pdf").read_bytes()


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        (["--max-steps", "2", "-o", "a.gif"], "(dynamics, 3 frames)"),
        (["-k", "trace", "--max-steps", "1", "--animate", "-o", "a.pdf"], "(trace, 2 frames)"),
    ],
)
def test_the_dynamics_are_played(flags, said, capsys, tmp_path):
    assert main(["plot", GADGET, *flags, "--dpi", "30"]) == 0
    assert said in capsys.readouterr().out
    assert (tmp_path / flags[-1]).read_bytes().startswith((b"GIF", b"%PDF"))


def test_a_time_limit_still_draws_and_exits_with_three(tmp_path, capsys):
    assert main(["plot", MARKET, "-o", "a.png", "--time-limit", "0", "--dpi", "30"]) == 3
    assert "unknown" in capsys.readouterr().out
    assert (tmp_path / "a.png").exists()


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ([GADGET, "-o", "a.jpeg"], "must end in"),
        ([GADGET, "-o", "missing/a.png"], "folder does not exist"),
        ([GADGET, "-o", "a.gif", "-k", "square"], "square is still"),
        ([GADGET, "-o", "a.png", "-k", "construction"], "--frame"),
        ([GADGET, "-o", "a.png", "-k", "cube"], "is for 3 bidders"),
        ([GADGET, "-o", "a.png", "-k", "square", "--start", "0,0"], "--start does not go"),
        ([GADGET, "-o", "a.png", "--dpi", "99999"], "dpi"),
        ([MARKET, "-o", "a.png", "--fix", "Nobody=1"], "no bidder"),
        ([MARKET, "-o", "a.png", "--fix", "1/2"], "as in Cy=1/2"),
        ([LINES, "-o", "a.png", "-k", "utility"], "is for games"),
        ([LINES, "-o", "a.png", "--window", "0,1"], "window"),
        ([LINES, "-o", "a.png", "--window", "0,1,0"], "both ends"),
        ([GADGET, "-o", "a.png", "--face", "99"], "numbered 0 to 7"),
        ([GADGET, "-o", "a.png", "--hide", "legends"], "no layer"),
        ([LINES, "-o", "a.png", "-e", "1"], "--epsilon does not go"),
    ],
)
def test_a_mistake_gets_one_line_and_keeps_the_old_file(flags, message, capsys, tmp_path):
    (tmp_path / "a.png").write_text("old")
    assert main(["plot", *flags]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a.png", "old")]


def test_the_gallery_and_the_readme_show_what_the_script_draws(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "figures")
    pictures = runpy.run_path(str(ROOT / "figures" / "redraw.py"))["PICTURES"]
    pages = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
    shown = {name for page in pages for name in re.findall(r"figures/(\w+)\.png", page.read_text())}
    gallery = re.findall(r"figures/(\w+)\.png", (ROOT / "docs" / "pictures.md").read_text())
    assert set(gallery) <= set(pictures) <= shown
    script = (ROOT / "figures" / "redraw.py").read_text()
    others = shown - set(pictures)  # The benchmark and the screenshots name their own files.
    assert all(f'"{x}.png"' in script or x.startswith(("scaling_", "explorer_")) for x in others)
    for draw in pictures.values():
        assert draw().complete
        pyplot.close("all")
