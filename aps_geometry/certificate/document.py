"""The one place that builds the JSON of a certificate. docs/certificates.md gives the format."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from aps_geometry.certificate import checker
from aps_geometry.certificate.checker import Json
from aps_geometry.model import Game, require_rules
from arrangement.errors import TooLargeError
from arrangement.exact.rationals import fraction_text

__all__ = ["Refutation", "Step", "certificate_document", "require_certifiable"]

Step = list[Json]
"""One step of a proof: the name of a rule, and its arguments."""


class Refutation(NamedTuple):
    """A proof about one component of a game, whose proportional items are merged into groups."""

    bidders: Sequence[int]
    groups: Sequence[Sequence[int]]
    steps: list[Step]


def require_certifiable(game: Game, method: str, instead: str) -> None:
    """Refuse a game that a certificate cannot hold. The words are those of ``require_rules``.

    Budgets that never bind change no answer, and are left out. A game with types is an ordinary
    game with a bidder for each type, and is certified as that.
    """
    require_rules(game, method, instead=instead)
    if game.n * game.m > checker.MAX_VALUES:
        raise TooLargeError(
            f"{method} takes a table of at most {checker.MAX_VALUES:,} values, zeros included, "
            f"and this one has {game.n * game.m:,}: use {instead}"
        )


def certificate_document(
    game: Game,
    claim: str,
    epsilon: Fraction,
    alpha: Sequence[Fraction] | None,
    limit: Sequence[Fraction] | None,
    refutation: Refutation | None,
) -> dict[str, Json]:
    """A claim with its evidence.

    The checker must stand alone, so it names the format and its version. That version also fixes
    the form of the game inside, whatever becomes of the format of saved games.
    """
    document: dict[str, Json] = {
        "format": checker.FORMAT,
        "version": checker.VERSION,
        "claim": claim,
        "epsilon": fraction_text(epsilon),
        "game": {
            "format": checker.GAME_FORMAT,
            "version": checker.VERSION,
            "bidders": list(game.bidders),
            "items": list(game.items),
            "values": [_texts(row) for row in game.values],
        },
    }
    if alpha is not None:
        document["alpha"] = _texts(alpha)
    if limit is not None:
        document["limit"] = _texts(limit)
    if refutation is not None:
        document["bidders"] = list(refutation.bidders)
        document["lots"] = [list(group) for group in refutation.groups]
        document["proof"] = refutation.steps
    return document


def _texts(numbers: Sequence[Fraction]) -> list[str]:
    return [fraction_text(number) for number in numbers]
