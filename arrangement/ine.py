"""Write a polyhedron in the H-format of cdd and lrs."""

from collections.abc import Sequence

from arrangement.errors import InputError
from arrangement.exact.algebraic import Algebraic, Number
from arrangement.exact.rationals import excerpt, fraction_text
from arrangement.exact.rows import LinearRow


def ine_text(
    dimension: int, inequalities: Sequence[LinearRow], equalities: Sequence[LinearRow]
) -> str:
    """A line ``b a1 ... ad`` means ``b + a . x >= 0``, or ``= 0`` if ``linearity`` lists it."""
    rows = [(-offset, *normal) for normal, offset in (*equalities, *inequalities)]
    body = [" ".join(map(_entry_text, row)) for row in rows]
    if not body:  # The format needs a row, and 1 >= 0 holds everywhere.
        body = ["1" + " 0" * dimension]
    lines = ["H-representation"]
    if equalities:
        numbers = " ".join(str(k + 1) for k in range(len(equalities)))
        lines.append(f"linearity {len(equalities)} {numbers}")
    lines += ["begin", f"{len(body)} {dimension + 1} rational", *body, "end"]
    return "\n".join(lines) + "\n"


def _entry_text(entry: Number) -> str:
    if isinstance(entry, Algebraic):
        raise InputError(
            f"an .ine file holds only rational numbers, and {excerpt(str(entry))} is irrational"
        )
    return fraction_text(entry)
