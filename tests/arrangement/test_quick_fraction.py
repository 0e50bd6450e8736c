"""The browser's rationals against the standard library's."""

import operator
from fractions import Fraction
from itertools import product

import pytest

from arrangement.exact.quick_fraction import QuickFraction

NUMBERS = [Fraction(top, bottom) for top in (-6, -1, 0, 2, 3, 10**30) for bottom in (1, 4, 9)]


@pytest.mark.parametrize("name", ["add", "sub", "mul", "truediv", "lt", "le", "gt", "ge", "eq"])
def test_each_operation_agrees_with_fraction_for_every_kind_of_operand(name):
    operation = getattr(operator, name)
    for a, b in product(NUMBERS, repeat=2):
        for kind in (QuickFraction, Fraction, int, float):
            plain = b if kind is QuickFraction else kind(b)
            if name == "truediv" and not plain:
                with pytest.raises(ZeroDivisionError):
                    operation(QuickFraction(a), kind(b))
                continue
            found, expected = operation(QuickFraction(a), kind(b)), operation(a, plain)
            assert (str(found), hash(found)) == (str(expected), hash(expected))
            if a:
                assert operation(kind(b), -QuickFraction(a)) == operation(plain, -a)


@pytest.mark.parametrize("name", ["add", "sub", "mul", "truediv"])
@pytest.mark.parametrize("other", [3, Fraction(2, 7)])
def test_arithmetic_with_another_rational_stays_in_the_class(name, other):
    operation, quick = getattr(operator, name), QuickFraction(-5, 4)
    assert type(operation(quick, other)) is type(operation(other, quick)) is QuickFraction
    assert (type(abs(quick)), abs(quick)) == (QuickFraction, Fraction(5, 4))
