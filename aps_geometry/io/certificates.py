"""Saved certificates. The checker loads on first use, so that other commands do not wait."""

import os
from io import StringIO
from typing import TYPE_CHECKING

from aps_geometry.io.atomic import atomic_write
from aps_geometry.io.writing import write_json
from arrangement.errors import InputError, TooLargeError

if TYPE_CHECKING:
    from aps_geometry.certificate import Certificate

__all__ = ["read_certificate", "write_certificate"]


def write_certificate(certificate: "Certificate", path: str | os.PathLike[str]) -> None:
    """Save a certificate atomically, as JSON with a step on each line.

    Parameters
    ----------
    certificate : Certificate
        What ``certify`` returned.
    path : path
        The file to write.

    Raises
    ------
    InputError
        If the file cannot be written.
    TooLargeError
        If it would be too large for the checker to read.

    Examples
    --------
    >>> from aps_geometry import Game, certify, solve, verify
    >>> write_certificate(certify(solve(Game([[1], [2]]))), "none.json")
    >>> verify("none.json").holds
    True
    """
    from aps_geometry.certificate import Certificate, checker

    if not isinstance(certificate, Certificate):
        raise InputError(f"expected a Certificate, got {type(certificate).__name__}: use certify")
    document = dict(certificate.document)
    if isinstance(document.get("proof"), list):
        document["proof"] = iter(document["proof"])  # An iterator is written an entry a line.
    text = StringIO()
    write_json(document, text)
    data = text.getvalue().encode()
    try:
        checker.measure(data)
    except checker.Invalid as error:
        raise TooLargeError(f"the checker would refuse the file, as {error}") from None
    with atomic_write(path, "wb") as file:
        file.write(data)


def read_certificate(path: str | os.PathLike[str]) -> "Certificate":
    """Read a certificate without checking its proof, which ``verify`` does.

    Parameters
    ----------
    path : path
        The file to read.

    Returns
    -------
    Certificate
        The claim, its game and its proof.

    Raises
    ------
    InputError
        If the file is damaged or too large, or states no claim.

    Examples
    --------
    >>> from aps_geometry import Game, certify, solve
    >>> write_certificate(certify(solve(Game([[1], [2]]))), "none.json")
    >>> read_certificate("none.json")
    <Certificate that this game of 2 bidders and 1 item has no equilibrium at epsilon = 0>
    """
    from aps_geometry.certificate.verifying import load

    return load(path)
