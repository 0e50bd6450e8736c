"""All epsilon-equilibria of a game, as disjoint convex pieces grouped by allocation."""

from aps_geometry.equilibrium_set.listing import equilibria
from aps_geometry.equilibrium_set.piece import Piece, RevenueRange
from aps_geometry.equilibrium_set.result import Allocation, EquilibriumSet

__all__ = ["Allocation", "EquilibriumSet", "Piece", "RevenueRange", "equilibria"]
