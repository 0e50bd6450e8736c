"""What a program writes out, such as ``array([[1, 2], [3, 4]]).T``, in the form of JSON."""

import re
from contextlib import suppress
from dataclasses import dataclass

from aps_geometry.io.documents import without_repeats
from aps_geometry.io.formats import Json
from aps_geometry.io.statements import Statement
from arrangement.errors import InputError
from arrangement.exact import grammar
from arrangement.exact.algebraic import number_text
from arrangement.exact.expressions import FUNCTIONS, evaluate, has_variable

__all__ = ["literals_in", "require_ordered"]

# The second half is for Julia, which writes the type of the entries, as in Int[1 2; 3 4].
_WRAPPER = re.compile(
    r"(?i:(?:\w+\.)*(?:(?:as)?array|tensor|mat|matrix|vector|list|tuple))"
    r"|QQ|ZZ|Int\d*|Float\d*|Rational"
)
_ORDERED = ("QQ", "ZZ", "AA", "RR", "RDF", "RationalField", "Rationals", "RealField")
_FINITE = re.compile(r"\b(?:GF|FiniteField|finite_field|Integers|IntegerModRing|Zmod)\b|ZZ */")


class _NoLiteral(Exception):
    """The tree holds something that only running the program would give a value."""


def literals_in(statement: Statement, *, has_formulas: bool = False) -> list[Json] | None:
    """The values between the commas of a text, or None unless each is written out.

    With ``has_formulas`` an entry may have variables. It then stays the text that it is.

    >>> literals_in(Statement(1, "array([[1 -2], [3//4, sqrt(8)]], dtype=float).T"))
    [[['1', '3/4'], ['-2', '2*sqrt(2)']]]
    """
    text = f"({statement.text.rstrip(',')},)"
    try:
        tree = grammar.parse_expression(text, is_matrix=not has_formulas)
    except InputError:
        return None
    try:
        return _Reader(statement, text, has_formulas).list_in(tree)
    except _NoLiteral:
        return None


def require_ordered(ring: str, statement: Statement) -> None:
    """Refuse numbers that are not the real ones, or a part of them."""
    if _FINITE.search(ring):
        raise statement.error(
            f"the field is {ring}, which has no order, so its hyperplanes have no sides"
        )
    if ring.partition("(")[0].strip() not in _ORDERED:
        raise statement.error(
            f"the field {ring} is not known to be real: use QQ or AA, and write numbers such as "
            "sqrt(5) out"
        )


@dataclass
class _Reader:
    """Turns the nodes of the tree of ``text`` into lists, objects and the texts of cells."""

    statement: Statement
    text: str
    has_formulas: bool

    def list_in(self, node: grammar.Node) -> list[Json]:
        value = self._value(node)
        if not isinstance(value, list):
            raise _NoLiteral
        return value

    def _value(self, node: grammar.Node) -> Json:
        match node:
            case grammar.Number() | grammar.Negation(operand=grammar.Number()):
                return self._written(node)
            case grammar.Quotation():
                return node.text
            case grammar.Name() if node.name.casefold() in ("none", "inf", "nan"):
                return node.name
            case grammar.List(rows=((grammar.Relation(symbol=":"), *_), *_)):
                return without_repeats(list(map(self._pair, node.entries)))
            case grammar.List():
                return self._list(node)
            case grammar.Call() if node.function not in FUNCTIONS:
                return self._call(node)
            case grammar.Product(factors=(grammar.Name(name="transpose"), matrix)):  # Macaulay2.
                return _transposed(self.list_in(matrix))
            case grammar.Sum(terms=(grammar.List(), *_)) if self.has_formulas:  # Sage joins lists.
                return [entry for term in node.terms for entry in self.list_in(term)]
        return self._formula(node)

    def _written(self, node: grammar.Node) -> str:
        return self.text[node.span]

    def _formula(self, node: grammar.Node) -> str:
        has_list = any(isinstance(part, grammar.List) for part in grammar.walk(node))
        is_number = not (has_list or has_variable(node) or isinstance(node, grammar.Relation))
        if not is_number and not self.has_formulas:
            raise _NoLiteral
        # Whoever needs an entry that has no value, such as 1/0, will refuse it with its place.
        with suppress(InputError):
            return number_text(evaluate(node))
        return self._written(node)

    def _pair(self, node: grammar.Node) -> tuple[str, Json]:
        if not isinstance(node, grammar.Relation) or node.symbol != ":":
            raise _NoLiteral
        return self._written(node.left).strip("\"'"), self._value(node.right)

    def _list(self, node: grammar.List) -> list[Json]:
        rows = [list(map(self._value, row)) for row in node.rows]
        entries = [entry for row in rows for entry in row]
        # [1 2; 3 4] has rows, but a line end between two lists only separates them.
        return list(rows) if _is_flat(entries) and len(rows) > 1 else entries

    def _call(self, call: grammar.Call) -> list[Json]:
        match call:
            case grammar.Call(function=".T" | ".transpose" | "transpose" | "t", arguments=[matrix]):
                return _transposed(self.list_in(matrix))
            case grammar.Call(function="c" | "rbind"):  # R's lists.
                return list(map(self._value, call.arguments))
        return self._wrapped(call)

    def _wrapped(self, call: grammar.Call) -> list[Json]:
        """The list in ``array([...])``, ``matrix(QQ, 2, 3, [...])`` or ``matrix(c(...), 2)``."""
        arguments = [node for node in call.arguments if not isinstance(node, grammar.Relation)]
        if not _WRAPPER.fullmatch(call.function) or not arguments:
            raise _NoLiteral
        is_r = isinstance(arguments[0], grammar.Call) and arguments[0].function == "c"
        content = self.list_in(arguments.pop(0) if is_r else arguments.pop())
        if arguments and not isinstance(arguments[0], grammar.Number):
            require_ordered(self._written(arguments.pop(0)), self.statement)
        options = dict(zip(("nrow", "ncol", "byrow"), map(self._written, arguments), strict=False))
        for node in call.arguments:
            if isinstance(node, grammar.Relation):  # R has nrow, and Sage has nrows.
                options[self._written(node.left).removesuffix("s")] = self._written(node.right)

        if is_r and options.keys() - {"nrow", "ncol", "byrow"}:  # R would take by= for byrow=.
            raise _NoLiteral
        height, width = options.get("nrow"), options.get("ncol")
        if not is_r and not (_is_flat(content) and (height or width)):
            return content
        match options.get("byrow", "FALSE" if is_r else "TRUE"):
            case "TRUE" | "T":
                return _in_rows(content, height, width)
            case "FALSE" | "F":
                return _transposed(_in_rows(content, width, height))
        raise _NoLiteral


def _is_flat(entries: list[Json]) -> bool:
    return all(isinstance(entry, str) for entry in entries)


def _transposed(matrix: list[Json]) -> list[Json]:
    """The columns of a matrix. A flat list is one row."""
    rows = [matrix] if _is_flat(matrix) else matrix
    lists = [row for row in rows if isinstance(row, list)]
    if len(lists) < len(rows) or len(set(map(len, lists))) > 1:
        raise _NoLiteral
    return [list(column) for column in zip(*lists, strict=True)]


def _in_rows(entries: list[Json], height: str | None, width: str | None) -> list[Json]:
    """A flat list, cut into rows. At least one of the two sizes must be written out."""
    for length in range(1, len(entries) + 1):
        count, rest = divmod(len(entries), length)
        sizes = (str(count), str(length))
        if not rest and (height, width) in (sizes, (sizes[0], None), (None, sizes[1])):
            return [entries[start : start + length] for start in range(0, len(entries), length)]
    raise _NoLiteral
