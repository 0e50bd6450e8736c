"""The most that a file may hold. Each limit is tested before the memory for it is spent."""

from arrangement.errors import InputError

__all__ = [
    "MAX_BYTES",
    "MAX_CELLS",
    "MAX_NESTING",
    "MAX_ROWS",
    "MAX_TOTAL_DIGITS",
    "check_limit",
]

MAX_BYTES = 128 * 2**20
MAX_CELLS = 5_000_000
MAX_ROWS = 2_000_000
MAX_NESTING = 32
MAX_TOTAL_DIGITS = 200_000_000


def check_limit(amount: int, limit: int, unit: str) -> None:
    """Refuse an input that has more of ``unit`` than the limit."""
    if amount > limit:
        raise InputError(f"too large: the limit is {limit:,} {unit}")
