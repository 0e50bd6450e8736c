"""The arrangement that a script of Sage or Macaulay2 builds. Nothing is run.

    H.<x,y> = HyperplaneArrangements(QQ)          R = QQ[x,y]
    A = H([x, y, 2*x + y - 1])                    A = arrangement {x, y, 2*x + y - 1}

The script's declaration gives the variables, and its one call gives the hyperplanes.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from aps_geometry.io.arrangements.lists import entries_in
from aps_geometry.io.documents import as_cell, as_rows, choose, entries_of
from aps_geometry.io.formats import Json
from aps_geometry.io.literals import literals_in, require_ordered
from aps_geometry.io.notation import plain_text
from aps_geometry.io.notes import Assumption
from aps_geometry.io.numbers import is_number
from aps_geometry.io.statements import ProgramAccount, Statement, code_statements
from aps_geometry.text import counted
from arrangement.exact import grammar
from arrangement.exact.tokens import variable_name

__all__ = ["Script", "read_script"]

_IN_ONE_CALL = "programs are not run, so build the arrangement in one call"
_EACH_HYPERPLANE = "programs are not run, so write out each hyperplane"
_MACAULAY2_RING = re.compile(r"(\(?[A-Z][A-Z/\d()]*|kk?) *\[([^\W\d][\w, .]*)\]")
_QUADRATIC = re.compile(r"QuadraticField\( *(\d+) *\)")
_GENERATORS = re.compile(r"[(\[]?([\w, ]++)[)\]]? *+= *\w+\.gens\(\)")
_CALL = re.compile(r"""(?<![\w."'])H *\(|^arrangement\b *[({"\w]""")
_MORE_HYPERPLANES = re.compile(r"\.(?:add_hyperplanes?|union)\(|= *\w+ *\|")
_KEYWORD = re.compile(r"(?:backend|signed|warn_duplicates|check) *=")


class Script(NamedTuple):
    """The variables that a script declares, and an equation or expression for each hyperplane."""

    variables: list[str]
    entries: list[Statement]


def read_script(text: str, case: str | None, notes: list[str]) -> Script | None:
    """The script's arrangement, or the one named ``case``. None if the text is no such script."""
    found = _Findings()
    for statement in code_statements(text):
        found.add(statement)
    if not found.calls:  # Plain equations may follow a declaration.
        rest = [statement.with_text(plain_text(statement.text)) for statement in found.rest]
        return Script(found.variables, entries_in(rest, notes)) if found.variables else None

    for statement in found.rest:
        if _MORE_HYPERPLANES.search(statement.text):
            raise statement.error(_IN_ONE_CALL)
    call = _chosen(found.calls, case, notes)
    found.program.read.append(call)
    found.program.close(notes)
    value = plain_text(found.program.written_out(call.assignment().value))
    if value.startswith("arrangement"):
        expressions = _macaulay2_expressions(call, value, found.variables)
    else:
        expressions = _sage_expressions(call, value, found.variables, notes)
    return Script(found.variables, list(map(call.with_text, expressions)))


@dataclass
class _Findings:
    """The ``variables`` that a script declares, and the ``rest`` of its statements.

    Among the rest are the ``calls`` that build an arrangement. The ``program`` takes all others.
    """

    variables: list[str] = field(default_factory=list)
    rest: list[Statement] = field(default_factory=list)
    calls: list[Statement] = field(default_factory=list)
    program: ProgramAccount = field(default_factory=ProgramAccount)

    def add(self, statement: Statement) -> None:
        name, generators, written = statement.assignment()
        value = self.program.written_out(written)
        ring = _MACAULAY2_RING.fullmatch(value)
        quadratic = _QUADRATIC.fullmatch(value)
        renamed = _GENERATORS.fullmatch(statement.text)
        if name and value.startswith("HyperplaneArrangements"):
            self._declare(statement, *_sage_space(statement, value, generators))
            self.program.define(name, "H", statement)  # So every call of it is one of H.
        elif name and ring:
            names = [name for part in ring[2].split(",") for name in _spelled_out(part.strip())]
            self._declare(statement, ring[1], names)
        elif name and quadratic and len(generators) == 1:
            self.program.define(name, "AA", statement)
            self.program.define(generators[0], f"sqrt({quadratic[1]})", statement)
        elif renamed and len(_names_in(renamed[1])) == len(self.variables):
            self.variables = _names_in(renamed[1])
        else:
            self.rest.append(statement)
            is_new = name not in self.program.values and name not in self.variables
            if _CALL.search(value):
                self.calls.append(statement)
            elif name and is_new and not generators and not self.calls:
                self.program.define(name, value, statement)
            else:
                self.program.skipped.append(statement)

    def _declare(self, statement: Statement, ring: str, names: list[str]) -> None:
        require_ordered(ring, statement)
        variables = list(map(variable_name, names))
        if not variables or len(set(variables)) < len(variables):
            raise statement.error("expected distinct variables, as in H.<x,y> or QQ[x,y]")
        if self.variables and variables != self.variables:
            raise statement.error("it declares other variables: keep one arrangement")
        self.variables = variables


def _names_in(text: str) -> list[str]:
    return list(map(variable_name, text.replace(",", " ").split()))


def _sage_space(statement: Statement, value: str, generators: list[str]) -> tuple[str, list[str]]:
    """The field and the variables in ``HyperplaneArrangements(QQ, names=("x", "y"))``."""
    tree = grammar.parse_expression(value, statement.place)
    if not isinstance(tree, grammar.Call) or not tree.arguments:
        raise statement.error("expected a field and variables, as in H.<x,y> = ...(QQ)")
    ring = tree.arguments[0]
    if isinstance(ring, grammar.Relation):  # As in base_ring=QQ.
        ring = ring.right
    quotations = [node.text for node in grammar.walk(tree) if isinstance(node, grammar.Quotation)]
    names = _names_in(" ".join(quotations))
    if len(names) == 1 and ("tuple(" in value or "list(" in value):  # As in tuple("xy").
        names = list(names[0])
    return value[ring.span], generators or names


def _spelled_out(names: str) -> list[str]:
    """The variables in one of Macaulay2's ranges, such as a..d or x_1..x_4."""
    numbered = re.fullmatch(r"(\w+?_?)(\d{1,3}) *\.\. *\1(\d{1,3})", names)
    if numbered:
        return [f"{numbered[1]}{k}" for k in range(int(numbered[2]), int(numbered[3]) + 1)]
    if re.fullmatch(r"[a-z] *\.\. *[a-z]", names):
        return list(map(chr, range(ord(names[0]), ord(names[-1]) + 1)))
    return [names]


def _chosen(calls: list[Statement], case: str | None, notes: list[str]) -> Statement:
    if case is None and len(calls) == 1:
        return calls[0]
    names = [call.assignment().name or str(k) for k, call in enumerate(calls, 1)]
    if len(set(names)) < len(names):
        raise calls[-1].error(_IN_ONE_CALL)
    name = choose("arrangement", names, case)
    notes.append(f"the arrangement {name}")
    return calls[names.index(name)]


def _sage_expressions(
    call: Statement, value: str, variables: list[str], notes: list[str]
) -> Iterator[str]:
    """What H is called with. A result that is not assigned may be printed, or asked something."""
    if re.search(r"\bfor\b", value):
        raise call.error(_EACH_HYPERPLANE)
    value = value.replace("H(*", "H(")  # A list is as good as its members.
    tree = grammar.parse_expression(value, call.place)
    calls = [node for node in grammar.walk(tree) if isinstance(node, grammar.Call)]
    built = [node for node in calls if node.function == "H"]
    if len(built) != 1 or (call.assignment().name and tree is not built[0]):
        raise call.error(_IN_ONE_CALL)
    if tree is not built[0]:
        notes.append(Assumption(f"skipped the code around the call in {call.place}"))
    arguments = value[built[0].span].removeprefix("H")
    return _expressions(_arguments(call, arguments), variables, call)


def _macaulay2_expressions(call: Statement, value: str, variables: list[str]) -> Iterator[str]:
    """What "arrangement" is called with: a list, a product, or a matrix with normals as columns."""
    if '"' in value:  # One of the package's own arrangements.
        raise call.error(_EACH_HYPERPLANE)
    argument = re.sub(r"(?<=[})])\s*,\s*\w+(?=\)$)", "", value)  # The ring may be named last.
    argument = argument.removeprefix("arrangement")
    if "matrix" not in argument:
        return _expressions(_arguments(call, argument), variables, call)
    normals = as_rows(entries_of(_arguments(call, f"transpose({argument})")[0]))
    names = variables or [f"x{k}" for k in range(1, len(normals[0]) + 1)]
    return _expressions([["0", *normal] for normal in normals], names, call)


def _arguments(call: Statement, text: str) -> list[Json]:
    values = literals_in(call.with_text(text), has_formulas=True)
    if values is None or values == [[]]:
        raise call.error(_EACH_HYPERPLANE)
    return values


def _expressions(value: Json, variables: list[str], call: Statement) -> Iterator[str]:
    """An expression for each hyperplane in a list. Sage also takes them as lists of numbers."""
    match value:
        case [list(normal), constant] if _are_numbers([*normal, constant]):
            yield _expression(normal, constant, variables, call)
        case [constant, *normal] if _are_numbers([constant, *normal]):
            yield _expression(normal, constant, variables, call)
        case list():
            for entry in value:
                yield from _expressions(entry, variables, call)
        case _ if not _KEYWORD.match(as_cell(value)):
            yield as_cell(value)


def _expression(normal: list[Json], constant: Json, variables: list[str], call: Statement) -> str:
    if len(normal) != len(variables):
        raise call.error(
            f"a hyperplane has {counted(len(normal), 'coefficient')} beside its constant, "
            f"but the script declares {counted(len(variables), 'variable')}"
        )
    terms = (f"({c})*{name}" for c, name in zip(normal, variables, strict=True))
    return " + ".join([*terms, f"({constant})"])


def _are_numbers(values: list[Json]) -> bool:
    return all(is_number(as_cell(value)) for value in values)
