from fractions import Fraction

import pytest

from aps_geometry import check, least_epsilon, solve
from aps_geometry.examples import uniform
from aps_geometry.runtime import run as runs
from aps_geometry.runtime.run import Run, Stopped
from arrangement import watch

GAME = uniform(3, 5, 0)
HALVES = (Fraction(1, 2),) * 3


@pytest.fixture
def clock(monkeypatch):
    """A clock on which verifying a profile takes two seconds, and nothing else any time."""
    now = [0.0]

    def slow_check(*arguments):
        now[0] += 2
        return check(*arguments)

    monkeypatch.setattr(runs, "check", slow_check)
    monkeypatch.setattr(watch, "time", type("Clock", (), {"monotonic": lambda: now[0]}))
    monkeypatch.setattr(runs, "_SLOW_TO_VERIFY", 0)
    return now


def test_a_run_stops_in_time_to_verify_its_last_profile(clock):
    run = Run(GAME, time_limit=20)
    run.reserve_verification()
    clock[0] = 6
    run.tick("work")
    clock[0] = 7
    with pytest.raises(Stopped, match="limit of 20 s"):
        run.tick("work")
    run.offer_last(HALVES)
    assert run.best.alpha == HALVES


@pytest.mark.parametrize("method", ["search", "faces", "faces-cdd", "few-items"])
def test_a_short_limit_on_a_huge_game_verifies_one_profile(clock, method):
    result = solve(GAME, 0, method, time_limit=1)
    assert (result.status, result.seconds) == ("unknown", 2)
    assert result.verdict == check(GAME, result.alpha)


def test_a_result_has_the_verdict_of_its_profile():
    result = least_epsilon(GAME)
    assert result.verdict == check(GAME, result.alpha)
    assert solve(GAME, result.epsilon / 2).verdict is None
