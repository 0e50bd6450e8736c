"""``--certificate`` and ``aps verify``, and the checker as a file of its own."""

import ast
import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from aps_geometry import Game, certify, least_epsilon, read_certificate, verify, write_game
from aps_geometry.certificate import checker
from aps_geometry.cli import main
from tests.support import GADGET, ROOT

GOOD = json.dumps(certify(least_epsilon(GADGET)).document)


@pytest.fixture
def aps(tmp_path, monkeypatch, capsys):
    """Runs a command in a folder with the examples, checks its status, and returns its output."""
    shutil.copytree(ROOT / "examples", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    Path("good.json").write_text(GOOD)
    Path("false.json").write_text(GOOD.replace('"attained"', '"none"'))

    def run(command, status=0):
        assert main(command.split()) == status
        out, err = capsys.readouterr()
        return json.loads(out) if "--json" in command else out + err

    return run


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("solve gadget.csv -e 2/25", "has no equilibrium at epsilon = 2/25"),
        ("solve gadget.csv -e 1/8", "has an equilibrium at epsilon = 1/8"),
        ("least-epsilon gadget.csv", "least epsilon 7/72 (~0.0972222), which is attained"),
    ],
)
def test_an_answer_is_saved_with_its_proof(aps, command, words):
    assert "Saved the certificate proof.json" in aps(f"{command} --certificate proof.json")
    assert words in aps("verify proof.json").splitlines()[0]
    result = aps(f"{command} --certificate proof.json --json")
    saved = json.loads(Path("proof.json").read_text())
    assert (saved["game"], saved["epsilon"]) == (result["game"], result["epsilon"])


def test_a_short_proof_is_printed_and_a_long_one_on_request(aps, monkeypatch):
    assert "Contradiction." in aps("verify good.json")
    assert len(aps("verify good.json --no-explain").splitlines()) == 1
    monkeypatch.setattr("aps_geometry.cli.verify._SHORT_PROOF", 1)
    assert "--explain prints them" in aps("verify good.json")
    assert "Contradiction." in aps("verify good.json --explain --json")["explanation"]


def test_a_false_claim_exits_with_1(aps):
    assert "does not hold: step" in aps("verify false.json", 1)
    verdict = aps("verify false.json --json", 1)
    assert (verdict["holds"], verdict["claim"]) == (False, "none")


def test_the_game_can_be_compared_with_a_file(aps):
    assert "holds" in aps("verify good.json --game gadget.csv")
    assert "market.csv has" in aps("verify good.json --game market.csv", 1)
    Path("other.csv").write_text("1/2,1\n1/2,1/3\n")
    assert "bidder 2 has another value for item 2" in aps("verify good.json --game other.csv", 1)


def test_a_proof_without_budgets_is_none_about_a_file_with_them(aps):
    write_game(GADGET.with_budgets(["1/5", "1/10"]), "budgets.json")
    Path("table.csv").write_text("bidder,a,b,budget\nAnn,1/2,1,1/5\nBo,1/2,3/10,1/10\n")
    for game in ("budgets.json", "table.csv --budget-column budget", "gadget.csv --budgets 1,none"):
        message = aps(f"verify good.json --game {game}", 2)
        assert "does not support budgets" in message
        assert "holds" not in message
    skipped = aps("verify good.json --game table.csv")
    assert "--budget-column budget" in skipped
    assert "in an auction without budgets" in skipped
    assert "--budget-column budget" in aps("verify good.json --game table.csv --json")["read"]
    assert "--budgets tells how to read the file of --game" in aps(
        "verify good.json --budgets 1", 2
    )


@pytest.mark.parametrize("command", ["solve", "least-epsilon"])
def test_a_game_that_no_certificate_can_hold_is_refused_before_the_run(aps, monkeypatch, command):
    monkeypatch.setattr(f"aps_geometry.cli.{command.replace('-', '_')}.ProgressLine", None)
    refusal = aps(f"{command} gadget.csv --budgets 1/5,1/10 --certificate new.json", 2)
    assert "does not support budgets: use -o FILE" in refusal
    monkeypatch.setattr(checker, "MAX_VALUES", 3)
    assert "at most 3 values" in aps(f"{command} gadget.csv --certificate new.json", 3)
    assert not Path("new.json").exists()


def test_budgets_that_never_bind_are_left_out(aps):
    flags = "gadget.csv --budgets 3/2,4/5"
    assert "leaves out the budgets" in aps(f"least-epsilon {flags} --certificate new.json")
    assert json.loads(Path("new.json").read_text()) == json.loads(GOOD)
    assert "holds with them too" in aps(f"verify new.json --game {flags}")


def test_a_game_with_types_is_proved_as_the_game_of_its_types(aps):
    types = [[("1/2", [1, 2]), ("1/2", [2, 1])], [(1, [1, 1])]]
    game = Game.from_types(types)
    write_game(game, "types.json")
    assert "a bidder for each type" in aps("least-epsilon types.json --certificate new.json")
    assert "It proves that this game of 3 bidders" in aps("verify new.json --game types.json")
    assert read_certificate("new.json").game.values == game.values
    types[0] = [("1/3", [1, 2]), ("2/3", [2, 1])]
    write_game(Game.from_types(types), "other.json")
    assert "another value" in aps("verify new.json --game other.json", 1)


