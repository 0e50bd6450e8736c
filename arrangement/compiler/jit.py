"""How a kernel's functions are compiled and cached.

Without numba the decorators return the function as it is, so a kernel's module can be imported.
"""

import hashlib
import pickle
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

from arrangement.compiler import store
from arrangement.compiler.availability import has_numba

if has_numba():
    import numba

__all__ = ["cache_only", "can_cache", "compiled", "inlined", "internal"]

F = TypeVar("F", bound=Callable[..., Any])

# A kernel allocates nothing, so reference counting is off, which makes it three times as fast.
_OPTIONS = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}

_thread = threading.local()


def compiled(function: F) -> F:
    """Compile on first use, keep the code in the cache, and let other threads run meanwhile."""
    if not has_numba():
        return function
    dispatcher = numba.njit(nogil=True, **_OPTIONS)(_versioned(function))
    if can_cache():
        dispatcher._cache = _Cache(function)
    return cast(F, dispatcher)


def internal(function: F) -> F:
    """For a function that only compiled code calls. It compiles faster, and Python cannot call it.

    numba's own dispatcher would crash on such a call, so the plain function is what Python sees.
    """
    if not has_numba():
        return function
    options = {**_OPTIONS, "no_cpython_wrapper": True}
    return cast(F, numba.extending.register_jitable(**options)(_versioned(function)))


def inlined(function: F) -> F:
    """Compile into each caller, for small functions that run once per item."""
    if not has_numba():
        return function
    return cast(F, numba.njit(inline="always")(function))


@cache
def can_cache() -> bool:
    """Whether this numba has the private names on which our cache rests."""
    try:
        result = numba.core.compiler.CompileResult
        hooks = [numba.njit(lambda: None)._cache.load_overload, result._reduce, result._rebuild]
    except AttributeError:
        return False
    return all(map(callable, hooks))


@contextmanager
def cache_only() -> Iterator[None]:
    """In this block and thread, a call that would compile raises ``MissingCodeError`` instead."""
    _thread.cache_only = True
    try:
        yield
    finally:
        _thread.cache_only = False


class _Cache:
    """Takes the place of numba's own cache, which trusts its files and fails on a full disk.

    numba calls these methods with objects of its own, for which it publishes no types.
    """

    cache_path = None

    def __init__(self, function: Callable[..., Any]) -> None:
        self._source = _folder(function)
        self._stem = f"{function.__module__}.{function.__name__}-{_version(self._source)}"

    def load_overload(self, signature: Any, context: Any) -> Any:
        """The code for these types of arguments, or None to have numba compile it."""
        context.refresh()
        name = self._name(signature, context.codegen())
        code = store.read(self._source, name)
        if code is not None:
            with suppress(Exception):  # An entry that does not load is as good as none.
                return numba.core.compiler.CompileResult._rebuild(context, *pickle.loads(code))
        if getattr(_thread, "cache_only", False):
            raise store.MissingCodeError(store.why_missing(self._source, name))
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        """Keep what numba has compiled."""
        with suppress(Exception):  # Code that cannot be saved still runs.
            if result.library.has_dynamic_globals:  # Those are addresses in this process.
                return
            name = self._name(signature, result.codegen)
            store.write(self._source, name, numba.core.serialize.dumps(result._reduce()))

    def _name(self, signature: Any, codegen: Any) -> str:
        """An entry serves one list of argument types, on one kind of processor."""
        key = _digest(f"{signature}{codegen.magic_tuple()}".encode())
        return f"{self._stem}-{key}.nbc"


def _versioned(function: F) -> F:
    """Code of two versions must not meet under one symbol."""
    function.__qualname__ += f"_{_version(_folder(function))}"
    return function


def _folder(function: Callable[..., Any]) -> Path:
    return Path(function.__code__.co_filename).parent


@cache
def _version(folder: Path) -> str:
    """A function's code holds that of all it calls, so it depends on every source in its folder."""
    sources = b"".join(path.read_bytes() for path in sorted(folder.glob("*.py")))
    return _digest(sources + f"{_OPTIONS}{numba.__version__}{sys.version}".encode())


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:12]
