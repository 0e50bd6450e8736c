"""The two stages of the first-price method together: the guess, and the exact steps."""

from aps_geometry.model.exact import ONE, Exact
from aps_geometry.pacing.first_price.descent import descend
from aps_geometry.pacing.valuations import Valuations
from aps_geometry.pacing.verify import Shares
from arrangement.watch import Watch

__all__ = ["first_price_multipliers"]

_WORTH_A_GUESS = 100  # With fewer values, the exact steps end before numpy would be loaded.


def first_price_multipliers(valuations: Valuations, watch: Watch) -> tuple[list[Exact], Shares]:
    """The multipliers of the first-price equilibrium, and shares that go with them."""
    if valuations.game.table.count < _WORTH_A_GUESS:
        return descend(valuations, [ONE] * valuations.n, watch)
    from aps_geometry.pacing.first_price.guess import guess

    return descend(valuations, guess(valuations, watch), watch)
