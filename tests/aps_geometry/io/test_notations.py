"""Hyperplanes as papers, Sage, Julia, Macaulay2, cdd and lrs write them."""

import io

import pytest

from aps_geometry import InputError
from aps_geometry.io import read_arrangement
from arrangement import Arrangement

pytestmark = pytest.mark.filterwarnings("ignore::aps_geometry.io.ReadingWarning")

LINES = Arrangement([[1, 0], [0, 1], [2, 1]], [0, 0, 1])
EQUATIONS = ("x = 0", "y = 0", "2x + y = 1")


def read(text, **options):
    return read_arrangement(io.BytesIO(text.encode()), **options)


@pytest.mark.parametrize(
    "pattern",
    [
        *("{k}. {e}", "{k}) {e}", "({k}) {e}", "[{k}] {e}", "{k}\t{e}", "1. {e}"),
        *("({a}) {e}", "{a}) {e}", "{a}. {e}", "H{k}: {e}", "Line {k}: {e}", "(2.{k}) {e}"),
        *("- {e}", "* {e}", "• {e}", "{k}. H{k}: {e}", "{e}.", "{e},", "{k}.) {e}"),
        *("1{k}. {e}", "{k}、{e}"),
        *("{e} ({k})", "{e}   (3.{k})", "{e} [{k}]", "{e} ({a})", "{e} ... ({k})", "{e}, ({k})"),
        *(r"\item ${e}$", r"\[ {e} \tag{{{k}}} \]", r"$H_{{{k}}}: {e}$", r"${e} \qquad ({k})$"),
        *(r"$H_{k} = \{{ {e} \}}$", r"\(H_{k} = \{{ (x, y) \mid {e} \}}\)", "{k}. ${e}$"),
    ],
)
@pytest.mark.parametrize("whole", ["{}", "A = [\n{}\n]"])
def test_numbers_labels_and_tags_are_no_coefficients(pattern, whole):
    rows = (pattern.format(k=k, a="abc"[k - 1], e=e) for k, e in enumerate(EQUATIONS, 1))
    if ")" in pattern and "(" not in pattern:
        whole = "{}"  # The label 1) would close the list.
    assert read(whole.format("\n".join(rows))) == LINES


@pytest.mark.parametrize(
    "text",
    [
        "My lines:\nx = 0\ny = 0\n2x + y = 1",
        "1. x + 0. y = 0\n0. x + 1. y = 0\n2. x + 1. y = 1",
        "1 x + 0 y = 0\n0 x + 1 y = 0\n2 x + 1 y = 1",
        "e1 = 0; e2 = 0; 2e1 + e2 = 1",
        "x = 0; y = 0; 0.2e1 x + y = 10e-1",
        "x, y, 2*x + y - 1",
        "[x, y, 2*x + y - 1]",
        "1. x\n2. y\n3. 2*x + y - 1",
        "sage: H.<x,y> = HyperplaneArrangements(QQ)\nsage: A = H([x, y, 2*x + y - 1])",
        "Arrangement <t0 | t1 | 2*t0 + t1 - 1>",
        "(Hyperplane x + 0*y + 0,\n Hyperplane 0*x + y + 0,\n Hyperplane 2*x + y - 1)",
        "x[0] == 0\nx[1] == 0\n2*x[0] + x[1] == 1",
        "R = QQ[x,y]\nA = arrangement {x, y, 2*x+y-1}",
        "\\begin{align*}\nx_1 &= 0 \\\\ % first\nx_{2} &= 0 \\label{b} \\\\\n"
        "2 \\cdot x_1 + x_2 &= 1\n\\end{align*}",
        r"$\alpha = 0$, $\beta = 0$ and $\frac{4\alpha + \beta}{2} + \tfrac12\beta = 1$.",
        r"x_{1} = 0, \quad x_{2} = 0, \quad 2\left(x_1 + \frac{x_{2}}{2}\right) = 1",
        "H = HyperplaneArrangements(QQ, ('x', 'y'))\nH(x, y, 2*x + y - 1)",
        "(1)x + (0)y = 0; (0)x + (1)y = 0; (2)x + (1)y = 1",
        r"\{x = 0\}, \{y = 0\}, \{2x + y = 1\}",
        "[1 0 0; 0 1 0; 2 2//2 1]",
        "offset,x1,x2\n0,1,0\n0,0,1\n1,2,1",
        "a name\nH-representation begin 3 3 integer 0 1 0 0 0 1\n-1 2 1 end\nminimize\n0 1 1",
        "* from a V-representation\nbegin\n3 3 integer\n0 1 0\n0 0 1\n-1 2 1\n",
        "begin\n3 3 integer\n0 1 0\n0 0 1\n-1 2 1\n5 5 5\nend\nnonnegative",
    ],
)
def test_notations(text):
    assert read(text) == LINES


