"""Check a certificate about the equilibria of a pacing auction: ``python checker.py FILE``.

The exit status is 0 if its claim is proved, 1 if not, and 2 if the file cannot be read. This file
needs only Python 3.10, computes in exact rationals, and may be copied anywhere. The page
docs/certificates.md of aps-geometry gives the format, and proves each rule under the same name.

The game. Bidder i has a value v_ij >= 0 for each item j, and picks a multiplier alpha_i in [0, 1].
She bids alpha_i v_ij on each item with v_ij > 0. The highest bidder wins the item and pays her bid,
which is its price. Of equal bids, that of the earliest bidder wins. A bidder's regret is the most
that she could gain by changing her own multiplier, and a profile of multipliers is an
epsilon-equilibrium if no regret exceeds epsilon.

These are all the rules that the checker supports. It knows no budgets, reserve prices or other tie
rules. So it refuses a file with any field that it does not know, which might hold such a rule.

The parts of this file:

1. Reading. Nothing in a certificate is trusted, so every number and index is tested before use.
2. Profiles. To show that an equilibrium exists, a certificate names one.
3. Components. To show that none exists, it is enough to refute one independent part of the game.
4. Proofs. A proof supposes an equilibrium, and derives a contradiction in every case.
5. The verdict. ``check`` says which of these each claim needs: start reading there.
"""

import json
import re
import sys
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from math import inf
from os import PathLike
from typing import Any, NamedTuple

# 1. Reading ---------------------------------------------------------------------------------------

FORMAT = "aps-certificate"
GAME_FORMAT = "aps-game"
VERSION = 1
FIELDS = ("claim", "epsilon", "game", "alpha", "limit", "bidders", "lots", "proof")
GAME_FIELDS = ("bidders", "items", "values")
CLAIMS = {
    "found": "has an equilibrium at epsilon = {}",
    "none": "has no equilibrium at epsilon = {}",
    "attained": "has the least epsilon {}, which is attained",
    "unattained": "has the least epsilon {}, which is not attained",
}

MAX_BYTES = 2**27
MAX_ENTRIES = 20_000_000
MAX_VALUES = 5_000_000
MAX_DIGITS = 200_000

# A decimal such as 0.69 or 1e-9, and perhaps a denominator, as in 7/72.
NUMBER = re.compile(r"(-?\d+(?:\.\d+)?(?:e[+-]?\d{1,3})?)(?:/([1-9]\d*))?", re.ASCII)
NOT_A_NUMBER = f'expected a number such as "7/72", of at most {MAX_DIGITS:,} characters'

Json = Any
"""A part of the file that has not been tested yet."""
Number = Fraction | int
Rational = Callable[[int, int], Fraction]
"""Makes an exact number from a numerator and a denominator. It is ``Fraction`` unless a program
that imports this file passes a faster type with the same arithmetic."""


class Invalid(Exception):
    """The file cannot be read, or does not prove its claim."""


def require(condition: object, fault: str) -> None:
    if not condition:
        raise Invalid(fault)


def as_number(text: Json, rational: Rational = Fraction) -> Fraction:
    """The exact value of a string such as "7/72"."""
    if not isinstance(text, str):
        raise Invalid(NOT_A_NUMBER)
    return parse_number(text, rational)


@lru_cache(10**5)  # A long proof repeats its short numbers.
def parse_number(text: str, rational: Rational) -> Fraction:
    match = NUMBER.fullmatch(text)
    if match is None or len(text) > MAX_DIGITS:
        raise Invalid(NOT_A_NUMBER)
    # Decimal reads any number of digits exactly, where int refuses more than a few thousand.
    numerator, denominator = Decimal(match[1]).as_integer_ratio()
    if match[2] is not None:
        denominator *= int(Decimal(match[2]))
    return rational(numerator, denominator)


def as_list(value: Json, what: str, size: int | None = None) -> list[Json]:
    if not isinstance(value, list):
        raise Invalid(f"{what}: expected a list")
    if size is not None and len(value) != size:
        raise Invalid(f"{what}: expected {size} entries")
    return value


def as_index(value: Json, allowed: Container[int], what: str) -> int:
    """One of the allowed integers. Python would also take true or 1.0 for 1, so test the type."""
    if type(value) is not int or value not in allowed:
        raise Invalid(f"expected the number of {what}")
    return value


