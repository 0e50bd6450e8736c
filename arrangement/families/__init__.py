"""Named arrangements. Unless it says otherwise, a family lives in dimension n, and i < j."""

from collections.abc import Callable
from inspect import signature

from arrangement.core import Arrangement
from arrangement.errors import InputError
from arrangement.families.deformations import catalan, ish, ish_b, linial, semiorder, shi
from arrangement.families.dense import generic, resonance, threshold
from arrangement.families.graphs import bigraphical, g_semiorder, g_shi, graphic
from arrangement.families.polygons import diagonals
from arrangement.families.reflections import (
    braid,
    coordinate,
    coxeter_b,
    coxeter_d,
    coxeter_e,
    coxeter_f4,
    coxeter_g2,
    coxeter_h,
    coxeter_i,
)
from arrangement.families.spread import random

__all__ = [
    "NAMES",
    "bigraphical",
    "braid",
    "by_name",
    "catalan",
    "coordinate",
    "coxeter_b",
    "coxeter_d",
    "coxeter_e",
    "coxeter_f4",
    "coxeter_g2",
    "coxeter_h",
    "coxeter_i",
    "diagonals",
    "g_semiorder",
    "g_shi",
    "generic",
    "graphic",
    "ish",
    "ish_b",
    "linial",
    "random",
    "resonance",
    "semiorder",
    "shi",
    "threshold",
]

_BY_NAME: dict[str, Callable[..., Arrangement]] = {
    "coordinate": coordinate,
    "braid": braid,
    "graphic": graphic,
    "coxeter-b": coxeter_b,
    "coxeter-d": coxeter_d,
    "coxeter-e": coxeter_e,
    "coxeter-f4": coxeter_f4,
    "coxeter-g2": coxeter_g2,
    "coxeter-h": coxeter_h,
    "coxeter-i": coxeter_i,
    "diagonals": diagonals,
    "shi": shi,
    "catalan": catalan,
    "linial": linial,
    "ish": ish,
    "ish-b": ish_b,
    "semiorder": semiorder,
    "g-shi": g_shi,
    "g-semiorder": g_semiorder,
    "bigraphical": bigraphical,
    "resonance": resonance,
    "threshold": threshold,
    "generic": generic,
    "random": random,
}
NAMES = tuple(_BY_NAME)


def by_name(name: str, *arguments: object) -> Arrangement:
    """Look up a family, and call it.

    Parameters
    ----------
    name : str
        One of ``NAMES``, in any letter case and with - or _.
    *arguments
        The family's own.

    Returns
    -------
    Arrangement

    Examples
    --------
    >>> by_name("Coxeter_B", 3) == coxeter_b(3)
    True
    """
    family = _BY_NAME.get(str(name).strip().lower().replace("_", "-"))
    if family is None:
        raise InputError(f"unknown family {name!r}; choose from {', '.join(NAMES)}")
    parameters = signature(family).parameters
    least = min(1, len(parameters))  # Only a family's first parameter has no default.
    if not least <= len(arguments) <= len(parameters):
        wanted = " and optionally ".join(parameters) or "no size"
        raise InputError(f"the family {name} takes {wanted}, but got {len(arguments)} values")
    return family(*arguments)
