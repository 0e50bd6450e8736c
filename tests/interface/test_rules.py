"""Whatever takes a game respects its budgets, or refuses it and names what to use.

The functions and commands are found by inspection, so a new one is tested without being listed.
It fails here until it passes through the guard in ``model/rules.py``.
"""

import inspect
import re
from enum import Enum
from fractions import Fraction

import pytest
from matplotlib import pyplot

from aps_geometry import (
    Game,
    InputError,
    best_response_dynamics,
    certify,
    cli,
    equilibria,
    least_epsilon,
    solve,
    write_certificate,
    write_game,
)
from aps_geometry.model import rules
from aps_geometry.plot import Drawing, Film
from aps_geometry.solvers.solving import METHODS, MINIMIZERS
from tests.interface.public import exported, flags
from tests.support import GADGET

# The budgets change the gadget's least epsilon from 7/72 to 7/225, which is not attained.
BUDGETS = ["1/5", "1/10"]
LEAST = Fraction(7, 225)
TRIO = Game([["1/2", 1], ["1/2", "3/10"], ["1/4", "1/4"]])
REFUSAL = r"does not support budgets: use \S"

# What the first parameter may be, and how to get one from a game.
SUBJECTS = {
    "Game": lambda game: game,
    "LeastEpsilon": least_epsilon,
    "Dynamics": lambda game: best_response_dynamics(game, max_steps=9),
    "EquilibriumSet": equilibria,
}
ARGUMENTS = {"alpha": ["1/2", "1/4"], "bidder": 0, "copies": 2, "path": "saved.json"}
EXTRA_ARGUMENTS = {
    "anarchy_account": {"epsilon": 1},
    "draw_face": {"face": 3},
    "animate_face": {"face": 3},
    "explain": {"epsilon": "1/20"},
    "solve": {"epsilon": "1/20"},
    "equilibria": {"epsilon": "1/20"},
    "check_pacing": {"shares": {(0, 0): 1, (0, 1): 1}, "alpha": [1, 1]},
}
FOR_THREE_BIDDERS = {"draw_cube", "draw_triangle", "draw_slice"}
# These respect budgets, and rightly give the same answer with them.
UNAFFECTED = {
    "thresholds": "a threshold depends on the bids alone",
    "list_hyperplanes": "so do the hyperplanes",
    "animate_construction": "it shows the hyperplanes, one after another",
}

# How to hand each command a game, if not as its first argument, and what else it needs.
COMMANDS = {
    "check": ["check", "GAME", "--alpha", "1/2,1/4"],
    "check --anarchy": ["check", "GAME", "--alpha", "0,0", "--epsilon", "1", "--anarchy"],
    "solve": ["solve", "GAME", "--epsilon", "1/20"],
    "solve --explain": ["solve", "GAME", "--epsilon", "1/20", "--explain"],
    "solve --certificate": ["solve", "GAME", "--certificate", "new.json"],
    "least-epsilon --certificate": ["least-epsilon", "GAME", "--certificate", "new.json"],
    "equilibria": ["equilibria", "GAME", "--epsilon", "1/20"],
    "plot": ["plot", "GAME", "-o", "made.png", "--dpi", "30"],
    "explore": ["explore", "GAME", "-o", "made.html"],
    "example": ["example", "replicate", "--game", "GAME", "--json"],
    "verify": ["verify", "proof.json", "--game", "GAME"],
    "sweep": ["sweep", "games", "-o", "made.jsonl", "-j", "1"],
}
WITHOUT_A_GAME = {"bench", "faces"}


class LaterRule(Enum):
    RESERVE = "reserve prices"


@pytest.fixture(autouse=True)
def _in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    pyplot.switch_backend("agg")
    yield
    pyplot.close("all")


def _add_a_later_rule(monkeypatch):
    monkeypatch.setattr(rules, "rules_of", lambda game: [LaterRule.RESERVE])


def _subject_of(function):
    """The kind of thing with a game in it that the function takes first, if it takes one."""
    first = next(iter(inspect.signature(function).parameters.values()), None)
    if first is not None and first.name in ("game", "subject"):
        return "Game"
    annotation = "" if first is None else str(first.annotation)
    return next((kind for kind in SUBJECTS if re.search(rf"\b{kind}\b", annotation)), None)


FUNCTIONS = {
    thing.__name__: thing
    for thing in exported().values()
    if inspect.isfunction(thing) and "." not in thing.__qualname__ and _subject_of(thing)
}


def _subject(name, budgets=None):
    game = TRIO if name in FOR_THREE_BIDDERS else GADGET
    if budgets is not None:
        game = game.with_budgets([*budgets, None][: game.n])
    subject = SUBJECTS[_subject_of(FUNCTIONS[name])](game)
    return {"game": subject} if name == "sweep" else subject


def _call(name, subject):
    _, *others = inspect.signature(FUNCTIONS[name]).parameters.values()
    arguments = dict(EXTRA_ARGUMENTS.get(name, {}))
    for parameter in others:
        if parameter.default is parameter.empty and parameter.name not in arguments:
            arguments[parameter.name] = ARGUMENTS[parameter.name]
    return FUNCTIONS[name](subject, **arguments)


