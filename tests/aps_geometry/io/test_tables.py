"""Text tables: each form gives the right game, or a refusal that names its place and cure."""

import io
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from aps_geometry import Game, InputError
from aps_geometry.io import read_game, read_game_with_notes

pytestmark = pytest.mark.filterwarnings("ignore::aps_geometry.io.ReadingWarning")

VALUES = [["1/2", 1], ["1/2", "3/10"]]
BARE = Game(VALUES)
NAMED = Game(VALUES, ["Ann", "Bo"], ["news", "sport"])
CLEAN = "bidder,news,sport\nAnn,0.5,1\nBo,0.5,0.3\n"


def read(content, **options):
    return read_game(
        io.BytesIO(content.encode() if isinstance(content, str) else content), **options
    )


@pytest.mark.parametrize(
    "text",
    [
        "0.5,1\n0.5,0.3",
        "1/2, 1\n 1 / 2 ,3/10 \n\n\n",
        "0.5\t1\n0.5\t0.3\n",
        "0.5,\t1\n0.5,\t0.3\n",
        "0.5,1\t\n0.5,0.3\t\n",
        "  0.5   1\n  0.5 0.3  \n",
        "0,5;1\n0,5;0,3\n",
        "0,5\t1\n0,5\t0,3\n",
        "0,5 1,0\n0,5 0,3\n",
        "0.5;1\n0.5;0.3\n",
        '"0,5",1\n"0,5" ,"0,3"\n',
        "50%,100 %\n50%,30%\n",
        "$0.50,$1.00\n$ .5,$0.30\n",
        "0,50 €;1,00 €\n0,50 €;0,30 €\n",
        "5e-1,1E0\n+.5,3.e-1\n",
        "０.５,１\n0.5,0.3\n",
        "0.5,1,\n0.5,0.3,\n,,\n",
        "My game\n0.5,1\n0.5,0.3\n",
        "My game,\n0.5,1\n0.5,0.3\n",
        "# a comment, with a comma, or two\n0.5,1\n#another\n0.5,0.3\n",
        "```csv\n0.5,1\n0.5,0.3\n```\n",
        "sep=;\n0,5;1\n0,5;0,3\n",
        "0,1\n0.5,1.0\n0.5,0.3\n",
    ],
)
def test_bare_forms(text):
    assert read(text).values == BARE.values


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.replace("bidder", ""),
        CLEAN.replace("bidder", "Team"),
        CLEAN.replace("bidder,", ""),
        CLEAN.replace("bidder", "bidder\\item"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\r\r\n"),
        CLEAN.replace("\n", ",\n"),
        CLEAN.replace("\n", "\n,,\n \n"),
        CLEAN.replace(",", " , "),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", "   "),
        *(
            CLEAN.encode(name)
            for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
        ),
        "Bids 2024\n" + CLEAN,
        "Bids; spring, 2024\n\n" + CLEAN,
        "Bids, spring\n" + CLEAN,
        "Bids,,\n,,\n" + CLEAN,
        "Exported,2024-01-31\nRows,2\n" + CLEAN,
        "Rows,2,\n,,\n" + CLEAN,
        ",Slots,\n" + CLEAN,
        CLEAN + "Total,1,1.3\n",
        CLEAN + "\nSource: made up\n",
        "bidder,news,sport,TOTAL\nAnn,0.5,1,1.5\nBo,0.5,0.3,0.8\nSum,1,1.3,2.3\n",
        "news,sport,bidder\n0.5,1,Ann\n0.5,0.3,Bo\n",
        ",,,\n,bidder,news,sport\n,Ann,0.5,1\n,Bo,0.5,0.3\n",
        "| bidder | news | sport |\n|---|---:|---|\n| Ann | 0.5 | 1 |\n| Bo | 0.5 | 0.3 |\n",
        "bidder,item,value\nAnn,news,0.5\nAnn,sport,1\nBo,sport,0.3\nBo,news,0.5\n",
        " VALUE ;Item ID;Bidder;note\n0,5;news;Ann;x\n1;sport;Ann;\n0,5;news;Bo;\n0,3;sport;Bo;\n",
        "who,what,much\nAnn,news,0.5\nAnn,sport,1\nBo,news,0.5\nBo,sport,0.3\n",
        "Ann,news,0.5\nAnn,sport,1\nBo,news,0.5\nBo,sport,0.3\n",
    ],
)
def test_named_forms(content):
    assert read(content) == NAMED


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("5", [[5]]),
        ("0\n0.4\n0\n", [[0], ["2/5"], [0]]),
        ("0,1\n1,0\n", [[0, 1], [1, 0]]),
        ("0,1\n1/2,1\n1,1\n", [[0, 1], ["1/2", 1], [1, 1]]),
        ("1,2,3\n2,1,3\n3,2,1\n", [[1, 2, 3], [2, 1, 3], [3, 2, 1]]),
        ("Ann,1,2,3\nBo,3,2,1\n", [[1, 2, 3], [3, 2, 1]]),
        ("bidder 1,1,2\nbidder 2,3,4\n", [[1, 2], [3, 4]]),
        ("a,b\n1,2\n2,1\n3,3\n", [[1, 2], [2, 1], [3, 3]]),
        ("item1,item2\n1,2\n2,1\n3,3\n", [[1, 2], [2, 1], [3, 3]]),
        ("bidder,item 1\nbidder 1,5\n", [[5]]),
        ('"V1" "V2"\n"1" 5 6\n"2" 7 8\n', [[5, 6], [7, 8]]),
        ("price\n5\n3\n", [[5], [3]]),
        (",1\n1,\n", [[0, 1], [1, 0]]),
        (",5,3\n2,4,1\n", [[0, 5, 3], [2, 4, 1]]),
        ("1,,2\n3,,4\n", [[1, 0, 2], [3, 0, 4]]),
        ("1\t\t2\n\t3\t\n", [[1, 0, 2], [0, 3, 0]]),
        ("bidder,a,b\nAnn,,\nBo,1,\n", [[0, 0], [1, 0]]),
        ("id,a,b\n7,1,2\n9,3,4\n", [[1, 2], [3, 4]]),
        ("bidder,1,2\n1,5,6\n2,7,8\n", [[5, 6], [7, 8]]),
        (",1,2\n1,5,6\n2,7,8\n", [[5, 6], [7, 8]]),
        (",2023,2024\nAnn,5,6\nBo,7,8\n", [[5, 6], [7, 8]]),
        ("bidder,a\n#1,5\nNan,6\n", [[5], [6]]),
        ("bidder,item,value\n1,1,5\n2,2,7\n", [[5, 0], [0, 7]]),
        ('"1,200",3\n"$1,234,567.50",4\n', [[1200, 3], [1234567.5, 4]]),
        ("1.200;3,5\n1 234,5;1'000\n", [[1200, 3.5], [1234.5, 1000]]),
        ("1.200\t1,200.5\n", [[1.2, 1200.5]]),
        ("1.125\t2\n", [[1.125, 2]]),
        ("0,125;1,250\n", [[0.125, 1.25]]),
        ('1 1/2,"12,34,567", $-\n', [[1.5, 1234567, 0]]),
        ("0.1000000000000000000000000001,1e-30\n", [["0.1000000000000000000000000001", "1e-30"]]),
    ],
)
def test_plain_files_need_no_flag(text, values):
    assert read(text).values == Game(values).values


