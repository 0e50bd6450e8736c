"""Nested lists of numbers and quotations, from their syntax trees."""

import re
from collections.abc import Callable
from typing import Any

from arrangement.errors import InputError
from arrangement.exact import grammar
from arrangement.exact.expressions import CONSTANTS, FUNCTIONS

__all__ = ["has_variable", "literals_in"]

_WRAPPERS = re.compile(r"(?i)(?:\w+\.)*(?:(?:as)?array|tensor|mat|matrix|vector|list|tuple)")
_ELEMENT_TYPES = re.compile(r"QQ|ZZ|Int\d*|Float\d*|Rational")  # As in Julia's Int[1 2; 3 4].


class _NoLiteral(Exception):
    """The tree holds something that only running the program would give a value."""


def literals_in(text: str, check_ring: Callable[[str], None]) -> list[Any] | None:
    """The lists in a text, each number as it is written. None if anything else is in the text.

    ``check_ring`` gets the first argument of ``matrix(QQ, ...)``.

    >>> literals_in("array([[1 -2], [3//4, sqrt(2)]], dtype=float)", print)
    [[['1', '-2'], ['3/4', 'sqrt(2)']]]
    """
    try:
        trees = grammar.parse_statements(text)
    except InputError:
        return None
    try:
        lists = [_literal(tree, text, check_ring) for tree in trees]
    except _NoLiteral:
        return None
    return lists if all(isinstance(entry, list) for entry in lists) else None


def has_variable(tree: grammar.Node) -> bool:
    """Whether a tree has a name that is no known constant or function."""
    return any(
        (isinstance(node, grammar.Name) and node.name not in CONSTANTS)
        or (isinstance(node, grammar.Call) and node.function not in FUNCTIONS)
        for node in grammar.walk(tree)
    )


def _literal(node: grammar.Node, text: str, check_ring: Callable[[str], None]) -> Any:
    match node:
        case grammar.Quotation():
            return node.text
        case grammar.List():
            rows = [[_literal(entry, text, check_ring) for entry in row] for row in node.rows]
            entries = [entry for row in rows for entry in row]
            is_flat = not any(isinstance(entry, list) for entry in entries)
            # [1 2; 3 4] has rows, but a line end between two lists only separates them.
            return rows if is_flat and len(rows) > 1 else entries
        case grammar.Call() if node.function not in FUNCTIONS:
            return _wrapped(node, text, check_ring)
        case grammar.Name() if node.name.casefold() in ("none", "inf", "nan"):
            return node.name
    if isinstance(node, grammar.Relation) or has_variable(node):
        raise _NoLiteral
    return text[node.span.start : node.span.end].replace("//", "/")


def _wrapped(call: grammar.Call, text: str, check_ring: Callable[[str], None]) -> Any:
    """The list in ``array(list)``, ``matrix(QQ, list)`` or ``matrix(QQ, rows, columns, list)``."""
    if not _WRAPPERS.fullmatch(call.function) and not _ELEMENT_TYPES.fullmatch(call.function):
        raise _NoLiteral
    arguments = [node for node in call.arguments if not isinstance(node, grammar.Relation)]
    if not arguments:
        raise _NoLiteral
    *leading, last = arguments
    content = _literal(last, text, check_ring)
    if leading and not isinstance(leading[0], grammar.Number):
        ring = leading.pop(0)
        check_ring(text[ring.span.start : ring.span.end])
    sizes = [node.value for node in leading if isinstance(node, grammar.Number)]
    if not isinstance(content, list) or len(sizes) < len(leading) or len(sizes) > 2:
        raise _NoLiteral
    if not sizes or any(isinstance(entry, list) for entry in content):
        return content
    width = len(content) / sizes[0] if sizes[0] else None
    if not width or width.denominator > 1 or sizes[1:] not in ([], [width]):
        raise _NoLiteral
    return [content[k : k + int(width)] for k in range(0, len(content), int(width))]
