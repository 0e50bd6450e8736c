"""Files that could be taken for another game: each is read rightly, asked about, or refused."""

import io
import itertools
import random
import warnings

import numpy as np
import openpyxl
import pytest

from aps_geometry import Game, InputError
from aps_geometry.cli import main
from aps_geometry.io import (
    ReadingWarning,
    read_arrangement,
    read_game,
    read_game_with_notes,
    write_game,
)

PLAIN = Game([[5, 2], [3, 4]])
HALVES = Game([[0.5, 0.2], [0.3, 0.4]])


def values_in(answer):
    return Game(answer["game"]["values"])


@pytest.mark.parametrize(
    ("text", "game"),
    [
        (
            "day,adv,slot,cpc | 1,14,7001,0.5 | 1,27,7001,0.3 | 1,14,7002,0.2 | 1,27,7002,0.4",
            HALVES,
        ),
        ("14,7001,0.5 | 27,7001,0.3 | 14,7002,0.2 | 27,7002,0.4", HALVES),
        ("hour,dsp,placement,cpm | 3,1,1,5 | 3,2,1,3 | 3,1,2,2 | 3,2,2,4", PLAIN),
        ("userNo,pvIndex,bid | 0.0,0.0,.5 | 1.0,0.0,.3 | 0.0,1.0,.2 | 1.0,1.0,.4", HALVES),
        ("14 7001 5 | 27 7001 3 | 14 7002 2 | 27 7002 4", PLAIN),
        ("slot_id,user_id,eur | 1,14,5 | 1,27,3 | 2,14,2 | 2,27,4", PLAIN),
        (
            "userId,movieId,rating,timestamp | 7,31,5,1260759144 | 7,8,2,1260759179 | "
            "9,31,3,1260759182 | 9,8,4,1260759185",
            PLAIN,
        ),
        ("row,adv_id,kw_id,cpc | 1,14,70,0.5 | 2,27,70,0.3 | 3,14,71,0.2 | 4,27,71,0.4", HALVES),
        (",firma,platz,betrag | 0,14,70,0.5 | 1,27,70,0.3 | 2,14,71,0.2 | 3,27,71,0.4", HALVES),
        (
            "event,advertiser,slot,won,pValue | e1,1,7,1,5 | e2,2,7,0,3 | e3,1,8,0,2 | e4,2,8,1,4",
            PLAIN,
        ),
        ("t;adv;slot;cpc | 9;14;70;0,5 | 9;27;70;0,3 | 9;14;71;0,2 | 9;27;71;0,4", HALVES),
        ("uid,iid,r | 1,7,1 | 1,7,5 | 2,7,3 | 1,8,2 | 2,8,4", PLAIN),
        (
            "t,firm,lot,clicks,eur | 1,14,70,3,.5 | 1,27,70,9,.3 | 2,14,71,4,.2 | 2,27,71,1,.4",
            HALVES,
        ),
    ],
)
def test_a_log_of_numbers_is_asked_about(text, game, follow, saved):
    answer, hints = follow("solve", saved(text))
    assert hints
    assert values_in(answer) == game


@pytest.mark.parametrize(
    "rows",
    [
        "0,1,0,1,0 | 0,1,1,0,0 | 1,1,1,0,1 | 1,0,1,1,1",
        "1,3,3,2,1 | 2,1,3,0,2 | 3,2,1,2,2 | 2,3,1,2,1",
    ],
)
def test_small_values_that_form_all_pairs_by_chance_are_no_log(rows, saved):
    game = read_game_with_notes(saved(f"tea,jam,oil,rice,salt | {rows}")).game
    assert (game.n, game.m) == (4, 5)


@pytest.mark.parametrize(
    "prices", [[0, 0, 15, 35], [25, 50, 75, 100], range(10, 21), [0, 0.25, 0.5, 1]]
)
def test_values_that_repeat_are_no_log(prices):
    rng = random.Random(0)
    for _ in range(30):
        # Items with whole prices beside one with cents look most like the keys of a log.
        values = [[*rng.choices(prices, k=3), rng.randint(1, 999) / 100] for _ in range(12)]
        text = "\n".join(",".join(map(str, row)) for row in values)
        assert read_game_with_notes(io.StringIO(text)).game == Game(values)


