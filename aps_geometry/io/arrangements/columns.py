"""What the numbers in a row of an arrangement mean, by the flags or by their headings.

The row ``a1 ... ad c`` may be ``a . x = c``, or ``a . x + c = 0``, or a normal with d + 1 entries,
or a graph ``y = a . x + c``. Headings that do not tell which are asked about.
"""

import re
from collections.abc import Sequence
from fractions import Fraction
from typing import Literal, NamedTuple

from aps_geometry.io.notes import Assumption
from aps_geometry.io.numbers import is_formula, spell
from aps_geometry.io.options import ReadOptions
from aps_geometry.io.values import Place, parse_cells
from aps_geometry.text import listed, quoted
from arrangement import Arrangement
from arrangement.errors import InputError
from arrangement.exact.algebraic import Number
from arrangement.exact.reals import to_number

__all__ = [
    "CHOICES",
    "Found",
    "are_coordinates",
    "coefficients",
    "from_rows",
    "heads_offsets",
    "is_settled",
    "slope_column",
    "turned",
]

CHOICES = (
    "pass --offsets if a row a, c is a . x = c, or --form bias if it is a . x + c = 0, or --form "
    "slope if it is y = a . x + c, or --no-offsets if it is a normal"
)

_OFFSET = re.compile(r"offsets?|rhs|=|const(?:ant)?s?", re.IGNORECASE)
_BIAS = re.compile(r"(?:[\w.]+[._])?bias(?:es|[_ ]term)?", re.IGNORECASE)
_SLOPE = re.compile(r"m|slopes?", re.IGNORECASE)
_INTERCEPT = re.compile(r"[bc]|(?:y.?)?intercepts?|offsets?|bias", re.IGNORECASE)
# The stem of x, w_1, nx, normal_y or a[0], which is empty for the first.
_COORDINATE = re.compile(r"(?:([^\W\d]+?)[_ ]?\[?\d+\]?|(|[^\W\d]|\w+[_ ])[xyzw])", re.IGNORECASE)
# A date such as 2024-01-02 is no sum.
_SUM_OF_FRACTIONS = re.compile(r"(?=.*[+/])-?\d++(?:/\d++)?(?: *+[+-] *+\d++(?:/\d++)?)++")
_DECIMAL = re.compile(r"(?<!\d)\d++(?:[.,]\d++)++")


class Found(NamedTuple):
    """An arrangement, and the names of its coordinates if the file has any."""

    arrangement: Arrangement
    variables: Sequence[str] | None = None
    sign_doubt: str | None = None
    """The question to ask wherever it matters that all offsets may have the other sign."""


class _RowMeaning(NamedTuple):
    """What a row means, and which of its numbers is the constant."""

    form: Literal["offset", "bias", "slope", "normal"]
    column: int = -1
    is_assumed: bool = False
    has_sure_sign: bool = True


def coefficients(
    cells: list[str], place: Place, notes: list[str], decimal: str | None, delimiter: str | None
) -> list[Number]:
    """The value of each cell, which may be negative, or a formula such as ``sqrt(2)``."""
    # Most cells are plain, and the first test is quick.
    unusual = {text for text in cells if not text.lstrip("-").replace(".", "").isdigit()}
    formulas = {text for text in unusual if is_formula(text) or _SUM_OF_FRACTIONS.fullmatch(text)}
    # A file has one decimal mark. So a formula's first decimal stands in for it among the cells.
    stand_ins = {text: [*_DECIMAL.findall(text), "0"][0] for text in formulas}
    plain = [stand_ins.get(text, text) for text in cells]
    numbers = parse_cells(plain, place, notes, decimal=decimal, delimiter=delimiter, signed=True)
    found: list[Number] = list(numbers.fractions())
    values: dict[str, Number] = {}
    for position, text in enumerate(cells):
        if text in formulas:
            if text not in values:
                formula = _with_points(text, plain[position], found[position])
                values[text] = to_number(formula, place(position))
            found[position] = values[text]
    return found


