"""Irrational numbers: against SymPy's digits, classical identities, and their own text."""

import copy
import math
import pickle
import random
import subprocess
import sys
from fractions import Fraction

import pytest
import sympy

from aps_geometry import Game
from arrangement import Algebraic, Arrangement, InputError, TooLargeError, to_number

FAMILIES = [
    ["sqrt(2)", "sqrt(6)", "sqrt(1/3)", "cos(pi/12)", "tan(pi/8)"],
    ["2^(1/3)", "4^(-1/3)", "sqrt(3)", "108^(1/6)"],
    ["cos(pi/7)", "sin(3*pi/7)", "tan(2*pi/7)", "sqrt(7)"],
    ["sqrt(2+sqrt(2))", "sqrt(3+2*sqrt(2))", "cos(3*pi/8)", "(1+sqrt(2))^(1/3)"],
    ["sqrt((5-sqrt(5))/8)", "sin(pi/5)", "cos(pi/15)", "sqrt(5)"],
]


def random_expression(rng, leaves, depth):
    if depth == 0:
        return rng.choice([*leaves, str(rng.randint(1, 5))])
    left, right = (random_expression(rng, leaves, depth - 1) for _ in range(2))
    operator = rng.choice("+-*/")
    if operator == "/":
        right = f"1+({right})^2"
    return f"({left}){operator}({right})"


@pytest.mark.parametrize("leaves", FAMILIES, ids=lambda leaves: leaves[0])
def test_random_expressions_have_sympys_digits_and_read_back(leaves):
    rng = random.Random(leaves[0])
    numbers = []
    for _ in range(12):
        text = random_expression(rng, leaves, 2)
        number = to_number(text)
        digits = Fraction(str(sympy.sympify(text).evalf(70, chop=True)))
        assert abs(number - digits) < Fraction(1, 10**60), text
        assert float(number) == float(digits), text
        assert to_number(str(number)) == number == pickle.loads(pickle.dumps(number)), text
        numbers.append((number, digits))
    assert sorted(numbers) == sorted(numbers, key=lambda pair: pair[1])


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("sqrt(2)*sqrt(3)", "sqrt(6)"),
        ("sqrt(2)+sqrt(3)", "sqrt(5+2*sqrt(6))"),
        ("sqrt(2+sqrt(2))/2", "cos(pi/8)"),
        ("sqrt(10-2*sqrt(5))/4", "sin(pi/5)"),
        ("tan(pi/7)*tan(2*pi/7)*tan(3*pi/7)", "sqrt(7)"),
        ("cos(2*pi/7)+cos(4*pi/7)+cos(6*pi/7)", "-1/2"),
        ("tan(3*pi/11)+4*sin(2*pi/11)", "sqrt(11)"),
        ("(2^(1/3)-1)^(1/3)", "(1/9)^(1/3)-(2/9)^(1/3)+(4/9)^(1/3)"),
        ("cbrt(2+sqrt(5))", "GoldenRatio"),
        ("sqrt(2+sqrt(2+sqrt(2+sqrt(2))))", "2*cos(pi/32)"),
        ("sqrt(sqrt(sqrt(sqrt(2))))^8", "2^(1/16) * 2^(1/8) * 2^(5/16)"),
        ("cot(pi/12)", "2+√3"),
        ("cos(pi-π/7) + cos(-22pi/7)", "-2*cos(pi/7)"),
        ("sqrt(2*(2^127-1)^2)", "(2^127-1)*sqrt(2)"),
        ("sqrt((2^127-1)*(2^521-1))", "sqrt(2^127-1)*sqrt(2^521-1)"),
        ("(2^1000)^(1/2000)", "sqrt(2)"),
        ("0^(1/2)+cos(0)+sin(pi)+tan(0*pi)", "1"),
    ],
)
def test_identities(left, right):
    one, other = to_number(left), to_number(right)
    assert one == other
    assert type(one) is type(other)
    assert hash(one) == hash(other)
    assert one <= other
    assert not one < other
    assert one - other == 0


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("2*cos(pi/5)", "(1+sqrt(5))/2"),
        ("sqrt(1/8)", "sqrt(2)/4"),
        ("sqrt(2)*sqrt(6)", "2*sqrt(3)"),
        ("1/2^(1/3)", "2^(2/3)/2"),
        ("-2*cos(4*pi/7)", "2*cos(3*pi/7)"),
        ("sqrt((5+sqrt(5))/8)", "sqrt(10+2*sqrt(5))/4"),
    ],
)
def test_the_text_is_the_usual_one(text, printed):
    assert str(to_number(text)) == repr(to_number(text)) == printed


def test_numbers_that_doubles_cannot_tell_apart():
    root, tiny = to_number("sqrt(2)"), to_number("1e-200*sqrt(3)")
    below = Fraction(math.isqrt(2 * 10**600), 10**300)
    assert root - tiny < below < root < below + Fraction(1, 10**300) < root + tiny
    assert len({root, root + tiny, to_number("sqrt(6)/sqrt(3)")}) == 2
    assert 1 + tiny != 1 - tiny  # These are two roots of one polynomial.
    assert to_number("1+1e-200*sqrt(6)/sqrt(2)") != 1 - tiny
    assert float(root - below) == float(
        sympy.N(sympy.sqrt(2) - sympy.Rational(below), 30, maxn=900)
    )


