"""The reduction from exact cover by 3-sets, which makes the existence question NP-hard."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import combinations
from math import log2

from aps_geometry.examples.nonexistence import replicate
from aps_geometry.examples.sizes import MAX_VALUES, check_size, to_count
from aps_geometry.model import Game, Profile, check
from aps_geometry.model.tables import as_list
from arrangement.errors import InputError, TooLargeError
from arrangement.exact.gmp import integer_root
from arrangement.exact.rationals import decimal_text, to_fraction

__all__ = ["ExactCover"]

# The proof's values 50, 100 and 300, and its slack 4, all divided by 300.
_SIXTH = Fraction(1, 6)
_THIRD = Fraction(1, 3)
_GAP = Fraction(1, 75)
_MAX_DELTA_DENOMINATOR = 10_000


class ExactCover:
    """Do some of the 3-element sets partition the elements?

    The game has an exact equilibrium if there is such a cover, and otherwise none up to ``gap()``.
    A cover is a tuple of positions in ``sets``.

    Parameters
    ----------
    elements : int or iterable
        The elements, or a count that stands for 0, 1, and so on.
    sets : iterable of triples
        The sets to choose from.

    Raises
    ------
    InputError
        If the elements are no multiple of 3, or a set does not hold three of them.

    Notes
    -----
    This is the hard core of Lemma 3.7.

    Examples
    --------
    >>> problem = ExactCover(6, [(0, 1, 2), (2, 3, 4), (3, 4, 5)])
    >>> problem.cover(problem.equilibrium([0, 2]))
    (0, 2)
    """

    def __init__(self, elements: int | Iterable[object], sets: Iterable[Iterable[object]]) -> None:
        self.elements = _parse_elements(elements)
        known = set(self.elements)
        listed = as_list(sets, "sets", "a list of 3-element sets")
        self.sets = tuple(_parse_set(members, known, i) for i, members in enumerate(listed, 1))

    def game(self, copies: int = 1) -> Game:
        """The hard core, with values in [0, 1], replicated ``copies`` times.

        Its bidders are A1... for the sets, then E1... and T1... for the elements. Its items are
        the elements, the sets' safe items s1..., and the threat-safe items t1....

        Parameters
        ----------
        copies : int, default 1
            How often each item is sold.

        Returns
        -------
        Game
            With one copy, it has as many items as bidders.
        """
        check_size(self._size, self._size)
        element_items = {element: f"e{j}" for j, element in enumerate(self.elements, 1)}
        rows: dict[str, dict[str, Fraction | int]] = {}
        for i, members in enumerate(self.sets, 1):
            rows[f"A{i}"] = {f"s{i}": 1} | {element_items[e]: _THIRD for e in members}
        numbers = range(1, len(self.elements) + 1)
        # A row for each element's own bidder, and then for the threat against her.
        rows |= {f"E{j}": {f"e{j}": _SIXTH, f"t{j}": _THIRD} for j in numbers}
        rows |= {f"T{j}": {f"e{j}": _SIXTH} for j in numbers}
        items = [*element_items.values(), *(f"s{i}" for i in range(1, len(self.sets) + 1))]
        items += [f"t{j}" for j in numbers]
        values = [[row.get(item, 0) for item in items] for row in rows.values()]
        return replicate(Game(values, rows.keys(), items), copies)

    def gap(self, copies: int = 1) -> Fraction:
        """Without a cover, the game has no equilibrium up to this epsilon.

        Parameters
        ----------
        copies : int, default 1
            How often each item is sold.

        Returns
        -------
        Fraction
            ``copies``/75.
        """
        return to_count(copies, "copies") * _GAP

    def amplification(self, delta: object) -> int:
        """The copies that make the gap Theta(m^(1 - delta)), as in Theorem 3.5.

        Parameters
        ----------
        delta : number or str
            Strictly between 0 and 1.

        Returns
        -------
        int
            The ceiling of m0^((1 - delta)/delta), where the hard core has m0 items.

        Examples
        --------
        >>> ExactCover(3, [(0, 1, 2)]).amplification("2/3")
        3
        """
        share = to_fraction(delta, "delta")
        if not 0 < share < 1:
            raise InputError(f"delta: {decimal_text(share)} is not strictly between 0 and 1")
        if share.denominator > _MAX_DELTA_DENOMINATOR:
            raise InputError("delta: give at most four decimals, or a simple fraction such as 2/3")
        power = (1 - share) / share
        if power * log2(self._size) > log2(MAX_VALUES):
            raise TooLargeError(f"delta: more than {MAX_VALUES:,} copies; choose a larger delta")
        # The size to that power, rounded up: one more than the root of the integer just below.
        return integer_root(self._size**power.numerator - 1, power.denominator) + 1

    def equilibrium(self, cover: Iterable[int]) -> Profile:
        """The exact equilibrium of a cover: its sets bid half, threats all, and the rest zero.

        Parameters
        ----------
        cover : iterable of int
            Positions in ``sets``.

        Returns
        -------
        tuple of Fraction
            A multiplier for each bidder of ``game()``.

        Raises
        ------
        InputError
            If these sets are no exact cover.
        """
        chosen = [to_count(i, "cover", 0) for i in _members(cover, "cover")]
        if any(i >= len(self.sets) for i in chosen):
            raise InputError(f"cover: there is no set at position {max(chosen)}, counting from 0")
        if not self._is_cover(chosen):
            raise InputError("cover: these sets do not hold every element exactly once")
        set_bidders = [
            Fraction(1, 2) if i in chosen else Fraction(0) for i in range(len(self.sets))
        ]
        count = len(self.elements)
        return (*set_bidders, *[Fraction(0)] * count, *[Fraction(1)] * count)

    def cover(self, alpha: Iterable[object]) -> tuple[int, ...]:
        """The cover in an equilibrium within the gap: the set bidders who win the elements.

        Replication keeps the equilibria, so the number of copies does not matter.

        Parameters
        ----------
        alpha : sequence or dict of numbers
            A profile of ``game()``.

        Returns
        -------
        tuple of int
            Positions in ``sets``.

        Raises
        ------
        InputError
            If the profile's regret is above 1/75.
        """
        verdict = check(self.game(), alpha, _GAP)
        if not verdict:
            raise InputError(
                f"alpha: its regret per copy, {decimal_text(verdict.regret)}, is above 1/75, "
                "so it need not describe a cover"
            )
        winners = verdict.outcome.winners[: len(self.elements)]
        return tuple(i for i in range(len(self.sets)) if i in winners)

    def brute_force(self) -> tuple[int, ...] | None:
        """A cover, or None, from trying every choice of a third as many sets as elements."""
        choices = combinations(range(len(self.sets)), len(self.elements) // 3)
        return next(filter(self._is_cover, choices), None)

    @property
    def _size(self) -> int:
        """The hard core has this many bidders, and as many items."""
        return len(self.sets) + 2 * len(self.elements)

    def _is_cover(self, chosen: Iterable[int]) -> bool:
        covered = [element for i in chosen for element in self.sets[i]]
        return len(covered) == len(set(covered)) == len(self.elements)

    def __repr__(self) -> str:
        return f"ExactCover({list(self.elements)!r}, {list(self.sets)!r})"


def _members(given: object, where: str) -> tuple[object, ...]:
    """List a collection of distinct things. A Python set is sorted, to make games repeatable."""
    if isinstance(given, set | frozenset):
        given = sorted(given, key=lambda member: (len(repr(member)), repr(member)))
    members = tuple(as_list(given, where, "a list"))
    try:
        repeated = len(set(members)) < len(members)
    except TypeError:
        raise InputError(f"{where}: expected numbers or names") from None
    if repeated:
        raise InputError(f"{where}: an entry is repeated")
    return members


def _parse_elements(elements: object) -> tuple[object, ...]:
    if not isinstance(elements, Iterable):
        count = to_count(elements, "elements", 3)
        check_size(count, count)
        elements = range(count)
    members = _members(elements, "elements")
    if not members or len(members) % 3:
        raise InputError(f"elements: expected a positive multiple of 3, got {len(members)}")
    return members


def _parse_set(given: object, known: set[object], i: int) -> tuple[object, ...]:
    members = _members(given, f"set {i}")
    if len(members) != 3:
        raise InputError(f"set {i}: expected 3 elements, got {len(members)}")
    for member in members:
        if member not in known:
            raise InputError(f"set {i}: {member!r} is not one of the {len(known)} elements")
    return members
