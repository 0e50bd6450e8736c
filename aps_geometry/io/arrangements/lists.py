"""A list of equations: its entries, without the brackets, numbers, labels and tags around them."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import pairwise

from aps_geometry.io.limits import MAX_CELLS, check_limit
from aps_geometry.io.notes import Assumption
from aps_geometry.io.statements import Statement
from arrangement.exact import grammar
from arrangement.exact.expressions import has_variable
from arrangement.exact.tokens import is_enclosed

__all__ = ["entries_in"]

_Entries = list[Statement]

_MOST_BRACKETS = 4  # Around one equation, as in H([{"x = 0"}]).
# What may stand before a list: its name, or Sage's usual name for the space of arrangements.
_LIST = re.compile(r"""(?P<name>\w+ *:?= *)?(?:H *(?=\())?(?P<list>[\[({"'“].*)""", re.DOTALL)
_TAG_ALONE = re.compile(r"[\[(][\w.*']*+[\])]")
_LONGEST_TAG = 200  # With the dots or spaces that lead to it.
# None of these could begin or end an equation.
_LABEL = re.compile(
    r"(?:[*•·▪◦]\s*)?(?:[^:=]{1,40}:(?!=)|\w+ *:=|\[[\w.]+\]|\w{1,9}(?:\.?\)|、)"
    r"|[①-⒛]|（\w+）|[^\W\d]{1,4}\d*\.(?!\d)"
    r"|\([^\W\d]\w{0,3}\)(?=\s*[^\W\d]|\s+[\d(]|\s+-\S)|\d+(?:\.\d+)+\.)?\s*"
)
_TAG = re.compile(
    r"(?:(?<=[\w).])[ .…]*+\[[\w. ]+\]|(?:^|(?<=[\w).])\s[\s.…]*+)\((?:\d[\d.]*[a-z']?|\*+)\)"
    r"|(?<![\s.])\s*+\.)$"
)
# These could, so the whole list decides.
_BARE_NUMBER = re.compile(r"(\d{1,9})(\s++)(?=[^=*/+-]|[+-]\S)")
_NUMBERINGS = (  # Whoever writes a coefficient like a list's number has the habit further on, too.
    (re.compile(r"(\d{1,9})\.(?!\d)\s*+(?=[^=*/])"), re.compile(r"\d\. *+[^\W\d]")),
    (
        re.compile(r"\((?:[1-9]\d*\.)?(\d{1,9})[a-z]?\)\s*+(?=[^=*/])"),
        re.compile(r"(?<![/(])\(-?[\d./]++\) *+[^\W\d]"),
    ),
    (_BARE_NUMBER, re.compile(r"\d [^\W\d]")),
)
_NAME_OR_VARIABLE = re.compile(
    r"(?:h|eq)_?\d+ *=.*[a-z]|(?:f|l|ell|line|alpha)_?\d+ *=.*[xyz]", re.IGNORECASE
)
_NAMED_TAG = re.compile(r"(?<=[\w)])\s++\(((?:eq\.? *)?\w{1,4})\)$", re.IGNORECASE)


def entries_in(statements: Iterable[Statement], notes: list[str]) -> _Entries:
    """Each equation or expression alone. Line ends, commas and semicolons separate them."""
    entries: _Entries = []
    terms = 0
    for statement in statements:
        terms += sum(map(statement.text.count, "\n,;+-*/("))
        check_limit(terms, MAX_CELLS, "terms")
        entries += statement.pieces(",;")
    # A label may stand inside the brackets of a list, or before them.
    entries = _without_labels(_without_definition(_unlisted(entries), notes), notes)
    entries = _unlisted(entries)
    if len(entries) > 1 and all(_NAME_OR_VARIABLE.match(entry.text) for entry in entries):
        raise entries[0].error("it may begin with a label or a variable: write H1: x + y")
    return entries


def _unlisted(entries: _Entries, levels: int = _MOST_BRACKETS) -> _Entries:
    """The entries, with the members of each list or quotation in its place."""
    found = []
    has_named_list = False
    for entry in entries:
        match = _LIST.fullmatch(entry.text) if levels else None
        if match is None or not _is_list(match):
            found.append(entry)
            continue
        inside = entry.with_text(match["list"][1:-1])
        # Where commas separate the members, a long one may go on in the next line.
        members = list(inside.pieces(",;", joins_formulas="," in inside.text))
        members = _unlisted(members, levels - 1)
        if match["name"] and len(members) > 1:
            if has_named_list:
                raise entry.error("this is a second list of hyperplanes: keep one of the two")
            has_named_list = True
        found += members
    return found


def _is_list(match: re.Match[str]) -> bool:
    """Brackets also stand around a tag such as (1), and around the right side of y = (x + 1)."""
    text = match["list"]
    if not is_enclosed(text):
        return False
    if match["name"]:
        return any(sign in text for sign in ",;=\n")
    return not _TAG_ALONE.fullmatch(match[0])


def _without_definition(entries: _Entries, notes: list[str]) -> _Entries:
    """A first entry such as ``tau = (1+sqrt(5))/2`` is a constant if it multiplies a variable."""
    if len(entries) < 2:
        return entries
    first, *rest = entries
    name, _, value = first.assignment()
    if not name or not name.isalpha() or name in "xyzw":
        return entries
    multiplies = re.compile(rf"(?<![^\W\d]){name}[ *]+[^\W\d](?![^\W\d_])")
    if not any(multiplies.search(entry.text) for entry in rest):
        return entries
    if has_variable(grammar.parse_expression(value, first.place)):
        return entries
    notes.append(f"{name} stands for {value}")
    # In an equation the name may stand before "=", or right behind a number.
    constant = re.compile(rf"(?<![^\W\d]){name}\b")
    return [entry.with_text(f"({value})".join(constant.split(entry.text))) for entry in rest]


def _without_labels(entries: _Entries, notes: list[str]) -> _Entries:
    """The equations alone. What may be a label or a coefficient is refused."""
    if len(entries) == 1 and re.match(r"\([xyzw]_?\d*\)[^=]*(?:= *0)?$", entries[0].text):
        return entries  # The first factor of a product.
    bare = [_untagged(_unlabelled(entry)) for entry in entries]
    bare = [entry for entry in bare if entry.text]
    for strip in (_without_title, _without_bullets, _without_numbers, _without_tags):
        bare = strip(bare)
    if bare != entries:
        notes.append(Assumption("skipped the list's numbers, labels or tags"))
    return bare


def _unlabelled(entry: Statement) -> Statement:
    return entry.with_text(_LABEL.sub("", entry.text, count=1))


def _untagged(entry: Statement) -> Statement:
    tag = _TAG.search(entry.text, max(0, len(entry.text) - _LONGEST_TAG))
    return entry.with_text(entry.text[: tag.start()]) if tag else entry


def _without_title(entries: _Entries) -> _Entries:
    """Words alone above equations are a title, or the heading of a column."""
    if len(entries) < 2 or not all("=" in entry.text for entry in entries[1:]):
        return entries
    is_title = re.fullmatch(r"[^\W\d_]{4,}[\w ]*", entries[0].text)
    return entries[1:] if is_title else entries


def _without_bullets(entries: _Entries) -> _Entries:
    if len(entries) < 2 or not all(re.match(r"[-–]\s", entry.text) for entry in entries):
        return entries
    if len(entries) == 2:
        raise entries[0].error(
            "it may begin with a dash or a minus: remove it, or the space after it"
        )
    return [_unlabelled(entry.with_text(entry.text[1:].lstrip())) for entry in entries]


def _without_numbers(entries: _Entries) -> _Entries:
    """A list's numbers stand before every entry and count up, or are all 1, as Markdown allows."""
    for pattern, habit in _NUMBERINGS:
        marks = {}
        rests = []
        for entry in entries:
            mark = pattern.match(entry.text)
            if mark:
                marks[entry] = mark
            rests.append(entry.with_text(entry.text[mark.end() :]) if mark else entry)
        if not marks or any(habit.search(rest.text) for rest in rests):
            continue
        numbers = [int(mark[1]) for mark in marks.values()]
        on_every_entry = len(numbers) == len(entries)
        counting = on_every_entry and len(numbers) > 1
        counting = counting and all(a + 1 == b for a, b in pairwise(numbers))
        if pattern is _BARE_NUMBER:
            if not counting or numbers[0] != 1:
                continue
            sure = all(mark[2] != " " for mark in marks.values())
        else:
            rising = on_every_entry and numbers == sorted({1, *numbers})
            sure = counting or set(numbers) == {1} or (rising and entries[0].text[0] != "(")
            if not sure and all(mark[0].endswith(")") for mark in marks.values()):
                continue
        if not sure:
            raise next(iter(marks)).error(
                "it may begin with a label or a factor: write 2: x, or 2*x"
            )
        return list(map(_unlabelled, rests))
    return entries


def _without_tags(entries: _Entries) -> _Entries:
    """A tag such as (a) or (ii) is one if every entry has its own."""
    tags = [_NAMED_TAG.search(entry.text) for entry in entries]
    if len({tag[1] for tag in tags if tag}) == len(entries) > 1:
        return [entry.with_text(_NAMED_TAG.sub("", entry.text)) for entry in entries]
    words = Counter(word for entry in entries for word in re.findall(r"[^\W\d]\w*", entry.text))
    for entry, tag in zip(entries, tags, strict=True):
        if re.search(r"[\d)]\(\d+\)$", entry.text) or (tag and words[tag[1]] == 1):
            raise entry.error("it may end in a tag or a factor: remove the tag, or put * before it")
    return entries
