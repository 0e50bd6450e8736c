"""Damaged input gives a value or one line of ``InputError``; dressed-up input gives its value."""

import csv
import io
import os
import random
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from aps_geometry import Game, InputError
from aps_geometry.io import read_arrangement, read_game, read_result
from arrangement import Arrangement

pytestmark = pytest.mark.filterwarnings("ignore::aps_geometry.io.ReadingWarning")

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "200"))
TEXTS = [
    "Title\n\nbidder,a,b\nAnn,1/2,$1\nBo,0.5,30%\nTotal,1,1.3\n",
    "sep=;\n;0;1\n0;1.200,5;1\n1;0,5;\n",
    '# a b\n1e0 2\n"3" 4\n',
    "bidder\titem\tvalue\nA\tx\t1\nB\ty\t2\n",
    '{"values": [[1, "1/2"], [0.5, 2]], "bidders": ["A", "B"], "version": 1}',
    '[{"bidder": "A", "x": 1}, {"bidder": "B", "y": 2}]',
    '{"A": {"x": 1}, "B": {"y": 2}}',
    '{"dimension": 2, "hyperplanes": [{"normal": [1, 2], "offset": 3}]}',
    '{"normals": [[1, 2]], "offsets": [3]}',
    "x + 2(y - 1) = 3/4; x_1 = -y\n",
    "1. $\\frac{1}{2} x_{1} = 2e1$ (1)\n2. H2: e1 = y \\tag{2}\n",
    "H.<x,y> = HyperplaneArrangements(QQ)\nH([x, y - 1])\n",
    "2 2 4\n0 0 1\n0 1 2\n1 0 3\n1 1 4\n",
    "bidder,item,value,budget\nA,x,1,9\nA,y,2,\nA,Total,3,\nB,x,4,8\n",
    "name,id,budget,a,b,All\nA,101,9,1,2,3\nB,102,8,3,-,3\nAll,,17,4,2,6\n",
    '{"k": {"agents": ["A"], "bids": [{"name": "A", "values": [1, 2]}]}}',
    "K.<a> = QuadraticField(5)\nH.<x,y> = HyperplaneArrangements(K)\nL = [a*x, [(1, 2), 3]]\nH(L)",
    "R = QQ[x,y]\nA = arrangement(matrix{{1,0,1},{0,1,1}}, R)\n",
    "U = [1 2;\n 3 4]; % values\nb = np.array([1, 2])\nM = matrix(QQ, 1, 2, [1, 2])\n",
    "Q = xy(x^2 - y^2)(x + sqrt(2) y)\n",
    '[{"m": 1, "b": 2}, {"m": "sqrt(2)", "b": 0}]',
    "| who | 1 | 2 |\n|---|---|---|\n| A | 1 | 2 |\n| B | 3 | 4 |\n",
    "bidder,p,budget,a\nA,0.5,9,1\nA,0.5,,2\nB,1,none,3\n",
    "t,adv,slot,cpc\n1,14,70,0.5\n1,27,70,0.3\n1,14,71,0.2\nTotal,--,--,1\n",
    "H-representation\nbegin\n2 3 rational\n1 2 3\n0 1 -1\nend\n",
]
PIECES = [
    *"0123456789,;\t \n\r\"'.-+/e%$#=()[]{}:|x\0é½",
    *(
        "null",
        "true",
        "nan",
        "1e999999999",
        "[]",
        "{}",
        '""',
        "bidder",
        "item",
        "Total",
        "\n\n",
        ",,",
    ),
]
OPTIONS = [
    *[{}] * 8,
    *(
        {key: value}
        for key in ("header", "names", "transpose", "offsets")
        for value in (True, False)
    ),
    {"table": "long"},
    {"columns": "1,2,3", "repeats": "sum"},
    {"budget_column": "budget"},
    {"budget_column": 1, "transpose": True},
    {"probability_column": 2},
    {"form": "slope"},
    {"keep_rows": [1, 5]},
    {"decimal": "comma"},
    {"delimiter": "space"},
    {"ignore_rows": [1]},
    {"ignore_columns": [1, 3]},
]


