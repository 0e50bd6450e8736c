"""Every format that the program writes, each with its own version and its migrations.

A file gets the lowest version that can hold it. So one that uses nothing new is written as before,
and an older release refuses just the files that it would misread. To change a format, raise its
``newest``, and add a migration if files of the version before need more than a new number.

Certificates are the exception: their checker imports nothing of ours, so it names their format.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from aps_geometry.text import quoted
from arrangement.errors import InputError

__all__ = [
    "ARRANGEMENT",
    "CELL",
    "CELLS",
    "EXAMPLES",
    "FACES",
    "GAME",
    "RESULT",
    "SCALING",
    "SWEEP_LOG",
    "SWEEP_SUMMARY",
    "Document",
    "Fields",
    "Format",
    "Json",
    "Keywords",
]

Json: TypeAlias = "str | bool | list[Json] | dict[str, Json] | None"
"""A value in a document that was read. A number is the text that was written."""
Fields: TypeAlias = dict[str, Json]
"""An object that was read."""
Keywords: TypeAlias = dict[str, Any]
"""Fields that were checked, for the constructor of a class. Each has a type of its own."""
Document: TypeAlias = dict[str, object]
"""An object for ``write_json``. It may hold exact numbers, tuples and generators."""


@dataclass(frozen=True)
class Format:
    """A kind of saved file. ``migrations[k]`` turns the fields of version k into those of k + 1."""

    name: str
    newest: int = 1
    migrations: Mapping[int, Callable[[Fields], Fields]] = field(default_factory=dict)

    def header(self, version: int = 1) -> Document:
        """The first two fields of a file."""
        assert 1 <= version <= self.newest
        return {"format": self.name, "version": version}

    def version_of(self, fields: Mapping[str, object]) -> int:
        """The version of a file, which is 1 if it names none. Another format is refused."""
        name = fields.get("format", self.name)
        if name != self.name:
            raise InputError(f"expected the format {self.name!r}, got {quoted(str(name))}")
        text = str(fields.get("version", 1)).removesuffix(".0")
        if not re.fullmatch(r"[1-9][0-9]{0,8}", text):
            raise InputError(
                f"{self.name} has no version {quoted(text)}: mend the file, or upgrade aps-geometry"
            )
        if int(text) > self.newest:
            known = "version 1" if self.newest == 1 else f"versions 1 to {self.newest}"
            raise InputError(
                f"this is version {quoted(text)} of {self.name}, which is newer than this program "
                f"(it reads {known}): upgrade aps-geometry"
            )
        return int(text)

    def upgraded(self, fields: Fields) -> Fields:
        """The fields of a file of any version that can be read, as the newest would have them."""
        for version in range(self.version_of(fields), self.newest):
            if version in self.migrations:
                fields = self.migrations[version](fields)
        return fields


def _with_all_counts(result: Fields) -> Fields:
    """A result of version 1 may lack these fields."""
    return {"estimated_share": None, "faces": "0", "lps": "0", **result}


GAME = Format("aps-game", newest=2)
"""Version 2 may have budgets, types, or bids in place of a full table: see ``saved_games.py``."""
RESULT = Format("aps-result", newest=2, migrations={1: _with_all_counts})
"""Version 2 holds a game of version 2, or market equilibria."""
ARRANGEMENT = Format("aps-arrangement", newest=2)
"""Version 2 may have irrational numbers."""
FACES = Format("aps-faces", newest=2)
"""Version 2 may have irrational coordinates, as expressions such as ``sqrt(2)``."""
CELL = Format("aps-cell", newest=2)
"""Version 2 is for a game with budgets, as is that of the next format."""
CELLS = Format("aps-cells", newest=2)
EXAMPLES = Format("aps-examples")
SWEEP_LOG = Format("aps-sweep", newest=2)
"""Each line has its own version. Version 2 is for a game with budgets."""
SWEEP_SUMMARY = Format("aps-sweep-summary", newest=2)
"""Version 2 is for a sweep in which some game has budgets."""
SCALING = Format("aps-scaling")
