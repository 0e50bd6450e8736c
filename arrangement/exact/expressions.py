"""The one evaluator: from a syntax tree to a linear form with exact coefficients.

A number, such as ``2*cos(pi/7)``, is a form without variables. On the way pi counts as one more
variable. So an angle is a form too, which only cos, sin, tan and cot turn into a number.
"""

from fractions import Fraction
from math import log2

from arrangement.errors import InputError
from arrangement.exact import grammar
from arrangement.exact.algebraic import Algebraic, Number, number_in, power
from arrangement.exact.rationals import MAX_DIGITS, excerpt

__all__ = [
    "CONSTANT",
    "CONSTANTS",
    "FUNCTIONS",
    "NOT_LINEAR",
    "Form",
    "cos_pi",
    "digits",
    "evaluate",
    "has_variable",
    "linear_form",
    "sin_pi",
    "tan_pi",
]

FUNCTIONS = ("sqrt", "cbrt", "cos", "sin", "tan", "cot")
CONSTANTS = ("pi", "GoldenRatio")
"""The second is how SymPy prints (1 + sqrt(5)) / 2."""
NOT_LINEAR = "it is not linear"

CONSTANT = ""
Form = dict[str, Number]
"""A linear form: the coefficient of each variable, and the constant under ``CONSTANT``."""

_ONE = Fraction(1)
_BITS_IN_A_DIGIT = log2(10)
_PI_ALONE = "pi is no algebraic number; it may stand only in an angle, as in cos(2*pi/7)"


def evaluate(node: grammar.Node, where: str = "expression") -> Number:
    """The value of a tree without variables. An error begins with ``where``.

    >>> evaluate(grammar.parse_expression("sqrt(8) * cos(pi/4)"))
    Fraction(2, 1)
    """
    match _first_unknown(node):
        case grammar.Name(name=name):
            raise InputError(f"{where}: {excerpt(name)!r} is not a number")
        case grammar.Call(function=name):
            known = ", ".join(FUNCTIONS)
            raise InputError(f"{where}: unknown function {excerpt(name)!r}; choose from {known}")
    try:
        return linear_form(node)[CONSTANT]
    except InputError as error:
        raise type(error)(f"{where}: {error}") from None


def linear_form(node: grammar.Node) -> Form:
    """The form that a tree stands for.

    >>> linear_form(grammar.parse_expression("2(x - 1) + x/2"))
    {'x': Fraction(5, 2), '': Fraction(-2, 1)}
    """
    try:
        return _without_pi(_form(node))
    except ZeroDivisionError:
        raise InputError("it divides by zero") from None


def has_variable(node: grammar.Node) -> bool:
    """Whether a tree has a name that is no known constant or function."""
    return _first_unknown(node) is not None


def digits(number: Number) -> int:
    """About the length of the longest integer that it takes to write the number."""
    if isinstance(number, Algebraic):
        polynomial = number._polynomial
        bits = max(polynomial.numer().height_bits(), polynomial.denom().bit_length())
    else:
        bits = max(number.numerator.bit_length(), number.denominator.bit_length())
    return int(bits / _BITS_IN_A_DIGIT)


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


def _first_unknown(node: grammar.Node) -> grammar.Node | None:
    for part in grammar.walk(node):
        if isinstance(part, grammar.Name) and part.name not in CONSTANTS:
            return part
        if isinstance(part, grammar.Call) and part.function not in FUNCTIONS:
            return part
    return None


def _form(node: grammar.Node) -> Form:
    match node:
        case grammar.Number():
            return {CONSTANT: node.value}
        case grammar.Name(name="GoldenRatio"):
            return {CONSTANT: (1 + power(Fraction(5), Fraction(1, 2))) / 2}
        case grammar.Name():
            return {node.name: _ONE}
        case grammar.Product():
            return _product([_form(factor) for factor in node.factors])
        case grammar.Sum():
            return _sum([_form(term) for term in node.terms])
        case grammar.Negation():
            return {name: -value for name, value in _form(node.operand).items()}
        case grammar.Reciprocal():
            return {CONSTANT: 1 / _number(_form(node.operand))}
        case grammar.Power():
            return {CONSTANT: _power(_number(_form(node.base)), _number(_form(node.exponent)))}
        case grammar.Call():
            return {CONSTANT: _call(node)}
        case grammar.Relation():
            raise InputError(f"unexpected {node.symbol!r}")
    raise InputError("expected a number or a variable, not a list or a quotation")


def _without_pi(form: Form) -> Form:
    if "pi" not in form:
        return form
    if form["pi"]:
        raise InputError(_PI_ALONE)
    return {CONSTANT: Fraction(0)} | {name: form[name] for name in form if name != "pi"}


def _is_constant(form: Form) -> bool:
    return len(form) == 1 and CONSTANT in form


def _number(form: Form) -> Number:
    """The value of a form in a place where a variable would not be linear."""
    form = _without_pi(form)
    if not _is_constant(form):
        raise InputError(NOT_LINEAR)
    return form[CONSTANT]


def _sum(terms: list[Form]) -> Form:
    total: Form = {}
    for term in terms:
        for name, value in term.items():
            total[name] = _bounded(total[name] + value) if name in total else value
    return total


def _product(factors: list[Form]) -> Form:
    product = factors[0]
    for factor in factors[1:]:
        if _is_constant(factor):
            product = _times(factor[CONSTANT], product)
        else:
            product = _times(_number(product), factor)
    return product


def _times(scale: Number, form: Form) -> Form:
    """The form times a number. A bare variable, as in most terms, needs no arithmetic."""
    return {name: scale if c is _ONE else _bounded(scale * c) for name, c in form.items()}


def _power(base: Number, exponent: Number) -> Number:
    if isinstance(exponent, Algebraic):
        raise InputError("an exponent must be rational")
    # First the root, whose size is harmless. The whole power may then be too long to write down.
    root = power(base, Fraction(1, exponent.denominator))
    result: Number = Fraction(1)
    for digit in f"{abs(exponent.numerator):b}":
        result *= result
        if digit == "1":
            result *= root
        _bounded(result)
    return result if exponent >= 0 else 1 / result


def _call(call: grammar.Call) -> Number:
    name = call.function
    if name not in FUNCTIONS or has_variable(call):
        raise InputError(NOT_LINEAR)
    if len(call.arguments) != 1:
        raise InputError(f"{name} takes one argument, not {len(call.arguments)}")
    argument = _form(call.arguments[0])
    if name == "sqrt":
        return power(_number(argument), Fraction(1, 2))
    if name == "cbrt":
        return power(_number(argument), Fraction(1, 3))

    half_turns = argument.get("pi", Fraction(0))
    if argument.get(CONSTANT) or not isinstance(half_turns, Fraction):
        raise InputError(f"the angle must be a rational multiple of pi, as in {name}(2*pi/7)")
    if name == "cos":
        return cos_pi(half_turns)
    if name == "sin":
        return sin_pi(half_turns)
    return tan_pi(half_turns if name == "tan" else Fraction(1, 2) - half_turns)


def _bounded(number: Number) -> Number:
    if digits(number) > MAX_DIGITS:
        raise InputError(f"it needs more than {MAX_DIGITS:,} digits in a coefficient")
    return number
