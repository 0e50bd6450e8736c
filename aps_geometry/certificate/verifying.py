"""The checker, with the package's own types and errors."""

import os
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

from aps_geometry.certificate import checker
from aps_geometry.certificate.narration import narrate
from aps_geometry.model import Game
from aps_geometry.text import counted, number
from arrangement.errors import InputError
from arrangement.watch import Watch

__all__ = ["Certificate", "Verification", "load", "run_checker", "verify"]


@dataclass(frozen=True, repr=False)
class Certificate:
    """A claim about a game, with its proof. Only ``verify`` tells whether a stranger's holds.

    Attributes
    ----------
    document : dict
        The JSON object, in the format of docs/certificates.md.
    """

    document: dict[str, Any]

    def __post_init__(self) -> None:
        _ = self._assertion  # A document that states no claim is refused at once.

    @cached_property
    def _assertion(self) -> checker.Assertion:
        return _assertion_of(self.document)

    @cached_property
    def game(self) -> Game:
        """The game that the claim is about."""
        names = self.document["game"]
        return Game(self._assertion.values, names["bidders"], names["items"])

    @property
    def epsilon(self) -> Fraction:
        """The epsilon that the claim is about."""
        return self._assertion.epsilon

    @property
    def claim(self) -> str:
        """The claim in words."""
        claim, values, epsilon, _ = self._assertion
        size = f"{counted(len(values), 'bidder')} and {counted(len(values[0]), 'item')}"
        words = checker.CLAIMS[claim].format(number(epsilon, whole=True))
        return f"this game of {size} {words}"

    def case_analysis(self) -> str:
        """The proof in words, a step on each line. If it does not hold, raise ``InputError``."""
        verification = verify(self)
        if not verification:
            raise InputError(f"the certificate does not hold: {verification.reason}")
        return "\n".join(narrate(self.document))

    def __repr__(self) -> str:
        return f"<Certificate that {self.claim}>"


@dataclass(frozen=True)
class Verification:
    """Whether a certificate proves its claim. It is true in an ``if`` just when it does.

    Attributes
    ----------
    holds : bool
        Whether the claim is proved. If not, the claim may still be true.
    reason : str or None
        The first fault, if there is one.
    steps : int
        The number of steps that were checked and hold.
    certificate : Certificate
        What was checked.
    """

    holds: bool
    reason: str | None
    steps: int
    certificate: Certificate = field(repr=False)

    def __bool__(self) -> bool:
        return self.holds


def verify(
    certificate: Certificate | dict[str, Any] | str | os.PathLike[str],
    *,
    progress: Callable[[int], None] | Watch | None = None,
) -> Verification:
    """Check a certificate in exact arithmetic, with no code of the solvers.

    Parameters
    ----------
    certificate : Certificate, dict or path
        A certificate, its JSON object, or the file that holds it.
    progress : callable, optional
        Called after each step with the number of steps so far.

    Returns
    -------
    Verification
        Whether the claim is proved, and if not, why.

    Raises
    ------
    InputError
        If the file is damaged or too large, states no claim, or has a field that the checker does
        not know, such as budgets.

    Examples
    --------
    >>> from aps_geometry import certify, solve
    >>> certificate = certify(solve(Game([["1/2", 1], ["1/2", "3/10"]]), "2/25"))
    >>> verify(certificate).holds, verify(certificate.document | {"epsilon": "7/72"}).holds
    (True, False)
    """
    watch = _watch_steps(progress)
    if isinstance(certificate, dict):
        certificate = Certificate(certificate)
    elif not isinstance(certificate, Certificate):
        certificate = load(certificate)
    return run_checker(certificate, watch)


def run_checker(
    certificate: Certificate, watch: Watch, rational: checker.Rational = Fraction
) -> Verification:
    """Check a certificate with this type of exact numbers, and tick the watch after each step."""
    document = certificate.document
    assertion = _assertion_of(document, rational)  # Read it again: it may have been edited since.
    proof = document.get("proof")
    total = len(proof) if isinstance(proof, list) else None
    steps = 0

    def after_step(place: int) -> None:
        nonlocal steps
        steps = place
        watch.tick("checking the proof", place, total)

    try:
        checker.check(document, assertion, after_step)
    except checker.Invalid as error:
        return Verification(False, str(error), steps, certificate)
    return Verification(True, None, steps, certificate)


def load(path: str | os.PathLike[str]) -> Certificate:
    """The certificate in a file, or on standard input for ``-``, as the checker reads it."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected a certificate or its file, got {type(path).__name__}")
    try:
        document = checker.read(path)
        if isinstance(document, dict) and document.get("format") == "aps-result":
            raise InputError("it holds no aps-certificate, but a result, which 'aps check' takes")
        return Certificate(document)
    except (checker.Invalid, InputError) as error:
        name = "standard input" if path == "-" else os.fspath(path)
        raise InputError(f"cannot read {name}: {error}") from None


def _watch_steps(progress: Callable[[int], None] | Watch | None) -> Watch:
    """The watch for a ``progress(steps)``. Our own callers pass a watch as it is."""
    if isinstance(progress, Watch):
        return progress
    if progress is None:
        return Watch()
    return Watch(listener=lambda watch: progress(watch.done))


def _assertion_of(
    document: checker.Json, rational: checker.Rational = Fraction
) -> checker.Assertion:
    try:
        return checker.statement(document, rational)
    except checker.Invalid as error:
        raise InputError(str(error)) from None
