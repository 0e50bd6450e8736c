"""Linear forms from syntax trees, and the linear factors of a product."""

import re
from collections.abc import Container
from fractions import Fraction
from functools import lru_cache

from aps_geometry.io.limits import check_limit
from aps_geometry.io.literals import has_variable
from arrangement.errors import InputError
from arrangement.exact import grammar
from arrangement.exact.algebraic import Number
from arrangement.exact.expressions import CONSTANTS, FUNCTIONS, evaluate
from arrangement.exact.rationals import MAX_DIGITS

__all__ = ["CONSTANT", "Form", "digits", "linear_factors", "linear_form", "variable_name"]

CONSTANT = ""

Form = dict[str, Number]
"""A linear form: the coefficient of each variable, and the constant under ``CONSTANT``."""

_ONE = Fraction(1)
_NOT_LINEAR = "it is not linear"
_VARIABLE = re.compile(r"([^\W\d_]+)(\d*(?:_\d+)?)")


def linear_form(node: grammar.Node) -> Form:
    """The form that a tree stands for.

    >>> linear_form(grammar.parse_expression("2(x - 1) + x/2"))
    {'x': Fraction(5, 2), '': Fraction(-2, 1)}
    """
    match node:
        case grammar.Number():
            return {CONSTANT: node.value}
        case grammar.Name() if node.name not in CONSTANTS:
            return {_checked_variable(node.name): _ONE}
        case grammar.Negation():
            return {name: -value for name, value in linear_form(node.operand).items()}
        case grammar.Sum():
            return _sum([linear_form(term) for term in node.terms])
        case grammar.Product():
            return _product([linear_form(factor) for factor in node.factors])
        case grammar.Reciprocal(operand=grammar.Number(value=divisor)) if divisor:
            return {CONSTANT: Fraction(divisor.denominator, divisor.numerator)}
        case grammar.Relation():
            raise InputError(f"unexpected {node.symbol!r}")
        case grammar.List() | grammar.Quotation():
            raise InputError("expected a number or a variable, not a list or a quotation")
    if has_variable(node):
        raise InputError(_NOT_LINEAR)
    try:
        return {CONSTANT: evaluate(node, "")}
    except InputError as error:
        raise type(error)(str(error).removeprefix(": ")) from None


def linear_factors(node: grammar.Node, letters: Container[str]) -> list[grammar.Node]:
    """The factors of a product that have a variable, each once however high its power.

    As in a paper, ``xy(x + y)`` has three factors if x and y are among the ``letters``.
    """
    if not has_variable(node):
        if not linear_form(node)[CONSTANT]:
            return [node]  # A product with the factor zero is no arrangement.
        return []
    match node:
        case grammar.Product():
            return [part for factor in node.factors for part in linear_factors(factor, letters)]
        case grammar.Negation():
            return linear_factors(node.operand, letters)
        case grammar.Power(exponent=grammar.Number(value=power)) if _is_positive_integer(power):
            return linear_factors(node.base, letters)
        case grammar.Name():
            return _letters_of(node.name, node, letters) or [node]
        case grammar.Call(arguments=(argument,)) if has_variable(argument):
            before = _letters_of(node.function, node, letters)
            return [*before, *linear_factors(argument, letters)] if before else [node]
        case grammar.Sum(terms=(left, grammar.Negation(operand=right))):
            a, b = _square_root(left), _square_root(right)
            if a and b:
                minus_b = grammar.Negation(node.span, b)
                return [grammar.Sum(node.span, (a, minus_b)), grammar.Sum(node.span, (a, b))]
    return [node]


def variable_name(name: str) -> str:
    """The one spelling of a variable: x_1 is x1. An underscore between two numbers stays."""
    return re.sub(r"(?<!\d)_(?=\d)", "", name)


def digits(value: Number) -> int:
    """About the length of a rational number. Others are bounded where they are made."""
    if not isinstance(value, Fraction):
        return 0
    return max(value.numerator.bit_length(), value.denominator.bit_length()) * 3 // 10


@lru_cache(maxsize=1_000)
def _checked_variable(name: str) -> str:
    name = variable_name(name)
    match = _VARIABLE.fullmatch(name)
    if match is None or not match[1].isalpha():
        raise InputError(_NOT_LINEAR)
    if name.casefold() in ("nan", "inf", "infinity"):
        raise InputError(f"{name} is not a rational number")
    if match[1] in FUNCTIONS:
        raise InputError(f"{match[1]} needs brackets right behind it, as in {match[1]}(2)")
    return name


def _sum(terms: list[Form]) -> Form:
    total: Form = {}
    for term in terms:
        for name, value in term.items():
            total[name] = _bounded(total[name] + value) if name in total else value
    return total


def _product(factors: list[Form]) -> Form:
    product = factors[0]
    for factor in factors[1:]:
        if _is_constant(product):
            product = _times(product[CONSTANT], factor)
        elif _is_constant(factor):
            product = _times(factor[CONSTANT], product)
        else:
            raise InputError(_NOT_LINEAR)
    return product


def _is_constant(form: Form) -> bool:
    return len(form) == 1 and CONSTANT in form


def _times(scale: Number, form: Form) -> Form:
    """The form times a number. A bare variable, as in most terms, needs no arithmetic."""
    return {name: scale if c is _ONE else _bounded(scale * c) for name, c in form.items()}


def _bounded(value: Number) -> Number:
    check_limit(digits(value), MAX_DIGITS, "digits in a coefficient")
    return value


def _is_positive_integer(value: Fraction) -> bool:
    return value.denominator == 1 and value > 0


def _letters_of(word: str, node: grammar.Node, letters: Container[str]) -> list[grammar.Node]:
    """The variables that a word such as xyz or x1 is the product of, if it is one."""
    name = variable_name(word)
    parts = [name] if name in letters else re.findall(r"[^\W\d_]\d*|.", name)
    if not all(part in letters for part in parts):
        return []
    return [grammar.Name(node.span, part) for part in parts]


def _square_root(node: grammar.Node) -> grammar.Node | None:
    """The a of a^2, which papers write in differences of squares such as x^2 - 4y^2."""
    match node:
        case grammar.Power(exponent=grammar.Number(value=2)):
            is_one_letter = not isinstance(node.base, grammar.Call) and not _is_word(node.base)
            return node.base if is_one_letter else None
        case grammar.Number():
            return grammar.Call(node.span, "sqrt", (node,))
        case grammar.Product():
            roots = [_square_root(factor) for factor in node.factors]
            if all(roots):
                return grammar.Product(node.span, tuple(filter(None, roots)))
    return None


def _is_word(node: grammar.Node) -> bool:
    return isinstance(node, grammar.Name) and len(node.name.rstrip("_0123456789")) > 1