def test_a_slip_among_decimal_commas_is_no_bundle():
    with pytest.raises(InputError, match=r"'abc' is not a number$"):
        read_game(io.StringIO("who;a;b\nAnn;0,5;1\nBo;5;2\nCy;0;abc"))


def test_the_letters_of_a_spreadsheet_are_no_bundles():
    items = [openpyxl.utils.get_column_letter(j) for j in range(1, 53)]
    text = f"who,{','.join(items)}\nAnn{',1' * 52}"
    assert read_game(io.StringIO(text)).items == tuple(items)


def test_a_shuffled_log_of_small_numbers_is_asked_about():
    rng = random.Random(0)
    pairs = rng.sample(list(itertools.product(range(9), range(9))), 50)
    text = "\n".join(f"{bidder} {item} {rng.randint(1, 5)}" for bidder, item in pairs)
    with pytest.raises(InputError, match=r"pass --table long if .*, or --table wide"):
        read_game(io.StringIO(text))
    assert read_game_with_notes(io.StringIO(text), table="wide").game.n == 50


@pytest.mark.parametrize(
    "footer",
    [
        "Total: Account, --, --,14",
        "Total,,,14",
        ",Total: all keywords,--,14",
        ",2 keywords,Totals (4 rows),14",
        "Gesamt: Konto,n/a,n/a,14",
        "Grand total,All,All,14",
        "Total: Account, --, --,14 | Total: Search, --, --,14",
        "Total: Account, --, --,3.5",
        "Total: Account,2 words,2 firms,14 | Total: Search,2 words,2 firms,14",
        "Total: Account,all keywords,all campaigns,3.5",
        "Cyfanswm,pob un,pawb,14",
    ],
)
def test_a_footer_is_no_bidder(footer, follow, saved):
    rows = "State,Keyword,Campaign,Cost | On,a,N,5 | On,b,N,2 | On,a,S,3 | On,b,S,4"
    answer, _ = follow("solve", saved(f"{rows} | {footer}"), "--columns", "Campaign,Keyword,Cost")
    assert values_in(answer) == PLAIN


@pytest.mark.parametrize(
    "text",
    [
        "| Firm | 310 | 422 |\n|---|---|---|\n| Ada | 5 | 2 |\n| Ben | 3 | 4 |",
        "Firm | 310 | 422\n:-- | --: | :-:\nAda | 5 | 2\nBen | 3 | 4",
        "|Firm|310|422|\n|-|:-:|-:|\n|Ada|5|2|\n|Ben|3|4|",
        "## Bids\n\nEuros.\n\n| Firm | 310 | 422 |\n|--|--|--|\n| Ada | 5 | 2 |\n| Ben | 3 | 4 |",
        "|     | 310 | 422 |\n|---|---|---|\n| Ada | 5 | 2 |\n| Ben | 3 | 4 |",
        "| **Firm** | **310** | 422 |\n|---|---|---|\n| Ada | **5** | 2 |\n| Ben | 3 | 4 |",
        "| Firm | 310 | 422 |\n|---|---|---|\n| Ada | 5 | 2 |\n| Ben | 3 | 4 |\n\nIn euros.\nMay.",
        "| 310 | 422 |\n|---|---|\n| 5 | 2 |\n| 3 | 4 |",
        "Firm  310  422\n----  ---  ---\nAda     5    2\nBen     3    4",
        " Firm | 310 | 422\n------+-----+-----\n Ada | 5 | 2\n Ben | 3 | 4",
        "+------+-----+-----+\n| Firm | 310 | 422 |\n+======+=====+=====+\n| Ada | 5 | 2 |\n"
        "| Ben | 3 | 4 |\n+------+-----+-----+",
    ],
)
def test_a_rule_marks_the_header(text):
    game = read_game_with_notes(io.StringIO(text)).game
    assert (game.values, game.items) == (PLAIN.values, ("310", "422"))


