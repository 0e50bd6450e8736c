"""Sign vectors from and for people."""

from numbers import Real

from arrangement.errors import InputError
from arrangement.exact.linalg import Integers
from arrangement.exact.rationals import excerpt
from arrangement.exact.rows import Numbers, to_list

_SIGNS: dict[object, int] = {"-": -1, "0": 0, "+": 1, -1: -1, 0: 0, 1: 1}
_SYMBOLS = {-1: "-", 0: "0", 1: "+"}


def to_signs(signs: Numbers, length: int) -> Integers:
    """A checked sign vector, from numbers -1, 0 and 1 or from text such as ``"+0-"``."""
    entries = list(signs) if isinstance(signs, str) else to_list(signs, "signs")
    for k, entry in enumerate(entries):
        if isinstance(entry, bool) or not isinstance(entry, str | Real) or entry not in _SIGNS:
            raise InputError(f"sign {k} is {entry!r:.40}, but must be -1, 0 or 1, or -, 0 or +")
    if len(entries) != length:
        raise InputError(f"there are {len(entries)} signs for {length} rows")
    return tuple([_SIGNS[entry] for entry in entries])


def signs_text(signs: Integers) -> str:
    """The first signs, for a ``repr``."""
    if not signs:
        return "no signs"
    return excerpt("".join(_SYMBOLS[side] for side in signs))
