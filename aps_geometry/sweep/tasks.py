"""The games of a sweep: a grid of synthetic ones, a folder of files, or the user's own."""

import hashlib
import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import islice, product
from pathlib import Path
from typing import Any

from aps_geometry.examples import synthetic
from aps_geometry.examples.sizes import check_size, to_count
from aps_geometry.io.formats import SWEEP_LOG
from aps_geometry.model import Game
from aps_geometry.model.budgets import to_budget
from arrangement.errors import InputError, TooLargeError
from arrangement.exact.rationals import fraction_text

__all__ = [
    "LINE_START",
    "MAX_GAMES",
    "Task",
    "as_tasks",
    "folder",
    "game_files",
    "grid",
]

LINE_START = f'{{"format": "{SWEEP_LOG.name}", '.encode()
"""How every line of a log begins."""
MAX_GAMES = 1_000_000
_GAME_SUFFIXES = (".csv", ".tsv", ".xlsx", ".json", ".npy")


@dataclass(frozen=True, kw_only=True)
class Task:
    """One game of a sweep. A synthetic game is built by the worker; any other is sent to it.

    Attributes
    ----------
    name : str
        With the digest, it identifies the game in the log.
    bidders, items : int
        The size.
    distribution, seed
        The recipe of a synthetic game.
    budget_share : Fraction or None
        Each bidder of a synthetic game may spend this share of her value for all the items.
    digest, note : str or None
        A hash of a given game's values and budgets, and how its file was read.
    given : Game or None
        That game.
    """

    name: str
    bidders: int
    items: int
    distribution: str | None = None
    seed: int = 0
    budget_share: Fraction | None = None
    digest: str | None = None
    note: str | None = None
    given: Game | None = field(default=None, repr=False)

    def game(self) -> Game:
        """The game to solve."""
        if self.given is not None:
            return self.given
        game = synthetic(str(self.distribution), self.bidders, self.items, self.seed)
        if self.budget_share is None:
            return game
        return game.with_budgets([self.budget_share * sum(row) for row in game.values])


def grid(
    bidders: int | Iterable[int],
    items: int | Iterable[int],
    distributions: str | Iterable[str] = "uniform",
    seeds: int | Iterable[int] = 10,
    budget_shares: object = None,
) -> list[Task]:
    """A synthetic game for each combination.

    The seed changes slowest, so a sweep that is stopped early has sampled every size.

    Parameters
    ----------
    bidders, items : int or iterable of int
        The sizes.
    distributions : str or iterable of str, default "uniform"
        Names from ``examples.DISTRIBUTIONS``.
    seeds : int or iterable of int, default 10
        A single number counts them, from 0.
    budget_shares : number or iterable of numbers, optional
        Each bidder may spend this share of her value for all the items. None is no budget. The
        values depend on the seed alone, so each game is solved again under each share.

    Returns
    -------
    list of Task
        The games, for ``sweep``.

    Raises
    ------
    InputError
        If a size or a name is wrong.
    TooLargeError
        If there are over a million games.

    Examples
    --------
    >>> [task.name for task in grid(2, [3, 4], seeds=1)]
    ['uniform-2x3-seed0', 'uniform-2x4-seed0']
    """
    if not isinstance(seeds, Iterable):
        seeds = range(to_count(seeds, "seeds"))
    seed_list = _counts(seeds, "seeds", 0)
    bidder_counts = _counts(bidders, "bidders", 1)
    item_counts = _counts(items, "items", 1)
    names = [str(name) for name in _axis(distributions, "distributions")]
    for name in names:
        synthetic(name, 1, 1)  # Refuses an unknown name before any work is done.
    shares = [to_budget(share, "budget shares") for share in _axis(budget_shares, "budget shares")]
    check_size(max(bidder_counts), max(item_counts))
    games_per_seed = len(names) * len(bidder_counts) * len(item_counts) * len(shares)
    if len(seed_list) * games_per_seed > MAX_GAMES:
        raise TooLargeError(f"the grid has more than {MAX_GAMES:,} games: split it into sweeps")
    return [
        _synthetic(name, n, m, seed, share)
        for seed, name, n, m, share in product(seed_list, names, bidder_counts, item_counts, shares)
    ]


