"""``aps pacing``, its saved results and their check, its CSV, and the display in Jupyter."""

import csv
import json
from fractions import Fraction
from functools import partialmethod

import pytest

from aps_geometry import (
    Game,
    InputError,
    check_pacing,
    pacing_equilibria,
    pacing_equilibrium,
    read_game,
    read_result,
    write_game,
    write_result,
)
from aps_geometry.cli import main
from aps_geometry.io import write_shares
from arrangement import Arrangement
from tests.markets import THREE_REVENUES, awkward_market, tied_market

MARKET = ("market.csv", "--budgets", "1,1,100")
EVERY = ("--price", "second", "--every")


@pytest.fixture
def aps(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    write_game(Game(THREE_REVENUES.values, bidders=["Ann", "Bo", "Cy"]), "market.csv")

    def run(*arguments):
        status = main(list(arguments))
        captured = capsys.readouterr()
        return status, captured.out + captured.err

    return run


def edit(path, change):
    with open(path) as file:
        document = json.load(file)
    change(document)
    with open(path, "w") as file:
        json.dump(document, file)


def test_the_table(aps):
    status, text = aps("pacing", *MARKET)
    assert status == 0
    assert "Cy 1 100 100 yes 100 Revenue: 102. 1 item is split:" in " ".join(text.split())
    assert "1/2 (0.5) to Ann, 1/2 (0.5) to Bo" in text


@pytest.mark.parametrize("method", ["search", "faces"])
def test_every_equilibrium(aps, method):
    status, text = aps("pacing", *MARKET, *EVERY, "--method", method)
    assert status == 0
    assert "3 convex pieces. The list is complete.\nRevenue: from 3 to 102." in text
    document = json.loads(aps("pacing", *MARKET, *EVERY, "--json")[1])
    assert (document["lowest"]["revenue"], document["highest"]["revenue"]) == ("3", "102")


@pytest.mark.parametrize("flags", [(), ("--price", "second"), EVERY, ("--every",)])
def test_a_saved_result_is_checked(aps, flags):
    assert aps("pacing", *MARKET, *flags, "-o", "saved.json")[0] == 0
    assert aps("check", "saved.json", "-o", "verdict.json")[0] == 0
    assert aps("check", "verdict.json")[0] == 0
    assert aps("check", "market.csv", "saved.json", "--budgets", "1,1,100")[0] == 0
    status, text = aps("check", "saved.json", "--budgets", "1,1/2,100")
    assert status == 1
    assert "more than her budget" in text
    assert aps("check", "saved.json", "--epsilon", "1")[0] == 2
    assert read_game("saved.json").budgets == (1, 1, 100)


@pytest.mark.parametrize(
    ("change", "status", "words"),
    [
        (lambda d: d.update(alpha=["2/299", "2/298", "1"]), 1, "Ann gets a part of item 3"),
        (lambda d: d["shares"].pop(), 1, "The shares of item 4 add up to 0"),
        (lambda d: d.update(price="second"), 1, "Ann spends only"),
        (lambda d: d.update(prices=["1"] * 4), 1, "The saved prices or spending do not follow"),
        (lambda d: d.update(revenue="103"), 2, "revenue: it is not the sum"),
        (lambda d: d.update(alpha=None), 2, "alpha: expected multipliers"),
        (lambda d: d.update(spend=[]), 2, "spend: expected 3 numbers"),
        (lambda d: d["shares"].append(d["shares"][0]), 2, "come twice"),
        (lambda d: d["shares"][0].update(item=9), 2, "an item's column from 0 to 3"),
        (lambda d: d.pop("shares"), 2, "the field 'shares' is missing"),
        (lambda d: d.update(version=99), 2, "newer than this program"),
    ],
)
def test_a_changed_file_fails_the_check(aps, change, status, words):
    aps("pacing", *MARKET, "-o", "saved.json")
    edit("saved.json", change)
    found, text = aps("check", "saved.json")
    assert found == status
    assert words in text


def test_every_corner_is_checked(aps):
    aps("pacing", *MARKET, *EVERY, "-o", "saved.json")
    edit("saved.json", lambda d: d["pieces"][1]["corners"][0].update(alpha=["1", "1", "1"]))
    assert aps("check", "saved.json")[0] == 1


@pytest.mark.parametrize("flags", [(), EVERY])
def test_a_time_limit_is_exit_status_3(aps, tmp_path, flags):
    limited = ("--time-limit", "0", "-o", "saved.json", "--shares", "shares.csv")
    status, text = aps("pacing", *MARKET, *flags, *limited)
    assert status == 3
    assert "Status: unknown" in text
    assert not (tmp_path / "shares.csv").exists()
    assert read_result("saved.json").status == "unknown"
    assert aps("check", "saved.json")[0] == 2


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (("--budgets", "1,0,1"), "the budget of 'Bo' is 0"),
        (("--method", "faces"), "--method needs --price second --every"),
        (("-o", "out.csv"), "use --shares out.csv"),
        (("--shares", "market.csv"), "it is the input"),
        (("--shares", "both", "-o", "both"), "give each its own file"),
    ],
)
def test_bad_flags(aps, flags, words):
    status, text = aps("pacing", "market.csv", *flags)
    assert status == 2
    assert words in text


