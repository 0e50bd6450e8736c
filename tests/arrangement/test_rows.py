"""Zero rows, the two readings of a float, and rows as text and by index."""

import random
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from arrangement import Arrangement, InputError, Polyhedron, families
from tests.arrangement.samples import degenerate, polyhedron, signs_at, with_zero_rows


@pytest.mark.parametrize("seed", range(40))
def test_a_zero_row_keeps_its_place_and_changes_no_count(seed):
    plain = degenerate(seed, rows=4)
    padded, within = with_zero_rows(plain, seed), polyhedron(seed, plain.dimension)
    method = "cdd" if seed % 4 == 0 else "lattice"
    faces, expected = padded.faces(method, within), plain.faces(within=within)
    assert faces.f_vector == expected.f_vector
    assert sorted(f.signs for f in faces) == sorted(signs_at(padded, f.point) for f in expected)
    assert sum(f.bounded for f in faces) == sum(f.bounded for f in expected)
    assert [faces.locate(f.point) for f in faces] == list(faces)
    assert faces.region_graph().size() == expected.region_graph().size()
    assert list(padded.steps(method, within))[-1].f_vector == expected.f_vector
    assert padded.characteristic_polynomial() == plain.characteristic_polynomial()
    assert padded.f_vector() == plain.f_vector()


@pytest.mark.parametrize("method", ["lattice", "cdd"])
def test_a_zero_row_of_a_polyhedron_holds_everywhere_or_nowhere(method):
    braid = families.braid(2)
    for offset, f_vector in [(-1, [0, 1, 2]), (0, [0, 1, 2]), (1, [0, 0, 0])]:
        within = Polyhedron([[0, 0]], [offset])
        assert braid.faces(method, within).f_vector == f_vector
        assert ((3, 4) in within) == (offset <= 0)


def test_a_zero_row_in_the_operations():
    arrangement = Arrangement([[0, 0], [1, 0]], [1, 0])
    assert arrangement.sign_matrix(np.array([[2.0, 1.0]])).tolist() == [[-1, 1]]
    assert arrangement.deletion(0) == Arrangement([[1, 0]])
    with pytest.raises(InputError, match="normal 0 is zero"):
        arrangement.restriction(0)


@pytest.mark.parametrize("dtype", ["float16", "float32", "float64"])
def test_in_binary_a_row_and_its_double_are_one_hyperplane(dtype):
    rng = random.Random(dtype)
    rows = np.array([[rng.gauss(0, 1) for _ in range(3)] for _ in range(6)], dtype)
    both = np.concatenate([rows, 2 * rows])
    assert Arrangement(both[:, 1:], both[:, 0], floats="binary").region_count() == 22
    assert Arrangement(both[:, 1:], both[:, 0]).region_count() > 22


def test_points_and_new_rows_are_read_as_the_rows_were():
    binary = Arrangement([[1], [1]], [0.1, "0.1"], floats="binary")
    assert binary.offsets == (Fraction(0.1), Fraction(1, 10))
    assert binary.signs([0.1]) == binary.faces().locate([0.1]).signs == (0, 1)
    assert binary.sign_matrix(np.array([[0.1]])).tolist() == [[0, 1]]
    assert binary.deletion(1).add([2], 0.2).region_count() == 2
    assert [0.1] in Polyhedron.box([0.1], [0.1], floats="binary")
    assert ["0.1"] not in Polyhedron.box([0.1], [0.1], floats="binary")
    with pytest.raises(InputError, match="entry 0: 'nan' is not a finite"):
        Arrangement([[float("nan")]], floats="binary")
    with pytest.raises(InputError, match="floats must be"):
        Arrangement([[1]], floats="exact")


def test_rows_by_index_and_as_text():
    arrangement = Arrangement([[1, "-1/2"], [0, 0], [-1, 3]], [0, 1, -2])
    assert arrangement[-1] == ((-1, 3), -2)
    assert arrangement[1:] == Arrangement([[0, 0], [-1, 3]], [1, -2])
    assert [row.offset for row in arrangement] == [0, 1, -2]
    with pytest.raises(IndexError, match="no row 3 among 3"):
        arrangement[3]
    assert str(arrangement).splitlines() == [
        "Arrangement of 3 rows in dimension 2",
        "   0: x1 - 1/2 x2 = 0",
        "   1: 0 = 1",
        "   2: -x1 + 3 x2 = -2",
    ]
    *_, last, rest = str(Arrangement([[1] * 99] * 50)).splitlines()
    assert last.endswith("x10 + ... + x99 = 0")
    assert rest.strip() == "... and 30 more"


def test_offsets_may_be_a_column():
    normals, expected = [[1, 0], [0, 1]], Arrangement([[1, 0], [0, 1]], [0.5, 2])
    for column in (np.array([[0.5], [2]]), [[0.5], [2]], pd.DataFrame({"bias": [0.5, 2]})):
        assert Arrangement(normals, column) == expected
    assert Polyhedron(normals, np.array([[0.5], [2]])).offsets == expected.offsets
    with pytest.raises(InputError, match="offsets, entry 0"):
        Arrangement(normals, np.ones((2, 2)))
    with pytest.raises(InputError, match="2 normals but 1 offsets"):
        Arrangement(normals, [[1]])
