"""The linear factors of a product such as ``xy(x^2 - y^2)``, as papers write an arrangement."""

import re
from collections.abc import Container
from fractions import Fraction

from arrangement.exact import grammar
from arrangement.exact.expressions import CONSTANT, has_variable, linear_form
from arrangement.exact.tokens import variable_name

__all__ = ["linear_factors"]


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
