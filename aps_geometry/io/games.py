"""Reading a game from a file of any supported kind."""

from dataclasses import replace
from typing import Any

from aps_geometry.io.budgets import with_given_budgets
from aps_geometry.io.json_games import json_game
from aps_geometry.io.kinds import NOT_A_GAME, holds_arrangement
from aps_geometry.io.notes import warn_of
from aps_geometry.io.options import FOR_ARRANGEMENTS, ReadOptions, takes_options
from aps_geometry.io.programs import document_in, read_program
from aps_geometry.io.reading import Reading
from aps_geometry.io.source import Location, Source, opened
from aps_geometry.io.tables.foreign import refuse_foreign_text
from aps_geometry.io.tables.table_games import table_game, table_in
from aps_geometry.model import Game
from arrangement.errors import InputError, TooLargeError

__all__ = ["game_in", "read_game", "read_game_with_notes"]


@takes_options(*FOR_ARRANGEMENTS)
def read_game(path: Location, **options: Any) -> Game:
    """Read a game from CSV, TSV, xlsx, JSON, ``.npy`` or a program's matrix.

    Plain files need no keyword. Each is a flag of ``aps`` too: ``header=False`` is
    ``--no-header``. Rows and columns count from 1, as in a spreadsheet.

    Parameters
    ----------
    path : str, path or open file
        The file, or "-" for standard input.
    transpose : bool, optional
        Whether the file has a column, not a row, per bidder.
    header, names : bool, optional
        Whether the file's first row, or its first column, holds names.
    table : {"wide", "long"}, optional
        Whether a row is a bidder's values, or one bidder, item and value.
    columns : sequence of three str or int, optional
        The headings or numbers of a log's columns of bidders, items and values.
    repeats : {"max", "sum", "last"}, optional
        The value of a pair that a log lists more than once.
    ignore_rows, ignore_columns : container of int, optional
        What to leave out.
    keep_rows, keep_columns : container of int, optional
        What holds values, though it looks like totals, ids, budgets or sizes.
    delimiter : str, optional
        The character between cells, or "tab" or "space".
    decimal : {"point", "comma"}, optional
        The decimal mark.
    encoding : str, optional
        The encoding of a text, such as "cp1251".
    sheet : str, optional
        The sheet of a workbook.
    merged : {"each", "first"}, optional
        Which of a workbook's merged cells have their number. The others are zero.
    case : str, optional
        One of a JSON file's named cases, or the key of one of its tables.
    budgets : sequence, dict or str, optional
        A budget or None for each bidder, in row order or by name.
    budget_column : str or int, optional
        The heading or the number of the column that holds the budgets.
    probability_column : str or int, optional
        The column of probabilities. A bidder's rows are then her types, as in `Game.from_types`.

    Returns
    -------
    Game
        With the bidders in the order of the file.

    Raises
    ------
    InputError
        If the file cannot be read, or could be read in two ways. The message names the place,
        and the flag that settles it.

    Warns
    -----
    ReadingWarning
        If a part of the file was left out, or something was assumed.

    Examples
    --------
    >>> from io import StringIO
    >>> read_game(StringIO("Ann;0,5;1\\nBo;0,5;0,3")).bidders
    ('Ann', 'Bo')
    >>> log = StringIO("time,lot,who,bid\\n1,tea,Ann,2\\n2,tea,Bo,3\\n3,tea,Ann,4")
    >>> read_game(log, columns=("who", "lot", "bid"), repeats="max").values
    ((Fraction(4, 1),), (Fraction(3, 1),))
    """
    reading = read_game_with_notes(path, **options)
    warn_of(reading.notes, reading.source)
    return reading.game


@takes_options(*FOR_ARRANGEMENTS)
def read_game_with_notes(path: Location, **options: Any) -> Reading:
    """Read a game, with the account of what was taken as names, skipped or assumed.

    Unlike `read_game`, this gives no warning.

    Parameters
    ----------
    path : str, path or open file
        The file, or "-" for standard input.
    transpose, header, names, table, columns, repeats : optional
        The shape of the table, as for `read_game`.
    ignore_rows, ignore_columns, keep_rows, keep_columns : container of int, optional
        What to leave out and what to keep, as for `read_game`.
    delimiter, decimal, encoding, sheet, merged, case : str, optional
        The format, as for `read_game`.
    budgets, budget_column, probability_column : optional
        The budgets and the types, as for `read_game`.

    Returns
    -------
    Reading
        The ``game``, the ``notes``, and a ``summary()`` of them in one line.

    Raises
    ------
    InputError
        As `read_game` does.

    Examples
    --------
    >>> from io import StringIO
    >>> read_game_with_notes(StringIO("Ann,5,2\\nBo,3,4\\nTotal,8,6")).notes
    ('column 1 names the bidders', 'skipped row 3 (totals)')
    """
    settings = ReadOptions.from_keywords(options)
    with opened(path, settings.encoding) as source:
        return game_in(source, settings)


def game_in(source: Source, options: ReadOptions) -> Reading:
    """The game in an opened input."""
    options.refuse("a game, only to an arrangement", "form")
    game = _game(source, replace(options, budgets=None))
    if options.budgets is not None:
        game = with_given_budgets(game, options.budgets, source.notes)
    return Reading(game, source.name, tuple(source.notes))


def _game(source: Source, options: ReadOptions) -> Game:
    """The file holds a document of nested lists, or else a table."""
    kind = source.kind()
    if kind == "text":
        program = read_program(source.text(), source.notes)
        if program is not None:
            return json_game(program.document, options, source.notes)
        if options.columns is None:
            refuse_foreign_text(source.text())
    try:
        if kind in ("json", "npy"):
            return json_game(document_in(source), options, source.notes)
        return table_game(*table_in(source, options))
    except TooLargeError:
        raise
    except InputError:
        # The file may be of another kind altogether, and then that is the better thing to say.
        if holds_arrangement(source):
            raise InputError(NOT_A_GAME) from None
        raise
