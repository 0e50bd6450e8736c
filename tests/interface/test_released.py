"""Each release's names, arguments, flags and saved files still work. They are never regenerated."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

from aps_geometry import verify
from aps_geometry.bench.table import read_results
from aps_geometry.io import read_game, read_result
from aps_geometry.sweep import read_sweep
from tests.interface.public import exported, flags, parameters

RELEASED = Path(__file__).parent / "released"


@pytest.fixture(params=sorted(RELEASED.iterdir()), ids=lambda path: path.name)
def release(request):
    """A folder named for a version and its commit, since two releases were called 0.1.0."""
    return request.param


def load(path):
    return json.loads(path.read_text(encoding="utf-8"))


def takes_every_old_call(old, new):
    positional = [name for name in old if not name.startswith("*")]
    by_name = {name.lstrip("*") for name in old} <= {name.lstrip("*") for name in new}
    return new[: len(positional)] == positional and by_name


def test_names_and_arguments(release):
    then, now = load(release / "interface.json")["names"], exported()
    assert [name for name in then if name not in now] == []
    assert [n for n, old in then.items() if not takes_every_old_call(old, parameters(now[n]))] == []


def test_flags(release):
    then, now = load(release / "interface.json")["flags"], flags()
    lost = {(name, flag) for name in then for flag in then[name] if flag not in now[name]}
    # The list was read off the help texts, and the help of verify shows a flag of solve.
    assert lost - {("verify", "--certificate")} == set()


def test_saved_games_and_results(release):
    assert read_game(release / "game.json") == read_game(release / "game.csv")
    paths = sorted(release.glob("result-*.json"))
    assert paths
    for path in paths:
        saved = load(path)
        values = tuple(tuple(map(Fraction, row)) for row in saved["game"]["values"])
        assert read_game(path).values == values
        assert read_result(path).epsilon == Fraction(saved["epsilon"])


def test_saved_sweeps(release):
    lines = (release / "sweep.jsonl").read_text(encoding="utf-8").splitlines()
    saved = sorted(Fraction(json.loads(line)["epsilon"]) for line in lines)
    assert sorted(record.epsilon for record in read_sweep(release / "sweep.jsonl")) == saved


def test_saved_scaling_tables(release):
    lines = (release / "scaling.csv").read_text(encoding="utf-8").splitlines()
    assert len(read_results(release / "scaling.csv")) == len(lines) - 1


@pytest.mark.parametrize(
    "path", sorted(RELEASED.glob("*/certificate-*.json")), ids=lambda p: p.stem
)
def test_saved_certificates(path):
    assert verify(path).holds