@pytest.mark.parametrize(
    ("text", "flag", "options", "values"),
    [
        ("1.200;3\n", "--decimal", {"decimal": "comma"}, [[1200, 3]]),
        ("1,200\t3\n", "--decimal", {"decimal": "comma"}, [[1.2, 3]]),
        ("1,050,3\n2,100,4\n", "--delimiter", {"delimiter": ","}, [[1, 50, 3], [2, 100, 4]]),
        ("0,1,2\n3,4,5\n6,7,8\n", "--header", {"header": True}, [[3, 4, 5], [6, 7, 8]]),
        ("0,1\n3,4\n6,7\n", "--no-header", {"header": False}, [[0, 1], [3, 4], [6, 7]]),
        ("team,2023,2024\nAnn,5,6\n", "--header", {"header": True}, [[5, 6]]),
        (",7,9\n3,.5,1\n5,.5,2\n", "--header", {"header": True}, [[0.5, 1], [0.5, 2]]),
        ("team,a,b\n1,5,6\n2,7,8\n3,1,1\n", "--names", {"names": True}, [[5, 6], [7, 8], [1, 1]]),
        ("team,lot1,lot2\n17,5,6\n4,7,8\n", "--names", {"names": True}, [[5, 6], [7, 8]]),
        ("Ann,1\n007,2\n", "--names", {"names": True}, [[1], [2]]),
        ("item,Ann,Bo\nnews,1,2\n", "--transpose", {"transpose": True}, [[1], [2]]),
        ("1,1,5\n1,2,6\n2,1,7\n2,2,8\n", "--table", {"table": "long"}, [[5, 6], [7, 8]]),
        ("Ann,1,5\nAnn,2,6\n", "--table", {"table": "long"}, [[5, 6]]),
        ("A,x,1\nA,y,2\nB,X,3\n", "may be one name", {"table": "long"}, [[1, 2, 0], [0, 0, 3]]),
        ("# two bidders\n1 2\n3 4\n", "--no-header", {"header": False}, [[1, 2], [3, 4]]),
        ("2024\n1,2\n3,4\n", "--ignore-rows 1", {"ignore_rows": [1]}, [[1, 2], [3, 4]]),
        ("team,1,2\nfirm A,5,6\nfirm B,7,8\n", "--header", {"header": True}, [[5, 6], [7, 8]]),
        ("Title,,\nAnn,1,2\nBo,3,4\n", "--ignore-rows 1", {"ignore_rows": [1]}, [[1, 2], [3, 4]]),
        ("Cy,,\nAnn,1,2\n", "--no-header", {"header": False}, [[0, 0], [1, 2]]),
        ("id,a,b\n,usd,usd\nAnn,1,2\n", "--ignore-rows 2", {"ignore_rows": [2]}, [[1, 2]]),
        ("Ann,1\nBo,3\nMean,2\n", "--ignore-rows 3", {"ignore_rows": [3]}, [[1], [3]]),
        ("id,a,note\nA,1,x\nB,2,y\n", "--ignore-columns 3", {"ignore_columns": [3]}, [[1], [2]]),
        ("Аня,1\nБорис,2\n".encode("cp1251"), "--encoding", {"encoding": "cp1251"}, [[1], [2]]),
    ],
)
def test_ambiguity_names_the_flag_that_settles_it(text, flag, options, values):
    with pytest.raises(InputError, match=flag):
        read(text)
    assert read(text, **options).values == Game(values).values


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1,2\n3,-4\n", "row 2, column 2: the value -4 is negative"),
        ("Title\n\nid,a,b\n\nAnn,1,−$2\n", "row 5, column 3: the value -2 is negative"),
        ("1,NaN\n3,4\n", "row 1, column 2: 'NaN' is not a finite number"),
        ("nan,1\nnan,4\n", "row 1, column 1: 'nan' is not a finite"),
        ("inf,inf\n3,4\n", "row 1, column 1: 'inf' is not a finite"),
        ("#N/A,2\n3,4\n", "row 1, column 1: '#N/A' is not a number"),
        ("2-Jan,2\n4-Mar,4\n", "row 1, column 1: '2-Jan' is not a number"),
        ("1,abc\n3,4\n", "row 1, column 2: 'abc' is not a number"),
        ("abc,1\n3,4\n", "row 1, column 1: 'abc' is not a number"),
        ("1,2\nx,y\n3,4\n", "row 2, column 1: 'x' is not a number"),
        ("Ann,1,2\nBo,x,y\nCy,3,4\n", "row 2, column 2: 'x' is not a number"),
        ("id,a,b\nAnn,x,y\nBo,1,2\n", "row 2, column 2: 'x' is not a number"),
        ("1,2\n3,1½\n", "row 2, column 2: '1½' is not a number"),
        ("1,2\n3,10²\n", "row 2, column 2: '10²' is not a number"),
        ("1,(2)\n", r"row 1, column 2: '\(2\)' is not a number"),
        ("1,1/0\n", "row 1, column 2: '1/0' divides by zero"),
        ("1e999999999,1\n", "row 1, column 1: the exponent"),
        ("1," + "9" * 10_001, "row 1, column 2: .* more than 10,000 digits"),
        ("0,5;1\n0.5;1\n", "row 1, column 1: '0,5' has a decimal comma, but '0.5'"),
        ("$1,€2\n", "row 1, column 2: '€2' is not in the currency"),
        ("1,2,3\n4,5\n", "row 2 has 2 cells, but row 1 has 3"),
        ("1\n2,3\n4,5\n", "row 2 has 2 cells, but row 1 has 1"),
        ("a,b\n1,2,3\n4,5,6\n", "row 2 has 3 cells, but row 1 has 2"),
        ("Ann,1\nBo,2,3\nCy,4,5\n", "row 2 has 3 cells, but row 1 has 2"),
        ("bidder,a,b\nAnn,1,200,3\nBo,1,500,4\n", "row 2 has 4 cells, but row 1 has 3"),
        ("bidder,a,b\nAnn,1,2\nBo\n", "row 3 has 1 cell, but row 1 has 3"),
        ("Ann,1\nAnn,2\n", "row 2, column 1: the name 'Ann' is repeated from row 1"),
        ("id,a,a\nAnn,1,2\n", "row 1, column 3: the name 'a' is repeated"),
        ("Ann,1\nBo,2\n,4\n", "row 3, column 1: the name is missing"),
        ("bidder,item,value\nA,x,1\nA,x,2\n", "row 3: the value of 'A' for 'x' is repeated"),
        ("bidder,item,value,price\nA,x,1,2\n", "may each hold the values"),
        ('1,2\n"3,4\n', "row 2: a quotation mark is not closed"),
        ("bidder,a,b\n", "names but no values"),
        ("", "it is empty"),
        (" \n,,\n", "no values"),
        (b"\x89PNG\r\n\x1a\n\x00\x01\x02", "line 1 is not UTF-8|control characters"),
        (b"\xd0\xcf\x11\xe0\xa1", "old or encrypted Excel"),
        ("Zoë,1\n".encode() + b"Ren\xe9,2\n", "line 2 is not UTF-8"),
    ],
)
def test_refusals(content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize(
    "options",
    [
        {"header": "yes"},
        {"tranpose": True},
        {"encoding": "nope"},
        {"delimiter": "ab"},
        {"sheet": "a"},
    ],
)
def test_bad_options_are_refused_by_name(options):
    with pytest.raises(InputError, match=next(iter(options))):
        read(CLEAN, **options)


@pytest.mark.parametrize("values", [[[0.5, 1], [0.5, 0.3]], [[3, 1, 2], [2, 5, 4]], [[7.0], [0.1]]])
def test_pandas_and_numpy_output(values):
    game, frame = Game(values), pd.DataFrame(values)
    named = frame.rename(columns="lot {}".format, index="firm {}".format)
    long = named.stack().rename_axis(["bidder", "item"]).rename("value")
    texts = [
        frame.to_csv(),
        frame.to_csv(header=False, index=False),
        named.to_csv(),
        named.to_csv(index=False),
        named.to_csv(sep=";", decimal=","),
        named.reset_index(drop=True).to_csv(sep="\t"),
        named.reset_index().to_csv(),
        named.rename_axis("bidder").reset_index().to_csv(),
        long.to_csv(),
        long.reset_index().to_csv(),
    ]
    header = ["first", "second", "third"][: game.m]
    for options in ({}, {"delimiter": ","}, {"fmt": "%8.3f"}, {"header": " ".join(header)}):
        np.savetxt(out := io.StringIO(), values, **options)
        texts.append(out.getvalue())
    for text in texts:
        assert read(text).values == game.values, text
    assert read(named.T.to_csv(), transpose=True) == Game(named)


def test_savetxt_header_names_the_items():
    np.savetxt(out := io.StringIO(), [[0.3, 0.1]], delimiter=",", header="news,sport")
    assert read(out.getvalue()) == Game([[Fraction(3, 10), Fraction(1, 10)]], items=NAMED.items)


def test_the_summary_tells_all_that_was_taken_or_skipped(tmp_path):
    path = tmp_path / "bids.csv"
    path.write_bytes("Bids\n\nName;a;b\nRené;1,5;\nBo;2;3\nTotal;3,5;3\n".encode("cp1252"))
    reading = read_game_with_notes(path)
    assert reading.game == Game([[1.5, 0], [2, 3]], ["René", "Bo"], ["a", "b"])
    assert reading.summary() == (
        f"Read 2 bidders and 2 items from {path}: row 3 names the items; column 1 names the "
        "bidders; it is not UTF-8, so Windows-1252 was assumed (see --encoding); skipped row 2 "
        "(blank); skipped row 1 (a title); the decimal mark is a comma; 1 empty cell is zero; "
        "skipped row 6 (totals)."
    )


def test_unreadable_paths(tmp_path):
    for path in (tmp_path / "absent.csv", tmp_path, "a\0b", [[1, 2]]):
        with pytest.raises(InputError):
            read_game(path)
