"""The commands, run in this process in a folder that holds the examples."""

import io
import json
import shutil
from fractions import Fraction

import networkx as nx
import pytest

from aps_geometry import Game, Progress, check
from aps_geometry.cli import main
from aps_geometry.cli.progress import describe
from aps_geometry.examples import uniform
from aps_geometry.io import read_game, write_game
from arrangement import families
from tests.support import CASES, GADGET, GAME_CASES, ROOT


@pytest.fixture
def aps(tmp_path, monkeypatch, capsys):
    """Runs a command, checks its exit status, and returns its output: parsed, with --json."""
    shutil.copytree(ROOT / "examples", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)

    def run(command, *more, status=0):
        words = [*command.split(), *map(str, more)]
        assert main(words) == status
        out, err = capsys.readouterr()
        if status == 2:
            assert err.startswith("aps: ")
            assert err.count("\n") == 1
            return err
        return json.loads(out) if "--json" in words else out + err

    return run


@pytest.mark.parametrize("method", ["auto", "faces", "search", "two-bidder", "few-items"])
def test_solve(aps, method):
    none = aps(f"solve gadget.csv --epsilon 2/25 --method {method} --json")
    assert (none["status"], none["alpha"]) == ("none", None)
    found = aps(f"solve gadget.csv -e 7/72 --method {method} --json")
    assert found["status"] == "found"
    assert check(GADGET, found["alpha"], "7/72")
    assert found["read"].startswith("Read 2 bidders and 2 items from gadget.csv")


def test_solve_in_words(aps):
    assert "It is proved that there is no equilibrium" in aps("solve gadget.csv")
    text = aps("solve gadget.csv -e 7/72 --jobs")
    assert "equilibrium at epsilon = 7/72 (~0.0972222), verified" in text
    assert "8 faces" in aps("solve gadget.csv --explain")
    assert "8 faces" in aps("solve gadget.csv --explain --json")["explanation"]


@pytest.mark.parametrize("case", GAME_CASES[:12], ids=lambda case: case["name"])
def test_reference_cases(aps, case):
    source = (CASES / "games.json", "--case", case["name"])
    least = aps("least-epsilon --json -o saved.json", *source)
    assert (least["epsilon"], least["attained"]) == (case["least_epsilon"], case["attained"])
    assert aps("check saved.json --json")["is_equilibrium"]
    aps("check saved.json -e", case["least_epsilon"], status=0 if case["attained"] else 1)
    assert ("not attained" in aps("least-epsilon", *source)) != case["attained"]
    at = case["at"]
    found = aps("equilibria --json -e", at["epsilon"], *source)
    assert (len(found["allocations"]), found["complete"]) == (at["allocations"], True)
    assert (found["worst_welfare"], found["best_welfare"]) == (
        at["worst_welfare"],
        at["best_welfare"],
    )
    assert "The list is complete" in aps("equilibria -e", at["epsilon"], *source)


def test_check_says_who_would_deviate(aps):
    text = aps("check gadget.csv --alpha 1/2,1", status=1)
    assert "bidder 1 gains 1/5 (0.2) by moving to 3/10 (0.3), and then wins item 2." in text
    assert "bidder 2 gains almost 1/4 (0.25) by moving to just above 1/2" in text
    verdict = aps("check gadget.csv --json --alpha", "bidder 2=1, bidder 1=0.5", status=1)
    assert (verdict["regrets"], verdict["winners"]) == (["1/5", "1/4"], [1, 0])
    assert verdict["best_responses"][1]["attained"] is False


def test_check_gives_the_anarchy_account(aps):
    assert "(1 - 1/e) × optimum 1.5" in aps("check gadget.csv --alpha 1/2,1 -e 1/4 --anarchy")
    account = aps("check gadget.csv --alpha 1/2,1 -e 1/4 --anarchy --json")["anarchy"]
    assert [row["optimal_value"] for row in account["bidders"]] == ["3/2", "0"]
    assert "needs an equilibrium" in aps("check gadget.csv --alpha 1/2,1 --anarchy", status=1)


def test_check_does_not_trust_a_saved_result(aps, tmp_path):
    saved = aps("least-epsilon gadget.csv --json")
    (tmp_path / "forged.json").write_text(json.dumps(saved | {"epsilon": "1/100"}))
    aps("check forged.json", status=1)
    (tmp_path / "true.json").write_text(json.dumps(saved))
    aps("check gadget.csv true.json")
    write_game(Game([[5, 10], [5, 3]]), "larger.csv")
    assert "saved for other values" in aps("check larger.csv true.json", status=1)
    aps("equilibria gadget.csv -e 1/4 -o set.json")
    assert "each allocation" in aps("check set.json")
    aps("solve gadget.csv -o none.json")
    assert "no profile" in aps("check none.json", status=2)


