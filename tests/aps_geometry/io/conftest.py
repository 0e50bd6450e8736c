"""Following the hints of refusals, as a user would."""

import json
import re
import shlex

import pytest

from aps_geometry.cli import main

FLAGS = re.compile(r"pass ((?:--[a-z-]+(?: (?!if\b|or\b|--)(?:'[^']*'|[^\s,;)]+(?:,\d+)*))? ?)+)")


@pytest.fixture
def follow(capsys):
    """Run a command, adding the first flags that each refusal proposes.

    Gives the answer and the added flags, or None and the refusal that proposes nothing.
    """

    def run(command, path, *flags):
        hints = []
        while main([command, str(path), *flags, *hints, "--json"]):
            message = capsys.readouterr().err
            hint = FLAGS.search(message)
            if len(hints) > 6 or hint is None:
                return None, message
            hints += shlex.split(hint[1])
        return json.loads(capsys.readouterr().out), " ".join(hints)

    return run


@pytest.fixture
def proposed():
    """Gives every group of flags that a message proposes, the alternatives included."""

    def flags_in(message):
        alternatives = re.sub(r" or (?=--)", ", pass ", message)
        return [shlex.split(found) for found in FLAGS.findall(alternatives)]

    return flags_in


@pytest.fixture
def saved(tmp_path):
    """Saves a text in which " | " ends a line, and gives its path."""

    def save(text, name="input.txt"):
        path = tmp_path / name
        path.write_text(text.replace(" | ", "\n") + "\n", encoding="utf-8")
        return path

    return save
