"""Supersolvability: a chain of modular flats, one of each rank.

A flat is the set of rows that contain it, and a *line* is a flat of rank 2. A flat of one rank less
than a flat Z above it is *modular in Z* if it has a row in every line of Z. By Björner, Edelman and
Ziegler, Z is supersolvable exactly if such a flat is. Every flat of a supersolvable arrangement is
supersolvable (Stanley), so any modular one will do, and the choice is never taken back.
"""

from collections.abc import Sequence
from functools import cache

from arrangement.exact.linalg import Homogeneous
from arrangement.invariants.cone import Cone, linear
from arrangement.invariants.flats import Flat, RowSet, whole_space
from arrangement.watch import Watch


def modular_chain(cone: Cone, watch: Watch) -> list[RowSet] | None:
    """The chain from the whole space up, as sets of the cone's rows, or None if there is none."""
    rows = list(range(len(cone.rows)))
    chain = []
    for rank in range(cone.width, 0, -1):
        watch.tick("modular flats", cone.width - rank, cone.width)
        chain.append(frozenset(rows))
        if len(rows) == rank:  # Among independent rows, every flat is modular.
            rows = rows[:-1]
            continue
        lower = _ModularSearch([cone.rows[k] for k in rows], rank, watch).find()
        if lower is None:
            return None
        rows = [rows[k] for k in sorted(lower)]
    return [frozenset(), *reversed(chain)]


class _ModularSearch:
    """Looks for a modular flat of one rank less than that of some distinct normals."""

    def __init__(self, normals: Sequence[Homogeneous], rank: int, watch: Watch) -> None:
        self._count = len(normals)
        self._rank = rank
        self._watch = watch
        self._whole_space = whole_space(linear(normals))
        self._lines_through = cache(self._find_lines)

    def find(self) -> RowSet | None:
        """Try to leave out each row in turn. One that cannot be left out lies in the flat."""
        known = self._whole_space
        while known.rank < self._rank:
            left_out = max(set(range(self._count)) - known.rows)
            found = self._without(left_out, known)
            if found is not None:
                return found
            known = known.within(left_out)
        return None

    def _without(self, left_out: int, known: Flat) -> RowSet | None:
        """Grow the known flat, depth first, by one row from each line through ``left_out``."""
        stack = [known]
        while stack:
            self._watch.tick()
            flat = stack.pop()
            if not self._is_modular_below(flat, left_out):
                continue
            if flat.rank == self._rank - 1:
                return flat.rows
            unmet = [line for line in self._lines_through(left_out) if not line & flat.rows]
            # A row in such a line never brings ``left_out`` along: it would be in the same cover
            # of the flat, and then the line would have met the flat.
            shortest = min(unmet, key=len)
            choices = sorted(shortest, reverse=True)  # The stack turns them round.
            stack += [flat.within(row) for row in choices]
        return None

    def _is_modular_below(self, flat: Flat, left_out: int) -> bool:
        """Whether the flat is modular in its cover through a row. A part of our goal must be."""
        added = flat.within(left_out).rows - flat.rows
        if len(added) == 1:
            return True
        for row in added:
            for line in self._lines_through(row):
                if line & added and not line & flat.rows:
                    return False
        return True

    def _find_lines(self, row: int) -> list[RowSet]:
        """The lines through a row, each without that row."""
        self._watch.tick()
        return list(self._whole_space.within(row).induced.values())
