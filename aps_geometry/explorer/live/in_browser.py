"""The session behind the site. It runs under Pyodide, in the web worker of static/worker.js."""

import json
import sys
from collections.abc import Callable
from importlib import invalidate_caches
from importlib.machinery import ModuleSpec, PathFinder

from aps_geometry.explorer.live.session import Session, too_large
from aps_geometry.explorer.scenes.limits import BROWSER
from arrangement.errors import settings_called
from arrangement.watch import Watch

__all__ = ["start"]

_REPORT_SECONDS = 0.1


class _LatePackages:
    """Has the worker fetch a package when it is first imported, since few visits need flint."""

    def __init__(self, install: Callable[[str], bool]) -> None:
        self._install = install

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if not self._install(name):
            return None
        invalidate_caches()
        return PathFinder.find_spec(name)


def start(
    install: Callable[[str], bool], report: Callable[[str, int, int | None], None]
) -> Callable[[str], str]:
    """Return the function that answers a request, both as JSON.

    ``install`` unpacks the package of that name, and says whether the site has one. ``report``
    gets the stage of the work, the steps done, and their total.
    """
    sys.meta_path.append(_LatePackages(install))
    reported: dict[Watch, float] = {}

    def listen(watch: Watch) -> None:
        if watch.seconds - reported.get(watch, 0) > _REPORT_SECONDS:
            reported[watch] = watch.seconds
            report(watch.stage, watch.done, watch.total)

    session = Session(limits=BROWSER, listener=listen)

    def answer(text: str) -> str:
        request = json.loads(text)
        reported.clear()
        try:
            with settings_called({"max_faces": "--max-faces"}):  # As in the command to run.
                found = session.answer(request)
        except ModuleNotFoundError as error:
            found = too_large(f"this needs {error.name}, which a browser does not have", request)
        except MemoryError:
            found = too_large("this needs more memory than a browser has", request)
        return json.dumps(found, separators=(",", ":"))

    return answer