def _with_points(formula: str, decimal: str, value: Number) -> str:
    """The formula with decimal points, if one of its decimals is known to have this value."""
    with_point = spell(decimal).point
    has_point = with_point is not None and to_number(with_point) == value

    def respelled(match: re.Match[str]) -> str:
        spellings = spell(match[0])
        return (spellings.point if has_point else spellings.comma) or match[0]

    return _DECIMAL.sub(respelled, formula)


def turned(rows: list[list[Number]], options: ReadOptions, notes: list[str]) -> list[list[Number]]:
    """The rows, or with ``--transpose`` the columns."""
    if not options.transpose:
        return rows
    notes.append("transposed, so that each column of the file is a row")
    return [list(column) for column in zip(*rows, strict=True)]


def heads_offsets(heading: str) -> bool:
    """Whether this heads the constants of the rows."""
    return bool(_OFFSET.fullmatch(heading) or _BIAS.fullmatch(heading))


def is_settled(options: ReadOptions) -> bool:
    """Whether a flag says what a row means."""
    return options.offsets is not None or options.form is not None


def from_rows(
    rows: list[list[Number]], headings: list[str], options: ReadOptions, notes: list[str]
) -> Found:
    """The arrangement with a hyperplane for each row. There may be no headings."""
    meaning = _meaning_by_flags(headings, options) or _meaning_by_headings(headings)
    if not rows:
        raise InputError("it holds no hyperplane, and does not give the dimension")
    width = len(rows[0])
    note = _description(meaning, width)
    notes.append(Assumption(note) if meaning.is_assumed else note)
    if meaning.form == "normal":
        return Found(Arrangement(rows), _variables(headings, notes))
    if width < 2:
        raise InputError("expected a normal and an offset in each row (see --no-offsets)")

    column = meaning.column % width
    normals = [row[:column] + row[column + 1 :] for row in rows]
    constants = [row[column] for row in rows]
    if meaning.form == "slope":
        graphs = [[*(-slope for slope in slopes), Fraction(1)] for slopes in normals]
        return Found(Arrangement(graphs, constants), ["x", "y"] if width == 2 else None)
    offsets = [-constant for constant in constants] if meaning.form == "bias" else constants
    variables = _variables(headings[:column] + headings[column + 1 :], notes)
    doubt = None
    if not meaning.has_sure_sign:
        doubt = (
            f"inside a box or a polyhedron, the sign of {quoted(headings[column])} matters: pass "
            "--offsets if normal . x equals it, or --form bias if the two add up to 0"
        )
    return Found(Arrangement(normals, offsets), variables, doubt)


def _meaning_by_flags(headings: list[str], options: ReadOptions) -> _RowMeaning | None:
    if options.offsets is False:
        return _RowMeaning("normal")
    if options.form == "bias-first":
        return _RowMeaning("bias", 0)
    if options.form == "slope":
        is_first = len(headings) > 1 and "intercept" in headings[0].casefold()
        return _RowMeaning("slope", 0 if is_first or slope_column(headings) == 1 else -1)
    if not is_settled(options):
        return None
    column = _constant_column(headings)
    return _RowMeaning("offset" if options.offsets else "bias", -1 if column is None else column)


