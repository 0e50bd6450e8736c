"""JSON documents: parsed exactly and within the limits."""

import json
import re
import shlex
from collections.abc import Sequence

from aps_geometry.io.budgets import budget_flag
from aps_geometry.io.formats import RESULT, Fields, Json
from aps_geometry.io.limits import MAX_CELLS, MAX_NESTING, check_limit
from aps_geometry.io.notes import Assumption
from aps_geometry.io.numbers import is_number
from aps_geometry.io.tables.labels import NO_CAPACITIES, heads_budgets, limit_clue
from aps_geometry.text import counted, listed, quoted
from arrangement.errors import InputError

__all__ = [
    "as_cell",
    "as_rows",
    "as_sequence",
    "as_vector",
    "choose",
    "choose_case",
    "entries_of",
    "fields_of",
    "has_number",
    "note_unused",
    "parse_json",
    "without_repeats",
]

_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_SAVED_RESULT = re.compile(rf'\{{\s*"format": "{RESULT.name}"')
_BRACKET = re.compile(r"[\[\]{}]")


def parse_json(text: str) -> Json:
    """The document, with each number as the text that was written. A repeated key is refused."""
    most = MAX_CELLS
    if _SAVED_RESULT.match(text):
        most *= 4  # Beside its game, a result may list four things for each item.
    check_limit(text.count(","), most, "entries")
    check_limit(text.count('"') // 4, most, "entries")
    depth = 0
    for count, bracket in enumerate(_BRACKET.finditer(_STRING.sub("", text))):
        depth += 1 if bracket[0] in "[{" else -1
        check_limit(depth, MAX_NESTING, "levels of nesting")
        check_limit(count, MAX_CELLS, "brackets")
    try:
        document: Json = json.loads(
            text,
            parse_int=str,
            parse_float=_with_evident_point,
            parse_constant=str,
            object_pairs_hook=without_repeats,
        )
    except json.JSONDecodeError as error:
        if error.msg == "Extra data" and text.lstrip().startswith("{") and error.colno == 1:
            return parse_json("[" + re.sub(r"(?<=\})(?=\s*\n\{)", ",", text) + "]")  # JSON Lines.
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: this is not valid JSON ({error.msg})") from None
    return document


def fields_of(document: Json) -> Fields:
    """An object's fields under keys in lower case. Anything else has none."""
    if not isinstance(document, dict):
        return {}
    return {key.strip().casefold(): value for key, value in document.items()}


def choose(noun: str, names: list[str], wanted: str | None, likely: Sequence[str] = ()) -> str:
    """The name that ``--case`` gives. Without it there must be just one, or one ``likely``."""
    if wanted is not None and names.count(wanted) == 1:
        return wanted
    if wanted is not None and not names:
        raise InputError(f"--case: it holds no {noun} {quoted(wanted)}")
    if wanted is None:
        names = list(likely) or names
        if len(names) == 1:
            return names[0]
    raise InputError(
        f"it holds {counted(len(names), noun)} ({listed(names)}): pass --case "
        f"{shlex.quote(names[0])}, or another of them"
    )


def choose_case(document: Json, key: str, wanted: str | None, notes: list[str]) -> Json:
    """One of a list of objects that each have a list under ``key``. Other documents pass."""
    objects = document if isinstance(document, list) else []
    cases = list(map(fields_of, objects))
    if not cases or not all(_is_case(case.get(key)) for case in cases):
        if wanted is not None and fields_of(document).get("name") != wanted:
            raise InputError("--case picks from a list of cases, and this is none")
        return document
    names = [str(case.get("name", k)) for k, case in enumerate(cases, 1)]
    wanted = choose("case", names, wanted)
    notes.append(f"case {quoted(wanted)}")
    return objects[names.index(wanted)]


def note_unused(
    fields: Fields, used: tuple[str, ...], notes: list[str], *, of_a_game: bool = False
) -> None:
    """Note the fields that were not read, since a misspelt key would otherwise go unseen."""
    unused = [key for key in fields if key not in (*used, "format", "version", "name")]
    if not unused:
        return
    note = f"skipped the field{'s' if len(unused) > 1 else ''} {listed(list(map(quoted, unused)))}"
    budgets = [key for key in unused if heads_budgets(key) and entries_of(fields[key])]
    if of_a_game and budgets:
        note += f" (to use the budgets, pass {budget_flag(budgets[0])})"
    elif of_a_game and any(map(limit_clue, unused)):
        note += f" ({NO_CAPACITIES})"
    notes.append(Assumption(note))


def as_sequence(value: Json, where: str) -> list[Json]:
    """A JSON list."""
    if not isinstance(value, list):
        raise InputError(f"{where}: expected a list, got {quoted(as_cell(value))}")
    return value


def as_rows(rows: Sequence[Json]) -> list[list[str]]:
    """A JSON list of lists as cells."""
    return [list(map(as_cell, as_sequence(row, f"row {i}"))) for i, row in enumerate(rows, 1)]


def as_vector(value: Json) -> list[str]:
    """The cells of a list or an object. A program may write a vector as a column, [[1], [2]]."""
    entries = entries_of(value)
    return [as_cell(e[0] if isinstance(e, list) and len(e) == 1 else e) for e in entries]


def entries_of(value: Json) -> list[Json]:
    """The entries of a list, or the values of an object. Anything else has none."""
    if isinstance(value, dict):
        return list(value.values())
    return value if isinstance(value, list) else []


def has_number(value: Json) -> bool:
    """Whether a value is a number, or holds one at any depth."""
    return is_number(value) if isinstance(value, str) else any(map(has_number, entries_of(value)))


def as_cell(value: Json) -> str:
    """A JSON value as the text of a cell."""
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, list | dict):
        return "[...]" if isinstance(value, list) else "{...}"
    return json.dumps(value)


def _is_case(value: Json) -> bool:
    """A flat list of numbers is one bidder's record, not a case."""
    return isinstance(value, list) and not any(
        isinstance(entry, str) and is_number(entry) for entry in value[:1]
    )


def _with_evident_point(numeral: str) -> str:
    """The number 1.250 becomes 1.2500, so that no decimal comma elsewhere can make it 1250."""
    return f"{numeral}0" if numeral[-4:-3] == "." and numeral[-3:].isdigit() else numeral


def without_repeats(pairs: list[tuple[str, Json]]) -> Fields:
    """The object with these fields."""
    result: Fields = {}
    for key, value in pairs:
        if key in result:
            raise InputError(f"the name {quoted(key)} is repeated in one object")
        result[key] = value
    return result
