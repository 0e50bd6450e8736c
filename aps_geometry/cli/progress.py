"""One line on the terminal that shows how a long run is going."""

import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from aps_geometry.run import Progress
from arrangement.rationals import decimal_text

__all__ = ["ProgressLine", "progress_line"]

_QUIET_SECONDS = 0.5
_REDRAW_SECONDS = 0.1


class ProgressLine:
    """A ``progress`` callback for the solvers. It is silent unless standard error is a terminal."""

    def __init__(self) -> None:
        self._live = sys.stderr.isatty()
        self._next = time.monotonic() + _QUIET_SECONDS
        self._width = 0

    def __call__(self, progress: Progress) -> None:
        self.show(describe(progress))

    def show(self, text: str) -> None:
        """Replace the line, at most ten times a second. A short run shows nothing."""
        if self._live and time.monotonic() >= self._next:
            self._next = time.monotonic() + _REDRAW_SECONDS
            text = text[: shutil.get_terminal_size().columns - 1]
            print("\r" + text.ljust(self._width), end="", file=sys.stderr, flush=True)
            self._width = len(text)

    def clear(self) -> None:
        """Erase the line."""
        if self._width:
            print("\r" + " " * self._width + "\r", end="", file=sys.stderr, flush=True)
            self._width = 0


@contextmanager
def progress_line() -> Iterator[ProgressLine]:
    """A progress line that is erased when the block ends."""
    line = ProgressLine()
    try:
        yield line
    finally:
        line.clear()


def describe(progress: Progress) -> str:
    """The time, the steps done, and the bounds on the least epsilon as they close."""
    text = f"{progress.seconds:.0f} s  {progress.stage}"
    if progress.total:
        text += f" {progress.done:,} of {progress.total:,} ({progress.done / progress.total:.0%})"
    elif progress.done:
        text += f" {progress.done:,}"
    low, high = progress.lower_bound, progress.upper_bound
    if high:
        gap = float((high - low) / high)
        text += f"  least epsilon in [{decimal_text(low)}, {decimal_text(high)}], gap {gap:.1%}"
    return text