@pytest.mark.parametrize(
    "text",
    [
        "1\t0\t2\n0\t1\t1\n0\t0\t1",
        ",H1,H2,H3\nx,1,0,2\ny,0,1,1\nrhs,0,0,1",
        "A = [1 0 2;\n 0 1 1;\n 0 0 1]",
        "matrix{{1,0,2},{0,1,1},{0,0,1}}",
        "| 1 0 2 |\n| 0 1 1 |\n| 0 0 1 |",
        "3×3 Matrix{Int64}:\n 1  0  2\n 0  1  1\n 0  0  1",
        "[[1, 0, 2], [0, 1, 1], [0, 0, 1]]",
        '{"normals": [[1, 0, 2], [0, 1, 1]], "offsets": [0, 0, 1]}',
    ],
)
def test_a_column_per_hyperplane(text):
    assert read(text, transpose=True) == LINES


def test_plus_or_minus_is_two_hyperplanes():
    assert read(r"x_1 \pm x_2 = 0") == read("1e1 + 1e2 = 0; 1e1 - 1e2 = 0")


def test_functions_of_x_are_graphs():
    assert read("f(x) = 2x + 1\ng(x) = -3") == read("y = 2x + 1\ny = -3")


def test_a_paper_names_a_constant_and_a_product():
    golden = read("x + (1+sqrt(5))/2 y = 0")
    assert read("$\\tau = \\frac{1+\\sqrt5}{2}$\n$x + \\tau y = 0$") == golden
    product = read("x1, x2, x3, x1 - x2, x1 + x2")
    assert read("$x_1x_2x_3(x_1^{2}-x_2^{2})$") == read("x₁x₂x₃(x₁² − x₂²)") == product


def test_fractions_nest_to_any_depth():
    assert read("x = " + "\\frac{1}{1+" * 6 + "1" + "}" * 6) == read("x = 13/21")


def test_declared_variables_give_the_dimension():
    assert read("H.<z,x,y> = HyperplaneArrangements(QQ)\nH(x, z)").normals == ((0, 1, 0), (1, 0, 0))


def test_trivial_rows_keep_their_place_and_nonnegative_adds_rows():
    text = "nonnegative\nbegin\n2 3 integer\n1 0 0\n4 -1 -2\nend"
    assert read(text) == Arrangement([[0, 0], [-1, -2], [1, 0], [0, 1]], [-1, -4, 0, 0])


@pytest.mark.parametrize(
    ("text", "mended"),
    [
        ("x = 0\n2. x + y = 1", "x = 0\n2*x + y = 1"),
        ("1 x = 0\n2 y = 0\n3 x + y = 1", "1: x = 0\n2: y = 0\n3: x + y = 1"),
        ("- x + y = 0\n- y = 1", "-x + y = 0\n-y = 1"),
        ("x = 1(1)\ny = 1(2)", "x = 1*(1)\ny = 1"),
        ("e1 = 0; e1 + 2e2 = 0", "e1 = 0; e1 + 2*e2 = 0"),
        ("d + e = 0; d + 2e-1 = 0", "d + e = 0; d + 2*e-1 = 0"),
        ("x = 1 (H1)\ny = 1", "x = 1\ny = 1"),
        ("L1 = x - 2\nL2 = y", "L1: x - 2\nL2: y"),
        ("f(x, y) = x + y", "0 = x + y"),
        ("H1 = x + y\nH2 = x - y", "H1: x + y\nH2: x - y"),
    ],
)
def test_what_may_be_a_coefficient_is_asked_about(text, mended):
    with pytest.raises(InputError, match=r"line \d, .* may "):
        read(text)
    assert read(mended).dimension == 2
