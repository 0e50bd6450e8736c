"""Stopping long work from outside, and putting off Ctrl-C during a step."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from traceback import walk_stack
from types import FrameType

__all__ = ["interrupt_after", "interrupts_held"]

_RING_SECONDS = 0.05
_FOREVER = 1e8


@contextmanager
def interrupts_held() -> Iterator[None]:
    """Deliver a Ctrl-C that comes during the block at its end.

    A signal mask would not do: another thread would take the signal, and Python act on it here.
    """
    previous = signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or not callable(previous):
        yield
        return
    held = []
    signal.signal(signal.SIGINT, lambda *arguments: held.append(arguments))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)
        if held:
            previous(*held[0])


@contextmanager
def interrupt_after(seconds: float, error: Exception) -> Iterator[None]:
    """Raise ``error`` after this long, wherever the block is.

    The block is stopped as by Ctrl-C, so it cleans up in the same way. This needs the main thread
    and an interval timer, which Windows lacks; otherwise it does nothing.
    """
    is_main = threading.current_thread() is threading.main_thread()
    if seconds > _FOREVER or not is_main or not hasattr(signal, "setitimer"):
        yield
        return
    rang = False

    def ring(number: int, frame: FrameType | None) -> None:
        nonlocal rang
        if any("importlib._bootstrap" in f.f_code.co_filename for f, _ in walk_stack(frame)):
            return  # A module that is half imported stays broken, so wait for the next ring.
        signal.setitimer(signal.ITIMER_REAL, 1, _RING_SECONDS)  # In case the error is swallowed.
        rang = True
        on_ctrl_c = signal.getsignal(signal.SIGINT)
        if not callable(on_ctrl_c):
            on_ctrl_c = signal.default_int_handler
        on_ctrl_c(signal.SIGINT, frame)

    previous = signal.signal(signal.SIGALRM, ring)
    try:
        try:
            signal.setitimer(signal.ITIMER_REAL, seconds, _RING_SECONDS)
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.signal(signal.SIGALRM, previous)
    except KeyboardInterrupt:
        if rang:
            raise error from None
        raise
