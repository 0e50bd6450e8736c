from fractions import Fraction

import pytest

from aps_geometry.linear import Constraint, find_point, unit_box
from arrangement import InputError
from arrangement.exact.rationals import decimal_text


@pytest.mark.parametrize(
    ("row", "text"),
    [
        (Constraint((1, 0), ">=", 0), "α1 ≥ 0"),
        (Constraint((0, -1), ">=", -1), "α2 ≤ 1"),
        (Constraint((-2, 3), ">", 0), "α1 < 3/2 α2"),
        (Constraint((2, -4), ">=", 1), "α2 ≤ -1/4 + 1/2 α1"),
        (Constraint((1, 1, -1), "=", 0), "α1 = -α2 + α3"),
        (Constraint((1, 2), ">=", 1), "α1 ≥ 1 - 2 α2"),
        (Constraint((0, 0), ">=", Fraction(-1, 2)), "0 ≥ -1/2"),
    ],
)
def test_text(row, text):
    assert str(row) == text


def test_text_with_names_and_decimals():
    assert Constraint((4, -1), ">", 0).text(["x", "y"], decimal_text) == "x > 0.25 y"


def test_a_strict_row_excludes_its_boundary():
    assert find_point(1, [*unit_box(1), Constraint((1,), ">=", 1)]) == (1,)
    assert find_point(1, [*unit_box(1), Constraint((1,), ">", 1)]) is None


@pytest.mark.parametrize("relation", ["<=", "<", "=="])
def test_an_unknown_relation_is_not_taken_for_another(relation):
    row = Constraint((1,), relation, 0)
    with pytest.raises(InputError, match="negate both sides"):
        find_point(1, [row])
    with pytest.raises(InputError, match="negate both sides"):
        row.holds([Fraction(1)])