def damaged(data, rng):
    for _ in range(rng.randint(1, 4)):
        start = rng.randint(0, len(data))
        piece = rng.choice(PIECES).encode() if rng.random() < 0.98 else rng.randbytes(2)
        end = start + rng.choice([0, 0, 1, 1, 2, 8, 30])
        data = data[:start] + piece * rng.randint(0, 1) + data[end:]
    return data


def is_read(reader, data, **options):
    try:
        reader(io.BytesIO(data), **options)
    except InputError as error:
        message = str(error)
    else:
        return True
    assert message.startswith("the stream: "), data
    assert len(message) < 600, data
    return False


@pytest.mark.parametrize("seed", range(len(TEXTS)))
def test_damaged_text(seed):
    rng = random.Random(seed)
    files = [damaged(TEXTS[seed].encode(), rng) for _ in range(ROUNDS)]
    readers = (read_game, read_arrangement)
    outcomes = {is_read(read, data, **rng.choice(OPTIONS)) for data in files for read in readers}
    assert outcomes == {True, False}


def test_damaged_results():
    rng, saved = random.Random(0), sorted((Path(__file__).parent / "version_1").iterdir())
    files = [damaged(path.read_bytes(), rng) for path in saved for _ in range(ROUNDS)]
    assert {is_read(read_result, data) for data in files} == {True, False}


def test_damaged_binary_files():
    rng = random.Random(0)
    np.save(array := io.BytesIO(), np.eye(2))
    pd.DataFrame(np.eye(2)).to_excel(book := io.BytesIO())
    files = [damaged(file.getvalue(), rng) for file in (array, book) for _ in range(ROUNDS)]
    assert {is_read(read_game, data) for data in files} == {True, False}


def dressed(values, rng):
    """The table of cents as some program or person might save it."""
    delimiter, european = rng.choice(",;\t"), rng.random() < 0.5
    pattern = rng.choice(["{:.2f}", "{:,.2f}", "${:,.2f}", "{:,.2f} €", " {:.2f} ", "{:.10e}"])
    marks = str.maketrans(",.", ".,") if european else {}
    rows = [[pattern.format(cents / 100).translate(marks) for cents in row] for row in values]
    if names := rng.random() < 0.5:
        rows = [[f"firm {i}", *row] for i, row in enumerate(rows)]
    if rng.random() < 0.5:
        corner = [rng.choice(["", "BIDDER", "Name"])] * names
        rows.insert(0, corner + [f"lot {j}" for j in range(len(values[0]))])
    if rng.random() < 0.3:
        rows.insert(rng.randint(0, len(rows)), [])
    if rng.random() < 0.3:
        rows.insert(0, ["Bids of May"])
    ends = rng.choice(["\n", "\r\n", "\r"])
    csv.writer(out := io.StringIO(), delimiter=delimiter, lineterminator=ends).writerows(rows)
    return out.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))


def test_dressed_tables_give_their_values():
    rng = random.Random(0)
    for _ in range(ROUNDS):
        n, m = rng.randint(1, 4), rng.randint(2, 4)
        values = [[rng.randrange(10 ** rng.randint(1, 9)) for _ in range(m)] for _ in range(n)]
        data = dressed(values, rng)
        expected = Game([[Fraction(cents, 100) for cents in row] for row in values])
        assert read_game(io.BytesIO(data)).values == expected.values, data


COEFFICIENT = st.fractions(-9, 9, max_denominator=9)


@settings(max_examples=50)
@given(st.lists(COEFFICIENT, min_size=6, max_size=6).filter(lambda c: c[0] != c[3]))
def test_equations_mean_left_minus_right(c):
    text = f"{c[0]} x + {c[1]}*y - ({c[2]}) = ({c[3]})x - {c[4]}(y + {c[5]})"
    expected = Arrangement([[c[0] - c[3], c[1] + c[4]]], [c[2] - c[4] * c[5]])
    assert read_arrangement(io.StringIO(text)) == expected
