"""A budget for each bidder: reading them, and what they allow."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from aps_geometry.model.exact import Exact
from aps_geometry.model.tables import as_list
from aps_geometry.text import quoted
from arrangement.errors import InputError
from arrangement.exact.rationals import decimal_text, to_fraction

__all__ = ["Budgets", "can_afford", "to_budgets"]

Budgets = tuple[Fraction | None, ...]
"""The most that each bidder may spend, or None for a bidder without a budget."""

_NO_BUDGET = ("none", "inf", "infinity")


def can_afford(spending: Exact, budget: Exact | None, attained: bool = True) -> bool:
    """Whether a budget covers this spending or, if that is not attained, a little more."""
    if budget is None:
        return True
    if attained:
        return spending <= budget
    return spending < budget


def to_budgets(given: object, bidders: Sequence[str]) -> Budgets:
    """Parse a list of budgets in row order, or a dict by name that may leave bidders out."""
    if hasattr(given, "index") and hasattr(given, "to_dict"):  # A pandas series.
        is_numbered = list(given.index) == list(range(len(bidders)))
        given = given if is_numbered else given.to_dict()
    if isinstance(given, Mapping):
        return _by_name(given, bidders)
    entries = as_list(given, "budgets", "one budget per bidder, in a list or a dict by name")
    if len(entries) != len(bidders):
        raise InputError(f"budgets: expected one per bidder ({len(bidders)}), got {len(entries)}")
    return tuple(_to_budget(entry, f"budgets, entry {i}") for i, entry in enumerate(entries, 1))


def _by_name(given: Mapping[object, object], bidders: Sequence[str]) -> Budgets:
    budgets: dict[str, Fraction | None] = {}
    known = set(bidders)
    for key, entry in given.items():
        name = str(key)
        if name not in known:
            raise InputError(f"budgets: {quoted(name)} is no bidder")
        budget = _to_budget(entry, f"budgets, {quoted(name)}")
        if budgets.setdefault(name, budget) != budget:
            raise InputError(f"budgets: {quoted(name)} has two different budgets")
    return tuple(budgets.get(name) for name in bidders)


def _to_budget(entry: object, where: str) -> Fraction | None:
    if entry is None:
        return None
    if not isinstance(entry, int | Fraction) and str(entry).strip().lower() in _NO_BUDGET:
        return None
    budget = to_fraction(entry, where)
    if budget < 0:
        raise InputError(f"{where}: the budget {decimal_text(budget)} is negative")
    return budget