def test_progress_is_called_once_after_each_step():
    calls = []
    verification = verify(json.loads(GOOD), progress=calls.append)
    assert calls == list(range(1, len(json.loads(GOOD)["proof"]) + 1))
    assert verification.steps == calls[-1]


def test_nothing_is_lost_without_an_answer_or_a_proof(aps, monkeypatch):
    assert "not written" in aps("solve gadget.csv --time-limit 0 --certificate good.json", 3)
    for clash in ("gadget.csv", "a.json -o a.json", "missing/a.json"):
        assert "Status" not in aps(f"solve gadget.csv --certificate {clash}", 2)

    def interrupt(*arguments, **options):
        raise KeyboardInterrupt

    monkeypatch.setattr("aps_geometry.certificate.certify", interrupt)
    assert aps("solve gadget.csv --certificate good.json --json", 3)["status"] == "none"
    assert Path("good.json").read_text() == GOOD


UNREADABLE = {
    "empty": ("", "damaged"),
    "cut short": (GOOD[:-20], "damaged"),
    "binary": ("\udcff\x00", "damaged"),
    "deep": ("[" * 10**6, "damaged"),
    "a list": ("[]", "no aps-certificate"),
    "a result": (GOOD.replace("aps-certificate", "aps-result"), "which 'aps check' takes"),
    "newer": (GOOD.replace('"version": 1', '"version": 2', 1), "version 1"),
    "budgets": (GOOD.replace('"values"', '"budgets": ["1/5", null], "values"'), "has budgets"),
    "budgets outside": (GOOD[:-1] + ', "budgets": ["1/5", null]}', "has budgets"),
    "a new rule": (GOOD.replace('"values"', '"reserve": "1", "values"'), "field 'reserve'"),
    "a new field": (GOOD[:-1] + ', "ties\\n": "last"}', "field 'ties\\n'"),
    "a newer game": (GOOD.replace('1, "bidders"', '2, "bidders"'), "newer"),
    "two claims": (GOOD[:-1] + ', "claim": "none"}', "repeated"),
    "no claim": (GOOD.replace("attained", "true"), "the claim is none of"),
    "ragged": (GOOD.replace('["1/2", "1"]', '["1/2"]'), "expected 2 entries"),
    "negative": (GOOD.replace("3/10", "-3/10"), "negative"),
    "over zero": (GOOD.replace("7/72", "7/0"), "expected a number"),
    "a float": (GOOD.replace('"7/72"', "0.1"), "expected a number"),
    "exponent": (GOOD.replace("7/72", "1e999999999"), "expected a number"),
    "digits": (GOOD.replace("7/72", "7" * 10**6), "too long"),
    "entries": ("[" + "," * checker.MAX_ENTRIES, "entries"),
}


@pytest.mark.parametrize("kind", UNREADABLE)
def test_a_damaged_file_exits_with_2(aps, kind):
    text, cause = UNREADABLE[kind]
    Path("bad.json").write_text(text, errors="surrogateescape")
    message = aps("verify bad.json", 2)
    assert message.startswith("aps: cannot read bad.json: ")
    assert cause in message
    assert len(message.splitlines()) == 1
    assert checker.main(["bad.json"]) == 2


def test_a_missing_or_oversized_file_exits_with_2(aps):
    assert "No such file" in aps("verify missing.json", 2)
    with open("huge.json", "wb") as file:
        file.truncate(checker.MAX_BYTES + 1)
    assert "more than 134,217,728 bytes" in aps("verify huge.json", 2)


def test_the_checker_runs_alone(aps):
    source = Path(checker.__file__).read_text()
    imports = [
        node
        for node in ast.walk(ast.parse(source, feature_version=(3, 10)))
        if "Import" in type(node).__name__
    ]
    modules = {getattr(node, "module", None) or node.names[0].name for node in imports}
    assert {name.partition(".")[0] for name in modules} <= sys.stdlib_module_names
    Path("copy_of_checker.py").write_text(source)
    for name, status in {"good.json": 0, "-": 0, "false.json": 1, "gadget.csv": 2}.items():
        command = [sys.executable, "-I", "-S", "-O", "copy_of_checker.py", name]
        done = subprocess.run(command, input=GOOD, capture_output=True, text=True, check=False)
        assert done.returncode == status
        assert ("has the least epsilon 7/72, which is attained" in done.stdout) == (status == 0)


def test_without_the_flag_no_certificate_code_is_loaded():
    command = [
        sys.executable,
        "-X",
        "importtime",
        "-m",
        "aps_geometry",
        "solve",
        "examples/gadget.csv",
    ]
    imports = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stderr
    assert "aps_geometry.solvers" in imports
    assert "aps_geometry.certificate" not in imports
