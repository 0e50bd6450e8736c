"""Market equilibria of pacing, in which budgets set the multipliers and nobody is strategic.

``verify.py`` states the definition, and ``solving.py`` has the two entry points. Each kind of price
has a folder. Both kinds divide the tied items by the maximum flow of ``payments.py``.
"""

from aps_geometry.pacing.results import PacingEquilibria, PacingEquilibrium, PacingPiece
from aps_geometry.pacing.solving import pacing_equilibria, pacing_equilibrium
from aps_geometry.pacing.verify import PacingVerdict, check_pacing

__all__ = [
    "PacingEquilibria",
    "PacingEquilibrium",
    "PacingPiece",
    "PacingVerdict",
    "check_pacing",
    "pacing_equilibria",
    "pacing_equilibrium",
]
