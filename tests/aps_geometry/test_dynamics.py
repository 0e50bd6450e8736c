from fractions import Fraction
from itertools import pairwise

import pytest

from aps_geometry import Game, InputError, best_response, check
from aps_geometry.dynamics import best_response_dynamics
from tests.support import GADGET, awkward_game, utility_by_definition


def test_the_gadget_cycles():
    run = best_response_dynamics(GADGET, [0, 0], step="1/10")
    assert run.status == "cycle"
    assert run.cycle[0] == run.path[run.cycle_start] == run.alpha
    assert len(set(run.cycle)) == len(run.cycle) > 2
    again = best_response_dynamics(GADGET, run.alpha, step="1/10")
    assert (again.cycle_start, again.cycle) == (0, run.cycle)


def test_a_lost_tie_is_overbid_to_the_next_multiple_of_the_step():
    run = best_response_dynamics(Game([[1], [1]]), ["1/3", 0], step="1/4", max_steps=4)
    quarter = Fraction(1, 4)
    assert run.path[1:] == ((0, 0), (0, quarter), (quarter, quarter), (quarter, 2 * quarter))
    assert (run.status, run.movers, run.cycle) == ("limit", (0, 1, 0, 1), ())


def test_a_bidding_war_ends_within_epsilon_but_never_exactly():
    war = Game([[1], [1]])
    assert best_response_dynamics(war, step="1/4", epsilon="1/100").status == "converged"
    assert best_response_dynamics(war, step="1/4", max_steps=60).status == "limit"


def test_an_equilibrium_stays():
    run = best_response_dynamics(Game([[1], [1]]), [1, 1], max_steps=0)
    assert (run.status, run.path, run.regret) == ("converged", ((1, 1),), 0)


@pytest.mark.parametrize("seed", range(30))
def test_each_move_is_one_bidders_gain(seed):
    game = awkward_game(seed)
    run = best_response_dynamics(game, ["1/2"] * game.n, step="1/8", max_steps=25)
    for (old, new), i in zip(pairwise(run.path), run.movers, strict=True):
        assert [k for k in range(game.n) if old[k] != new[k]] == [i]
        assert utility_by_definition(game.values, new, i) > utility_by_definition(
            game.values, old, i
        )
        reply = best_response(game, old, i)
        assert 0 <= new[i] - reply.multiplier <= (0 if reply.attained else run.step)
    assert (run.status == "converged") == check(game, run.alpha).is_equilibrium


@pytest.mark.parametrize("bad", [{"step": 0}, {"step": 2}, {"max_steps": -1}, {"start": [1]}])
def test_bad_input(bad):
    with pytest.raises(InputError):
        best_response_dynamics(GADGET, **bad)
