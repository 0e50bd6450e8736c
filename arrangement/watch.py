"""The one object that watches long work, in both packages: its time limit, Ctrl-C and progress.

Work that can take long has a parameter ``watch``, and calls ``watch.tick`` often. The tick raises
``Stopped`` when the time is up, and otherwise tells a listener where the work stands. Whoever
started the work catches that with ``watch.stoppable()``, and reports what was found until then.

>>> watch = Watch(time_limit=0)
>>> with watch.stoppable():
...     for row in range(10):
...         watch.tick("rows", row, 10)
>>> watch.reason
'the time limit of 0 s was reached'

A public function takes a callback named ``progress`` instead. It turns that into a watch in its
first line, with ``watch_counts`` or ``watch_stages``, and passes only the watch on.
"""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from numbers import Real

from arrangement.errors import InputError, TooLargeError
from arrangement.interrupts import interrupt_after

__all__ = [
    "INTERRUPTED",
    "UNWATCHED",
    "CountCallback",
    "StageCallback",
    "Stopped",
    "Watch",
    "silenced",
    "watch_counts",
    "watch_stages",
]

INTERRUPTED = "the run was interrupted"

_GRACE_SECONDS = 0.3
"""Work that does tick gets this long to stop by itself, and to report what it has."""

CountCallback = Callable[[int, int, int], None]
"""A user's callback, called with the steps done, their total, and the count so far."""
StageCallback = Callable[[str, int, int | None], None]
"""A user's callback, called with the stage, the steps done, and their total if it is known."""


class Stopped(Exception):
    """Unwinds work that met its limit. Users never see it: it becomes the answer "unknown"."""


class Watch:
    """The clock of one piece of long work, and where that work stands.

    Parameters
    ----------
    time_limit : float, optional
        Seconds from now, after which ``tick`` raises ``Stopped``.
    listener : callable, optional
        Gets this watch at every tick. It may raise, which ends the work.

    Attributes
    ----------
    stage : str
        What the work is doing.
    done, total : int
        How many steps of the stage are finished, and of how many. The total is None if unknown.
    found : int
        How many things, such as faces, the stage has found.
    reason : str or None
        Why the work was cut short, once ``stoppable`` has seen that.
    """

    def __init__(
        self, time_limit: float | None = None, listener: Callable[["Watch"], None] | None = None
    ) -> None:
        given: object = time_limit
        if given is not None and not (isinstance(given, Real) and float(given) >= 0):
            raise InputError(f"time limit: expected seconds, 0 or more, got {given!r}")
        self.time_limit = time_limit
        self.stage = ""
        self.done = 0
        self.total: int | None = None
        self.found = 0
        self.reason: str | None = None
        self._listener = listener
        self._started = time.monotonic()
        self._deadline = math.inf
        self._why = ""
        if time_limit is not None:
            seconds = float(time_limit)
            self.stop_within(seconds, f"the time limit of {seconds:g} s was reached")

    @property
    def seconds(self) -> float:
        """The time since the start."""
        return time.monotonic() - self._started

    @property
    def seconds_left(self) -> float:
        """The time until the work must stop: infinite without a limit, and negative after it."""
        return self._deadline - time.monotonic()

    @property
    def limit_reason(self) -> str:
        """What ``Stopped`` will say when the time is up."""
        return self._why

    def has_time(self) -> bool:
        """Whether the limit is still ahead."""
        return self.seconds_left > 0

    def tick(
        self, stage: str | None = None, done: int = 0, total: int | None = None, found: int = 0
    ) -> None:
        """Raise ``Stopped`` if the time is up, and otherwise tell the listener.

        With a stage, this says where the work stands. Without one it stands where it stood, which
        suits an inner loop that does not know what it is a part of.
        """
        if time.monotonic() >= self._deadline:
            raise Stopped(self._why)
        if self._listener is None:
            return
        if stage is not None:
            self.stage = stage
            self.done = done
            self.total = total
            self.found = found
        self._listener(self)

    def stop_within(self, seconds: float, reason: str) -> None:
        """Stop after this long and for this reason, unless another limit comes first."""
        deadline = time.monotonic() + seconds
        if deadline < self._deadline:
            self._deadline = deadline
            self._why = reason

    def move_limit(self, seconds: float) -> None:
        """Make the limit so much later, or earlier if the number is negative."""
        self._deadline += seconds

    def enforced(self) -> AbstractContextManager[None]:
        """Hold a block to the time limit even where it never ticks, as in reading a file."""
        seconds = max(self.seconds_left, 0) + _GRACE_SECONDS
        return interrupt_after(seconds, Stopped(self._why))

    @contextmanager
    def stoppable(self) -> Iterator[None]:
        """Turn a time limit, a size limit or Ctrl-C inside the block into ``reason``."""
        try:
            yield
        except (Stopped, TooLargeError) as stop:
            self.reason = str(stop)
        except KeyboardInterrupt:
            self.reason = INTERRUPTED


UNWATCHED = Watch()
"""For work that has no limit and no listener. It is shared, so only ``tick`` may be called."""


def watch_counts(progress: CountCallback | Watch | None) -> Watch:
    """The watch for a ``progress(done, total, count)``. Our own callers pass a watch as it is."""
    if isinstance(progress, Watch):
        return progress
    if progress is None:
        return Watch()
    return Watch(listener=lambda watch: progress(watch.done, watch.total or 0, watch.found))


def watch_stages(progress: StageCallback | Watch | None) -> Watch:
    """The watch for a ``progress(stage, done, total)``. Our own callers pass a watch as it is."""
    if isinstance(progress, Watch):
        return progress
    if progress is None:
        return Watch()
    return Watch(listener=lambda watch: progress(watch.stage, watch.done, watch.total))


def silenced(watch: Watch) -> Watch:
    """A watch for a side job. Its ticks reach ``watch``, but its stages and counts do not."""
    return Watch(listener=lambda _: watch.tick())
