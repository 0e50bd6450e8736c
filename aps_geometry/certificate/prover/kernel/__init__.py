"""The compiled part of the prover for games with many items. The checker trusts none of it.

It keeps its own copy of the auction's rules, and supports none beyond the paper's.
``require_certifiable`` holds the guard that says so.

Invariants:

- ``may_win`` is exactly what the checker knows at the same place. It follows from the places of
  items in exact rankings, and no double decides it.
- Each logged row is a little weaker than the checker's, by the margins of ``Setting``. So a cap
  that holds in doubles holds exactly.
"""
