"""The page of a small game: every hyperplane, and every face with its LP."""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import groupby

from aps_geometry.cells import Cell, Decomposition, Hyperplane, decompose
from aps_geometry.cells.deviations import Threshold, ordered_thresholds, value_won
from aps_geometry.explorer.sheet import ALPHAS, Sheet, number_text, scaled, winners_code
from aps_geometry.model.auction import standings
from aps_geometry.model.exact import ZERO, Exact, exact
from aps_geometry.report.text import counted, listed, printable
from aps_geometry.run import Run

__all__ = ["face_sheet"]

_MOST_ROWS = 400_000  # A face's LP has a row for each positive value.
_MOST_FACES = 25_000
_MOST_MEANINGS = 6


def face_sheet(run: Run) -> Sheet:
    """Describe every face, or raise ``TooLargeError`` if there are too many for one page."""
    game = run.game
    positive = sum(bool(value) for row in game.values for value in row)
    default = max(1, min(_MOST_FACES, _MOST_ROWS // max(1, positive)))
    cells = decompose(game, max_faces=default if run.max_faces is None else run.max_faces)
    writer = _Writer(cells)
    for cell in cells:
        run.tick("faces", cell.index, len(cells))
        writer.add(cell)
    return writer.sheet


class _Writer:
    """Fills a sheet. Neighbouring faces share most of their rows, so each is written once."""

    def __init__(self, cells: Decomposition) -> None:
        self.cells, self.game = cells, cells.game
        self.sheet = Sheet(self.game, "faces")
        self.sheet.summary = _summary(cells)
        self.sheet.walls = [self._wall(plane) for plane in cells.hyperplanes]
        self._side = cache(self._side_row)
        self._deviations = cache(self._deviation_rows)
        self._corner = cache(self._ray_place)

    def add(self, cell: Cell) -> None:
        """Cells must come by rising dimension, so that their facets are there before them."""
        face, values = self.cells.faces[cell.index], self.game._exact
        point = [exact(x) for x in face.point]
        ranked = standings(values, point)
        winners = cell.winners
        won = value_won(values, winners)
        orders = [tuple(ordered_thresholds(values, i, ranked)) for i in range(self.game.n)]
        signs = "".join(["0+-"[sign] for sign in cell.signs])
        silent = [i for i, x in enumerate(point) if not x]
        facets = [facet.index for facet in face.facets]
        rows = list(self._region_rows(signs, silent, facets))
        for i, order in enumerate(orders):
            rows += self._deviations(i, won[i], order)
        self.sheet.add_face(
            cell.least_epsilon(),
            number=cell.index,
            dimension=cell.dimension,
            corners=self._corners(face.rays),
            signs=signs,
            silent=silent,
            winners=winners_code(winners),
            runnersUp=winners_code(cell.runners_up),
            orders=[self.sheet.orders[_tied_groups(order, point)] for order in orders],
            facets=facets,
            rows=rows,
        )

    def _wall(self, plane: Hyperplane) -> dict[str, object]:
        n = self.game.n
        end = [{plane.a: plane.ratio, plane.b: Fraction(1)}.get(i, 0) for i in range(n)]
        start = [int(i not in (plane.a, plane.b)) for i in range(n)]
        meanings = [printable(c.describe(self.game)) for c in plane.comparisons[:_MOST_MEANINGS]]
        if len(plane.comparisons) > _MOST_MEANINGS:
            meanings.append(counted(len(plane.comparisons) - _MOST_MEANINGS, "more tie"))
        return {
            "kind": plane.kind,
            "a": plane.a,
            "b": plane.b,
            "ratio": str(exact(plane.ratio)),
            "equation": _relation(plane, "="),
            "meanings": meanings,
            "items": [c.items[0] for c in plane.comparisons if c.kind == "bid"],
            "segments": [[self.sheet.place(start), self._ray_place(tuple(end))]],
        }

    def _ray_place(self, ray: tuple[Fraction | int, ...]) -> int:
        return self.sheet.place([Fraction(x) / max(ray) for x in ray])

    def _corners(self, rays: Sequence[tuple[Fraction | int, ...]]) -> list[int]:
        """In the square, a cone also has the origin as a corner, and may have (1, 1)."""
        corners = [self._corner(ray) for ray in rays]
        if self.game.n == 2 or not rays:
            corners.append(self.sheet.place([0] * self.game.n))
        if self.game.n == 2 and {-1, 1} <= {(x > y) - (x < y) for x, y in rays}:
            corners.append(self.sheet.place([1, 1]))
        return corners

    def _region_rows(self, signs: str, silent: list[int], facets: list[int]) -> Iterator[int]:
        """The face's equalities, and for each facet the strict row that vanishes on it."""
        rows, bidders, planes = self.sheet.rows, self.game.bidders, self.cells.hyperplanes
        for i in silent:
            yield rows[f"{ALPHAS[i]} = 0", f"{bidders[i]} bids zero"]
        if "0" in signs:
            ties = (k for k, sign in enumerate(signs) if sign == "0")
            yield from (self._side(k, 0) for k in ties if planes[k].a not in silent)
        for facet in (self.sheet.faces[index] for index in facets):
            if fallen := [i for i in facet["silent"] if i not in silent]:
                yield rows[f"{ALPHAS[fallen[0]]} > 0", f"{bidders[fallen[0]]} bids more than zero"]
                continue
            k = facet["signs"].index("0")
            while signs[k] == "0":
                k = facet["signs"].index("0", k + 1)
            yield self._side(k, 1 if signs[k] == "+" else -1)

    def _side_row(self, k: int, sign: int) -> int:
        plane = self.cells.hyperplanes[k]
        return self.sheet.rows[_relation(plane, "=><"[sign]), plane.constraint(sign).label]

    def _deviation_rows(self, bidder: int, won: Exact, order: tuple[Threshold, ...]) -> list[int]:
        """The paper's row for each prefix, with epsilon left as a symbol."""
        utility = _payoff(ALPHAS[bidder], won) if won else "0"
        rows, names, bundle = [], [], ZERO
        for item, rival, slope in order:
            names.append(self.game.items[item])
            bundle += self.game._exact[bidder][item]
            payoff = _payoff(scaled(slope, rival), bundle) if slope else number_text(bundle)
            label = f"{self.game.bidders[bidder]} could bid for {listed(names)}"
            rows.append(self.sheet.rows[f"{utility} ≥ {payoff} − ε", label])
        return rows


def _payoff(multiplier: str, value: Exact) -> str:
    return f"1 − {multiplier}" if value == 1 else f"{number_text(value)} (1 − {multiplier})"


def _relation(plane: Hyperplane, symbol: str) -> str:
    return f"{ALPHAS[plane.a]} {symbol} {scaled(exact(plane.ratio), plane.b)}"


def _tied_groups(order: Sequence[Threshold], point: Sequence[Exact]) -> tuple[tuple[int, ...], ...]:
    groups = groupby(order, key=lambda threshold: threshold.slope * point[threshold.rival])
    return tuple(tuple(threshold.item for threshold in group) for _, group in groups)


def _summary(cells: Decomposition) -> str:
    kinds = Counter(plane.kind for plane in cells.hyperplanes)
    planes = " and ".join(counted(kinds[kind], f"{kind} hyperplane") for kind in sorted(kinds))
    shape = "" if cells.game.n == 2 else " The triangle shows the direction of α."
    return f"{counted(len(cells), 'face')} from {planes or 'no hyperplane'}.{shape}"
