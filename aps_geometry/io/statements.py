"""The statements of a text, and the names that a program defines. Nothing is run.

``programs.py`` looks among the statements for lists of numbers, and ``arrangements/scripts.py`` for
the call that builds an arrangement. `Program` then accounts for all that they did not read.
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

__all__ = ["Program", "Statement", "code_statements"]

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
class Program:
    """The names that a program has defined so far, and the statements that were ``skipped``."""

    values: dict[str, str] = field(default_factory=dict)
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

    def account_for(self, read: list[Statement], notes: list[str]) -> None:
        """Say which lines were not read, and refuse one that may change what was."""
        used = self._names_behind(read)
        assigned = {statement.assignment().name for statement in read}
        last_line = max(statement.number for statement in read)
        for statement in self.skipped:
            # A later line cannot change the names that went into what was read.
            names = assigned | used if statement.number <= last_line else assigned
            is_a_heading = statement.text.startswith(("function ", "def "))
            changed = {match[match.lastindex or 0] for match in _CHANGE.finditer(statement.text)}
            if changed & names and not is_a_heading:
                raise statement.error("programs are not run, so write out the result of this line")
        unread = self.unread(read)
        if unread:
            lines = lines_named("line", sorted({statement.number for statement in unread}))
            notes.append(Assumption(f"skipped {lines} (code, which is not run)"))

    def unread(self, read: list[Statement]) -> set[Statement]:
        """The statements that were skipped, or that define what the ``read`` ones do not use."""
        needed = {self._definitions[name] for name in self._names_behind(read)}
        return {*self.skipped, *self._definitions.values()} - {*needed, *read}

    def _names_behind(self, statements: list[Statement]) -> set[str]:
        """The names on which these statements depend, also by way of other names."""
        names: set[str] = set()
        waiting = list(statements)
        while waiting:
            found = self.values.keys() & _NAME.findall(waiting.pop().assignment().value)
            waiting += [self._definitions[name] for name in found - names]
            names |= found
        return names

    def _value_of(self, name: re.Match[str]) -> str:
        value = self.values.get(name[0], name[0])
        self._expansion += len(value) - len(name[0])
        check_limit(self._expansion, _LONGEST_EXPANSION, "characters, with every name written out")
        return value
