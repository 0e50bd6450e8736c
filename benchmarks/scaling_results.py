"""The scaling benchmark's CSV file, and the medians and exponents that are read from it."""

import csv
from math import log
from pathlib import Path
from statistics import linear_regression, median
from typing import NamedTuple

from machine import markdown_table

from aps_geometry import InputError

FORMAT, VERSION = "aps-scaling", 1
FIELDS = (
    *("bidders", "items", "seed", "task", "status", "agrees", "seconds", "peak_mb", "start_mb"),
    *("hyperplanes", "faces", "f_vector", "lps", "nodes", "epsilon"),
    *("distribution", "share", "cap", "format", "version"),
)
UNANSWERED = ("unknown", "crashed")
LABELS = {
    "faces": "faces",
    "search": "search",
    "least-epsilon": "least epsilon",
    "z3": "z3",
    "highs": "HiGHS",
}
_FITTED_POINTS = 4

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


def read_results(path: Path) -> Results:
    with path.open(newline="", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    if not rows or rows[0].get("format") != FORMAT:
        raise InputError(f"{path} does not hold results of the scaling benchmark")
    if rows[0].get("version") != str(VERSION):
        raise InputError(f"{path} has version {rows[0].get('version')}, and this reads {VERSION}")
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
    tasks = [task for task in LABELS if any(row["task"] == task for row in results)]
    rows = []
    for n in bidder_counts(results):
        faces = series(results, n, "list-faces", "faces")
        times = (series(results, n, task, "seconds") for task in tasks)
        reach = [_reach(found, "{:.2g} s") for found in times]
        rows.append([n, f"m^{2 * n}", _reach(faces, "{:,.0f}"), *reach])
    header = ["bidders", "paper's bound", "number of faces", *(LABELS[task] for task in tasks)]
    first = results[0]
    versions = [f"{name} {first[name]}" for name in first if name not in FIELDS]
    checked = [row["agrees"] for row in results if row["agrees"]]
    return "\n\n".join(
        [
            f"{conditions(results)}; cap {float(first['cap']):g} s. " + ", ".join(versions[1:]),
            markdown_table(header, rows),
            f"{checked.count('True')} of {len(checked)} decisions agree with the least epsilon.",
        ]
    )


def _reach(found: Series, template: str) -> str:
    if not found.items:
        return "no answer"
    text = f"{template.format(found.medians[-1])} at m = {found.items[-1]:,}"
    return text if found.exponent is None else f"{text} (m^{found.exponent:.1f})"
