"""What is not a value is skipped or asked about, and a refusal's hint leads to the right game."""

import io
import json
import random
import re
from fractions import Fraction

import pandas as pd
import pytest

from aps_geometry import Game
from aps_geometry.io import read_game, read_game_with_notes
from aps_geometry.io.writing import game_text
from tests.support import CASES

pytestmark = pytest.mark.filterwarnings("ignore::aps_geometry.io.ReadingWarning")

PLAIN = [[5, 2], [3, 4]]
EXPECTED = json.loads((CASES / "files" / "expected.json").read_text())
REFUSALS = {
    "formulas_never_computed.xlsx": "row 2, column 3: the formula has no saved value",
    "field_gf2.sage": "the field is GF(2), which has no order",
    "bundles_pairs.txt": "bids on bundles",
    "rankings.soi": "rankings, not values",
    "word_bids.csv": "the bids are words",
}


def lines(text):
    return text.replace(" | ", "\n") + "\n"


@pytest.mark.parametrize("name", EXPECTED)
def test_reference_files(name, follow):
    case = EXPECTED[name]
    answer, hints = follow(case["command"], CASES / "files" / name, *case["flags"])
    assert case["may_ask"] or not hints
    if name in REFUSALS:
        assert REFUSALS[name] in hints
        assert "--" not in hints
    elif "values" in case:
        assert answer["game"]["values"] == case["values"]
        assert answer["epsilon"] == case.get("epsilon", answer["epsilon"])
    else:
        key = "f_vector" if "f_vector" in case else "regions"
        assert answer[key] == case[key]


@pytest.mark.parametrize(
    "text",
    [
        "who,tea,jam,Итого | Ann,5,2,7 | Bo,3,4,7",
        "who,tea,jam | 合計,8,6 | Ann,5,2 | Bo,3,4",
        "who,Total (EUR),tea,jam | Ann,7,5,2 | Bo,7,3,4",
        "who,tea,jam,Cyfanswm | Ann,5,2,7 | Bo,3,4,7 | Cyfanswm,8,6,14",
        "who,tea,jam | Ann,5,2 | Bo,3,4 | ,8,6",
        "who,tea,jam | Ann,5,2 | Bo,3,4 | All bidders,8,6",
        "who,tea,jam | Ann,5,2 | Subtotal,5,2 | Bo,3,4 | Subtotal,3,4 | Total,8,6",
        "who,tea,jam,Total | Ann,5,2,7.000000000000001 | Bo,3,4,7",
        "Ann,5,2 | Bo,3,4 | Razem,8,6",
        "name,User ID,tea,jam | Ann,7,5,2 | Bo,8,3,4",
        "name,Nr,a,b | Ann,1,5,2 | Bo,2,3,4",
        "name,id,tea,jam,Total | Ann,101,5,2,7 | Bo,102,3,4,7 | Total,,8,6,14",
        "who,tea,jam,Daily budget ($) | Ann,5,2,9.5 | Bo,3,4,6",
        "who,tea,jam,marketing budget | Ann,5,2,9 | Bo,3,4,7",
        "who,tea,jam,social media budget | Ann,5,2,5 | Bo,3,4,7",
        "who,Presupuesto,tea,jam | Ann,100,5,2 | Bo,100,3,4",
        "who,tea,jam | Ann,5,2 | Bo,3,4 | capacity,1,1",
        "2 2 |  | 5 2 | 3 4 |  | 1 1",
        "2 | 5 2 | 3 4",
        "1,Ann,5,2 | 2,Bo,3,4",
        '{"who": ["A", "B"], "id": [7, 8], "a": [5, 3], "b": [2, 4]}',
        '{"columns": ["who", "a", "b", "Total"], "data": [["A", 5, 2, 7], ["B", 3, 4, 7]]}',
        "bidder,item,value | A,x,5 | A,y,2 | A Total,,7 | B,x,3 | B,y,4 | B Total,,7 | Total,,14",
        "bidder,item,value | A,x,5 | A,y,2 | A,A total,7 | B,x,3 | B,y,4 | B,B total,7",
        "bidder,item,value | A,x,5 | B,x,3 | Summe,x,8 | A,y,2 | B,y,4 | Summe,y,6",
        "bidder,item,value | A,x,5 | A,y,2 | A yhteenlaskettu,,7 | B,x,3 | B,y,4 | B kaikki,,7",
        "bidder,item,value | A,budget,50 | A,x,5 | A,y,2 | B,budget,70 | B,x,3 | B,y,4",
        '{"Ann": {"x": 5, "y": 2, "budget": 9}, "Bo": {"x": 3, "y": 4, "budget": 9}}',
        '{"data": {"agents": ["A", "B"], "matrix": [[5, 2], [3, 4]], "budgets": [1, 1]}}',
        '{"bidders": [{"name": "A", "values": [5, 2]}, {"name": "B", "values": [3, 4]}]}',
        '{"A": {"budget": 9, "bids": {"x": 5, "y": 2}}, "B": {"bids": {"x": 3, "y": 4}}}',
    ],
)
def test_skipped_with_a_note(text):
    reading = read_game_with_notes(io.StringIO(lines(text)))
    assert reading.game.values == Game(PLAIN).values
    summary = reading.summary()
    assert re.search("skipped|the table under", summary)
    assert ("--budget-column" in summary) == bool(re.search("budget|Presupuesto", text))
    if "capacity" in text:
        assert "the model has no capacities" in summary