@pytest.mark.parametrize(
    "name",
    [
        "power supply",
        "video on demand",
        "storage capacity",
        "speed limit",
        "travel on a budget",
        "low budget",
    ],
)
@pytest.mark.parametrize("layout", ["wide", "long"])
def test_an_item_is_not_dropped_for_its_last_word(name, layout, saved):
    text = f"advertiser,shoes,boots,{name} | Ann,5,2,9 | Bo,3,4,7"
    if layout == "long":
        text = f"Ann,shoes,5 | Ann,boots,2 | Ann,{name},9 | Bo,shoes,3 | Bo,boots,4 | Bo,{name},7"
    try:
        reading = read_game_with_notes(saved(text))
    except InputError as doubt:
        question = str(doubt)
        reading = read_game_with_notes(saved(text), keep_columns=[4], keep_rows=[3])
    else:
        question = reading.summary()
    assert name in question
    assert reading.game.items == ("shoes", "boots", name)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("goods 3 | bids 2 | dummy 0 | 0 7.5 1 2 # | 1 4.2 0 #", "bundles"),
        ('bidder,bundle,value | Ann,"{a,b}",9 | Ann,{a},5 | Bo,"{b,c}",4', "bundles"),
        ("bidder,package,bid | Ann,a+b,9 | Ann,a,5 | Bo,b,4 | Bo,a+b,6", "bundles"),
        ("bidder,items,price | Ann,1;2,9 | Ann,1,5 | Bo,2;3,4 | Bo,3,1", "bundles"),
        ("bidder,bundle,bid | Ann,1 2,9 | Bo,2 3 4,4 | Cy,1 4,6", "bundles"),
        ("Ann,9,1,2 | Bo,4,2,3,4 | Cy,6,1 | Di,2,1,2,3,4", "bundles"),
        ("bidder,bundle,value | Ann,AB,9 | Ann,A,5 | Bo,BC,7", "bundles"),
        ('[{"bidder": "A", "items": ["x", "y"], "value": 5}]', "bundles"),
        ('[{"who": "A", "set": [1, 2], "eur": 5}, {"who": "B", "set": [2], "eur": 3}]', "bundles"),
        ("Name,A,B,A+B | Ann,1,2,5 | Bo,2,2,3", "bundles"),
        ('who,{1},{2},"{1,2}" | Ann,1,2,5 | Bo,2,2,3', "bundles"),
        ("name,A,B,AB | Ann,1,2,5 | Bo,2,2,3", "bundles"),
        ("bidder,package,bid | Ann,A,1 | Ann,B,2 | Ann,AB,5 | Bo,A,3", "bundles"),
        ("student,1st,2nd,3rd | Ann,2,1,3 | Bo,3,1,2", "rankings"),
        ("student;choice 1;choice 2;choice 3 | Ann;oat;tea;jam | Bo;oat;jam;tea", "rankings"),
        ("who,what,choice | 1,11,1 | 1,12,2 | 2,12,1 | 2,11,2", "rankings"),
        ("student,choice 1,choice 2 | Ann,4,2 | Bo,3,1", "rankings"),
        ("voter,rank1,rank2,rank3 | 1,12,7,9 | 2,7,9,", "rankings"),
        ("student,first choice,second choice | Ann,art,law | Bo,law,art", "rankings"),
        ("# FILE NAME: a.soc | 2: 1,2,3 | 1: 3,1,2", "rankings"),
        ("# DATA TYPE: toc | 2: 1,{2,3} | 1: {3,1},2", "rankings"),
        ("Ann: tea > jam > oat | Bo: jam > tea > oat", "rankings"),
        ("voter,1st,2nd,3rd | Ann,tea,jam,oat | Bo,jam,oat,tea", "rankings"),
        ("student,course,rank | Ann,art,1 | Ann,law,2 | Bo,art,2 | Bo,law,1", "rankings"),
        ("student,project,rank | 1,7,1 | 1,8,2 | 2,7,2 | 2,8,1", "rankings"),
        ("Reviewer,Paper,Preference | r1,11,yes | r1,12,maybe | r2,11,maybe | r2,13,yes", "words"),
        ("1,11,yes | 1,12,no | 2,11,maybe | 2,12,yes", "words"),
        ("bidder,item,value | A,x,high | A,y,low | B,x,low", "words"),
        ("member #,submission #,bid | 1,11,yes | 1,12,conflict | 2,11,maybe", "words"),
        ("who,tea,jam | Ann,yes,no | Bo,no,no", "words"),
        ("Bidder,Paper,Bid,Year | r1,11,yes,2020 | r1,12,no,2020 | r2,11,no,2021", "words"),
    ],
)
def test_what_holds_no_values_gets_no_flag(text, reason, saved):
    with pytest.raises(InputError, match=reason) as refusal:
        read_game(saved(text))
    assert "--" not in str(refusal.value).partition("input.txt")[2]


