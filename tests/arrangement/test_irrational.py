"""Arrangements over number fields: against reference answers, formulas and rational twins."""

import hashlib
import json
import math
import pickle
import random
from collections import Counter
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from arrangement import Arrangement, InputError, Polyhedron, families, to_number, zonotope_vertices
from arrangement.enumeration import streams
from arrangement.enumeration.lattice import parts
from arrangement.enumeration.sign_tree import search
from tests.arrangement.samples import degenerate, height, polyhedron, signs_at

CASES = json.loads((Path(__file__).parent.parent / "cases" / "number_fields.json").read_text())
IRRATIONALS = ["sqrt(2)", "(1+sqrt(5))/2", "2^(1/3)", "2*cos(pi/7)", "sqrt(2)-sqrt(3)"]


def load(case):
    rows = case["hyperplanes"]
    return Arrangement([row["normal"] for row in rows], [row["offset"] for row in rows])


def digest(faces):
    texts = sorted("".join("0+-"[side] for side in face.signs) for face in faces)
    return hashlib.sha256("\n".join(texts).encode()).hexdigest()


class Shear:
    """The map x -> M x + shift, for a triangular M with irrational entries."""

    def __init__(self, seed, dimension):
        rng = random.Random(seed)
        number = to_number(rng.choice(IRRATIONALS))
        entries = [number, -number, 1 + number, 1 / number, 1]
        self.columns = [
            [rng.choice(entries) if i <= j else 0 for i in range(dimension)]
            for j in range(dimension)
        ]
        self.shift = [rng.choice([0, number]) if seed % 2 else 0 for _ in range(dimension)]
        self.determinant = abs(math.prod(self.columns[j][j] for j in range(dimension)))

    def pull_back(self, rows):
        """The rows whose heights at x are those of the given rows at M x + shift."""
        if rows is None:
            return None
        normals = [[height(row.normal, 0, column) for column in self.columns] for row in rows]
        offsets = [-height(*row, self.shift) for row in rows]
        return type(rows)(normals, offsets, rows.dimension)


def twins(seed, dimension=3):
    """A rational arrangement with a polyhedron, the same two after a shear, and the shear."""
    rational = degenerate(seed, dimension)
    within = polyhedron(seed, rational.dimension)
    shear = Shear(seed, rational.dimension)
    return (rational, within), (shear.pull_back(rational), shear.pull_back(within)), shear


def has_long_numbers(*many_rows):
    entries = [x for rows in many_rows for row in rows or () for x in (*row.normal, row.offset)]
    return any(x.denominator > 10**100 for x in entries)


