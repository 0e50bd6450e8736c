"""``aps faces``: symmetry, polyhedra, binary floats, and the time limit."""

import json
import os
import signal
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from aps_geometry.cli import main

LINES = "x=0;y=0;x+y=1"
SEGMENT = "H-representation\n{}\nbegin\n4 3 rational\n1 0 0\n0 1 -1\n1 1 0\n2 -1 0\nend\n"


@pytest.fixture
def faces(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(command, status=0):
        assert main(["faces", *command.split()]) == status
        out, err = capsys.readouterr()
        return json.loads(out) if "--json" in command else out + err

    return run


def test_counting_gives_the_group_and_the_f_vector(faces):
    facts = faces("coxeter-f4 --count-only --json")
    assert (facts["symmetry_order"], facts["f_vector"]) == (1152, [1, 240, 1392, 2304, 1152])
    text = faces("resonance 4 --count-only --max-flats 3")
    assert "order 120" in text
    assert "raise --max-flats" in text


@pytest.mark.parametrize(
    ("box", "regions"), [("0 1", 2), ("-1/2 1/4", 4), ("-9,1/2 9,3/4", 3), ("-1,0 2,0", 3)]
)
def test_regions_within_a_box(faces, box, regions):
    assert faces(f"{LINES} --box {box} --json")["regions"] == regions
    listed = faces(f"{LINES} --box {box} --list --json")["faces"]
    assert len({tuple(face["signs"]) for face in listed}) == len(listed) == regions
    assert f"within   the box from {box.replace(' ', ' to ')}" in faces(f"{LINES} --box {box}")
    faces(f"{LINES} --box {box} --graphml g --regions")
    assert len(nx.read_graphml("g")) == regions


def test_a_layer_in_a_large_box(faces):
    np.save("layer.npy", np.eye(100, 2) + 1)
    text = faces("layer.npy --transpose --no-offsets --box -1 1")
    assert "regions  4" in text
    assert "(100 terms)" in text


@pytest.mark.parametrize(("linearity", "regions"), [("", 5), ("linearity 1 2", 3)])
def test_regions_within_an_ine_file(faces, linearity, regions):
    Path("p.ine").write_text(SEGMENT.format(linearity))
    assert faces(f"{LINES} --within p.ine --json")["regions"] == regions


def test_binary_floats(faces):
    weights = np.array([[0.1, 0.7, 0.3]])
    for name, scale in [("doubles.csv", 2**-60), ("singles.npy", 2**-20)]:
        rows = np.vstack([weights, weights * scale])
        if name.endswith("npy"):
            np.save(name, rows.astype(np.float32))
        else:
            np.savetxt(name, rows, delimiter=",")
        assert faces(f"{name} --json")["regions"] == 4
        assert faces(f"{name} --floats binary --json")["regions"] == 2
    assert faces("x=0.1 --box 0 0.1 --floats binary --json")["regions"] == 1
    assert faces("x=0.1 --box 0.1 1 --floats binary --json")["regions"] == 1
    points = [face["point"] for face in faces("x=1/3;x=0.1 --floats binary --list --json")["faces"]]
    assert sorted(Fraction(x) for (x,) in points[:2]) == [Fraction(0.1), Fraction(1, 3)]


def test_a_bare_table_may_be_a_game(faces):
    Path("values.csv").write_text("1,2,3\n4,5,6\n")
    Path("planes.csv").write_text("1,-2,3\n4,5,6\n")
    assert "aps cells" in faces("values.csv")
    assert "aps cells" not in faces("planes.csv") + faces("values.csv --offsets")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--box 1 0", "LOW is above HIGH"),
        ("--box 0,0,0 1", "--box LOW has 3 entries"),
        ("--box 0 one", "--box HIGH"),
        ("--box 0 1 --within p.ine", "either"),
        ("--within p.ine", "p.ine: linearity"),
        ("--within p.ine -o p.ine", "it is the input"),
        ("z=0 --within p.ine", "but the hyperplanes have 3"),
        ("--max-flats 5", "--count-only"),
        ("x=1e999 --floats binary", "row 4"),
    ],
)
def test_bad_flags(faces, flags, message):
    Path("p.ine").write_text(SEGMENT.format("linearity 1 5"))
    assert message in faces(f"{LINES} {flags}", status=2)


@pytest.mark.parametrize(
    "command",
    ["resonance 10 --count-only", "generic 14 5 --method cdd", "generic 40 9 --box -1e9 1e9"],
)
def test_the_time_limit_stops_long_phases(faces, command):
    assert "time limit of 0.2 s" in faces(f"{command} --time-limit 0.2", status=3)


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs an interval timer")
def test_the_time_limit_stops_a_read_that_never_ends(faces):
    os.mkfifo("pipe.txt")
    assert "time limit" in faces("pipe.txt --time-limit 0 --json", status=3)["reason"]
    assert signal.getitimer(signal.ITIMER_REAL) == (0, 0)


def test_irrational_points_are_listed_and_saved(faces):
    line = "x=sqrt(2)"
    assert "(sqrt(2))" in faces(f"{line} --list")
    assert faces(f"{line} --list --json")["faces"][0]["point"] == ["sqrt(2)"]
    assert faces(f"{line} --list --json")["version"] == 2
    assert faces("x=2 --list --json")["version"] == faces(f"{line} --json")["version"] == 1
    assert faces("x=2 --list --json --box 0 sqrt(2)")["version"] == 2
    assert "(~3.14626)" in faces("x=sqrt(2)+sqrt(3)+1/1000000000 --list")
    faces(f"{line} --graphml g.graphml")
    assert "(sqrt(2))" in Path("g.graphml").read_text()


def test_the_invariants_on_request(faces):
    flags = "--free --supersolvable --walls --multiplicities"
    facts = faces(f"coxeter-h 3 {flags} --json")
    assert (facts["free"], facts["exponents"]) == (True, [1, 5, 9])
    assert (facts["supersolvable"], facts["modular_chain"]) == (False, None)
    assert (facts["regions_by_walls"], facts["bounded_regions_by_walls"]) == ({"3": 120}, {})
    assert facts["projective_vertices_by_multiplicity"] == {"2": 15, "3": 10, "5": 6}
    assert "free" not in faces("coxeter-h 3 --json")

    text = " ".join(faces(f"x=0;y=0;x=y;x=1 {flags}").split())
    assert "regions by walls 5 with 2 walls, 4 with 3 of those, bounded 1 with 3 walls" in text
    assert "vertices 2 on 2 hyperplanes, 1 on 3" in text
    assert "free, as a cone yes, with the exponents [1, 2, 2]" in text
    assert "infinity" in text
    assert "no: the characteristic polynomial" in faces("random 5 2 --free --count-only")
    assert faces(f"{LINES} --box 0 1 --walls --json")["regions_by_walls"] == {"3": 2}


@pytest.mark.parametrize(
    ("flags", "message"),
    [("--walls --count-only", "lists no faces"), ("--free --box 0 1", "for the whole space")],
)
def test_invariants_that_cannot_be_had(faces, flags, message):
    assert message in faces(f"braid 3 {flags}", status=2)


@pytest.mark.parametrize(
    ("family", "regions"),
    [
        ("shi B2 2", 81),
        ("g-shi 1-2,2-3", 9),
        ("ish-b 2", 25),
        ("coxeter-i 7", 14),
        ("random 6 2 1", 22),
    ],
)
def test_families_by_name(faces, family, regions):
    assert faces(f"{family} --json")["regions"] == regions