def read(path: str | PathLike[str]) -> Json:
    """The JSON in a file, or on standard input for "-"."""
    try:
        if path == "-":
            data = sys.stdin.buffer.read(MAX_BYTES + 1)
        else:
            with open(path, "rb") as file:
                data = file.read(MAX_BYTES + 1)
        measure(data)
        return json.loads(data.decode("utf-8-sig"), object_pairs_hook=without_repeats)
    except OSError as error:
        raise Invalid(error.strerror) from None
    except (ValueError, RecursionError) as error:
        raise Invalid(f"it is damaged, or not JSON ({error})") from None


def measure(data: bytes) -> None:
    """Refuse a file that would take too much time or memory to read."""
    require(len(data) <= MAX_BYTES, f"it has more than {MAX_BYTES:,} bytes")
    entries = data.count(b",") + data.count(b"[") + data.count(b"{")
    require(entries <= MAX_ENTRIES, f"it has over {MAX_ENTRIES:,} entries")
    # The time to read a long number grows with the square of its length.
    long_strings = re.findall(rb'"[^",]{999,}', data)
    effort = sum(len(string) ** 2 for string in long_strings)
    require(effort <= 5 * MAX_DIGITS**2, "its numbers are too long")


def without_repeats(pairs: list[tuple[str, Json]]) -> dict[str, Json]:
    """A JSON object. A key may not repeat, since readers differ on which of the two counts."""
    fields = dict(pairs)
    require(len(fields) == len(pairs), "a key is repeated")
    return fields


def require_format(part: Json, name: str, known: Sequence[str]) -> None:
    """Require an object of this format and version, with none but the known fields."""
    require(isinstance(part, dict) and part.get("format") == name, f"it holds no {name}")
    require("budgets" not in part, "it has budgets, which this checker does not support")
    version = part.get("version")
    if type(version) is int and version > VERSION:
        raise Invalid(f"its {name} is newer than this checker, which reads version {VERSION}")
    require(type(version) is int and version == VERSION, f"only version {VERSION} can be read")
    for key in part:
        if key not in ("format", "version", *known):
            raise Invalid(f"its {name} has the field {key!a:.60}, which this checker does not know")


class Assertion(NamedTuple):
    """What a certificate claims, about which values and which epsilon."""

    claim: str
    values: list[list[Fraction]]
    epsilon: Fraction
    rational: Rational


def statement(document: Json, rational: Rational = Fraction) -> Assertion:
    """Read what a certificate claims. The rest of the file only serves to prove it."""
    require_format(document, FORMAT, FIELDS)
    game = document.get("game")
    require_format(game, GAME_FORMAT, GAME_FIELDS)
    claim = document.get("claim")
    require(isinstance(claim, str) and claim in CLAIMS, f"the claim is none of {', '.join(CLAIMS)}")

    n = len(as_list(game.get("bidders"), "bidders"))
    m = len(as_list(game.get("items"), "items"))
    require(0 < n * m <= MAX_VALUES, f"the game must have from 1 to {MAX_VALUES:,} values")
    values = []
    for texts in as_list(game.get("values"), "values", n):
        row = [as_number(text, rational) for text in as_list(texts, "a row of values", m)]
        require(min(row) >= 0, "a value is negative")
        values.append(row)

    epsilon = as_number(document.get("epsilon"), rational)
    require(epsilon >= 0, "the epsilon is negative")
    return Assertion(claim, values, epsilon, rational)


def read_profile(document: Json, key: str, assertion: Assertion) -> list[Fraction]:
    texts = as_list(document.get(key), key, len(assertion.values))
    profile = [as_number(text, assertion.rational) for text in texts]
    require(all(0 <= alpha <= 1 for alpha in profile), "a multiplier is outside [0, 1]")
    return profile


# 2. Profiles --------------------------------------------------------------------------------------


def regret(
    values: Sequence[Sequence[Fraction]], alpha: Sequence[Fraction], limit: Sequence[Fraction]
) -> Number:
    """The largest regret at the profile ``limit``, if each item goes to its winner at ``alpha``.

    With ``limit = alpha``, this is the regret of alpha. Otherwise the winners must still be among
    the highest bidders at the limit. Every profile strictly between the two then has these winners
    too, and its regret tends to the result as it nears the limit.
    """
    won: list[Number] = [0] * len(values)
    # For each bidder and item: the multiplier that matches the highest other bid, and her value.
    thresholds: list[list[tuple[Fraction, Fraction]]] = [[] for _ in values]
    for column in zip(*values, strict=True):
        bidders = [i for i, value in enumerate(column) if value]
        if not bidders:
            continue
        # Of equal bids, max returns the first, as the tie rule asks.
        winner = max(bidders, key=lambda i: alpha[i] * column[i])
        won[winner] += column[winner]
        price = limit[winner] * column[winner]
        second_bid = max((limit[i] * column[i] for i in bidders if i != winner), default=0)
        require(price >= second_bid, "at the limit, an item's winner is outbid")
        for i in bidders:
            bid_to_match = second_bid if i == winner else price
            thresholds[i].append((bid_to_match / column[i], column[i]))

    largest: Number = 0
    for i in range(len(values)):
        utility = (1 - limit[i]) * won[i]
        # Just above a threshold, she wins the items with thresholds up to it.
        reached: Number = 0
        for threshold, value in sorted(thresholds[i]):
            reached += value
            largest = max(largest, (1 - threshold) * reached - utility)
    return largest


