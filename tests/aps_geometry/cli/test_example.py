import json
from io import StringIO

import pytest

from aps_geometry import examples
from aps_geometry.cli import main
from aps_geometry.io import read_game

COVER = examples.ExactCover(6, [(0, 1, 2), (2, 3, 4), (3, 4, 5)])


def test_every_listed_example_is_written_and_reads_back(capsys, tmp_path):
    assert main(["example", "--json"]) == 0
    names = [entry["name"] for entry in json.loads(capsys.readouterr().out)["examples"]]
    assert main(["example"]) == 0
    listing = capsys.readouterr().out
    assert set(names) >= {"gadget", "exact-cover", *examples.DISTRIBUTIONS}
    for name in names:
        assert name in listing
        flags = ["--game", str(tmp_path / "gadget.csv")] if name == "replicate" else []
        paths = [tmp_path / f"{name}.{kind}" for kind in ("csv", "json")]
        assert [main(["example", name, *flags, "-o", str(path)]) for path in paths] == [0, 0]
        assert read_game(paths[0]) == read_game(paths[1])


@pytest.mark.parametrize(
    ("flags", "game"),
    [
        ("gadget --copies 3 --padding 1", examples.no_equilibrium(7)),
        ("no-equilibrium --items 7 --json", examples.no_equilibrium(7)),
        ("exact-cover --sets a,b,c;c,d,e;d,e,f", COVER.game()),
        ("exact-cover --elements 6 --delta 2/3", COVER.game(4)),
        ("price-of-stability --free 3 --eta 0.1", examples.price_of_stability(3, 3, "1/10")),
        ("sparse --bidders 4 --seed 2 --density 1/2", examples.sparse(4, 5, 2, density=0.5)),
    ],
)
def test_flags_reach_the_construction(flags, game, capsys):
    assert main(["example", *flags.split()]) == 0
    assert read_game(StringIO(capsys.readouterr().out)) == game


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("gizmo", "choose from gadget"),
        ("--items 3", "name an example"),
        ("gadget --seed 1", "--seed does not apply to gadget"),
        ("replicate", "--game"),
        ("exact-cover --sets 1,2", "multiple of 3"),
        ("exact-cover --copies 2 --delta 1/2", "not both"),
        ("uniform --bidders 0", "1 or more"),
    ],
)
def test_bad_input(flags, message, capsys):
    assert main(["example", *flags.split()]) == 2
    assert message in capsys.readouterr().err
