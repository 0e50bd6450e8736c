"""The scaling benchmark's CSV file, and the medians and exponents that are read from it."""

import csv
import re
from collections.abc import Mapping, Sequence
from math import log
from pathlib import Path
from statistics import linear_regression, median
from typing import NamedTuple

from aps_geometry.bench.machine import markdown_table
from aps_geometry.io.atomic import atomic_write
from aps_geometry.io.formats import SCALING
from aps_geometry.text import counted
from arrangement.errors import InputError

FIELDS = (
    *("bidders", "items", "seed", "task", "status", "agrees", "seconds", "peak_mb", "start_mb"),
    *("hyperplanes", "faces", "f_vector", "lps", "nodes", "epsilon"),
    *("distribution", "share", "cap", "format", "version"),
)
UNANSWERED = ("unknown", "crashed")
LABELS = {
    "faces": "faces",
    "faces-cdd": "faces-cdd",
    "two-bidder": "two-bidder",
    "few-items": "few-items",
    "search": "search",
    "least-epsilon": "least epsilon",
    "z3": "z3",
    "highs": "HiGHS",
}
DECIDERS = tuple(task for task in LABELS if task != "least-epsilon")
_FITTED_POINTS = 4
_NUMBER = r"\d{1,30}(\.\d*)?([eE]-\d\d)?"
_PATTERNS = {
    **dict.fromkeys(("bidders", "items"), r"[1-9]\d{0,8}"),
    **dict.fromkeys(("seconds", "peak_mb", "start_mb"), f"({_NUMBER})?"),
    **dict.fromkeys(("hyperplanes", "faces", "nodes"), r"\d{0,30}"),
    "cap": _NUMBER,
    "agrees": "(?i)(true|false)?",  # A spreadsheet saves them in capitals.
}

Results = list[dict[str, str]]


class Series(NamedTuple):
    """The median at each m that every seed finished, and the first m that one did not."""

    items: list[int]
    medians: list[float]
    stopped_at: int | None

    @property
    def exponent(self) -> float | None:
        """The least-squares slope in log-log, over the largest sizes. It needs two of them.

        One item is no guide to the growth, since it has no thresholds to order.
        """
        pairs = zip(self.items, self.medians, strict=True)
        points = [(log(m), log(y)) for m, y in pairs if m > 1 and y > 0]
        if len(points) < 2:
            return None
        return linear_regression(*zip(*points[-_FITTED_POINTS:], strict=True)).slope


def write_results(rows: Sequence[Mapping[str, object]], path: Path) -> None:
    """Save measurements. Columns beyond the format's own describe the machine."""
    with atomic_write(path, "w") as file:
        columns = [*FIELDS, *(name for name in rows[0] if name not in FIELDS)]
        writer = csv.DictWriter(file, columns, lineterminator="\n")
        writer.writeheader()
        writer.writerows({**row, **SCALING.header()} for row in rows)


def read_results(path: Path) -> Results:
    """The rows of a saved table, whose numbers have been checked."""
    try:
        with path.open(newline="", encoding="utf-8-sig") as file:
            rows = list(csv.DictReader(file))
    except (UnicodeError, csv.Error):
        rows = []
    if not rows or rows[0].get("format") != SCALING.name:
        raise InputError(f"{path} does not hold results of the scaling benchmark")
    try:
        rows = [SCALING.upgraded(row) for row in rows]
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    for line, row in enumerate(rows, 2):
        for column in (*FIELDS, "cpu"):
            text = row.get(column)
            if text is None or not re.fullmatch(_PATTERNS.get(column, ".*"), text, re.ASCII):
                raise InputError(f"{path}, line {line}: {column!r} is missing or damaged")
    return rows


def bidder_counts(results: Results) -> list[int]:
    return sorted({int(row["bidders"]) for row in results})


def series(results: Results, n: int, task: str, column: str) -> Series:
    rows = [row for row in results if int(row["bidders"]) == n and row["task"] == task]
    failed = [int(row["items"]) for row in rows if row["status"] in UNANSWERED]
    sizes: dict[int, list[float]] = {}
    for row in rows:
        if int(row["items"]) not in failed and row[column]:
            sizes.setdefault(int(row["items"]), []).append(float(row[column]))
    seeds = max(map(len, sizes.values()), default=0)
    medians = {m: median(found) for m, found in sizes.items() if len(found) == seeds}
    return Series(list(medians), list(medians.values()), min(failed, default=None))


def conditions(results: Results) -> str:
    """What was run, and on what."""
    seeds = len({row["seed"] for row in results})
    runs = "one seed" if seeds == 1 else f"median of {seeds} seeds"
    first = results[0]
    return f"Synthetic {first['distribution']} games, {runs}; one core of {first['cpu']}"


def summary(results: Results) -> str:
    """A Markdown table: for each n, the growth of the faces, and how far each solver got."""
    counts = bidder_counts(results)
    faces = (series(results, n, "list-faces", "faces") for n in counts)
    rows = [
        ["paper's bound", *(f"m^{2 * n}" for n in counts)],
        ["number of faces", *(_reach(found, "{:,.0f}") for found in faces)],
    ]
    for task, label in LABELS.items():
        if any(row["task"] == task for row in results):
            times = (series(results, n, task, "seconds") for n in counts)
            rows.append([label, *(_reach(found, "{:.2g} s") for found in times)])
    header = ["", *(counted(n, "bidder") for n in counts)]
    first = results[0]
    versions = [f"{name} {first[name]}" for name in first if name and name not in (*FIELDS, "cpu")]
    checked = [row["agrees"].title() for row in results if row["agrees"]]
    return "\n\n".join(
        [
            f"{conditions(results)}; cap {float(first['cap']):g} s. " + ", ".join(versions),
            markdown_table(header, rows),
            f"{checked.count('True')} of {len(checked)} decisions agree with the least epsilon.",
        ]
    )


def _reach(found: Series, template: str) -> str:
    if not found.items:
        return "-" if found.stopped_at is None else "no answer"
    text = f"{template.format(found.medians[-1])} at m = {found.items[-1]:,}"
    return text if found.exponent is None else f"{text} (m^{found.exponent:.1f})"
