"""Point location, products, graphs and exports."""

import random
from fractions import Fraction
from itertools import product

import networkx as nx
import numpy as np
import pytest

from arrangement import Arrangement, InputError, Polyhedron, TooLargeError, families
from tests.arrangement.samples import degenerate, height, load, polyhedron, random_planes, signs_at


@pytest.mark.parametrize("seed", range(40))
def test_each_face_holds_its_point(seed):
    arrangement = degenerate(seed, rows=5)
    method = "cdd" if seed % 4 == 0 else "lattice"
    faces = arrangement.faces(method, polyhedron(seed, arrangement.dimension))
    points = [face.point for face in faces]
    assert [faces.locate(point) for point in points] == list(faces)
    assert faces.locate_many(points).tolist() == list(range(len(faces)))


@pytest.mark.parametrize("dtype", ["float16", "float32", "float64", "longdouble"])
def test_floats_in_a_batch_mean_their_shortest_decimal(dtype):
    arrangement = Arrangement([[1, 1], [3, -1], [1, 0]], ["0.3", 0, "0.7"])
    decimals = list(product([f"{k / 10}" for k in range(-3, 10)], repeat=2))
    expected = [signs_at(arrangement, tuple(map(Fraction, point))) for point in decimals]
    points = np.array(decimals).astype(dtype)
    assert list(map(tuple, arrangement.sign_matrix(points).tolist())) == expected
    faces = arrangement.faces()
    assert [faces[k].signs for k in faces.locate_many(points)] == expected


def test_extreme_points_in_a_batch():
    arrangement = Arrangement([[1, 1], [1, -1], [1, "1e-400"], ["1e300", 1]], [0, 1, 0, "1e-23"])
    sizes = [0.0, 5e-324, 1e-323, 1e-300, 1.0, 2.0**53, 1.7e308]
    points = np.array(list(product([*sizes, *(-x for x in sizes)], repeat=2)))
    exact = [signs_at(arrangement, [Fraction(str(x)) for x in point]) for point in points]
    assert list(map(tuple, arrangement.sign_matrix(points).tolist())) == exact
    assert arrangement.sign_matrix(np.array([[2**62 + 1, 2**62]]))[0, 1] == 0
    assert arrangement.signs([2**62 + 1, 2**62]) == (1, 0, 1, 1)


def test_points_outside_or_malformed():
    faces = families.braid(2).faces(within=Polyhedron.orthant(2))
    assert faces.locate_many(np.array([[-1, 0], [0, 0]])).tolist() == [-1, 0]
    assert faces.locate_many(np.empty((0, 2))).tolist() == []
    with pytest.raises(InputError, match="outside"):
        faces.locate([-1, 0])
    with pytest.raises(InputError, match="has 3 entries"):
        faces.locate([1, 2, 3])
    with pytest.raises(InputError, match=r"point 1, entry 0.*finite"):
        faces.locate_many(np.array([[0, 0], [np.nan, 1]]))
    with pytest.raises(InputError, match="shape"):
        faces.locate_many(np.zeros(2))


@pytest.mark.parametrize("seed", range(20))
def test_the_product_is_a_small_step(seed):
    arrangement = degenerate(seed)
    faces = arrangement.faces(within=polyhedron(seed, arrangement.dimension))
    rng, step = random.Random(seed), Fraction(1, 10**4000)
    for _ in range(min(10, len(faces))):
        f, g = rng.choice(faces), rng.choice(faces)
        near = [x + step * (y - x) for x, y in zip(f.point, g.point, strict=True)]
        assert f * g == faces.locate(near)


def test_faces_of_different_runs_do_not_mix():
    one, other = families.braid(3).faces(), families.braid(3).faces()
    assert one[0] != other[0]
    assert one[0] in one
    assert one[0] not in other
    with pytest.raises(InputError, match="same call"):
        one[0].product(other[0])
    with pytest.raises(InputError, match="base"):
        one.region_poset(one[0])


