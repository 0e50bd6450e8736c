"""The choices that settle how an ambiguous file is read."""

from dataclasses import dataclass

__all__ = ["ReadOptions"]


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Each field is a keyword of ``read_game`` and a flag of ``aps``."""

    transpose: bool = False
