"""The ink for a face's LP at one epsilon: the face, its rows with their names, and what is left."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from aps_geometry.model.exact import fractions
from aps_geometry.plot.canvas import style
from aps_geometry.plot.canvas.canvas import Spot
from aps_geometry.plot.canvas.labels import Labels
from aps_geometry.plot.canvas.looks import Look, Property, TextLook
from aps_geometry.plot.canvas.words import epsilon_equation, number, subscript
from aps_geometry.plot.games.budgets import hatch
from aps_geometry.plot.games.equilibria import key_equilibria, paint_boundary, paint_ring, paint_set
from aps_geometry.plot.games.frames import frame
from aps_geometry.plot.games.solved import equilibrium_name
from aps_geometry.plot.games.theme import GameTheme
from aps_geometry.shapes.charts import Chart
from aps_geometry.shapes.face_program import FaceProgram, RowClaim
from aps_geometry.shapes.polygons import HalfPlane, Polygon, chord, clip, edges
from aps_geometry.text import counted, listed
from arrangement.exact.rationals import decimal_text

_BOLD, _THIN = 3.2, 1.0
_MOST_KEY_LETTERS = 240
_LETTER_PLACES = (0.96, 0.84, 0.72, 0.04, 0.2, 0.6, 0.4)  # Shares of the way along a row.
_PALE = (*style.EQUILIBRIUM, 0.12)


class ProgramPainter:
    """Draws in a chart of the program. A deviation's row has its bidder's colour."""

    def __init__(self, theme: GameTheme, program: FaceProgram, chart: Chart) -> None:
        self.theme = theme
        self.canvas = theme.canvas
        self.program = program
        self.chart = chart
        frame(theme, chart)
        self.labels = Labels(self.canvas)

    def paint(self, epsilon: Fraction, earlier: Sequence[Fraction], *, marked: bool) -> None:
        """Draw the LP at epsilon over its solutions at ``earlier`` ones."""
        bold = self.program.conflict if marked else []
        self._tell(epsilon, bold)
        self._paint_face()
        self._paint_overspending()
        rims = {}
        if "equilibria" not in self.canvas.hidden:
            self._paint_solutions(epsilon)
            rims = self._paint_earlier(epsilon, earlier)
        lines = self._paint_rows(epsilon, bold)
        self._name_rows(lines, bold)
        if "labels" not in self.canvas.hidden:
            self._name_levels(rims)

    def _spots(self, polygon: Polygon) -> list[Spot]:
        return list(self.chart.spots(self.chart.crop(polygon)))

    def _pen(self, row: int) -> style.Colour:
        bidder = self.program.conditions[row].bidder
        return style.INK if bidder is None else self.theme.pen(bidder)

    def _dashes(self, row: int) -> Property:
        """That she cannot afford a deviation is a bound, as in the other pictures."""
        return style.BOUND if self.program.conditions[row].claim is RowClaim.UNAFFORDABLE else "-"

    def _name(self, row: int) -> str:
        condition = self.program.conditions[row]
        if condition.claim is not RowClaim.WALL:
            return f"{condition.letter}: {condition.name(self.theme.names, self.theme.item_labels)}"
        constraint = condition.constraint
        terms = [(subscript("α", i), c) for i, c in enumerate(constraint.coefficients) if c]
        (left, factor), *rest = sorted(terms, key=lambda term: -term[1])
        ratios = [(name, Fraction(-c) / factor) for name, c in rest]
        right = "".join(name if r == 1 else f"{number(r)} {name}" for name, r in ratios)
        return f"wall: {left} {constraint.relation} {right or 0}"

    def _tell(self, epsilon: Fraction, bold: Sequence[int]) -> None:
        canvas = self.canvas
        program = self.program
        least = self.program.least
        game = program.cell.game
        if bold:
            rows = "bold row" if len(bold) == 1 else f"{len(bold)} bold rows"
            when = "At and below" if least.epsilon else "At"
            if least.attained:
                when = "Below"
            canvas.note(f"{when} {epsilon_equation(least.epsilon)}, no profile meets the {rows}.")
        if not program.holds_equilibrium(epsilon):
            canvas.note(f"This face holds no {equilibrium_name(epsilon)}.")
        elif not least.epsilon and least.attained:
            canvas.note("This face holds an exact equilibrium, so no rows conflict.")
        if game.budgets_can_bind:
            canvas.note("A deviation must gain at most ε, or else be out of the bidder's reach.")
            canvas.note(
                "Each choice between the two is an LP, and this one has the least ε. "
                "The others may hold more equilibria."
            )
        else:
            canvas.note("A row keeps one deviation's gain within ε, and closes in as ε falls.")
        canvas.note(f"In this face, {self.theme.allocation_text(program.cell.winners)}.")
        moving = self.chart.movers
        self.theme.tell_fixed(fractions(self.chart.origin), moving)
        tied = [self.theme.names[i] for i in moving if i not in self.chart.axes]
        if tied:
            canvas.note(f"Moving along, to stay in the face: {listed(tied, 4)}.")
        letters = [program.conditions[row].letter or "a wall" for row in bold]
        if letters:
            canvas.remark(f"The bold rows: {', '.join(letters)}.")
        for row in bold:
            condition = program.conditions[row]
            canvas.remark(f"In conflict: {condition.name(game.bidders, game.items)}.")

    def _paint_overspending(self) -> None:
        """Hatch the part of the face that a budget's row cuts off."""
        for condition in self.program.conditions:
            if condition.claim is RowClaim.BUDGET and condition.bidder is not None:
                beyond = self.chart.half(condition.constraint).opposite()
                part = self._spots(clip(self.program.face.corners, [beyond]))
                is_cut = beyond.a or beyond.b or beyond.c
                hatch(self.theme, condition.bidder, [part] if is_cut and len(part) > 2 else [])

    def _paint_face(self) -> None:
        canvas, corners = self.canvas, self.program.face.corners
        name = f"face {self.program.cell.index}"
        part = self._spots(corners)
        if len(corners) > 2:
            shade = style.tint(style.FAINT, 0.35)
            walls = [self._spots(e) for e in edges(corners)]
            canvas.fill("cells", [part] if len(part) > 2 else [], facecolors=[shade])
            canvas.lines("walls", walls, 1.0, color=style.INK, zorder=2)
            canvas.key_patch(name, facecolor=shade, edgecolor=style.INK, linewidth=1)
            self.labels.avoid_lines(walls)
        elif len(corners) == 2:
            canvas.lines("cells", [part], 9, color=style.FAINT, zorder=1, clip_on=False)
            canvas.key_line(name, 9, color=style.FAINT, solid_capstyle="butt")
            self.labels.avoid_lines([part], 9)
        else:
            canvas.dots("cells", part, 18, color=style.FAINT, zorder=1)
            canvas.key_dot(name, 12, color=style.FAINT)

    def _paint_solutions(self, epsilon: Fraction) -> None:
        shape = self.program.feasible(epsilon)
        if shape is None and epsilon == self.program.least.epsilon:
            limit = self._spots((self.chart.point(fractions(self.program.optimum)),))
            paint_boundary(self.canvas, [(limit, False)])
            self.labels.avoid_dots(limit, 10)
        part = None if shape is None else shape.within(self.chart.window)
        if shape is None or part is None:
            return
        strokes = self.chart.outline([shape])
        paint_set(self.canvas, [part], strokes, self.chart.spots)
        key_equilibria(self.canvas, equilibrium_name(epsilon, "equilibria"), len(part.corners) - 1)
        self.labels.avoid_lines([self.chart.spots(stroke.corners) for stroke in strokes], 4)
        if len(shape.corners) == 1:
            (spot,) = self._spots(shape.corners)
            paint_ring(self.canvas, spot)
            self.labels.avoid_dots([spot], 24)

    def _paint_earlier(self, now: Fraction, levels: Sequence[Fraction]) -> dict[Fraction, Polygon]:
        """Each larger set, edged by the rows as they stood. Return those that differ."""
        canvas = self.canvas
        rims = {}
        last = self.program.feasible(now)
        for level in reversed(levels):
            shape = self.program.feasible(level)
            if shape is None or (last and set(last.corners) == set(shape.corners)):
                continue
            last = shape
            rims[level] = shape.corners
            part = self._spots(shape.corners)
            if len(part) > 2:
                canvas.fill("earlier", [part], facecolors=[_PALE], zorder=2)
            else:
                canvas.lines("earlier", [part], 9, color=(*style.EQUILIBRIUM, 0.2), zorder=2)
            for row, half in enumerate(self.program.halves(level)):
                if self.program.conditions[row].claim is RowClaim.GAIN and (half.a or half.b):
                    edge = self._spots(chord(shape.corners, half))
                    canvas.lines("earlier", [edge], 0.8, color=self._pen(row), zorder=3)
        if rims:
            larger = ", ".join(decimal_text(level, 12) for level in rims)
            canvas.key_patch(
                f"equilibria at larger ε: {larger}", facecolor=(*style.EQUILIBRIUM, 0.25)
            )
        return rims

    def _paint_rows(self, epsilon: Fraction, bold: Sequence[int]) -> dict[int, list[Spot]]:
        """Draw the deviations and the bold walls. Return the ends of those in the window."""
        lines: dict[int, list[Spot]] = {}
        for row, half in enumerate(self.program.halves(epsilon)):
            is_wall = self.program.conditions[row].claim is RowClaim.WALL
            ends = sorted(chord(self.chart.window, half))
            if len(ends) != 2 or (is_wall and row not in bold):
                continue
            line = lines[row] = self._spots(tuple(ends))
            role, width, layer = ("conflict", _BOLD, 6) if row in bold else ("rows", _THIN, 5)
            look: Look = {"color": self._pen(row), "zorder": layer, "clip_on": False}
            twins = [
                k for k in lines if k != row and lines[k] == line and (k in bold) == (row in bold)
            ]
            dashes = self._dashes(row)
            if twins:  # The row beneath shows through.
                dashes = (0, (3, 3 * len(twins)))
            self.canvas.lines(role, [line], width, linestyles=[dashes], **look)
            self.labels.avoid_lines([line], width)
            if row in bold and self.program.conditions[row].constraint.relation != "=":
                self._paint_side(half, line, self._pen(row))
        return lines

    def _paint_side(self, half: HalfPlane, line: Sequence[Spot], colour: style.Colour) -> None:
        """Arrowheads on the side that the row allows."""
        p, q = self.labels.page(line)
        across = np.array([p[1] - q[1], q[0] - p[0]]) / (math.dist(p, q) or 1)
        if half.b < 0 or (half.b == 0 and half.a > 0):  # The line runs rightwards, or upwards.
            across = -across
        spots = self.labels.spots([p + share * (q - p) + 4.5 * across for share in (0.08, 0.92)])
        marker = (3, 0, math.degrees(math.atan2(across[1], across[0])) - 90)
        self.canvas.dots("sides", spots, 12, marker=marker, color=colour, zorder=6)
        self.labels.avoid_dots(spots, 10)

    def _name_rows(self, lines: dict[int, list[Spot]], bold: Sequence[int]) -> None:
        """The legend names the bold rows, and those that have no room for their names."""
        canvas = self.canvas
        is_labelled = "labels" not in canvas.hidden
        written = set()
        if is_labelled:
            for row in dict.fromkeys([*bold, *lines]):
                if row in lines and self._write_along(row, lines[row]):
                    written.add(row)
        key_letters = 0
        for row in sorted({*bold, *lines} if is_labelled else bold):
            name = self._name(row) if row in lines else f"{self._name(row)} (not a line here)"
            if row not in bold and row in written:
                continue
            if row not in bold and key_letters + len(name) > _MOST_KEY_LETTERS:
                canvas.remark(f"No room in the legend for {name}.")
                continue
            key_letters += len(name)
            width = _BOLD if row in bold else _THIN
            canvas.key_line(name, width, color=self._pen(row), linestyle=self._dashes(row))
        if "sides" in canvas.artists:
            canvas.key_dot("the side that a row allows", 9, marker="^", color=style.MUTED)
        rows = {k for k, c in enumerate(self.program.conditions) if c.claim is not RowClaim.WALL}
        unseen = len(rows - set(lines) - set(bold))
        if unseen:
            canvas.remark(f"Out of sight: {unseen:,} of {counted(len(rows), 'row')}.")

    def _write_along(self, row: int, line: Sequence[Spot]) -> bool:
        """Write the row's name along it. If that has no room, write its letter and return False."""
        condition = self.program.conditions[row]
        colour = style.INK if condition.bidder is None else self.theme.ink(condition.bidder)
        start, end = line
        if self.labels.along(self._name(row), start, end, color=colour):
            return True
        look: TextLook = {"color": colour, "fontweight": "bold", "size": style.TEXT}
        for share in _LETTER_PLACES if condition.letter else ():
            spot = tuple(np.add(start, share * np.subtract(end, start)))
            if self.labels.beside(condition.letter, spot, 5, **look):
                break
        return False

    def _name_levels(self, rims: dict[Fraction, Polygon]) -> None:
        """On the longest edge of each set that has room. The legend names them all."""
        for level, corners in reversed(rims.items()):
            if len(corners) < 3:
                continue
            sides = [side for side in map(self._spots, edges(corners)) if len(side) == 2]
            sides.sort(key=lambda side: -math.dist(*self.labels.page(side)))
            text = f"ε = {decimal_text(level, 12)}"
            for start, end in sides:
                if self.labels.on(text, start, end, color=style.EQUILIBRIUM):
                    break
