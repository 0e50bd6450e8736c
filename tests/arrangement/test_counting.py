"""Counts by symmetry and by the kernels, against published counts and the plain methods."""

import json
import random
from collections import Counter
from fractions import Fraction
from itertools import permutations, product
from math import comb, factorial, inf
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import sympy

from arrangement import Arrangement, InputError, TooLargeError, families
from arrangement.invariants import calls, counting, residues
from arrangement.invariants.cone import Cone
from arrangement.invariants.face_bound import least_face_count
from arrangement.invariants.kernel.layout import NO_SYMMETRY
from arrangement.invariants.orbits import CompiledClimb, PlainClimb
from arrangement.invariants.recursion import Recursion
from arrangement.invariants.symmetry.angles import as_scaled
from arrangement.invariants.symmetry.group import find_group
from arrangement.invariants.whitney import first_kind, second_kind
from arrangement.watch import UNWATCHED
from tests.arrangement.samples import degenerate, random_planes

COUNTS = json.loads((Path(__file__).parent.parent / "cases" / "counts.json").read_text())
COXETER = {
    name: families.by_name(f"coxeter-{name[0]}", int(name[1]))
    for name in ("H3", "H4", "E6", "E7", "E8")
}
COXETER["F4"] = families.coxeter_f4()
PRIMES = list(sympy.primerange(3, 200_000))


def nothing(*_):
    pass


def disguised(arrangement, seed):
    """In other coordinates, with the rows shuffled, scaled and repeated, and with zero rows."""
    rng, d = random.Random(seed), arrangement.dimension
    change = np.zeros((d, d + 1), int)
    while np.linalg.matrix_rank(change[:, 1:]) < d:
        change = np.array([[rng.randint(-3, 3) for _ in range(d + 1)] for _ in range(d)])
    rows = np.array(arrangement.normals, dtype=object) @ change.astype(object)
    rows[:, 0] += arrangement.offsets
    rows = [*rows, *rng.choices(list(rows), k=2), 0 * rows[0], np.eye(d + 1, dtype=object)[0]]
    rows = [row * rng.choice([1, -1, Fraction(-2, 3), 7]) for row in rng.sample(rows, len(rows))]
    return Arrangement([row[1:] for row in rows], [row[0] for row in rows])


def symmetric(seed):
    """Orbits under permutations, perhaps affine, and perhaps with one number off by 1e-20."""
    rng = random.Random(seed)
    d, affine, rows = rng.randint(3, 4), rng.random() < 0.5, set()
    while len(rows) < 7:
        normal = [rng.choice([-1, 0, 0, 1, 1, 2]) for _ in range(d)]
        orbit = {(affine * (sum(normal) % 3), *image) for image in permutations(normal)}
        rows |= orbit if any(normal) and len(orbit) <= 12 else set()
    rows = [list(row) for row in sorted(rows)]
    if seed % 3 == 0:
        rng.choice(rows)[rng.randrange(d + 1)] += Fraction(1, 10**20)
    return disguised(Arrangement([row[1:] for row in rows], [row[0] for row in rows]), seed)


def check_against_the_plain_methods(arrangement):
    """Both climbs with and without symmetry, and the compiled recursion. Return the first kind."""
    assert calls.RECURSION.wait()
    assert calls.ORBITS.wait()
    cone = Cone(arrangement._rows)

    def whitney_numbers(kind_of_climb, chain):
        first, second = (kind_of_climb(cone, chain, cone.affine, inf, UNWATCHED) for _ in range(2))
        return list(first_kind(first, cone.rank)), second_kind(second, cone.rank)

    plain = whitney_numbers(PlainClimb, NO_SYMMETRY)
    chain = find_group(cone, UNWATCHED).chain
    blind = chain._replace(relations=chain.relations * 0)  # It leaves most orbits unmerged.
    assert whitney_numbers(PlainClimb, chain) == plain
    for each in (chain, blind, NO_SYMMETRY):
        assert whitney_numbers(CompiledClimb, each) == plain

    expected = Recursion(cone, cone.rows, UNWATCHED).attempt(10**9)
    assert Recursion(cone, cone.small_rows, UNWATCHED).run() == expected
    regions = sum(expected) if cone.affine else 2 * sum(expected)
    assert regions == sum(sums[0] for sums in plain[0])
    return plain[0]


@pytest.mark.parametrize(
    ("name", "n"), [("resonance", 6), ("resonance", 7), *product(["threshold"], [6, 7, 8])]
)
def test_published_counts(name, n):
    arrangement = families.by_name(name, n)
    assert arrangement.region_count() == COUNTS["regions"][name][str(n)]
    if whitney := COUNTS["unsigned_whitney_numbers"].get(f"{name} {n}"):
        assert list(map(abs, arrangement.whitney_numbers())) == whitney


