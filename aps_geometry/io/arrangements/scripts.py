"""The arrangement that a script of Sage or Macaulay2 builds. Nothing is run.

    H.<x,y> = HyperplaneArrangements(QQ)          R = QQ[x,y]
    A = H([x, y, 2*x + y - 1])                    A = arrangement {x, y, 2*x + y - 1}

The script's declaration gives the variables, and its one call gives the hyperplanes.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from aps_geometry.io.arrangements.forms import variable_name
from aps_geometry.io.arrangements.lists import entries_in, without_labels
from aps_geometry.io.documents import choose
from aps_geometry.io.literals import has_variable
from aps_geometry.io.notes import Assumption
from aps_geometry.io.statements import (
    ASSIGNMENT,
    Statement,
    code_statements,
    note_not_run,
    refuse_changes,
    require_ordered,
    split_outside_brackets,
    written_out,
)
from aps_geometry.text import counted
from arrangement.exact import grammar

__all__ = ["Script", "read_script"]

_IN_ONE_CALL = "programs are not run, so build the arrangement in one call"
_SAGE = re.compile(r"(\w+)(?:\.<([\w, ]*)>)? *= *HyperplaneArrangements *\((.*)\)", re.DOTALL)
_MACAULAY2 = re.compile(r"\w+ *= *([A-Z][A-Z/\d()]*|kk?) *\[([^\W\d][\w, .]*)\]")
_QUADRATIC = re.compile(r"(\w+)\.<(\w+)> *= *QuadraticField\( *(\d+) *\)")
_KEYWORD = re.compile(r"(?:backend|signed|warn_duplicates|check) *=")
_GENERATORS = re.compile(r"[(\[]?([\w, ]+)[)\]]? *= *\w+\.gens\(\)")


class Script(NamedTuple):
    """The variables that a script declares, and its hyperplanes.

    These are ``entries``, each with a place and an expression, or else the text of a ``matrix``.
    """

    variables: list[str]
    entries: list[tuple[str, str]]
    matrix: str | None = None


def read_script(text: str, case: str | None, notes: list[str]) -> Script | None:
    """The script's arrangement, or the one named ``case``. None if the text is no such script."""
    variables: list[str] = []
    builders = {"arrangement", "H"}
    values: dict[str, str] = {}
    calls: list[Statement] = []
    others: list[Statement] = []
    for line, written in code_statements(text):
        statement = Statement(line, written)
        declared = _declaration(statement, values, builders)
        assignment = ASSIGNMENT.fullmatch(written)
        generators = _GENERATORS.fullmatch(written)
        if declared is not None:
            if variables and declared != variables:
                raise statement.error("it declares other variables: keep one arrangement")
            variables = declared
        elif _defines_field(statement, values):
            continue
        elif generators and len(re.findall(r"\w+", generators[1])) == len(variables):
            variables = list(map(variable_name, re.findall(r"\w+", generators[1])))
        elif _call_pattern(builders).search(written):
            calls.append(Statement(line, written_out(written, values)))
        elif assignment and not calls and assignment[1] not in (*values, *variables):
            values[assignment[1]] = written_out(assignment[2], values)
        else:
            others.append(statement)

    if not calls:
        if not variables:
            return None
        return Script(variables, without_labels(entries_in(_after_declarations(text)), notes))
    _refuse_more_hyperplanes([*calls, *others])
    call = _chosen(calls, case, notes)
    assignment = ASSIGNMENT.fullmatch(call.text)
    # Lines after the call cannot change what went into it.
    refuse_changes([other for other in others if other.line <= call.line], list(values))
    refuse_changes(others, [assignment[1]] if assignment else [])
    note_not_run(others, notes)
    argument, method = _argument(call, builders, assignment is not None)
    if method:
        notes.append(Assumption(f"skipped {method} in line {call.line} (code, which is not run)"))
    is_macaulay2 = re.search(r"\barrangement\b *[({m]", call.text) is not None
    if is_macaulay2 and re.match(r"[\s(]*matrix\b", argument):
        return Script(variables, [], argument)
    place = f"line {call.line}"
    if re.search(r"\bfor\b", argument):
        raise call.error("programs are not run, so write out each hyperplane")
    arguments = f"[{argument},]"
    tree = grammar.parse_expression(arguments, place)
    expressions = _hyperplanes(tree, arguments, variables, call)
    return Script(variables, [(place, expression) for expression in expressions])


def _declaration(
    statement: Statement, values: dict[str, str], builders: set[str]
) -> list[str] | None:
    """The variables, if the statement declares them. Sage's also names the builder."""
    sage = _SAGE.fullmatch(statement.text)
    macaulay2 = _MACAULAY2.fullmatch(statement.text)
    if sage:
        builders.add(sage[1])
        ring, *rest = [part.text for part in split_outside_brackets(sage[3], ",")] or [""]
        names = re.findall(r"\w+", sage[2] or "")
        if not names:
            quotations = re.findall(r"""["']([\w, ]+)["']""", " ".join(rest))
            names = re.findall(r"\w+", " ".join(quotations))
            if len(names) == 1 and re.search(r"\b(?:tuple|list)\(", " ".join(rest)):
                names = list(names[0])
    elif macaulay2:
        ring = macaulay2[1]
        names = [name for part in macaulay2[2].split(",") for name in _spelled_out(part.strip())]
    else:
        return None
    ring = re.sub(r"^base_ring *= *", "", ring)
    require_ordered(values.get(ring, ring), statement)
    if not names or len(set(names)) < len(names):
        raise statement.error("expected distinct variables, as in H.<x,y> or QQ[x,y]")
    return list(map(variable_name, names))


