"""The compiled walk over a game's faces, which refutes most of them in doubles.

``tables`` turns the game into arrays, ``walk`` steps from face to face, ``auctions`` reads off a
face's winners and threshold orders, ``budgets`` finds the deviations that are surely affordable,
and ``refute`` solves the face's LP. ``sift`` is the entry point. docs/faces-kernel.md proves the
bounds on which they rest.

Nothing here allocates or calls numpy, so it is all written as loops over the arrays of ``tables``.
"""
