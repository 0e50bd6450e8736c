"""The session behind the site. It runs under Pyodide, in the web worker of static/worker.js."""

import json
import sys
from collections.abc import Callable
from importlib import invalidate_caches
from importlib.machinery import ModuleSpec, PathFinder

from aps_geometry.explorer.live.messages import Message
from aps_geometry.explorer.live.session import Session, too_large
from aps_geometry.explorer.scenes.limits import BROWSER
from arrangement.errors import settings_called
from arrangement.watch import Watch

__all__ = ["start"]

_REPORT_SECONDS = 0.1


class _BrowserSession:
    """A session that reports its progress, and has a package fetched at its first import."""

    def __init__(
        self, install: Callable[[str], bool], report: Callable[[str, int, int | None], None]
    ) -> None:
        self._install = install
        self._report = report
        self._reported = 0.0
        self._has_fetched = False
        self._session = Session(limits=BROWSER, listener=self._listen)

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        """Python's import asks this for a module that it has not found. Few visits need flint."""
        if not self._install(name):
            return None
        self._has_fetched = True
        invalidate_caches()
        return PathFinder.find_spec(name)

    def answer(self, text: str) -> str:
        """The answer to a request, both as JSON."""
        request = json.loads(text)
        self._has_fetched = False
        found = self._try(request)
        if self._has_fetched and "error" in found:  # The download may have used up its time.
            found = self._try(request)
        return json.dumps(found, separators=(",", ":"))

    def _try(self, request: Message) -> Message:
        self._reported = 0.0
        try:
            with settings_called({"max_faces": "--max-faces"}):  # As in the command to run.
                return self._session.answer(request)
        except ModuleNotFoundError as error:
            return too_large(f"this needs {error.name}, which a browser does not have", request)
        except MemoryError:
            return too_large("this needs more memory than a browser has", request)

    def _listen(self, watch: Watch) -> None:
        if watch.seconds - self._reported > _REPORT_SECONDS:
            self._reported = watch.seconds
            self._report(watch.stage, watch.done, watch.total)


def start(
    install: Callable[[str], bool], report: Callable[[str, int, int | None], None]
) -> Callable[[str], str]:
    """Return the function that answers a request.

    ``install`` unpacks the package of that name, and says whether the site has one. ``report``
    gets the stage of the work, the steps done, and their total.
    """
    session = _BrowserSession(install, report)
    sys.meta_path.append(session)
    return session.answer