@pytest.mark.parametrize(
    ("text", "hints"),
    [
        ("who,tea,jam,Cyfanswm | Ann,5,2,7 | Bo,3,4,7", "--ignore-columns 4"),
        (
            "who,tea,jam,All | Ann,5,2,3.5 | Bo,3,4,3.5 | All,4,3,3.5",
            "--ignore-rows 4 --ignore-columns 4",
        ),
        ("who,Total,tea,jam | Ann,8,5,2 | Bo,7,3,4", "--ignore-columns 2"),
        ("who,Kundennr,tea,jam | Ann,48213,5,2 | Bo,90211,3,4", "--ignore-columns 2"),
        ("who,cyllideb,a,b | Ann,100,5,2 | Bo,100,3,4", "--ignore-columns 2"),
        ("who,budget,tea,jam | Ann,1,5,2 | Bo,2,3,4", "--budget-column budget"),
        ("who,note,tea,city,jam | Ann,x,5,Rome,2 | Bo,y,3,Oslo,4", "--ignore-columns 2,4"),
        ("a,b,Total | 5,2,7 | 3,4,7 | 8,6,14", "--ignore-rows 4"),
        ("Ann,101,5,2 | Bo,102,3,4", "--ignore-columns 2"),
        ("17,Ann,5,2 | 4,Bo,3,4", "--ignore-columns 1"),
        ("n,a,b | 1,5,2 | 2,3,4", "--ignore-columns 1"),
        (
            "196,31,5,881250949 | 22,31,3,891717742 | 196,7,2,878887116 | 22,7,4,880606923",
            "--columns 1,2,3",
        ),
        (",Keyword,CPC,Etat | 0,x,5,9 | 0,y,2, | 1,x,3,9 | 1,y,4,", "--columns 1,2,3"),
        ("Firma,Wort,Preis,Etat | 0,x,5,9 | 0,y,2, | 1,x,3,9 | 1,y,4,", "--columns 1,2,3"),
        ("who,tea,jam | ,-,- | Ann,5,2 | Bo,3,4", "--ignore-rows 2"),
        ("Kunde,a,b | 17,5,2 | 4,3,4", "--names"),
        ("2 2 | 5 2 | 3 4", "--ignore-rows 1"),
        ("%%MatrixMarket matrix | 2 2 4 | 2 1 3 | 1 1 5 | 1 2 2 | 2 2 4", "--table long"),
        ("kunde,los,gebot | 101,7,5 | 101,8,2 | 102,7,3 | 102,8,4", "--table long"),
        ("uid,aid,amt,ts | 1,1,5,90 | 1,2,2,91 | 2,1,3,92 | 2,2,4,93", "--columns 1,2,3"),
        ("bidder,item,value | A,x,1 | A,x,5 | A,y,2 | B,x,3 | B,y,4", "--repeats max"),
        ("9,5,.1,A,toy | 9,3,.2,B,toy | 8,2,.3,A,toy | 8,4,.1,B,toy", "--columns 4,1,2"),
        (
            "auctionid,bid,bidtime,bidder,price | 9,1,.1,A,5 | 9,5,.1,A,5 | 9,3,.2,B,5 | "
            "8,2,.3,A,4 | 8,4,.1,B,4",
            "--columns 4,1,2 --repeats max",
        ),
        (
            "Zeit;Kunde;Los;Gebot | 10:01;A;x;5 | 10:02;A;y;2 | 10:03;B;x;3 | 10:04;B;y;4",
            "--columns 2,3,4",
        ),
        ("bidder,item,bid,price | A,x,5,1 | A,y,2,1 | B,x,3,1 | B,y,4,1", "--columns 1,2,3"),
        ("bidder,item,value | A,x,5 | A,y,2 | ,x,1 | B,x,3 | ,y,1 | B,y,4", "--ignore-rows 4,6"),
        ('{"may": [[5, 2], [3, 4]], "june": [[1, 1]]}', "--case may"),
    ],
)
def test_a_refusal_proposes_flags_that_work(text, hints, follow, saved):
    answer, followed = follow("solve", saved(text))
    assert followed == hints
    assert Game(answer["game"]["values"]) == Game(PLAIN)


