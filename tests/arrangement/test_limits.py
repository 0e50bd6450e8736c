"""Limits, interruption, bad input, and what a small job loads."""

import os
import random
import re
import subprocess
import sys
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest

from aps_geometry.cli import main
from arrangement import Arrangement, InputError, Polyhedron, TooLargeError, families
from tests.arrangement.samples import random_planes

ORTHANT = Polyhedron.orthant(3)


def pencils(ratios):
    normals = []
    for a, b in combinations(range(3), 2):
        normals += [[{a: 1, b: -ratio}.get(i, 0) for i in range(3)] for ratio in ratios]
    return Arrangement(normals)


def grid(size):
    normals = [(1, 0), (0, 1), (1, 1), (1, -1)]
    return Arrangement(normals * size, [k - size // 2 for k in range(size) for _ in normals])


def one_thick_direction():
    axes = np.eye(7, dtype=int).tolist()
    return Arrangement(axes[1:] + axes[:1] * 100, [0] * 6 + list(range(100)))


FITTING = {
    "resonance": lambda: (families.resonance(5), None),
    "braid": lambda: (families.braid(7), None),
    "catalan": lambda: (families.catalan(5), None),
    "generic": lambda: (random_planes(150, 2), None),
    "pencils": lambda: (pencils([Fraction(2) ** k for k in range(-100, 100)]), ORTHANT),
    "grid": lambda: (grid(200), Polyhedron.box([-50, -50], [50, 50])),
    "concurrent": lambda: (Arrangement([(1, k) for k in range(3000)], [1] * 3000), None),
    "product": lambda: (one_thick_direction(), None),
}


@pytest.mark.parametrize("name", FITTING)
def test_the_limit_is_exact_for_what_fits(name):
    arrangement, within = FITTING[name]()
    count = len(arrangement.faces("lattice", within))
    assert len(arrangement.faces("lattice", within, max_faces=count)) == count
    with pytest.raises(TooLargeError, match="max_faces"):
        arrangement.faces("lattice", within, max_faces=count - 1)


@pytest.mark.parametrize(
    ("count", "dimension", "faces"), [(3000, 2, 18_000_001), (500, 3, 166_167_001)]
)
def test_a_refusal_comes_early_and_names_the_size(count, dimension, faces):
    seen = []
    with pytest.raises(TooLargeError) as refusal:
        random_planes(count, dimension).faces(progress=lambda *state: seen.append(state[2]))
    estimate = re.search(r"estimated ([\d,]+)", str(refusal.value))[1]
    assert 0.8 < int(estimate.replace(",", "")) / faces < 1.25
    assert max(seen) < 50_000


@pytest.mark.parametrize(
    "make",
    [
        lambda: (families.braid(10), None),
        lambda: (families.coordinate(60), None),
        lambda: (families.resonance(9), None),
        lambda: (families.braid(40), Polyhedron.orthant(40)),
        lambda: (random_planes(1, 15), Polyhedron.box([0] * 15, [1] * 15)),
        lambda: (pencils(random.Random(0).sample(range(1, 10**6), 4000)), ORTHANT),
    ],
)
def test_hopeless_runs_list_few_faces(make):
    arrangement, within = make()
    seen = [0]
    with pytest.raises(TooLargeError, match="over the limit"):
        arrangement.faces(within=within, progress=lambda *state: seen.append(state[2]))
    assert max(seen) < 200_000


@pytest.mark.parametrize("method", ["lattice", "cdd"])
def test_small_limits_and_progress(method):
    shi, seen = families.shi(3), []
    faces = shi.faces(method, max_faces=43, progress=lambda *state: seen.append(state))
    assert seen == sorted(seen)
    assert seen[-1] == (6, 6, 43)
    with pytest.raises(TooLargeError):
        shi.faces(method, max_faces=42)
    with pytest.raises(TooLargeError):
        faces.add([1, 1, -2], max_faces=43)
    with pytest.raises(TooLargeError):
        list(shi.steps(method, max_faces=42))
    with pytest.raises(TooLargeError):
        families.braid(20).faces(method)

    def interrupt(done, total, count):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        shi.faces(method, progress=interrupt)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([[1, 0], [1]],), "normal 1 has 1 entries"),
        (([[1, "x"]],), "normal 0, entry 1"),
        (([[1, float("inf")]],), "finite"),
        (([[1, 0]], [1, 2]), "1 normals but 2 offsets"),
        (([[1, 0]], 1), "offsets: expected a list"),
        (([1, 0],), "normal 0: expected a list"),
        ((["12"],), "normal 0: expected a list"),
        (([],), "dimension must be given"),
        (([[1, 0]], None, 3), "dimension is 3"),
        (([], None, -1), "whole number"),
        (([], None, 10**9), "limit"),
    ],
)
def test_bad_rows(arguments, message):
    with pytest.raises(InputError, match=message):
        Arrangement(*arguments)


@pytest.mark.parametrize(
    "options", [{"method": "lp"}, {"within": ORTHANT}, {"within": [[1, 0]]}, {"max_faces": 0}]
)
def test_bad_options(options):
    with pytest.raises(InputError):
        families.braid(2).faces(**options)
    with pytest.raises(InputError):
        families.braid(2).steps(**options)


def test_numbers_of_every_kind():
    arrangement = Arrangement(np.array([[0.1, 2.0]]), iter(["1/3"]))
    assert arrangement == Arrangement([[Fraction(1, 10), 2]], [Fraction(1, 3)])
    assert [0.3, 0] in Polyhedron.box([0, 0], ["3/10", 0])
    assert [0.31, 0] not in Polyhedron.box([0, 0], ["3/10", 0])


def test_a_small_job_loads_nothing_heavy():
    script = (
        "import sys, arrangement; arrangement.families.braid(6).faces();"
        "print([m for m in ('numba', 'matplotlib', 'networkx', 'scipy') if m in sys.modules])"
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert run.stdout.strip() == "[]"


def test_progress_goes_on_while_another_process_compiles(tmp_path):
    script = (
        "from arrangement import families; seen = [];"
        "faces = families.braid(6).faces('lattice', progress=lambda *state: seen.append(state));"
        "print(len(faces), len(seen) > len(set(seen)))"
    )
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    outputs = [
        subprocess.check_output([sys.executable, "-c", script], env=environment, text=True).split()
        for _ in ("cold", "cached")
    ]
    assert outputs == [["4683", "True"], ["4683", "False"]]


def test_a_refusal_names_the_argument_or_the_flag(capsys):
    with pytest.raises(TooLargeError, match="raise max_faces to"):
        families.braid(4).faces(max_faces=10)
    main(["faces", "braid", "4", "--max-faces", "10"])
    assert "raise --max-faces to list them" in "".join(capsys.readouterr())
    with pytest.raises(TooLargeError, match="raise max_faces to"):
        families.braid(4).faces(max_faces=10)
