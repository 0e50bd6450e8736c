import io
import json

import pytest

from aps_geometry import InputError
from aps_geometry.io import read_arrangement
from aps_geometry.io.kinds import holds_arrangement
from aps_geometry.io.source import Source
from arrangement import Arrangement
from tests.support import CASES

pytestmark = pytest.mark.filterwarnings("ignore::aps_geometry.io.ReadingWarning")

LINES = Arrangement([[1, 2], [-1, "1/2"]], [3, 0])
INE = "lines\n* a comment\nH-representation\nlinearity 1 1\nbegin\n{}\n-3 1 2\n0 -1 1/2\nend\n"


def read(text, **options):
    return read_arrangement(io.StringIO(text), **options)


@pytest.mark.parametrize(
    "path", sorted((CASES / "arrangements").glob("*.json")), ids=lambda p: p.stem
)
def test_reference_cases_are_files(path):
    case = json.loads(path.read_text())
    normals, offsets = (
        [plane[key] for plane in case["hyperplanes"]] for key in ("normal", "offset")
    )
    assert read_arrangement(path) == Arrangement(normals, offsets, case["dimension"])


@pytest.mark.parametrize(
    "text",
    [
        "x + 2y = 3\n-x + y/2 = 0\n",
        "2*y - 3 == -x; 0.5 y = x  # a comment",
        "x_1 + 2 x2 = 3, 1/2 x₂ − x1 = 0",
        "# two lines\n2(x + y) - (x + 1) = 2\n\n(y - 2x)/2 = 0",
        "1,2,3\n-1,1/2,0\n",
        "1 2 3\n-1 0.5 0\n",
        "k=2\n1;2;3\n-1;0,5;0\n",
        "a,b,c\n1,2,3\n-1,0.5,0\n",
        "name,Offset,x,y\nH1,3,1,2\nH2,,-1,0.5\n",
        '{"normals": [[1, 2], [-1, 0.5]], "offsets": [3, 0]}',
        '[{"normal": [1, 2], "offset": 3}, {"normal": [-1, "1/2"]}]',
        '{"equations": ["x + 2y = 3", "y/2 = x"]}',
        "[[1, 2, 3], [-1, 0.5, 0]]",
        INE.format("2 3 rational"),
        INE.format("***** 3 rational"),
        INE.format("2 3 real").replace("1 2\n", "1\n 2.0E+00\n"),
    ],
)
def test_forms(text):
    assert read(text) == LINES


def test_tables_without_offsets():
    central = Arrangement([[1, 2, 3], [0, 1, 0]])
    assert read("x,y,z\n1,2,3\n0,1,0\n") == read("1,2,3\n0,1,0\n", offsets=False) == central


def test_coordinates_have_their_natural_order():
    assert read("w = 1; z = 0; x = y").normals == ((0, 0, 0, 1), (0, 0, 1, 0), (1, -1, 0, 0))
    assert read("x10 + 2 x9 = 0").normals == ((2, 1),)


def test_a_written_face_reads_back_as_its_walls():
    triangle = next(f for f in read("x = 0; y = 0; x + y = 1").regions() if f.bounded)
    assert read(triangle.to_ine()).faces().f_vector == [3, 9, 7]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x * y = 1", "not linear"),
        ("x1x2 = 1", "not linear"),
        ("xy = 1", "looks like a product"),
        ("1/x = 1", "not linear"),
        ("sin(x) = 1", "not linear"),
        ("x² = 1", "not linear"),
        ("x^2 = 1", "not linear"),
        ("x + y <= 1", "not an inequality"),
        ("x > 1", "not an inequality"),
        ("x = 1 = y", "unexpected '='"),
        ("x = 1\nx + y", "line 2, .* expected '='"),
        ("x = 0,5", "unexpected ','"),
        ("x = 1/0", "divides by zero"),
        ("x = inf", "not a rational number"),
        ("x = 1e999999999", "exponent"),
        ("x = " + "1e999*" * 50 + "1", "digits in a coefficient"),
        ("(" * 1000 + "x = 1", "levels of brackets"),
        ("x = 0; X = 1", "differ only in case"),
        ("b,x1,x2\n1,2,3\n", "--offsets"),
        ("1,2,3\n4,nan,6\n", "row 2, column 2"),
        ("1,2,3\n4,5\n", "row 2 has 2 cells"),
        ('[{"normal": [1], "ofset": 2}]', 'row 1: expected "normal" and "offset"'),
        ('{"normals": [[1]], "offsets": [1, 2]}', "1 normals but 2 offsets"),
        ('{"dimension": 3, "normals": [[1, 0]]}', "3"),
        ('{"rows": [[1, 2]]}', "the key 'rows' does not say what a row is"),
        ('{"rows": 1}', 'expected the field "hyperplanes"'),
        ('{"values": [[1]]}', "this is a game"),
        (INE.format("3 3 rational"), "declares 3 rows, but has 2"),
        (INE.format("2 4 rational"), "row 1 does not have the declared 4"),
        (INE.format("2 3 rational").replace("H-", "V-"), "vertices and rays"),
        (INE.format("***** 3 rational").replace("end", ""), "a line 'end'"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_arrangements_are_told_from_games():
    planes = ["x = 1", "x,y,offset\n1,2,3", '{"normals": [[1]]}', INE.format("2 3 rational")]
    games = ["1,2\n3,4", "n=2\n1,2\n3,4", '{"values": [[1]]}', "bidder,a\nx = 1,5", "sep=;\nA;5"]
    assert all(holds_arrangement(Source("file", text)) for text in planes)
    assert not any(holds_arrangement(Source("file", text)) for text in games)
