"""The exact value of an expression, such as ``2*cos(pi/7)``, from its syntax tree."""

from fractions import Fraction
from math import log2
from typing import NamedTuple

from arrangement.errors import InputError
from arrangement.exact import grammar
from arrangement.exact.algebraic import Algebraic, Number, number_in, power
from arrangement.exact.rationals import MAX_DIGITS

__all__ = ["CONSTANTS", "FUNCTIONS", "cos_pi", "evaluate", "sin_pi", "tan_pi"]

FUNCTIONS = ("sqrt", "cbrt", "cos", "sin", "tan", "cot")
CONSTANTS = ("pi", "GoldenRatio")
"""The second is how SymPy prints (1 + sqrt(5)) / 2."""

_MAX_BITS = MAX_DIGITS * log2(10)
_PI_ALONE = "pi is no algebraic number; it may stand only in an angle, as in cos(2*pi/7)"


class _Angle(NamedTuple):
    """A multiple of pi, other than zero. Only cos, sin, tan and cot make a number of it."""

    half_turns: Number


def evaluate(node: grammar.Node, where: str = "expression") -> Number:
    """The value of a tree without variables. An error begins with ``where``.

    >>> evaluate(grammar.parse_expression("sqrt(8) * cos(pi/4)"))
    Fraction(2, 1)
    """
    try:
        return _number(node)
    except ZeroDivisionError:
        raise InputError(f"{where}: it divides by zero") from None
    except InputError as error:
        raise type(error)(f"{where}: {error}") from None


def cos_pi(half_turns: Fraction) -> Number:
    """The cosine of this multiple of pi."""
    from arrangement.exact.number_fields.atoms import cosine

    return number_in(*cosine(half_turns))


def sin_pi(half_turns: Fraction) -> Number:
    """The sine of this multiple of pi."""
    return cos_pi(Fraction(1, 2) - half_turns)


def tan_pi(half_turns: Fraction) -> Number:
    """The tangent of this multiple of pi. The doubled angle often needs a smaller field."""
    return sin_pi(2 * half_turns) / (1 + cos_pi(2 * half_turns))


def _number(node: grammar.Node) -> Number:
    value = _value(node)
    if isinstance(value, _Angle):
        raise InputError(_PI_ALONE)
    return value


def _value(node: grammar.Node) -> Number | _Angle:
    match node:
        case grammar.Number():
            return node.value
        case grammar.Name(name="pi"):
            return _Angle(Fraction(1))
        case grammar.Name(name="GoldenRatio"):
            return (1 + power(Fraction(5), Fraction(1, 2))) / 2
        case grammar.Name():
            raise InputError(f"{node.name[:40]!r} is not a number")
        case grammar.Negation():
            return _product([Fraction(-1), _value(node.operand)])
        case grammar.Reciprocal():
            return 1 / _number(node.operand)
        case grammar.Sum():
            return _sum([_value(term) for term in node.terms])
        case grammar.Product():
            return _product([_value(factor) for factor in node.factors])
        case grammar.Power():
            return _power(_number(node.base), _number(node.exponent))
        case grammar.Call():
            return _call(node)
    raise InputError("expected one number")


def _sum(terms: list[Number | _Angle]) -> Number | _Angle:
    total = sum((term for term in terms if not isinstance(term, _Angle)), Fraction(0))
    half_turns = sum((term.half_turns for term in terms if isinstance(term, _Angle)), Fraction(0))
    if not half_turns:
        return total
    if total:
        raise InputError(_PI_ALONE)
    return _Angle(half_turns)


def _product(factors: list[Number | _Angle]) -> Number | _Angle:
    angles = [factor for factor in factors if isinstance(factor, _Angle)]
    product: Number = Fraction(1)
    for factor in factors:
        product *= factor.half_turns if isinstance(factor, _Angle) else factor
        _admit_bits(_bits(product))
    if not angles or not product:
        return product
    if len(angles) > 1:
        raise InputError(_PI_ALONE)
    return _Angle(product)


def _power(base: Number, exponent: Number) -> Number:
    if isinstance(exponent, Algebraic):
        raise InputError("an exponent must be rational")
    # First the root, whose size is harmless. The whole power may then be too long to write down.
    root = power(base, Fraction(1, exponent.denominator))
    result: Number = Fraction(1)
    for digit in f"{abs(exponent.numerator):b}":
        result *= result * root if digit == "1" else result
        _admit_bits(_bits(result))
    return result if exponent >= 0 else 1 / result


def _call(call: grammar.Call) -> Number:
    name = call.function
    if name not in FUNCTIONS:
        raise InputError(f"unknown function {name[:40]!r}; choose from {', '.join(FUNCTIONS)}")
    if len(call.arguments) != 1:
        raise InputError(f"{name} takes one argument, not {len(call.arguments)}")
    if name == "sqrt":
        return power(_number(call.arguments[0]), Fraction(1, 2))
    if name == "cbrt":
        return power(_number(call.arguments[0]), Fraction(1, 3))

    angle = _value(call.arguments[0])
    if isinstance(angle, _Angle) and isinstance(angle.half_turns, Fraction):
        half_turns = angle.half_turns
    elif angle == 0:
        half_turns = Fraction(0)
    else:
        raise InputError(f"the angle must be a rational multiple of pi, as in {name}(2*pi/7)")
    if name == "cos":
        return cos_pi(half_turns)
    if name == "sin":
        return sin_pi(half_turns)
    return tan_pi(half_turns if name == "tan" else Fraction(1, 2) - half_turns)


def _bits(number: Number) -> int:
    """About the length of the longest integer that it takes to write the number."""
    if isinstance(number, Algebraic):
        polynomial = number._polynomial
        return max(polynomial.numer().height_bits(), polynomial.denom().bit_length())
    return max(number.numerator.bit_length(), number.denominator.bit_length())


def _admit_bits(bits: int) -> None:
    if bits > _MAX_BITS + 1:
        raise InputError(f"its value has more than {MAX_DIGITS:,} digits")
