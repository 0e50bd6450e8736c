"""A certificate that holds, told as a case analysis. Bidders and items count from 1."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from math import inf
from string import ascii_lowercase

from aps_geometry.certificate import checker
from aps_geometry.certificate.checker import Assertion, Json, Number
from aps_geometry.linear import sum_text
from aps_geometry.text import listed, point, short, shorten, table

__all__ = ["narrate"]

_TABLE_SIZE = 12  # A larger table of values is not printed.
_LONGEST_PROFILE = 120  # In a profile of more characters, the multipliers are rounded.
_NOTE_ON_LOSS_PRICES = (
    "",
    "On 'would take it': a bidder with the multiplier a wins the value u, and loses an item worth",
    "v at the price t v. Raising a to t gains her (1 - t) v - (t - a) u, which may not exceed ε.",
    "The price given holds for every a and u that the lines above it leave to her.",
)


def narrate(document: Json) -> Iterator[str]:
    """The lines of the whole argument."""
    assertion = checker.statement(document)
    yield from _table_of_values(document["game"], assertion.values)
    epsilon = _equals(assertion.epsilon)
    yield f"Bidder i bids αi times her values, and earlier bidders win ties. Let ε {epsilon}."
    if assertion.claim == "unattained":
        yield f"From α = {_profile(document['alpha'])} towards {_profile(document['limit'])},"
        yield "no winner changes, and the regret tends to ε. So any larger epsilon can be met."
    elif assertion.claim != "none":
        yield f"At α = {_profile(document['alpha'])}, no bidder can gain more than ε."
    if document.get("proof"):
        yield from _Narrator(document, assertion).lines()
    elif assertion.claim == "attained":
        yield "No regret is below 0."


def _table_of_values(game: Json, values: list[list[Fraction]]) -> list[str]:
    if max(len(values), len(values[0])) > _TABLE_SIZE:
        return []
    header = ["value", *_labels(game["items"], "item")]
    bidders = _labels(game["bidders"], "bidder")
    rows = [[bidder, *map(short, row)] for bidder, row in zip(bidders, values, strict=True)]
    return [*table(header, rows), ""]


def _labels(names: list[Json], kind: str) -> list[str]:
    """The proof speaks of bidders and items by number, so a name is only an addition."""
    labels = []
    for place, name in enumerate(names, 1):
        numbered = f"{kind} {place}"
        shown = shorten(str(name))
        labels.append(numbered if shown == numbered else f"{numbered} ({shown})")
    return labels


def _equals(value: Fraction) -> str:
    text = short(value)
    if text.startswith("~"):
        return f"≈ {text.removeprefix('~')}"
    return f"= {text}"


def _profile(texts: list[str]) -> str:
    is_short = sum(map(len, texts)) <= _LONGEST_PROFILE
    return point(map(checker.as_number, texts), whole=is_short)


def _short(value: Number) -> str:
    return short(Fraction(value))


def _brief(value: Number) -> str:
    return short(Fraction(value), longest=5)


def _times(factor: Number, text: str) -> str:
    return text if factor == 1 else f"{_short(factor)} {text}"


def _uses_loss_price(step: list[Json]) -> bool:
    return step[0] == "envy" or (step[0] == "priced" and len(step) > 3)


@dataclass
class _ToldSplit:
    """A split whose cases are being told."""

    topic: Json
    cases: int
    begun: int = 0


class _Narrator:
    """Replays the proof. Each ``_tell_`` method words a step, given what is known after it."""

    def __init__(self, document: Json, assertion: Assertion) -> None:
        self._proof: list[list[Json]] = document["proof"]
        self._bidders: list[int] = document["bidders"]
        self._groups: list[list[int]] = document["lots"]
        self._is_whole_game = len(self._bidders) == len(assertion.values)
        self._replay = checker.start_replay(document, assertion)
        self._game = self._replay.game
        self._splits: list[_ToldSplit] = []
        self._could_win = self._replay.known.may_win.copy()  # Before the step that is being told.

    def lines(self) -> Iterator[str]:
        """The supposition, the steps, and the conclusion."""
        if not self._is_whole_game:
            bidders = self._several(self._game.bidders)
            yield f"Consider only {bidders}: nobody else values their items."
        merged = [self._label(j) for j, group in enumerate(self._groups) if len(group) > 1]
        if merged:
            yield f"Proportional items have one winner, and count as one: {listed(merged)}."
        gains = "less than" if self._replay.strict else "at most"
        yield f"Suppose that at some profile every bidder can gain {gains} ε."
        yield ""
        for place in self._replay.steps(self._proof):
            yield from self._step_lines(*self._proof[place - 1])
            self._could_win = self._replay.known.may_win.copy()
        yield ""
        yield "So there is no such profile."
        if any(map(_uses_loss_price, self._proof)):
            yield from _NOTE_ON_LOSS_PRICES

    def _step_lines(self, rule: str, *arguments: Json) -> list[str]:
        tell = getattr(self, f"_tell_{rule}")
        lines = list(tell(*arguments))
        depth = len(self._splits)
        if rule == "case":
            depth -= 1  # A heading stands to the left of its steps.
        return ["  " * depth + line for line in lines]

    # Names

    def _who(self, i: int) -> str:
        return f"bidder {self._bidders[i] + 1}"

    def _alpha(self, i: int) -> str:
        return f"α{self._bidders[i] + 1}"

    def _several(self, bidders: Iterable[int]) -> str:
        return "bidders " + listed([str(self._bidders[i] + 1) for i in bidders], most=12)

    def _label(self, j: int) -> str:
        """The number of an item, or those of merged items, as in 1+3."""
        numbers = [str(item + 1) for item in self._groups[j]]
        if len(numbers) > 4:
            numbers = [*numbers[:2], "...", numbers[-1]]
        return "+".join(numbers)

    def _what(self, *items: int) -> str:
        if not items:
            return "nothing"
        labels = [self._label(j) for j in sorted(items, key=lambda j: self._groups[j])]
        noun = "item" if len(items) == 1 else "items"
        return f"{noun} {listed(labels, most=8)}"

    # Phrases

    def _taken(self, deviation: list[Json]) -> set[int]:
        """All the items that a deviation wins."""
        i, named = deviation
        return self._game.items_won(i, self._game.hardest_ratios(i, named))

    def _maximum(self, terms: dict[int, Fraction], unit: Number = 1) -> str:
        texts = [_times(gain / unit, self._alpha(k)) for k, gain in terms.items()]
        if not texts:
            return "0"
        return texts[0] if len(texts) == 1 else f"max({listed(texts)})"

    def _temptation(self, deviation: list[Json]) -> str:
        """What a deviation is sure to bring, by the upper bounds."""
        row = self._replay.row(deviation)
        payoff = row.weight - row.top(self._replay.known.upper) + self._replay.epsilon
        return f"could get {_brief(payoff)} or more by taking {self._what(*self._taken(deviation))}"

    def _reason(self, name: list[Json]) -> str:
        """What a row is about."""
        i, target = name
        if isinstance(target, list):
            return f"{self._who(i)}'s gain from taking {self._what(*self._taken(name))}"
        return f"{self._who(i)}'s bid on {self._what(target)}"

    def _formula(self, name: list[Json]) -> str:
        """A row. That of a deviation is written as a gain: a payoff less a utility."""
        i, target = name
        row = self._replay.row(name)
        sign = "<" if row.strict else "≤"
        if not isinstance(target, list):
            return f"{_times(row.weight, self._alpha(i))} {sign} {self._maximum(row.terms)}"
        value = self._game.total(i, self._taken(name))
        gain = _short(value)
        if row.terms:
            gain = _times(value, f"(1 - {self._maximum(row.terms, unit=value)})")
        if row.weight:
            gain += " - " + _times(row.weight, f"(1 - {self._alpha(i)})")
        return f"{gain} {sign} ε"

    def _loss_price(self, deviation: list[Json], j: int) -> Fraction | float:
        return self._replay.loss_price(self._replay.row(deviation), j)

    def _if_lost(self, deviation: list[Json], j: int) -> str:
        """What the deviation's bidder would do if she lost item j."""
        who = self._who(deviation[0])
        price = self._loss_price(deviation, j)
        if price == inf:
            return f"{who} {self._temptation(deviation)}, and cannot be content without it"
        return f"{who} would take it at any price below {_brief(Fraction(price))}"

    def _costs(self, j: int, bound: str) -> str:
        return f"{self._what(j)} costs at least {bound}"

    # Steps that add a fact

    def _tell_cap(self, name: list[Json], bound: str) -> Iterator[str]:
        i, target = name
        row = self._replay.row(name)
        if isinstance(target, list):
            temptation = self._temptation(name)
            reason = f"{self._who(i)} {temptation}, and wins at most {_short(row.weight)}"
        else:
            highest_bid = row.top(self._replay.known.upper)
            reason = f"no winner of {self._what(target)} bids over {_brief(highest_bid)}"
        yield f"{self._alpha(i)} ≤ {bound}: {reason}."

    def _tell_outbid(self, i: int, chain: list[int]) -> Iterator[str]:
        k, ratio = self._replay.follow(i, chain)
        bound = f"{self._alpha(i)} ≤ {_times(ratio, self._alpha(k))}"
        lost = self._what(*self._could_win[i] - self._replay.known.may_win[i])
        yield f"The bids on {self._what(*chain)} give {bound}, so {self._who(i)} loses {lost}."

    def _tell_content(self, deviation: list[Json], bound: str) -> Iterator[str]:
        i = deviation[0]
        reason = f"{self._who(i)} {self._temptation(deviation)}"
        yield f"{self._alpha(i)} ≥ {bound}: {reason}, and bidding less wins too little."

    def _tell_pays(self, j: int, bound: str) -> Iterator[str]:
        winner = self._replay.known_winner(j)
        yield f"{self._alpha(winner)} ≥ {bound}: {self._who(winner)} pays for {self._what(j)}."

    def _tell_bid(self, i: int, j: int, bound: str) -> Iterator[str]:
        yield f"{self._costs(j, bound).capitalize()}: {self._who(i)} bids that much."

    def _tell_envy(self, deviations: list[Json], j: int, bound: str) -> Iterator[str]:
        losers = [deviation[0] for deviation in deviations]
        who = f"one of {self._several(losers)}" if len(losers) > 1 else self._who(losers[0])
        costs = self._costs(j, bound)
        if any(self._loss_price(deviation, j) != inf for deviation in deviations):
            yield f"{costs.capitalize()}: {who} loses it, and would take it for less."
        else:
            objections = "; ".join(self._if_lost(deviation, j) for deviation in deviations)
            yield f"{who.capitalize()} loses {self._what(j)}, but {objections}."
            yield f"That is absurd, so anything follows: {costs}."

    def _tell_priced(self, i: int, j: int, deviation: list[Json] | None = None) -> Iterator[str]:
        highest_bid = _brief(self._game.value(i, j) * self._replay.known.upper[i])
        reason = "less than its price"
        if deviation is not None:
            reason = f"and {self._if_lost(deviation, j)}"
        who = self._who(i).capitalize()
        yield f"{who} loses {self._what(j)}: she bids at most {highest_bid}, {reason}."

    # Cases

    def _tell_split(self, topic: Json) -> Iterator[str]:
        if isinstance(topic, list):
            cases = len(self._replay.row(topic).terms)
        else:
            cases = len(self._replay.candidates(topic))
        if cases == 0:
            yield f"Nobody is left to win {self._what(topic)}. Contradiction."
        else:
            self._splits.append(_ToldSplit(topic, cases))

    def _tell_case(self, k: int) -> Iterator[str]:
        while self._splits[-1].begun == self._splits[-1].cases:
            self._splits.pop()
        self._splits[-1].begun += 1
        topic = self._splits[-1].topic
        numbering = ".".join(str(split.begun) for split in self._splits)
        heading = f"Case {numbering}: {self._who(k)}"
        if isinstance(topic, list):
            taken = self._what(*self._taken(topic))
            yield f"{heading} is the hardest for {self._who(topic[0])} to outbid on {taken}."
        else:
            yield f"{heading} wins {self._what(topic)}."

    # Contradictions

    def _tell_empty(self, i: int) -> Iterator[str]:
        yield f"No {self._alpha(i)} in [0, 1] meets these bounds. Contradiction."

    def _tell_unmet(self, name: list[Json]) -> Iterator[str]:
        i, target = name
        if isinstance(target, list):
            winnable = _short(self._replay.known.winnable[i])
            who = self._who(i).capitalize()
            yield f"{who} {self._temptation(name)}, but wins at most {winnable}. Contradiction."
        else:
            yield f"Whoever wins {self._what(target)} bids less than 0. Contradiction."

    def _tell_sum(self, parts: list[Json]) -> Iterator[str]:
        summands = []
        epsilons = Fraction(0)  # How many times the sum holds epsilon.
        for place, (name, text) in enumerate(parts):
            label = ascii_lowercase[place] if len(parts) <= len(ascii_lowercase) else place + 1
            yield f"({label}) {self._formula(name)}, {self._reason(name)}."
            factor = checker.as_number(text)
            summands.append(_times(factor, f"({label})"))
            if isinstance(name[1], list):
                epsilons += factor

        # Move all but epsilon to the left, and divide so that it stands alone.
        total = self._replay.add_rows(parts)
        unit = epsilons or Fraction(1)
        constant = (epsilons * self._replay.epsilon - total.right) / unit
        terms = [(total.left[k] / unit, self._alpha(k)) for k in sorted(total.left)]
        left_side = sum_text([(constant, ""), *terms], short)
        result = f"{left_side} {'<' if total.strict else '≤'} {'ε' if epsilons else 0}"
        if any(total.left.values()):
            result += f", whose left side is {short(constant + total.least() / unit)} or more"
        recipe = " + ".join(summands)
        if unit != 1:
            recipe += f", divided by {short(unit)},"
        yield f"{recipe} gives {result}. Contradiction."

    def _tell_descent(self, rounds: list[Json], last_row: list[Json]) -> Iterator[str]:
        yield "Upper bounds fall from 1, each time to where these rows meet (δ > 0 is tiny):"
        for place, moves in enumerate(rounds, 1):
            for name, real, slope in moves:
                terms = [(checker.as_number(real), ""), (checker.as_number(slope), "δ")]
                bound = f"{self._alpha(name[0])} ≤ {sum_text(terms, short)}"
                yield f"  {place}. {bound} by {self._formula(name)}, {self._reason(name)}."
        yield f"Then {self._formula(last_row)} fails, for {self._reason(last_row)}. Contradiction."
