"""Saved results: the JSON that ``aps --json`` prints, which holds the game and reads back exactly.

``_FIELDS`` is the format. Each field has a reader, and is written from the attribute of its name.
"""

import os
from fractions import Fraction
from typing import TypeAlias

from aps_geometry.dynamics import Dynamics
from aps_geometry.equilibrium_set.piece import Piece
from aps_geometry.equilibrium_set.result import Allocation, EquilibriumSet
from aps_geometry.io.atomic import atomic_write
from aps_geometry.io.documents import parse_json
from aps_geometry.io.fields import (
    Reader,
    approximate_number,
    constraint,
    exact_number,
    list_of,
    named_fields,
    one_of,
    optional,
    record,
    text,
    whole_number,
)
from aps_geometry.io.formats import GAME, RESULT, Document, Keywords
from aps_geometry.io.json_games import json_game
from aps_geometry.io.options import ReadOptions
from aps_geometry.io.results.pacing import PACING_KINDS, PacingResult, pacing_fields, pacing_result
from aps_geometry.io.saved_games import game_document
from aps_geometry.io.source import Location, Source, opened
from aps_geometry.io.writing import write_json
from aps_geometry.model import BestResponse, Game, Verdict, check
from aps_geometry.solvers.results import LeastEpsilon, Solution
from arrangement.errors import InputError

__all__ = [
    "Result",
    "StrategicResult",
    "read_result",
    "result_document",
    "result_in",
    "write_result",
]

StrategicResult: TypeAlias = Solution | LeastEpsilon | Verdict | Dynamics | EquilibriumSet
Result: TypeAlias = StrategicResult | PacingResult

_LISTED_DIMENSION = 6  # A larger piece may have too many vertices to list.


def write_result(result: Result, path: str | os.PathLike[str]) -> None:
    """Save a result with its game, atomically, as JSON.

    Parameters
    ----------
    result : Solution, LeastEpsilon, Verdict, Dynamics, EquilibriumSet or a pacing result
        What to save. The last is a PacingEquilibrium, PacingEquilibria or PacingVerdict.
    path : str or path
        The file. It is replaced only once the new one is whole.

    Raises
    ------
    InputError
        If this is no such result, or the file cannot be written.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> from aps_geometry import examples, solve
    >>> with TemporaryDirectory() as folder:
    ...     write_result(solve(examples.gadget()), f"{folder}/none.json")
    """
    document = result_document(result)
    with atomic_write(path) as file:
        write_json(document, file)


def read_result(path: Location) -> Result:
    """The result that was saved. It is not solved again; ``check`` verifies its profile.

    Parameters
    ----------
    path : str, path or open file
        What ``write_result`` or ``aps ... -o FILE`` wrote.

    Returns
    -------
    Solution, LeastEpsilon, Verdict, Dynamics, EquilibriumSet or a pacing result
        Equal to the one that was saved.

    Raises
    ------
    InputError
        If the file is no saved result, is damaged, or has a newer version.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> from aps_geometry import examples, least_epsilon
    >>> with TemporaryDirectory() as folder:
    ...     write_result(least_epsilon(examples.gadget()), f"{folder}/least.json")
    ...     read_result(f"{folder}/least.json").epsilon
    Fraction(7, 72)
    """
    with opened(path) as source:
        return result_in(source)


def result_document(result: Result, *, all_vertices: bool = False) -> Document:
    """The fields of a result, for ``write_json``."""
    if isinstance(result, PacingResult):
        return RESULT.header(2) | pacing_fields(result) | {"game": game_document(result.game)}
    kind = next((name for name, cls in _KINDS.items() if isinstance(result, cls)), None)
    if kind is None:
        raise InputError(f"expected the result of a solver, got {type(result).__name__}")
    game = result.game
    saved_game = game_document(game)
    document = RESULT.header(GAME.version_of(saved_game)) | {"kind": kind}
    document |= named_fields(result, *_FIELDS[kind], *_DERIVED[kind])
    if isinstance(result, Verdict):
        replies = result.best_responses
        document["best_responses"] = [_response(reply, game.has_budgets) for reply in replies]
        document |= named_fields(result.outcome, *_OUTCOME)
    if isinstance(result, EquilibriumSet):
        document["allocations"] = [_allocation(a, all_vertices) for a in result.allocations]
        if game.has_budgets:
            liquid = ("liquid_welfares", "worst_liquid_welfare", "best_liquid_welfare")
            document |= named_fields(result, *liquid)
    if game.has_budgets or game.bayesian is not None:
        verdict = _verdict_of(result)
        if verdict is not None and game.has_budgets:
            document |= _spending_fields(verdict)
        if verdict is not None and game.bayesian is not None:
            document |= named_fields(verdict, "regrets", "interim_regrets")
    return document | {"game": saved_game}


