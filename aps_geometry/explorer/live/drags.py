"""What a drag does to a draft. The page says where the pointer is, and shapes.snapping decides."""

import math
from fractions import Fraction

from aps_geometry.explorer.live.messages import Message, entries, index_in
from aps_geometry.explorer.scenes.arrangements import Frame
from aps_geometry.explorer.scenes.exports import equation_text, exact_text
from aps_geometry.model import Game
from aps_geometry.shapes import snapping
from aps_geometry.shapes.reduction import Reduction, Vector
from arrangement import Faces, InputError
from arrangement.exact.reals import to_number

__all__ = ["frame_in", "row_dragged", "value_dragged"]


def frame_in(draft: Message) -> Frame | None:
    """The frame that a drag has left in the draft, so that the picture holds still."""
    if draft.get("frame") is None:
        return None
    numbers = tuple(to_number(x, "frame") for x in entries(draft["frame"], str, "coordinates", 6))
    centre = numbers[: len(numbers) // 2]
    radii = numbers[len(numbers) // 2 :]
    if len(centre) != len(radii) or min(radii, default=0) <= 0:
        raise InputError("frame: expected a centre, and a positive radius for each coordinate")
    return Frame(centre, radii)


def value_dragged(draft: Message, game: Game, drag: Message) -> tuple[Message, str]:
    """The draft after a tie is dragged, and a sentence on what changed."""
    i = index_in(drag, "bidder", game.n)
    rival = index_in(drag, "rival", game.n)
    j = index_in(drag, "item", game.m)
    ratio = _size(drag, "ratio")
    reach = _size(drag, "reach")
    if i == rival or not game.values[rival][j]:
        raise InputError("these bids have no hyperplane to drag")
    value, joined = snapping.dragged_value(game, i, rival, j, ratio, reach)
    values = [list(row) for row in draft["values"]]
    values[i][j] = exact_text(value)
    snap = "" if joined is None else f" Its tie is exactly that of {game.items[joined]}."
    said = f"{game.bidders[i]} values {game.items[j]} at {values[i][j]}.{snap}"
    return {**draft, "values": values}, said


def row_dragged(
    draft: Message, shown: Reduction, faces: Faces, drag: Message
) -> tuple[Message, str]:
    """The same for a hyperplane.

    Anchors alone draw a new one. A pointer slides a row, or turns it about anchors.
    """
    frame = frame_in(draft)
    size = shown.arrangement.dimension
    if frame is None or len(frame.centre) != size:
        raise InputError("the drag has no frame")
    reach = _size(drag, "reach")
    texts = list(draft["equations"])
    shown = frame.stretched(shown)
    middle = frame.scaled(frame.centre)

    def point(spot: object) -> Vector:
        if not isinstance(spot, list) or len(spot) != size:
            raise InputError(f"a point of this picture has {size} coordinates")
        return tuple(c + _finite(x) for c, x in zip(middle, spot, strict=True))

    given = entries(drag.get("anchors", []), dict, "anchors", size)
    anchors = [
        frame.scaled(faces[index_in(anchor, "face", len(faces))].point)
        if "face" in anchor
        else snapping.rounded_point(shown, point(anchor.get("spot")), reach)
        for anchor in given
    ]
    free = [k for k, anchor in enumerate(given) if "face" not in anchor]
    if len(anchors) == size > 1 and free:
        # A new hyperplane is turned about the other anchors, so that it snaps near the free one.
        row = len(texts)
        last = anchors.pop(free[-1])
        placed = snapping.turned(shown, row, anchors, last, reach)
    elif len(anchors) == size:
        row = len(texts)
        placed = snapping.through(shown, anchors)
    elif not anchors:
        row = index_in(drag, "row", len(texts))
        placed = snapping.slid(shown, row, point(drag.get("pointer")), reach)
    elif len(anchors) == size - 1:
        row = index_in(drag, "row", len(texts))
        placed = snapping.turned(shown, row, anchors, point(drag.get("pointer")), reach)
    else:
        raise InputError(f"turning takes {size - 1} anchors")
    texts[row : row + 1] = [equation_text(placed.normal, placed.offset, shown.variables)]
    said = f"Hyperplane {row + 1} is {texts[row]}. {placed.snap}".strip()
    return {**draft, "equations": texts}, said


def _size(drag: Message, name: str) -> Fraction:
    size = _finite(drag.get(name))
    if size <= 0:
        raise InputError(f"{name}: expected a positive number")
    return size


def _finite(number: object) -> Fraction:
    if isinstance(number, int) or (isinstance(number, float) and math.isfinite(number)):
        return Fraction(number)
    raise InputError("the drag has a coordinate that is no number")