# 3. Components ------------------------------------------------------------------------------------


def merged_values(
    values: list[list[Fraction]], bidders: Json, groups: Json
) -> list[list[Fraction]]:
    """The values of these bidders for these groups of items, after testing that this loses nothing.

    The bidders must value just these items, and nobody else any of them. Their utilities then
    depend on their own multipliers alone. The items of a group must have proportional values. They
    then have one winner and one threshold at every profile, and so act as one item.
    """
    items = []
    for group in as_list(groups, "lots"):
        require(as_list(group, "a group of items"), "a group of items is empty")
        items += [as_index(j, range(len(values[0])), "an item") for j in group]
    require(items, "the list of items is empty")
    require(len(set(items)) == len(items), "the groups of items overlap")

    interested = [i for i, row in enumerate(values) if any(row[j] for j in items)]
    require(bidders == interested, "the bidders are not those who value the items, in order")
    rows = [values[i] for i in interested]
    wanted = {j for row in rows for j, value in enumerate(row) if value}
    require(wanted == set(items), "the groups are not the items that the bidders value")

    merged: list[list[Fraction]] = [[] for _ in rows]
    for first, *others in groups:
        pivot = next(row for row in rows if row[first])
        for row, merged_row in zip(rows, merged, strict=True):
            total = row[first]
            for j in others:
                is_proportional = row[j] * pivot[first] == row[first] * pivot[j]
                require(is_proportional, "the items of a group are not proportional")
                total += row[j]
            merged_row.append(total)
    return merged


class RatioOrder(NamedTuple):
    """The items that bidders i and k both value, by rising v_kj / v_ij, and those ratios."""

    items: list[int]
    ratios: list[Fraction]


class Takeover(NamedTuple):
    """A deviation. Just above the multiplier max_k r_k alpha_k, a bidder wins at least ``value``.

    She then pays at most max_k costs[k] * alpha_k for it, where costs[k] is r_k times the value.
    """

    value: Number
    costs: dict[int, Fraction]


class MergedComponent:
    """The game that a proof is about. From here on, bidders and items are numbered as in it."""

    def __init__(self, assertion: Assertion, bidders: Json, groups: Json) -> None:
        table = merged_values(assertion.values, bidders, groups)
        self.rational = assertion.rational
        self.bidders = range(len(table))
        self.items = range(len(table[0]))
        # The values that are not zero: rows[i][j] and columns[j][i] are both v_ij.
        self.rows = [{j: value for j, value in enumerate(row) if value} for row in table]
        self.columns = [{i: table[i][j] for i in self.bidders if table[i][j]} for j in self.items]
        self.numerators = [[int(value.numerator) for value in row] for row in table]
        self.denominators = [[int(value.denominator) for value in row] for row in table]
        # A proof asks the same questions many times, so remember the answers.
        self.order = lru_cache(10**6)(self.find_order)
        self.takeover = lru_cache(10**4)(self.find_takeover)

    def value(self, i: Json, j: Json) -> Fraction:
        """The value v_ij, which must be positive."""
        row = self.rows[as_index(i, self.bidders, "a bidder")]
        return row[as_index(j, row, "an item that the bidder values")]

    def total(self, i: int, items: Iterable[int]) -> Number:
        """Bidder i's value for these items. Integers add faster, so group them by denominator."""
        numerators = self.numerators[i]
        denominators = self.denominators[i]
        sums: dict[int, int] = {}
        for j in items:
            sums[denominators[j]] = sums.get(denominators[j], 0) + numerators[j]
        return sum([self.rational(top, bottom) for bottom, top in sums.items()])

    def find_order(self, i: int, k: int) -> RatioOrder:
        shared = self.rows[i].keys() & self.rows[k].keys()
        ratio = {j: self.rows[k][j] / self.rows[i][j] for j in shared}
        items = sorted(ratio, key=lambda j: ratio[j])
        return RatioOrder(items, [ratio[j] for j in items])

    def hardest_ratios(self, i: int, named: Iterable[int]) -> dict[int, Fraction]:
        """For each rival k who values a named item, r_k: the greatest v_kj / v_ij among them."""
        hardest: dict[int, Fraction] = {}
        for j in named:
            for k, value in self.columns[j].items():
                ratio = value / self.rows[i][j]
                if k != i and (k not in hardest or ratio > hardest[k]):
                    hardest[k] = ratio
        return hardest

    def items_won(self, i: int, hardest: dict[int, Fraction]) -> set[int]:
        """What bidder i surely wins just above max_k r_k alpha_k: all with no higher ratio."""
        won = set(self.rows[i])
        for k in self.bidders:
            if k != i:
                order = self.order(i, k)
                first_lost = bisect_right(order.ratios, hardest.get(k, 0))
                won.difference_update(order.items[first_lost:])
        return won

    def find_takeover(self, i: int, named: tuple[int, ...]) -> Takeover:
        """The deviation in which bidder i bids just enough to take the named items."""
        hardest = self.hardest_ratios(i, named)
        value = self.total(i, self.items_won(i, hardest))
        return Takeover(value, {k: value * hardest[k] for k in sorted(hardest)})


