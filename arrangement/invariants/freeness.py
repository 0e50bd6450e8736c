"""Whether a cone is free: whether its derivations have a basis. The cheap tests come first."""

from collections import Counter
from typing import NamedTuple

from arrangement.exact.linalg import Integers, eliminate, pivot, unoriented
from arrangement.invariants.cone import Cone, linear
from arrangement.invariants.counting import restriction, unsigned_coefficients
from arrangement.invariants.derivations import has_basis
from arrangement.watch import Watch

_RESTRICTIONS_TRIED = 8
"""Each costs a polynomial, and the derivations decide without any."""


class Decision(NamedTuple):
    """The exponents of a free cone, or None, and the step that decided."""

    exponents: Integers | None
    reason: str


def decide_freeness(cone: Cone, counts: Integers, watch: Watch) -> Decision:
    """For a central cone, with the sizes of its characteristic polynomial's coefficients."""
    # Step 1, Terao: if the arrangement is free, its exponents are the roots of the polynomial.
    exponents = _whole_roots(counts)
    if exponents is None:
        return Decision(None, "the characteristic polynomial has a root that is not whole")
    return _with_exponents(cone, exponents, watch)


def _with_exponents(cone: Cone, exponents: Integers, watch: Watch) -> Decision:
    if cone.is_independent:
        return Decision(exponents, "the hyperplanes are independent")
    if cone.rank == 2:
        return Decision(exponents, "the rank is 2")

    # Step 2, Abe's division theorem. It settles most free arrangements, but refutes none.
    if _has_free_divisor(cone, exponents, watch):
        return Decision(exponents, "a free restriction's polynomial divides its own")

    # Step 3, Ziegler, and for the converse Abe and Yoshinaga: the arrangement is free exactly if
    # its restriction to any hyperplane, with multiplicities, is free with the other exponents.
    onto, *others = linear(cone.rows)
    column = pivot(onto)
    multiplicities = Counter(unoriented(eliminate(row, onto, column))[1:] for row in others)
    if has_basis(multiplicities, exponents[1:], watch):
        return Decision(exponents, "its derivations have a basis, by Saito's criterion")
    return Decision(None, "the polynomial factors, but the derivations have no basis")


def _has_free_divisor(cone: Cone, exponents: Integers, watch: Watch) -> bool:
    """Whether the first restriction whose polynomial divides the cone's is free."""
    tried = 0
    for row in reversed(range(len(cone.rows))):
        watch.tick()
        induced = restriction(cone, row)
        # The exponents add up to the number of hyperplanes, which tells the one that must go.
        dropped = len(cone.rows) - len(induced)
        if dropped not in exponents:
            continue
        remaining = list(exponents)
        remaining.remove(dropped)
        smaller = Cone(induced)
        if _whole_roots(unsigned_coefficients(smaller, watch)) == tuple(remaining):
            return _with_exponents(smaller, tuple(remaining), watch).exponents is not None
        tried += 1
        if tried == _RESTRICTIONS_TRIED:
            break
    return False


def _whole_roots(counts: Integers) -> Integers | None:
    """The rising numbers e with w_0 + w_1 x + ... = (1 + e_1 x) (1 + e_2 x) ..., if they exist."""
    roots = []
    root = 1
    while len(counts) > 1:
        if root > counts[1]:  # That is the sum of the remaining roots.
            return None
        # Divide by 1 + root x. The last entry is the remainder.
        divided = [1]
        for count in counts[1:]:
            divided.append(count - root * divided[-1])
        if divided[-1] == 0:
            roots.append(root)
            counts = tuple(divided[:-1])
        else:
            root += 1
    return tuple(roots)
