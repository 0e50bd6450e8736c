import random
from dataclasses import replace

import pytest

from aps_geometry import equilibria, least_epsilon, solve
from aps_geometry.cli.progress import describe
from aps_geometry.examples import uniform
from aps_geometry.io import read_result, write_result
from aps_geometry.report.solutions import least_epsilon_lines
from aps_geometry.solvers.search import warm_up
from aps_geometry.solvers.search.splitting import split
from aps_geometry.solvers.search.tuned.cursor import Cursor
from aps_geometry.solvers.search.tuned.estimate import dive
from aps_geometry.solvers.search.tuned.subgames import whole_game
from aps_geometry.solvers.search.tuned.tabulation import rounded
from tests.support import GADGET


@pytest.fixture(autouse=True)
def _eager_progress(monkeypatch):
    warm_up()
    monkeypatch.setattr("aps_geometry.runtime.run._REPORT_SECONDS", 0)


def stop_after(nodes, seen):
    def interrupt(progress):
        seen.append(progress)
        if progress.done >= nodes:
            raise KeyboardInterrupt

    return interrupt


def test_dives_measure_the_tree():
    cursor = Cursor(whole_game(rounded(split(uniform(3, 20, 1))[0]).tables))
    rng = random.Random(0)
    assert cursor.enter((), 0.4)
    while cursor.advance(0.4, 10**12):
        pass
    nodes = 1 + cursor.nodes
    sizes = [dive(cursor, (), 0.4, rng) for _ in range(400)]
    assert nodes > 100
    assert sum(sizes) / len(sizes) == pytest.approx(nodes, rel=0.25)


@pytest.mark.parametrize(("name", "game"), [("plain", (4, 6)), ("compiled", (5, 100))])
def test_an_unknown_result_says_how_far_it_got(use_engine, monkeypatch, tmp_path, name, game):
    use_engine(name)
    monkeypatch.setattr("aps_geometry.solvers.search.tuned.estimate._QUIET_SECONDS", 0)
    game, seen = uniform(*game, 1), []
    whole = least_epsilon(game)
    result = least_epsilon(game, progress=stop_after(0.7 * whole.nodes, seen))
    assert whole.estimated_share is None
    assert 0 < result.estimated_share == seen[-1].estimated_share < 1
    assert "an estimated" in describe(seen[-1])
    lines = least_epsilon_lines(replace(result, estimated_share=0.42), whole=False)
    assert "The search had covered an estimated 42% of its tree." in lines
    write_result(result, tmp_path / "result.json")
    assert read_result(tmp_path / "result.json") == result


def test_only_the_search_has_a_tree():
    assert solve(GADGET, time_limit=0).estimated_share == 0
    assert equilibria(GADGET, time_limit=0).estimated_share == 0
    assert solve(GADGET, 0, "faces", time_limit=0).estimated_share is None


@pytest.mark.parametrize(("items", "ticks"), [(150, 20), (400, 4)], ids=["plain", "on arrays"])
def test_merging_many_items_can_be_cut_short(items, ticks):
    game, seen = uniform(3, items, 0), []
    assert least_epsilon(game, progress=seen.append) == least_epsilon(game)
    assert sum(progress.stage == "merging items" for progress in seen) > ticks
