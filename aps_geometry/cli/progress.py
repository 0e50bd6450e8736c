"""One line on the terminal that shows how a long run is going."""

import math
import shutil
import sys
import time

from aps_geometry.runtime.run import Progress
from aps_geometry.text import estimate
from arrangement.exact.rationals import decimal_text
from arrangement.watch import Watch

__all__ = ["ProgressLine"]

_QUIET_SECONDS = 0.5
_REDRAW_SECONDS = 0.1


class ProgressLine:
    """A ``progress`` callback for the solvers, whose line is erased when a ``with`` block ends.

    It is silent unless standard error is a terminal.
    """

    def __init__(self) -> None:
        self._live = sys.stderr.isatty()
        self._next = time.monotonic() + _QUIET_SECONDS
        self._width = 0

    def __enter__(self) -> "ProgressLine":
        return self

    def __exit__(self, *exception: object) -> None:
        self.clear()

    def __call__(self, progress: Progress) -> None:
        self.show(describe(progress))

    def watch(self, time_limit: float | None = None) -> Watch:
        """A watch that shows here, for work that is no solver's run, such as listing faces."""
        return Watch(time_limit, self._show_steps if self._live else None)

    def _show_steps(self, watch: Watch) -> None:
        text = _steps(watch.seconds, watch.stage, watch.done, watch.total)
        if watch.found:
            text += f", {watch.found:,} found"
        self.show(text)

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


def describe(progress: Progress) -> str:
    """The time, the steps done, and the bounds on the least epsilon as they close."""
    text = _steps(progress.seconds, progress.stage, progress.done, progress.total)
    if progress.estimated_share is not None:
        text += f", {estimate(progress.estimated_share)} done"
    if progress.remaining is not None:
        text += f", about {_duration(progress.remaining)} left"
    low, high = progress.lower_bound, progress.upper_bound
    if high:
        gap = float((high - low) / high)
        text += f"  least epsilon in [{decimal_text(low)}, {decimal_text(high)}], gap {gap:.1%}"
    return text


def _steps(seconds: float, stage: str, done: int, total: int | None) -> str:
    text = f"{seconds:.0f} s  {stage}"
    if total:
        return f"{text} {done:,} of {total:,} ({done / total:.0%})"
    if done:
        return f"{text} {done:,}"
    return text


def _duration(seconds: float) -> str:
    if seconds < 100:
        return f"{math.ceil(seconds)} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:,.0f} h"
