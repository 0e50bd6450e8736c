"""From an example, pasted text or a file's bytes to a draft, by the readers of the command line.

The readers get the content itself, and a name that only labels it. So no input can name a file.
"""

import base64
import binascii
import shlex

from aps_geometry.explorer.live.drafts import draft_of, read_draft
from aps_geometry.explorer.live.gallery import GALLERY
from aps_geometry.explorer.live.messages import Message, text_in
from aps_geometry.io.arrangements.named import family_reading, names_family
from aps_geometry.io.arrangements.reading import arrangement_in
from aps_geometry.io.flags import parse_flags
from aps_geometry.io.games import game_in
from aps_geometry.io.kinds import holds_arrangement
from aps_geometry.io.reading import ArrangementReading, Reading
from aps_geometry.io.source import Source
from aps_geometry.text import printable
from arrangement import InputError

__all__ = ["read_input", "with_family_expanded"]

_PASTED = "the text"


def read_input(request: Message) -> Message:
    """The draft of an "example", a "text", or the "bytes" of a file, read with these "flags".

    An input that was read but has no picture gets the command that answers for it.
    """
    if "example" in request:
        return _example(text_in(request, "example"))
    reading = _reading(request)
    try:
        draft = _draft(reading)
        read_draft(draft)
    except InputError as error:
        return {"error": str(error), "command": _command(reading, request)}
    return {"draft": draft, "said": printable(reading.summary())}


def with_family_expanded(draft: object) -> tuple[Message, str]:
    """A family's name, typed as the last equation, replaces the draft. Also returns a remark."""
    if not isinstance(draft, dict):
        raise InputError("the request has no game and no arrangement")
    match draft.get("equations"):
        case [*_, str(last)] if names_family(last.strip()):
            reading = family_reading(last.strip())
            return _draft(reading), printable(reading.summary())
    return draft, ""


def _example(name: str) -> Message:
    for makers in GALLERY.values():
        if name in makers:
            return {"draft": draft_of(makers[name]()), "said": ""}
    raise InputError("there is no such example")


def _reading(request: Message) -> Reading | ArrangementReading:
    options, is_arrangement = parse_flags(text_in(request, "flags"))
    text = text_in(request, "text")
    if names_family(text.strip()):
        return family_reading(text.strip())
    content = _decoded(text_in(request, "bytes")) or text.encode(errors="replace")
    if not content.strip():
        raise InputError("there is nothing to read")
    source = Source(text_in(request, "name") or _PASTED, content, options.encoding)
    if is_arrangement or holds_arrangement(source):
        return arrangement_in(source, options)
    return game_in(source, options)


def _decoded(text: str) -> bytes:
    try:
        return base64.b64decode(text, validate=True)
    except (binascii.Error, ValueError):
        raise InputError("bytes: expected base 64") from None


def _draft(reading: Reading | ArrangementReading) -> Message:
    if isinstance(reading, Reading):
        return draft_of(reading.game)
    return draft_of(reading.arrangement, reading.variables)


def _command(reading: Reading | ArrangementReading, request: Message) -> str:
    text = text_in(request, "text").strip()
    name = text_in(request, "name") or "FILE"
    source = text.split() if names_family(text) else [name]
    command = "least-epsilon" if isinstance(reading, Reading) else "faces"
    words = ["aps", command, *source, *shlex.split(text_in(request, "flags"))]
    return printable(shlex.join(words))
