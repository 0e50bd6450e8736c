"""Tiles. One tile is one item: it bears the item's number, and has its winner's colour."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from aps_geometry.model import Winners
from aps_geometry.plot.canvas import style
from aps_geometry.plot.canvas.canvas import Spot
from aps_geometry.plot.canvas.labels import Array
from aps_geometry.plot.canvas.looks import Look
from aps_geometry.plot.games.allocation_map import MOST_TILES, AllocationMap
from aps_geometry.text import counted

_SIZE = 15.0
_MOST_FRAMED = 60
_MOST_LEADERS = 3
_MOST_IN_ROWS = (4, 16, 30, 44)  # How many tiles go in one row, in two rows, and so on.
_DIGIT_SIZES = {1: 0.62, 2: 0.52, 3: 0.4, 4: 0.3}  # As a share of the tile, by how many digits.
_FRAME = 3.0  # Points around the tiles of an equilibrium.
_CLEAR = 13.0  # A leader stops at the ring around its equilibrium.
_Won = Mapping[int, int]


class _TileBlock(NamedTuple):
    """A block of tiles, each ``size`` points wide."""

    columns: int
    rows: int
    size: float

    def extent(self, frame: float) -> Array:
        """Its width and height on the page, with a frame that many points wide."""
        return np.array([self.columns * self.size + 2 * frame, self.rows * self.size + 2 * frame])

    def shift(self, k: int) -> Spot:
        """From the middle of the block to that of tile k. The rows are filled from the top."""
        row, column = divmod(k, self.columns)
        right = column - (self.columns - 1) / 2
        up = (self.rows - 1) / 2 - row
        return right * self.size, up * self.size


class Tiles:
    """Places the tiles of a map. Ask first for those of the equilibria, which must find room."""

    def __init__(self, cell_map: AllocationMap) -> None:
        self.map = cell_map
        self.labels = cell_map.labels
        self.canvas = cell_map.canvas
        few = len(cell_map.items) <= MOST_TILES // 2
        self.items = cell_map.items if few else cell_map.changing
        self._done: list[_Won] = []
        self._shown: set[int] = set()

    def show_equilibria(self, places: Mapping[Winners, Spot]) -> bool:
        """Frame these allocations, in their cells or else at the end of a line. False if none."""
        leaders = 0
        for winners, spot in places.items():
            sold = {j: i for j, i in enumerate(winners) if i is not None}
            own = {j: sold[j] for j in self.map.items}
            won = sold if len(sold) <= _MOST_FRAMED else {j: sold[j] for j in self.map.changing}
            if not 0 < len(won) <= _MOST_FRAMED:
                continue
            cell = next((cell for cell in self.map.cells if cell.winners == own), None)
            if not (cell and self._inside(won, self.map.chart.spots(cell.corners), _FRAME)):
                if leaders == _MOST_LEADERS:
                    continue
                self._call_out(won, spot)
                leaders += 1
            self._done.append(own)
            self.map.theme.key_winners(won.values())
        if self._done:
            look: Look = {
                "facecolor": style.WHITE,
                "edgecolor": style.EQUILIBRIUM,
                "linewidth": 1.2,
            }
            noun = "allocation" if len(places) == 1 else "allocations"
            self.canvas.key_patch(f"their {noun}", **look)
            missed = len(places) - len(self._done)
            if missed:
                self.canvas.remark(f"No room for {counted(missed, 'allocation')} in equilibrium.")
        return bool(self._done)

    def show_cells(self, *, others: bool = True) -> None:
        """Explain the tiles, and with ``others`` show them in each other cell that has room."""
        rest = [cell for cell in self.map.cells if others and cell.winners not in self._done]
        missed = len(rest)
        if 0 < len(self.items) <= MOST_TILES:
            for corners, winners in rest:
                won = {j: winners[j] for j in self.items}
                if self._inside(won, self.map.chart.spots(corners)):
                    missed -= 1
        if self._shown:
            self.canvas.note("A tile is an item, coloured by winner.")
        if missed and self.map.items:
            self.canvas.remark(f"No room for the tiles of {counted(missed, 'cell')}.")
        self.map.theme.numbered.update(self._shown)

    def _grids(self, won: _Won) -> Iterator[_TileBlock]:
        """The ways to lay the tiles out, from the flattest block to the squarest."""
        size = _SIZE
        if len(self.map.cells) <= 6:
            size *= 1.2
        if max(won) >= 99:  # Three digits need more room.
            size *= 1.4
        if len(won) > 24:
            size *= 0.8
        fewest_rows = 1 + bisect_left(_MOST_IN_ROWS, len(won))
        for rows in range(fewest_rows, math.isqrt(len(won)) + 2):
            columns = math.ceil(len(won) / rows)
            yield _TileBlock(columns, math.ceil(len(won) / columns), size)

    def _inside(self, won: _Won, polygon: Sequence[Spot], frame: float = 0) -> bool:
        for grid in self._grids(won):
            spot = self.labels.room(polygon, grid.extent(frame))
            if spot is not None:
                self._paint(won, spot, grid, frame)
                return True
        return False

    def _call_out(self, won: _Won, source: Spot) -> None:
        """Take the place near the source where the tiles hide least, and draw a line to it."""
        grid = next(self._grids(won))
        half = grid.extent(_FRAME) / 2
        (start,) = self.labels.page([source])
        options = []
        for gap, turn in product((22, 40, 65, 95, 135, 180), np.arange(0.2, 2 * math.pi, 0.35)):
            way = np.array([math.cos(turn), math.sin(turn)])
            end = start + gap * way
            middle = end + way / np.abs(way / half).max()  # The line ends on the block's edge.
            ends = self.labels.spots([start + _CLEAR * way, end, middle])
            cost = self.labels.crowding(ends[2], 2 * half + 4) + gap / 30
            if not self.labels.fits(middle, 2 * half):
                cost += 1000
            options.append((cost, ends))
        *leader, spot = min(options)[1]
        look: Look = {"color": style.EQUILIBRIUM, "zorder": 17, "clip_on": False}
        self.canvas.lines("allocation", [leader], 1.2, **look)
        self.labels.avoid_lines([leader])
        self.labels.reserve(spot, 2 * half)
        self._paint(won, spot, grid, _FRAME)

    def _paint(self, won: _Won, spot: Spot, grid: _TileBlock, frame: float) -> None:
        if frame:
            x, y = grid.extent(frame) / 2
            box = self.labels.page([spot]) + np.array([(-x, -y), (x, -y), (x, y), (-x, y)])
            look: Look = {"edgecolors": [style.EQUILIBRIUM], "linewidths": 1.2 * self.canvas.scale}
            self.canvas.fill(
                "allocation", [self.labels.spots(box)], facecolors=[style.WHITE], zorder=18, **look
            )
        for k, (item, winner) in enumerate(won.items()):
            self._tile(item, self.map.theme.colour(winner), spot, grid.shift(k), grid.size)
        self._shown.update(won)

    def _tile(self, item: int, colour: style.Colour, spot: Spot, shift: Spot, size: float) -> None:
        look: Look = {"marker": "s", "color": colour, "mec": style.WHITE, "mew": 0.8, "zorder": 19}
        self.canvas.dots("labels", [spot], size, transform=self.canvas.shifted(shift), **look)
        number = str(item + 1)
        self.canvas.text(
            number,
            spot,
            shift,
            size=size * _DIGIT_SIZES[min(len(number), 4)],
            color=style.text_on(colour),
            fontweight="bold",
            va="center_baseline",
        )
