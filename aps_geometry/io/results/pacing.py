"""Market equilibria as the fields of a saved result, and their shares as CSV."""

import csv
import os
from collections.abc import Iterator
from fractions import Fraction
from typing import TypeAlias

from aps_geometry.io.atomic import atomic_write
from aps_geometry.io.fields import (
    approximate_number,
    constraint,
    exact_number,
    list_of,
    named_fields,
    one_of,
    optional,
    plain,
    record,
    text,
    whole_number,
)
from aps_geometry.io.formats import Document, Fields, Keywords
from aps_geometry.io.tables.labels import guarded
from aps_geometry.model import Game
from aps_geometry.pacing import (
    PacingEquilibria,
    PacingEquilibrium,
    PacingPiece,
    PacingVerdict,
    check_pacing,
)
from aps_geometry.pacing.verify import Shares, parse_shares
from aps_geometry.text import printable
from arrangement.errors import InputError
from arrangement.exact.rationals import decimal_text, fraction_text

__all__ = ["PACING_KINDS", "PacingResult", "pacing_fields", "pacing_result", "write_shares"]

PacingResult: TypeAlias = PacingEquilibrium | PacingEquilibria | PacingVerdict

PACING_KINDS = ("pacing", "pacing-equilibria", "pacing-check")

_NUMBERS = list_of(exact_number)
_PRICE = one_of("first", "second")
_SHARES = list_of(record(bidder=whole_number, item=whole_number, share=exact_number))
_RUN = record(price=_PRICE, seconds=approximate_number, reason=optional(text))
_EQUILIBRIUM = record(
    alpha=optional(_NUMBERS),
    revenue=optional(exact_number),
    spend=_NUMBERS,
    prices=_NUMBERS,
    shares=_SHARES,
)
_PIECE = record(
    dimension=whole_number, constraints=list_of(constraint), corners=list_of(_EQUILIBRIUM)
)
_CSV_DIGITS = 15
_CSV_COLUMNS = ("bidder", "item", "share", "price", "payment", "numerator", "denominator")


def pacing_fields(result: PacingResult) -> Document:
    """The fields of a saved result that stand between its header and its game."""
    if isinstance(result, PacingVerdict):
        names = ("price", "is_equilibrium", "faults", "alpha", "spend", "prices")
        shares = _share_list(result.shares)
        return {"kind": "pacing-check"} | named_fields(result, *names) | {"shares": shares}
    run = named_fields(result, "price", "status", "seconds", "reason")
    if isinstance(result, PacingEquilibrium):
        return {"kind": "pacing"} | run | _equilibrium_fields(result)
    return {
        "kind": "pacing-equilibria",
        **run,
        "complete": result.complete,
        "lowest": None if result.lowest is None else _equilibrium_fields(result.lowest),
        "highest": None if result.highest is None else _equilibrium_fields(result.highest),
        "pieces": map(_piece_fields, result.pieces),
    }


def pacing_result(kind: str, document: Fields, game: Game) -> PacingResult:
    """The result that these fields were written from. An equilibrium is not verified again."""
    if kind == "pacing-check":
        claim = record(price=_PRICE, alpha=_NUMBERS, shares=_SHARES)(document, "")
        return check_pacing(game, claim["alpha"], _read_shares(game, claim), claim["price"])
    run = _RUN(document, "")
    if kind == "pacing":
        return _read_equilibrium(game, _EQUILIBRIUM(document, ""), run)
    saved = record(pieces=list_of(_PIECE))(document, "")["pieces"]
    if not saved and run["reason"] is None:
        raise InputError("pieces: expected at least one, since the run was not cut short")
    pieces = (_read_piece(game, piece, {"price": run["price"]}) for piece in saved)
    return PacingEquilibria(game=game, pieces=tuple(pieces), **run)


