"""What a row of an arrangement means, and hyperplanes as scripts and papers write them."""

import io
import json

import pytest

from aps_geometry import InputError
from aps_geometry.cli import main
from aps_geometry.io import read_arrangement, write_arrangement
from arrangement import Arrangement, families

pytestmark = pytest.mark.filterwarnings("ignore::aps_geometry.io.ReadingWarning")

LINES = Arrangement([[1, 0], [0, 1], [2, 1]], [0, 0, 6])
GRAPHS = Arrangement([[-2, 1], [3, 1]], [1, "1/2"])
CENTRAL = Arrangement([[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 2, 0]])
GOLDEN = Arrangement([["(1+sqrt(5))/2", 1], ["2^(1/3)", "2*cos(pi/7)"]], [0, "sqrt(2)"])
SAGE = "H.<x,y> = HyperplaneArrangements(QQ) | "


def read(text, **options):
    return read_arrangement(io.StringIO(text.replace(" | ", "\n")), **options)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("m,b | 2,1 | -3,0.5", {}),
        ("Slope;Intercept | 2;1 | -3;0,5", {}),
        ("line,y-intercept,slope | L1,1,2 | L2,0.5,-3", {}),
        ("slope,bias | 2,1 | -3,0.5", {}),
        ('{"slopes": [2, -3], "intercepts": [1, 0.5]}', {}),
        ("id,m,c | 1,2,1 | 2,-3,0.5", {}),
        ("slope,2,-3 | intercept,1,0.5", {"transpose": True}),
        ('[{"slope": 2, "intercept": 1}, {"slope": -3, "intercept": 0.5}]', {}),
        ('{"lines": [{"name": "a", "m": 2, "b": 1}, {"name": "b", "m": -3, "b": 0.5}]}', {}),
        ("k,n | 2,1 | -3,0.5", {"form": "slope"}),
        ("2 1 | -3 0.5", {"form": "slope"}),
    ],
)
def test_slopes_and_intercepts(text, options):
    assert read(text, **options) == GRAPHS


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("w1,w2,bias | 1,0,0 | 0,1,0 | 2,1,-6", {}),
        ("Bias,weight_0,weight_1 | 0,1,0 | 0,0,1 | -6,2,1", {}),
        ("w1,w2,b | 1,0,0 | 0,1,0 | 2,1,-6", {}),
        ("a,b,c | 1,0,0 | 0,1,0 | 2,1,-6", {"form": "bias"}),
        ("0,1,0 | 0,0,1 | -6,2,1", {"form": "bias-first"}),
        ("c,x1,x2 | 0,1,0 | 0,0,1 | 6,2,1", {"offsets": True}),
        ("nx,ny,d | 1,0,0 | 0,1,0 | 2,1,6", {}),
        ("a1,a2,b | 1,0,0 | 0,1,0 | 2,1,6", {}),
        ('{"weights": [[1, 0], [0, 1], [2, 1]], "biases": [0, 0, -6]}', {}),
        ('{"normals": [[1, 0], [0, 1], [2, 1]], "bias": [[0], [0], [-6]]}', {}),
        ('{"normals": [[1, 0], [0, 1], [2, 1]], "offsets": [[0], [0], [6]]}', {}),
        ('{"A": [[1, 0], [0, 1], [2, 1]], "b": [0, 0, 6]}', {}),
        ('[{"w": [1, 0], "bias": 0}, {"w": [0, 1], "bias": 0}, {"w": [2, 1], "bias": -6}]', {}),
        ('{"planes": [[1, 0, 0], [0, 1, 0], [2, 1, 6]]}', {}),
        ('{"data": [[1, 0, 0], [0, 1, 0], [2, 1, 6]]}', {"offsets": True}),
        ('{"figure": {"lines": [[1, 0, 0], [0, 1, 0], [2, 1, 6]]}}', {}),
        ('{"forms": ["x", "y", "2*x + y - 6"]}', {}),
        ('{"walls": ["x = 0", "y = 0", "2x + y = 6"]}', {}),
        ("A = [1 0; 0 1; 2 1]; | b = [0; 0; 6];", {}),
        ("W = np.array([[1, 0], [0, 1], [2, 1]]) | bias = np.array([0, 0, -6])", {}),
        ("A = [1 0; 0 1; 2 1]; | b = [0 0 6]';", {}),
        ('{"fc.weight": [[1, 0], [0, 1], [2, 1]], "fc.bias": [0, 0, -6]}', {}),
        ("[[1 0 0] |  [0 1 0] |  [2 1 6]]", {}),
        ("lines = [(1, 0, 0), (0, 1, 0), (2, 1, 6)]", {}),
        ("matrix {{1, 0, 0}, {0, 1, 0}, {2, 1, 6}}", {"offsets": True}),
    ],
)
def test_constants_on_either_side(text, options):
    assert read(text, **options) == LINES


