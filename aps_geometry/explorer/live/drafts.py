"""A game or an arrangement as the texts in the page's boxes, and back.

The page holds the draft, and sends all of it with each request. A draft may be wrong.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, TypeVar

from aps_geometry.explorer.scenes.arrangements import equation_text, exact_text, shown_part
from aps_geometry.explorer.scenes.games import check_bidders
from aps_geometry.io.arrangements.equations import parse_equations
from aps_geometry.model import Game
from aps_geometry.shapes.reduction import Reduction
from aps_geometry.text import quoted
from arrangement import Arrangement, InputError, TooLargeError
from arrangement.exact.rationals import to_fraction

__all__ = ["BadEntries", "Draft", "draft_of", "entries", "read_draft"]

Draft = dict[str, Any]
T = TypeVar("T")

MOST_ITEMS = 200
MOST_ROWS = 200
_MOST_VARIABLES = 30
_LONGEST_ENTRY = 1000


class BadEntries(InputError):
    """The ``faults`` of a draft, each under the name of its box, such as "value-0-1"."""

    def __init__(self, faults: dict[str, str]) -> None:
        super().__init__(next(iter(faults.values())))
        self.faults = faults


def draft_of(source: Game | Arrangement, variables: Sequence[str] | None = None) -> Draft:
    """The texts that read back as this source."""
    if isinstance(source, Game):
        check_bidders(source)
        values = [list(map(exact_text, row)) for row in source.values]
        return {"bidders": list(source.bidders), "items": list(source.items), "values": values}
    names = shown_part(source, variables).variables
    if not _can_be_typed(names):
        names = shown_part(source, None).variables
    rows = zip(source.normals, source.offsets, strict=True)
    return {"variables": list(names), "equations": [equation_text(*row, names) for row in rows]}


def read_draft(draft: object) -> Game | Reduction:
    """The game, or the arrangement with its picture. Raises ``BadEntries`` where it can."""
    if not isinstance(draft, dict):
        raise InputError("the request has no game and no arrangement")
    return _arrangement(draft) if "equations" in draft else _game(draft)


def entries(value: object, kind: type[T], name: str, most: int) -> list[T]:
    """A list from a request, checked."""
    if not isinstance(value, list) or not all(isinstance(entry, kind) for entry in value):
        raise InputError(f"the request has no list of {name}")
    if len(value) > most:
        raise TooLargeError(f"the live explorer takes up to {most} {name}; a saved page takes more")
    return value


def _game(draft: Draft) -> Game:
    bidders = entries(draft.get("bidders"), str, "bidders", MOST_ITEMS)
    items = entries(draft.get("items"), str, "items", MOST_ITEMS)
    faults: dict[str, str] = {}
    for kind, names in (("bidder", bidders), ("item", items)):
        for k, name in enumerate(names):
            if not name.strip():
                faults[f"{kind}-{k}"] = f"{kind} {k + 1} needs a name"
            elif name in names[:k]:
                faults[f"{kind}-{k}"] = f"two {kind}s have the name {quoted(name)}"
    values = [
        [
            _read(_value, text, f"value-{i}-{j}", f"bidder {i + 1}, item {j + 1}", faults)
            for j, text in enumerate(entries(row, str, "items", MOST_ITEMS))
        ]
        for i, row in enumerate(entries(draft.get("values"), list, "bidders", MOST_ITEMS))
    ]
    if faults:
        raise BadEntries(faults)
    game = Game(values, bidders, items)
    check_bidders(game)
    return game


def _value(text: str, place: str) -> Fraction:
    value = to_fraction(text, place)
    if value < 0:
        raise InputError(f"{place}: a value cannot be negative")
    return value


def _arrangement(draft: Draft) -> Reduction:
    """The coordinates are the draft's variables, and any others that its equations name."""
    names = entries(draft.get("variables"), str, "variables", _MOST_VARIABLES)
    texts = entries(draft["equations"], str, "hyperplanes", MOST_ROWS)
    faults: dict[str, str] = {}
    rows = [("variables", f"{name} = 0") for name in names]
    for k, text in enumerate(texts):
        row = (f"hyperplane {k + 1}", text)
        _read(lambda *pair: parse_equations([pair[::-1]]), text, f"row-{k}", row[0], faults)
        rows.append(row)
    if faults:
        raise BadEntries(faults)
    variables, normals, offsets = parse_equations(rows)
    order = sorted(range(len(variables)), key=lambda k: [*names, *variables].index(variables[k]))
    normals = [[normal[k] for k in order] for normal in normals[len(names) :]]
    source = Arrangement(normals, offsets[len(names) :], len(order))
    return shown_part(
        source, entries([variables[k] for k in order], str, "variables", _MOST_VARIABLES)
    )


def _read(
    parse: Callable[[str, str], T], text: str, box: str, place: str, faults: dict[str, str]
) -> T | None:
    try:
        if len(text) > _LONGEST_ENTRY:
            raise InputError(f"{place}: an entry has at most {_LONGEST_ENTRY:,} characters")
        return parse(text, place)
    except (InputError, TooLargeError) as error:
        faults[box] = str(error)
        return None


def _can_be_typed(names: Sequence[str]) -> bool:
    try:
        found = parse_equations([("", f"{name} = 0") for name in names]).variables
    except InputError:
        return False
    return sorted(found) == sorted(names)