def test_limits_give_unknown_and_the_best_so_far(aps):
    write_game(game := uniform(4, 30, 1), "large.csv")
    for command in ("least-epsilon --time-limit 0", "solve --method faces"):
        result = aps(f"{command} large.csv --json -o cut.json", status=3)
        assert result["status"] == "unknown"
        assert check(game, result["alpha"]).regret == Fraction(result["epsilon"])
        assert "best profile so far" in aps(f"{command} large.csv", status=3)
        assert "cut short" in aps("check cut.json")
    assert "--max-faces" in aps("cells large.csv", status=3)
    assert aps("cells market.csv --max-faces 10 --json", status=3)["status"] == "unknown"
    assert "time limit" in aps("cells market.csv --time-limit 0", status=3)
    assert "incomplete" in aps("equilibria market.csv -e 3 --time-limit 0", status=3)
    assert "Price of anarchy" in aps("equilibria market.csv -e 3 --max-pieces 0")


def test_dynamics(aps):
    assert "The dynamics cycle" in aps("dynamics gadget.csv")
    assert aps("dynamics gadget.csv --start 1/2,1 -e 1/4 --json")["path"] == [["1/2", "1"]]
    assert aps("dynamics gadget.csv --max-steps 3 --json", status=3)["movers"] == [1, 0, 1]


def test_cells(aps):
    cells = aps("cells gadget.csv -e 7/72 --json")
    assert (cells["f_vector"], [h["ratio"] for h in cells["hyperplanes"]]) == (
        [1, 4, 3],
        ["3/10", "1"],
    )
    (face,) = [face for face in cells["faces"] if face["equilibrium"]]
    assert (face["signs"], face["least_epsilon"]) == ([1, -1], "7/72")
    one = aps("cells gadget.csv -e 7/72 --json --face", face["index"])
    assert one == aps("cells gadget.csv -e 7/72 --json --alpha 1/2,1")
    assert (one["winners"], one["threshold_orders"]) == ([1, 0], [[1, 0], [0, 1]])
    assert check(GADGET, one["alpha"], "7/72")
    assert "α1 > 3/10 α2" in aps("cells gadget.csv --alpha 1/2,1")
    assert "no single LP" in aps("cells market.csv --bids-only --face 9")
    assert aps("cells gadget.csv -e 7/34 --json")["equilibrium_faces"] == 3  # One is not attained.


def test_names_stay_text(aps):
    names = ['</data><b a="&">', "\x1b[2Jbell\x07"]
    write_game(Game(GADGET.values, names), "odd.json")
    text = aps("cells odd.json -e 1/8 --graphml cells.graphml")
    assert "\\x1b[2Jbell\\x07" in text
    assert "\x1b" not in text
    graph = nx.read_graphml("cells.graphml")
    assert (len(graph), graph.number_of_edges()) == (8, 10)
    (best,) = [node for node in graph.nodes.values() if node["equilibrium"]]
    assert best["allocation"] == f"{names[0]}: item 2; \\x1b[2Jbell\\x07: item 1"
    aps("cells odd.json --regions --graphml regions.graphml")
    assert nx.is_isomorphic(nx.read_graphml("regions.graphml"), nx.path_graph(3))


@pytest.mark.parametrize("name", ["empty_d2", "duplicates_d2", "nonessential_d4", "shi_3"])
def test_faces_of_a_file(aps, name):
    path = CASES / "arrangements" / f"{name}.json"
    expected = json.loads(path.read_text())["expected"]
    del expected["sign_vectors_sha256"]
    facts = aps("faces --json --list", path)
    assert {key: facts[key] for key in expected} == expected
    assert len({tuple(face["signs"]) for face in facts["faces"]}) == sum(expected["f_vector"])
    assert str(expected["f_vector"]) in aps("faces --list", path)


@pytest.mark.parametrize(
    ("source", "regions"),
    [
        ("braid 4", 24),
        ("Shi:3", 16),
        ("coxeter_b_3", 48),
        ("generic 5 3", 26),
        ("graphic 1-2,2-3,1-3", 6),
        ("lines.txt --method cdd", 9),
        ("x=0 y=0 x+y=1", 7),
        ("x + 2y = 3", 2),
        ("braid 9 --count-only", 362_880),
    ],
)
def test_faces_sources(aps, source, regions):
    assert aps(f"faces {source} --json")["regions"] == regions


