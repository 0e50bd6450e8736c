"""Every field of the reference cases."""

import hashlib

import pytest

from tests.arrangement.samples import CASES, load

SMALL = [name for name, case in CASES.items() if sum(case["expected"]["f_vector"]) < 600]


def digest(sign_vectors):
    lines = sorted("".join("0+-"[side] for side in signs) for signs in sign_vectors)
    return hashlib.sha256("\n".join(lines).encode()).hexdigest()


def check(name, faces):
    expected = CASES[name]["expected"]
    assert faces.f_vector == expected["f_vector"]
    assert len(faces.regions()) == expected["regions"]
    assert sum(region.bounded for region in faces.regions()) == expected["bounded_regions"]
    sign_vectors = {face.signs for face in faces}
    assert len(sign_vectors) == len(faces)
    if "sign_vectors_sha256" in expected:
        assert digest(sign_vectors) == expected["sign_vectors_sha256"]


@pytest.mark.parametrize("name", CASES)
def test_lattice(name):
    check(name, load(name).faces("lattice"))


@pytest.mark.parametrize("name", SMALL)
def test_both_engines(name, either_engine):
    check(name, load(name).faces())


@pytest.mark.parametrize("name", SMALL)
def test_cdd(name):
    check(name, load(name).faces("cdd"))


@pytest.mark.parametrize("name", CASES)
def test_counts(name):
    arrangement, expected = load(name), CASES[name]["expected"]
    assert arrangement.characteristic_polynomial() == expected["characteristic_polynomial"]
    assert arrangement.region_count() == expected["regions"]
    assert arrangement.bounded_region_count() == expected["bounded_regions"]
    assert arrangement.f_vector() == expected["f_vector"]


@pytest.mark.parametrize("name", CASES)
def test_stream(name):
    streamed = sorted(region.signs for region in load(name).iter_regions())
    assert streamed == sorted(region.signs for region in load(name).regions())
