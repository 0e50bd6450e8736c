"""The numbers, names and signs of a text, and the splitting of a text into its statements.

This is the one place that knows what a bracket, a quotation or a comment is.

>>> text = "x = 0, H = [1, 2]; y = 'a; b'  # c, d"
>>> [text[span] for span in split(text, ",;")]
['x = 0', 'H = [1, 2]', "y = 'a; b'"]
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

__all__ = [
    "CLOSING",
    "QUOTATION",
    "Token",
    "is_enclosed",
    "split",
    "tokenize",
    "variable_name",
]

CLOSING = {"(": ")", "[": "]", "{": "}"}
QUOTATION = r""""[^"\n]*+"|(?<![\w)\]}.])'[^'\n]*+'"""
"""Right behind a word or a bracket, ' is an apostrophe or MATLAB's sign for a transpose."""

# Each character becomes one character, so that places stay as they are.
_TYPOGRAPHY = str.maketrans("−–×·⋅÷＝＋－₀₁₂₃₄₅₆₇₈₉“”", '--***/=+-0123456789""')
_LETTERS = r"[^\W\d_π]++"
_TOKEN = re.compile(
    rf"""(?P<line_end>\n)
    |(?P<skipped>\#.*+|\\\n)
    |(?P<number>(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][+-]?[0-9]++)?)
    |(?P<name>π|{_LETTERS}(?:[_.]{_LETTERS})*+(?:_?[0-9]{{1,9}}(?:_[0-9]{{1,9}})?)?)
    |(?P<quotation>{QUOTATION})
    |(?P<method>(?<=[)\]}}])(?:\.[^\W\d]\w*+|\.?'))
    |(?P<symbol>\*\*|//|[=<>!:]=|\\[a-zA-Z]++|\S)""",
    re.VERBOSE,
)
_SYNONYMS = {
    "**": "^",
    "//": "/",
    "==": "=",
    ":=": "=",
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
    "π": "pi",
    "'": ".T",
    ".'": ".T",
    r"\sqrt": "√",
    r"\dfrac": r"\frac",
    r"\tfrac": r"\frac",
}
_OPERATORS = ("+", "-", "*", "/", "^", "=", "<", ">", "<=", ">=", "!=")


@dataclass(slots=True, eq=False)
class Token:
    """The word at ``start:end`` of a text. Its ``kind`` is a group of the pattern above."""

    kind: str
    text: str
    start: int
    end: int
    begins_line: bool = False

    @property
    def is_operator(self) -> bool:
        """Whether it stands between two operands."""
        return self.text in _OPERATORS


def tokenize(text: str) -> Iterator[Token]:
    """The tokens, each in its one spelling. ``#`` begins a comment, and ``\\`` joins two lines."""
    begins_line = False
    for match in _TOKEN.finditer(text if text.isascii() else text.translate(_TYPOGRAPHY)):
        kind = match.lastgroup or ""
        if kind == "line_end":
            begins_line = True
        elif kind != "skipped":
            word = match[0]
            yield Token(kind, _SYNONYMS.get(word, word), match.start(), match.end(), begins_line)
            begins_line = False


def split(text: str, separators: str, *, joins_formulas: bool = False) -> Iterator[slice]:
    """The spans between line ends and these signs, outside brackets and quotations.

    With ``joins_formulas``, a line end beside an operator does not separate.
    """
    start = 0
    last: Token | None = None
    for depth, token in _with_depths(text):
        is_separator = depth == 0 and token.text in separators and not _in_a_number(token, text)
        if last is not None:
            is_joined = joins_formulas and (last.is_operator or token.is_operator)
            if is_separator or (depth == 0 and token.begins_line and not is_joined):
                yield slice(start, last.end)
                last = None
        if not is_separator:
            start = token.start if last is None else start
            last = token
    if last is not None:
        yield slice(start, last.end)


def is_enclosed(text: str) -> bool:
    """Whether the text is one quotation or one pair of brackets, as "(x)(y)" is not."""
    outside = list(islice((token for depth, token in _with_depths(text) if depth == 0), 2))
    if len(outside) != 1:
        return False
    return outside[0].kind == "quotation" or text[-1] == CLOSING.get(text[0])


def variable_name(name: str) -> str:
    """The one spelling of a variable: x_1 is x1. An underscore between two numbers stays."""
    return re.sub(r"(?<!\d)_(?=\d)", "", name) if "_" in name else name


def _with_depths(text: str) -> Iterator[tuple[int, Token]]:
    """Each token, with the number of brackets that are open before it."""
    depth = 0
    for token in tokenize(text):
        yield depth, token
        if token.text in CLOSING:
            depth += 1
        elif token.text in (")", "]", "}") and depth > 0:  # A label such as "1)" closes nothing.
            depth -= 1


def _in_a_number(token: Token, text: str) -> bool:
    """The comma of x = 0,5 separates nothing. So the grammar meets it, and refuses it."""
    neighbours = text[token.start - 1 : token.start] + text[token.end : token.end + 1]
    return token.text == "," and len(neighbours) == 2 and neighbours.isdigit()
