"""One number as people write it: 1/2, 1e-3, 12%, $1,200.50 or 1.200,50 €.

A cell is spelled out under both decimal marks. Which one holds is decided for a whole file, in
``values.py``.
"""

import re
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import filterfalse
from typing import NamedTuple

__all__ = [
    "DASHES",
    "SAVETXT",
    "Spellings",
    "all_words",
    "any_number",
    "is_formula",
    "is_number",
    "is_whole",
    "is_word",
    "on_lines",
    "shapes_of",
    "spell",
]

DASHES = ("-", "--", "–", "—", "−", "－")
SAVETXT = re.compile(r"-?\d\.\d{18}e[+-]\d{2,3}", re.ASCII)
"""How numpy's ``savetxt`` writes a float."""

_TO_ASCII = str.maketrans(
    "０１２３４５６７８９．，／％＋－−–⁄’\xa0\u202f\u2009", "0123456789.,/%+---/'   "
)
_UNIT = (
    r"(?:US|CA|AU|NZ|HK|[ACRS])?\$|[¢-¥₠-⃀฿＄￠￡￥￦]|kr\.?|zł|Kč|Fr\.|Rs\.?|円|元|%"
    r"|USD|EUR|GBP|JPY|CNY|CHF|CAD|AUD|NZD|INR|ILS|NIS|SEK|NOK|DKK|PLN|CZK|BRL|MXN|KRW|RUB|ZAR"
)
_DRESSED = re.compile(
    rf"(?P<sign>[+-]?) *+(?P<unit>{_UNIT})? *+(?P<late_sign>[+-]?)"
    r"(?P<body>[\d.,](?:[\d.,'/]|[eE][+-]?\d| ++(?=[\d/]))*+)"
    rf" *+(?P<late_unit>{_UNIT})?",
    re.ASCII,
)
# The gap between groups of digits is the same throughout. Indian groups have two digits.
_DIGITS = {
    name: re.compile(
        rf"(?P<whole>\d*+|[1-9]\d{{0,2}}(?P<gap>[{group} '])(?:\d\d(?P=gap))*+"
        rf"\d{{3}}(?:(?P=gap)\d{{3}})*+)(?:[{mark}](?P<part>\d*+))?(?P<power>[eE][+-]?\d++)?",
        re.ASCII,
    )
    for name, mark, group in (("point", ".", ","), ("comma", ",", "."))
}
_PLAIN = re.compile(r"\d++(?:/\d++)?", re.ASCII)
_MIXED = re.compile(r"(\d{1,15}) (\d\d?)/(\d{1,15})", re.ASCII)
_ACCOUNTING_ZERO = re.compile(rf"(?:{_UNIT}) *+-|- *+(?:{_UNIT})")
# What stands where a number failed: a gap in the data, a spreadsheet's error, formula or date.
_FAILED_NUMBER = re.compile(
    r"[+-]?(?:nan|inf|infinity|∞)|n/?a|<na>|null|none|true|false|[-–—−－?.]+|#(?:n/a|[a-z/0]+[!?])|=.*"
    r"|\d\d?[-. ]+(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(?:[- ]\d+)?"
    r"|(?=\D*+[\d¼-¾⅐-⅞])[\d\W¼-¾⅐-⅞²³¹]++",
    re.IGNORECASE,
)
_SIGN_OF_A_FORMULA = re.compile(r"[√^*]|[a-z]\(|\) */")
_LONG_WORDS = re.compile(r"[A-Za-z ]{9,}")
_DIGITS_TO_ONE = bytes.maketrans(b"23456789", b"11111111")


class Spellings(NamedTuple):
    """A cell in plain notation under each decimal mark, or None where it does not fit."""

    point: str | None
    comma: str | None
    unit: str = ""


