"""The reports of ``aps solve`` and ``aps least-epsilon``."""

from collections.abc import Iterator

from aps_geometry.report.verdicts import (
    at_epsilon,
    estimate_lines,
    percent,
    profile_lines,
    proved_none,
)
from aps_geometry.solvers.results import LeastEpsilon, Solution
from aps_geometry.text import counted, epsilon_number, number

__all__ = [
    "least_epsilon_headline",
    "least_epsilon_lines",
    "solution_headline",
    "solution_lines",
    "work_line",
]


def solution_lines(result: Solution, whole: bool) -> Iterator[str]:
    """The verdict, the profile if there is one, and the work that it took."""
    yield from solution_headline(result, whole)
    if result.verdict is None:
        yield "'aps least-epsilon' finds the least epsilon that has one."
    else:
        yield from profile_lines(result.verdict, whole)
    yield work_line(result)


def solution_headline(result: Solution, whole: bool) -> Iterator[str]:
    """Found, none or unknown."""
    where = at_epsilon(result.target)
    if result.status == "found":
        yield f"Status: found. This profile is an equilibrium {where}, verified exactly."
    elif result.status == "none":
        yield proved_none(result.target)
    else:
        yield f"Status: unknown {where}, because {result.reason}."
        yield from _bounds(result, whole)


def least_epsilon_lines(result: LeastEpsilon, whole: bool) -> Iterator[str]:
    """The least epsilon, the profile, and the work that it took."""
    yield from least_epsilon_headline(result, whole)
    yield from profile_lines(result.verdict, whole)
    yield work_line(result)


def least_epsilon_headline(result: LeastEpsilon, whole: bool) -> Iterator[str]:
    """The least epsilon and whether it is attained, or its bounds."""
    if result.status == "unknown":
        yield f"Least epsilon: unknown, because {result.reason}."
        yield from _bounds(result, whole)
        return
    share = f"{percent(result.welfare_share)} of the optimal welfare"
    if result.game.has_budgets:
        share += " without budgets"
    yield f"Least epsilon: {number(result.epsilon, whole=True)}, which is {share}."
    if result.attained:
        kind = "an equilibrium at it" if result.epsilon else "an exact equilibrium"
        yield f"It is attained: this profile is {kind}, verified exactly."
    else:
        yield "It is not attained: every larger epsilon has an equilibrium, but it has none."
        regret = epsilon_number(result.regret, whole=whole)
        yield f"This profile's regret is just above it: {regret}."


def work_line(result: Solution | LeastEpsilon) -> str:
    """The method, and what it took."""
    counts = {"face": result.faces, "LP": result.lps, "node": result.nodes}
    done = [counted(count, noun) for noun, count in counts.items() if count]
    return f"Method {result.method}: {', '.join([*done, f'{result.seconds:.2f} s'])}."


def _bounds(result: Solution | LeastEpsilon, whole: bool) -> Iterator[str]:
    low = number(result.lower_bound, whole=whole)
    high = epsilon_number(result.epsilon, whole=whole)
    proved = f"No profile has a regret below {low}."
    if not result.lower_bound:
        proved = "No lower bound above 0 is proved."
    yield f"The best profile so far has regret {high}. {proved}"
    yield from estimate_lines(result.estimated_share)
