"""A family of arrangements, given by its name and sizes."""

import re

from aps_geometry.io.reading import ArrangementReading
from aps_geometry.text import quoted
from arrangement import families
from arrangement.errors import InputError

__all__ = ["family_reading", "names_family"]

_SIZES = r"[-:( ]*+((?:[a-i]?[0-9]{1,9}\b[-, )]*+)*+)"
"""Whole numbers, or the type of a root system, as in "shi b3"."""
_OF_A_GRAPH = ("graphic", "g-shi", "g-semiorder", "bigraphical")


def names_family(text: str) -> bool:
    """Whether the text is the name of a family, with or without sizes."""
    return _split(text) is not None


def family_reading(text: str) -> ArrangementReading:
    """The arrangement "braid 4" or "braid:4". A graph's sizes are its edges."""
    found = _split(text)
    if found is None:
        raise InputError(
            f"{quoted(text)} is neither a file nor a family with its size: the families are "
            + ", ".join(families.NAMES)
        )
    name, rest = found
    sizes = [int(size) if size.isdigit() else size for size in re.findall("[a-i]?[0-9]+", rest)]
    if name in _OF_A_GRAPH:
        edges = re.findall("([0-9]+)-([0-9]+)", rest)
        if not edges or 2 * len(edges) != len(sizes):
            raise InputError(f"{name}: give the edges of the graph, as in 1-2,2-3,1-3")
        arrangement = families.by_name(name, [(int(a), int(b)) for a, b in edges])
    else:
        arrangement = families.by_name(name, *sizes)
    return ArrangementReading(arrangement, None, f"the family {name} {rest}".strip(") "), ())


def _split(text: str) -> tuple[str, str] | None:
    """The name and the sizes. A name may end in a digit, as coxeter-f4 does."""
    plain = text.casefold().replace("_", "-")
    for name in sorted(families.NAMES, key=len, reverse=True):
        if match := re.fullmatch(name.replace("-", "[- ]") + _SIZES, plain):
            return name, match[1]
    return None
