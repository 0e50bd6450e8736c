"""The server's guards, the session's answers to bad requests, and the widget's state."""

import json
import random
import signal
import subprocess
import sys
from fractions import Fraction
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest

from aps_geometry import Game, InputError, TooLargeError
from aps_geometry.examples import uniform
from aps_geometry.explorer import widget
from aps_geometry.explorer.live import session as sessions
from aps_geometry.explorer.live.drafts import draft_of, read_draft
from aps_geometry.explorer.live.gallery import GALLERY
from aps_geometry.explorer.live.server import MOST_BYTES, Server
from aps_geometry.explorer.live.session import Session
from arrangement import Arrangement, families
from tests.support import GADGET, ROOT


def request(address, method="POST", path="/ask", body='{"op": "open"}', token=True, **headers):
    url = urlsplit(address)
    connection = HTTPConnection(url.hostname, url.port, timeout=60)
    query = url.query if token is True else f"token={token}"
    connection.request(method, f"{path}?{query}", body, headers)
    with connection.getresponse() as response:
        return response.status, response.read().decode()


def solving(source, number=1, **fields):
    return {"op": "solve", "page": "a", "id": number, "draft": draft_of(source), **fields}


def test_the_server_listens_on_loopback_with_a_token_of_its_own(serve):
    first, second = serve(), serve()
    assert first.server_address[0] == "127.0.0.1"
    assert first.token != second.token
    assert json.loads(request(first.address)[1])["draft"] == draft_of(GADGET)
    assert request(first.address, "GET", "/", None)[1].startswith("<!doctype html>")
    with pytest.raises(InputError, match="cannot listen on port"):
        Server(first.session, first.server_address[1])


@pytest.mark.parametrize(
    ("options", "status"),
    [
        ({"token": ""}, 403),
        ({"token": "%C3%A9"}, 403),
        ({"token": "wrong", "method": "GET", "path": "/", "body": None}, 403),
        ({"Host": "other.invalid"}, 403),
        ({"Host": "localhost.other.invalid:80"}, 403),
        ({"Origin": "null"}, 403),
        ({"Host": "localhost:9000", "Origin": "http://localhost:9001"}, 403),
        ({"Host": "localhost:9000", "Origin": "http://localhost:9000", "token": "wrong"}, 403),
        ({"method": "GET", "path": "/../pyproject.toml", "body": None}, 404),
        ({"body": None, "Content-Length": str(MOST_BYTES + 1)}, 413),
        ({"body": None, "Content-Length": "-1"}, 411),
        ({"body": "{"}, 400),
        ({"body": "[" * 50_000}, 400),
    ],
)
def test_the_server_refuses(serve, options, status):
    server = serve()
    found, text = request(server.address, **options)
    assert (found, list(json.loads(text))) == (status, ["error"])
    assert server.token not in text


@pytest.mark.parametrize("host", ["localhost:9000", "127.0.0.1:9000", "[::1]:9000", "localhost"])
def test_the_server_answers_through_a_port_forwarded_under_another_number(serve, host):
    assert request(serve().address, Host=host, Origin=f"http://{host}")[0] == 200


def test_the_command_serves_until_it_is_interrupted():
    command = [sys.executable, "-m", "aps_geometry", "explore", "--live", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=ROOT) as process:
        try:
            assert request(process.stdout.readline().split()[-1])[0] == 200
            process.send_signal(signal.SIGINT)
            assert process.wait(60) == 0
        finally:
            process.kill()


def test_answers_open_no_file(monkeypatch):
    session = Session()
    requests = [solving(GADGET), solving(families.shi(3))]
    requests += [solving(GADGET, op="page")]
    requests += [{"op": "read", "text": text} for text in ("pyproject.toml", "braid 3", "1,2\n3,4")]
    expected = list(map(session.answer, requests))
    for opener in ("builtins.open", "io.open", "os.open"):
        monkeypatch.setattr(opener, None)
    found = list(map(session.answer, requests))
    monkeypatch.undo()
    assert found == expected