@pytest.mark.parametrize(
    "text",
    [
        "a,b | 2,1 | -3,1",
        "Steigung,Achsenabschnitt | 2,1 | -3,1",
        "w1,w2,w0 | 1,0,0 | 2,1,6",
        "theta,rho | 2,1 | -3,1",
        "coef_1,coef_2,intercept | 1,0,0 | 2,1,6",
        "x0,y0,angle | 1,0,30 | 2,1,60",
        "x1,y1,x2,y2 | 0,0,1,1 | 0,1,1,0",
        "px,py,dx,dy | 0,0,1,1 | 0,1,1,0",
        '{"lines": [[2, 1], [-3, 1]]}',
        '{"vertices": [[2, 1, 1], [-3, 1, 1]]}',
        "QQ[1 0 1; 0 1 1]",
        "matrix(ZZ, [[1, 0, 1], [0, 1, 1]])",
    ],
)
def test_what_is_not_understood_is_asked_about(text):
    with pytest.raises(InputError, match=r"pass --|look like points"):
        read(text)


@pytest.mark.parametrize("heading", ["d", "const"])
def test_an_open_sign_is_asked_about_where_it_matters(heading, follow, saved):
    path = saved(f"x,y,{heading} | 2,0,1")
    assert follow("faces", path)[1] == ""
    answer, hints = follow("faces", path, "--box", "0", "1")
    assert (answer["regions"], hints) == (2, "--offsets")
    assert follow("faces", path, "--box", "0", "1", "--form", "bias")[0]["regions"] == 1


@pytest.mark.parametrize(
    "text",
    [
        "K.<u_1, u_2> = HyperplaneArrangements(QQ) | B = K([u_1, u_2, 2*u_1 + u_2 - 6])",
        SAGE + "A = H([[0, 1, 0], [0, 0, 1], [-6, 2, 1]])",
        SAGE + "A = H([(1, 0), 0], [(0, 1), 0], [(2, 1), -6])",
        SAGE + "A = H([[(1, 0), 0], y, (-6, 2, 1)], backend='cdd')",
        SAGE + "A = H(matrix([[0, 1, 0], [0, 0, 1], [-6, 2, 1]]))",
        SAGE + "A = H(matrix(QQ, 3, 3, [0, 1, 0, 0, 0, 1, -6, 2, 1]))",
        SAGE + "A = H(*[vector([0, 1, 0]), y, 2*x + y - 6])",
        SAGE + "L = [x, y] | A = H(L + [2*x + y - 6])",
        SAGE + "print(H([x, y, 2*x + y - 6]))",
        SAGE + "print(H(x, y, 2*x + y - 6).n_regions())",
        SAGE + "h = 2*x + y - 6 | L = [x, y, h] | A = H(L) | print A.n_regions()",
        SAGE + "A = H([x,  # the y-axis |   y, |   2*x + y |   - 6, | ]); A | p = A.poincare()",
        SAGE + "x = 0 | y = 0 | 2x + y = 6",
        "sage: " + SAGE + "sage: A = H([x, y, | ....: 2*x + y - 6]) | sage: A.n_regions() | 7",
        "from sage.all import * | P = HyperplaneArrangements(QQ, names=('s', 't')) | "
        "s, t = P.gens() | A = P(s, t, 2*s + t - 6)",
        "F = QQ | H = HyperplaneArrangements(F, tuple('xy')) | H([x, y, 2*x + y - 6])",
        'needsPackage "HyperplaneArrangements" -- load | R = QQ[x_1..x_2]; | '
        "A = arrangement({x_1, x_2, 2*x_1+x_2-6}, R)",
        "R = QQ[a,b] | L = {a, b, 2*a+b-6} | A = arrangement L",
        "A = [ | x, | y, | 2*x + y - 6 | ]",
        "(x, y, 2*x + y - 6)",
        '"x = 0", "y = 0", "2x + y = 6"',
        "['x = 0', 'y = 0', '2x + y = 6']",
        'eqs = ["x = 0", | "y = 0", "2*x + y == 6"]',
        'equation | "x = 0" | "y = 0" | "2x + y = 6"',
        "x*y*(2*x + y - 6)",
        "xy(2x + y − 6) = 0",
        "Q = x y (2x + y - 6)",
        "f(x, y) = 3 x^2 y (2x + y - 6)^3",
        "(x)(y)(2x + y - 6)",
        r"$Q(\mathcal{A}) = x_1 x_2 \left(2x_1 + x_2 - 6\right)$",
        "x1x2(2x1 + x2 - 6)",
    ],
)
def test_scripts_quotations_and_products(text):
    assert read(text) == LINES


