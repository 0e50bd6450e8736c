"""Games in JSON, workbooks and arrays."""

import datetime
import io
import json
import re
import sys
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest

from aps_geometry import Game, InputError
from aps_geometry.io import read_game, read_game_with_notes
from tests.support import CASES, GADGET, GAME_CASES

pytestmark = pytest.mark.filterwarnings("ignore::aps_geometry.io.ReadingWarning")

NAMED = Game(GADGET.values, ["Ann", "Bo"], ["news", "sport"])
NESTED = {"Ann": {"news": 0.5, "sport": 1}, "Bo": {"sport": 0.3, "news": "1/2"}}
FRAME = pd.DataFrame([[0.5, 1], [0.5, 0.3]], index=NAMED.bidders, columns=NAMED.items)
TABLE = [["bidder", "news", "sport"], ["Ann", 0.5, 1], ["Bo", "1/2", 0.3]]


def from_json(document, **options):
    text = document if isinstance(document, str) else json.dumps(document)
    return read_game(io.StringIO(text), **options)


def workbook(merge=(), **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        for span in merge:
            sheet.merge_cells(span)
        sheet.sheet_state = "veryHidden" if title == "hidden" else "visible"
    book.save(out := io.BytesIO())
    return io.BytesIO(out.getvalue())


def array(values, **options):
    np.save(out := io.BytesIO(), np.array(values, **options))
    return io.BytesIO(out.getvalue())


@pytest.mark.parametrize(
    "document",
    [
        {"Values": [[0.5, 1], ["50%", 0.3]], "Bidders": ["Ann", "Bo"], "items": ["news", "sport"]},
        NESTED,
        {"values": NESTED},
        {"values": dict(reversed(NESTED.items())), "bidders": ["Ann", "Bo"], "items": NAMED.items},
        TABLE,
        [{"bidder": name, **row} for name, row in NESTED.items()],
        [{"bidder": b, "item": i, "value": v} for b in NESTED for i, v in NESTED[b].items()],
        FRAME.to_json(orient="split"),
        FRAME.to_json(orient="index"),
    ],
)
def test_json_forms(document):
    assert from_json(document) == NAMED


def test_json_keeps_every_digit():
    big = "1" + "0" * 5000
    game = from_json(f"[[0.10000000000000000001, {big}, 1e-400], [0, 1.250, 2]]")
    assert game == Game([["0.10000000000000000001", big, "1e-400"], [0, "5/4", 2]])


def test_reference_cases_are_files():
    for case in GAME_CASES:
        assert from_json(case) == Game(case["values"])
    assert read_game(CASES / "games.json", case="two-item-gadget") == GADGET
    with pytest.raises(InputError, match="--case two-item-gadget"):
        read_game(CASES / "games.json")


def test_a_misspelt_field_is_reported():
    reading = read_game_with_notes(io.StringIO('{"values": [[1]], "biders": ["Ann"]}'))
    assert reading.notes == ("skipped the field 'biders'",)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[[1, NaN]]", "row 1, column 2: 'NaN' is not a finite"),
        ("[[1, 2], [3, -Infinity]]", "row 2, column 2: '-Infinity' is not a finite"),
        ("[[1, null]]", "row 1, column 2: 'null' is not a number"),
        ("[[true]]", "row 1, column 1: 'true' is not a number"),
        ("[[1, [2]]]", "row 1, column 2"),
        ("[[1, -2]]", "row 1, column 2: the value -2 is negative"),
        ("[[1e999999999]]", "row 1, column 1: the exponent"),
        ("[[1, 2], [3]]", "row 2 has 1 value, but row 1 has 2"),
        ("[1, 2]", "row 1: expected a list"),
        ("[]", "at least one bidder"),
        ('{"A": [1], "A": [2]}', "'A' is repeated"),
        ('{"values": [[1], [2]], "bidders": ["A", "A"]}', "same name"),
        ('{"values": {"A": [1], "B": [2]}, "bidders": ["A"]}', "'B' has values"),
        ('{"size": [1], "n": 1}', 'expected the field "values"'),
        ('{"values": [[1]],\n}', "line 2, column 1: this is not valid JSON"),
        ('{"format": "aps-game", "version": 2, "rows": []}', "version '2' of aps-game"),
        ('{"format": "other", "values": [[1]]}', "expected the format 'aps-game'"),
        ('{"hyperplanes": []}', "use 'aps faces'"),
    ],
)
def test_json_refusals(text, message):
    with pytest.raises(InputError, match=message):
        from_json(text)


