"""The compiled part of the search. It only prunes: every answer is settled in exact arithmetic.

It keeps its own copy of the auction's rules, and supports none beyond the paper's. ``tasks.py``
holds the guard that says so. Read the modules in this order:

- ``tables``: the game, as a list of bids;
- ``state``: the stack of nodes, and what follows from giving an item to a bidder;
- ``deviations``: best responses;
- ``prices``: fact 4 of docs/search.md, which bounds prices from below;
- ``propagation``: facts 1 and 3, and the loop that applies all rules to a node;
- ``tree``: the depth-first search.

Invariant: each double is a bound on the safe side of the exact quantity.

- A value is within a factor 1 ± 2^-52 of the truth, and lies in [1e-101, 1].
- Upper bounds are kept above ``TINY``, and lower bounds below it are set to 0, so no product or
  quotient underflows. An overflow gives infinity, which is only ever an upper bound.
- An expression of at most 8 products and quotients errs by less than 2^-48 relatively. It is
  multiplied by ``UP`` or ``DOWN``, which are 1 ± 2^-47.
- A sum of up to m values errs by less than ``sum_error`` = (m + 64) 2^-50 relatively. Before a
  subtraction, each side is rounded on its own, so cancellation loses nothing.
"""
