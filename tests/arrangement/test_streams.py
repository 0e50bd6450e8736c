"""The streams against ``faces()``, on each of their routes."""

import random
import tracemalloc
from fractions import Fraction
from itertools import islice, product
from math import comb

import pytest

from arrangement import Arrangement, InputError, Polyhedron, families
from arrangement.enumeration import streams
from arrangement.enumeration.lattice import parts
from arrangement.enumeration.sign_tree import search, tuned
from tests.arrangement.samples import (
    degenerate,
    polyhedron,
    random_planes,
    signs_at,
    with_zero_rows,
)

SEEDS = range(60)


@pytest.fixture(params=["parts", "plain tree", "tuned tree"])
def route(request, monkeypatch):
    """Send every problem down one route, with so little room that it splits and restarts."""
    rank = 99 if request.param == "parts" else -1
    monkeypatch.setattr(streams, "REGIONS_BY_PARTS", rank)
    monkeypatch.setattr(streams, "FACES_BY_PARTS", rank)
    monkeypatch.setattr(search, "PLAIN_WORK", -1 if request.param == "tuned tree" else 10**99)
    monkeypatch.setattr(parts, "PART_FACES", 10)
    monkeypatch.setattr(tuned, "_BASIS_ENTRIES", 60)
    monkeypatch.setattr(tuned, "_FOUND_ENTRIES", 30)
    return request.param


def sample(seed, rows=7):
    arrangement = degenerate(seed, dimension=4, rows=rows)
    if seed % 5 == 0:
        arrangement = with_zero_rows(arrangement, seed)
    return arrangement, polyhedron(seed, arrangement.dimension)


def located(faces, stream):
    """The index of the listed face that holds each streamed face's point."""
    found = []
    for face in stream:
        twin = faces.locate(face.point)
        assert (face.signs, face.dimension) == (twin.signs, twin.dimension)
        found.append(twin.index)
    return sorted(found)


def test_the_regions_are_those_listed(route):
    for seed in SEEDS:
        arrangement, within = sample(seed)
        faces = arrangement.faces(within=within)
        expected = [region.index for region in faces.regions()]
        assert located(faces, arrangement.iter_regions(within)) == expected, seed
        assert arrangement.region_count(within) == len(expected), seed


@pytest.mark.parametrize("route", ["parts", "tuned tree"], indirect=True)
def test_the_faces_are_those_listed(route):
    for seed in SEEDS[:40]:
        arrangement, within = sample(seed, rows=5)
        faces = arrangement.faces(within=within)
        assert located(faces, arrangement.iter_faces(within)) == list(range(len(faces))), seed


@pytest.mark.parametrize(
    ("arrangement", "count"),
    [
        (random_planes(12, 7), sum(comb(12, k) for k in range(8))),
        (families.generic(12, 6), sum(comb(12, k) for k in range(7))),
        (families.resonance(5), 11292),
        (families.shi(5), 6**4),
    ],
)
def test_doubles_prove_almost_everything(arrangement, count, monkeypatch):
    exact = []
    program = tuned.plain.program
    monkeypatch.setattr(tuned.plain, "program", lambda *a: exact.append(a) or program(*a))
    regions = list(arrangement.iter_regions())
    assert len({region.signs for region in regions}) == len(regions) == count
    assert all(signs_at(arrangement, r.point) == r.signs for r in regions[:: count // 50])
    assert len(exact) < count / 100


@pytest.mark.parametrize("exponent", [8, 12, 14, 16, 20, 400])
def test_slivers_are_neither_lost_nor_invented(exponent, monkeypatch):
    monkeypatch.setattr(search, "PLAIN_WORK", -1)
    monkeypatch.setattr(streams, "FACES_BY_PARTS", -1)
    rng, normals = random.Random(exponent), families.resonance(4).normals[::2]
    offsets = [sum(n) / 3 + Fraction(rng.randint(-1, 1), 10**exponent) for n in normals]
    arrangement = Arrangement(normals, offsets)
    for within in (None, Polyhedron.box([0] * 4, [1] * 4)):
        expected = sorted(region.signs for region in arrangement.faces(within=within).regions())
        assert sorted(region.signs for region in arrangement.iter_regions(within)) == expected


def test_extreme_entries_need_no_exact_programs(monkeypatch):
    rng = random.Random(1)
    entries = [5e-324, -5e-324, 1e308, -1e308, 1, -1, 2, 0]
    rows = [[rng.choice(entries) for _ in range(6)] for _ in range(8)]
    arrangement = Arrangement([row[1:] for row in rows], [row[0] for row in rows])
    monkeypatch.setattr(tuned.plain, "program", None)
    regions = list(arrangement.iter_regions())
    assert len({region.signs for region in regions}) == arrangement.region_count()
    assert signs_at(arrangement, regions[0].point) == regions[0].signs


def test_a_box_of_many_dimensions():
    """Each block of coordinates is cut on its own, so the regions are a product."""
    size, levels = 40, [-1, 0, 7, Fraction(79, 2), 40]
    normals = [[int(j // size == k) for j in range(3 * size)] for k in range(3) for _ in levels]
    arrangement = Arrangement([*normals, [1] * 3 * size], [*levels * 3, 21])
    box = Polyhedron.box([0] * 3 * size, [1] * 3 * size)
    regions = list(arrangement.iter_regions(box))
    lows = product([0, 7, Fraction(79, 2)], repeat=3)
    assert len(regions) == sum(1 + (0 < sum(low) < 21) for low in lows)
    assert all(r.point in box and signs_at(arrangement, r.point) == r.signs for r in regions[::5])


def test_a_flat_polyhedron_of_many_dimensions():
    d, orthant = 60, Polyhedron.orthant(60)
    simplex = Polyhedron([*orthant.normals, [1] * d, [-1] * d], [0] * d + [1, -1])
    arrangement = Arrangement([*orthant.normals[:4], [2] * d], ["1/3"] * 4 + [2])
    regions = list(arrangement.iter_regions(simplex))
    assert len(regions) == 1 + 4 + 6
    assert {(r.dimension, r.signs[-1], sum(r.point)) for r in regions} == {(d - 1, 0, 1)}


@pytest.mark.parametrize("arrangement", [families.coordinate(40), random_planes(400, 3)])
def test_a_stream_starts_in_little_memory(arrangement, monkeypatch):
    monkeypatch.setattr(parts, "PART_FACES", 10_000)
    next(arrangement.iter_faces())
    tracemalloc.start()
    faces = list(islice(arrangement.iter_faces(), 3_000))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 30_000_000
    assert len({face.signs for face in faces}) == 3_000


def test_progress_counts_and_may_stop_a_stream(route):
    arrangement, box, seen = random_planes(6, 3), Polyhedron.box([-9] * 3, [9] * 3), []
    count = arrangement.region_count(box, progress=lambda *state: seen.append(state))
    assert seen == sorted(seen)
    assert seen[-1] == (seen[0][1], seen[0][1], count)
    with pytest.raises(ZeroDivisionError):
        list(arrangement.iter_faces(progress=lambda *state: 1 / 0))


@pytest.mark.parametrize("call", ["iter_faces", "iter_regions", "region_count"])
def test_a_bad_polyhedron_is_refused_at_the_call(call):
    with pytest.raises(InputError, match="has dimension 2"):
        getattr(families.braid(3), call)(within=Polyhedron.orthant(2))
