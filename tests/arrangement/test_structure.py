"""Freeness and supersolvability, against the definitions, theorems and known examples."""

import random
from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest
import sympy

from arrangement import Arrangement, TooLargeError, families
from arrangement.invariants import derivations, freeness
from tests.arrangement.samples import degenerate, with_zero_rows

REFLECTIONS = {
    "B5": (families.coxeter_b(5), (1, 3, 5, 7, 9), True),
    "D4": (families.coxeter_d(4), (1, 3, 3, 5), False),
    "D5": (families.coxeter_d(5), (1, 3, 4, 5, 7), False),
    "H3": (families.coxeter_h(3), (1, 5, 9), False),
    "F4": (families.coxeter_f4(), (1, 5, 7, 11), False),
    "I7": (families.coxeter_i(7), (1, 6), True),
    "A4": (families.braid(5), (0, 1, 2, 3, 4), True),
}


@pytest.fixture(params=["with restrictions", "derivations alone"])
def either_proof(request, monkeypatch):
    if request.param == "derivations alone":
        monkeypatch.setattr(freeness, "_has_free_divisor", lambda *arguments: False)


def some_of(arrangement, seed, least):
    rng = random.Random(seed)
    return Arrangement(rng.sample(arrangement.normals, rng.randint(least, len(arrangement))))


def is_free_by_definition(normals):
    """Minimal generators of the derivations in space, degree by degree, in SymPy.

    The arrangement is free if the first three of them have degrees that add up to its size.
    """
    xs = sympy.symbols("x y z")
    degrees, lower = [], []
    for degree in range(len(normals) + 1):
        monomials = sorted(sympy.itermonomials(xs, degree, degree), key=str)
        fields = [[m * int(i == j) for j in range(3)] for i in range(3) for m in monomials]
        conditions = []
        for normal in normals:
            # A form of this degree is zero on the plane if it is zero at so many of its points.
            u, v = sympy.Matrix([normal]).nullspace()
            for t in range(degree + 1):
                at = dict(zip(xs, u + t * v, strict=True))
                conditions.append([np.dot(normal, field).xreplace(at) for field in fields])
        basis = sympy.Matrix(conditions).to_DM().to_field().nullspace().to_Matrix()
        found = (basis * sympy.Matrix(fields)).tolist()
        multiples = [
            [sympy.Poly(x * part, xs).coeff_monomial(m) for part in field for m in monomials]
            for field in lower
            for x in xs
        ]
        degrees += [degree] * (
            len(found) - (sympy.Matrix(multiples).to_DM().rank() if lower else 0)
        )
        lower = found
        if len(degrees) >= 3:
            return len(degrees) == 3 and sum(degrees) == len(normals)
    raise AssertionError("the derivations have rank 3")


def modular_flats(poset):
    """Those whose rank with any other flat adds up to that of their meet and their join."""
    ranks = dict(poset.nodes(data="rank"))

    def join_rank(a, b):
        return min(rank for flat, rank in ranks.items() if flat >= a | b)

    return [
        a
        for a in ranks
        if all(ranks[a] + ranks[b] == ranks[a & b] + join_rank(a, b) for b in ranks)
    ]


@pytest.mark.parametrize("name", REFLECTIONS)
def test_reflection_arrangements(name, either_proof):
    arrangement, exponents, is_supersolvable = REFLECTIONS[name]
    assert arrangement.is_free().exponents == exponents
    assert arrangement.is_supersolvable().exponents == (exponents if is_supersolvable else None)


def test_larger_ones_need_no_linear_algebra():
    assert families.coxeter_e(7).is_free().exponents == (1, 5, 7, 9, 11, 13, 17)
    assert families.coxeter_h(4).is_free().exponents == (1, 11, 19, 29)


def test_an_affine_arrangement_is_judged_by_its_cone(either_proof):
    shi, ish = families.shi(4), families.ish(4)
    assert shi.is_free().exponents == shi.cone().is_free().exponents == (0, 1, 4, 4, 4)
    assert shi.is_free().of_cone
    assert not shi.cone().is_free().of_cone
    assert not shi.is_supersolvable()
    assert ish.is_supersolvable()
    assert len(ish) in ish.is_supersolvable().chain[-1]
    assert not families.linial(4).is_free()