def spell(text: str) -> Spellings:
    """The cell without its unit and its thousands separators. An empty cell is zero.

    >>> spell("1.200 €")
    Spellings(point='1.200', comma='1200', unit='€')
    """
    if _PLAIN.fullmatch(text):
        return Spellings(text, text)
    if not text.isascii():
        text = text.translate(_TO_ASCII)
    if not text or _ACCOUNTING_ZERO.fullmatch(text):
        return Spellings("0", "0")
    if SAVETXT.fullmatch(text) and f"{float(text):.18e}" == text:
        return Spellings(repr(float(text)), None)
    match = _DRESSED.fullmatch(text)
    if match is None:
        return Spellings(None, None)
    if (match["sign"] and match["late_sign"]) or (match["unit"] and match["late_unit"]):
        return Spellings(None, None)
    sign = match["sign"] or match["late_sign"]
    unit = match["unit"] or match["late_unit"] or ""
    body = _as_one_fraction(match["body"])
    return Spellings(_plain(sign, body, "point"), _plain(sign, body, "comma"), unit)


def is_number(text: str) -> bool:
    """Whether the cell is a number under either decimal mark, or a formula for one."""
    if not text or text.isalpha():
        return False
    spelling = spell(text)
    return bool(spelling.point or spelling.comma) or is_formula(text)


def is_formula(text: str) -> bool:
    """Whether the cell is written like ``(1+sqrt(5))/2``, as an arrangement's numbers may be."""
    return bool(_SIGN_OF_A_FORMULA.search(text) and _formula_pattern().fullmatch(text))


def is_word(text: str) -> bool:
    """Whether the cell is surely text: no number, and no failed one such as NaN or 1.2.3."""
    return bool(text) and not is_number(text) and not _FAILED_NUMBER.fullmatch(text)


def is_whole(text: str) -> bool:
    """Whether the cell is a whole number in digits alone, as an id is."""
    return text.isascii() and text.isdigit() and len(text) < 20


def any_number(cells: Sequence[str]) -> bool:
    """Whether some cell is a number."""
    return any(map(is_number, _telling_cells(cells)))


def all_words(cells: Sequence[str]) -> bool:
    """Whether every cell is surely text."""
    return all(map(is_word, _telling_cells(cells)))


def shapes_of(lines: bytes) -> list[bytes]:
    """Each cell with a 1 for every digit but 0. Cells of one shape are spelled in one way.

    >>> shapes_of(on_lines(["$2.50", "$7.30", "lot 12"]))
    [b'$1.10', b'$1.10', b'lot 11']
    """
    return lines.translate(_DIGITS_TO_ONE).split(b"\n")


def on_lines(cells: Sequence[str]) -> bytes:
    """The cells in one piece, a line for each, so that one call can work on all of them."""
    text = "\n".join(cells)
    if text.count("\n") >= len(cells):
        text = "\n".join(cell.replace("\n", "\r") for cell in cells)
    return text.encode(errors="surrogatepass")


def _telling_cells(cells: Sequence[str]) -> Iterable[str]:
    """The first few cells, which mostly settle a question, and then one cell of each shape.

    Long runs of letters are left out, since they are words and no numbers.
    """
    yield from cells[:10]
    rest = list(filterfalse(_LONG_WORDS.fullmatch, cells[10:]))
    if rest:
        yield from dict(zip(shapes_of(on_lines(rest)), rest, strict=True)).values()


@cache
def _formula_pattern() -> re.Pattern[str]:
    from arrangement.exact.expressions import CONSTANTS, FUNCTIONS

    words = "|".join((*FUNCTIONS, *CONSTANTS))
    return re.compile(
        rf"(?=.*(?:\d|pi|π))(?:[0-9 .+\-−*·/^()√π]|{words}|(?<=\d)(?:[eE]|,(?=\d)))++"
    )


def _as_one_fraction(body: str) -> str:
    """A mixed number such as 1 1/2 becomes 3/2."""
    mixed = _MIXED.fullmatch(body)
    if mixed is None:
        return body
    whole, numerator, denominator = map(int, mixed.groups())
    if numerator >= denominator:
        return body
    return f"{whole * denominator + numerator}/{denominator}"


def _plain(sign: str, body: str, mark: str) -> str | None:
    sides = []
    for side in body.split("/", 1):
        match = _DIGITS[mark].fullmatch(side.strip())
        if match is None or not (match["whole"] or match["part"]):
            return None
        if match["gap"] and match["power"]:
            return None
        whole = match["whole"].replace(match["gap"] or " ", "")
        part = f".{match['part']}" if match["part"] else ""
        sides.append(whole + part + (match["power"] or ""))
    return sign + "/".join(sides)
