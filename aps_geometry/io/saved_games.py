"""The saved form of a game.

Version 1 has ``bidders``, ``items`` and ``values``. Version 2 may add ``budgets``, and has one of:

- ``values``, a row for each bidder, as in version 1;
- ``bids``, for each bidder the ``items`` that she values, counted from 0, and their ``values``;
- ``types``, for each bidder a list of types, each with a ``probability`` and ``values``. Her
  budget is then a list, with one for each type.

Version 1 is also what people write by hand, so ``json_games.py`` reads it with all its leniency.
"""

from collections.abc import Iterable
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from aps_geometry.io.documents import as_cell, as_rows, as_sequence
from aps_geometry.io.fields import exact_number, list_of, optional, record, text, whole_number
from aps_geometry.io.formats import GAME, Document, Fields, Json
from aps_geometry.io.values import dense_table, parse_matrix
from aps_geometry.model import Game, Rule, require_rules
from aps_geometry.model.bayesian import BayesianGame
from aps_geometry.model.budgets import Budgets
from aps_geometry.model.storage import Entry, ValueTable, from_sparse_fractions
from aps_geometry.model.tables import to_value
from aps_geometry.text import quoted
from arrangement.errors import InputError
from arrangement.exact.rationals import fraction_text

__all__ = ["game_document", "needs_sparse_form", "saved_game"]

_VERSION_1_ENTRIES = 5_000_000
"""The most values and names in a file that a reader of version 1 opens."""
_FORMS = ("values", "bids", "types")


class _Bids(NamedTuple):
    """The items that a bidder values, counted from 0, and her values for them."""

    items: list[int]
    values: list[str]


def game_document(game: Game) -> Document:
    """The saved form of a game, in the lowest version that can hold it."""
    require_rules(game, "the saved form of a game", Rule.BUDGETS)
    if game.bayesian is not None:
        return GAME.header(2) | _types_fields(game.bayesian, game.budgets)
    is_sparse = needs_sparse_form(game)
    document = GAME.header(2 if is_sparse or game.has_budgets else 1)
    document["bidders"] = list(game.bidders)
    document["items"] = list(game.items)
    if game.has_budgets:
        document["budgets"] = _texts(game.budgets)
    if is_sparse:
        document["bids"] = [bids._asdict() for bids in _bids(game.table)]
    else:
        document["values"] = _rows(game.table)
    return document


def needs_sparse_form(game: Game) -> bool:
    """Whether the game is mostly zeros, and too large for a file that lists them all."""
    return game.n * game.m + game.n + game.m >= _VERSION_1_ENTRIES and game.table.is_sparse


def saved_game(fields: Fields) -> Game:
    """The game in a document of version 2."""
    fields = GAME.upgraded(fields)
    known = ("format", "version", "name", "bidders", "items", "budgets", *_FORMS)
    for key in fields:
        if key not in known:  # It could be a misspelt "budgets".
            raise InputError(f"version '2' of {GAME.name} has no field {quoted(key)}")
    if sum(form in fields for form in _FORMS) != 1:
        raise InputError('expected just one of the fields "values", "bids" and "types"')
    bidders = optional(list_of(text))(fields.get("bidders"), "bidders")
    items = optional(list_of(text))(fields.get("items"), "items")
    budgets = fields.get("budgets")
    if isinstance(budgets, str | bool):
        raise InputError("budgets: expected one budget per bidder, in a list or a dict by name")
    if "types" in fields:
        return Game.from_types(_read_types(fields["types"]), bidders, items, budgets=budgets)
    if "bids" in fields:
        if items is None:
            raise InputError("the field 'items' is missing")
        return Game(_read_bids(fields["bids"], len(items)), bidders, items, budgets=budgets)
    cells = as_rows(as_sequence(fields["values"], "values"))
    table = dense_table(parse_matrix(cells, [], decimal="point"), len(cells))
    return Game(table, bidders, items, budgets=budgets)


def _texts(numbers: Iterable[Fraction | None]) -> list[str | None]:
    return [None if number is None else fraction_text(number) for number in numbers]


def _rows(table: ValueTable) -> list[list[str]]:
    rows = []
    for bids in _bids(table):
        row = ["0"] * table.m
        for item, value in zip(bids.items, bids.values, strict=True):
            row[item] = value
        rows.append(row)
    return rows


def _bids(table: ValueTable) -> list[_Bids]:
    @cache  # A large table repeats few values.
    def written(entry: Entry) -> str:
        return fraction_text(Fraction(entry, table.denominator))

    return [
        _Bids([item for item, _ in row.bids()], [written(entry) for _, entry in row.bids()])
        for row in table.rows
    ]


def _types_fields(bayesian: BayesianGame, budgets: Budgets) -> Document:
    document: Document = {"bidders": list(bayesian.bidders), "items": list(bayesian.items)}
    if any(budget is not None for budget in budgets):
        document["budgets"] = bayesian.by_owner(_texts(bayesian.interim_budgets(budgets)))
    types = [
        {"probability": fraction_text(kind.probability), "values": _texts(kind.values)}
        for kind in bayesian.types
    ]
    document["types"] = bayesian.by_owner(types)
    return document


def _read_types(saved: Json) -> list[list[tuple[Fraction, tuple[Fraction, ...]]]]:
    read = list_of(list_of(record(probability=exact_number, values=list_of(exact_number))))
    return [[(kind["probability"], kind["values"]) for kind in own] for own in read(saved, "types")]


def _read_bids(saved: Json, m: int) -> ValueTable:
    read = record(items=as_sequence, values=as_sequence)
    parsed: dict[str, Entry] = {}  # A large table repeats few values.
    rows = []
    for i, entry in enumerate(as_sequence(saved, "bids"), 1):
        where = f"bids, row {i}"
        bids = read(entry, where)
        if len(bids["items"]) != len(bids["values"]):
            raise InputError(f"{where}: expected as many values as items")
        row: dict[int, Entry] = {}
        for column, cell in zip(bids["items"], bids["values"], strict=True):
            item = whole_number(column, where)
            if item >= m:
                raise InputError(f"{where}: the items are numbered from 0 to {m - 1:,}")
            if item in row:
                raise InputError(f"{where}: the item {item} comes twice")
            written = as_cell(cell)
            if written not in parsed:
                parsed[written] = to_value(written, f"{where}, item {item}")
            row[item] = parsed[written]
        rows.append(row)
    return from_sparse_fractions(m, rows)