def test_results_read_back_equal(tmp_path):
    for game in (*map(tied_market, range(12)), *map(awkward_market, range(4))):
        found = pacing_equilibrium(game)
        verdict = check_pacing(game, found.alpha, found.shares, "second")
        for result in (found, verdict, pacing_equilibria(game, "second")):
            write_result(result, tmp_path / "saved.json")
            assert read_result(tmp_path / "saved.json") == result


def test_the_shares_are_exact_and_names_stay_text(tmp_path):
    bidders = ["=1+1", "007", "a;=b,\r=c"]
    game = Game([[3, 1]] * 3, bidders, ["@x", "-1"], budgets=["1/7", "1/3", 1])
    found = pacing_equilibrium(game)
    write_shares(found, tmp_path / "shares.csv")
    with open(tmp_path / "shares.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    assert {row["bidder"] for row in rows} == {"'=1+1", "'007", "a;=b,\\r=c"}
    assert {row["item"] for row in rows} == {"'@x", "'-1"}
    shares = [Fraction(int(row["numerator"]), int(row["denominator"])) for row in rows]
    assert shares == [share for _, share in sorted(found.shares.items())]
    assert sum(float(row["payment"]) for row in rows) == pytest.approx(float(found.revenue))
    with pytest.raises(InputError, match="no shares to save, because the time limit"):
        write_shares(pacing_equilibrium(game, time_limit=0), tmp_path / "shares.csv")


def test_the_shares_of_the_lowest_and_the_highest_revenue(aps):
    aps("pacing", *MARKET, *EVERY, "--shares", "shares.csv")
    paid = {"lowest": 0, "highest": 0}
    with open("shares.csv", newline="") as file:
        for row in csv.DictReader(file):
            paid[row["revenue"]] += Fraction(row["payment"])
    assert paid == {"lowest": 3, "highest": 102}


def test_jupyter_shows_tables_in_which_names_stay_text():
    game = Game([[2], [1]], ["<b>Ann</b>", "Bo"], budgets=["1/4", None])
    page = pacing_equilibrium(game)._repr_html_()
    assert "<th>&lt;b&gt;Ann&lt;/b&gt;</th><td>1/2 (0.5)</td>" in page
    assert "<b>" not in page + check_pacing(game, [1, 1], {(0, 0): 1})._repr_html_()
    assert "from 3 to 102" in pacing_equilibria(THREE_REVENUES, "second")._repr_html_()
    for solve in (pacing_equilibrium, pacing_equilibria):
        assert "Status: unknown" in solve(game, time_limit=0)._repr_html_()


def test_types_see_their_own_budgets_and_the_true_prices(aps):
    types = {"Ann": [("1/2", [1]), ("1/2", [3])], "Bo": [(1, [2])]}
    write_game(Game.from_types(types, items=["tea"], budgets=[1, 1]), "types.json")
    text = " ".join(aps("pacing", "types.json")[1].split())
    # Ann's high type and Bo both bid 3/2, and she spends her budget of 1 on 2/3 of the tea.
    assert "Ann, type 2 1/2 (0.5) 1 1 yes 2 " in text
    assert "tea at types 2-1, at the price 3/2 (1.5): 2/3" in text
    assert "means tea when Ann has type 2, Bo has type 1." in text


def test_too_many_faces_get_advice_that_can_be_followed(aps, monkeypatch):
    monkeypatch.setattr(Arrangement, "faces", partialmethod(Arrangement.faces, max_faces=5))
    status, text = aps("pacing", *MARKET, *EVERY, "--method", "faces")
    assert status == 3
    assert "too many faces to list: use --method search" in text