@pytest.mark.parametrize(
    ("text", "shape"),
    [
        ("bidder,a,b,c | B1,510,2,512 | B2,3,477,480 | B3,513,479,992", (3, 3)),
        ("bidder,tea,jam,bundle | Ann,5,2,7 | Bo,3,4,7", (2, 3)),
        ("bidder,tea,jam | Ann,5,2 | Bo,3,4 | Cy,8,6", (3, 2)),
        ("bidder,tea,jam | Ann,1,5 | Bo,2,3 | Cy,3,1", (3, 2)),
        ("bidder,tea,jam | Total,5,2 | Shell,3,4 | Budget,1,1", (3, 2)),
        ("bidder,house,pen,cup | Ann,300000,2,1 | Bo,250000,3,2", (2, 3)),
        ("bidder,key,lock,summer | Ann,5,2,7 | Bo,3,4,7", (2, 3)),
        (",Ann,Bo,Cy | Ann,1,1,2 | Bo,1,2,3 | Cy,5,3,5", (3, 3)),
        ("bidder,item,value | A,x,5 | A,all,5 | B,x,3 | B,all,1", (2, 2)),
        ("bidder,hat,cap,stock | Ann,1,5,2 | Bo,2,3,2", (2, 3)),
        ("bidder,tea,jam | Acme,1,5 | Smith Supply,7,6", (2, 2)),
        ("bidder,item,value | A,x,5 | A,all day,5 | B,y,3 | C,low budget,1", (3, 4)),
        ("A,Shoes > Men > Boots,1/2 | B,Shoes > Men > Clogs,3 | B,a > b > c,1", (2, 3)),
        ("bidder,item,value | A,salt & pepper,5 | A,Smith; Jo,2 | B,salt & pepper,1", (2, 2)),
        ("2,2 | 5,2 | 3,4", (3, 2)),
        ("1,5 | 2,4 | 3,3 | 4,2 | 5,1", (5, 2)),
    ],
)
def test_ordinary_lines_stay(text, shape):
    game = read_game(io.StringIO(lines(text)))
    assert (game.n, game.m) == shape


def test_a_doubted_line_can_be_kept():
    text = lines("who,budget,standard | Ann,1,5 | Bo,2,3 | Total,3,8")
    game = read_game(io.StringIO(text), keep_columns=[2], keep_rows=[4])
    assert game == Game([[1, 5], [2, 3], [3, 8]], ["Ann", "Bo", "Total"], ["budget", "standard"])


def test_pivot_tables_of_pandas():
    bids = pd.DataFrame({"who": [*"AABB"], "what": [*"xyxy"], "bid": [0.1, 0.7, 0.2, 0.1]})
    for label in ("All", "Wszystko", "всё"):
        table = bids.pivot_table("bid", "who", "what", "sum", margins=True, margins_name=label)
        assert read_game(io.StringIO(table.to_csv())) == Game(
            [[0.1, 0.7], [0.2, 0.1]], ["A", "B"], ["x", "y"]
        )


@pytest.mark.parametrize(("repeats", "value"), [("max", 9), ("sum", 15), ("last", 1)])
def test_columns_and_repeats(repeats, value):
    rows = [{"t": k, "Lot": "x", "by, whom": "A", "eur": v} for k, v in enumerate((5, 9, 1))]
    texts = (
        pd.DataFrame(rows).to_csv(index=False),
        json.dumps(rows),
        "\n".join(map(json.dumps, rows)),
    )
    for text in texts:
        for columns in ('"by, whom",lot,4', (3, 2, "eur"), "3,2,4"):
            game = read_game(io.StringIO(text), columns=columns, repeats=repeats)
            assert game == Game([[value]], ["A"], ["x"])


def test_a_saved_game_reads_back_whatever_it_looks_like():
    rng = random.Random(0)
    names = [
        "a",
        "b",
        "Total",
        "All",
        "budget",
        "'budget",
        "id",
        "account",
        "Bundle",
        "'tea",
        "jam",
    ]
    for _ in range(400):
        n, m = rng.randint(1, 4), rng.randint(1, 4)
        values = [[Fraction(rng.choice([0, 1, 2, 507, 90211])) for _ in range(m)] for _ in range(n)]
        values = [[*row, sum(row)] for row in values]
        values.append([sum(column) for column in zip(*values, strict=True)])
        game = Game(values, rng.sample(names, n + 1), rng.sample(names, m + 1))
        assert read_game(io.StringIO(game_text(game))) == game, game_text(game)
