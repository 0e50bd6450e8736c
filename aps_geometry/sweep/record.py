"""Solving one game of a sweep, and the line that records it."""

import json
import re
from dataclasses import dataclass, field, fields
from fractions import Fraction
from typing import Any, Literal, get_args, get_origin

from aps_geometry.io.formats import SWEEP_LOG
from aps_geometry.model import Profile
from aps_geometry.model.exact import Exact, fraction
from aps_geometry.runtime.run import INTERRUPTED, Progress
from aps_geometry.runtime.stopping import is_cancelled
from aps_geometry.solvers.results import LeastEpsilon, Solution
from aps_geometry.solvers.solving import least_epsilon, solve
from aps_geometry.sweep.tasks import Task
from arrangement.errors import InputError
from arrangement.exact.rationals import fraction_text
from arrangement.watch import Watch

__all__ = ["Record", "from_line", "solve_task", "to_line"]


@dataclass(frozen=True, kw_only=True)
class Record:
    """What a sweep learnt about one game. Times do not count when records are compared.

    Attributes
    ----------
    name, digest, distribution, bidders, items, seed, note
        Those of its ``Task``.
    target : Fraction
        The epsilon that was asked about.
    equilibrium : {"found", "none", "unknown"}
        Whether there is one at the target.
    status, epsilon, attained, alpha, regret, lower_bound
        The result of ``least_epsilon``.
    optimal_welfare : Fraction
        That of the game.
    time_limit, seconds : float
        The time allowed, if it was limited, and the time taken.
    """

    name: str
    digest: str | None
    distribution: str | None
    bidders: int
    items: int
    seed: int | None
    target: Fraction
    equilibrium: Literal["found", "none", "unknown"]
    status: Literal["optimal", "unknown"]
    epsilon: Fraction
    attained: bool | None
    alpha: Profile
    regret: Fraction
    lower_bound: Fraction
    optimal_welfare: Fraction
    note: str | None = field(compare=False)
    time_limit: float | None = field(compare=False)
    seconds: float = field(compare=False)


def solve_task(task: Task, target: Fraction, time_limit: float | None) -> Record:
    """Decide existence at the target, which is the easier question, then find the least epsilon.

    The two share the time limit. Without one, the second answers both.
    """
    from aps_geometry.solvers.search import warm_up

    game = task.game()
    warm_up(game, Watch(listener=_follow_parent))
    decision, spent = None, 0.0
    if time_limit is not None:
        decision = solve(game, target, time_limit=time_limit, jobs=1, progress=_follow_parent)
        _pass_on_interrupt(decision)
        spent = decision.seconds
    left = None if time_limit is None else max(0.0, time_limit - spent)
    least = least_epsilon(game, time_limit=left, jobs=1, progress=_follow_parent)
    _pass_on_interrupt(least)
    alpha, regret, lower_bound = least.alpha, least.regret, least.lower_bound
    if decision is not None and least.status == "unknown":
        lower_bound = max(lower_bound, decision.lower_bound)
        if decision.alpha is not None and decision.regret is not None and decision.regret < regret:
            alpha, regret = decision.alpha, decision.regret
    return Record(
        name=task.name,
        digest=task.digest,
        distribution=task.distribution,
        bidders=game.n,
        items=game.m,
        seed=None if task.distribution is None else task.seed,
        target=target,
        equilibrium=_existence(target, decision, least),
        status=least.status,
        epsilon=least.epsilon if least.status == "optimal" else regret,
        attained=least.attained,
        alpha=alpha,
        regret=regret,
        lower_bound=lower_bound,
        optimal_welfare=game.optimal_welfare,
        note=task.note,
        time_limit=time_limit,
        seconds=round(spent + least.seconds, 6),
    )


def _follow_parent(_: Progress | Watch) -> None:
    if is_cancelled():
        raise KeyboardInterrupt


def _pass_on_interrupt(result: Solution | LeastEpsilon) -> None:
    """Ctrl-C is no fact about the game, so it must not reach the log as "unknown"."""
    if result.reason == INTERRUPTED:
        raise KeyboardInterrupt


def _existence(
    target: Fraction, decision: Solution | None, least: LeastEpsilon
) -> Literal["found", "none", "unknown"]:
    if least.regret <= target:
        return "found"
    if least.status == "optimal":
        return "found" if least.epsilon < target else "none"
    if least.lower_bound > target:
        return "none"
    return "unknown" if decision is None else decision.status


def to_line(record: Record) -> bytes:
    """One line of JSON, in ASCII, with exact numbers as strings."""
    entries = SWEEP_LOG.header() | vars(record)
    return json.dumps(entries, default=fraction_text).encode() + b"\n"


def from_line(line: bytes) -> Record:
    """The record that ``to_line`` wrote."""
    try:
        entries = json.loads(line)
    except (ValueError, RecursionError):
        raise InputError("this is not valid JSON") from None
    if not isinstance(entries, dict) or "format" not in entries:
        raise InputError("this is not a line that a sweep wrote")
    entries = SWEEP_LOG.upgraded(entries)
    values = {}
    for entry in fields(Record):
        try:
            values[entry.name] = _parse(entries[entry.name], entry.type)
        except (KeyError, TypeError, ValueError, ZeroDivisionError):
            raise InputError(f"the field {entry.name!r} is missing or damaged") from None
    return Record(**values)


def _parse(value: Any, kind: Any) -> Any:
    """A JSON value as the type that the record declares."""
    if kind is Fraction:
        # A result can have more digits than any input may, so GMP reads it.
        valid = re.fullmatch(r"\d+(/\d+)?", value, re.ASCII)
        value = valid and fraction(Exact(value))
    elif kind == Profile:
        return tuple(_parse(entry, Fraction) for entry in value)
    is_choice = get_origin(kind) is Literal
    if not (value in get_args(kind) if is_choice else isinstance(value, kind)):
        raise ValueError
    return value
