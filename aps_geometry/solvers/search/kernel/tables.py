"""A game as the kernel reads it: a list of *bids*, which are the values that are not zero.

The comments give each array's index: i and k are bidders, j is an item and e is a bid.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

__all__ = ["DOWN", "TINY", "UP", "Flags", "Floats", "Indices", "Integers", "Ranks", "Tables"]

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]
Ranks = NDArray[np.int32]
Indices = NDArray[np.uint32]
"""These have no sign, which spares the compiled code a test for negative indices."""

UP = 1 + 2.0**-47
DOWN = 1 - 2.0**-47
TINY = 1e-150


class Tables(NamedTuple):
    """The bids are listed item by item, and for one item in the order of the bidders."""

    first_bid: Indices  # [j]: item j has the bids from first_bid[j] up to first_bid[j + 1].
    bidder: Indices  # [e]
    item: Indices  # [e]
    value: Floats  # [e]
    inverse: Floats  # [e]: 1 / value.
    by_value: Indices  # Each item's bids again, highest first. It is empty unless ``uses_prices``.

    total: Floats  # [i]: her value for all items of the whole game.

    # A bidder's row lists the bids that her deviations choose from. In a whole game these are all
    # her bids.
    row_start: Indices  # [i]: her row is row_bids[row_start[i] : row_start[i + 1]].
    row_bids: Indices

    # In a subgame, most of her items have a known strongest rival k. They leave her row for her
    # *prefix list* against k, which is sorted once: with alpha_i >= list_ratio * alpha_k she takes
    # items worth list_value. In a whole game these arrays are empty.
    list_start: Integers  # [i n + k]: the list runs from here up to the next start.
    list_ratio: Floats
    list_value: Floats

    # Doubles cannot tell whether two ratios of values are equal, so their exact order is recorded.
    # If item j has d bids, the rank of its x-th value over its y-th is at first_rank[j] + x d + y.
    first_rank: Integers  # [j]
    rank: Ranks  # It is empty if ``margin`` settles all ties, or if it would be too large.
    margin: float  # A cycle of ratio bounds can hold only if its product is at least this.

    sum_error: float  # The relative error of a sum of values.
    uses_prices: bool  # Whether fact 4 pays. With many items per bidder, one hardly matters to her.
    uses_failures: bool  # Whether the branching should favour the items over which nodes failed.
