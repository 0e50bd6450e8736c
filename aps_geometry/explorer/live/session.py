"""The answers to a live page. Requests and answers are JSON objects, whatever carries them.

A request has an "op", and most have a "draft". An answer to bad input has an "error", and
"faults" by box if it can name them. An answer to what is too large also has the "command" to run
instead. Nothing in a request is ever run, and none can make Python open a file.
"""

import threading
from collections.abc import Callable, Sequence
from fractions import Fraction

from aps_geometry.examples import gadget
from aps_geometry.explorer.document import document
from aps_geometry.explorer.live.drafts import BadEntries, ReadDraft, draft_of, read_draft
from aps_geometry.explorer.live.drags import frame_in, row_dragged, value_dragged
from aps_geometry.explorer.live.gallery import GALLERY
from aps_geometry.explorer.live.inputs import read_input, with_family_expanded
from aps_geometry.explorer.live.messages import Message, entries, index_in
from aps_geometry.explorer.page import check_source, saved_page
from aps_geometry.explorer.scenes import schema
from aps_geometry.explorer.scenes.arrangements import arrangement_scene, page_faces
from aps_geometry.explorer.scenes.exports import arrangement_exports, game_exports
from aps_geometry.explorer.scenes.faces import FaceWriter
from aps_geometry.explorer.scenes.games import dynamics_data, write_game_scene
from aps_geometry.explorer.scenes.limits import LIVE, Limits
from aps_geometry.model import Game, to_epsilon
from arrangement import Arrangement, InputError, TooLargeError
from arrangement.exact.rationals import fraction_text
from arrangement.watch import Stopped, Watch

__all__ = ["Session"]

SECONDS = 30
"""The most time that one request gets."""


class _Overtaken(Exception):
    """Unwinds the work on a draft that the page has already replaced."""


