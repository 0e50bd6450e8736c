"""Hyperplanes from equations such as ``x + 2y = 3``, from expressions, and from their products."""

import re
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple
from unicodedata import normalize

from aps_geometry.io.arrangements.factors import linear_factors
from aps_geometry.io.limits import MAX_CELLS, MAX_TOTAL_DIGITS, check_limit
from aps_geometry.io.notes import Assumption
from aps_geometry.text import quoted
from arrangement.errors import InputError
from arrangement.exact import grammar
from arrangement.exact.algebraic import Number
from arrangement.exact.expressions import (
    CONSTANT,
    FUNCTIONS,
    NOT_LINEAR,
    Form,
    digits,
    has_variable,
    linear_form,
)
from arrangement.exact.tokens import variable_name

__all__ = ["Equations", "parse_equations"]

_BASIS = re.compile(r"(?<![\w.])([eE])(_?[0-9]++)?(?!\w)")
_ONE_LETTER = re.compile(r"(?<![^\W\d])(?:[xyzw]_?\d++|[^\W\d_](?:_?\d++)?+(?![^\W\d]|\())")
_VARIABLE = re.compile(r"([^\W\d_]+)\d*(?:_\d+)?")
_POLYNOMIAL = re.compile(r"[fgpqA-V](?![a-z])|poly")
_FUNCTION = re.compile(r"(?:[f-hk-qyF-L]|ell)_?\d*")
_COORDINATES = "xyzw"


class Equations(NamedTuple):
    """The rows ``normal . variables = offset``."""

    variables: list[str]
    normals: list[list[Number]]
    offsets: list[Number]


def parse_equations(
    entries: list[tuple[str, str]], declared: Sequence[str] = (), notes: list[str] | None = None
) -> Equations:
    """The rows of ``left - right = 0``, from entries that each have a place and a text.

    If no entry has an equals sign, each is an expression that is zero. A product that is zero gives
    a row for each factor. The variables are the ``declared`` ones, or else those that occur.
    """
    texts = [text for _, text in entries]
    basis = _basis_vectors(texts)
    letters = set(declared) or _letters(texts)
    remarks: list[str] = []
    forms: list[Form] = []
    digits_in_all = 0
    has_equation = False
    first_expression = None
    for place, text in entries:
        where = f"{place}, {quoted(text)}"
        for written in _trees(text, basis, place):
            try:
                tree = written if forms else _without_its_name(written, letters)
                found = _forms(_as_graph(tree, remarks), letters, remarks)
                _check_variables(found, declared)
            except InputError as error:
                raise type(error)(f"{where}: {error}") from None
            if isinstance(tree, grammar.Relation):
                has_equation = True
            elif first_expression is None:
                first_expression = where
            forms += found
            digits_in_all += sum(digits(value) for form in found for value in form.values())
            check_limit(digits_in_all, MAX_TOTAL_DIGITS, "digits in all")
        if has_equation and first_expression is not None:
            raise InputError(f"{first_expression}: expected '=' at the end")
    if notes is not None:
        notes += dict.fromkeys(remarks)
    return _rows(forms, declared)


def _trees(text: str, basis: set[str], place: str) -> list[grammar.Node]:
    """The tree of an equation. One with ± stands for two."""
    try:
        if text.count("±") > 1:
            raise InputError("with several ±, write each equation out")
        text = _without_exponents(text, basis)
    except InputError as error:
        raise InputError(f"{place}, {quoted(text)}: {error}") from None
    signs = "+-" if "±" in text else "+"
    return [grammar.parse_expression(text.replace("±", sign), place) for sign in signs]


def _check_variables(forms: list[Form], declared: Sequence[str]) -> None:
    for name in (name for form in forms for name in form if name != CONSTANT):
        _check_name(name)
        if declared and name not in declared:
            raise InputError(f"{quoted(name)} is not among the declared variables")


@lru_cache(maxsize=1_000)
def _check_name(name: str) -> None:
    match = _VARIABLE.fullmatch(name)
    if match is None or not match[1].isalpha():
        raise InputError(NOT_LINEAR)
    if name.casefold() in ("nan", "inf", "infinity"):
        raise InputError(f"{name} is not a rational number")
    if match[1] in FUNCTIONS:
        raise InputError(f"{match[1]} needs brackets right behind it, as in {match[1]}(2)")


def _rows(forms: list[Form], declared: Sequence[str]) -> Equations:
    names = {name for form in forms for name in form} - {CONSTANT}
    if not names:
        raise InputError("no equation has a variable")
    if not declared:
        _refuse_lookalikes(names)
    variables = list(declared) or sorted(names, key=_order)
    check_limit(len(forms) * len(variables), MAX_CELLS, "coefficients")
    zero = Fraction(0)
    normals = [[form.get(name, zero) for name in variables] for form in forms]
    return Equations(variables, normals, [-form.get(CONSTANT, zero) for form in forms])


