r"""The one grammar for expressions, equations and nested lists: from text to a syntax tree.

Nothing here computes or runs what it reads. Whoever asks for a tree decides what its names mean.

    statement  = sum [relation statement]            x + 2y = 3,  A = [[1, 0], [0, 1]]
    sum        = product {("+" | "-") product}
    product    = signed {["*" | "/"] signed}         2x and 1/2 x are products, read from the left
    signed     = {"+" | "-"} power                   -2^2 is -4
    power      = atom {method} [("^" | "**") signed] a method is .T, or .transpose()
    atom       = number | name | name list | quotation | list | command
    list       = "(" entries ")" | "[" entries "]" | "{" entries "}"
    command    = "√" atom | "\frac" atom atom        and LaTeX's \sqrt[3], \cos and the like

Commas separate entries. A semicolon or a line end also ends a row, as in ``[1, 0; 0, 1]``. In a
matrix of numbers, spaces separate the entries of square or curly brackets that hold no comma, as in
``[1 -2]``. In curly brackets a colon is a relation too, as in ``{'Ann': 5}``.

>>> parse_expression("2x")
Product(factors=(Number(value=Fraction(2, 1)), Name(name='x')))
>>> [len(row) for row in parse_expression("[1 -2 3; 4 5 6]", is_matrix=True).rows]
[3, 3]
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import islice

from arrangement.errors import InputError
from arrangement.exact.rationals import excerpt, to_fraction
from arrangement.exact.tokens import CLOSING, Token, tokenize, variable_name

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
    "Sum",
    "parse_expression",
    "walk",
]

MAX_DEPTH = 50
"""Brackets, powers and relations nest at most so deeply, so it is safe to recurse on a tree."""
MAX_TOKENS = 2_000_000


@dataclass(slots=True)
class Node:
    """A part of a syntax tree, written as ``text[span]``. Comparing trees ignores their spans.

    No node is ever changed. They are not frozen only because that doubles the time to make one.
    """

    span: slice = field(compare=False, repr=False)


@dataclass(slots=True)
class Number(Node):
    """A decimal without a sign, such as ``2.5`` or ``1e-3``."""

    value: Fraction


@dataclass(slots=True)
class Name(Node):
    """A word, such as ``x`` or ``pi``. The names of x_1 and π are ``x1`` and ``pi``."""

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
    A method is a call too: ``[1 2].T`` calls ``.T`` with the list.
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


def parse_expression(text: str, where: str = "expression", *, is_matrix: bool = False) -> Node:
    """The tree of a text that holds one statement. An error begins with ``where`` and the text."""
    return _TreeBuilder(text, where, is_matrix).whole()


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


_RELATIONS = ("=", "<", ">", "<=", ">=", "!=")
_COMMANDS = ("√", r"\frac", r"\cos", r"\sin", r"\tan", r"\cot")
_END = ""


class _TreeBuilder:
    """Recursive descent, with a method for each rule of the grammar."""

    def __init__(self, text: str, where: str, is_matrix: bool) -> None:
        self._text = text
        self._where = where
        self._is_matrix = is_matrix
        self._tokens = list(islice(tokenize(text), MAX_TOKENS + 1))
        if len(self._tokens) > MAX_TOKENS:
            raise self._error(f"it has more than {MAX_TOKENS:,} numbers, names and signs")
        self._tokens.append(Token("symbol", _END, len(text), len(text)))
        self._with_comma = self._brackets_with_comma() if is_matrix else set()
        self._index = 0
        self._next = self._tokens[0]
        self._last = self._tokens[-1]
        self._depth = 0
        self._bracket = Token("symbol", "(", 0, 0)  # The innermost one that is open.

    def whole(self) -> Node:
        statement = self._statement()
        if self._next.text != _END:
            raise self._error(f"unexpected {excerpt(self._next.text)!r}")
        return statement

    # Tokens.

    def _brackets_with_comma(self) -> set[Token]:
        found: set[Token] = set()
        still_open: list[Token] = []
        for token in self._tokens:
            if token.text in CLOSING:
                still_open.append(token)
            elif still_open and token.text in CLOSING.values():
                still_open.pop()
            elif still_open and token.text == ",":
                found.add(still_open[-1])
        return found

    def _take(self) -> Token:
        self._last = self._next
        if self._last.text != _END:
            self._index += 1
            self._next = self._tokens[self._index]
        return self._last

    def _since(self, first: Token) -> slice:
        return slice(first.start, self._last.end)

    def _space_ends_entry(self) -> bool:
        """Whether white space stands before the next token, and separates two entries."""
        token = self._next
        if not self._is_matrix or self._bracket.text == "(":
            # A long formula may go on in the next line, but a row of numbers may not.
            return token.begins_line and not token.is_operator
        if token.text == _END or token.start == self._last.end:
            return False
        if self._bracket in self._with_comma and not token.begins_line:
            return False
        if token.text in ("+", "-"):  # [1 -2] has two entries, and [1 - 2] has one.
            return self._tokens[self._index + 1].start == token.end
        return not token.is_operator

    def _goes_on_with(self, *symbols: str) -> bool:
        return self._next.text in symbols and not self._space_ends_entry()

    # The rules.

    def _statement(self) -> Node:
        first = self._next
        left = self._sum()
        is_key = self._next.text == ":" and self._bracket.text == "{"
        if not is_key and not self._goes_on_with(*_RELATIONS):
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
        begins_factor = self._next.kind == "name" or self._next.text in ("(", *_COMMANDS)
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
        while self._next.kind == "method":
            self._descend()  # Never undone, since each method also deepens all that is before it.
            method = self._take().text
            arguments = self._list().entries if self._goes_on_with("(") else ()
            base = Call(self._since(first), method, (base, *arguments))
        if not self._goes_on_with("^"):
            return base
        self._take()
        self._descend()
        exponent = _ungrouped(self._signed())
        self._depth -= 1
        return Power(self._since(first), base, exponent)

    def _atom(self) -> Node:
        token = self._next
        if token.text in CLOSING:
            return self._list_or_group()
        if token.text in _COMMANDS:
            return self._command()
        if token.kind not in ("number", "name", "quotation"):
            raise self._error(f"expected a number or a variable {self._here()}")
        self._take()
        if token.kind == "number":
            return self._number(token)
        if token.kind == "quotation":
            return Quotation(self._since(token), token.text[1:-1])
        if token.text != "pi" and self._goes_on_with("("):
            arguments = self._list().entries
            return Call(self._since(token), token.text, arguments)
        if self._goes_on_with("[", "{"):
            argument = self._list()
            return Call(self._since(token), token.text, (argument,))
        return Name(self._since(token), variable_name(token.text))

    def _command(self) -> Node:
        command = self._take()
        if command.text == r"\frac":
            numerator = self._argument()
            denominator = self._argument()
            span = self._since(command)
            return Product(span, (numerator, Reciprocal(span, denominator)))
        if command.text == "√" and self._next.text == "[":
            degree = self._argument("[")
            radicand = self._argument()
            span = self._since(command)
            return Power(span, radicand, Reciprocal(span, degree))
        if command.text != "√" and self._next.kind != "symbol":  # Where does \cos\pi/3 x end?
            raise self._error(f"{command.text} needs brackets right behind it")
        argument = self._argument()
        function = "sqrt" if command.text == "√" else command.text[1:]
        return Call(self._since(command), function, (argument,))

    def _argument(self, bracket: str = "{") -> Node:
        self._descend()
        argument = _ungrouped(self._atom(), bracket)
        self._depth -= 1
        return argument

    def _number(self, token: Token) -> Number:
        if len(token.text) < 20 and token.text.isdigit():  # Most are, and this way is quicker.
            return Number(self._since(token), Fraction(int(token.text)))
        try:
            return Number(self._since(token), to_fraction(token.text))
        except InputError as error:
            raise self._error(str(error).removeprefix("number: ")) from None

    def _list_or_group(self) -> Node:
        """Round brackets around one entry only group it. As in Python, ``(1,)`` is a list."""
        found = self._list()
        ends_in_comma = self._tokens[self._index - 2].text == ","
        return found if ends_in_comma else _ungrouped(found, "(")

    def _list(self) -> List:
        self._descend()
        outside = self._bracket
        opening = self._bracket = self._take()
        rows = self._rows(CLOSING[opening.text])
        self._take()
        self._bracket = outside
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
                if self._next.begins_line:
                    rows.append([])
            elif self._next.text not in (";", closing):
                raise self._error(f"expected {closing!r} {self._here()}")
        return tuple(tuple(row) for row in rows if row)

    # Errors.

    def _descend(self) -> None:
        self._depth += 1
        if self._depth > MAX_DEPTH:
            raise self._error(f"it has more than {MAX_DEPTH} levels of brackets or powers")

    def _here(self) -> str:
        return "at the end" if self._next.text == _END else f"before {excerpt(self._next.text)!r}"

    def _error(self, problem: str) -> InputError:
        return InputError(f"{self._where}, {excerpt(self._text)!r}: {problem}")


def _ungrouped(node: Node, bracket: str = "{") -> Node:
    """The one entry in such brackets, as in LaTeX's ``x^{2}``. Any other node stays."""
    if isinstance(node, List) and node.bracket == bracket and len(node.entries) == 1:
        return node.entries[0]
    return node
