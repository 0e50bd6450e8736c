"""How a game's bidders and items appear: their names, colours and numbers."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cached_property

from aps_geometry.model import Game, Profile, Rule, Winners, require_rules
from aps_geometry.model.allocation import bundles
from aps_geometry.plot.canvas import style
from aps_geometry.plot.canvas.canvas import Canvas
from aps_geometry.plot.canvas.words import NO_BREAK, equation, subscript
from aps_geometry.report.verdicts import copies_lines
from aps_geometry.text import listed
from arrangement.errors import InputError

_FEW_ITEMS = 6
_MOST_ITEM_NAMES = 12
_MOST_WINNERS = 5


class GameTheme:
    """Bidders keep their colours from picture to picture.

    Where there are more bidders than colours, those in ``focus`` get one and the rest are grey.
    """

    def __init__(self, canvas: Canvas, game: Game, focus: Sequence[int] = ()) -> None:
        require(game)
        self.canvas = canvas
        self.game = game
        self.names = canvas.names(game.bidders, "bidder")
        self.numbered: set[int] = set()  # The items that the picture shows by number.
        coloured = range(game.n) if game.n <= len(style.BIDDERS) else focus
        self._colours = dict(zip(coloured, style.BIDDERS, strict=False))

    def colour(self, bidder: int) -> style.Colour:
        """The bidder's colour."""
        return self._colours.get(bidder, style.OTHERS)

    def pen(self, bidder: int) -> style.Colour:
        """The bidder's colour, dark enough for a line across her own cells."""
        colour = self.colour(bidder)
        return (
            style.mix([colour] * 6 + [style.INK]) if style.text_on(colour) == style.INK else colour
        )

    def ink(self, bidder: int) -> style.Colour:
        """The bidder's colour, dark enough for text and for thin lines."""
        return style.mix([self.pen(bidder)] * 2 + [style.INK])

    def place(self, bidder: int) -> int:
        """Her place among the bidders who have a colour. All the others share the next place."""
        coloured = list(self._colours)
        return coloured.index(bidder) if bidder in coloured else len(coloured)

    def who(self, bidder: int) -> str:
        """The name that goes with the bidder's colour."""
        return self.names[bidder] if bidder in self._colours else "another bidder"

    def fill(self, winners: Iterable[int | None]) -> style.Colour:
        """The pale mix of the winners' colours, one part for each item."""
        colours = [self.colour(i) for i in winners if i is not None]
        if not colours:
            return style.tint(style.FAINT, 0.3)
        # An even mix is muddy at full strength, so it fades as in a diverging colour map.
        purity = sum((share / len(colours)) ** 2 for share in Counter(colours).values())
        return style.tint(style.mix(colours), 0.12 + 0.28 * purity)

    def axis(self, bidder: int) -> str:
        """The label of the axis for a bidder's multiplier."""
        return f"{subscript('α', bidder)}, multiplier of {self.names[bidder]}"

    def key_winners(self, winners: Iterable[int]) -> None:
        """Put these bidders' colours in the legend."""
        for i in sorted(set(winners), key=lambda i: (i not in self._colours, i)):
            self.canvas.key_dot(f"won by {self.who(i)}", 12, marker="s", color=self.colour(i))

    def tell_fixed(self, alpha: Profile, free: Collection[int]) -> None:
        """Note the multipliers of the bidders who do not move."""
        fixed = [
            f"{self.names[i]} at {equation(subscript('α', i), a)}"
            for i, a in enumerate(alpha)
            if i not in free
        ]
        if self.game.bayesian is not None and 0 < len(fixed) <= 4:  # A type's name has a comma.
            self.canvas.note(f"Fixed: {'; '.join(fixed)}.")
        elif fixed:
            self.canvas.note(f"Fixed: {listed(fixed, 4)}.")

    def allocation_text(self, winners: Winners) -> str:
        """``Ann wins news, sport; Bo wins travel``."""
        won_by = dict(sorted(bundles(winners).items()))
        most = 5 if len(won_by) <= 3 else 3
        parts = [f"{self.names[i]} wins {self.item_names(won, most)}" for i, won in won_by.items()]
        if len(parts) > _MOST_WINNERS:
            parts[_MOST_WINNERS - 1 :] = [f"{len(parts) - _MOST_WINNERS + 1:,} others win the rest"]
        return "; ".join(parts) or "nothing is sold"

    def contested(self, movers: Iterable[int]) -> list[int]:
        """The items that one of these bidders values, and someone else too."""
        rows = [self.game.values[i] for i in movers]
        rivals = [sum(map(bool, column)) > 1 for column in zip(*self.game.values, strict=True)]
        return [j for j in range(self.game.m) if rivals[j] and any(row[j] for row in rows)]

    def items(self, movers: Iterable[int], most: int) -> list[int]:
        """The items to show: all that are valued, or those contested, or the most valuable."""
        top = [max(column) for column in zip(*self.game.values, strict=True)]
        items = [j for j in range(self.game.m) if top[j]]
        if len(items) > _FEW_ITEMS:
            items = self.contested(movers) or items
        if len(items) > most:
            self.canvas.note(
                f"Thinned: the cells follow {most} of {len(items):,} items, the most valuable."
            )
        return sorted(sorted(items, key=lambda j: -top[j])[:most])

    def item_names(self, items: Sequence[int], most: int = 3) -> str:
        """Some items by name."""
        return listed([self.item_labels[j] for j in items], most)

    def label_items(
        self, items: Sequence[int], write: Callable[[str], bool], prefixes: Sequence[str] = ("",)
    ) -> bool:
        """Try to ``write`` the items' names after each prefix, and failing that their numbers."""
        if any(write(prefix + self.item_names(items)) for prefix in prefixes):
            return True
        noun = "item" if len(items) == 1 else "items"
        if write(f"{prefixes[-1]}{noun} {listed([str(j + 1) for j in items], 3)}"):
            self.numbered.update(items)
            return True
        return False

    def key_items(self) -> None:
        """Say which name each item's number stands for, unless the name is that number."""
        items = [
            j for j in self.numbered if self.item_labels[j] not in (f"item {j + 1}", str(j + 1))
        ]
        if not items:
            return
        if len(items) > _MOST_ITEM_NAMES:
            self.canvas.note("Items are numbered in the game's order.")
        else:
            entries = (f"{j + 1}{NO_BREAK}{self.item_labels[j]}" for j in sorted(items))
            self.canvas.note(f"Items: {', '.join(entries)}.")

    @cached_property
    def item_labels(self) -> list[str]:
        """The items' names, as they can be shown."""
        for sentence in copies_lines(self.game):
            if self.canvas.fonts.cover(sentence):
                self.canvas.note(sentence)
        return self.canvas.names(self.game.items, "item")


def require(game: Game, picture: str = "", bidders: Collection[int] = ()) -> None:
    """Refuse what is no game, or has the wrong number of bidders for the picture."""
    require_rules(game, "this picture", Rule.BUDGETS)
    if bidders and game.n not in bidders:
        instead = {1: "utility", 2: "square"}.get(game.n, "slice")
        raise InputError(
            f"the {picture} is for {' or '.join(map(str, bidders))} bidders, and this game has "
            f'{game.n}: try the picture "{instead}"'
        )
