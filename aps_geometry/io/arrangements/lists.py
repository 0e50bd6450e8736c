"""A list of equations: its entries, without the numbers, labels and tags around them."""

import re
from collections import Counter
from itertools import pairwise

from aps_geometry.io.limits import MAX_CELLS, check_limit
from aps_geometry.io.notes import Assumption
from aps_geometry.io.numbers import is_formula
from aps_geometry.io.statements import split_outside_brackets
from aps_geometry.text import quoted
from arrangement.errors import InputError

__all__ = ["entries_in", "without_definitions", "without_labels"]

_Entries = list[tuple[str, str]]
"""The place and the text of each equation."""

_LONGEST_TAG = 200  # With the dots or spaces that lead to it.
_SEPARATOR = r";|,(?![0-9])|(?<![0-9]),"  # The comma of 0,5 is left to be refused.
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
_NAME_OR_VARIABLE = re.compile(r"(?:h|eq)_?\d+ *=(?! *[\[{]).*[a-z]", re.IGNORECASE)
_NAMED_TAG = re.compile(r"(?<=[\w)])\s++\(((?:eq\.? *)?\w{1,4})\)$", re.IGNORECASE)


def entries_in(text: str) -> _Entries:
    """Each equation with its place. Lines, commas and semicolons separate them; # is a comment."""
    check_limit(sum(map(text.count, "\n,;+-*/(")), MAX_CELLS, "terms")
    pieces = list(split_outside_brackets(re.sub("#.*", "", text), _SEPARATOR))
    lists = [piece for piece in pieces if re.match(r"\w+ *:?= *[\[{][^:|]*,", piece.text)]
    if len(lists) > 1:
        raise lists[1].error("this is a second list of hyperplanes: keep one of the two")
    return [(f"line {piece.line}", piece.text) for piece in pieces]


def without_labels(entries: _Entries, notes: list[str]) -> _Entries:
    """The equations alone. What may be a label or a coefficient is refused."""
    if len(entries) == 1 and re.match(r"\([xyzw]_?\d*\)[^=]*(?:= *0)?$", entries[0][1]):
        return entries  # The first factor of a product.
    bare = [(place, _untagged(_LABEL.sub("", text, count=1))) for place, text in entries]
    bare = [(place, text) for place, text in bare if text]
    for strip in (_without_title, _without_bullets, _without_numbers, _without_tags):
        bare = strip(bare)
    if bare != entries:
        notes.append(Assumption("skipped the list's numbers, labels or tags"))
    if len(bare) > 1 and all(_NAME_OR_VARIABLE.match(text) for _, text in bare):
        raise _doubt(bare[0], "begin with a label or a variable: write a label as in H1: x + y = 1")
    return bare


def without_definitions(entries: _Entries, notes: list[str]) -> _Entries:
    """A first entry such as ``tau = (1+sqrt(5))/2`` is a constant if it multiplies a variable."""
    if len(entries) < 2:
        return entries
    (_, first), *rest = entries
    name, _, value = (part.strip(" :") for part in first.partition("="))
    if not name.isalpha() or name in "xyzw" or not is_formula(value):
        return entries
    if not any(re.search(rf"\b{name}[ *]+[^\W\d](?![^\W\d_])", text) for _, text in rest):
        return entries
    notes.append(f"{name} stands for {value}")
    # In an equation the name may stand before "=", or right behind a number.
    constant = re.compile(rf"(?<![^\W\d]){name}\b")
    return [(place, constant.sub(f"({value})", text)) for place, text in rest]


def _untagged(text: str) -> str:
    tag = _TAG.search(text, max(0, len(text) - _LONGEST_TAG))
    return text[: tag.start()] if tag else text


def _doubt(entry: tuple[str, str], what: str) -> InputError:
    return InputError(f"{entry[0]}, {quoted(entry[1])}: it may {what}")


def _without_title(entries: _Entries) -> _Entries:
    """Words alone above equations are a title, or the heading of a column."""
    if len(entries) < 2 or not all("=" in text for _, text in entries[1:]):
        return entries
    is_title = re.fullmatch(r"[^\W\d_]{4,}[\w ]*", entries[0][1].strip('"'))
    return entries[1:] if is_title else entries


def _without_bullets(entries: _Entries) -> _Entries:
    if len(entries) < 2 or not all(re.match(r"[-–]\s", text) for _, text in entries):
        return entries
    if len(entries) == 2:
        raise _doubt(entries[0], "begin with a dash or a minus: remove it, or the space after it")
    return [(place, _LABEL.sub("", text[1:].lstrip(), count=1)) for place, text in entries]


def _without_numbers(entries: _Entries) -> _Entries:
    """A list's numbers stand before every entry and count up, or are all 1, as Markdown allows."""
    for pattern, habit in _NUMBERINGS:
        marks = {}
        rests = []
        for place, text in entries:
            mark = pattern.match(text)
            if mark:
                marks[place, text] = mark
            rests.append((place, text[mark.end() :] if mark else text))
        if not marks or any(habit.search(text) for _, text in rests):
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
            sure = counting or set(numbers) == {1} or (rising and entries[0][1][0] != "(")
            if not sure and all(mark[0].endswith(")") for mark in marks.values()):
                continue
        if not sure:
            raise _doubt(next(iter(marks)), "begin with a label or a factor: write 2: x, or 2*x")
        return [(place, _LABEL.sub("", text, count=1)) for place, text in rests]
    return entries


def _without_tags(entries: _Entries) -> _Entries:
    """A tag such as (a) or (ii) is one if every entry has its own."""
    tags = [_NAMED_TAG.search(text) for _, text in entries]
    if len({tag[1] for tag in tags if tag}) == len(entries) > 1:
        return [(place, _NAMED_TAG.sub("", text)) for place, text in entries]
    words = Counter(word for _, text in entries for word in re.findall(r"[^\W\d]\w*", text))
    for entry, tag in zip(entries, tags, strict=True):
        if re.search(r"[\d)]\(\d+\)$", entry[1]) or (tag and words[tag[1]] == 1):
            raise _doubt(entry, "end in a tag or a factor: remove the tag, or put * before it")
    return entries
