"""Counts, flats and operations, against the listed faces and against one another."""

from collections import Counter
from itertools import islice
from math import comb

import networkx as nx
import pytest

from arrangement import Arrangement, InputError, TooLargeError, families
from tests.arrangement.samples import degenerate, signs_at

SEEDS = range(60)


def sample(seed):
    return degenerate(seed, dimension=4, rows=7)


@pytest.mark.parametrize("seed", SEEDS)
def test_zaslavsky(seed):
    arrangement = sample(seed)
    faces, essential = arrangement.faces(), arrangement.essentialisation()
    regions = faces.regions()
    assert arrangement.f_vector() == faces.f_vector
    assert arrangement.region_count() == len(regions)
    assert arrangement.bounded_region_count() == sum(region.bounded for region in regions)
    relatively = sum(region.bounded for region in essential.regions())
    assert arrangement.relatively_bounded_region_count() == relatively
    assert {face.signs for face in essential.faces()} == {face.signs for face in faces}
    assert essential.is_essential
    assert arrangement.rank == essential.dimension == arrangement.dimension - faces[0].dimension
    assert arrangement.is_central == (not any(faces[0].signs))
    simplicial = all(len(region.facets) == arrangement.rank for region in regions)
    assert arrangement.is_simplicial() == simplicial


@pytest.mark.parametrize("seed", SEEDS)
def test_deletion_restriction_and_cone(seed):
    arrangement = sample(seed)
    chi = arrangement.characteristic_polynomial()
    for k in range(len(arrangement)):
        deleted = arrangement.deletion(k).characteristic_polynomial()
        restricted = arrangement.restriction(k).characteristic_polynomial()
        assert chi == [a - b for a, b in zip(deleted, [0, *restricted], strict=True)]
    times_x_minus_1 = [a - b for a, b in zip([*chi, 0], [0, *chi], strict=True)]
    assert arrangement.cone().characteristic_polynomial() == times_x_minus_1


@pytest.mark.parametrize("seed", SEEDS)
def test_the_poset_has_the_flats_of_the_faces_and_their_mobius_function(seed):
    arrangement = sample(seed)
    poset = arrangement.intersection_poset()
    spanned = {frozenset(face.hyperplanes): face.dimension for face in arrangement.faces()}
    assert dict(poset.nodes(data="dimension")) == spanned
    mobius, ranks = dict(poset.nodes(data="mobius")), dict(poset.nodes(data="rank"))
    for flat in poset:
        below = {other for other in poset if other < flat}
        assert nx.ancestors(poset, flat) == below
        assert mobius[flat] + sum(mobius[other] for other in below) == (not flat)
    levels = [[flat for flat in poset if ranks[flat] == k] for k in range(arrangement.rank + 1)]
    assert arrangement.whitney_numbers() == [sum(map(mobius.get, level)) for level in levels]
    assert arrangement.whitney_numbers(2) == list(map(len, levels))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_stream_gives_each_region_once(seed):
    arrangement = degenerate(seed, dimension=5, rows=9)
    regions = list(arrangement.iter_regions())
    assert len({region.signs for region in regions}) == len(regions) == arrangement.region_count()
    assert all(signs_at(arrangement, region.point) == region.signs for region in regions)


def test_the_stream_starts_where_no_lattice_fits():
    arrangement = families.braid(20)
    regions = list(islice(arrangement.iter_regions(), 5))
    assert len({region.signs for region in regions}) == 5
    assert all(signs_at(arrangement, region.point) == region.signs for region in regions)


def test_the_empty_arrangement():
    empty = Arrangement([], dimension=3)
    assert empty.characteristic_polynomial() == [1, 0, 0, 0]
    assert (empty.poincare_polynomial(), empty.rank, empty.is_central) == ([1], 0, True)
    assert (empty.bounded_region_count(), empty.relatively_bounded_region_count()) == (0, 1)


def test_operations_keep_rows_as_given():
    arrangement = Arrangement([[0, 2, 2], [1, 1, 0], [0, -1, -1], [0, 1, 1]], [2, 0, -1, 5])
    assert arrangement.deletion(0) == Arrangement([[1, 1, 0], [0, 1, 1]], [0, 5])
    assert arrangement.restriction(0) == Arrangement([[1, -1]], [-1])
    assert Arrangement([[2]], [3]).cone() == Arrangement([[-3, 2], [1, 0]])
    assert Arrangement([[1]], [1]) | Arrangement([[2]]) == Arrangement([[1], [2]], [1, 0])


def test_refusals():
    braid = families.braid(5)
    for call in (
        lambda: braid.deletion(10),
        lambda: braid.restriction(1.0),
        lambda: braid.union(families.braid(3)),
        lambda: braid.union([[1, 0, 0, 0, 0]]),
        lambda: braid.whitney_numbers(3),
    ):
        with pytest.raises(InputError):
            call()
    assert len(braid.intersection_poset(max_flats=52)) == 52
    with pytest.raises(TooLargeError, match="max_flats"):
        braid.intersection_poset(max_flats=51)


def test_counting_can_be_stopped_and_run_again():
    def stop(done, total, regions):
        raise TimeoutError

    arrangement = families.resonance(5)
    with pytest.raises(TimeoutError):
        arrangement.region_count(progress=stop)
    seen = []
    assert arrangement.region_count(progress=lambda *state: seen.append(state)) == 11292
    assert seen == sorted(seen)
    assert seen[-1][0] == seen[-1][1]
    assert seen[-1][2] == 11292


@pytest.mark.parametrize("seed", range(25))
def test_multiplicities_and_walls_by_their_definitions(seed):
    arrangement = sample(seed)
    faces = arrangement.faces()
    # Rows of one hyperplane vanish on the same faces, so their zeros name the hyperplane.
    zeros = [frozenset(f for f in faces if f.signs[k] == 0) for k in range(len(arrangement))]
    flats = {face.hyperplanes: face.dimension for face in faces}
    for dimension in range(arrangement.dimension + 1):
        rows = [flat for flat in flats if flats[flat] == dimension]
        expected = Counter(len({zeros[k] for k in flat}) for flat in rows)
        assert arrangement.flats_by_multiplicity(arrangement.dimension - dimension) == expected

    regions = [region.signs for region in faces.regions()]

    def are_neighbours(a, b):
        return len({zeros[k] for k in range(len(a)) if a[k] != b[k]}) == 1

    walls = Counter(sum(are_neighbours(a, b) for b in regions) for a in regions)
    assert arrangement.regions_by_walls() == walls


def test_multiplicities_by_orbits():
    # Each flat of the braid arrangement is a partition: here into two blocks, of k and 9 - k.
    expected = {comb(k, 2) + comb(9 - k, 2): comb(9, k) for k in range(1, 5)}
    assert families.braid(9).flats_by_multiplicity(7) == expected
    assert families.coxeter_h(4).flats_by_multiplicity(3) == {4: 600, 6: 660, 15: 60}
    assert families.braid(4).vertices_by_multiplicity() == {}
