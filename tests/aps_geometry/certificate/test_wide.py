"""The compiled prover proves what the plain one proves, and nothing else."""

import random
from fractions import Fraction

import pytest

from aps_geometry import Game, TooLargeError, certify, least_epsilon, solve, verify
from aps_geometry.certificate.prover import components, tree, wide
from aps_geometry.certificate.prover.setting import Setting
from aps_geometry.examples import small_integers, uniform
from aps_geometry.model.exact import exact
from aps_geometry.solvers.search.splitting import split
from arrangement.watch import UNWATCHED
from tests.support import awkward_game


@pytest.fixture
def always_compiled(monkeypatch):
    monkeypatch.setattr(components, "_suits_kernel", lambda setting: setting.fits_doubles)


def wide_game(seed):
    """Zeros, ties, near ties and far-apart values, on many items."""
    rng = random.Random(seed)
    entry = [
        lambda: rng.randint(0, 4),
        lambda: rng.choice([0, 0, rng.randint(1, 99)]),
        lambda: 1 + Fraction(rng.randint(0, 9), 10**20),
        lambda: rng.randint(1, 9) * Fraction(10) ** rng.randint(-15, 15),
        lambda: 2 ** rng.randint(0, 5),
    ][seed % 5]
    m = rng.randint(5, 14)
    return Game([[entry() for _ in range(m)] for _ in range(rng.randint(2, 4))])


def refutes(prover, setting):
    try:
        prover(setting)
    except tree.Satisfiable:
        return False
    return True


@pytest.mark.parametrize("seed", range(15))
@pytest.mark.usefixtures("always_compiled")
def test_the_checker_accepts_its_proofs(seed):
    for game in (wide_game(seed), awkward_game(seed, 4, 5)):
        least = least_epsilon(game)
        assert verify(certify(least))
        assert verify(certify(solve(game, least.epsilon / 2)))


@pytest.mark.parametrize("seed", range(6))
def test_both_provers_stop_at_the_least_epsilon(seed):
    component = split(small_integers(3, 10, seed))[-1]
    least = least_epsilon(Game(component.table))
    for strict in (False, True):
        setting = Setting(component, exact(least.epsilon), strict, UNWATCHED)
        expected = strict or not least.attained
        assert refutes(wide.refute_wide, setting) == refutes(tree.refute, setting) == expected


def test_a_large_game_takes_the_kernel_and_its_limits(monkeypatch):
    result = least_epsilon(uniform(4, 30, 1))
    monkeypatch.setattr(components, "refute", None)
    assert verify(certify(result)).steps > 1000
    with pytest.raises(TooLargeError, match="time limit"):
        certify(result, time_limit=0)
    monkeypatch.setattr(tree, "_MAX_STEPS", 100)
    with pytest.raises(TooLargeError, match="100 steps"):
        certify(result)


def test_without_a_kernel_the_plain_prover_takes_over(monkeypatch):
    result = least_epsilon(uniform(3, 80, 1))
    monkeypatch.setattr(components.KERNEL, "wait", lambda watch: False)
    monkeypatch.setattr(wide, "refute_wide", None)
    assert verify(certify(result))
