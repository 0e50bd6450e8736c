"""The search made fast: all that stands between ``engines.py`` and the compiled kernel.

- ``bids``, ``splitting``, ``tabulation`` and ``near_ties`` turn a game into the kernel's tables.
- ``workspace``, ``cursor``, ``subgames`` and ``subtrees`` search one subtree in doubles.
- ``frontier`` deals the subtrees to workers, and ``estimate`` guesses how many nodes are left.
- ``bundles`` and ``nogoods`` settle in exact arithmetic what the doubles could not prune.

Tests hold its answers to those of ``plain.py``.
"""