@pytest.mark.parametrize(
    "text",
    [
        "U = [ 5  2;\n      3  4];",
        "% values\nclear; U = [5, 2  % Ann\n 3, 4];\ndisp(U)",
        "U = [5 ...\n 2; 3 4]",
        "[[5 2]\n [3 4]]",
        "[[5. 2.]\n [3. 4.]]",
        "array([[5., 2.],\n       [3., 4.]])",
        "import numpy as np\nvalues = np.array([[5, 2],\n  [3, 4]], dtype=float)\nprint(values)",
        ">>> v = np.array([[5, 2],\n...  [3, 4]])\n>>> v.sum()\n14",
        "[[5, 2], [3, 4],]",
        "[[10/2, 2], [3, 4]]",
        "((5, 2), (3, 4))",
        "(5, 2)\n(3, 4)",
        "[5 2]\n[3 4]",
        "{{5, 2}, {3, 4}}",
        "n = 2\nbidders = ['Ann', 'Bo']\nv = [[5, 2], [3, 4]]",
        "v = [[5, 2], [3, 4]]\nfirst = v[i]",
        "function U = values()\nU = [5 2; 3 4];\nend",
        "V = [5 2; 3 4];\nB = [1; 2];",
        "top = 5;\nV = [top 2; 3 4];",
        "2×2 Matrix{Int64}:\n 5  2\n 3  4",
    ],
)
def test_matrices_of_programs(text):
    assert read_game_with_notes(io.StringIO(text)).game.values == PLAIN.values


@pytest.mark.parametrize(
    "text",
    [
        "U = [5 2; 3 4];\nU(1, 2) = 7;",
        "U = [5 2; 3 4];\nU = U';",
        "t = 5;\nt = t + 1;\nU = [t 2; 3 4];",
        "U = [5 2; 3 4];\nB = [1; 2] / 10;",
        "v = [[5, 2]]\nv.append([3, 4])",
        "v = np.array([[5, 2], [3, 4]]) / 10",
        "v = np.diag([[5, 2], [3, 4]])",
        "v = [[5, 2], [3, 4]]\nv *= 2",
        "v = [[5, 2], [3, sqrt(2)]]",
    ],
)
def test_a_program_that_computes_is_refused(text):
    with pytest.raises(InputError, match=r"not run|is a formula"):
        read_game(io.StringIO(text))


