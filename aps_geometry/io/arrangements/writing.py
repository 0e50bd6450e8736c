"""Writing an arrangement so that it reads back exactly."""

import os
from pathlib import Path

from aps_geometry.io.atomic import atomic_write
from aps_geometry.io.formats import ARRANGEMENT
from aps_geometry.io.writing import write_json
from arrangement import Arrangement
from arrangement.errors import InputError

__all__ = ["write_arrangement"]


def write_arrangement(arrangement: Arrangement, path: str | os.PathLike[str]) -> None:
    """Save an arrangement as JSON, with each number exact, also an irrational one.

    Parameters
    ----------
    arrangement : Arrangement
        The hyperplanes.
    path : str or path
        The file, whose name ends in ``.json``. An older one stays until the new one is whole.

    Returns
    -------
    None

    Raises
    ------
    InputError
        If the file cannot be written.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> from aps_geometry.io import read_arrangement
    >>> lines = Arrangement([["sqrt(2)", 1], [0, 1]], [0, "1/3"])
    >>> with TemporaryDirectory() as folder:
    ...     write_arrangement(lines, Path(folder, "lines.json"))
    ...     read_arrangement(Path(folder, "lines.json")) == lines
    True
    """
    if not isinstance(arrangement, Arrangement):
        raise InputError(f"expected an Arrangement, got {type(arrangement).__name__}")
    if Path(path).suffix.lower() != ".json":
        raise InputError(f"cannot write {os.fspath(path)}: an arrangement is saved as .json")
    document = ARRANGEMENT.header(1 if arrangement.is_rational else 2)
    document["dimension"] = arrangement.dimension
    document["hyperplanes"] = (row._asdict() for row in arrangement)
    with atomic_write(path) as file:
        write_json(document, file)
