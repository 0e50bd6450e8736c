"""The pruned search, for any number of bidders and items. docs/search.md holds the proofs.

``tasks.py`` puts a question to each independent component of the game. ``plain.py`` is the whole
search in exact arithmetic, and the place to start reading. ``tuned/`` is the same search made fast,
around the compiled ``kernel/``.
"""

from aps_geometry.solvers.search.engines import warm_up
from aps_geometry.solvers.search.tasks import allocations, find, minimize

__all__ = ["allocations", "find", "minimize", "warm_up"]