def test_faces_in_words_and_beyond_the_budget(aps):
    text = aps("faces lines.txt --graphml lines.graphml")
    assert "x + y = 2" in text
    assert "t^2 - 4 t + 4" in text
    assert len(nx.read_graphml("lines.graphml")) == 23
    facts = aps("faces braid 5 --max-faces 100 --json", status=3)
    assert (facts["regions"], facts["f_vector"]) == (120, None)
    assert "--max-faces" in facts["reason"]
    help_text = "".join(aps("faces --help").split())
    assert all(name in help_text for name in families.NAMES)


def test_large_games_give_short_reports(aps):
    write_game(uniform(60, 50, 1), "wide.csv")
    command = f"check wide.csv --alpha {','.join(['1/2'] * 60)}"
    short = aps(command, status=1)
    assert "30 more bidders" in short
    assert len(short.splitlines()) < 55 < 110 < len(aps(command, "--all", status=1).splitlines())


def test_standard_input_and_reading_flags(aps, monkeypatch):
    table = b"junk,x\n1;2;9\n0,5;0,5;9\n1;0,3;9\n"
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(table)))
    flags = "--transpose --ignore-rows 1-2 --ignore-columns 3 --no-header --decimal comma"
    assert aps(f"least-epsilon - --json {flags}")["epsilon"] == "7/72"


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("solve absent.csv", "absent.csv: No such file"),
        ("solve gadget.csv -e -1/2", "epsilon: -0.5 is negative"),
        ("solve gadget.csv --epsilon nan", "not a finite number"),
        ("solve gadget.csv --method best", "invalid choice"),
        ("solve market.csv --method two-bidder", "bidders"),
        ("solve gadget.csv --time-limit -1", "expected seconds"),
        ("solve gadget.csv --jobs many", "expected a whole number"),
        ("solve gadget.csv --max-faces inf", "expected a whole number"),
        ("solve gadget.csv --ignore-rows 3-1", "as in 1-3,7"),
        ("solve gadget.csv -o gadget.csv", "it is the input"),
        ("solve gadget.csv -o no/out.json", "folder does not exist"),
        ("solve", "required: GAME"),
        ("resolve gadget.csv", "invalid choice"),
        ("check gadget.csv", "--alpha"),
        ("check gadget.csv --alpha 1", "one multiplier per bidder"),
        ("check gadget.csv --alpha -1/2,1", "entry 1: the multiplier -0.5 is outside"),
        ("check gadget.csv --alpha 1,3/2", "entry 2: the multiplier 1.5 is outside"),
        ("check market.csv --alpha Acme=1,Acme=0,Bolt=1,Cora=1", "each bidder once"),
        ("cells gadget.csv --face 8", "numbered 0 to 7"),
        ("faces plait 4", "neither a file nor a family"),
        ("faces braid", "takes n"),
        ("faces absent.json", "No such file"),
    ],
)
def test_bad_input_gets_one_line(aps, command, message):
    assert message in aps(command, status=2)
    assert read_game("gadget.csv") == GADGET


def test_progress_shows_the_gap():
    bounds = {"lower_bound": Fraction(3), "upper_bound": Fraction(4)}
    progress = Progress(stage="faces", done=1500, total=6000, seconds=2.2, **bounds)
    assert (
        describe(progress) == "2 s  faces 1,500 of 6,000 (25%)  least epsilon in [3, 4], gap 25.0%"
    )


def test_types_are_named_as_they_are_printed(aps):
    command = "check tea.csv --probability-column chance -e 1 --json --alpha"
    assert aps(command, "Ann, type 1=1,Ann, type 2=1/2,Bo=5/8")["alpha"] == ["1", "1/2", "5/8"]
    assert aps(command, "Ann=1/2,Bo=5/8")["alpha"] == ["1/2", "1/2", "5/8"]
    plot = "plot tea.csv --probability-column chance -o tea.png --bidder"
    assert "name one, as in 'Ann, type 1'" in aps(plot, "Ann", status=2)


def test_a_cost_that_rounds_to_the_budget_is_still_over_it(aps):
    text = aps("check gadget.csv --budgets 3/4,none --alpha", f"0.5{'0' * 30}1,0", status=1)
    assert "spends just over 3/4 (0.75), but her budget is 3/4 (0.75)" in text


def test_a_misplaced_file_or_flag_is_pointed_to_its_command(aps):
    aps("solve gadget.csv --certificate proof.json")
    assert "'aps verify'" in aps("check proof.json", status=2)
    assert "'aps least-epsilon'" in aps("sweep gadget.csv", status=2)
    assert "'aps pacing --help'" in aps("pacing gadget.csv --jobs 2", status=2)
    assert "with aps solve --method search" in aps("cells market.csv --max-faces 10", status=3)
    assert "without --explain" in aps("solve market.csv --explain --max-faces 10", status=3)
