"""The one grammar for expressions, equations and nested lists: from text to a syntax tree.

Nothing here computes or runs what it reads. Whoever asks for a tree decides what its names mean.

    statement  = sum [relation statement]            x + 2y = 3,  A = [[1, 0], [0, 1]]
    sum        = product {("+" | "-") product}
    product    = signed {["*" | "/"] signed}         2x and 1/2 x are products, read from the left
    signed     = {"+" | "-"} power                   -2^2 is -4
    power      = atom [("^" | "**") signed]
    atom       = number | name | name list | "√" atom | quotation | list
    list       = "(" entries ")" | "[" entries "]" | "{" entries "}"

Commas separate entries. A semicolon or a line end also ends a row, as in ``[1, 0; 0, 1]``. In
square brackets that hold no comma and no variable, spaces separate entries, as in ``[1 -2]``.

>>> parse_expression("2x - 1")
Sum(terms=(Product(factors=(Number(value=Fraction(2, 1)), Name(name='x'))), \
Negation(operand=Number(value=Fraction(1, 1)))))
>>> [len(row) for row in parse_expression("[1 -2 3; 4 5 6]").rows]
[3, 3]
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction

from arrangement.errors import InputError
from arrangement.exact.rationals import to_fraction

__all__ = [
    "MAX_DEPTH",
    "MAX_TOKENS",
    "Call",
    "List",
    "Name",
    "Negation",
    "Node",
    "Number",
    "Power",
    "Product",
    "Quotation",
    "Reciprocal",
    "Relation",
    "Span",
    "Sum",
    "parse_expression",
    "parse_statements",
    "walk",
]

MAX_DEPTH = 50
"""Brackets, powers and relations nest at most so deeply, so it is safe to recurse on a tree."""
MAX_TOKENS = 2_000_000


@dataclass(slots=True)
class Span:
    """Where a node stands: ``text[start:end]``, which begins on this line, counted from 1."""

    start: int
    end: int
    line: int


@dataclass(slots=True)
class Node:
    """A part of a syntax tree. Two trees are equal if they differ only in their places.

    No node is ever changed. They are not frozen only because that doubles the time to make one.
    """

    span: Span = field(compare=False, repr=False)


@dataclass(slots=True)
class Number(Node):
    """A decimal without a sign, such as ``2.5`` or ``1e-3``."""

    value: Fraction


@dataclass(slots=True)
class Name(Node):
    """A word, such as ``x``, ``x_1`` or ``pi``. The letter π is the name ``pi``."""

    name: str


@dataclass(slots=True)
class Quotation(Node):
    """Text in quotation marks, which is left unread."""

    text: str


@dataclass(slots=True)
class Negation(Node):
    """``-operand``, and each term that is subtracted."""

    operand: Node


@dataclass(slots=True)
class Reciprocal(Node):
    """``1/operand``. It stands in a product, for each factor that is divided by."""

    operand: Node


@dataclass(slots=True)
class Sum(Node):
    """Two or more terms. A long sum is wide and not deep."""

    terms: tuple[Node, ...]


@dataclass(slots=True)
class Product(Node):
    """Two or more factors."""

    factors: tuple[Node, ...]


@dataclass(slots=True)
class Power(Node):
    """``base^exponent``."""

    base: Node
    exponent: Node


@dataclass(slots=True)
class Call(Node):
    """A name before brackets, such as ``sqrt(2)``. The sign √ is a call of ``sqrt``.

    Before square or curly brackets, as in ``matrix {{1, 0}}``, the one argument is that list.
    """

    function: str
    arguments: tuple[Node, ...]


@dataclass(slots=True)
class Relation(Node):
    """An equation, an assignment or an inequality. The symbol of the first two is ``=``."""

    left: Node
    symbol: str
    right: Node


@dataclass(slots=True)
class List(Node):
    """Entries in brackets. There is one row unless semicolons or line ends make several."""

    bracket: str
    rows: tuple[tuple[Node, ...], ...]

    @property
    def entries(self) -> tuple[Node, ...]:
        """The entries of all rows, in order."""
        return tuple(entry for row in self.rows for entry in row)


def parse_expression(text: str, where: str = "expression") -> Node:
    """The tree of a text that holds one statement. An error begins with ``where`` and the text."""
    return _TreeBuilder(text, where).only_statement()


def parse_statements(text: str) -> tuple[Node, ...]:
    """The trees of a text whose statements are separated by line ends, semicolons or commas.

    A comment runs from ``#`` to the end of its line. An error names the line, and quotes it.
    """
    return _TreeBuilder(text, None).all_statements()


def walk(node: Node) -> Iterator[Node]:
    """A node and all the nodes below it, in the order of the text."""
    yield node
    for child in _children(node):
        yield from walk(child)


def _children(node: Node) -> tuple[Node, ...]:
    match node:
        case Negation() | Reciprocal():
            return (node.operand,)
        case Sum():
            return node.terms
        case Product():
            return node.factors
        case Power():
            return (node.base, node.exponent)
        case Call():
            return node.arguments
        case Relation():
            return (node.left, node.right)
        case List():
            return node.entries
    return ()


# Each character becomes one character, so that places stay as they are.
_TYPOGRAPHY = str.maketrans("−–×·⋅÷＝＋－₀₁₂₃₄₅₆₇₈₉“”", '--***/=+-0123456789""')
_LETTERS = r"[^\W\d_π]++"
_TOKEN = re.compile(
    rf"""(?P<comment>\#.*+)
    |(?P<number>(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][+-]?[0-9]++)?)
    |(?P<name>π|{_LETTERS}(?:[_.]{_LETTERS})*+(?:_?[0-9]{{1,9}}(?:_[0-9]{{1,9}})?)?)
    |(?P<quotation>"[^"\n]*+"|(?<!\w)'[^'\n]*+')
    |(?P<symbol>\*\*|//|[=<>!:]=|\S)""",
    re.VERBOSE,
)
_SYNONYMS = {"**": "^", "//": "/", "==": "=", ":=": "=", "≤": "<=", "≥": ">=", "≠": "!=", "π": "pi"}
_RELATIONS = ("=", "<", ">", "<=", ">=", "!=")
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_END = ""