def test_mangled_requests_get_an_answer():
    rng, session = random.Random(0), Session()
    lines = {**draft_of(families.coordinate(2)), "frame": ["0", "0", "1", "2"]}
    tie = {"bidder": 1, "rival": 0, "item": 1, "ratio": 0.5, "reach": 0.01}
    turn = {"row": 0, "pointer": [0.3, 0.5], "reach": 0.01, "anchors": [{"face": 0}]}
    good = [
        solving(GADGET, drag=tie, epsilon="1"),
        solving(GADGET, draft=lines, drag=turn),
        solving(GADGET, op="conflict", face=7),
        solving(GADGET, op="dynamics", start=["0", "1"]),
        solving(GADGET, op="page", draft=lines),
        solving(GADGET.with_budgets([1, "1/4"])),
        {"op": "read", "name": "a.csv", "bytes": "MSwyCjMsNA==", "flags": "--transpose"},
    ]
    junk = [None, -1, 0, 10**30, float("nan"), "", "x", "-1", [], [[]], {}, [{}], True]

    def mangled(value):
        if isinstance(value, dict | list) and value and rng.random() < 0.85:
            value, keys = value.copy(), value if isinstance(value, dict) else range(len(value))
            key = rng.choice(list(keys))
            value[key] = mangled(value[key])
            return value
        return rng.choice(junk)

    assert not any("error" in session.answer(each) for each in good)
    answers = [session.answer(mangled(rng.choice(good))) for _ in range(600)]
    assert sum("error" in answer for answer in answers) > 300


def test_a_drag_follows_the_pointer_in_a_stretched_frame():
    draft = {**draft_of(families.coordinate(2)), "frame": ["5", "0", "1000", "1/100"]}
    drags = {
        "x = 500": {"row": 0, "pointer": [0.5, 0.9]},
        "y = 0.004": {"row": 1, "pointer": [0.5, 0.401]},
        "-x + 100000 y = 0": {"row": 1, "pointer": [0.495, 0.5], "anchors": [{"face": 0}]},
    }
    for equation, drag in drags.items():
        answer = Session().answer(solving(GADGET, draft=draft, drag={**drag, "reach": 0.02}))
        assert answer["draft"]["equations"][drag["row"]] == equation


def test_each_bad_entry_is_named():
    draft = {"bidders": ["A", "A"], "items": [" ", "b"], "values": [["-1", "1"], ["1", "9" * 1001]]}
    faults = Session().answer(solving(GADGET, draft=draft))["faults"]
    assert set(faults) == {"bidder-1", "item-0", "value-0-0", "value-1-1"}


def test_work_is_limited(monkeypatch):
    with pytest.raises(TooLargeError, match="up to 200 items"):
        Session(uniform(2, 201))
    session = Session()
    assert "too many" in session.answer(solving(families.generic(190, 3)))["error"]
    monkeypatch.setattr(sessions, "SECONDS", 0)
    assert "stopped" in session.answer(solving(uniform(3, 5)))["error"]
    assert session.source == GADGET


def test_an_older_request_does_not_replace_a_newer_one():
    session, newer = Session(), uniform(2, 2)
    session.answer(solving(newer, 2))
    assert session.answer(solving(uniform(2, 3), 1)) == {"overtaken": True}
    assert session.source == newer


def test_drafts_read_back_exactly():
    awkward = Arrangement([["1/3", "1e-30"], [0, 1], [-2, "1e30"]], ["-7/9", 1, 0])
    for source in [awkward, *(make() for group in GALLERY.values() for make in group.values())]:
        read = read_draft(draft_of(source)).source
        if isinstance(source, Game):
            assert read == source
        else:
            assert (read.normals, read.offsets) == (source.normals, source.offsets)
    assert draft_of(awkward, ["y", "x"])["equations"][2] == "-2 y + 1e+30 x = 0"
    assert read_draft(draft_of(awkward, ["y", "x"])).source.normals == awkward.normals
    assert read_draft(draft_of(awkward, ["unit price", "b"])).subject.variables == ("x", "y")


def test_the_widget_follows_the_page_and_the_page_follows_python(monkeypatch):
    live, sent, seen = widget(), [], []
    monkeypatch.setattr(live, "send", sent.append)
    live.observe(lambda change: seen.append(change["new"]), "game")
    edited = Game([[Fraction(1, 3)], [1]])
    live._handle_custom_msg({"key": 5, "request": solving(edited)}, [])
    assert live.game == edited == seen[-1]
    assert json.loads(sent[-1]["answer"])["draft"] == draft_of(edited)
    live.arrangement = families.braid(3)
    assert (live.game, sent[-1]) == (None, {"reopen": True})
    with pytest.raises(InputError, match="2 or 3 bidders"):
        live.game = uniform(4, 2)
    assert live.game is None
