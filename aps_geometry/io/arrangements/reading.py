"""Reading an arrangement from a file of any supported kind."""

from aps_geometry.io.arrangements.columns import (
    Found,
    are_coordinates,
    coefficients,
    from_rows,
    heads_offsets,
    is_settled,
    turned,
)
from aps_geometry.io.arrangements.ine import read_ine
from aps_geometry.io.arrangements.json_arrangements import (
    FOR_GAMES_HINT,
    from_document,
    from_equations,
)
from aps_geometry.io.arrangements.lists import entries_in
from aps_geometry.io.arrangements.scripts import read_script
from aps_geometry.io.kinds import are_equations, is_ine, is_script
from aps_geometry.io.notation import plain_text
from aps_geometry.io.notes import Assumption, warn_of
from aps_geometry.io.options import FOR_ARRANGEMENTS, FOR_GAMES, ReadOptions, takes_options
from aps_geometry.io.programs import ProgramData, document_in, read_program
from aps_geometry.io.reading import ArrangementReading
from aps_geometry.io.source import Location, Source, opened
from aps_geometry.io.statements import Statement
from aps_geometry.io.tables.advice import with_hint
from aps_geometry.io.tables.headings import has_header, has_names
from aps_geometry.io.tables.labels import heads_bidders
from aps_geometry.io.tables.table_games import table_in
from aps_geometry.io.values import CellError
from aps_geometry.text import listed
from arrangement import Arrangement
from arrangement.errors import InputError, TooLargeError

__all__ = ["arrangement_in", "read_arrangement"]

_FOR_MATRICES = ("transpose", *FOR_ARRANGEMENTS)
_OF_PROGRAMS = (".m", ".py", ".r", ".jl", ".sage", ".m2", ".pl")


@takes_options(*FOR_GAMES)
def read_arrangement(path: Location, **options: object) -> Arrangement:
    """Read hyperplanes ``normal . x = offset`` from equations, a table, JSON or a script.

    Parameters
    ----------
    path : str, path or open file
        The file, or "-" for standard input. Equations may be in LaTeX, or Sage's expressions.
    transpose : bool, optional
        Whether a table has a column, not a row, per hyperplane.
    header, names : bool, optional
        Whether the file's first row, or its first column, holds names.
    offsets : bool, optional
        Whether the last number of a hyperplane is its offset, which is the default.
    form : {"bias", "bias-first", "slope"}, optional
        Whether a row is ``a . x + c = 0`` with c last or first, or the graph ``y = a . x + c``.
    ignore_rows, ignore_columns, keep_rows, keep_columns : container of int, optional
        What to leave out and what to keep, as for `read_game`.
    delimiter, decimal, encoding, sheet, merged, case : str, optional
        The format, as for `read_game`.

    Returns
    -------
    Arrangement
        With the hyperplanes in the order of the file.

    Raises
    ------
    InputError
        If the file cannot be read, or could be read in two ways.

    Warns
    -----
    ReadingWarning
        If a part of the file was left out, or something was assumed.

    Examples
    --------
    >>> from io import StringIO
    >>> read_arrangement(StringIO("x + 2y = 3; x = y")).region_count()
    4
    """
    settings = ReadOptions.from_keywords(options)
    with opened(path, settings.encoding) as source:
        reading = arrangement_in(source, settings)
    warn_of(reading.notes, reading.source)
    return reading.arrangement


def arrangement_in(source: Source, options: ReadOptions) -> ArrangementReading:
    """The arrangement in an opened input."""
    options.refuse("an arrangement, only to a game", *FOR_GAMES)
    notes = source.notes
    kind = source.kind()
    if kind in ("json", "npy"):
        options.refuse_for("JSON or an array", *_FOR_MATRICES, "decimal", "encoding", "case")
        found = from_document(document_in(source), options, notes)
    elif kind == "text":
        found = _from_text(source, options)
    else:
        found = _from_table(source, options)
    zeros = [str(k) for k, normal in enumerate(found.arrangement.normals, 1) if not any(normal)]
    if zeros:
        notes.append(f"a zero normal cuts nothing (hyperplane {listed(zeros)})")
    variables = None if found.variables is None else tuple(found.variables)
    return ArrangementReading(
        found.arrangement, variables, source.name, tuple(notes), found.sign_doubt
    )