def write_shares(
    result: PacingEquilibrium | PacingEquilibria, path: str | os.PathLike[str]
) -> None:
    """Save who gets what in a market equilibrium, as CSV with a row for each share.

    The share, the item's price and the bidder's payment are decimals of 15 digits. The share is
    also given exactly, by its numerator and denominator. A name that a spreadsheet would take for
    a formula or a number gets an apostrophe in front.

    Parameters
    ----------
    result : PacingEquilibrium or PacingEquilibria
        Of all equilibria, those with the lowest and the highest revenue are saved, and a first
        column says which is which.
    path : str or path
        The file. It is replaced only once the new one is whole.

    Raises
    ------
    InputError
        If the run was cut short, or the file cannot be written.

    Examples
    --------
    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> from aps_geometry import pacing_equilibrium
    >>> found = pacing_equilibrium(Game([[2], [1]], budgets=["1/4", None]))
    >>> with TemporaryDirectory() as folder:
    ...     write_shares(found, f"{folder}/shares.csv")
    ...     print(Path(folder, "shares.csv").read_text(), end="")
    bidder,item,share,price,payment,numerator,denominator
    bidder 1,item 1,0.25,1,0.25,1,4
    bidder 2,item 1,0.75,1,0.75,3,4
    """
    if not isinstance(result, PacingEquilibrium | PacingEquilibria):
        raise InputError(f"expected a market equilibrium, got {type(result).__name__}")
    if result.status == "unknown":
        raise InputError(f"there are no shares to save, because {result.reason}")
    with atomic_write(path) as file:
        # Quotes keep a name in one cell, whichever delimiter a spreadsheet tries.
        names = (*result.game.bidders, *result.game.items)
        risky = any(delimiter in name for name in names for delimiter in ";|")
        writer = csv.writer(
            file, lineterminator="\n", quoting=csv.QUOTE_ALL if risky else csv.QUOTE_MINIMAL
        )
        if isinstance(result, PacingEquilibrium):
            writer.writerow(_CSV_COLUMNS)
            writer.writerows(_share_rows(result))
            return
        writer.writerow(["revenue", *_CSV_COLUMNS])
        for label, found in (("lowest", result.lowest), ("highest", result.highest)):
            assert found is not None
            writer.writerows([label, *row] for row in _share_rows(found))


def _share_rows(found: PacingEquilibrium) -> Iterator[list[str]]:
    bidders = [guarded(printable(name)) for name in found.game.bidders]
    for (i, j), share in sorted(found.shares.items()):
        price = found.prices[j]
        decimals = [decimal_text(x, _CSV_DIGITS) for x in (share, price, share * price)]
        exact = [fraction_text(share.numerator), fraction_text(share.denominator)]
        yield [bidders[i], guarded(printable(found.game.items[j])), *decimals, *exact]


def _equilibrium_fields(found: PacingEquilibrium) -> Document:
    figures = named_fields(found, "alpha", "revenue", "spend", "binding", "value_won", "prices")
    return figures | {"shares": _share_list(found.shares)}


def _share_list(shares: Shares) -> list[Document]:
    return [{"bidder": i, "item": j, "share": share} for (i, j), share in shares.items()]


def _piece_fields(piece: PacingPiece) -> Document:
    return named_fields(piece, "dimension", "vertices") | {
        "constraints": plain(piece.constraints) if piece.dimension > 0 else [],
        "corners": [_equilibrium_fields(corner) for corner in piece.corners],
    }


def _read_equilibrium(game: Game, saved: Keywords, run: Keywords) -> PacingEquilibrium:
    if saved["alpha"] is None:
        if run.get("reason") is None:
            raise InputError("alpha: expected multipliers, since the run was not cut short")
        return PacingEquilibrium(game=game, **run)
    for name, count in (("spend", game.n), ("prices", game.m)):
        if len(saved[name]) != count:
            raise InputError(f"{name}: expected {count:,} numbers, got {len(saved[name]):,}")
    found = PacingEquilibrium(
        game=game,
        alpha=game.profile(saved["alpha"]),
        shares=_read_shares(game, saved),
        prices=saved["prices"],
        spend=saved["spend"],
        **run,
    )
    if found.revenue != saved["revenue"]:
        raise InputError("revenue: it is not the sum of what the bidders spend")
    return found


def _read_shares(game: Game, saved: Keywords) -> Shares:
    shares: dict[tuple[int, int], Fraction] = {}
    for entry in saved["shares"]:
        place = (entry["bidder"], entry["item"])
        if place in shares:
            raise InputError(f"shares: bidder {place[0]} and item {place[1]} come twice")
        shares[place] = entry["share"]
    return parse_shares(game, shares)


def _read_piece(game: Game, saved: Keywords, run: Keywords) -> PacingPiece:
    if not saved["corners"]:
        raise InputError("corners: expected at least one")
    if any(len(row.coefficients) != game.n for row in saved["constraints"]):
        raise InputError("constraints: expected one coefficient for each bidder")
    corners = tuple(_read_equilibrium(game, corner, run) for corner in saved["corners"])
    return PacingPiece(dimension=saved["dimension"], corners=corners, _rows=saved["constraints"])
