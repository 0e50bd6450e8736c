"""The search for games with budgets. docs/budget-search.md explains it, and holds the proofs.

``tasks.py`` puts the question to each independent component of the game. For one component,
``plain.py`` or ``tree.py`` lists the allocations that may hold an answer, and ``finish.py`` solves
each of them exactly. ``candidates.py`` lists the allocations for the set of all equilibria. It and
``tree.py`` use doubles, through ``boxes.py`` and ``bounds.py``, and only to rule profiles out.
"""

from aps_geometry.solvers.budget_search.tasks import find, minimize

__all__ = ["find", "minimize"]
