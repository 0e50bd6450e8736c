"""The JSON of the answers that are only printed: the examples, and the check of a certificate."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Protocol

from aps_geometry.io.fields import named_fields
from aps_geometry.io.formats import EXAMPLES, Document

if TYPE_CHECKING:
    from aps_geometry.certificate import Verification

__all__ = ["ListedExample", "examples_document", "verification_document"]


class ListedExample(Protocol):
    """A game that ``aps example`` can write."""

    @property
    def summary(self) -> str:
        """What it is, in a few words."""

    @property
    def defaults(self) -> Mapping[str, object]:
        """Its flags, with their defaults."""


def examples_document(examples: Mapping[str, ListedExample]) -> Document:
    """The examples by name."""
    entries = [
        {"name": name, "summary": example.summary, "parameters": example.defaults}
        for name, example in examples.items()
    ]
    return EXAMPLES.header() | {"examples": entries}


def verification_document(verdict: "Verification", analysis: Sequence[str]) -> Document:
    """Whether a certificate holds, what it claims, and any lines of its case analysis."""
    certificate = verdict.certificate
    document = named_fields(verdict, "holds", "reason", "steps")
    document["claim"] = certificate.document["claim"]
    document["epsilon"] = certificate.document["epsilon"]
    document["statement"] = certificate.claim
    if analysis:
        document["explanation"] = "\n".join(analysis)
    return document