class Session:
    """One live explorer. ``source`` is the newest draft that could be solved.

    ``answer`` may run in several threads. A page numbers its "solve" requests, and each stops the
    work on those before it. The ``listener`` hears where the work on any request stands.
    """

    def __init__(
        self,
        source: Game | Arrangement | None = None,
        epsilon: object = None,
        *,
        title: str | None = None,
        variables: Sequence[str] | None = None,
        max_faces: int | None = None,
        limits: Limits = LIVE,
        listener: Callable[[Watch], None] | None = None,
    ) -> None:
        self._title = title
        self._limits = limits._replace(max_faces=max_faces)
        self._listener = listener
        self._lock = threading.Lock()
        self._newest_page = ""
        self._newest_number = 0
        self._writer: FaceWriter | None = None  # That of the last game, for its conflicts.
        self.start(gadget() if source is None else source, epsilon, variables)

    def start(
        self,
        source: Game | Arrangement,
        epsilon: object = None,
        variables: Sequence[str] | None = None,
    ) -> None:
        """Set what a page opens with, or raise if it could not be edited."""
        check_source(source, epsilon)
        draft = draft_of(source, variables)
        read_draft(draft)
        self._epsilon = _epsilon(epsilon)
        self._draft = draft
        self.source = source

    def page(self, link: str) -> str:
        """The document of a page that asks over this link: "server" or "widget"."""
        return document({"link": link}, self._title, "Explorer")

    def answer(self, request: object) -> Message:
        """The answer to one request."""
        operations: dict[str, Callable[[Message, Watch], Message]] = {
            "open": self._open,
            "read": self._read,
            "solve": self._solve,
            "conflict": self._conflict,
            "dynamics": self._dynamics,
            "page": self._saved_page,
        }
        if not isinstance(request, dict) or str(request.get("op")) not in operations:
            return {"error": f"a request's op is one of {', '.join(operations)}"}
        try:
            return operations[request["op"]](request, self._watch(request))
        except _Overtaken:
            return {"overtaken": True}
        except BadEntries as error:
            return {"error": str(error), "faults": error.faults}
        except Stopped:
            return too_large(f"this took over {SECONDS} s, so it was stopped", request)
        except TooLargeError as error:
            return too_large(str(error), request)
        except InputError as error:
            return {"error": str(error)}

    def _watch(self, request: Message) -> Watch:
        def listen(watch: Watch) -> None:
            self._stop_if_overtaken(request)
            if self._listener is not None:
                self._listener(watch)

        return Watch(SECONDS, listen)

    def _stop_if_overtaken(self, request: Message) -> None:
        is_same_page = request["op"] == "solve" and str(request.get("page")) == self._newest_page
        if is_same_page and request["id"] < self._newest_number:
            raise _Overtaken

    def _open(self, request: Message, watch: Watch) -> Message:
        """What a page starts with, and its menu of examples."""
        epsilon = None if self._epsilon is None else fraction_text(self._epsilon)
        examples = {group: list(makers) for group, makers in GALLERY.items()}
        return {"draft": self._draft, "epsilon": epsilon, "examples": examples}

    def _read(self, request: Message, watch: Watch) -> Message:
        return read_input(request)

    def _solve(self, request: Message, watch: Watch) -> Message:
        """The scene of a draft, perhaps after a drag, which gives another draft."""
        number = index_in(request, "id", 2**53)
        with self._lock:
            self._stop_if_overtaken(request)
            self._newest_page = str(request.get("page"))
            self._newest_number = number

        draft, said = with_family_expanded(request.get("draft"))
        read = read_draft(draft)
        drag = request.get("drag")
        if isinstance(drag, dict):
            draft, said = self._dragged(draft, read, drag, watch)
            read = read_draft(draft)

        scene: schema.GameScene | schema.ArrangementScene
        if isinstance(read.subject, Game):
            epsilon = _epsilon(request.get("epsilon"))
            scene, self._writer = write_game_scene(read.subject, epsilon, self._limits, watch)
        else:
            scene = arrangement_scene(read.subject, self._limits, watch, frame_in(draft))

        with self._lock:
            self._stop_if_overtaken(request)
            self.source = read.source
            self._draft = draft
        return {"draft": draft, "scene": scene, "said": said, "faults": read.faults}

    def _dragged(
        self, draft: Message, read: ReadDraft, drag: Message, watch: Watch
    ) -> tuple[Message, str]:
        if isinstance(read.subject, Game):
            return value_dragged(draft, read.subject, drag)
        faces = page_faces(read.subject, self._limits, watch)
        return row_dragged(draft, read.subject, faces, drag)

    def _conflict(self, request: Message, watch: Watch) -> Message:
        game = _game_in(request)
        writer = self._writer
        if writer is None or writer.game != game:
            writer = FaceWriter(game, self._limits, watch)
        return {"conflict": writer.conflict(index_in(request, "face", len(writer.cells)))}

    def _dynamics(self, request: Message, watch: Watch) -> Message:
        start = entries(request.get("start"), str, "multipliers", 3)
        return {"run": dynamics_data(_game_in(request), start)}

    def _saved_page(self, request: Message, watch: Watch) -> Message:
        """The text of an offline page, which the browser then offers as a download."""
        subject = read_draft(request.get("draft")).subject
        epsilon = _epsilon(request.get("epsilon"))
        limits = self._limits._replace(can_ask=False)
        return {"text": saved_page(subject, epsilon, self._title, limits, watch).html}


def too_large(reason: str, request: Message) -> Message:
    """The reason, with the request's draft as a file, and commands that take that file.

    The first gives the answer for far larger inputs, and the second a page that holds more.
    """
    try:
        subject = read_draft(request.get("draft")).subject
    except InputError:
        return {"error": reason}
    if isinstance(subject, Game):
        name, command = "game.json", "least-epsilon"
        text = game_exports(subject)["files"]["json"]
    else:
        name, command = "arrangement.txt", "faces"
        text = arrangement_exports(subject)["files"].get("txt", "")
    commands = f"aps {command} {name}\naps explore {name} -o page.html"
    return {"error": reason, "command": commands, "file": {"name": name, "text": text}}


def _game_in(request: Message) -> Game:
    subject = read_draft(request.get("draft")).subject
    if not isinstance(subject, Game):
        raise InputError("this request needs a game")
    return subject


def _epsilon(given: object) -> Fraction | None:
    return None if given is None else to_epsilon(given)