@dataclass(slots=True)
class _Token:
    kind: str
    text: str
    span: Span


@dataclass(slots=True)
class _Bracket:
    """What stands directly inside a pair of brackets, which decides what white space means."""

    symbol: str
    has_comma: bool = False
    has_variable: bool = False


class _TreeBuilder:
    """Recursive descent, with a method for each rule of the grammar."""

    def __init__(self, text: str, where: str | None) -> None:
        self._text = text
        self._where = where
        self._tokens = self._tokenize()
        self._brackets = self._survey_brackets()
        self._index = 0
        self._next = self._tokens[0]
        self._last = self._tokens[-1]
        self._depth = 0
        self._inside = _Bracket(_END, has_variable=True)

    def only_statement(self) -> Node:
        statement = self._statement()
        if self._next.text != _END:
            raise self._error(f"unexpected {_quoted(self._next.text)}")
        return statement

    def all_statements(self) -> tuple[Node, ...]:
        return tuple(statement for row in self._rows(_END) for statement in row)

    # Tokens.

    def _tokenize(self) -> list[_Token]:
        text = self._text if self._text.isascii() else self._text.translate(_TYPOGRAPHY)
        tokens: list[_Token] = []
        line = 1
        end = 0
        has_lines = "\n" in text
        for match in _TOKEN.finditer(text):
            kind = match.lastgroup or ""
            if kind == "comment":
                continue
            start = match.start()
            if has_lines:
                line += text.count("\n", end, start)
            end = match.end()
            word = match[0]
            tokens.append(_Token(kind, _SYNONYMS.get(word, word), Span(start, end, line)))
            if len(tokens) > MAX_TOKENS:
                problem = f"it has more than {MAX_TOKENS:,} numbers, names and signs"
                raise self._error(problem, tokens[-1])
        tokens.append(_Token("symbol", _END, Span(end, end, line)))
        return tokens

    def _survey_brackets(self) -> dict[int, _Bracket]:
        """What each opening bracket holds, by the index of its token."""
        brackets: dict[int, _Bracket] = {}
        still_open = [_Bracket(_END)]
        for index, token in enumerate(self._tokens):
            if token.text in _CLOSING:
                brackets[index] = _Bracket(token.text)
                still_open.append(brackets[index])
            elif token.text in _CLOSING.values() and len(still_open) > 1:
                closed = still_open.pop()
                still_open[-1].has_variable |= closed.has_variable
            elif token.text == ",":
                still_open[-1].has_comma = True
            elif token.kind == "name" and token.text != "pi":
                is_function = self._tokens[index + 1].text in _CLOSING
                still_open[-1].has_variable |= not is_function
        return brackets

    def _take(self) -> _Token:
        self._last = self._next
        if self._last.text != _END:
            self._index += 1
            self._next = self._tokens[self._index]
        return self._last

    def _since(self, first: _Token) -> Span:
        return Span(first.span.start, self._last.span.end, first.span.line)

    def _space_ends_entry(self) -> bool:
        """Whether white space stands before the next token, and separates two entries."""
        token = self._next
        inside = self._inside
        is_on_a_new_line = token.span.line > self._last.span.line
        if not is_on_a_new_line and (
            inside.symbol != "[" or inside.has_comma or inside.has_variable
        ):
            return False
        if token.text == _END or token.span.start == self._last.span.end:
            return False
        is_sign = token.text in ("+", "-")
        is_operator = is_sign or token.text in ("*", "/", "^", *_RELATIONS)
        if is_on_a_new_line:
            if inside.symbol == _END:
                return True
            # In brackets a long formula may go on in the next line, but a row of numbers may not.
            if inside.has_variable or inside.symbol == "(":
                return not is_operator
        if is_sign:  # [1 -2] has two entries, and [1 - 2] has one.
            return self._tokens[self._index + 1].span.start == token.span.end
        return not is_operator

    def _goes_on_with(self, *symbols: str) -> bool:
        return self._next.text in symbols and not self._space_ends_entry()

    # The rules.

    def _statement(self) -> Node:
        first = self._next
        left = self._sum()
        if not self._goes_on_with(*_RELATIONS):
            return left
        symbol = self._take().text
        self._descend()
        right = self._statement()
        self._depth -= 1
        return Relation(self._since(first), left, symbol, right)

    def _sum(self) -> Node:
        first = self._next
        terms = [self._product()]
        while self._goes_on_with("+", "-"):
            sign = self._take()
            term = self._product()
            terms.append(term if sign.text == "+" else Negation(self._since(sign), term))
        return terms[0] if len(terms) == 1 else Sum(self._since(first), tuple(terms))

    def _product(self) -> Node:
        first = self._next
        factors = [self._signed()]
        while True:
            if self._goes_on_with("*"):
                self._take()
                factors.append(self._signed())
            elif self._goes_on_with("/"):
                slash = self._take()
                divisor = self._signed()
                factors.append(Reciprocal(self._since(slash), divisor))
            elif self._factor_follows():
                factors.append(self._power())
            else:
                break
        return factors[0] if len(factors) == 1 else Product(self._since(first), tuple(factors))

    def _factor_follows(self) -> bool:
        """Whether the next token multiplies without a sign, as in 2x. A number never does."""
        begins_factor = self._next.kind == "name" or self._next.text in ("(", "√")
        return begins_factor and not self._space_ends_entry()

    def _signed(self) -> Node:
        first = self._next
        negative = False
        while self._next.text in ("+", "-"):
            if self._take().text == "-":
                negative = not negative
        operand = self._power()
        return Negation(self._since(first), operand) if negative else operand

    def _power(self) -> Node:
        first = self._next
        base = self._atom()
        if not self._goes_on_with("^"):
            return base
        self._take()
        self._descend()
        exponent = self._signed()
        self._depth -= 1
        return Power(self._since(first), base, exponent)

    def _atom(self) -> Node:
        token = self._next
        if token.text in _CLOSING:
            return self._list_or_group()
        if token.kind == "symbol" and token.text != "√":
            raise self._error(f"expected a number or a variable {self._here()}")
        self._take()
        if token.kind == "number":
            return self._number(token)
        if token.kind == "quotation":
            return Quotation(token.span, token.text[1:-1])
        if token.text == "√":
            self._descend()
            radicand = self._atom()
            self._depth -= 1
            return Call(self._since(token), "sqrt", (radicand,))
        if token.text != "pi" and self._goes_on_with("("):
            arguments = self._list().entries
            return Call(self._since(token), token.text, arguments)
        if self._goes_on_with("[", "{"):
            argument = self._list()
            return Call(self._since(token), token.text, (argument,))
        return Name(token.span, token.text)

    def _number(self, token: _Token) -> Number:
        if len(token.text) < 20 and token.text.isdigit():  # Most are, and this way is quicker.
            return Number(token.span, Fraction(int(token.text)))
        try:
            return Number(token.span, to_fraction(token.text))
        except InputError as error:
            raise self._error(str(error).removeprefix("number: "), token) from None

    def _list_or_group(self) -> Node:
        """Round brackets around one entry only group it. As in Python, ``(1,)`` is a list."""
        found = self._list()
        ends_in_comma = self._tokens[self._index - 2].text == ","
        if found.bracket == "(" and len(found.entries) == 1 and not ends_in_comma:
            return found.entries[0]
        return found

    def _list(self) -> List:
        self._descend()
        outside = self._inside
        self._inside = self._brackets[self._index]
        opening = self._take()
        rows = self._rows(_CLOSING[opening.text])
        self._take()
        self._inside = outside
        self._depth -= 1
        return List(self._since(opening), opening.text, rows)

    def _rows(self, closing: str) -> tuple[tuple[Node, ...], ...]:
        """The entries up to the closing bracket, which is left to be taken."""
        rows: list[list[Node]] = [[]]
        while self._next.text != closing:
            if self._next.text == ";":
                self._take()
                rows.append([])
                continue
            rows[-1].append(self._statement())
            if self._next.text == ",":
                self._take()
            elif self._space_ends_entry():
                if self._next.span.line > self._last.span.line:
                    rows.append([])
            elif closing == _END and self._next.text not in (";", _END):
                raise self._error(f"unexpected {_quoted(self._next.text)}")
            elif self._next.text not in (";", closing):
                raise self._error(f"expected {closing!r} {self._here()}")
        return tuple(tuple(row) for row in rows if row)

    # Errors.

    def _descend(self) -> None:
        self._depth += 1
        if self._depth > MAX_DEPTH:
            raise self._error(f"it has more than {MAX_DEPTH} levels of brackets or powers")

    def _here(self) -> str:
        return "at the end" if self._next.text == _END else f"before {_quoted(self._next.text)}"

    def _error(self, problem: str, token: _Token | None = None) -> InputError:
        if self._where is not None:
            return InputError(f"{self._where}, {_quoted(self._text)}: {problem}")
        line = (token or self._next).span.line
        shown = self._text.split("\n", line)[line - 1].strip()
        return InputError(f"line {line}, {_quoted(shown)}: {problem}")


def _quoted(text: str) -> str:
    return repr(text if len(text) <= 40 else text[:37] + "...")
