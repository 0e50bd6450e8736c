"""Hyperplanes from equations such as ``x + 2y = 3``, from expressions, and from their products."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from aps_geometry.io.arrangements.forms import (
    CONSTANT,
    Form,
    digits,
    linear_factors,
    linear_form,
    variable_name,
)
from aps_geometry.io.limits import MAX_CELLS, MAX_TOTAL_DIGITS, check_limit
from aps_geometry.io.literals import has_variable
from aps_geometry.text import quoted
from arrangement.errors import InputError
from arrangement.exact import grammar
from arrangement.exact.algebraic import Number

__all__ = ["Equations", "parse_equations"]

_BASIS = re.compile(r"(?<![\w.])([eE])(_?[0-9]++)?(?!\w)")
_ONE_LETTER = re.compile(r"(?<![^\W\d])[^\W\d_](?:_?\d++)?+(?![^\W\d]|\()")
_COORDINATES = "xyzw"


class Equations(NamedTuple):
    """The rows ``normal . variables = offset``."""

    variables: list[str]
    normals: list[list[Number]]
    offsets: list[Number]


class _Entry(NamedTuple):
    """One equation or expression. ``where`` gives its place and its text."""

    where: str
    tree: grammar.Node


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
    # One tree at a time, since keeping thousands makes Python's garbage collector slow.
    parsed = (entry for place, text in entries for entry in _entries_in(place, text, basis))

    forms: list[Form] = []
    digits_in_all = 0
    has_equation = False
    has_product = False
    first_expression = None
    for where, written in parsed:
        tree = written if forms else _without_its_name(written, letters)
        if isinstance(tree, grammar.Relation):
            has_equation = True
        elif first_expression is None:
            first_expression = where
        if has_equation and first_expression is not None:
            raise InputError(f"{first_expression}: expected '=' at the end")
        try:
            found = _forms(tree, letters)
            _require_declared(found, declared)
        except InputError as error:
            raise type(error)(f"{where}: {error}") from None
        forms += found
        has_product = has_product or len(found) > 1
        digits_in_all += sum(digits(value) for form in found for value in form.values())
        check_limit(digits_in_all, MAX_TOTAL_DIGITS, "digits in all")
    if has_product and notes is not None:
        notes.append("each factor of a product is a hyperplane, whatever its power")
    return _rows(forms, declared)


def _require_declared(forms: list[Form], declared: Sequence[str]) -> None:
    if declared:
        strangers = {name for form in forms for name in form} - {CONSTANT, *declared}
        if strangers:
            raise InputError(f"{quoted(min(strangers))} is not among the declared variables")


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


def _entries_in(place: str, text: str, basis: set[str]) -> Iterator[_Entry]:
    """The equations in a text, which may be a list of them. One with ± stands for two."""
    try:
        text = _without_exponents(text, basis)
    except InputError as error:
        raise InputError(f"{place}, {quoted(text)}: {error}") from None
    plus = _members(grammar.parse_expression(text.replace("±", "+"), place))
    minus = plus
    if "±" in text:
        minus = _members(grammar.parse_expression(text.replace("±", "-"), place))
    for tree, twin in zip(plus, minus, strict=False):
        own = text[tree.span.start : tree.span.end]
        where = f"{place}, {quoted(own)}"
        if isinstance(tree, grammar.Quotation):
            yield from _entries_in(place, own[1:-1], set())
            continue
        has_two_signs = minus is not plus and tree != twin
        if has_two_signs and text.count("±", max(tree.span.start - 1, 0), tree.span.end) > 1:
            raise InputError(f"{where}: with several ±, write each equation out")
        yield _Entry(where, tree)
        if has_two_signs:
            yield _Entry(where, twin)


def _members(tree: grammar.Node) -> list[grammar.Node]:
    """The entries of a list, which may have a name, or else the tree itself."""
    match tree:
        case grammar.List():
            return [member for entry in tree.entries for member in _members(entry)]
        case grammar.Relation(
            left=grammar.Name(), symbol="=", right=grammar.List() | grammar.Call(function="H")
        ):
            return _members(tree.right)
        case grammar.Call(function="H"):  # Sage's usual name for the space of arrangements.
            return [member for entry in tree.arguments for member in _members(entry)]
    return [tree]


def _forms(tree: grammar.Node, letters: set[str]) -> list[Form]:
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
        return list(map(linear_form, factors))
    form = linear_form(tree)
    if set(form) == {CONSTANT} and not is_equation:
        raise InputError("it has no variable")
    return [form]


def _letters(texts: list[str]) -> set[str]:
    """The variables of which a word such as xyz may be the product."""
    return {*_COORDINATES, *map(variable_name, set(_ONE_LETTER.findall("\n".join(texts))))}


def _without_its_name(tree: grammar.Node, letters: set[str]) -> grammar.Node:
    """The product in ``Q = xy(x + y)`` or ``f(x, y) = ...``. A surface such as z = xy stays."""
    match tree:
        case grammar.Relation(
            left=grammar.Name(name=name) | grammar.Call(function=name), symbol="=", right=right
        ):
            is_a_variable = grammar.Name(tree.span, name) in grammar.walk(right)
            if re.match(r"[fgpqA-V](?![a-z])|poly", name) and not is_a_variable:
                with suppress(InputError):  # It comes again, with its place, when this is read.
                    if len(linear_factors(right, letters)) > 1:
                        return right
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