def _what_it_shows(answer, folder):
    """The answer as a user would see it, and any file that it wrote."""
    if isinstance(answer, Film):
        answer = answer.draw(len(answer) - 1)
    if isinstance(answer, Drawing):
        answer.save(folder / "made.png", dpi=30)
        answer = answer.notes
    if hasattr(answer, "locate"):
        answer = [cell.least_epsilon() for cell in answer]
    if hasattr(answer, "records"):
        answer = [record.epsilon for record in answer.records]
    html = answer._repr_html_() if hasattr(answer, "_repr_html_") else ""
    text = re.sub(r"[\d.]+ s\b|0x[0-9a-f]+", "", f"{answer!r} {answer} {html}")
    return text, [path.read_bytes() for path in sorted(folder.glob("*.*"))]


def test_the_inspection_finds_the_functions():
    assert {"check", "solve", "certify", "draw", "draw_dynamics", "sweep"} <= set(FUNCTIONS)
    assert {*EXTRA_ARGUMENTS, *FOR_THREE_BIDDERS, *UNAFFECTED} <= set(FUNCTIONS)
    for thing in exported().values():
        if inspect.isfunction(thing) and "." not in thing.__qualname__:
            _, *later = [*inspect.signature(thing).parameters.values()] or [None]
            assert not any(re.search(r"\bGame\b", str(p.annotation)) for p in later)


def test_every_keyword_of_a_game_is_a_rule():
    parameters = inspect.signature(Game).parameters.values()
    keywords = {p.name for p in parameters if p.kind is p.KEYWORD_ONLY}
    assert keywords == {rule.name.lower() for rule in rules.Rule}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_refuses_a_rule_that_is_added_later(name, monkeypatch):
    subject = _subject(name)
    _add_a_later_rule(monkeypatch)
    with pytest.raises(InputError, match="does not support reserve prices"):
        _call(name, subject)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_respects_budgets_or_refuses(name, tmp_path):
    subject = _subject(name, BUDGETS)
    try:
        with_budgets = _what_it_shows(_call(name, subject), tmp_path)
    except InputError as refusal:
        with_budgets = refusal
    if isinstance(with_budgets, InputError):
        assert re.search(REFUSAL, str(with_budgets))
    elif name not in UNAFFECTED:
        assert with_budgets != _what_it_shows(_call(name, _subject(name)), tmp_path)


@pytest.mark.parametrize("method", METHODS)
def test_a_method_is_right_with_budgets_or_refuses(method):
    game = GADGET.with_budgets(BUDGETS)
    if method in ("two-bidder", "few-items"):
        with pytest.raises(InputError, match=REFUSAL):
            solve(game, LEAST, method)
        return
    assert solve(game, LEAST, method).status == "none"
    assert solve(game, LEAST + Fraction(1, 10**9), method).verdict.feasible
    if method in MINIMIZERS:
        least = least_epsilon(game, method)
        assert (least.epsilon, least.attained) == (LEAST, False)


@pytest.mark.parametrize("method", METHODS)
def test_budgets_that_cannot_bind_give_the_old_answer_by_the_old_method(method):
    loose = solve(GADGET.with_budgets(["3/2", "4/5"]), "7/72", method)
    assert repr(loose) == repr(solve(GADGET, "7/72", method))


def _command_lines():
    names = (name for name in flags() if name not in WITHOUT_A_GAME)
    return {name: [name, "GAME"] for name in names} | COMMANDS


def _prepare(folder, game):
    (folder / "games").mkdir(exist_ok=True)
    write_game(game, folder / "games" / "game.json")
    write_certificate(certify(solve(GADGET)), folder / "proof.json")
    for made in folder.glob("made.*"):
        made.unlink()


def _run(name, capsys):
    words = ["games/game.json" if word == "GAME" else word for word in _command_lines()[name]]
    status = cli.main(words)
    return status, *capsys.readouterr()


@pytest.mark.parametrize("name", _command_lines())
def test_a_command_refuses_a_rule_that_is_added_later(name, tmp_path, monkeypatch, capsys):
    _prepare(tmp_path, GADGET)
    _add_a_later_rule(monkeypatch)
    status, _, complaint = _run(name, capsys)
    assert status == 2
    assert "does not support reserve prices" in complaint


@pytest.mark.parametrize("name", _command_lines())
def test_a_command_respects_budgets_or_refuses(name, tmp_path, capsys):
    answers = []
    for game in (GADGET.with_budgets(BUDGETS), GADGET):
        _prepare(tmp_path, game)
        status, output, complaint = _run(name, capsys)
        if status == 2:
            assert game.has_budgets
            assert re.search(REFUSAL, complaint)
            return
        lines = output.splitlines()
        answer = [line for line in lines if not line.startswith("Read ")]
        answers.append(_what_it_shows(answer, tmp_path))
    assert answers[0] != answers[1]
    if name in ("least-epsilon", "sweep"):  # Their times differ in any case.
        assert str(LEAST) in str(answers[0])
