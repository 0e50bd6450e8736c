"""Saito's criterion, by linear algebra, for hyperplanes that have multiplicities.

A *derivation* of degree d is a vector field whose components are homogeneous polynomials of that
degree. For each hyperplane with the normal a and the multiplicity m, the product of a with the
field must be divisible by (a . x)^m. These are linear conditions on its coefficients.

Take as many derivations as there are coordinates, with degrees that add up to the sum of the
multiplicities. Their determinant is divisible by each (a . x)^m, so it is a constant times the
product of those. Saito's criterion says that they are a basis exactly if the constant is not zero,
and one point off the hyperplanes shows that. So only the derivations' values at that point matter.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, combinations_with_replacement, count
from math import comb, prod
from typing import TYPE_CHECKING, NamedTuple

from arrangement.errors import TooLargeError
from arrangement.exact.algebraic import Scalar, number_in
from arrangement.exact.linalg import Homogeneous, Integers, dot, primitive
from arrangement.exact.reals import coefficients, common_field, quotient
from arrangement.invariants.normal_form import normal_form
from arrangement.watch import Watch

if TYPE_CHECKING:
    from arrangement.exact.number_fields.field import NumberField

MAX_ENTRIES = 4_000_000
"""The largest system of rational equations that is solved."""

Monomial = Integers
"""The power of each coordinate."""
Polynomial = dict[Monomial, Scalar]
Condition = dict[int, Scalar]
"""A linear form in the unknown coefficients, by their numbers."""


class _Unknown(NamedTuple):
    """The coefficient of one monomial in one component of a derivation."""

    component: int
    monomial: Monomial


def has_basis(
    multiplicities: Mapping[Homogeneous, int], degrees: Sequence[int], watch: Watch
) -> bool:
    """Whether the derivations have a basis of these degrees, which add up to the multiplicities.

    The keys are distinct normals that span their space.
    """
    # Choose coordinates in which the heaviest hyperplanes are x_i = 0. Component i is then a
    # multiple of a power of x_i, which saves most of the unknowns.
    heaviest_first = sorted(multiplicities, key=lambda normal: -multiplicities[normal])
    normals = map(tuple, normal_form(heaviest_first).tolist())
    weights = dict(zip(normals, map(multiplicities.__getitem__, heaviest_first), strict=True))
    field = common_field(chain.from_iterable(weights))
    point = _point_off(list(weights))
    width = len(point)
    least_powers = [weights.pop(_variable(width, i)) for i in range(width)]

    # A derivation times a polynomial has a parallel value, so the values of each degree include
    # those of the lower ones. An independent choice exists if each degree has enough of them.
    for degree in sorted(set(degrees)):
        needed = len([other for other in degrees if other <= degree])
        unknowns = []
        for unknown in _unknowns(degree, least_powers):
            unknowns.append(unknown)
            _admit(len(unknowns), len(unknowns), field)
        conditions: list[Condition] = []
        for done, (normal, multiplicity) in enumerate(weights.items()):
            watch.tick(f"derivations of degree {degree}", done, len(weights))
            conditions += _divisibility(unknowns, normal, multiplicity, degree)
            _admit(len(conditions), len(unknowns), field)

        # On the solutions, the values have the rank that they add to the conditions.
        without_values = _rank(conditions, len(unknowns), field)
        watch.tick()
        with_values = _rank(conditions + _values_at(unknowns, point), len(unknowns), field)
        if with_values - without_values < needed:
            return False
    return True


def _point_off(normals: Sequence[Homogeneous]) -> Integers:
    """A point (1, t, t^2, ...) on no hyperplane. Each hyperplane holds only a few such points."""
    points = (tuple(t**k for k in range(len(normals[0]))) for t in count(1))
    return next(point for point in points if all(dot(normal, point) for normal in normals))


def _unknowns(degree: int, least_powers: Sequence[int]) -> Iterator[_Unknown]:
    width = len(least_powers)
    for component, least in enumerate(least_powers):
        if least > degree:
            continue
        for factors in combinations_with_replacement(range(width), degree - least):
            powers = [factors.count(i) for i in range(width)]
            powers[component] += least
            yield _Unknown(component, tuple(powers))


def _divisibility(
    unknowns: Sequence[_Unknown], normal: Homogeneous, multiplicity: int, degree: int
) -> list[Condition]:
    """The conditions of one hyperplane.

    On it, one coordinate x_j is a linear form L in the others. Put x_j = L + h into the product of
    the normal and the derivation. All terms with fewer than ``multiplicity`` factors h must vanish.
    """
    j = next(i for i, x in enumerate(normal) if x)
    form = {i: quotient(-x, normal[j]) for i, x in enumerate(normal) if x and i != j}
    powers_of_form = _powers(form, len(normal), degree)

    # A term is named by its monomial, in which h takes the place of x_j.
    terms: defaultdict[Monomial, Condition] = defaultdict(dict)
    for number, (component, monomial) in enumerate(unknowns):
        if not normal[component]:
            continue
        power = monomial[j]
        for power_of_h in range(min(multiplicity, power + 1)):
            factor = comb(power, power_of_h) * normal[component]
            rest = (*monomial[:j], power_of_h, *monomial[j + 1 :])
            for part, coefficient in powers_of_form[power - power_of_h].items():
                terms[_times(rest, part)][number] = factor * coefficient
    return list(terms.values())


def _values_at(unknowns: Sequence[_Unknown], point: Integers) -> list[Condition]:
    """Each component of the derivation at a point."""
    values: list[Condition] = [{} for _ in point]
    for number, (component, monomial) in enumerate(unknowns):
        values[component][number] = prod(x**k for x, k in zip(point, monomial, strict=True))
    return values


def _powers(form: Mapping[int, Scalar], width: int, degree: int) -> list[Polynomial]:
    """The powers of a linear form, from 0 to the degree."""
    powers: list[Polynomial] = [{(0,) * width: 1}]
    for _ in range(degree):
        product: Polynomial = defaultdict(int)
        for monomial, coefficient in powers[-1].items():
            for i, x in form.items():
                product[_times(monomial, _variable(width, i))] += coefficient * x
        powers.append(product)
    return powers


def _variable(width: int, coordinate: int) -> Monomial:
    return tuple([1 if i == coordinate else 0 for i in range(width)])


def _times(first: Monomial, second: Monomial) -> Monomial:
    return tuple([a + b for a, b in zip(first, second, strict=True)])


def _admit(conditions: int, unknowns: int, field: "NumberField | None") -> None:
    size = conditions * unknowns * (1 if field is None else field.degree**2)
    if size > MAX_ENTRIES:
        raise TooLargeError(
            "freeness is not settled by the polynomial or by the restrictions, and the equations "
            f"of the derivations have more than {MAX_ENTRIES:,} entries, which is the limit"
        )


def _rank(forms: Sequence[Condition], unknowns: int, field: "NumberField | None") -> int:
    """The exact rank over the field."""
    rows = [[form.get(k, 0) for k in range(unknowns)] for form in forms]
    if not rows or not unknowns:
        return 0
    if field is None:
        return _rational_rank(rows)

    # flint has no such fields. But over the rationals, the rows times 1, t, t^2, ... span the same
    # space, where t is the generator. Its dimension there is larger by the field's degree.
    generator = number_in(field, field.from_coefficients([0, 1]))
    rational = []
    for row in rows:
        for power in range(field.degree):
            factor = generator**power
            entries = [coefficients(field, x * factor) for x in row]
            rational.append(list(chain.from_iterable(entries)))
    return _rational_rank(rational) // field.degree


def _rational_rank(rows: Sequence[Sequence[Scalar]]) -> int:
    from flint import fmpz_mat

    return fmpz_mat([list(map(int, primitive(row))) for row in rows]).rank()
