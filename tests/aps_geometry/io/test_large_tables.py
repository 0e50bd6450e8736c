"""The shortcuts for large tables change nothing: no value, no doubt and no place."""

import io
import random
import tracemalloc
from fractions import Fraction

import pytest

from aps_geometry import Game, InputError
from aps_geometry.io import read_game_with_notes
from aps_geometry.io.numbers import all_words, any_number, is_number, is_word
from aps_geometry.io.tables.delimited import csv_rows, split_plainly
from aps_geometry.io.tables.grid import records_of
from aps_geometry.io.tables.labels import code_clue, limit_clue, total_clue, with_clues
from aps_geometry.io.values import parse_cells

ITEMS = 3000


def read(rows, **options):
    return read_game_with_notes(io.StringIO("\n".join(map(",".join, rows))), **options)


@pytest.fixture
def wide():
    rng = random.Random(0)
    prices = [[f"{rng.randrange(10**6) / 100}" for _ in range(ITEMS)] for _ in range(3)]
    header = ["bidder", *(f"kw{j}" for j in range(ITEMS))]
    return [header, *([name, *row] for name, row in zip(("Ann", "Bo", "Cy"), prices, strict=True))]


def as_long(wide):
    bids = ([row[0], *pair] for row in wide[1:] for pair in zip(wide[0][1:], row[1:], strict=True))
    return [["bidder", "item", "value"], *bids]


def test_plain_splitting_is_that_of_csv():
    rng = random.Random(0)
    for _ in range(3000):
        text = "".join(rng.choices("ab1,,;;\t \n\n\x0c\x1f\xa0\u200b\0é", k=rng.randint(1, 12)))
        delimiter = rng.choice(",;\t")
        assert split_plainly(text, delimiter) == records_of(csv_rows(text, delimiter)), text


@pytest.mark.parametrize("decimal", ["point", "comma"])
def test_cells_of_one_shape_have_their_own_values(decimal):
    rng = random.Random(1)
    patterns = ["{:.2f}", "{:,.3f}", "${:.0f}", "{:.1f}%", "{:.3e}", "-{:.2f}", "{:08.1f}", "{!r}"]
    marks = str.maketrans(",.", ".,") if decimal == "comma" else {}
    cells, values = [], []
    for _ in range(3000):
        text = rng.choice(patterns).format(rng.random() * 10 ** rng.randint(-3, 7))
        cells.append(text.translate(marks))
        values.append(Fraction(text.strip("$%").replace(",", "")) / (100 if "%" in text else 1))
    assert parse_cells(cells, str, [], decimal=decimal, signed=True).fractions() == values


def test_denominators_without_a_small_common_multiple():
    values = [[Fraction(1, k) for k in range(1, 600)], [Fraction(2, k) for k in range(1, 600)]]
    assert read([map(str, row) for row in values]).game == Game(values)


def test_looking_at_all_names_at_once_misses_nothing():
    rng = random.Random(2)
    parts = ["Total", "ID", "id", "budget", "s", "no", "All", "कुल", "合計", 'סה"כ', "tea", "Σ", "#"]
    parts += [
        "reserve price",
        "buyer",
        "1",
        "0",
        ".",
        ",",
        " ",
        "_",
        "(",
        "\n",
        "€",
        "-",
        "nan",
        "",
    ]
    for _ in range(200):
        names = ["".join(rng.choices(parts, k=rng.randint(1, 3))) for _ in range(15)]
        clues = [total_clue(name) or limit_clue(name) or code_clue(name) for name in names]
        assert {k for k, clue in enumerate(clues) if clue} <= set(with_clues(names)), names
        for cells in (["tea"] * 10 + names[:2], names):
            assert any_number(cells) == any(map(is_number, cells))
            assert all_words(cells) == all(map(is_word, cells))


def test_wide_and_long_give_the_game_of_their_cells(wide):
    game = Game([row[1:] for row in wide[1:]], ["Ann", "Bo", "Cy"], wide[0][1:])
    long = as_long(wide)
    by_item = [long[0], *sorted(long[1:], key=lambda bid: int(bid[1][2:]))]
    assert read(wide).game == read(long).game == read(by_item).game == game
    assert read(zip(*wide, strict=True), transpose=True).game == game


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("-1.25", "the value -1.25 is negative"),
        ("1.2.5", "'1.2.5' is not a number"),
        ("nan", "'nan' is not a finite number"),
        ('"1,25"', "'1,25' has a decimal comma"),
        ("1/0", "'1/0' divides by zero"),
        ("1e9999", "the exponent"),
    ],
)
def test_a_fault_deep_inside_is_found_at_its_first_place(wide, cell, cause):
    wide[2][2001] = wide[3][17] = cell
    with pytest.raises(InputError, match=f"row 3, column 2002: {cause}"):
        read(wide)
    with pytest.raises(InputError, match=f"row {ITEMS + 2002}, column 3: {cause}"):
        read(as_long(wide))


def test_a_name_deep_inside_is_doubted(wide):
    wide[0][2001] = "dailyBudget"
    assert "skipped column 2002 (budgets" in read(wide).summary()
    wide[0][2001] = "kw7"
    with pytest.raises(InputError, match="column 2002: the name 'kw7' is repeated"):
        read(wide)
    with pytest.raises(InputError, match=r"row 2002: .* is repeated from row 9"):
        read(as_long(wide))


def test_a_sparse_market_takes_memory_for_its_bids_only():
    bids = [[f"firm {k // 3}", f"kw {k}", "0.5"] for k in range(9000)]
    tracemalloc.start()
    game = read([["bidder", "item", "value"], *bids]).game
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (game.n, game.m, game.table.count) == (3000, 9000, 9000)
    assert peak < game.n * game.m  # Less than a byte for each pair.
