"""The rows of the faces' LPs in symbols and in words, and the few of them that conflict."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from aps_geometry.cells import Decomposition, Hyperplane
from aps_geometry.cells.labels import to_constraint
from aps_geometry.cells.simplex import REGRET, STRICT, Row
from aps_geometry.cells.survey import Prefix, Side, SolvedFace, Survey
from aps_geometry.explorer.scenes import schema
from aps_geometry.explorer.scenes.game_data import (
    ALPHAS,
    GameData,
    NumberText,
    brief,
    in_full,
    scaled,
)
from aps_geometry.model.exact import Exact, exact
from aps_geometry.shapes.face_program import RowClaim, bundle_name, conflict, is_tight, row_name
from aps_geometry.text import printable, typeset

__all__ = ["RowWriter", "relation_text"]

_RELATIONS = {-1: "<", 0: "=", 1: ">"}


class _Line(NamedTuple):
    """A line of a face's LP: its index in the scene, and its rows, of which an equation has two.

    It has a ``deviation`` if it says that this gains at most epsilon.
    """

    written: int
    rows: list[Row]
    deviation: Prefix | None = None


class RowWriter:
    """Adds each distinct row to a scene once, and gives its index."""

    def __init__(self, cells: Decomposition, survey: Survey, data: GameData) -> None:
        self._game = cells.game
        self._hyperplanes = cells.hyperplanes
        self._survey = survey
        self._data = data
        self.wall = cache(self._add_wall)
        self._deviation = cache(self._add_deviation)
        self._unaffordable = cache(self._add_unaffordable)
        self._budget = cache(self._add_budget)
        self._lines: dict[tuple[int, ...], _Line] = {}
        self._demands: dict[int, schema.Demand] = {}
        self._conflict = cache(conflict)  # Neighbours often have the same tight rows.

    def family(self, solved: SolvedFace) -> int:
        """The index of the face's deviations and budgets, which many faces share."""
        if solved.family == len(self._data.families):
            deviations = map(self._deviation, solved.prefixes)
            self._data.families.append([*deviations, *map(self._budget, solved.spending)])
        return solved.family

    def best_case(self, solved: SolvedFace) -> list[int]:
        """With budgets, the rows that stand in place of the family in the face's best LP."""
        return [line.written for line in self._conditions(solved)]

    def conflict(self, solved: SolvedFace) -> list[schema.Demand]:
        """Rows that cannot all hold below the face's least epsilon, none of them spare."""
        program = solved.program
        if program is None:
            return []
        lines = list(self._conditions(solved))
        lines += [_Line(self.wall(side), self._survey.rows(side)) for side in solved.sides]
        places: list[int] = []
        tight: list[Row] = []  # A row with room to spare at the optimum proves nothing.
        for place, line in enumerate(lines):
            for row in line.rows:
                if is_tight(row, program):
                    places.append(place)
                    tight.append(row)
        found = sorted({places[k] for k in self._conflict(self._game.n, tuple(tight))})
        return [self._demand(place, lines[place]) for place in found]

    def _conditions(self, solved: SolvedFace) -> Iterator[_Line]:
        """The LP without its walls."""
        for prefix, row in solved.conditions:
            # Small integers are much quicker to look up than the fractions of a prefix.
            key = (solved.family, prefix.bidder, len(prefix.items), row.kind)
            if key not in self._lines:
                self._lines[key] = self._line(prefix, row)
            yield self._lines[key]
        for row in solved.spending:
            yield _Line(self._budget(row), [row])

    def _line(self, prefix: Prefix, row: Row) -> _Line:
        if row.kind == REGRET:
            return _Line(self._deviation(prefix), [row], prefix)
        return _Line(self._unaffordable(prefix, row), [row])

    def _demand(self, place: int, line: _Line) -> schema.Demand:
        if line.written not in self._demands:
            self._demands[line.written] = self._new_demand(place, line)
        return {**self._demands[line.written], "place": place}

    def _new_demand(self, place: int, line: _Line) -> schema.Demand:
        if line.deviation is None:
            written = self._data.rows[line.written]
            text = written["text"]
            where = "in this face, " if written["kind"] == "wall" else ""
            reason = where + written["label"]
            return {"place": place, "reason": reason, "solved": text, "solvedAtZero": text}
        (row,) = line.rows
        return {
            "place": place,
            "reason": printable(self._reason(line.deviation)),
            "solved": self._solved(row, brief, with_epsilon=True),
            "solvedAtZero": self._solved(row, brief),
        }

    def _reason(self, prefix: Prefix) -> str:
        """What a deviation's row asks, compared with what she wins in the face."""
        items = bundle_name(self._item_names(prefix))
        if prefix.bundle > prefix.won:
            move = f"raising her bid to win {items}"
        elif prefix.bundle < prefix.won:
            move = f"lowering her bid and keeping only {items}"
        else:
            move = f"lowering her bid until it just wins {items}"
        return f"{self._game.bidders[prefix.bidder]} must not gain by {move}"

    def _name(self, claim: RowClaim, prefix: Prefix) -> str:
        bidder = self._game.bidders[prefix.bidder]
        return printable(row_name(claim, bidder, self._item_names(prefix)))

    def _item_names(self, prefix: Prefix) -> list[str]:
        return [self._game.items[j] for j in prefix.items]

    def _solved(self, row: Row, number: NumberText, *, with_epsilon: bool = False) -> str:
        """The row solved for one multiplier. Epsilon is written as one more variable."""
        constraint = to_constraint(self._game.n, row, "")
        if with_epsilon:
            constraint = constraint._replace(coefficients=(*constraint.coefficients, 1))
        return typeset(constraint.text([*ALPHAS[: self._game.n], "ε"], number))

    def _half(self, row: Row) -> schema.Half:
        terms = [(row.a, row.p), (row.b, row.q)]
        return self._data.half(terms, row.bound, yields=row.kind == REGRET)

    def _add_wall(self, side: Side) -> int:
        k, sign = side
        n = self._game.n
        if k < n:  # A wall of the orthant.
            text = exact_text = f"{ALPHAS[k]} {_RELATIONS[sign]} 0"
            label = f"{self._game.bidders[k]} bids {'more than zero' if sign else 'zero'}"
        else:
            plane = self._hyperplanes[k - n]
            text = relation_text(plane, _RELATIONS[sign])
            exact_text = relation_text(plane, _RELATIONS[sign], in_full)
            label = plane.constraint(sign).label
        written: schema.RowJson = {
            "kind": "wall",
            "text": text,
            "label": printable(label),
            "half": self._half(self._survey.rows(side)[0]),
            "equal": sign == 0,
        }
        return self._data.add_row(written, exact_text)

    def _add_deviation(self, prefix: Prefix) -> int:
        written: schema.RowJson = {
            "kind": "deviation",
            "text": _deviation_text(prefix, brief),
            "label": self._name(RowClaim.GAIN, prefix),
            "half": self._half(prefix.row),
            "bidder": prefix.bidder,
        }
        if prefix.unaffordable is not None:
            written["escape"] = self._unaffordable(prefix, prefix.unaffordable)
        return self._data.add_row(written, _deviation_text(prefix, in_full))

    def _add_unaffordable(self, prefix: Prefix, row: Row) -> int:
        written: schema.RowJson = {
            "kind": "unaffordable",
            "text": self._solved(row, brief),
            "label": self._name(RowClaim.UNAFFORDABLE, prefix),
            "half": self._half(row),
            "bidder": prefix.bidder,
            "strict": row.kind == STRICT,
        }
        return self._data.add_row(written, self._solved(row, in_full))

    def _add_budget(self, row: Row) -> int:
        written: schema.RowJson = {
            "kind": "budget",
            "text": self._solved(row, brief),
            "label": printable(row_name(RowClaim.BUDGET, self._game.bidders[row.a])),
            "half": self._half(row),
            "bidder": row.a,
        }
        return self._data.add_row(written, self._solved(row, in_full))


def relation_text(plane: Hyperplane, symbol: str, number: NumberText = brief) -> str:
    """A hyperplane's equation, or with another symbol one of its sides."""
    return f"{ALPHAS[plane.a]} {symbol} {scaled(exact(plane.ratio), plane.b, number)}"


def _deviation_text(prefix: Prefix, number: NumberText) -> str:
    """The paper's row: her utility is at least the deviation's payoff, less epsilon."""
    utility = "0"
    if prefix.won:
        utility = _payoff_text(ALPHAS[prefix.bidder], prefix.won, number)
    payoff = number(prefix.bundle)
    if prefix.slope:
        payoff = _payoff_text(scaled(prefix.slope, prefix.rival, number), prefix.bundle, number)
    return f"{utility} ≥ {payoff} − ε"


def _payoff_text(multiplier: str, value: Exact, number: NumberText) -> str:
    return f"1 − {multiplier}" if value == 1 else f"{number(value)} (1 − {multiplier})"
