"""A game as it was given, for a prompt or a notebook to show."""

from collections.abc import Sequence
from fractions import Fraction

from aps_geometry.model.bayesian import BayesianGame
from aps_geometry.model.budgets import Budgets
from aps_geometry.model.storage import ValueTable
from aps_geometry.text import counted, short, shorten, table

__all__ = ["Overview"]

_SHOWN_ROWS = 20
_SHOWN_ITEMS = 8


class Overview:
    """The table of a game. One with types shows each item once, and no value is scaled.

    Attributes
    ----------
    size : str
        A sentence on the numbers of bidders and items.
    items : sequence of str
        The headings of the values.
    extras : dict
        The further columns by their headings: probabilities and budgets, if there are any.
    """

    def __init__(
        self,
        values: ValueTable,
        bidders: Sequence[str],
        items: Sequence[str],
        budgets: Budgets,
        bayesian: BayesianGame | None,
    ) -> None:
        self._values = values
        self._bidders = bidders
        self._bayesian = bayesian
        self.items = items
        self.extras: dict[str, Sequence[Fraction | None]] = {}
        who = counted(values.n, "bidder")
        if bayesian is not None:
            self.items = bayesian.items
            self.extras["probability"] = [kind.probability for kind in bayesian.types]
            budgets = bayesian.interim_budgets(budgets)
            who = f"{counted(len(bayesian.bidders), 'bidder')} ({counted(values.n, 'type')})"
        if any(budget is not None for budget in budgets):
            self.extras["budget"] = budgets
        self.size = f"A game of {who} and {counted(len(self.items), 'item')}."

    def first_values(self, row: int, most: int) -> Sequence[Fraction]:
        """The first values in a row."""
        if self._bayesian is not None:
            return self._bayesian.types[row].values[:most]
        return [self._values.value(row, item) for item in range(min(most, self._values.m))]

    def lines(self) -> list[str]:
        """The top left corner of the table, on a terminal."""
        dots = ["..."] if len(self.items) > _SHOWN_ITEMS else []
        header = ["", *map(shorten, self.items[:_SHOWN_ITEMS]), *dots, *self.extras]
        rows = []
        for row, name in enumerate(self._bidders[:_SHOWN_ROWS]):
            values = map(short, self.first_values(row, _SHOWN_ITEMS))
            extras = [column[row] for column in self.extras.values()]
            cells = ["none" if extra is None else short(extra) for extra in extras]
            rows.append([shorten(name), *values, *dots, *cells])
        lines = [self.size, *table(header, rows)]
        if len(self._bidders) > _SHOWN_ROWS:
            lines.append("  ...")
        return lines
