"""The cell decomposition of a game: its hyperplanes, their faces, and the LP of each face."""

from aps_geometry.cells.cell import Cell
from aps_geometry.cells.decomposition import Decomposition, decompose, list_hyperplanes
from aps_geometry.cells.hyperplanes import Comparison, Hyperplane

__all__ = ["Cell", "Comparison", "Decomposition", "Hyperplane", "decompose", "list_hyperplanes"]