@pytest.mark.parametrize(
    ("reader", "text", "said"),
    [
        (read_game, "who,a,b,budget\nAnn,5,2,9\nBo,3,4,9", "--budget-column budget"),
        (read_game, "who,a,b,budget\nAnn,5,2,9\nBo,3,4,\nCy,1,1,", "--budget-column budget"),
        (read_game, "who,tea,power supply\nAnn,5,9\nBo,3,7", "'power supply', is read as values"),
        (read_game, "who,a,b,c\nA,1,2,3\nB,3,1,2\nC,2,1,3", "look like rankings"),
        (read_game, "firm,1st,2nd,3rd\nAnn,9,5,2\nBo,7,4,1", "look like rankings"),
        (read_game, "bidder,A,B,AB\nAnn,1,2,5\nBo,2,2,3", "'AB' is read as an item of its own"),
        (read_game, "who,bed,tea,bed and tea\nAnn,5,2,9", "an item of its own"),
        (read_game, "src,dst,w\n0,0,5\n0,1,2\n1,1,4", "for a log of bids, pass --table long"),
        (read_game, "1,1,5\n1,2,2\n2,1,3", "for a log of bids, pass --table long"),
        (read_game, "[[1,1,5],[1,2,2],[2,1,3],[2,2,4]]", "for a log of bids, pass --table long"),
        (read_game, "who,a,b\nAnn,5,2\nBo,3,4\nSource: us,,", "row 4 is read as values"),
        (read_game, "# budgets: 4 2\n5 2\n3 4", "see --budgets"),
        (read_game, '{"budget": 4, "market": {"values": [[5, 2]]}}', "the field 'budget'"),
        (read_game, "who,a,b,daily budget\nAnn,5,2,9\nBo,3,4,7", "skipped column 4"),
        (read_game, "Bids\nwho,a,b\nAnn,5,2", r"row 1 \(a title\)"),
        (read_game, "who,a,b\nAnn,5,\nBo,3,4", "1 empty cell is zero"),
        (read_game, "bidder,a,b,a+b\nAnn,5,2,9", "'a\\+b' is read as an item of its own"),
        (read_game, '{"values": [[1]], "biders": ["A"]}', "skipped the field 'biders'"),
        (read_game, "bidder,item,value,note\nA,x,1,new", "skipped column 4"),
        (read_arrangement, "1,0,2\n0,1,3", "the last number of a row is its offset"),
        (read_arrangement, "1. x = 0\n2. y = 0", "skipped the list's numbers"),
        (read_arrangement, "H.<x> = HyperplaneArrangements(QQ)\nA = H([x])\nA.plot()", "line 3"),
    ],
)
def test_what_is_left_out_or_assumed_gives_one_warning(reader, text, said):
    with pytest.warns(ReadingWarning, match=said) as caught:
        reader(io.StringIO(text))
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize(
    ("reader", "text", "options"),
    [
        (read_game, "# May\nwho,a,b\n\nAnn,5,2\nBo,3,4", {}),
        (read_game, "5,2\n3,4", {}),
        (read_game, "who,a,b,budget\nAnn,5,2,9\nBo,3,4,9", {"budget_column": "budget"}),
        (read_game, "who,a,b,id\nAnn,5,2,1\nBo,3,4,2", {"ignore_columns": [4]}),
        (read_game, "bidder,item,value\nA,x,1\nB,y,2", {}),
        (read_arrangement, "x + y = 1", {}),
        (read_arrangement, "x,y,offset\n1,0,2", {}),
        (read_arrangement, "1,0,2\n0,1,3", {"offsets": True}),
    ],
)
def test_a_file_that_says_it_all_gives_none(reader, text, options):
    with warnings.catch_warnings(action="error"):
        assert reader(io.StringIO(text), **options)