def _meaning_by_headings(headings: list[str]) -> _RowMeaning:
    if not headings or all(map(str.isdigit, headings)):
        return _RowMeaning("offset", is_assumed=True)
    slope = slope_column(headings)
    if slope is not None:
        return _RowMeaning("slope", 1 - slope, is_assumed=headings[slope].casefold() == "m")
    if are_coordinates(headings):
        return _RowMeaning("normal", is_assumed=True)

    column = _constant_column(headings)
    heading = "" if column is None else headings[column].casefold()
    if column is not None and _BIAS.fullmatch(heading):
        return _RowMeaning("bias", column)
    if column is not None and _OFFSET.fullmatch(heading):
        is_sure = not heading.startswith("const")
        return _RowMeaning("offset", column, is_assumed=not is_sure, has_sure_sign=is_sure)
    letters = "".join(headings).casefold()
    if len(headings) == len(letters) > 2 and "abcdefghijkl".startswith(letters):
        return _RowMeaning("offset", is_assumed=True)  # As in a x + b y = c.
    if column == len(headings) - 1 > 1 and re.fullmatch(r"[a-l]\d*", heading):
        # The sign of all the offsets only mirrors the arrangement, which changes no count.
        stem = headings[0].casefold()[0]
        if heading[0] == "b" and stem == "a":  # As in A x = b.
            return _RowMeaning("offset", is_assumed=True)
        form: Literal["offset", "bias"] = "bias" if heading[0] == "b" and stem == "w" else "offset"
        return _RowMeaning(form, is_assumed=True, has_sure_sign=False)
    if column == 0:
        raise InputError(
            f"the column {quoted(headings[0])} may hold offsets or constant terms: pass --offsets "
            "if normal . x equals it, or --form bias if the two add up to 0"
        )
    shown = listed(list(map(quoted, headings)))
    if len(headings) == 2:
        raise InputError(
            f"the headings {shown} do not say what a row a, c is: pass --form slope if it is the "
            "line y = a x + c, or --no-offsets if it is a normal, or --offsets if it is a x = c"
        )
    if column is None and _are_points(headings):
        raise InputError(f"the headings {shown} look like points: give each line as an equation")
    raise InputError(f"the headings {shown} do not say what a row is: {CHOICES}")


def slope_column(headings: list[str]) -> int | None:
    """Which of two columns holds the m of y = m x + b."""
    for j in (0, 1) if len(headings) == 2 else ():
        if _SLOPE.fullmatch(headings[j]) and _INTERCEPT.fullmatch(headings[1 - j]):
            return j
    return None


def _constant_column(headings: list[str]) -> int | None:
    """The column that is headed as constants, or else one at an end that is no coordinate."""
    for j, heading in enumerate(headings):
        if heads_offsets(heading):
            return j
    if len(headings) < 2 or are_coordinates(headings):
        return None
    if are_coordinates(headings[:-1]):
        return len(headings) - 1
    return 0 if are_coordinates(headings[1:]) else None


def _stems(headings: list[str]) -> set[str | None]:
    matches = map(_COORDINATE.fullmatch, headings)
    return {(match[1] or match[2] or "").casefold() if match else None for match in matches}


def are_coordinates(headings: list[str]) -> bool:
    """Whether the headings are one series, as w1, w2 are, or variables such as x, y, z1."""
    stems = _stems(headings)
    if None in stems or _are_points(headings):
        return False
    if len(headings) > 2 and headings[-1] == headings[0].removesuffix("1") + "0":
        return False  # In w1, w2, w0 the last is a constant.
    return len(stems) == 1 or stems <= {"", "x", "y", "z"}


def _are_points(headings: list[str]) -> bool:
    """Whether the headings are like x1, y1, x2, y2 or px, py, qx, qy."""
    axes = "".join(re.sub(r"^.+?(?=[xyz]$)|[_\d]+$", "", h.casefold()) for h in headings)
    return axes in ("xyxy", "xyzxyzxyz")


def _variables(headings: list[str], notes: list[str]) -> list[str] | None:
    if not headings or not all(map(str.isidentifier, headings)) or headings[:2] == ["a", "b"]:
        return None  # As in a x + b y = c, such headings name no coordinates.
    notes.append(f"the coordinates are {listed(headings, 12)}")
    return headings


def _description(meaning: _RowMeaning, width: int) -> str:
    if meaning.form == "normal":
        return "each row is a normal, and the offsets are zero"
    is_last = meaning.column in (-1, width - 1)
    which = "the last number" if is_last else f"number {meaning.column + 1}"
    if meaning.form == "slope":
        return f"a row is y = slope . x + intercept, and {which} is its intercept"
    if meaning.form == "bias":
        return f"{which} of a row is its bias in normal . x + bias = 0"
    see = " (see --no-offsets and --form)" if meaning.is_assumed else ""
    return f"{which} of a row is its offset in normal . x = offset{see}"
