"""Each face's verdict at one epsilon, as far as a run got."""

from bisect import insort
from dataclasses import dataclass, field
from fractions import Fraction

from aps_geometry.cells.cell import Cell, CellEpsilon
from aps_geometry.cells.decomposition import Decomposition
from aps_geometry.cells.sieve import Sieve
from aps_geometry.model.exact import Exact, exact, fractions
from arrangement.watch import Watch

__all__ = ["FaceVerdicts"]


@dataclass
class FaceVerdicts:
    """``decided`` faces have a verdict. If that is not all, ``reason`` says why.

    ``least`` has, by index, the least epsilon of each face whose LP was solved.
    """

    cells: Decomposition
    epsilon: Fraction
    least: dict[int, CellEpsilon] = field(default_factory=dict)
    decided: int = 0
    reason: str | None = None

    def decide(self, watch: Watch, best: int | None = None) -> None:
        """Solve every face's LP, or only what it takes to know the holders and the ``best`` few.

        The kernel refutes the others, which then have no entry in ``least``.
        """
        self._tick(watch)
        if best is not None and self.cells.fixes_orders:
            layout = self.cells._layout
            sieve = Sieve(layout.ties, layout.pencils, watch)
            if sieve.uses_kernel:
                self._decide_by_sieve(sieve, best, watch)
                return
        for cell in self.cells:
            self._tick(watch)
            self.least[cell.index] = cell.least_epsilon()
            self.decided += 1

    def holds(self, index: int) -> bool | None:
        """Whether the face holds an equilibrium at ``epsilon``; None if that is not known."""
        if index in self.least:
            return self.least[index].admits(self.epsilon)
        if self.decided < len(self.cells):
            return None
        return False

    def count(self) -> int:
        """How many faces are known to hold an equilibrium."""
        return sum(1 for index in self.least if self.holds(index))

    def _decide_by_sieve(self, sieve: Sieve, best: int, watch: Watch) -> None:
        lowest: list[Fraction] = []  # The ``best`` least epsilons so far, rising.

        def ceiling() -> Exact | None:
            """A face above this neither holds an equilibrium nor is among the best."""
            if len(lowest) < best:
                return None
            return exact(max(self.epsilon, lowest[-1]))

        for part in sieve.parts():
            for visited, point in sieve.sift(part, ceiling):
                self._tick(watch)
                if point is not None:
                    cell = self._cell_at(point)
                    least = self.least[cell.index] = cell.least_epsilon()
                    if isinstance(least.epsilon, Fraction):
                        insort(lowest, least.epsilon)
                        del lowest[best:]
                self.decided += visited

    def _cell_at(self, point: list[Exact]) -> Cell:
        return self.cells[self.cells.faces.locate(fractions(point)).index]

    def _tick(self, watch: Watch) -> None:
        watch.tick("faces", self.decided, len(self.cells))
