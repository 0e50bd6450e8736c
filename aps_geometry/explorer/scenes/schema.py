"""The fields of a scene, which is all that the page knows of a game or an arrangement.

Exact numbers are text, such as "7/72". Doubles only place ink, and decide no verdict. A *half* is
such a list of doubles: the coefficients of an inequality ``normal . x >= bound``, then its bound.
Faces name their points, rows and orders by index, so that a scene holds each of those once.
"""

from typing import Literal, NotRequired, TypedDict

Half = list[float]


class WallJson(TypedDict):
    """A game's hyperplane ``alpha_a = ratio * alpha_b``, or among allocation cells, an item."""

    kind: Literal["bid", "threshold", "item"]
    equation: str
    meanings: list[str]  # The ties that it stands for, in words.
    segments: list[list[int]]  # Pairs of points.
    a: NotRequired[int]
    b: NotRequired[int]
    ratio: NotRequired[str]
    items: NotRequired[list[int]]  # Those whose bids tie on it.


class RowJson(TypedDict):
    """A row of an LP. Its half has one more entry, the coefficient of epsilon / unit."""

    kind: Literal["wall", "deviation", "budget", "unaffordable"]
    text: str  # With long numbers rounded.
    label: str  # A name that is short enough for a picture.
    half: Half
    exact: NotRequired[str]  # Only if the text is rounded.
    equal: NotRequired[bool]
    strict: NotRequired[bool]
    bidder: NotRequired[int]
    escape: NotRequired[int]  # The row that holds where she cannot afford this deviation.


class Demand(TypedDict):
    """A row in a conflict, for a reader who checks the conflict by hand."""

    place: int  # Among the rows of the face's LP: first its family, then its walls.
    reason: str
    solved: str  # The row solved for one multiplier.
    solvedAtZero: str  # The same at epsilon 0.


class GameFace(TypedDict):
    """A face, or an allocation cell. Only faces have the fields that are not required."""

    number: int
    dimension: int
    corners: list[int]
    signs: str
    silent: list[int]  # The bidders whose multiplier is zero.
    winners: str
    facets: list[int]
    rows: list[int]  # Its walls.
    alpha: list[str]  # The optimum of its LP.
    attained: bool
    level: int  # The place of its least epsilon among the levels, or past them if it has none.
    runnersUp: NotRequired[str]
    orders: NotRequired[list[int]]
    family: NotRequired[int]  # Its deviations, and the budgets that its winners must keep.
    bestCase: NotRequired[list[int]]  # With budgets, its LP has these in place of the family.
    conflict: NotRequired[list[Demand] | None]  # A live page asks for it when it is needed.


class PieceJson(TypedDict):
    """A convex part of an allocation cell's equilibria, and a point of it."""

    face: int
    halves: list[Half]
    point: list[float]


class EquilibriumSetJson(TypedDict):
    """All the equilibria of the allocation cells at one epsilon."""

    epsilon: str
    pieces: list[PieceJson]


class DynamicsJson(TypedDict):
    """The profiles that best responses pass through, who moves, and how it ends."""

    path: list[list[str]]
    movers: list[int]
    status: str
    cycleStart: int | None


class MarketPoint(TypedDict):
    """One market equilibrium."""

    alpha: list[str]
    revenue: str


class MarketJson(TypedDict):
    """The market equilibria of a game with budgets, or a ``remark`` on why they are missing."""

    first: MarketPoint | None  # At first price there is only one.
    second: list[MarketPoint]  # At second price, those with the lowest and the highest revenue.
    pieces: list[list[list[str]]]  # All at second price, as the vertices of convex pieces.
    remark: str


class Exports(TypedDict):
    """What the page offers to take away."""

    files: dict[str, str]  # The content of a file, by the ending of its name.
    python: str  # Statements that make the ``game``, or the ``arrangement``.


class GameScene(TypedDict):
    """A game of two or three bidders."""

    mode: Literal["faces", "allocations"]
    title: str
    summary: str
    notice: str
    exports: Exports
    bidders: list[str]
    items: list[str]
    values: list[list[str]]
    budgets: list[str | None]
    unit: str  # No regret is larger.
    epsilon: str | None  # The one that the user asked for.
    levels: list[str]  # The faces' least epsilons, rising.
    best: int
    points: list[tuple[float, ...]]
    orders: list[tuple[tuple[int, ...], ...]]
    rows: list[RowJson]
    families: list[list[int]]
    sets: list[EquilibriumSetJson]
    walls: list[WallJson]
    faces: list[GameFace]
    runs: list[DynamicsJson]  # A live page asks for them when they are needed.
    market: MarketJson | None


class HyperplaneJson(TypedDict):
    """A row of an arrangement. It has no half if its normal is zero."""

    equation: str
    meanings: list[str]
    half: Half | None


class ArrangementFace(TypedDict):
    """A face, with a ``point`` inside it, and the ``spot`` where the page draws that."""

    number: int
    dimension: int
    signs: str
    facets: list[int]
    bounded: bool
    point: list[str]
    spot: list[float]
    flat: int  # The one that it spans.


class FlatJson(TypedDict):
    """An intersection of hyperplanes: a node of the intersection poset."""

    rows: list[int]
    rank: int
    mobius: int
    covers: list[int]  # The flats of one rank less that contain it.


class ArrangementScene(TypedDict):
    """An arrangement of rank up to 3."""

    mode: Literal["arrangement"]
    title: str
    summary: str
    notice: str
    exports: Exports
    dimension: int  # That of the picture.
    hidden: int  # The further dimensions, along which nothing changes.
    spherical: bool
    variables: list[str]
    axes: list[str]
    frame: list[str]  # Its centre, then its radii.
    polynomials: list[str]  # One for each number of hyperplanes inserted.
    walls: list[HyperplaneJson]
    faces: list[ArrangementFace]
    flats: list[FlatJson]
