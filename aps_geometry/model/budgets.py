"""A budget for each bidder: reading them, and what they allow."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction

from aps_geometry.model.exact import Exact
from aps_geometry.model.tables import as_list
from aps_geometry.text import quoted
from arrangement.errors import InputError
from arrangement.exact.rationals import decimal_text, to_fraction

__all__ = ["Budgets", "budget_entries", "can_afford", "to_budget", "to_budgets"]

Budgets = tuple[Fraction | None, ...]
"""The most that each bidder may spend, or None for a bidder without a budget."""

_NO_BUDGET = ("none", "inf", "infinity")
_MISSING = ("nan", "<na>")  # A cell may be empty by mistake, so these are refused.


def can_afford(spending: Exact, budget: Exact | None, attained: bool = True) -> bool:
    """Whether a budget covers this spending or, if that is not attained, a little more."""
    if budget is None:
        return True
    if attained:
        return spending <= budget
    return spending < budget


def to_budgets(given: object, bidders: Sequence[str]) -> Budgets:
    """Parse a list of budgets in row order, or a dict by name that may leave bidders out."""
    return tuple(to_budget(entry, where) for where, entry in budget_entries(given, bidders))


def budget_entries(given: object, bidders: Sequence[str]) -> list[tuple[str, object]]:
    """For each bidder, the place of her budget for a message, and the budget as it was given."""
    if given is None:
        given = {}
    if hasattr(given, "iloc") and hasattr(given, "index") and hasattr(given, "items"):
        is_numbered = list(given.index) == list(range(len(bidders)))
        if not is_numbered:  # A pandas series by name.
            return _by_name(given.items(), bidders)
    if isinstance(given, Mapping):
        return _by_name(given.items(), bidders)
    entries = as_list(given, "budgets", "one budget per bidder, in a list or a dict by name")
    if len(entries) != len(bidders):
        raise InputError(f"budgets: expected one per bidder ({len(bidders)}), got {len(entries)}")
    return [(f"budgets, entry {i}", entry) for i, entry in enumerate(entries, 1)]


def _by_name(
    pairs: Iterable[tuple[object, object]], bidders: Sequence[str]
) -> list[tuple[str, object]]:
    entries: dict[str, object] = {}
    known = set(bidders)
    for key, entry in pairs:
        name = str(key)
        if name not in known:
            raise InputError(f"budgets: {quoted(name)} is no bidder")
        if name in entries and entries[name] != entry:
            raise InputError(f"budgets: {quoted(name)} has two different budgets")
        entries[name] = entry
    return [(f"budgets, {quoted(name)}", entries.get(name)) for name in bidders]


def to_budget(entry: object, where: str) -> Fraction | None:
    """Parse one budget. None, "none" and infinity all stand for no budget."""
    if entry is None:
        return None
    word = "" if isinstance(entry, int | Fraction) else str(entry).strip().lower()
    if word in _NO_BUDGET:
        return None
    if word in _MISSING:
        raise InputError(
            f"{where}: the budget is missing ({entry}): write None or infinity for no budget, "
            'as with fillna(float("inf")) in pandas'
        )
    budget = to_fraction(entry, where)
    if budget < 0:
        raise InputError(f"{where}: the budget {decimal_text(budget)} is negative")
    return budget