# 4. Proofs ----------------------------------------------------------------------------------------


class Perturbed(NamedTuple):
    """The number ``real + slope * delta``, for an infinitesimal delta > 0.

    Two of these compare as tuples do, by ``real`` and then by ``slope``. That is how their values
    compare for every small enough delta.
    """

    real: Number
    slope: Number

    def plus(self, other: "Perturbed") -> "Perturbed":
        return Perturbed(self.real + other.real, self.slope + other.slope)

    def times(self, factor: Number) -> "Perturbed":
        return Perturbed(factor * self.real, factor * self.slope)


class MaxRow(NamedTuple):
    """The inequality  weight * alpha[bidder] <= constant + max_k terms[k] * alpha[k].

    It has < if it is ``strict``. The weight is at least 0, each term is positive, and the maximum
    of no terms is 0. So the right side never falls when a multiplier rises.
    """

    bidder: int
    weight: Number
    constant: Number
    terms: dict[int, Fraction]
    strict: bool

    def top(self, upper: list[Number]) -> Number:
        """The right side at these upper bounds, which is the most that it can be."""
        if not self.terms:
            return self.constant
        return self.constant + max([gain * upper[k] for k, gain in self.terms.items()])

    def sides(self, point: list[Perturbed]) -> dict[int | None, Perturbed]:
        """The right side at a point, by each term alone. A strict row is lowered by delta.

        The keys are the terms' bidders. A row with no terms has one side, with the key None.
        """
        constant = Perturbed(self.constant, -1 if self.strict else 0)
        if not self.terms:
            return {None: constant}
        return {k: constant.plus(point[k].times(gain)) for k, gain in self.terms.items()}


class RowSum(NamedTuple):
    """The inequality  sum_k left[k] * alpha[k] <= right,  with < if it is ``strict``."""

    left: dict[int, Number]
    right: Number
    strict: bool

    def least(self) -> Number:
        """The least left side: alpha_k is 1 where left[k] is negative, and 0 elsewhere."""
        return sum(coefficient for coefficient in self.left.values() if coefficient < 0)


class BidLevel(NamedTuple):
    """A possibility for a bidder: her multiplier is at least this, and she wins at most that."""

    multiplier: Number
    winnings: Number


@dataclass
class Knowledge:
    """The facts that are known of the supposed equilibrium alpha, in one case of the proof."""

    lower: list[Number]  # lower[i] <= alpha_i
    upper: list[Number]  # alpha_i <= upper[i]
    least_price: list[Number]  # The price of item j is at least least_price[j].
    may_win: list[frozenset[int]]  # Bidder i wins no item outside may_win[i].
    winnable: list[Number]  # Her value for all of may_win[i].
    # For a deviation, as (bidder, item, item, ...): the rival whose term is its row's maximum.
    hardest_rival: dict[tuple[int, ...], int]

    def copy(self) -> "Knowledge":
        return Knowledge(
            self.lower.copy(),
            self.upper.copy(),
            self.least_price.copy(),
            self.may_win.copy(),
            self.winnable.copy(),
            self.hardest_rival.copy(),
        )


class OpenSplit(NamedTuple):
    """A split with cases still to come. Each of them starts from the facts at the split."""

    topic: Json  # An item, or a deviation.
    cases_left: set[int]
    known: Knowledge