def test_differences_of_squares():
    assert read("xy(x^2 - y^2)(x^2 - 4y^2)") == read("x, y, x - y, x + y, x - 2y, x + 2y")


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("nx,ny,nz | 1,0,0 | 0,1,0 | 0,0,1 | 1,2,0", {}),
        ("normals = [(1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 2, 0)]", {}),
        ("(1, 0, 0), | (0, 1, 0), | (0, 0, 1), | (1, 2, 0)", {"offsets": False}),
        ("matrix(QQ, 4, 3, [1,0,0, 0,1,0, 0,0,1, 1,2,0])", {"offsets": False}),
        ("R = QQ[x,y,z] | arrangement(matrix{{1,0,0,1},{0,1,0,2},{0,0,1,0}}, R)", {}),
        ("M = matrix{{1,0,0,1},{0,1,0,2},{0,0,1,0}} | A = arrangement M", {}),
    ],
)
def test_normals_alone(text, options):
    assert read(text, **options) == CENTRAL


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("H.<x,y> = HyperplaneArrangements(GF(3)) | H([x, y])", r"GF\(3\), which has no order"),
        ("F = FiniteField(5) | H.<x> = HyperplaneArrangements(F) | H([x])", "no order"),
        ("F.<a> = GF(4) | H.<x> = HyperplaneArrangements(F) | H([x])", "not known to be real"),
        ("R = ZZ/7[x,y] | arrangement {x, y}", "no order"),
        ("matrix(GF(2), [1 0; 0 1])", "no order"),
        ("H.<x,y> = HyperplaneArrangements(CC) | H([x, y])", "not known to be real"),
        (SAGE + "A = H([x, z])", "'z' is not among the declared"),
        (SAGE + "A = H([[1, 2]])", "1 coefficient beside its constant"),
        (SAGE + "A = H([x, y]).cone()", "line 2, .* not run"),
        (SAGE + "A = H([x]) | A = A.add_hyperplane(y)", "line 3, .* not run"),
        (SAGE + "L = [x] | L.append(y) | A = H(L)", "line 3, .* not run"),
        (SAGE + "L = [x] | for k in range(3): |     L += [y - k] | A = H(L)", "line 4, .* not run"),
        (SAGE + "A = H([x - k for k in range(3)])", "line 2"),
        (SAGE + "A = H([x]) | B = A.union(H([y]))", "line 3, .* not run"),
        (SAGE + "L = [x] | L[0] = y | A = H(L)", "line 3, .* not run"),
        (r"\cos\pi/3 x = 1", "needs brackets"),
        ("1;1.000*sqrt(2)", "ambiguous"),
        ("A = [1 0; 0 1]; | b = [1; 2] / 2;", "line 2, .* not run"),
        ("z = x*y", "not linear"),
        ("y = x(x - 1)", "not linear"),
        ("x*y*(x^2 + y^2)", "not linear"),
        ("x(1) + x(2) = 0", "not linear"),
        ("A = [x, y] | B = [x + y, x]", "line 2, .* second list"),
        ("x ± y ± z = 0", "several ±"),
        ("x = sqrt(-1)", "line 1, .* negative"),
        ("x = pi", "line 1, .* pi is no algebraic"),
        ("x = sqrt2", "sqrt needs brackets"),
        ("x = 1/(sqrt(2)*sqrt(2) - 2)", "divides by zero"),
        ("1,2 | sqrt(-2),1", "row 2, column 1, .* negative"),
        ("begin | 1 2 real | sqrt(2) 1 | end", "is a formula"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        "(1+sqrt(5))/2 x + y = 0 | 2^(1/3) x + 2cos(pi/7) y = sqrt(2)",
        "(1+√5)x/2 + y = 0; cbrt(2)*x + 2*cos(π/7)*y = √2",
        r"$\frac{1+\sqrt{5}}{2} x + y = 0$ | $\sqrt[3]{2} x + 2\cos\frac{\pi}{7}\, y = \sqrt2$",
        r"\frac{1+\sqrt5}{2} x + y &= 0 \\ 2^{1/3} x + 2\cos(\pi/7) y &= \sqrt{2}",
        "(1+sqrt(5))/2,1,0 | 2^(1/3),2*cos(pi/7),sqrt(2)",
        "(1+sqrt(5))/2 1 0 | 2^(1/3) 2*cos(pi/7) sqrt(2)",
        "Two lines |  | x;y;offset | (1 + sqrt(5)) / 2;1,0; | 2**(1/3);2 cos(pi/7);√2",
        '[["(1+sqrt(5))/2", 1, 0], ["2^(1/3)", "2*cos(pi/7)", "sqrt(2)"]]',
        '{"normals": [["1/2+sqrt(5)/2", 1], ["2^(1/3)", "2*cos(pi/7)"]], "offsets": [0, "2^0.5"]}',
        "[(1+sqrt(5))/2 1 0; 2^(1/3) 2*cos(pi/7) sqrt(2)]",
        "np.array([[(1+np.sqrt(5))/2, 1, 0], [2**(1/3), 2*np.cos(np.pi/7), np.sqrt(2)]])",
        "tau = (1+sqrt(5))/2 | tau x + y = 0 | 2^(1/3) x + 2cos(pi/7) y = sqrt(2)",
        "t = (1+sqrt(5))/2; | A = [t 1 0; 2^(1/3) 2*cos(pi/7) sqrt(2)];",
        "(1+Sqrt[5])/2 x + y == 0 | 2^(1/3) x + 2 Cos[Pi/7] y == Sqrt[2]",
        "0,5+0,5*sqrt(5);1;0 | 2^(1/3);2*cos(pi/7);sqrt(2)",
        "0,5+0,5*sqrt(5)\t1\t0 | 2^(1/3)\t2*cos(pi/7)\tsqrt(2)",
        "0,5+0,0005*1.000*sqrt(5);1;0 | 2^(1/3);2*cos(pi/7);sqrt(2)",
        "K.<r> = QuadraticField(5) | H.<x,y> = HyperplaneArrangements(K) | tau = (1 + r)/2 | "
        "H([tau*x + y, 2^(1/3)*x + 2*cos(pi/7)*y - sqrt(2)])",
    ],
)
def test_irrational_coefficients(text):
    assert read(text) == GOLDEN


@pytest.mark.parametrize(
    ("arrangement", "version"),
    [(LINES, 1), (Arrangement([], [], 3), 1), (GOLDEN, 2), (families.coxeter_i(7), 2)],
)
def test_a_saved_arrangement_reads_back(arrangement, version, tmp_path):
    path = tmp_path / "saved.json"
    write_arrangement(arrangement, path)
    assert json.loads(path.read_text())["version"] == version
    assert read_arrangement(path) == arrangement


@pytest.mark.parametrize(
    ("low", "high", "regions"),
    [("-sqrt(2)", "sqrt(2)", 2), ("0", "sqrt(3)", 3), ("(0, 0)", "(1+sqrt(5))/2,√2", 3)],
)
def test_an_irrational_box(low, high, regions, capsys):
    assert main(["faces", "x = 1; x = sqrt(2); y = 9", "--box", low, high, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["regions"] == regions