def test_workbooks():
    assert read_game(workbook(bids=TABLE)) == NAMED
    assert read_game(workbook(notes=[["About"]], bids=[["Title"], [], *TABLE], empty=[])) == NAMED
    mixed = read_game(workbook(bids=[[1.125, "0,5", None], [1e22, 1e-7, 2]]))
    assert mixed == Game([[1.125, 0.5, 0], [10**22, "1e-7", 2]])
    FRAME.to_excel(out := io.BytesIO())
    assert read_game(io.BytesIO(out.getvalue())) == NAMED
    assert read_game(workbook(old=[[1]], new=TABLE), sheet="new") == NAMED


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        ({"old": [[1]], "new": [[2]]}, r"several sheets hold numbers \(old, new\): pass --sheet"),
        ({"a": [[1, "=A1*2"]]}, "row 1, column 2: the formula has no saved value"),
        ({"a": [[1, 2], [3, datetime.date(2024, 1, 2)]]}, "row 2, column 2: '2024-01-02"),
        ({"a": [[1, True]]}, "row 1, column 2: 'True' is not a number"),
        ({"a": [[1, -0.25]]}, "row 1, column 2: the value -0.25 is negative"),
        ({"a": []}, "no values"),
    ],
)
def test_workbook_refusals(sheets, message):
    with pytest.raises(InputError, match=message):
        read_game(workbook(**sheets))


def computed(rows, result, recompute):
    """A workbook whose formulas have this saved result, and may be marked for computing."""
    plain, out = zipfile.ZipFile(workbook(a=rows)), io.BytesIO()
    with zipfile.ZipFile(out, "w") as book:
        for name in plain.namelist():
            content = re.sub(rb"<v ?/>|<v></v>", b"<v>%r</v>" % result, plain.read(name))
            book.writestr(
                name, content if recompute else content.replace(b'fullCalcOnLoad="1"', b"")
            )
    return io.BytesIO(out.getvalue())


def test_a_formula_gives_its_saved_value_in_15_digits():
    assert read_game(computed([[0.1, "=A1*3"]], 0.1 * 3, True)) == Game([[0.1, 0.3]])
    assert read_game(computed([[3, "=A1-3"]], 0, False)) == Game([[3, 0]])


def test_a_zero_that_stands_for_no_result_is_refused():
    with pytest.raises(InputError, match=r"row 1, column 2: .* never computed"):
        read_game(computed([[3, "=A1*2"]], 0, True))
    assert read_game(computed([[3, "=A1*2"]], 0, True), ignore_columns=[2]) == Game([[3]])


def test_merged_cells():
    with pytest.raises(InputError, match="row 1, column 1: the cells A1:B1 are merged"):
        read_game(workbook(["A1:B1"], a=[[5], [3, 4]]))
    for merged, second in (("each", 5), ("first", 0)):
        game = read_game(workbook(["A1:B1"], a=[[5], [3, 4]]), merged=merged)
        assert game == Game([[5, second], [3, 4]])
    assert read_game(workbook(["A1:C1"], a=[["Title"], *TABLE])) == NAMED
    FRAME.stack().rename_axis(["bidder", "item"]).rename("value").to_excel(out := io.BytesIO())
    assert read_game(io.BytesIO(out.getvalue())) == NAMED


def test_numbers_as_headings_and_hidden_sheets():
    book = workbook(a=[["bidder", 0.5, "x"], ["Ann", 1, 2]], hidden=[[7]])
    assert read_game(book, header=True) == Game([[1, 2]], ["Ann"], ["0.5", "x"])


def test_nested_json_says_which_way_it_was_read():
    summary = read_game_with_notes(io.StringIO(FRAME.to_json())).summary()
    assert "the bidders ('news', 'sport'; if they are the items, pass --transpose)" in summary
    assert from_json(FRAME.to_json(), transpose=True) == NAMED


def test_a_workbook_without_the_extra(monkeypatch):
    book = workbook(a=TABLE)
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(InputError, match=r"aps-geometry\[xlsx\]"):
        read_game(book)


@pytest.mark.parametrize("options", [{}, {"dtype": "f4"}, {"dtype": ">f8"}, {"order": "F"}])
def test_arrays(options):
    assert read_game(array([[0.5, 1], [0.5, 0.3]], **options)) == GADGET
    assert read_game(array([[0.5, 0.5], [1, 0.3]], **options), transpose=True) == GADGET


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ([[1, np.nan]], "row 1, column 2: 'nan' is not a finite"),
        ([1, 2], r"the shape \(2,\)"),
        ([[1j]], "got one of complex"),
        ([[1, None]], "got one of object"),
    ],
)
def test_array_refusals(values, message):
    with pytest.raises(InputError, match=message):
        read_game(array(values))


def test_a_flag_that_cannot_apply_is_refused():
    with pytest.raises(InputError, match="--ignore-rows does not apply to JSON"):
        from_json([[1], [2]], ignore_rows=[1])