class Replay:
    """Follows a proof that no profile has a regret of at most epsilon or, if ``strict``, below it.

    Suppose that alpha is such a profile. Every fact in ``known`` holds of it, given the assumptions
    of the current case. Each ``rule_`` method tests one kind of step, and raises ``Invalid`` unless
    the step follows from those facts.
    """

    def __init__(self, game: MergedComponent, epsilon: Fraction, strict: bool) -> None:
        self.game = game
        self.epsilon = epsilon
        self.strict = strict
        self.known = Knowledge(
            lower=[0 for _ in game.bidders],
            upper=[1 for _ in game.bidders],
            least_price=[0 for _ in game.items],
            may_win=[frozenset(row) for row in game.rows],
            winnable=[game.total(i, game.rows[i]) for i in game.bidders],
            hardest_rival={},
        )
        self.open_splits: list[OpenSplit] = []

    def steps(self, proof: Json) -> Iterator[int]:
        """Test each step, and yield its number. The proof holds only if this runs to its end."""
        is_case_over = False
        for place, step in enumerate(as_list(proof, "proof"), 1):
            try:
                require(as_list(step, "a step"), "no rule has this form")
                if step[0] == "case":
                    require(is_case_over, "the case before it has no contradiction")
                else:
                    require(not is_case_over, "it follows the end of a case")
                self.apply(step)
            except Invalid as fault:
                raise Invalid(f"step {place:,}: {fault}") from None
            # A case ends in a contradiction, or in a split into further cases.
            is_case_over = step[0] in ("split", "empty", "unmet", "sum", "descent")
            yield place
        is_complete = is_case_over and not self.open_splits
        require(is_complete, "the proof ends before every case is refuted")

    def apply(self, step: list[Json]) -> None:
        """All the forms that a step can have."""
        match step:
            case ["cap", row, bound]:
                self.rule_cap(row, bound)
            case ["outbid", i, chain]:
                self.rule_outbid(i, chain)
            case ["content", deviation, bound]:
                self.rule_content(deviation, bound)
            case ["pays", j, bound]:
                self.rule_pays(j, bound)
            case ["bid", i, j, bound]:
                self.rule_bid(i, j, bound)
            case ["envy", deviations, j, bound]:
                self.rule_envy(deviations, j, bound)
            case ["priced", i, j]:
                self.rule_priced(i, j)
            case ["priced", i, j, deviation]:
                self.rule_priced(i, j, deviation)
            case ["split", topic]:
                self.rule_split(topic)
            case ["case", k]:
                self.rule_case(k)
            case ["empty", i]:
                self.rule_empty(i)
            case ["unmet", row]:
                self.rule_unmet(row)
            case ["sum", parts]:
                self.rule_sum(parts)
            case ["descent", rounds, last_row]:
                self.rule_descent(rounds, last_row)
            case _:
                raise Invalid("no rule has this form")

    # Candidates

    def candidates(self, j: Json) -> dict[int, Fraction]:
        """The bidders who may still win item j, with their values for it."""
        column = self.game.columns[as_index(j, self.game.items, "an item")]
        may_win = self.known.may_win
        return {i: value for i, value in column.items() if j in may_win[i]}

    def known_winner(self, j: Json) -> int:
        candidates = list(self.candidates(j))
        require(len(candidates) == 1, "the item's winner is not known")
        return candidates[0]

    def strike(self, i: int, items: Iterable[int]) -> None:
        """Record that bidder i wins none of these items."""
        lost = self.known.may_win[i].intersection(items)
        self.known.may_win[i] -= lost
        self.known.winnable[i] -= self.game.total(i, lost)

    # Rows: inequalities that alpha meets

    def row(self, name: Json) -> MaxRow:
        """The row that a step names: [i, j] is a bid, and [i, [j, ...]] is a deviation."""
        i, target = as_list(name, "a row", 2)
        if isinstance(target, list):
            return self.deviation_row(i, target)
        return self.bid_row(i, target)

    def bid_row(self, i: Json, j: Json) -> MaxRow:
        """Some candidate wins item j, so bidder i bids no more on it than the highest of them."""
        value = self.game.value(i, j)
        candidates = self.candidates(j)
        would_win_a_tie = i < min(candidates, default=inf)
        return MaxRow(i, value, 0, candidates, would_win_a_tie)

    def deviation_row(self, i: Json, named: Json) -> MaxRow:
        """Bidder i gains at most epsilon by taking the named items.

        That deviation brings her at least value - max_k costs[k] alpha_k, and her utility is at
        most (1 - alpha_i) winnable. The row says so, with alpha_i moved to the left.
        """
        own = self.game.rows[as_index(i, self.game.bidders, "a bidder")]
        for j in as_list(named, "a deviation"):
            as_index(j, own, "an item that the bidder values")
        value, costs = self.game.takeover(i, tuple(named))
        rival = self.known.hardest_rival.get((i, *named))
        if rival is not None:
            costs = {rival: costs[rival]}
        winnable = self.known.winnable[i]
        return MaxRow(i, winnable, winnable - value + self.epsilon, costs, self.strict)

    def deviation(self, name: Json) -> MaxRow:
        """The row that a step names, where it must be a deviation."""
        i, named = as_list(name, "a row", 2)
        return self.deviation_row(i, named)

    # Levels: what a bidder can win with which multiplier

    def live_levels(self, row: MaxRow, lost: int | None = None) -> list[BidLevel]:
        """The possibilities for the bidder of a deviation's row, if she loses the item ``lost``.

        To win an item, her multiplier must reach its entry: its least price over her value. So
        each entry is a level, at which she wins at most the items with entries up to it. A level
        is live if it may give her the utility that her deviation demands.
        """
        i = row.bidder
        own = self.game.rows[i]
        lowest = self.known.lower[i]
        entries = {}  # Those above her lower bound.
        for j in self.known.may_win[i]:
            price = self.known.least_price[j]
            if price and j != lost:
                entry = price / own[j]
                if entry > lowest:
                    entries[j] = entry

        out_of_reach = self.known.may_win[i].intersection([*entries, lost])
        winnings = self.known.winnable[i] - self.game.total(i, out_of_reach)
        levels = [BidLevel(lowest, winnings)]
        for entry, value in sorted((entries[j], own[j]) for j in entries):
            winnings += value
            levels.append(BidLevel(entry, winnings))

        demand = row.weight - row.top(self.known.upper)
        return [level for level in levels if (1 - level.multiplier) * level.winnings >= demand]

    def loss_price(self, row: MaxRow, j: Json) -> Fraction | float:
        """The least price of item j, if the bidder of a deviation's row loses it.

        At a lower price she would gain more than epsilon by raising her bid to take it. With no
        live level she cannot lose the item, and the result is infinite.
        """
        value = self.game.value(row.bidder, j)
        least: Fraction | float = inf
        for multiplier, winnings in self.live_levels(row, lost=j):
            break_even = (value - self.epsilon + multiplier * winnings) / (value + winnings)
            least = min(least, value * max(multiplier, break_even))
        return least

    # Steps that add a fact

    def rule_cap(self, name: Json, bound: Json) -> None:
        """alpha_i <= bound, because the right side of her row is at most its top."""
        row = self.row(name)
        cap = as_number(bound, self.game.rational)
        upper = self.known.upper
        require(row.weight and row.top(upper) <= row.weight * cap, "the row allows more")
        if cap < upper[row.bidder]:
            upper[row.bidder] = cap

    def rule_outbid(self, i: Json, chain: Json) -> None:
        """Bidder i loses some items, because known winners outbid her and one another.

        The chain gives alpha_i <= ratio * alpha_k. If she won an item with v_kj / v_ij >= ratio,
        such bounds would close a cycle. The tie rule makes one strict, so alpha_i < alpha_i.
        """
        k, ratio = self.follow(i, chain)
        order = self.game.order(i, k)
        first_lost = bisect_left(order.ratios, ratio)
        self.strike(i, order.items[first_lost:])

    def follow(self, i: Json, chain: Json) -> tuple[int, Number]:
        """The last winner k of a chain of items, and the ratio with alpha_i <= ratio * alpha_k.

        Bidder i values the first item, its known winner values the second, and so on.
        """
        k = as_index(i, self.game.bidders, "a bidder")
        length = len(as_list(chain, "the chain"))
        require(0 < length < len(self.game.bidders), "a chain of wrong length")
        ratio: Number = 1
        for j in chain:
            loser = k
            k = self.known_winner(j)
            require(k not in (i, loser), "the chain returns to a bidder")
            ratio *= self.game.value(k, j) / self.game.value(loser, j)
        return k, ratio

    def rule_content(self, deviation: Json, bound: Json) -> None:
        """alpha_i >= bound, because no lower level leaves her content."""
        row = self.deviation(deviation)
        lowest = min((level.multiplier for level in self.live_levels(row)), default=inf)
        self.raise_bound(self.known.lower, row.bidder, bound, lowest)

    def rule_pays(self, j: Json, bound: Json) -> None:
        """alpha_k >= bound for the known winner k of item j, because she bids its price."""
        winner = self.known_winner(j)
        entry = self.known.least_price[j] / self.game.value(winner, j)
        self.raise_bound(self.known.lower, winner, bound, entry)

    def rule_bid(self, i: Json, j: Json, bound: Json) -> None:
        """The price of item j is at least the bound, because bidder i bids that much."""
        least_bid = self.game.value(i, j) * self.known.lower[i]
        self.raise_bound(self.known.least_price, j, bound, least_bid)

    def rule_envy(self, deviations: Json, j: Json, bound: Json) -> None:
        """The price of item j is at least the bound, because a loser would take it for less."""
        loss_prices = {}
        for deviation in as_list(deviations, "the group"):
            row = self.deviation(deviation)
            loss_prices[row.bidder] = self.loss_price(row, j)
        candidates = self.candidates(j)
        has_a_loser = len(loss_prices) > 1 or any(i not in candidates for i in loss_prices)
        require(has_a_loser, "she may win the item")
        self.raise_bound(self.known.least_price, j, bound, min(loss_prices.values()))

    def rule_priced(self, i: Json, j: Json, deviation: Json = None) -> None:
        """Bidder i loses item j, because she cannot bid its least price.

        With a rival's deviation, the price is that rival's loss price: if i wins, the rival loses.
        """
        highest_bid = self.game.value(i, j) * self.known.upper[i]
        price: Fraction | float = self.known.least_price[j]
        if deviation is not None:
            row = self.deviation(deviation)
            require(row.bidder != i, "she is her own rival")
            price = self.loss_price(row, j)
        require(highest_bid < price, "she may reach the price")
        self.strike(i, [j])

    def raise_bound(
        self, bounds: list[Number], place: int, bound: Json, proved: Fraction | float
    ) -> None:
        """Record a lower bound. It may be weaker than what is proved, which keeps numbers short."""
        claimed = as_number(bound, self.game.rational)
        require(claimed <= proved, "the bound is higher than the rule gives")
        bounds[place] = max(bounds[place], claimed)

    # Cases

    def rule_split(self, topic: Json) -> None:
        """A case must follow for each candidate of an item, or for each rival of a deviation.

        An item with no candidate needs no case, since somebody must win it: a contradiction.
        """
        if isinstance(topic, list):
            cases = set(self.row(topic).terms)
            require(cases and isinstance(topic[1], list), "expected a deviation with rivals")
        else:
            cases = set(self.candidates(topic))
        if cases:
            self.open_splits.append(OpenSplit(topic, cases, self.known))

    def rule_case(self, k: Json) -> None:
        """Go back to the last open split. Assume that k wins its item, or is its hardest rival."""
        require(self.open_splits, "no split is waiting for a case")
        split = self.open_splits[-1]
        as_index(k, split.cases_left, "a bidder whose case is still to come")
        split.cases_left.remove(k)
        if not split.cases_left:
            self.open_splits.pop()

        self.known = split.known.copy()
        if isinstance(split.topic, list):
            i, named = split.topic
            self.known.hardest_rival[(i, *named)] = k
        else:
            for i in self.candidates(split.topic):
                if i != k:
                    self.strike(i, [split.topic])

    # Contradictions

    def rule_empty(self, i: Json) -> None:
        """No multiplier lies between bidder i's bounds."""
        as_index(i, self.game.bidders, "a bidder")
        require(self.known.lower[i] > self.known.upper[i], "the bounds agree")

    def rule_unmet(self, name: Json) -> None:
        """The right side of a row is negative, and its left side is not."""
        require(self.row(name).top(self.known.upper) < 0, "the row can hold")

    def rule_sum(self, parts: Json) -> None:
        """Positive multiples of linear rows add up to a row that no multipliers in [0, 1] meet."""
        total = self.add_rows(parts)
        least = total.least()
        is_absurd = least > total.right or (total.strict and least == total.right)
        require(is_absurd, "the sum is no contradiction")

    def add_rows(self, parts: Json) -> RowSum:
        left: dict[int, Number] = {}
        right: Number = 0
        is_strict = False
        for part in as_list(parts, "the sum"):
            name, text = as_list(part, "a part of the sum", 2)
            row = self.row(name)
            factor = as_number(text, self.game.rational)
            is_linear = len(row.terms) <= 1
            require(factor > 0 and is_linear, "expected positive multiples of linear rows")
            left[row.bidder] = left.get(row.bidder, 0) + factor * row.weight
            for k, gain in row.terms.items():
                left[k] = left.get(k, 0) - factor * gain
            right += factor * row.constant
            is_strict = is_strict or row.strict
        return RowSum(left, right, is_strict)

    def rule_descent(self, rounds: Json, last_row: Json) -> None:
        """Upper bounds fall from 1, several at a time, until the right side of a row is negative.

        Finitely many strict rows all hold with a slack of delta, if delta is small enough. So each
        is lowered by delta, and the bounds are ``Perturbed`` numbers.
        """
        bounds = [Perturbed(1, 0) for _ in self.game.bidders]
        for moves in as_list(rounds, "the rounds"):
            bounds = self.after_round(bounds, moves)
        highest = max(self.row(last_row).sides(bounds).values())
        require(highest < Perturbed(0, 0), "the last row can hold")

    def after_round(self, old: list[Perturbed], moves: Json) -> list[Perturbed]:
        """The bounds after one round of a descent, in which each move lowers one by a row.

        The new bounds may justify one another in a circle. That is sound under the two conditions
        below: docs/certificates.md has the proof.
        """
        new = old.copy()
        rows: dict[int, MaxRow] = {}  # By bidder, in the order of the moves.
        for move in as_list(moves, "a round"):
            name, real, slope = as_list(move, "a move", 3)
            row = self.row(name)
            i = row.bidder
            rational = self.game.rational
            new[i] = Perturbed(as_number(real, rational), as_number(slope, rational))
            require(row.weight and i not in rows and new[i] < old[i], "a bound does not fall")
            rows[i] = row

        moved: set[int] = set()
        for i, row in rows.items():
            # 1. At the new bounds, the row allows her no more than her new bound.
            highest = max(row.sides(new).values())
            require(highest <= new[i].times(row.weight), "a row allows more")
            # 2. At the old bounds, each term allows her less than her old bound. It may allow
            # just as much if its own bidder has moved earlier in the round.
            left_side = old[i].times(row.weight)
            for k, side in row.sides(old).items():
                pushes = side < left_side or (side == left_side and k in moved)
                require(pushes, "a row does not push its bound down")
            moved.add(i)
        return new


