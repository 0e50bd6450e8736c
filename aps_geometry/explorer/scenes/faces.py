"""The scene of a small game: every hyperplane, and every face with its LP."""

from collections import Counter
from functools import cache

from aps_geometry.cells import Decomposition, Hyperplane, decompose
from aps_geometry.cells.program import in_cube
from aps_geometry.cells.survey import SolvedFace, Survey
from aps_geometry.explorer.scenes import schema
from aps_geometry.explorer.scenes.game_data import GameData, in_full, winners_code
from aps_geometry.explorer.scenes.limits import Limits
from aps_geometry.explorer.scenes.rows import RowWriter, relation_text
from aps_geometry.model import Game
from aps_geometry.model.exact import ONE, ZERO, Exact, exact
from aps_geometry.text import counted, printable, signs_text
from arrangement.watch import Watch

__all__ = ["FaceWriter", "face_limit"]

_MOST_WORK = 10**7  # A face's LP has a row per positive value, and costs about their square.
_MOST_MEANINGS = 6


class FaceWriter:
    """Puts a survey into words. Raises ``TooLargeError`` if the faces are too many for a page."""

    def __init__(self, game: Game, limits: Limits, watch: Watch) -> None:
        self.game = game
        self.cells = decompose(game, max_faces=face_limit(game, limits), progress=watch)
        self._survey = Survey(self.cells)
        self._data = GameData(game, "faces")
        self._rows = RowWriter(self.cells, self._survey, self._data)
        self._ray_place = cache(self._place_of_ray)

    def write(self, watch: Watch, *, with_conflicts: bool) -> GameData:
        """Every face. Finding the conflicts about doubles the time."""
        self._data.summary = _summary(self.cells)
        self._data.walls = [self._wall(plane) for plane in self.cells.hyperplanes]
        for k, lattice_face in enumerate(self.cells.faces):
            watch.tick("faces", k, len(self.cells))
            solved = self._survey.solve(k)
            face = self._add_face(k, lattice_face.dimension, solved)
            face["conflict"] = self._rows.conflict(solved) if with_conflicts else None
        return self._data

    def conflict(self, k: int) -> list[schema.Demand]:
        """The rows of face k that cannot all hold below its least epsilon."""
        return self._rows.conflict(self._survey.solve(k))

    def _add_face(self, k: int, dimension: int, solved: SolvedFace) -> schema.GameFace:
        n = self.game.n
        signs = self._survey.signs[k]  # The first n are those of the multipliers themselves.
        face = self._data.add_face(
            solved.optimum,
            solved.winners,
            dimension=dimension,
            signs=signs_text(signs[n:]),
            corners=self._corners(k),
            facets=self._survey.facets[k],
            rows=[self._rows.wall(side) for side in solved.sides],
        )
        face["silent"] = [i for i in range(n) if signs[i] == 0]
        face["runnersUp"] = winners_code(solved.runners_up)
        face["orders"] = [self._data.orders[order] for order in solved.orders]
        face["family"] = self._rows.family(solved)
        if self.game.budgets_can_bind:
            face["bestCase"] = self._rows.best_case(solved)
        if solved.optimum is None:
            face["alpha"] = [in_full(x) for x in in_cube(solved.point)]
        return face

    def _wall(self, plane: Hyperplane) -> schema.WallJson:
        """In the triangle, the hyperplane runs from the third bidder's corner to the far side."""
        start = [ONE] * self.game.n
        start[plane.a] = start[plane.b] = ZERO
        end = [ZERO] * self.game.n
        end[plane.a] = exact(plane.ratio)
        end[plane.b] = ONE

        ties = plane.comparisons
        meanings = [printable(tie.describe(self.game)) for tie in ties[:_MOST_MEANINGS]]
        if len(ties) > _MOST_MEANINGS:
            meanings.append(counted(len(ties) - _MOST_MEANINGS, "more tie"))
        return {
            "kind": plane.kind,
            "a": plane.a,
            "b": plane.b,
            "ratio": in_full(exact(plane.ratio)),
            "equation": relation_text(plane, "="),
            "meanings": meanings,
            "items": [tie.items[0] for tie in ties if tie.kind == "bid"],
            "segments": [[self._data.place(start), self._place_on_rim(end)]],
        }

    def _corners(self, k: int) -> list[int]:
        """The rays of a cone are its corners in the triangle. In the square it has more."""
        rays = self._survey.rays[k]
        corners = [self._ray_place(ray) for ray in rays]
        if self.game.n == 2 or not rays:
            corners.append(self._data.place([0] * self.game.n))
        if self.game.n == 2:
            directions = [self._survey.directions[ray] for ray in rays]
            if any(x < y for x, y in directions) and any(x > y for x, y in directions):
                corners.append(self._data.place([1, 1]))
        return corners

    def _place_of_ray(self, ray: int) -> int:
        return self._place_on_rim(self._survey.directions[ray])

    def _place_on_rim(self, direction: list[Exact]) -> int:
        """The point where a ray leaves the unit square or cube."""
        largest = max(direction)
        return self._data.place([x / largest for x in direction])


def face_limit(game: Game, limits: Limits) -> int:
    """The most faces that a page shows of this game. It falls as the LPs grow longer."""
    if limits.max_faces is not None:
        return limits.max_faces
    positive = sum(1 for row in game.values for value in row if value)
    return max(1, min(limits.game_faces, _MOST_WORK // max(1, positive) ** 2))


def _summary(cells: Decomposition) -> str:
    kinds = Counter(plane.kind for plane in cells.hyperplanes)
    planes = " and ".join(counted(kinds[kind], f"{kind} hyperplane") for kind in sorted(kinds))
    return f"{counted(len(cells), 'face')} from {planes or 'no hyperplane'}."