def test_distance_counts_a_repeated_hyperplane_once():
    faces = load("duplicates_d2").faces()
    graph = faces.region_graph()
    for one, lengths in nx.all_pairs_shortest_path_length(graph):
        assert all(one.distance(other) == length for other, length in lengths.items())
    for one, other, data in graph.edges(data=True):
        assert data["hyperplanes"] == one.separating_hyperplanes(other)
        assert set(faces[data["wall"]].cofacets) == {one, other}
    assert (0, 1, 2) in {rows for *_, rows in graph.edges(data="hyperplanes")}


def test_region_graph_in_a_flat_polyhedron():
    diagonal = Polyhedron([[1, -1], [-1, 1]])
    graph = Arrangement([[1, -1], [1, 0]]).faces(within=diagonal).region_graph()
    assert [rows for *_, rows in graph.edges(data="hyperplanes")] == [(1,)]


@pytest.mark.parametrize("method", ["lattice", "cdd"])
def test_the_graph_and_the_matrices_hold_the_order_of_sign_vectors(method):
    faces = load("shi_3").faces(method)
    expected = {
        (f, g): tuple(k for k, (a, b) in enumerate(zip(f.signs, g.signs, strict=True)) if a != b)
        for f, g in product(faces, repeat=2)
        if g.dimension == f.dimension + 1
        and all(a in (0, b) for a, b in zip(f.signs, g.signs, strict=True))
    }
    assert nx.get_edge_attributes(faces.graph(), "hyperplanes") == expected
    pairs = zip(*faces.incidence_matrix().nonzero(), strict=True)
    assert {(faces[i], faces[j]) for i, j in pairs} == set(expected)
    twice = faces.incidence_matrix(2) @ faces.incidence_matrix(3)
    assert twice.shape == (6, 16)
    assert set(twice.data) == {2}
    assert faces.sign_matrix().tolist() == [list(face.signs) for face in faces]
    with pytest.raises(TooLargeError, match="258 entries"):
        faces.sign_matrix(max_entries=100)


def test_the_regions_of_the_braid_arrangement_form_the_weak_order():
    faces = families.braid(4).faces()
    base = faces.locate([1, 2, 3, 4])
    poset = faces.region_poset(base)
    assert np.bincount([rank for _, rank in poset.nodes(data="rank")]).tolist() == [
        1,
        3,
        5,
        6,
        5,
        3,
        1,
    ]
    assert len(list(nx.all_simple_paths(poset, base, faces.locate([4, 3, 2, 1])))) == 16


def test_ine_text():
    ray = Arrangement([[1, "-1/2"], [0, 1]], [1, 0]).faces().locate([2, 2])
    assert ray.to_ine().splitlines() == [
        "H-representation",
        "linearity 1 1",
        "begin",
        "2 3 rational",
        "-1 1 -1/2",
        "0 0 1",
        "end",
    ]
    assert "1 3 rational\n1 0 0\n" in Arrangement([], dimension=2).faces()[0].to_ine()


@pytest.mark.parametrize("method", ["lattice", "cdd"])
def test_a_simple_point_lies_in_its_face(method):
    for seed in range(40 if method == "lattice" else 8):
        arrangement = degenerate(seed, rows=5)
        faces = arrangement.faces(method, polyhedron(seed, arrangement.dimension))
        for face in faces:
            assert faces.locate(face.simple_point) == face, seed


def test_simple_points_are_short_and_well_inside():
    for region in random_planes(8, 2).faces().regions():
        point = region.simple_point
        assert all(x.denominator <= 1000 and abs(x) < 100 for x in point)
        if region.bounded:
            for row in region.inequalities:
                assert 3 * height(*row, point) >= height(*row, region.point)
    for face in families.braid(4).faces():
        assert all(x.denominator == 1 and abs(x) <= 3 for x in face.simple_point)
