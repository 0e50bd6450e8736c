from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from aps_geometry import Game, InputError, check

VALUES = ((Fraction(1, 2), 1), (0, Fraction(3, 10)))


@pytest.mark.parametrize(
    "table",
    [
        [["1/2", "1"], ["0", "3e-1"]],
        [[0.5, 1], [0, Decimal("0.3")]],
        np.array([[0.5, 1], [0, 0.3]]),
        np.array([[0.5, 1], [0, 0.3]], np.float32),
        pd.DataFrame([[0.5, 1], [0, 0.3]]),
        {"a": {"x": 0.5, "y": 1}, "b": {"y": 0.3}},
        {"a": [0.5, 1], "b": [0, 0.3]},
        (iter(row) for row in VALUES),
    ],
)
def test_every_kind_of_table_gives_the_same_values(table):
    assert Game(table).values == VALUES


def test_a_frame_keeps_its_names_and_its_large_integers():
    game = Game(pd.DataFrame({"x": [2**53 + 1], "y": [0.5]}, index=["Ann"]))
    assert (game.bidders, game.items) == (("Ann",), ("x", "y"))
    assert game.values == ((2**53 + 1, Fraction(1, 2)),)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ([], "at least one bidder"),
        ([[]], "at least one item"),
        ([1, 2], "row 1: expected a list"),
        ("game.csv", "expected a table"),
        ([[1, 2], [3]], "row 2: expected 2 values"),
        ([[1, 2], [3, -4]], "row 2, column 2: the value -4 is negative"),
        ([[1, float("nan")]], "row 1, column 2: 'nan' is not a finite number"),
        ([[None]], "row 1, column 1: None is not a number"),
        ([["1e999999999"]], "row 1, column 1: the exponent"),
    ],
)
def test_bad_tables_are_refused_with_the_place(table, message):
    with pytest.raises(InputError, match=message):
        Game(table)


def test_repeated_names_are_refused():
    with pytest.raises(InputError, match="bidders 1 and 3 have the same name, 'a'"):
        Game([[1], [1], [1]], bidders=["a", "b", "a"])


@pytest.mark.parametrize(
    ("alpha", "epsilon", "message"),
    [
        ([1], 0, "one multiplier per bidder"),
        ("11", 0, "got str"),
        ([0, "3/2"], 0, r"entry 2: the multiplier 1.5 is outside \[0, 1\]"),
        ({"bidder 1": 1}, 0, "'bidder 2' is missing"),
        ([0, 0], -1, "epsilon: -1 is negative"),
    ],
)
def test_bad_profiles_are_refused(alpha, epsilon, message):
    with pytest.raises(InputError, match=message):
        check(Game([[1], [1]]), alpha, epsilon)
