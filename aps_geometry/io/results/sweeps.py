"""The JSON of a sweep's summary. ``sweep/`` reads games from here, so this cannot import it."""

from collections.abc import Sequence
from dataclasses import Field, fields
from fractions import Fraction
from typing import ClassVar, Protocol

from aps_geometry.io.fields import named_fields
from aps_geometry.io.formats import SWEEP_SUMMARY, Document
from arrangement.exact.rationals import fraction_text

__all__ = ["sweep_document"]

_BUDGET_FIELDS = ("has_budgets", "budget_share", "worst_liquid_ratio")


class SummaryRow(Protocol):
    """A ``sweep.Summary``. All its fields are written."""

    __dataclass_fields__: ClassVar[dict[str, Field[object]]]

    @property
    def has_budgets(self) -> bool:
        """Whether its games have budgets."""


def sweep_document(target: Fraction, run: Document, summary: Sequence[SummaryRow]) -> Document:
    """The facts about the ``run``, and a row for each kind of game."""
    has_budgets = any(row.has_budgets for row in summary)
    rows = []
    for row in summary:
        names = [field.name for field in fields(row)]
        if not has_budgets:
            names = [name for name in names if name not in _BUDGET_FIELDS]
        rows.append(named_fields(row, *names))
    header = SWEEP_SUMMARY.header(2 if has_budgets else 1)
    return header | {"target": fraction_text(target)} | run | {"summary": rows}
