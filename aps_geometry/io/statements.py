"""The statements of a text, and the names that a program defines. Nothing is run.

``programs.py`` looks among the statements for lists of numbers, and ``arrangements/scripts.py`` for
the call that builds an arrangement. `ProgramAccount` then tells all that they did not read.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from aps_geometry.io.limits import check_limit
from aps_geometry.io.notation import plain_code
from aps_geometry.io.notes import Assumption, lines_named
from aps_geometry.text import quoted
from arrangement.errors import InputError
from arrangement.exact.tokens import QUOTATION, split

__all__ = ["ProgramAccount", "Statement", "code_statements"]

_LONGEST_EXPANSION = 10_000_000
_ASSIGNMENT = re.compile(
    r"(?:const +|my +)?\$?(?P<name>[^\W\d]\w*+)(?:\.<(?P<generators>[\w, ]*)>)?"
    r" *+(?::?=(?!=)|<-)\s*+(?P<value>.*)",
    re.DOTALL,
)
# A quotation matches as a whole, so that no word in it is taken for a name.
_NAME = re.compile(rf"{QUOTATION}|(?<![\w.])[^\W\d]\w*+(?! *:?=(?!=))")
# Each way has one group, for the name that may change.
_CHANGE = re.compile(
    r"(?<![\w.])(\w++)(?=(?:\s*+[\[(][^=]{0,200}[\])])?\s*+(?:[-+*/|.]?=(?!=)|<-))"  # U(1, 2) = 5
    r"|(?<![\w.])(\w++)\.(?:append|extend|insert|pop|remove|update|set_\w+|rescale_\w+)\("
    r"|(?:\w!\(\s*+|^del ++)(\w++)"  # Julia's push!(L, y)
)


class _Assignment(NamedTuple):
    """The parts of ``name = value``, or of Sage's ``name.<generators> = value``."""

    name: str | None
    generators: list[str]
    value: str


class Statement(NamedTuple):
    """A piece of a text, and the line on which it begins. In JSON the ``unit`` is "entry"."""

    number: int
    text: str
    unit: str = "line"

    @property
    def place(self) -> str:
        """Such as "line 3"."""
        return f"{self.unit} {self.number}"

    def error(self, cause: str) -> InputError:
        """The refusal of this statement."""
        return InputError(f"{self.place}, {quoted(self.text)}: {cause}")

    def with_text(self, text: str) -> "Statement":
        """Another text in the same place."""
        return Statement(self.number, text, self.unit)

    def pieces(self, separators: str, *, joins_formulas: bool = False) -> Iterator["Statement"]:
        """Its parts between line ends and these signs, outside brackets and quotations."""
        number = self.number
        counted_to = 0
        for span in split(self.text, separators, joins_formulas=joins_formulas):
            number += self.text.count("\n", counted_to, span.start)
            counted_to = span.start
            yield Statement(number, self.text[span], self.unit)

    def assignment(self) -> _Assignment:
        """Its two sides. If it assigns nothing, it has no name, and all of it is the value."""
        match = _ASSIGNMENT.fullmatch(self.text)
        if match is None:
            return _Assignment(None, [], self.text)
        generators = (match["generators"] or "").replace(",", " ").split()
        return _Assignment(match["name"], generators, match["value"])


def code_statements(text: str) -> Iterator[Statement]:
    """The statements of a program."""
    return Statement(1, plain_code(text)).pieces(";")


@dataclass
class ProgramAccount:
    """The account of a program's statements. Each is read, or defines a name, or is skipped."""

    values: dict[str, str] = field(default_factory=dict)
    read: list[Statement] = field(default_factory=list)
    skipped: list[Statement] = field(default_factory=list)
    _definitions: dict[str, Statement] = field(default_factory=dict)
    _expansion: int = 0

    def define(self, name: str, value: str, statement: Statement) -> None:
        """Take note of a value, in which earlier names are already written out."""
        self.values[name] = value if value.isidentifier() else f"({value})"
        self._definitions[name] = statement

    def written_out(self, text: str) -> str:
        """The text with each name replaced by its value, unless it is being assigned."""
        return _NAME.sub(self._value_of, text) if self.values else text

    def unread(self) -> set[Statement]:
        """The statements that were skipped, or whose names nothing uses."""
        used = {self._definitions[name] for name in self._used_names()}
        return {*self.skipped, *self._definitions.values()} - used

    def close(self, notes: list[str]) -> None:
        """Refuse a skipped statement that may change what was read, and name the unread lines."""
        assigned = {statement.assignment().name for statement in self.read}
        used = self._used_names()
        for statement in self.skipped:
            changed = {match[match.lastindex or 0] for match in _CHANGE.finditer(statement.text)}
            # A later line cannot change what went into the last one that was read.
            is_early = statement.number <= self.read[-1].number
            is_a_heading = statement.text.startswith(("function ", "def "))
            if (changed & assigned or (is_early and changed & used)) and not is_a_heading:
                raise statement.error("programs are not run, so write out the result of this line")
        lines = sorted({statement.number for statement in self.unread()})
        if lines:
            skipped = lines_named("line", lines)
            notes.append(Assumption(f"skipped {skipped} (code, which is not run)"))

    def _used_names(self) -> set[str]:
        users = (*self.read, *self._definitions.values())
        text = "\n".join(statement.assignment().value for statement in users)
        return self.values.keys() & _NAME.findall(text)

    def _value_of(self, name: re.Match[str]) -> str:
        value = self.values.get(name[0], name[0])
        self._expansion += len(value) - len(name[0])
        check_limit(self._expansion, _LONGEST_EXPANSION, "characters, with every name written out")
        return value