def test_numbers_compare_without_a_common_field():
    assert to_number("2^(1/32)") < to_number("3^(1/32)")
    assert to_number("1+1e-50*2^(1/32)") < to_number("1+1e-50*3^(1/32)")


def test_it_behaves_like_pythons_numbers():
    root = to_number("sqrt(2)")
    assert (math.floor(-root), math.ceil(-root), int(-root), round(root)) == (-2, -1, -1, 1)
    assert (round(root, 3), 5 // root, 5 % root) == (Fraction(707, 500), 3, 5 - 3 * root)
    assert (root**-2, root ** Fraction(2, 3)) == (Fraction(1, 2), to_number("2^(1/3)"))
    assert (root + 0.5, 0.5 - root, 1.0 / root) == (2**0.5 + 0.5, 0.5 - 2**0.5, 2**0.5 / 2)
    assert -math.inf < root < math.sqrt(2)
    assert not root < math.nan
    assert Fraction(1, 2) != root != "sqrt(2)"
    assert f"{root:.3f} {root:>8} {root}" == "1.414  sqrt(2) sqrt(2)"
    assert copy.deepcopy(root) == root
    assert float(root * 10**400) == math.inf
    with pytest.raises(ZeroDivisionError):
        root / (root - root)
    with pytest.raises(TypeError):
        root + "1"


def test_a_pickle_opens_in_another_process():
    number = to_number("sqrt(2+sqrt(3)) + cos(pi/7)")
    script = "import pickle, sys; print(pickle.load(sys.stdin.buffer))"
    printed = subprocess.check_output([sys.executable, "-c", script], input=pickle.dumps(number))
    assert printed.decode().strip() == str(number)


def test_sympys_numbers():
    given = [sympy.sqrt(8), sympy.GoldenRatio, sympy.cbrt(4), sympy.tan(sympy.pi * 3 / 7)]
    given += [sympy.cos(sympy.pi / 5), sympy.cot(sympy.pi / 7), sympy.Rational(1, 3)]
    normal = [Arrangement([[x]]).normals[0][0] for x in given]
    assert [float(x) for x in normal] == [float(x.evalf(40)) for x in given]
    matrix = sympy.Matrix([[1, sympy.sqrt(2)], [0, 1]])
    assert Arrangement(matrix, matrix[:, 1]) == Arrangement([[1, "√2"], [0, 1]], ["√2", 1])
    for bad in (sympy.pi, sympy.I, sympy.E, sympy.Symbol("x"), sympy.oo, sympy.log(2)):
        with pytest.raises(InputError, match="normal 0, entry 0"):
            Arrangement([[bad]])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("sqrt(1-sqrt(2))", "root of a negative number"),
        ("(-8)^(1/3)", "root of a negative number"),
        ("pi", "pi is no algebraic number"),
        ("2*pi+1", "pi is no algebraic number"),
        ("cos(pi*pi)", "pi is no algebraic number"),
        ("cos(1)", "rational multiple of pi"),
        ("cos(sqrt(2)*pi)", "rational multiple of pi"),
        ("1/(sqrt(2)*sqrt(3)-sqrt(6))", "divides by zero"),
        ("0^-1", "divides by zero"),
        ("tan(pi/2)", "divides by zero"),
        ("2^sqrt(2)", "exponent must be rational"),
        ("9^9^9", "more than 10,000 digits"),
        ("(1+sqrt(2))^1e9", "more than 10,000 digits"),
        ("log(2)", "unknown function 'log'"),
        ("sqrt(2, 3)", "one argument"),
        ("2*x", "'x' is not a number"),
        ("sqrt(2", "expected"),
        ("__import__('os')", "expected"),
    ],
)
def test_an_error_says_why_and_where(text, message):
    with pytest.raises(InputError, match=f"normal 0, entry 1.*{message}"):
        Arrangement([[1, text]])


@pytest.mark.parametrize(
    "row",
    [
        ["2^(1/65)"],
        ["2^(1/1e300)"],
        ["cos(pi/10007)"],
        ["sin(pi/1e300)"],
        ["(1+sqrt(2))^(1/1e9)"],
        ["(1+sqrt(2))^(1/4099)"],
        ["sqrt(1+" * 12 + "2" + ")" * 12],
        ["2^(1/64)", "3^(1/64)"],
        [f"sqrt({prime})" for prime in (2, 3, 5, 7, 11, 13, 17)],
    ],
)
def test_too_high_a_degree_is_refused(row):
    with pytest.raises(TooLargeError, match="degree over 64"):
        Arrangement([row])


@pytest.mark.parametrize("text", ["2^(1/64)", "sqrt(2)+sqrt(3)+sqrt(5)+sqrt(7)+sqrt(11)+sqrt(13)"])
def test_the_highest_degree_is_taken(text):
    number = to_number(text)
    assert isinstance(number, Algebraic)
    assert len(number.minimal_polynomial()) == 65


def test_games_stay_rational():
    for value in ("sqrt(2)", to_number("2^(1/3)"), to_number("(1+sqrt(5))/2")):
        with pytest.raises(InputError, match=r"row 1, column 2: .* a decimal or a fraction"):
            Game([[1, value], [1, 1]])


def test_rational_input_loads_neither_flint_nor_sympy():
    script = (
        "import sys, arrangement; arrangement.Arrangement([['1/2', '2^3-1']]).faces()[1].point;"
        "print([name for name in ('flint', 'sympy') if name in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"