def described(faces):
    return Counter((face.signs, face.dimension) for face in faces)


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['name']} {case['dimension']}")
def test_the_reference_cases(case):
    arrangement = load(case)
    faces = arrangement.faces()
    assert faces.f_vector == case["f_vector"]
    assert digest(faces) == digest(arrangement.iter_faces()) == case["sign_vectors_sha256"]
    for face in faces[:: len(faces) // 10]:
        assert signs_at(arrangement, face.point) == face.signs
        assert signs_at(arrangement, face.simple_point) == face.signs
        assert faces.locate([str(x) for x in face.point]) == face


def test_a_linear_map_keeps_the_sign_vectors(either_engine):
    for seed in range(24):
        (rational, within), (moved, moved_within), _ = twins(seed)
        expected = rational.faces(within=within)
        faces = moved.faces(within=moved_within)
        assert described(faces) == described(expected), seed
        assert sum(f.bounded for f in faces) == sum(f.bounded for f in expected), seed
        assert faces.graph().size() == expected.graph().size(), seed
        for face in faces[::5]:
            assert signs_at(moved, face.point) == face.signs, seed
            assert faces.with_signs(face.signs).signs == face.signs, seed


def test_a_linear_map_scales_the_volumes():
    for seed in range(12):
        (rational, _), (moved, _), shear = twins(seed)
        box = Polyhedron.box([-2] * rational.dimension, [3] * rational.dimension)
        expected = {face.signs: face.volume for face in rational.faces(within=box).regions()}
        regions = moved.faces(within=shear.pull_back(box)).regions()
        assert {face.signs: face.volume * shear.determinant for face in regions} == expected


@pytest.mark.parametrize("route", ["parts", "plain tree", "tuned tree"])
def test_a_linear_map_keeps_the_streams(route, monkeypatch):
    monkeypatch.setattr(streams, "REGIONS_BY_PARTS", 99 if route == "parts" else -1)
    monkeypatch.setattr(streams, "FACES_BY_PARTS", -1)
    monkeypatch.setattr(search, "PLAIN_WORK", -1 if route == "tuned tree" else 10**99)
    monkeypatch.setattr(parts, "PART_FACES", 10)
    for seed in range(20):
        (rational, within), (moved, moved_within), _ = twins(seed, dimension=4)
        if has_long_numbers(rational, within):
            continue  # With 400 digits these take seconds each. The test above has such numbers.
        regions = list(moved.iter_regions(moved_within))
        assert described(regions) == described(rational.faces(within=within).regions()), seed
        for region in regions[::3]:
            assert signs_at(moved, region.point) == region.signs, seed
            assert moved_within is None or region.point in moved_within, seed


def test_the_icosahedral_arrangement():
    faces = families.coxeter_h(3).faces()
    assert faces.f_vector == [1, 62, 180, 120]
    assert Counter(len(ray.hyperplanes) for ray in faces.of_dimension(1)) == {2: 30, 3: 20, 5: 12}


@pytest.mark.parametrize(("corners", "regions"), [(5, 11), (7, 50), (9, 154), (12, 444)])
def test_the_regions_inside_a_regular_polygon(corners, regions):
    lines = families.diagonals(corners)
    polygon = Polyhedron(lines.normals[:corners], lines.offsets[:corners])
    assert lines.region_count(polygon) == regions


def test_a_triangle_with_sides_from_three_fields():
    lines = Arrangement([[1, 0], [0, 1]], ["sqrt(2)", "sqrt(3)"])
    within = Polyhedron([[-1, -1]], ["-2*sqrt(5)"])
    triangle = lines.faces(within=within).with_signs("++")
    leg = to_number("2*sqrt(5) - sqrt(2) - sqrt(3)")
    assert triangle.volume == leg**2 / 2
    assert sorted(edge.squared_volume for edge in triangle.facets) == [leg**2, leg**2, 2 * leg**2]
    assert triangle.vertices[0] == (to_number("sqrt(2)"), to_number("sqrt(3)"))


def test_a_rational_arrangement_takes_irrational_points_and_rows():
    faces = Arrangement([[1, 0], [0, 1], [1, 1]], [0, 0, 1]).faces()
    assert faces.locate(["sqrt(2)", "1-sqrt(2)"]).signs == (1, -1, 0)
    cut = faces.add([1, "sqrt(2)"], "sqrt(2)")
    assert described(cut) == described(cut.arrangement.faces())
    assert cut.locate([0, 1]).hyperplanes == (0, 2, 3)


def test_floats_are_located_exactly():
    faces = Arrangement([[1]], ["sqrt(2)"], floats="binary").faces()
    nearest = math.sqrt(2)
    points = np.array([[math.nextafter(nearest, 0)], [nearest]])
    assert [faces[k].signs for k in faces.locate_many(points)] == [(-1,), (1,)]
    assert faces.point_matrix()[0, 0] == nearest


@pytest.mark.parametrize("size", ["1e400", "1e-400"])
def test_numbers_beyond_the_doubles(size):
    root = to_number(f"sqrt(2) * {size}")
    rows = [[1, root, 0], [root, 1, 0], [1 + root, 1 + root, 0], [0, root, 1]]
    assert Arrangement(rows).faces().f_vector == [1, 8, 18, 12]


def test_operations_keep_their_identities():
    arrangement = load(CASES[0])

    def regions(some):
        return len(some.faces().regions())

    count = regions(arrangement)
    assert regions(arrangement.deletion(1)) + regions(arrangement.restriction(1)) == count
    assert regions(arrangement.cone()) == 2 * count
    assert list(arrangement.steps())[-1].f_vector == CASES[0]["f_vector"]


def test_multiples_of_a_row_are_one_hyperplane():
    arrangement = Arrangement([[1, "sqrt(2)"], ["-sqrt(2)", -2], ["sqrt(3)", "sqrt(6)"]])
    assert len(arrangement.deletion(1)) == 0
    assert arrangement.essentialisation().dimension == 1


def test_a_zonotope_is_a_regular_octagon():
    half = "sqrt(2)/2"
    vertices = zonotope_vertices([[1, 0], [0, 1], [half, half], [half, f"-{half}"]], centred=True)
    assert len(vertices) == 8
    assert {x * x + y * y for x, y in vertices} == {to_number("4 + 2*sqrt(2)")}


def test_faces_survive_pickling():
    faces = load(CASES[-2]).faces()
    copied = pickle.loads(pickle.dumps(faces))
    assert copied.arrangement == faces.arrangement
    assert [face.point for face in copied[::20]] == [face.point for face in faces[::20]]


def test_what_is_rational_says_so():
    arrangement = Arrangement([[1, "sqrt(2)"]])
    with pytest.raises(InputError, match="cdd takes only rational"):
        arrangement.faces("cdd")
    with pytest.raises(InputError, match="cdd takes only rational"):
        families.braid(2).faces("cdd").add([1, "sqrt(2)"])
    with pytest.raises(InputError, match=r"\.ine file holds only rational"):
        arrangement.faces()[0].to_ine()


def test_a_disguised_rational_is_rational():
    arrangement = Arrangement([["sqrt(4)", "cos(pi/3)"]], ["sqrt(2)*sqrt(8)"])
    assert arrangement.is_rational
    assert arrangement == Arrangement([[2, Fraction(1, 2)]], [4])
    assert arrangement.faces("cdd").f_vector == [0, 1, 2]


def test_rows_print_with_brackets_where_they_need_them():
    text = str(Arrangement([["1+sqrt(2)", "-sqrt(2)/2", "(1-sqrt(2))/2"]], ["sqrt(8)"]))
    assert text.endswith("(1+sqrt(2)) x1 - sqrt(2)/2 x2 - (-1+sqrt(2))/2 x3 = 2*sqrt(2)")