@pytest.mark.parametrize("name", COXETER)
def test_coxeter_arrangements(name):
    arrangement, known = disguised(COXETER[name], 0), COUNTS["coxeter"][name]
    assert arrangement.characteristic_polynomial() == np.poly(known["exponents"]).tolist()
    assert arrangement.f_vector() == known["f_vector"]
    assert arrangement.is_simplicial()


@pytest.mark.parametrize(
    ("arrangement", "order"),
    [
        (families.resonance(6), factorial(7)),
        (families.threshold(6), 2**5 * factorial(6)),
        (families.braid(9), factorial(9)),
        (families.coxeter_b(5), 2**4 * factorial(5)),
        (families.coxeter_d(4), 576),  # Triality.
        (families.coxeter_f4(), 1152),  # Long and short roots can change places.
        (families.coxeter_g2(), 12),
        (families.coxeter_e(8), 696729600 // 2),
        (families.coxeter_h(3), 60),
        (families.coxeter_h(4), 7200),
        (families.coxeter_i(7), 14),
        (families.diagonals(7), 14),
        (families.catalan(5), 2 * factorial(5)),
        (families.coordinate(7), factorial(7)),
        (families.graphic(nx.petersen_graph()), 120),
        (families.graphic(nx.lollipop_graph(5, 3)), 120 * 6),
        (families.generic(9), 2),
        (random_planes(12, 3), 1),
    ],
)
def test_the_whole_group_is_found_in_any_coordinates(arrangement, order):
    assert arrangement.symmetry_order() == disguised(arrangement, 1).symmetry_order() == order


def test_a_near_symmetry_is_none():
    square = [[1, 0], [1, 0], [0, 1], [0, 1], [1, 1], [1, -1]]
    assert Arrangement(square, [1, -1, 1, -1, 0, 0]).symmetry_order() == 8
    broken = Arrangement(square, [1, -1, 1, -1, Fraction(1, 10**20), 0])
    assert broken.symmetry_order() == 2
    assert broken.region_count() == 18


@pytest.mark.parametrize("seed", range(24))
def test_counts_with_and_without_symmetry_agree(seed, monkeypatch):
    arrangement = symmetric(seed)
    plain = check_against_the_plain_methods(arrangement)
    assert seed % 3 == 0 or arrangement.symmetry_order() % 6 == 0
    for name in ("_LEAST_ORDER", "_SEARCH_STEPS", "_SEARCH_STEPS_PER_PAIR"):
        monkeypatch.setattr(counting, name, 0)
    monkeypatch.setattr(Recursion, "attempt", nothing)
    assert arrangement.poincare_polynomial()[::-1] == [sums[0] for sums in plain]


@pytest.mark.parametrize("seed", range(30))
def test_the_kernels_on_numbers_of_all_sizes(seed):
    arrangement = degenerate(seed, dimension=5, rows=11)
    if Cone(arrangement._rows).width > 1:
        check_against_the_plain_methods(arrangement)
    faces = sum(arrangement.f_vector())
    for limit in (40, faces - 1, 10**9):
        assert least_face_count(arrangement._rows, limit, UNWATCHED) <= faces
    assert least_face_count(arrangement._rows, faces - 1, UNWATCHED) == faces


@pytest.mark.parametrize("seed", range(8))
def test_multiples_of_the_kernels_primes_are_not_zero(seed):
    rng, (p, q) = random.Random(seed), (residues.kernel_prime(k) for k in range(2))
    rows = [[rng.choice([0, 1, 1, -1, p, q, p + 1, p * q]) for _ in range(4)] for _ in range(9)]
    check_against_the_plain_methods(Arrangement(rows))


def test_a_normal_that_vanishes_modulo_the_first_prime():
    assert calls.RECURSION.wait()
    normals = [[1, 0]] * 400 + [[1, 1], [residues.kernel_prime(0), 0]]
    assert Arrangement(normals, [*range(400), 0, -405]).region_count() == 804


@pytest.mark.parametrize("numbers", ["3 5 7 15", "3 sqrt(2) 3+sqrt(2)", "5 2*cos(pi/7) 2^(1/2)"])
def test_the_kernels_with_small_primes_of_which_many_are_unlucky(numbers, monkeypatch):
    batches = Counter()
    run = residues.Modular.run

    def counted(self, kernel):
        def tallied(rows):
            result = kernel(rows)
            batches["unlucky" if result is None else "lucky"] += 1
            return result

        return run(self, tallied)

    monkeypatch.setattr(residues.Modular, "run", counted)
    for seed in range(12):
        rng = random.Random(seed)
        monkeypatch.setattr(residues, "kernel_prime", lambda k, first=seed % 3: PRIMES[first + k])
        d, entries = rng.randint(2, 4), [0, 0, 1, 1, -1, *numbers.split()]
        normals = [rng.choices(entries, k=d) for _ in range(rng.randint(7, 11))]
        offsets = rng.choices(entries, k=len(normals)) if seed % 2 else None
        check_against_the_plain_methods(Arrangement(normals, offsets))
    assert min(batches["lucky"], batches["unlucky"]) > 50


def test_the_colours_of_the_symmetry_search_survive_an_unlucky_prime():
    rows = [(1, 0), (46339, 1), (425, 1), (10, 1), (0, 1)]
    assert sum(row[0] ** 2 for row in rows) == 2**31 - 1
    colours = as_scaled(residues.WholeRows(rows, None), UNWATCHED)
    assert colours.all()


def test_counts_beyond_64_bits():
    assert families.braid(22).region_count() == factorial(22)
    assert families.coordinate(45).f_vector() == [comb(45, k) * 2**k for k in range(46)]


def test_general_position_on_all_cores():
    assert calls.RECURSION.wait()
    assert random_planes(100, 3).poincare_polynomial() == [comb(100, k) for k in (3, 2, 1, 0)]
    assert random_planes(26, 6).region_count() == sum(comb(26, k) for k in range(7))


def test_orbits_that_do_not_fit_leave_the_count_to_the_recursion(monkeypatch):
    monkeypatch.setattr(counting, "_ORBIT_BYTES", 5_000)
    assert families.resonance(6).region_count() == COUNTS["regions"]["resonance"]["6"]


@pytest.mark.parametrize("method", ["region_count", "f_vector", "symmetry_order"])
@pytest.mark.parametrize("calls_before", [0, 12])
def test_an_error_from_progress_is_passed_on(method, calls_before):
    allowed = iter(range(calls_before))

    def stop(*_):
        if next(allowed, None) is None:
            raise TooLargeError("no time")

    with pytest.raises(TooLargeError, match="no time"):
        getattr(families.resonance(9), method)(progress=stop)


def test_progress_rises_to_the_end_and_flats_are_limited():
    seen = []
    regions = families.resonance(7).region_count(progress=lambda *state: seen.append(state))
    assert seen == sorted(seen)
    assert seen[-1] == (seen[-1][1], seen[-1][1], regions)
    with pytest.raises(TooLargeError, match="max_flats"):
        families.resonance(7).f_vector(max_flats=500)


@pytest.mark.parametrize("arrangement", [families.resonance(6), random_planes(16, 12, size=9)])
def test_too_many_faces_are_refused_from_the_counts(arrangement):
    seen = [0]
    with pytest.raises(TooLargeError, match="at least"):
        arrangement.faces(progress=lambda done, total, faces: seen.append(faces))
    assert max(seen) == 0


@pytest.mark.parametrize("seed", range(20))
def test_the_other_invariants_by_their_definitions(seed):
    arrangement = degenerate(seed, dimension=4, rows=7)
    ranks, faces = dict(arrangement.intersection_poset().nodes(data="rank")), arrangement.faces()
    first, second = np.zeros((2, arrangement.rank + 1, arrangement.rank + 1), int)
    for low in ranks:
        mobius = {}
        for high in sorted((flat for flat in ranks if low <= flat), key=len):
            mobius[high] = (high == low) - sum(m for flat, m in mobius.items() if flat < high)
            first[ranks[low], ranks[high]] += mobius[high]
            second[ranks[low], ranks[high]] += 1
    assert arrangement.doubly_indexed_whitney_numbers() == first.tolist()
    assert arrangement.doubly_indexed_whitney_numbers(2) == second.tolist()
    base = faces.regions()[-1]
    tally = Counter(base.distance(region) for region in faces.regions())
    assert arrangement.distance_enumerator(base) == [tally[k] for k in sorted(tally)[::-1]]
    if (centre := arrangement.centre()) is None:
        assert all(any(face.signs) for face in faces)
    else:
        assert centre.dimension == faces[0].dimension
        for step in [[0] * arrangement.dimension, *centre.directions]:
            assert not any(arrangement.signs(np.add(centre.point, step)))


def test_the_distance_enumerator_of_a_reflection_group_factors():
    expected = np.ones(1, int)
    for exponent in COUNTS["coxeter"]["F4"]["exponents"]:
        expected = np.convolve(expected, [1] * (exponent + 1))
    assert families.coxeter_f4().distance_enumerator([1, 1, 1, 1]) == expected.tolist()


def test_bad_arguments():
    braid = families.braid(3)
    for call, message in [
        (lambda: braid.distance_enumerator([1, 1, 0]), "lies on row 0"),
        (lambda: braid.distance_enumerator(families.shi(3).regions()[0]), "another"),
        (lambda: braid.doubly_indexed_whitney_numbers(3), "kind"),
        (lambda: braid.f_vector(max_flats=0), "max_flats"),
        (lambda: families.coxeter_e(9), "6, 7 and 8"),
        (lambda: families.by_name("coxeter-f4", 4), "no size"),
    ]:
        with pytest.raises(InputError, match=message):
            call()
