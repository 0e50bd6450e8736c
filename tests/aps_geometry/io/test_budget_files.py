"""Budgets and types in files, as people save them."""

import io
import json

import pandas as pd
import pytest

from aps_geometry import Game, InputError
from aps_geometry.cli import main
from aps_geometry.io import read_game, read_game_with_notes

VALUES = [[5, 2], [3, 4]]
BUDGETED = Game(VALUES, ["Ann", "Bo"], ["tea", "jam"], budgets=["9/2", None])
TYPED = Game.from_types(
    {"Ann": [("1/4", [5, 2]), ("3/4", [1, 0])], "Bo": [(1, [3, 4])]}, items=["tea", "jam"]
)


def read(text, **options):
    return read_game_with_notes(io.StringIO(text.replace(" | ", "\n")), **options).game


@pytest.mark.parametrize(
    "budgets",
    ["9/2,none", "4.5 inf", "4,5;none", "[4.5, None]", "Ann=$4.50", "Bo=none,Ann=9/2", [4.5, None]],
)
def test_given_budgets(budgets):
    assert read("who,tea,jam | Ann,5,2 | Bo,3,4", budgets=budgets) == BUDGETED


@pytest.mark.parametrize(
    ("budgets", "message"),
    [
        ("1", "one for each of 2 bidders, got 1"),
        ("1,2,3", "one for each of 2 bidders, got 3"),
        ("1,-2", "entry 2: the budget -2 is negative"),
        ("1,", "entry 2: it is empty"),
        ("1,-", "entry 2: '-' is not a number"),
        ("Cy=1", "entry 1: 'Cy' is no bidder"),
        ("Ann=1,2", "entry 2: name every bidder"),
        ("Ann=1,Ann=2", "entry 2: 'Ann' has two different budgets"),
    ],
)
def test_wrong_given_budgets(budgets, message):
    with pytest.raises(InputError, match=message):
        read("who,tea,jam | Ann,5,2 | Bo,3,4", budgets=budgets)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("who,budget,tea,jam | Ann,4.5,5,2 | Bo,,3,4", {}),
        ("Budget,bidder,tea,jam | 9/2,Ann,5,2 | none,Bo,3,4", {}),
        ("May |  | who;tea;jam;BUDGET | Ann;5 €;2 €;4,50 € | Bo;3 €;4 €;unlimited", {}),
        ("who\ttea\tjam\tbudget | Ann\t5\t2\t$4.50 | Bo\t3\t4\t", {}),
        ('"","tea","jam","budget" | "Ann",5,2,4.5 | "Bo",3,4,NA', {}),
        ("who,tea,jam,budget | Ann,5,2,4.5 | Bo,3,4, | Total,8,6,4.5", {}),
        ("who,tea,jam,B | Ann,5,2,4.5 | Bo,3,4,inf", {"budget_column": 4}),
        ("item,Ann,Bo | tea,5,3 | budget,4.5, | jam,2,4", {"transpose": True}),
        ("bidder,item,value,budget | Ann,tea,5,4.5 | Ann,jam,2, | Bo,tea,3, | Bo,jam,4,", {}),
        ("bidder,budget,item,value | Ann,9/2,tea,5 | Bo,,tea,3 | Ann,4.50,jam,2 | Bo,,jam,4", {}),
        ("Ann,budget,4.5 | Ann,tea,5 | Ann,jam,2 | Bo,tea,3 | Bo,jam,4", {}),
        ("bidder,item,value | Ann,tea,5 | Ann,budget,4.5 | Ann,jam,2 | Bo,tea,3 | Bo,jam,4", {}),
        (
            "t,budget,k,f,x | 1,4.5,tea,Ann,5 | 2,4.5,jam,Ann,2 | 3,,tea,Bo,3 | 4,,jam,Bo,4",
            {"columns": "f,k,x"},
        ),
        ('{"Ann": {"tea": 5, "jam": 2, "budget": 4.5}, "Bo": {"tea": 3, "jam": 4}}', {}),
        (
            '[{"name": "Ann", "tea": 5, "jam": 2, "budget": 4.5}, '
            '{"name": "Bo", "tea": 3, "jam": 4, "budget": null}]',
            {},
        ),
        (
            '{"v": {"Ann": {"tea": 5, "jam": 2}, "Bo": {"tea": 3, "jam": 4}}, '
            '"budget": {"Ann": 4.5}}',
            {},
        ),
    ],
)
def test_budget_columns(text, options):
    assert read(text, **{"budget_column": "budget", **options}) == BUDGETED


def test_a_workbook_with_budgets():
    frame = pd.DataFrame(VALUES, BUDGETED.bidders, BUDGETED.items).assign(budget=[4.5, None])
    book = io.BytesIO()
    frame.to_excel(book)
    assert (
        read_game_with_notes(io.BytesIO(book.getvalue()), budget_column="budget").game == BUDGETED
    )