def _from_text(source: Source, options: ReadOptions) -> Found:
    """The text is cdd's format, a script, a program's matrix, equations, or else a table."""
    notes = source.notes
    if source.suffix == ".ine" or is_ine(source.text()):
        options.refuse_for("an .ine file", "encoding")
        return Found(Arrangement(*read_ine(source.text(), notes)))
    text = source.text()
    script = read_script(text, options.case, notes) if is_script(text) else None
    if script is not None:
        options.refuse_for("a script", "encoding", "case")
        return from_equations(script.entries, notes, script.variables)
    program = read_program(text, notes)
    if program is not None:
        options.refuse_for("a matrix", *_FOR_MATRICES, "encoding", "case")
        _refuse_unknown_convention(program, source.suffix, options)
        return from_document(program.document, options, notes, is_program=True)
    try:
        if are_equations(text):
            options.refuse_for("equations", "encoding")
            return from_equations(entries_in([Statement(1, plain_text(text))], notes), notes)
        return _from_table(source, options)
    except TooLargeError:
        raise
    except InputError as error:
        if source.suffix not in _OF_PROGRAMS:
            raise
        advice = "programs are not run, so write out a matrix of numbers, or the equations alone"
        raise InputError(f"{error} ({advice})") from None


def _refuse_unknown_convention(program: ProgramData, suffix: str, options: ReadOptions) -> None:
    """A matrix of computer algebra mostly holds normals alone, in its rows or in its columns."""
    is_named = isinstance(program.document, dict) and "normals" in program.document
    if is_settled(options) or options.transpose is not None or is_named:
        return
    if program.system == "Macaulay2" or suffix == ".m2":
        raise InputError(
            "a matrix of Macaulay2 usually has a normal in each column, and no offsets: pass "
            "--transpose --no-offsets if this one has, or --offsets if each row ends in its offset"
        )
    if program.system or suffix in (".jl", ".sage"):
        raise InputError(
            "a matrix of Oscar, Sage or polymake usually holds normals, and no offsets: pass "
            "--no-offsets if each row is one, or --transpose --no-offsets if each column is, or "
            "--offsets if each row ends in its offset, or --form bias-first if it begins with its "
            "constant term"
        )


def _from_table(source: Source, options: ReadOptions) -> Found:
    grid, options = table_in(source, options)
    notes = grid.notes
    header = has_header(grid, options)
    corner = grid.cells[0]
    # A coefficient such as c is no heading of names, as the i or n of a counter may be.
    heads_numbers = heads_offsets(corner) or (corner in tuple("abcdm") and not options.transpose)
    begins_with_numbers = options.names is None and header and heads_numbers
    names = not begins_with_numbers and has_names(grid, header, options)
    top = 1 if header else 0
    left = 1 if names else 0
    try:
        numbers = coefficients(*grid.block(top, left), notes, options.decimal, grid.delimiter)
    except CellError as error:
        raise with_hint(error, grid, top, left) from None
    width = grid.width - left
    rows = [numbers[start : start + width] for start in range(0, len(numbers), width)]

    if header:
        notes.append(f"row {grid.numbers[0]} is a header")
    if names:
        notes.append(f"column {grid.columns[0]} holds names")
    if options.transpose:
        headings = grid.column(0, top) if names else []
    else:
        headings = grid.row(0).cells[left:] if header else []
    if header and names and heads_bidders(corner):
        notes.append(Assumption(f"it looks like a game, not like hyperplanes ({FOR_GAMES_HINT})"))
        headings = headings if are_coordinates(headings) else []
    return from_rows(turned(rows, options, notes), headings, options, notes)