@pytest.mark.parametrize("seed", range(25))
def test_a_graph_is_free_and_supersolvable_just_if_it_is_chordal(seed, either_proof):
    graph = nx.gnp_random_graph(6, 0.6, seed)
    arrangement = families.graphic(graph)
    assert bool(arrangement.is_free()) == nx.is_chordal(graph)
    assert bool(arrangement.is_supersolvable()) == nx.is_chordal(graph)


def test_a_graph_whose_polynomial_factors_though_it_is_not_chordal():
    edges = [*list(combinations(range(6), 2))[1:], (0, 6), (6, 1)]
    arrangement = families.graphic(edges)
    assert arrangement.characteristic_polynomial() == np.poly([0, 1, 2, 3, 3, 3, 4]).tolist()
    assert not arrangement.is_free()


@pytest.mark.parametrize("slope", [3, "sqrt(2)"])
def test_planes_whose_polynomial_factors_though_they_are_not_free(slope):
    # Five planes through one line, and two more: a basis would need an exponent of 2 or 4.
    normals = [[1, 0, 0], [0, 1, 0], [1, 1, 0], [1, -1, 0], [1, slope, 0], [0, 0, 1], [2, 7, 1]]
    arrangement = Arrangement(normals)
    assert arrangement.characteristic_polynomial() == np.poly([1, 3, 3]).tolist()
    assert not arrangement.is_free()


def test_the_pentagon_is_free_though_no_restriction_shows_it():
    answer = families.diagonals(5).is_free()
    assert answer.exponents == (1, 5, 5)
    assert "Saito" in answer.reason


@pytest.mark.parametrize("seed", range(6))
def test_freeness_by_its_definition(seed, monkeypatch):
    monkeypatch.setattr(freeness, "_has_free_divisor", lambda *arguments: False)
    rng = random.Random(seed)
    planes = [normal for normal in product((-1, 0, 1), repeat=3) if normal > (0, 0, 0)]
    normals = rng.sample(planes, rng.randint(6, 8))
    assert bool(Arrangement(normals).is_free()) == is_free_by_definition(normals)


@pytest.mark.parametrize("seed", range(40))
def test_the_chain_by_its_definition(seed):
    if seed % 2:
        arrangement = with_zero_rows(degenerate(seed, dimension=3, rows=6), seed)
    else:
        arrangement = some_of(families.coxeter_b(3 + seed % 4 // 2), seed, 5)[:10]
    answer = arrangement.is_supersolvable()
    central = arrangement if arrangement.is_central else arrangement.cone()
    # A row that is no hyperplane is in no flat, though the cone may make one of it.
    no_hyperplanes = {k for k, normal in enumerate(arrangement.normals) if not any(normal)}
    poset = nx.relabel_nodes(central.intersection_poset(), lambda flat: flat - no_hyperplanes)
    modular = poset.subgraph(modular_flats(poset))
    assert bool(answer) == (nx.dag_longest_path_length(modular) == central.rank)
    if answer:
        assert len(answer.chain) == central.rank + 1
        assert nx.is_path(modular, answer.chain)
        assert answer.exponents == arrangement.is_free().exponents


def test_the_empty_arrangement_is_both():
    empty = Arrangement([], dimension=2)
    assert empty.is_free().exponents == empty.is_supersolvable().exponents == (0, 0)
    assert empty.is_supersolvable().chain == (frozenset(),)


def test_equations_that_are_too_large_are_refused(monkeypatch):
    monkeypatch.setattr(derivations, "MAX_ENTRIES", 50)
    with pytest.raises(TooLargeError, match="more than 50 entries"):
        families.diagonals(5).is_free()


@pytest.mark.parametrize("method", ["is_free", "is_supersolvable", "intersection_poset"])
def test_progress_may_stop_the_work(method):
    with pytest.raises(ZeroDivisionError):
        getattr(families.coxeter_d(4), method)(progress=lambda *state: 1 / 0)