def _spelled_out(names: str) -> list[str]:
    """The variables in one of Macaulay2's ranges, such as a..d or x_1..x_4."""
    numbered = re.fullmatch(r"(\w+?_?)(\d{1,3}) *\.\. *\1(\d{1,3})", names)
    if numbered:
        return [f"{numbered[1]}{k}" for k in range(int(numbered[2]), int(numbered[3]) + 1)]
    if re.fullmatch(r"[a-z] *\.\. *[a-z]", names):
        return list(map(chr, range(ord(names[0]), ord(names[-1]) + 1)))
    return [names]


def _defines_field(statement: Statement, values: dict[str, str]) -> bool:
    """Take note of ``K.<a> = QuadraticField(5)``, in which a is the positive root."""
    field = _QUADRATIC.fullmatch(statement.text)
    if field:
        values[field[1]] = "AA"
        values[field[2]] = f"sqrt({field[3]})"
    return field is not None


def _call_pattern(builders: set[str]) -> re.Pattern[str]:
    sage = "|".join(map(re.escape, sorted(builders - {"arrangement"})))
    return re.compile(rf"""(?<![\w."'])(?:(?:{sage}) *(?=\()|(?:^|(?<==)) *arrangement\b *)""")


def _after_declarations(text: str) -> str:
    """The plain equations that may follow a declaration. Each keeps its line."""
    lines = [""] * (text.count("\n") + 1)
    for line, written in code_statements(text):
        if not _SAGE.match(written) and not _MACAULAY2.match(written):
            lines[line - 1] += written.replace("\n", " ") + ";"
    return "\n".join(lines)


def _chosen(calls: list[Statement], case: str | None, notes: list[str]) -> Statement:
    assignments = [ASSIGNMENT.fullmatch(call.text) for call in calls]
    names = [found[1] if found else str(k) for k, found in enumerate(assignments, 1)]
    if case is None and len(calls) == 1:
        return calls[0]
    if len(set(names)) < len(names):
        raise calls[-1].error(_IN_ONE_CALL)
    name = choose("arrangement", names, case)
    notes.append(f"the arrangement {name}")
    return calls[names.index(name)]


def _refuse_more_hyperplanes(statements: list[Statement]) -> None:
    for statement in statements:
        if re.search(r"\.(?:add_hyperplanes?|union)\(|= *\w+ *\|", statement.text):
            raise statement.error(_IN_ONE_CALL)


def _argument(call: Statement, builders: set[str], is_assigned: bool) -> tuple[str, str]:
    """What the builder is called with, and any method whose result is only shown."""
    found = _call_pattern(builders).search(call.text)
    assert found is not None
    before, rest = call.text[: found.start()], call.text[found.end() :]
    if not rest.startswith("("):
        return rest, ""
    depth = 0
    for bracket in re.finditer(r"[()]", rest):
        depth += 1 if bracket[0] == "(" else -1
        if depth == 0:
            after = rest[bracket.end() :]
            only_asks = None if is_assigned else re.fullmatch(r"(\.\w+\(\)|)[\s)]*", after)
            is_whole = not after.strip() and re.fullmatch(r"(?:\w+ *:?= *)?", before)
            if not is_whole and not only_asks:
                raise call.error(_IN_ONE_CALL)
            argument = rest[1 : bracket.start()].strip().rstrip(",")
            if "arrangement" in found[0]:  # Macaulay2 may name the ring after the list.
                argument = re.sub(r"(?<=[})])\s*,\s*\w+$", "", argument)
            return argument, only_asks[1] if only_asks else ""
    raise call.error("expected ')' at the end")


def _hyperplanes(
    node: grammar.Node, text: str, variables: list[str], call: Statement
) -> Iterator[str]:
    """An expression for each hyperplane below a node. Sage also takes them as lists of numbers."""

    def written(part: grammar.Node) -> str:
        return text[part.span.start : part.span.end].replace("\n", " ")

    if isinstance(node, grammar.Relation) and _KEYWORD.match(written(node)):
        return
    if isinstance(node, grammar.Call) and node.function.casefold() == "matrix" and node.arguments:
        node = node.arguments[-1]  # Sage takes its rows as it takes those of a list.
    if isinstance(node, grammar.Sum) and all(isinstance(t, grammar.List) for t in node.terms):
        node = grammar.List(node.span, "[", (node.terms,))  # Lists are joined by +.
    if not isinstance(node, grammar.List):
        yield written(node)
        return
    match node.entries:
        case (grammar.List() as normal, constant) if _are_numbers((*normal.entries, constant)):
            coefficients = normal.entries
        case (constant, *rest) if _are_numbers(node.entries):
            coefficients = tuple(rest)
        case _:
            for entry in node.entries:
                yield from _hyperplanes(entry, text, variables, call)
            return
    if len(coefficients) != len(variables):
        raise call.error(
            f"{written(node)} has {counted(len(coefficients), 'coefficient')} beside its constant, "
            f"but the script declares {counted(len(variables), 'variable')}"
        )
    terms = (f"({written(c)})*{name}" for c, name in zip(coefficients, variables, strict=True))
    yield " + ".join([*terms, f"({written(constant)})"])


def _are_numbers(nodes: tuple[grammar.Node, ...]) -> bool:
    return not any(isinstance(node, grammar.List) or has_variable(node) for node in nodes)
