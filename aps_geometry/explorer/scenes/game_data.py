"""Collects the walls, faces and LP rows of a game, whether of faces or of allocation cells."""

from collections.abc import Callable, Hashable, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Generic, Literal, TypeVar

from aps_geometry.cells.program import LeastProfile
from aps_geometry.explorer.scenes import schema
from aps_geometry.explorer.scenes.exports import game_exports
from aps_geometry.model import Game, Winners, check
from aps_geometry.model.exact import ONE, ZERO, Exact, exact, fraction
from aps_geometry.text import counted, printable, short
from arrangement.exact.rationals import fraction_text

__all__ = ["ALPHAS", "GameData", "NumberText", "brief", "in_full", "scaled", "winners_code"]

T = TypeVar("T", bound=Hashable)
NumberText = Callable[[Exact], str]
Terms = Sequence[tuple[int, Exact]]
"""A linear function of the multipliers, as pairs of a bidder and her coefficient."""

ALPHAS = ("α₁", "α₂", "α₃")
_LONGEST_BRIEF = 6
_BRIEF_DIGITS = 4


class Numbering(dict[T, int], Generic[T]):
    """Numbers each distinct value when it is first looked up, so that the page holds it once."""

    def __missing__(self, value: T) -> int:
        self[value] = len(self)
        return self[value]


class GameData:
    """One game's scene while it is being written."""

    def __init__(self, game: Game, mode: Literal["faces", "allocations"]) -> None:
        self.game = game
        self.mode = mode
        self.summary = ""
        self.notice = ""
        self.unit = exact(game.optimal_welfare) or ONE  # No regret is larger.
        self.walls: list[schema.WallJson] = []
        self.faces: list[schema.GameFace] = []
        self.optima: dict[int, LeastProfile] = {}  # By face, if it has a feasible profile.
        self.rows: list[schema.RowJson] = []
        self.families: list[list[int]] = []
        self.sets: list[schema.EquilibriumSetJson] = []
        self.orders: Numbering[tuple[tuple[int, ...], ...]] = Numbering()
        self._points: Numbering[tuple[float, ...]] = Numbering()

    def place(self, alpha: Sequence[Exact | int]) -> int:
        """The index of a point of the square, or of a direction in the triangle."""
        total = sum(alpha) if self.game.n == 3 and any(alpha) else 1
        return self._points[tuple(float(x / total) for x in alpha)]

    def half(self, terms: Terms, bound: Exact = ZERO, *, yields: bool = False) -> schema.Half:
        """For drawing, ``sum of terms >= bound``, less epsilon if it yields."""
        coefficients = [ZERO] * self.game.n
        for bidder, coefficient in terms:
            coefficients[bidder] += coefficient
        entries = [*coefficients, bound, self.unit if yields else ZERO]
        top = max(map(abs, entries)) or ONE  # Values may lie beyond the range of doubles.
        return [float(x / top) for x in entries]

    def add_row(self, row: schema.RowJson, exact_text: str) -> int:
        """Add a row, which reads ``exact_text`` when nothing is rounded, and return its index."""
        if exact_text != row["text"]:
            row["exact"] = exact_text
        self.rows.append(row)
        return len(self.rows) - 1

    def add_face(
        self,
        optimum: LeastProfile | None,
        winners: Winners,
        *,
        dimension: int,
        signs: str,
        corners: list[int],
        facets: list[int],
        rows: list[int],
    ) -> schema.GameFace:
        """Add the next face with the optimum of its LP, and return it for further fields.

        A face without a feasible profile has no optimum, and its caller gives it an "alpha".
        """
        face: schema.GameFace = {
            "number": len(self.faces),
            "dimension": dimension,
            "corners": corners,
            "signs": signs,
            "silent": [],
            "winners": winners_code(winners),
            "facets": facets,
            "rows": rows,
            "alpha": [],
            "attained": False,
            "level": 0,  # It is known once all the faces are.
        }
        if optimum is not None:
            face["alpha"] = [in_full(x) for x in optimum.alpha]
            face["attained"] = optimum.attained
            self.optima[face["number"]] = optimum
        self.faces.append(face)
        return face

    def scene(self, epsilon: Fraction | None) -> schema.GameScene:
        """The finished scene, so far without dynamics and market equilibria."""
        game = self.game
        levels = sorted({optimum.epsilon for optimum in self.optima.values()})
        ranks = {level: rank for rank, level in enumerate(levels)}
        for face in self.faces:
            optimum = self.optima.get(face["number"])
            face["level"] = len(levels) if optimum is None else ranks[optimum.epsilon]
        best = min(self.faces, key=_merit)["number"]
        self._verify(self.optima[best])
        return {
            "mode": self.mode,
            "title": f"Pacing game: {counted(game.n, 'bidder')}, {counted(game.m, 'item')}",
            "summary": self.summary,
            "notice": self.notice,
            "exports": game_exports(game),
            "bidders": [printable(name) for name in game.bidders],
            "items": [printable(name) for name in game.items],
            "values": [[fraction_text(value) for value in row] for row in game.values],
            "budgets": [None if b is None else fraction_text(b) for b in game.budgets],
            "unit": in_full(self.unit),
            "epsilon": None if epsilon is None else fraction_text(epsilon),
            "levels": [in_full(level) for level in levels],
            "best": best,
            "points": list(self._points),
            "orders": list(self.orders),
            "rows": self.rows,
            "families": self.families,
            "sets": self.sets,
            "walls": self.walls,
            "faces": self.faces,
            "runs": [],
            "market": None,
        }

    def _verify(self, optimum: LeastProfile) -> None:
        verdict = check(self.game, [fraction(x) for x in optimum.alpha])
        if optimum.attained:
            agrees = verdict.regret == optimum.epsilon
        else:
            agrees = verdict.regret > optimum.epsilon
        if not (agrees and verdict.feasible):
            raise RuntimeError("a face's LP and the verifier disagree: please report this game")


def _merit(face: schema.GameFace) -> tuple[int, bool, int]:
    """The best face has the least epsilon. If possible it attains that, and is a large one."""
    return face["level"], not face["attained"], -face["dimension"]


def in_full(value: Exact) -> str:
    """The exact fraction."""
    return _full_text(value.numerator, value.denominator)


def brief(value: Exact) -> str:
    """The fraction if it is short, or else a decimal that is marked if it is approximate."""
    return _brief_text(value.numerator, value.denominator)


# The rows of a scene repeat a few numbers many times. Integers hash far faster than fractions.
@lru_cache(maxsize=4096)
def _full_text(top: int, bottom: int) -> str:
    return fraction_text(Fraction(int(top), int(bottom)))


@lru_cache(maxsize=4096)
def _brief_text(top: int, bottom: int) -> str:
    return short(Fraction(int(top), int(bottom)), _LONGEST_BRIEF, _BRIEF_DIGITS, mark="≈")


def scaled(ratio: Exact, bidder: int, number: NumberText) -> str:
    """A multiple of a bidder's multiplier, such as ``3/10 α₂``."""
    return ALPHAS[bidder] if ratio == 1 else f"{number(ratio)} {ALPHAS[bidder]}"


def winners_code(winners: Winners) -> str:
    """One character per item: its winner's index, or a dot for nobody."""
    return "".join(["." if winner is None else str(winner) for winner in winners])
