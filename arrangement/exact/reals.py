"""Exact real numbers, rational or not: from whatever users pass, and back to text."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import reduce
from numbers import Real
from typing import TYPE_CHECKING

from arrangement.errors import InputError
from arrangement.exact.algebraic import Algebraic, Number, Scalar, number_text, polynomial_in
from arrangement.exact.rationals import excerpt, nearest_double, to_fraction

if TYPE_CHECKING:
    from arrangement.exact.number_fields.field import NumberField

__all__ = [
    "coefficients",
    "common_field",
    "factor_text",
    "in_field",
    "is_from_sympy",
    "number_text",
    "quotient",
    "to_double",
    "to_number",
]

_EXPRESSION = re.compile(r"[(*^√π]|\bpi\b|GoldenRatio|[\d.]\s*[+-]|/.*/")
"""Text without any of these was meant as a decimal or a fraction, and gets their error messages."""


def to_number(value: object, where: str = "number", floats: str = "decimal") -> Number:
    """The exact value of anything that may be a coefficient of an arrangement.

    Parameters
    ----------
    value : number or str
        An integer, fraction, decimal or float, a SymPy number, or an expression in rationals,
        ``sqrt``, rational powers, and ``cos``, ``sin`` and ``tan`` of rational multiples of ``pi``.
    where : str
        Names the value in an error message.
    floats : {"decimal", "binary"}
        Whether a float means its shortest decimal, or the number that it stores.

    Returns
    -------
    Fraction or Algebraic
        A ``Fraction`` whenever the value is rational.

    Raises
    ------
    InputError
        If the value is not a real algebraic number of these kinds.
    TooLargeError
        If it needs a field whose degree is over 64.

    Examples
    --------
    >>> to_number("sqrt(8)"), to_number("2*cos(pi/3)"), to_number(0.3)
    (2*sqrt(2), Fraction(1, 1), Fraction(3, 10))
    """
    if type(value) is int:  # The commonest entry is spared the slower tests below.
        return Fraction(value)
    if isinstance(value, Algebraic):
        return value
    if not isinstance(value, str | Real) and is_from_sympy(value):
        value = str(value)  # SymPy prints its numbers in our grammar.
    try:
        return to_fraction(value, where, floats)
    except InputError:
        if not isinstance(value, str) or not _EXPRESSION.search(value):
            raise
    # Most programs never meet an expression, and start sooner without the grammar.
    from arrangement.exact.expressions import evaluate
    from arrangement.exact.grammar import parse_expression

    return evaluate(parse_expression(value, where), f"{where}, {excerpt(value)!r}")


def factor_text(value: Scalar) -> str:
    """``number_text`` for a coefficient before a variable: a sum is put in brackets."""
    text = number_text(value)
    depth = 0
    for character in text[1:] if text[0] == "-" else text:
        if character == "(":
            depth += 1
        elif character == ")":
            depth -= 1
        elif character in "+-" and depth == 0:
            return f"({text})"
    return text


def quotient(numerator: Scalar, denominator: Scalar) -> Number:
    """Divide exactly. Python's own ``/`` would make a float of two integers."""
    if isinstance(numerator, int) and isinstance(denominator, int):
        return Fraction(numerator, denominator)
    exact: Number = numerator / denominator  # type: ignore[assignment]
    return exact


def to_double(value: Scalar) -> float:
    """The nearest double. Beyond their range it is infinite, where ``float`` would raise."""
    if isinstance(value, Algebraic):
        return float(value)
    return nearest_double(value.numerator, value.denominator)


def common_field(numbers: Iterable[Scalar]) -> "NumberField | None":
    """One field that holds all these numbers, or None if they are rational."""
    fields = {number._field: None for number in numbers if type(number) is Algebraic}
    if not fields:
        return None
    largest_first = sorted(fields, key=lambda field: field.preference())
    return reduce(lambda joined, field: joined.join(field), largest_first)


def in_field(field: "NumberField | None", numbers: Sequence[Scalar]) -> Sequence[Scalar]:
    """The same numbers, written in their ``common_field``. Numbers of one field compute fastest."""
    if field is None:
        return numbers
    return [
        Algebraic(field, polynomial_in(field, x)) if isinstance(x, Algebraic) else x
        for x in numbers
    ]


def coefficients(field: "NumberField", number: Scalar) -> tuple[Fraction, ...]:
    """The number as a combination of the powers of the field's generator, from the power 0."""
    return field.coefficients(polynomial_in(field, number))


def is_from_sympy(value: object) -> bool:
    """This tells without importing SymPy."""
    return type(value).__module__.startswith("sympy.")
