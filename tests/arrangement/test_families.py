"""The families against closed formulas and known sequences."""

import json
from math import comb, factorial

import networkx as nx
import numpy as np
import pytest

from arrangement import InputError, Polyhedron, TooLargeError, families
from tests.arrangement.samples import load
from tests.support import ROOT

COUNTS = json.loads((ROOT / "tests" / "cases" / "counts.json").read_text())

ROOTS = {
    "coordinate": lambda n: [1] * n,
    "braid": range,
    "coxeter-b": lambda n: range(1, 2 * n, 2),
    "coxeter-d": lambda n: [*range(1, 2 * n - 2, 2), n - 1],
    "shi": lambda n: [0] + [n] * (n - 1),
    "ish": lambda n: [0] + [n] * (n - 1),
    "ish-b": lambda n: [2 * n] * n,
    "catalan": lambda n: [0, *range(n + 1, 2 * n)],
}


@pytest.mark.parametrize("name", ROOTS)
@pytest.mark.parametrize("n", range(1, 7))
def test_polynomials_that_factor(name, n):
    expected = np.poly(list(ROOTS[name](n))).tolist()
    assert families.by_name(name, n).characteristic_polynomial() == expected


@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("linial", [1, 2, 7, 36, 246, 2104]),
        ("semiorder", [1, 3, 19, 183, 2371]),
        ("resonance", [2, 6, 32, 370, 11292, 1066044]),
        ("threshold", [2, 4, 14, 104, 1882, 94572]),
    ],
)
def test_known_numbers_of_regions(name, counts):
    assert [families.by_name(name, n + 1).region_count() for n in range(len(counts))] == counts


def test_listed_regions():
    assert len(families.braid(5).regions()) == factorial(5)
    assert len(families.shi(4).regions()) == 5**3
    assert families.braid(12).region_count() == factorial(12)
    assert families.braid(5).whitney_numbers(2) == [1, 10, 25, 15, 1]
    assert families.coxeter_d(4).is_simplicial()
    assert families.coxeter_b(6).is_simplicial()
    assert not families.resonance(5).is_simplicial()


@pytest.mark.parametrize(
    "case",
    ["braid_5", "catalan_3", "coxeter_b_4", "linial_4", "resonance_4", "shi_5", "threshold_4"],
)
def test_rows_match_the_reference_cases(case):
    name, _, n = case.rpartition("_")
    assert families.by_name(name, int(n)) == load(case)


@pytest.mark.parametrize(("n", "d"), [(0, 2), (2, 4), (5, 1), (30, 2), (9, 4)])
def test_generic(n, d):
    expected = [
        comb(n, d - k) * sum(comb(max(0, n - d + k), j) for j in range(k + 1)) for k in range(d + 1)
    ]
    assert families.generic(n, d).faces().f_vector == expected


@pytest.mark.parametrize(
    ("name", "exponents"),
    [("A3", [1, 2, 3]), ("B3", [1, 3, 5]), ("C3", [1, 3, 5]), ("D4", [1, 3, 3, 5]), ("g2", [1, 5])],
)
@pytest.mark.parametrize("m", [1, 2])
def test_shi_and_catalan_of_a_root_system(name, exponents, m):
    shift = m * (max(exponents) + 1)
    assert families.shi(name, m).whitney_numbers() == np.poly([shift] * len(exponents)).tolist()
    assert families.catalan(name, m).whitney_numbers() == np.poly(np.add(exponents, shift)).tolist()


def test_the_deformations_of_a_graph():
    assert families.g_shi(nx.complete_graph(4)) == families.shi(4)
    assert families.g_semiorder(nx.complete_graph(4)) == families.semiorder(4)
    square = nx.cycle_graph(4)
    ones = dict.fromkeys(square.to_directed().edges, 1)
    assert families.bigraphical(square, ones).region_count() == 59
    # With generic offsets, each forest brings two flats for each of its edges.
    assert families.bigraphical(square).region_count() == sum(comb(4, k) * 2**k for k in range(4))


@pytest.mark.parametrize(("n", "d"), [(0, 2), (1, 1), (5, 1), (2, 3), (7, 2), (6, 3), (40, 3)])
def test_random_is_in_general_position(n, d):
    arrangement = families.random(n, d, seed=3)
    assert (len(arrangement), arrangement.dimension) == (n, d)
    assert arrangement.region_count() == sum(comb(n, k) for k in range(d + 1))


def test_random_lines_depend_on_the_seed_alone_and_leave_no_sliver():
    drawn = [families.random(6, 2, seed) for seed in (0, 0, 1, 2)]
    assert len(set(drawn)) == 3
    for arrangement in drawn:
        areas = [region.volume for region in arrangement.regions() if region.bounded]
        assert min(areas) > sum(areas) / 100


@pytest.mark.parametrize("n", range(5, 13))
def test_the_regions_inside_a_regular_polygon(n):
    lines = families.diagonals(n)
    polygon = Polyhedron(lines.normals[:n], lines.offsets[:n])
    expected = COUNTS["regions_inside_a_regular_polygon_with_all_diagonals"][str(n)]
    assert lines.region_count(within=polygon) == expected
    assert lines.f_vector() == lines.faces().f_vector


@pytest.mark.parametrize("name", ["coxeter-h 3", "coxeter-h 4", "coxeter-i 7"])
def test_each_mirror_reflects_the_others_onto_mirrors(name):
    family, n = name.split()
    normals = np.array(families.by_name(family, int(n)).normals, dtype=float)
    units = normals / np.linalg.norm(normals, axis=1, keepdims=True)
    for unit in units:
        images = units - 2 * np.outer(units @ unit, unit)
        assert np.allclose(abs(images @ units.T).max(axis=1), 1)


def test_graphic_gives_the_chromatic_polynomial():
    petersen = families.graphic(nx.petersen_graph())
    assert np.polyval(petersen.characteristic_polynomial(), [2, 3]).tolist() == [0, 120]
    assert families.graphic(nx.complete_graph(4)) == families.braid(4)
    path = families.graphic([("b", "a")], vertices=["a", "b", "c"])
    assert path.normals == ((-1, 1, 0),)


@pytest.mark.parametrize(
    "arguments",
    [
        ("moebius", 3),
        ("braid",),
        ("braid", 3, 3),
        ("coxeter-h", 5),
        ("coxeter-i", 0),
        ("diagonals", 2),
        ("shi", "H3"),
        ("shi", "E9"),
        ("shi", 3, 0),
        ("random", 3, 0),
        ("random", 3, 2, "seed"),
        ("bigraphical", [(1, 2)], {(1, 2): 1}),
        ("braid", 0),
        ("shi", "3"),
        ("generic", 3, 0),
        ("graphic", 3),
        ("graphic", [(1, 1)]),
        ("graphic", [(1, 2, 3)]),
        ("graphic", [([1], 2)]),
        ("graphic", [(1, 2)], [1]),
    ],
)
def test_bad_arguments(arguments):
    with pytest.raises(InputError):
        families.by_name(*arguments)


@pytest.mark.parametrize(
    "arguments",
    [("resonance", 40), ("braid", 10**9), ("diagonals", 10**9), ("generic", 10**9, 500)],
)
def test_huge_families_are_refused(arguments):
    with pytest.raises(TooLargeError):
        families.by_name(*arguments)