def folder(path: str | os.PathLike[str], **options: Any) -> list[Task]:
    """The games in a folder, by file name.

    All are read at once, so a bad file is refused before any work, and workers need no access
    to the folder.

    Parameters
    ----------
    path : path
        The folder.
    **options
        The keywords of ``read_game``.

    Returns
    -------
    list of Task
        The games, for ``sweep``.

    Raises
    ------
    InputError
        If a file cannot be read, or there is none.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as games:
    ...     _ = Path(games, "a.csv").write_text("1,2")
    ...     [task.name for task in folder(games)]
    ['a.csv']
    """
    from aps_geometry.io.games import read_game_with_notes

    tasks = []
    files, _ = game_files(path)
    for file in files:
        reading = read_game_with_notes(file, **options)
        tasks.append(_given(file.name, reading.game, reading.summary()))
    if not tasks:
        raise InputError(f"{os.fspath(path)} has no file that ends in {', '.join(_GAME_SUFFIXES)}")
    return tasks


def game_files(path: str | os.PathLike[str]) -> tuple[list[Path], list[Path]]:
    """The entries of a folder that are taken for games, and the others, but no hidden ones."""
    if not Path(path).is_dir():
        raise InputError(f"{os.fspath(path)} is not a folder")
    games: list[Path] = []
    others: list[Path] = []
    for entry in sorted(Path(path).iterdir()):
        if entry.name.startswith((".", "~$")):  # The second is Excel's mark on an open workbook.
            continue
        if entry.suffix.lower() in _GAME_SUFFIXES and not entry.is_dir() and not _is_log(entry):
            games.append(entry)
        else:
            others.append(entry)
    return games, others


def as_tasks(games: Iterable[Task] | Mapping[str, Game]) -> list[Task]:
    """The tasks, each once. A mapping names the user's own games."""
    expected = "games: expected grid(...), folder(...), or a dict from names to Games"
    if isinstance(games, Mapping):
        if not all(isinstance(game, Game) for game in games.values()):
            raise InputError(expected)
        return [_given(str(name), game) for name, game in games.items()]
    tasks = list(games) if isinstance(games, Iterable) else [games]
    if not all(isinstance(task, Task) for task in tasks):
        raise InputError(expected)
    return list({(task.name, task.digest): task for task in tasks}.values())


def _is_log(entry: Path) -> bool:
    """A sweep may keep its log among its games. One that logged nothing left an empty file."""
    with suppress(OSError):
        if entry.suffix.lower() == ".json" and entry.is_file():
            with entry.open("rb") as file:
                return file.read(len(LINE_START)) in (LINE_START, b"")
    return False


def _synthetic(distribution: str, n: int, m: int, seed: int, share: Fraction | None) -> Task:
    budget = "" if share is None else f"-budget{fraction_text(share)}"
    return Task(
        name=f"{distribution}-{n}x{m}{budget}-seed{seed}",
        bidders=n,
        items=m,
        distribution=distribution,
        seed=seed,
        budget_share=share,
    )


def _given(name: str, game: Game, note: str | None = None) -> Task:
    digest = hashlib.sha256()
    for row in game.values:
        digest.update(_hashed_line(row))
    if game.has_budgets:
        digest.update(b"budgets " + _hashed_line(game.budgets))
    return Task(
        name=name,
        bidders=game.n,
        items=game.m,
        digest=digest.hexdigest()[:16],
        note=note,
        given=game,
    )


def _hashed_line(numbers: Iterable[Fraction | None]) -> bytes:
    """In hexadecimal, which Python writes for numbers of any length."""
    texts = ["" if x is None else f"{x.numerator:x}/{x.denominator:x}" for x in numbers]
    return ",".join(texts).encode() + b"\n"


def _axis(given: object, where: str) -> list[object]:
    """The distinct entries of a list, or the one entry that stands in its place."""
    if isinstance(given, str) or not isinstance(given, Iterable):
        return [given]
    entries = list(dict.fromkeys(islice(given, MAX_GAMES + 1)))
    if not entries:
        raise InputError(f"{where}: the list is empty")
    return entries


def _counts(given: object, where: str, least: int) -> list[int]:
    return [to_count(entry, where, least) for entry in _axis(given, where)]