def test_budgets_and_values_share_a_decimal_mark():
    assert read("who;a;budget | Ann;0,5;1.200", budget_column=3).budgets == (1200,)
    assert read("who;a;budget | Ann;1.200;0,5", budget_column=3).values == ((1200,),)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("who,a,budget | Ann,1,2 | Bo,1,-3", "row 3, column 3: the budget -3 is negative"),
        ("who,a,budget | Ann,1,2 | Bo,1,lots", "row 3, column 3: 'lots' is not a number"),
        ("who,a,budget | Ann,1,2 | Bo,1,-", "row 3, column 3: a dash may mean zero or no budget"),
        ("who,a,budget | Ann,$1,€2", "row 2, column 3: '€2' is not in the currency"),
        ("who,a,funds | Ann,1,2", "no column is 'budget'.*'funds'"),
        ("who,budget,budget | Ann,1,2", r"several columns are 'budget'.*\(2, 3\)"),
        ("who,budget | Ann,1", "no values|not a number"),
        (
            "bidder,item,value,budget | A,x,1,9 | B,x,1,5 | A,y,1,8",
            "row 4, column 4: the budget of 'A' is '8' here, but '9' in row 2, column 4",
        ),
        ("bidder,item,value,budget | A,x,1,9 | A,y,1,none", "the budget of 'A' is 'none' here"),
        ('{"values": [[1], [2]], "budget": [1]}', r"one per bidder \(2\), got 1"),
    ],
)
def test_wrong_budget_columns(text, message):
    with pytest.raises(InputError, match=message):
        read(text, budget_column="budget")


def test_without_the_flag_a_file_has_no_budgets():
    assert read("who,budget,tea,jam | Ann,9,5,2 | Bo,9,3,4") == BUDGETED.with_budgets(None)


@pytest.mark.parametrize(
    "text",
    [
        "bidder,p,tea,jam | Ann,1/4,5,2 | Ann,3/4,1,0 | Bo,1,3,4",
        "Types |  | who;tea;jam;P | Ann;5;2;0,25 | Bo;3;4; | Ann;1;;0,75",
        "bidder,type,p,tea,jam | Ann,high,25%,5,2 | Ann,low,75%,1,0 | Bo,-,100%,3,4",
        "bidder,type,p,tea,jam | Ann,1,.25,5,2 | Ann,2,.75,1,0 | Bo,1,1,3,4",
        "bidder,p,item,value | Ann,.25,tea,5 | Ann,.25,jam,2 | Ann,.75,tea,1 | "
        "Bo,1,tea,3 | Bo,1,jam,4",
        "bidder,kind,p,item,value | Ann,h,.25,tea,5 | Ann,h,,jam,2 | Ann,l,.75,tea,1 | "
        "Bo,h,1,tea,3 | Bo,h,1,jam,4",
    ],
)
def test_probability_columns(text):
    game = read(text, probability_column="p")
    assert (game, game.bayesian) == (TYPED, TYPED.bayesian)


def test_types_with_budgets():
    text = "bidder,p,budget,tea,jam | Ann,1/4,2,5,2 | Ann,3/4,,1,0 | Bo,1,,3,4"
    expected = TYPED.with_budgets([2, None])
    assert read(text, probability_column="p", budget_column="budget") == expected
    assert read(text, probability_column=2, ignore_columns=[3], budgets="Ann=2") == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("who,p,a | Ann,0.33,1 | Ann,0.66,2", r"rows 2, 3: .* of 'Ann'.* add up to 99/100"),
        ("who,p,a | Ann,1,1 | Ann,,2", "row 3, column 2: the probability is missing"),
        ("who,p,a | Ann,1,1 | Ann,0,2", "row 3, column 2: the probability is zero"),
        ("who,p,a | Ann,2,1 | Ann,-1,2", "row 3, column 2: the probability -1 is negative"),
        ("who,p,a,b,note | Ann,.5,5,2,x | Ann,.5,1,0,x | Bo,1,3,4,x", "--ignore-columns 5"),
        ("p,a,b | 1,5,1 | 1,2,2", "needs names"),
        ("who,case,p,a | Ann,1,.5,7 | Ann,2,.5,8", "column 2 may number each bidder's types"),
        ("bidder,p,item,value | A,.5,x,1 | A,.5,x,2", "a column headed 'type'"),
    ],
)
def test_wrong_probabilities(text, message):
    with pytest.raises(InputError, match=message):
        read(text, probability_column="p")


def test_the_flags_reach_a_command(saved, capsys):
    path = saved("bidder,p,cash,tea | Ann,1/2,1,5 | Ann,1/2,1,1 | Bo,1,,3")
    flags = ["--probability-column", "p", "--budget-column", "cash", "--json"]
    assert main(["least-epsilon", str(path), *flags]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert answer["read"].startswith("Read 2 bidders (3 types) and 1 item, with budgets, from")
    assert read_game(io.StringIO(json.dumps(answer["game"]))).bayesian.bidders == ("Ann", "Bo")
