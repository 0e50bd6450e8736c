"""Data into the live page and out of it: pasted text, files, links, budgets and Python."""

import base64
import io
import json
import random
from fractions import Fraction
from urllib.parse import quote

import pytest

from aps_geometry import Game, check, least_epsilon, pacing_equilibrium
from aps_geometry.explorer.live.drafts import draft_of, read_draft
from aps_geometry.explorer.live.session import Session
from aps_geometry.io import read_game
from arrangement import families
from scripts.browser import settle
from tests.support import GADGET, ROOT

CARRY = """([kind, text, name]) => {
    const data = new DataTransfer();
    if (name) data.items.add(new File([text], name));
    else data.setData("text/plain", text);
    const options = { bubbles: true, cancelable: true, clipboardData: data, dataTransfer: data };
    document.body.dispatchEvent(new (name ? DragEvent : ClipboardEvent)(kind, options));
}"""


def read(**request):
    return Session().answer({"op": "read", **request})


def test_pasted_cells_and_dropped_files_are_read_and_a_failure_loses_nothing(edit):
    page = edit()
    page.tab.evaluate(CARRY, ["paste", "\ttea\tjam\nAnn\t3\t2,5\nBo\t2\t1\n", None])
    page.tab.wait_for_selector("#account:has-text('Read 2 bidders and 2 items')")
    assert page.session.source == Game([[3, "5/2"], [2, 1]], ["Ann", "Bo"], ["tea", "jam"])

    page.tab.evaluate(CARRY, ["drop", "1,2\n3,4\n5,6\n7,8\n", "four.csv"])
    page.tab.wait_for_selector("#opening-fault pre:has-text('aps least-epsilon four.csv')")
    assert page.session.source.bidders == ("Ann", "Bo")
    page.enter("#flags", "--transpose")
    page.tab.wait_for_selector("h1:has-text('2 bidders, 4 items')")
    page.press("#undo")
    assert page.session.source.items == ("tea", "jam")


def test_a_bad_equation_blocks_no_later_one_and_a_family_is_understood(edit):
    page = edit(families.coordinate(2))
    page.enter("#row-new", "x + = 1")
    page.enter("#row-new", "x + y = 1")
    assert page.tab.get_attribute("#row-2", "aria-invalid") == "true"
    assert page.text("#fault").startswith("Hyperplane 3")
    assert page.text("#f-vector") == "(3, 9, 7)"
    page.enter("#row-new", "braid 3")
    assert page.session.source.normals == families.braid(3).normals
    assert page.text("#fault") == ""


def test_budgets_are_edited_and_crimson_is_their_equilibria(edit):
    page, rng = edit(), random.Random(0)
    page.enter("#budget-0", "1/4")
    page.enter("#budget-1", "-1")
    assert page.tab.get_attribute("#budget-1", "aria-invalid") == "true"
    page.enter("#budget-1", "1/4")
    game = GADGET.with_budgets(["1/4", "1/4"])
    assert page.session.source == game
    assert Fraction(page.tab.get_attribute("#epsilon", "title")) == least_epsilon(game).epsilon
    assert pacing_equilibrium(game, "first").alpha == (Fraction(1, 4), Fraction(1, 2))
    assert "First price: α = (1/4, 0.5)" in page.text("#market")

    def is_equilibrium(x, y):
        return check(game, (round(x, 4), round(y, 4)), "1/5").is_equilibrium

    saved = io.BytesIO(page.save("csv"))
    assert read_game(saved, budget_column="budget") == game
    page.enter("#epsilon", "1/5")
    points = [(rng.uniform(0.03, 0.4), rng.uniform(0.03, 0.6)) for _ in range(80)]
    steps = [(0.015, 0), (-0.015, 0), (0, 0.015), (0, -0.015)]
    clear = [
        (x, y)
        for x, y in points
        if all(is_equilibrium(x + dx, y + dy) == is_equilibrium(x, y) for dx, dy in steps)
    ]
    colours = page.colours([page.pixel(point) for point in clear])
    expected = [is_equilibrium(*point) for point in clear]
    assert [red > blue > green + 20 for red, green, blue in colours] == expected
    assert 5 < sum(expected) < len(expected) - 5


def test_the_python_of_each_view_runs_and_names_stay_text(edit, tmp_path, monkeypatch):
    game = Game(GADGET.values, ['"); raise SystemExit  #', "a\n\nb"], ["'''", "\\"])
    page = edit(game)
    monkeypatch.chdir(tmp_path)
    for view in ("map", "lp", "graph", "least", "utility"):
        page.press(f"#views [name={view}]")
        page.tab.select_option("#save", "py")
        code, names = page.tab.locator("#code").text_content(), {}
        page.press("#python .closes")
        exec(code if view == "lp" else code.replace('.save("figure.pdf")', ""), names)
        assert names["game"] == game
    assert (tmp_path / "figure.pdf").read_bytes().startswith(b"%PDF")


def test_a_strangers_link_is_only_data(edit):
    page = edit()
    draft = {"variables": ["x"], "equations": ["<img src=x onerror=alert(1)>", "__import__('os')"]}
    page.tab.evaluate("(hash) => { location.hash = hash; }", f"draft={quote(json.dumps(draft))}")
    page.tab.wait_for_selector("#fault:has-text('Hyperplane 2')")
    assert page.tab.locator("img").count() == 0
    page.tab.evaluate("location.hash = 'tour=constructor&step=99&draft={\"bidders\":['")
    page.tab.wait_for_selector("#fault:has-text('cut short')")
    settle(page.tab)


@pytest.mark.parametrize("name", ["gadget.csv", "market.csv"])
def test_a_files_bytes_give_the_game_that_the_command_line_reads(name):
    path = ROOT / "examples" / name
    answer = read(name=name, bytes=base64.b64encode(path.read_bytes()).decode())
    assert read_draft(answer["draft"]).source == read_game(path)


def test_no_input_names_a_file():
    path = str(ROOT / "examples" / "gadget.csv")
    for request in ({"text": path}, {"name": path}, {"text": "1,2\n3,4", "flags": f"@{path}"}):
        assert list(read(**request)) == ["error"]


def test_what_is_too_large_comes_with_its_file_and_a_command():
    assert read(text="braid 6")["command"] == "aps faces braid 6"
    game = Game([[1, 2, 3], [3, 1, 2], [2, 3, 1]], budgets=[1, 1, 1])
    answer = Session(max_faces=10).answer({"op": "solve", "id": 1, "draft": draft_of(game)})
    assert answer["command"].startswith(f"aps least-epsilon {answer['file']['name']}\n")
    again = read(name=answer["file"]["name"], text=answer["file"]["text"])
    assert read_draft(again["draft"]).source == game
