"""The examples of docs/certificates.md hold, and their bounds are as tight as the page says."""

import json
from fractions import Fraction

import pytest

from aps_geometry import Game
from aps_geometry.certificate import checker
from tests.aps_geometry.certificate.test_soundness import HAIR, accepts, replay_of
from tests.support import GADGET, ROOT

PAGE = (ROOT / "docs" / "certificates.md").read_text(encoding="utf-8")


def quoted(text):
    """A step that stands on the page."""
    assert text in PAGE
    return json.loads(text)


def test_each_rule_has_its_heading():
    rules = [name.removeprefix("rule_") for name in dir(checker.Replay) if name.startswith("rule_")]
    assert len(rules) == 13
    assert [rule for rule in rules if f"#### `{rule}`\n" not in PAGE] == []


def test_the_gadget():
    replay = replay_of(GADGET, Fraction(1, 20), strict=False)
    for text in ('["split", 1]', '["case", 0]', '["cap", [0, [1]], "0.57"]'):
        replay.apply(quoted(text))
    assert not accepts(replay, "cap", [0, [1]], "0.56")
    for text in (
        '["envy", [[1, []]], 1, "3/32"]',
        '["pays", 1, "3/32"]',
        '["bid", 0, 0, "3/64"]',
        '["content", [1, [0]], "3/32"]',
    ):
        *step, bound = quoted(text)
        assert not accepts(replay, *step, str(Fraction(bound) + HAIR))
        assert accepts(replay, *step, bound)
    replay.known.upper[1] = Fraction("0.09")
    assert accepts(replay, *quoted('["priced", 1, 0]'))
    assert accepts(replay, "empty", 1)

    replay.apply(quoted('["case", 1]'))
    replay.apply(quoted('["outbid", 0, [1]]'))
    assert replay.row([0, [1]]).top(replay.known.upper) == Fraction("-0.65")


@pytest.mark.parametrize("winner", [0, 1])
def test_the_duel(winner):
    replay = replay_of(Game([[1], [2]]), Fraction(0), strict=False)
    replay.apply(["split", 0])
    replay.apply(["case", winner])
    descent = quoted(next(line for line in PAGE.splitlines() if line.startswith('["descent"')))
    assert accepts(replay, *descent) == (winner == 1)
