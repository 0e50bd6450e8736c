"""The live explorer as a Jupyter widget. Only ``widget`` imports this, since it needs anywidget."""

import json
from collections.abc import Mapping
from importlib.resources import files

import anywidget
import traitlets

from aps_geometry.explorer.live.messages import Message
from aps_geometry.explorer.live.session import Session
from aps_geometry.model import Game
from arrangement import Arrangement

__all__ = ["Explorer"]


class Explorer(anywidget.AnyWidget):
    """The live page in a notebook. Made by ``aps_geometry.explorer.widget``.

    Attributes
    ----------
    game : Game or None
        The game on the page, or None while it shows an arrangement. Assigning shows another.
    arrangement : Arrangement or None
        The same for an arrangement. Both are traits, so ``observe`` follows every edit.
    """

    _esm = (files("aps_geometry.explorer") / "static" / "widget.js").read_text(encoding="utf-8")
    _page = traitlets.Unicode().tag(sync=True)
    game = traitlets.Instance(Game, allow_none=True)
    arrangement = traitlets.Instance(Arrangement, allow_none=True)

    def __init__(self, session: Session) -> None:
        self._session = session
        super().__init__(_page=session.page("widget"))
        self._follow()
        self.on_msg(self._answer)

    def __repr__(self) -> str:
        return f"<Explorer of {self._session.source!r}>"

    @traitlets.validate("game", "arrangement")
    def _open(self, proposal: Mapping[str, Game | Arrangement | None]) -> Game | Arrangement | None:
        source = proposal["value"]
        if source is not None and source is not self._session.source:
            self._session.start(source)
            setattr(self, "arrangement" if isinstance(source, Game) else "game", None)
            self.send({"reopen": True})
        return source

    def _answer(self, _: object, message: Message, buffers: object) -> None:
        answer = {"error": "the kernel failed or was interrupted"}
        try:
            answer = self._session.answer(message["request"])
        finally:
            self.send({"key": message["key"], "answer": json.dumps(answer)})
        self._follow()

    def _follow(self) -> None:
        source = self._session.source
        self.game = source if isinstance(source, Game) else None
        self.arrangement = None if isinstance(source, Game) else source