@pytest.mark.parametrize(
    ("command", "text"),
    [
        ("solve", "who,budget,tea,jam | Ann,1,5,2 | Bo,2,3,4"),
        ("solve", "who,tea,jam,Daily budget ($) | Ann,5,2,9.5 | Bo,3,4,6"),
        ("solve", "who,tea,jam,budget | Ann,5,2,none | Bo,3,4,6"),
        ("solve", "bidder,item,value,budget | A,x,5,9 | A,y,2, | B,x,3,7"),
        ("solve", "bidder,item,value | A,budget,50 | A,x,5 | A,y,2 | B,budget,70 | B,x,3 | B,y,4"),
        ("solve", "A,budget,50 | A,x,5 | A,y,2 | B,budget,70 | B,x,3 | B,y,4"),
        ("solve", '{"values": [[5, 2], [3, 4]], "budgets": [1, null]}'),
        ("solve", '[{"who": "A", "x": 5, "budget": 9}, {"who": "B", "x": 3, "budget": 9}]'),
        ("solve", "V = [5 2; 3 4]; budgets = [1; 2];"),
        ("solve", "bidder,prob,tea | Ann,0.5,1 | Ann,0.5,2 | Bo,1,3"),
        ("solve", "bidder,weight,tea | Ann,0.5,1 | Ann,0.5,2 | Bo,1,3"),
        ("solve", "bidder,type,probability,tea | Ann,hi,0.5,1 | Ann,lo,0.5,2 | Bo,hi,1,3"),
        ("solve", "bidder,type,p,tea | Ann,hi,0.25,1 | Ann,lo,0.75,2 | Bo,hi,1,3"),
        ("solve", "bidder,probability,item,value | A,0.25,x,1 | A,0.75,x,2 | B,1,x,3"),
        ("solve", "src,dst,w | 0,0,5 | 0,1,2 | 1,1,4"),
        ("solve", "t,p,q,amt,flag | 1,1,1,5,0 | 2,1,2,2,1 | 3,2,1,3,0 | 4,2,2,4,1"),
        ("solve", "[[1,1,5],[1,2,2],[2,1,3],[2,2,4]]"),
        ("solve", "0,1,2 | 3,4,5 | 6,7,8"),
        ("solve", "item,Ann,Bo | news,1,2"),
        ("solve", "team,lot1,lot2 | 17,5,6 | 4,7,8"),
        ("solve", "1,1,5 | 1,2,6 | 2,1,7 | 2,2,8"),
        ("solve", "Cy,, | Ann,1,2"),
        ("solve", "2 2 | 5 2 | 3 4"),
        ("solve", "who,a,b | Ann,1,2 | see below | Bo,3,4"),
        ("solve", "# two bidders | 1 2 | 3 4"),
        ("solve", "1,050,3 | 2,100,4"),
        ("solve", "A,x,1 | A,y,2 | B,X,3"),
        ("faces", "k,n | 1,2 | 3,4"),
        ("faces", "p,q,threshold | 1,2,3 | 3,4,1"),
        ("faces", "c,x1,x2 | 1,2,3 | 3,4,1"),
        ("faces", '{"rows": [[1, 2, 3], [0, 1, 1]]}'),
        ("faces", "((1, 0, 0), (0, 1, 0), (0, 0, 1))"),
        ("faces", "matrix {{1, 0, 1}, {0, 1, 1}}"),
        ("faces", "M = matrix(QQ, [1 0 1; 0 1 1])"),
        ("faces", "H.<x,y> = HyperplaneArrangements(QQ) | A = H([x]) | B = H([x, y])"),
    ],
)
def test_every_proposed_flag_gives_an_answer(command, text, proposed, saved, capsys):
    """Both the first proposal and its alternatives, in a refusal and in a note."""
    path = str(saved(text))
    main([command, path])
    said = capsys.readouterr()
    groups = proposed(said.err or said.out.partition("\n")[0])
    assert groups
    for flags in groups:
        assert main([command, path, *flags]) == 0, (flags, capsys.readouterr().err)
        first_line = capsys.readouterr().out.partition("\n")[0]
        assert ("with budgets" in first_line) == ("--budget-column" in flags)
        assert ("types)" in first_line) == ("--probability-column" in flags)


@pytest.mark.parametrize("items", [["a", "b", "a+b"], ["choice 1", "choice 2", "choice 3"]])
def test_a_saved_table_opens_whatever_its_items_are_called(items, tmp_path):
    game = Game([[4, 2, 7], [3, 1, 5]], items=items)
    write_game(game, tmp_path / "game.csv")
    assert read_game_with_notes(tmp_path / "game.csv").game == game


def test_a_table_is_saved_and_opened_as_in_the_last_release(tmp_path):
    game = Game([[5, 9], [3, 7]], ["Ann", "Smith Supply"], ["tea", "power supply"])
    write_game(game, tmp_path / "game.csv")
    text = "bidder,tea,'power supply\nAnn,5,9\nSmith Supply,3,7\n"
    assert (tmp_path / "game.csv").read_text() == text
    assert read_game_with_notes(io.StringIO(text)).game == game


def test_a_bidder_is_named_once_for_all_her_types():
    table = "bidder,p,tea\nAnn,0.25,5\n{},0.75,1\nBo,1,3"
    once, twice = (io.StringIO(table.format(name)) for name in ("", "Ann"))
    assert read_game(once, probability_column="p") == read_game(twice, probability_column="p")


def test_a_sheet_of_budgets_is_not_passed_over_in_silence(tmp_path):
    book = openpyxl.Workbook()
    book.active.append([5, 2])
    book.create_sheet("Budgets").append([1])
    book.save(tmp_path / "bids.xlsx")
    with pytest.warns(ReadingWarning, match="skipped the sheet 'Budgets'"):
        read_game(tmp_path / "bids.xlsx", sheet="Sheet")


def test_an_array_may_have_a_column_of_budgets(tmp_path):
    np.save(tmp_path / "bids.npy", [[5, 2, 1.5], [3, 4, np.inf]])
    game = read_game(tmp_path / "bids.npy", budget_column=3)
    assert game == PLAIN.with_budgets(["3/2", None])