# 5. The verdict -----------------------------------------------------------------------------------


def needs_proof(claim: str, epsilon: Fraction) -> bool:
    """Whether a claim says that some profiles do not exist. No regret is below 0 in any case."""
    if claim == "attained":
        return epsilon > 0
    return claim != "found"


def start_replay(document: Json, assertion: Assertion) -> Replay:
    """The state before a proof's first step. An attained epsilon rules out only lower regrets."""
    game = MergedComponent(assertion, document.get("bidders"), document.get("lots"))
    return Replay(game, assertion.epsilon, strict=assertion.claim == "attained")


def check(
    document: Json, assertion: Assertion, after_step: Callable[[int], None] | None = None
) -> None:
    """Raise ``Invalid`` unless the claim is proved. ``after_step`` gets each good step's number.

    - "found" needs a profile with a regret of at most epsilon.
    - "none" needs a proof that there is no such profile.
    - "attained" needs such a profile, and a proof that none has a regret below epsilon.
    - "unattained" needs the proof of "none", and profiles whose regret tends to epsilon.
    """
    claim, values, epsilon, _ = assertion
    if claim in ("found", "attained"):
        alpha = read_profile(document, "alpha", assertion)
        require(regret(values, alpha, alpha) <= epsilon, "alpha has a regret above epsilon")
    if claim == "unattained":
        alpha = read_profile(document, "alpha", assertion)
        limit = read_profile(document, "limit", assertion)
        require(regret(values, alpha, limit) <= epsilon, "limit has a regret above epsilon")
    if needs_proof(claim, epsilon) or "proof" in document:
        for place in start_replay(document, assertion).steps(document.get("proof")):
            if after_step is not None:
                after_step(place)


def main(arguments: list[str]) -> int:
    """Check the file that the command line names, and return the exit status."""
    try:
        require(len(arguments) == 1, "give one file, as in: python checker.py FILE")
        document = read(arguments[0])
        assertion = statement(document)
    except (Invalid, MemoryError) as error:
        print(f"Cannot read the certificate: {str(error) or 'out of memory'}.", file=sys.stderr)
        return 2
    try:
        check(document, assertion)
    except (Invalid, MemoryError) as error:
        print(f"The certificate does not hold: {str(error) or 'out of memory'}.", file=sys.stderr)
        return 1
    size = f"{len(assertion.values)} x {len(assertion.values[0])}"
    words = CLAIMS[assertion.claim].format(document["epsilon"])
    print(f"It is proved that the {size} game in the file {words}.")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
