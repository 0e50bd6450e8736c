"""A game or an arrangement as the texts in the page's boxes, and back.

The page holds this *draft*, and sends all of it with each request. A game's draft has "bidders",
"items", "values" and perhaps "budgets". An arrangement's has "variables" and "equations". Any
entry may be wrong. Its fault is then filed under the name of its box, such as "value-0-1".
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from typing import NamedTuple, TypeVar

from aps_geometry.explorer.live.messages import Message, entries
from aps_geometry.explorer.scenes.arrangements import shown_part
from aps_geometry.explorer.scenes.exports import equation_texts, exact_text
from aps_geometry.explorer.scenes.games import check_bidders
from aps_geometry.io.arrangements.equations import parse_equations
from aps_geometry.model import Game
from aps_geometry.shapes.reduction import Reduction
from aps_geometry.text import quoted
from arrangement import Arrangement, InputError
from arrangement.exact.rationals import to_fraction

__all__ = ["BadEntries", "Faults", "ReadDraft", "draft_of", "read_draft"]

T = TypeVar("T")
Faults = dict[str, str]

MOST_ITEMS = 200
MOST_ROWS = 200
_MOST_VARIABLES = 30
_LONGEST_ENTRY = 1000


class BadEntries(InputError):
    """The ``faults`` of a game's draft, which leave no game to show."""

    def __init__(self, faults: Faults) -> None:
        super().__init__(next(iter(faults.values())))
        self.faults = faults


class ReadDraft(NamedTuple):
    """A game, or the picture of an arrangement with the faults of its bad equations.

    A bad equation stands as 0 = 0. That cuts nothing, and the later ones keep their numbers.
    """

    subject: Game | Reduction
    faults: Faults

    @property
    def source(self) -> Game | Arrangement:
        """The game, or the arrangement in its own coordinates."""
        return self.subject if isinstance(self.subject, Game) else self.subject.source


def draft_of(source: Game | Arrangement, variables: Sequence[str] | None = None) -> Message:
    """The texts that read back as this source. Raises ``InputError`` if it has no picture."""
    if isinstance(source, Game):
        return _game_draft(source)
    names = shown_part(source, variables).variables
    if not _can_be_typed(names):
        names = shown_part(source, None).variables
    return {"variables": list(names), "equations": equation_texts(source, names)}


def read_draft(draft: object) -> ReadDraft:
    """What a draft stands for. Raises ``BadEntries`` if that is a game with faults."""
    if not isinstance(draft, dict):
        raise InputError("the request has no game and no arrangement")
    if "equations" in draft:
        return _read_arrangement(draft)
    return ReadDraft(_read_game(draft), {})


def _game_draft(game: Game) -> Message:
    check_bidders(game)
    draft = {
        "bidders": list(game.bidders),
        "items": list(game.items),
        "values": [list(map(exact_text, row)) for row in game.values],
    }
    if not game.has_budgets:
        return draft
    budgets = ["" if budget is None else exact_text(budget) for budget in game.budgets]
    return {**draft, "budgets": budgets}


def _read_game(draft: Message) -> Game:
    bidders = entries(draft.get("bidders"), str, "bidders", MOST_ITEMS)
    items = entries(draft.get("items"), str, "items", MOST_ITEMS)
    faults = _name_faults("bidder", bidders) | _name_faults("item", items)

    values = []
    for i, row in enumerate(entries(draft.get("values"), list, "bidders", MOST_ITEMS)):
        values.append(
            [
                _read_box(_amount, text, f"bidder {i + 1}, item {j + 1}", f"value-{i}-{j}", faults)
                for j, text in enumerate(entries(row, str, "items", MOST_ITEMS))
            ]
        )
    budgets = [
        _read_box(_budget, text, f"the budget of bidder {i + 1}", f"budget-{i}", faults)
        for i, text in enumerate(entries(draft.get("budgets", []), str, "budgets", MOST_ITEMS))
    ]
    if faults:
        raise BadEntries(faults)
    game = Game(values, bidders, items, budgets=budgets or None)
    check_bidders(game)
    return game


def _name_faults(kind: str, names: list[str]) -> Faults:
    faults = {}
    for k, name in enumerate(names):
        if not name.strip():
            faults[f"{kind}-{k}"] = f"{kind} {k + 1} needs a name"
        elif name in names[:k]:
            faults[f"{kind}-{k}"] = f"two {kind}s have the name {quoted(name)}"
    return faults


def _amount(text: str, place: str) -> Fraction:
    amount = to_fraction(text, place)
    if amount < 0:
        raise InputError(f"{place}: it cannot be negative")
    return amount


def _budget(text: str, place: str) -> Fraction | None:
    if text.strip().casefold() in ("", "none"):
        return None
    return _amount(text, place)


def _read_arrangement(draft: Message) -> ReadDraft:
    """The coordinates are the draft's variables, and then any others that its equations name."""
    declared = entries(draft.get("variables"), str, "variables", _MOST_VARIABLES)
    texts = entries(draft["equations"], str, "hyperplanes", MOST_ROWS)
    faults: Faults = {}
    good = {}
    for k, text in enumerate(texts):
        place = f"hyperplane {k + 1}"
        if _read_box(partial(_equation, declared), text, place, f"row-{k}", faults):
            good[k] = (place, text)

    found, normals, offsets = parse_equations([*_declarations(declared), *good.values()])
    names = list(dict.fromkeys(name for name in (*declared, *found) if name in found))
    entries(names, str, "variables", _MOST_VARIABLES)
    all_normals: list[Sequence[object]] = [[0] * len(names)] * len(texts)
    all_offsets: list[object] = [0] * len(texts)
    for position, k in enumerate(good, start=len(declared)):
        all_normals[k] = [normals[position][found.index(name)] for name in names]
        all_offsets[k] = offsets[position]
    source = Arrangement(all_normals, all_offsets, len(names))
    return ReadDraft(shown_part(source, names), faults)


def _equation(declared: Sequence[str], text: str, place: str) -> str:
    """The text, if it is one equation."""
    _, normals, _ = parse_equations([*_declarations(declared), (place, text)])
    if len(normals) != len(declared) + 1:
        raise InputError(f"{place}: a box holds one equation; to read several, choose Open")
    return text


def _declarations(names: Sequence[str]) -> list[tuple[str, str]]:
    """An equation for each variable, which makes it a coordinate even if no other names it."""
    return [("variables", f"{name} = 0") for name in names]


def _read_box(
    read: Callable[[str, str], T], text: str, place: str, box: str, faults: Faults
) -> T | None:
    """What a box holds, or None if that is wrong, in which case its fault is filed."""
    try:
        if len(text) > _LONGEST_ENTRY:
            raise InputError(f"{place}: an entry has at most {_LONGEST_ENTRY:,} characters")
        return read(text, place)
    except InputError as error:
        faults[box] = str(error)
        return None


def _can_be_typed(names: Sequence[str]) -> bool:
    try:
        found = parse_equations(_declarations(names)).variables
    except InputError:
        return False
    return sorted(found) == sorted(names)