def result_in(source: Source) -> Result:
    """The saved result in an opened input."""
    document = parse_json(source.text()) if source.kind() == "json" else None
    if not isinstance(document, dict) or document.get("format") != RESULT.name:
        raise InputError("this is no saved result, as 'aps solve -o FILE' writes")
    document = RESULT.upgraded(document)
    kind = one_of(*_KINDS, *PACING_KINDS)(document.get("kind"), "kind")
    game = json_game(record(game=lambda value, _: value)(document, "")["game"], ReadOptions(), [])
    if kind in PACING_KINDS:
        return pacing_result(kind, document, game)
    values = record(**_FIELDS[kind])(document, "")
    for alpha in (values.get("alpha"), *values.get("path", ())):
        if alpha is not None:
            game.profile(alpha)
    if kind == "check":
        return check(game, **values)
    if kind == "dynamics" and len(values["path"]) != len(values["movers"]) + 1:
        raise InputError("path: expected one profile more than there are movers")
    if kind == "equilibria":
        saved = list_of(_ALLOCATION)(document.get("allocations"), "allocations")
        values["allocations"] = tuple(_restore(game, values["epsilon"], a) for a in saved)
    values["game"] = game
    return _KINDS[kind](**values)


def _spending_fields(verdict: Verdict) -> Document:
    """What a profile costs in a game with budgets."""
    return named_fields(verdict.outcome, "feasible", "overspenders", "spending", "liquid_welfare")


def _response(reply: BestResponse, has_budgets: bool) -> Document:
    document = named_fields(reply, "bidder", "payoff", "attained", "multiplier", "items")
    if has_budgets:
        document["spending"] = reply.spending
        if reply.unaffordable is None:
            document["unaffordable"] = None
        else:
            document["unaffordable"] = _response(reply.unaffordable, has_budgets)
    return document


def _verdict_of(result: Result) -> Verdict | None:
    """The verdict on the one profile that a result names, if it names one."""
    if isinstance(result, Verdict):
        return result
    if isinstance(result, Solution | LeastEpsilon | Dynamics):
        return result.verdict
    return None


def _allocation(allocation: Allocation, all_vertices: bool) -> Document:
    pieces = [_piece(piece, all_vertices) for piece in allocation.pieces]
    summary = named_fields(allocation, "winners", "welfare", "alpha", "complete", "revenue_range")
    return summary | {"pieces": pieces}


def _piece(piece: Piece, all_vertices: bool) -> Document:
    vertices = piece.vertices if all_vertices or piece.dimension <= _LISTED_DIMENSION else None
    return named_fields(piece, "dimension", "point", "constraints") | {"vertices": vertices}


def _restore(game: Game, epsilon: Fraction, saved: Keywords) -> Allocation:
    winners = saved["winners"]
    if check(game, saved["alpha"]).outcome.winners != winners:
        raise InputError("allocations: the winners are not those of the allocation's alpha")
    saved["pieces"] = tuple(
        Piece.from_constraints(game, epsilon, winners, piece["constraints"])
        for piece in saved["pieces"]
    )
    return Allocation(**saved)


_FLAG = one_of(True, False)
_PROFILE = list_of(exact_number)
_RUN: dict[str, Reader[object]] = {
    "nodes": whole_number,
    "seconds": approximate_number,
    "reason": optional(text),
    "estimated_share": optional(approximate_number),
}
_ALLOCATION = record(
    winners=list_of(optional(whole_number)),
    welfare=exact_number,
    alpha=_PROFILE,
    complete=_FLAG,
    pieces=list_of(record(constraints=list_of(constraint))),
)
_KINDS: dict[str, type[StrategicResult]] = {
    "solve": Solution,
    "least-epsilon": LeastEpsilon,
    "check": Verdict,
    "dynamics": Dynamics,
    "equilibria": EquilibriumSet,
}
_FIELDS: dict[str, dict[str, Reader[object]]] = {
    "solve": {
        "status": one_of("found", "none", "unknown"),
        "alpha": optional(_PROFILE),
        "epsilon": exact_number,
        "target": exact_number,
        "regret": optional(exact_number),
        "lower_bound": exact_number,
        "method": text,
        "faces": whole_number,
        "lps": whole_number,
        **_RUN,
    },
    "least-epsilon": {
        "status": one_of("optimal", "unknown"),
        "epsilon": exact_number,
        "attained": optional(_FLAG),
        "alpha": _PROFILE,
        "regret": exact_number,
        "lower_bound": exact_number,
        "method": text,
        "faces": whole_number,
        "lps": whole_number,
        **_RUN,
    },
    "check": {"alpha": _PROFILE, "epsilon": exact_number},
    "dynamics": {
        "status": one_of("converged", "cycle", "limit"),
        "epsilon": exact_number,
        "step": exact_number,
        "regret": exact_number,
        "cycle_start": optional(whole_number),
        "movers": list_of(whole_number),
        "path": list_of(_PROFILE),
    },
    "equilibria": {"epsilon": exact_number, "allocations_complete": _FLAG, **_RUN},
}
# What follows from the fields: written for scripts, and not read.
_OUTCOME = ("winners", "runners_up", "prices", "utilities", "welfare", "revenue")
_DERIVED = {
    "solve": (),
    "least-epsilon": ("welfare_share",),
    "check": ("is_equilibrium", "regret", "regrets"),
    "dynamics": ("alpha",),
    "equilibria": (
        "status",
        "complete",
        "worst_welfare",
        "best_welfare",
        "optimal_welfare",
        "price_of_anarchy",
        "price_of_stability",
        "revenue_range",
    ),
}