def _forms(tree: grammar.Node, letters: set[str], notes: list[str]) -> list[Form]:
    """The hyperplanes of one equation or expression."""
    is_equation = isinstance(tree, grammar.Relation)
    if isinstance(tree, grammar.Relation):
        if tree.symbol != "=":
            raise InputError("a hyperplane is an equation, not an inequality")
        if not isinstance(tree.right, grammar.Number) or tree.right.value != 0:
            minus_right = grammar.Negation(tree.span, tree.right)
            return [linear_form(grammar.Sum(tree.span, (tree.left, minus_right)))]
        tree = tree.left

    factors = linear_factors(tree, letters)
    is_product = len(factors) > 1 or isinstance(tree, grammar.Power)
    if is_product and factors and all(map(has_variable, factors)):
        notes.append("each factor of a product is a hyperplane, whatever its power")
        return list(map(linear_form, factors))
    form = linear_form(tree)
    if set(form) == {CONSTANT} and not is_equation:
        raise InputError("it has no variable")
    return [form]


def _letters(texts: list[str]) -> set[str]:
    """The variables of which a word such as xyz may be the product."""
    text = normalize("NFKC", "\n".join(texts))  # So x₁ is x1.
    return {*_COORDINATES, *map(variable_name, set(_ONE_LETTER.findall(text)))}


def _without_its_name(tree: grammar.Node, letters: set[str]) -> grammar.Node:
    """The product in ``Q = xy(x + y)`` or ``f(x, y) = ...``. A surface such as z = xy stays."""
    match tree:
        case grammar.Relation(
            left=grammar.Name(name=name) | grammar.Call(function=name), symbol="=", right=right
        ) if _POLYNOMIAL.match(name):
            is_a_variable = grammar.Name(tree.span, name) in grammar.walk(right)
            if not is_a_variable and len(linear_factors(right, letters)) > 1:
                return right
    return tree


def _as_graph(tree: grammar.Node, notes: list[str]) -> grammar.Node:
    """The equation y = 2x + 1 for ``f(x) = 2x + 1``. Any other tree stays."""
    match tree:
        case grammar.Relation(
            left=grammar.Call(function=name, arguments=(grammar.Name(), *_) as arguments),
            symbol="=",
        ) if _FUNCTION.fullmatch(name):
            has_only_x = linear_form(tree.right).keys() <= {"x", CONSTANT}
            if arguments != (grammar.Name(tree.span, "x"),) or not has_only_x:
                raise InputError(
                    f"it may mean the zeros of {name} or its graph: write 0, or a new variable, "
                    f"in place of {name}(...)"
                )
            notes.append(Assumption("a function of x stands for its graph, y = f(x)"))
            return grammar.Relation(tree.span, grammar.Name(tree.span, "y"), "=", tree.right)
    return tree


def _basis_vectors(texts: list[str]) -> set[str]:
    """The variables such as e1, beside which 2e1 is no power of ten."""
    basis = {"".join(parts).replace("_", "") for text in texts for parts in _BASIS.findall(text)}
    if not basis and not any(re.search(r"[^\W\de]", text) for text in texts):  # As in 2e1 = 3e2.
        basis.update(name for text in texts for name in re.findall("e[0-9]+", text))
    return basis


def _without_exponents(text: str, basis: set[str]) -> str:
    """Beside the variable e1, 2e1 is twice that. Beside e2 alone, or 2e-1 beside e, is unclear."""

    def product(match: re.Match[str]) -> str:
        letter, power = match.groups()
        if letter + power in basis:
            return f"*{match[0]}"
        if any(name[0] == letter and (len(name) > 1) == power.isdigit() for name in basis):
            raise InputError(
                f"{quoted(match[0])} may be a power of ten or begin with a variable: put * before "
                "the variable, or write the number out"
            )
        return match[0]

    return re.sub(r"(?<=[0-9.])([eE])([+-]?[0-9]+)", product, text) if basis else text


def _refuse_lookalikes(names: set[str]) -> None:
    """As a new variable, "xy" or a stray capital would add a dimension that nobody meant."""
    folded: dict[str, str] = {}
    letters = {*_COORDINATES, *(name for name in names if len(name) == 1)}
    for name in sorted(names):
        if len(name) > 1 and (set(name) <= letters or (len(name) == 2 and name[1] in letters)):
            raise InputError(f"{quoted(name)} looks like a product, which is not linear")
        other = folded.setdefault(name.casefold(), name)
        if other != name:
            raise InputError(
                f"the variables {quoted(other)} and {quoted(name)} differ only in case"
            )


def _order(name: str) -> tuple[str, int, int]:
    """The order x, y, z, w, and otherwise by name and number."""
    stem = name.rstrip("0123456789")
    index = int(name[len(stem) :] or -1)
    stem = stem.casefold()
    return ("x", _COORDINATES.index(stem), index) if stem in set(_COORDINATES) else (stem, 0, index)
