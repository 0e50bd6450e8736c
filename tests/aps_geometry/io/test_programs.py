"""Matrices as MATLAB, Python, R, Julia, polymake and LaTeX write them. Nothing is run."""

import io

import pytest

from aps_geometry import InputError
from aps_geometry.io import ReadingWarning, read_arrangement, read_game, read_game_with_notes
from arrangement import Arrangement

pytestmark = pytest.mark.filterwarnings("ignore::aps_geometry.io.ReadingWarning")

VALUES = ((5, 2, 1), (3, 4, 6))
NORMALS = "[[1, 0, 0], [0, 1, 0], [1, 2, 3]]"


@pytest.mark.parametrize(
    "text",
    [
        "V = [5 3; 2 4; 1 6]';  % it's turned",
        "V = [5 3; 2 4; 1 6].'",
        "{{5 2 1} {3 4 6}}",
        "V = np.array([[5, 3], [2, 4], [1, 6]]).T",
        "V = transpose(matrix(QQ, [5 3; 2 4; 1 6]))",
        "V = transpose matrix {{5, 3}, {2, 4}, {1, 6}}",
        "V = matrix(QQ, [5, 2, 1, 3, 4, 6], ncols=3)",
        "V <- matrix(c(5, 3, 2, 4, 1, 6), nrow = 2)",
        "V <- matrix(c(5, 3, 2, 4, 1, 6), 2, 3)",
        "n <- 3\nV <- matrix(c(5, 2, 1, 3, 4, 6), ncol = n, byrow = TRUE)",
        "V <- t(matrix(c(5, 2, 1, 3, 4, 6), 3))",
        "V <- rbind(c(5, 2, 1),\n           c(3, 4, 6))",
        "v = {'Ann': {'a': 5, 'b': 2, 'c': 1},\n     'Bo': {'a': 3, 'b': 4, 'c': 6}}",
        "{'Ann': [5, 2, 1], 'Bo': [3, 4, 6]}",
        "v = [[Fraction(10, 2), 2, 1], [3, 4, 6]]",
        "t = 2;\nu = t + 1;\nV = [t+u t 1; u 2*t 6];\nt = 0;",
        "%{\nV = [9 9; 9 9];\n%}\nV = [5 2 1; 3 4 6];",
        '"""Once (long ago\nV = [[9, 9], [9, 9]]\n"""\nV = [[5, 2, 1], [3, 4, 6]]',
        "\\[ V = \\begin{pmatrix} 5 & 2 & 1 \\\\\n 3 & \\frac{8}{2} & 6 \\end{pmatrix} \\]",
    ],
)
def test_matrices(text):
    assert read_game(io.StringIO(text)).values == VALUES


@pytest.mark.parametrize(
    "text",
    [
        "V = [5 2; 3 4];\nB = 2*[1; 2];",
        "V = [[5, 2], [3, 4]]\nB = -np.array([1, 2])",
        "V = [[5, 2], [3, 4]]\nV[0] = [1, 2]",
        "V = [[5, 2], [3, 4], [1, 1]]\ndel V[0]",
        "V = np.array([5, 2, 3, 4]).reshape(2, 2)",
        "V = [5 2; 3 4] + [1 1; 1 1]",
        "V = [5 2; 3]'",
        "V <- matrix(c(5, 2, 3), nrow = 2)",
        "V <- matrix(c(5, 2, 3, 4), nrow = 2, byrow = wanted)",
        "V <- matrix(c(5, 2, 3, 4), nrow = 2, by = TRUE)",
        "V <- array(c(5, 2, 3, 4), dim = c(2, 2))",
        "V <- matrix(c(5, 2, 3, 4), 2)\nV[1, 2] <- 7",
        "V = pd.DataFrame({'a': [5, 3], 'b': [2, 4]})",
    ],
)
@pytest.mark.parametrize("read", [read_game, read_arrangement])
def test_what_is_computed_is_refused(text, read):
    with pytest.raises(InputError, match=r"line \d, .* not run, so write out"):
        read(io.StringIO(text))


def test_rows_that_numpy_left_out_are_not_skipped():
    with pytest.raises(InputError):
        read_game(io.StringIO("[[5 2]\n ...\n [3 4]]"))


def test_skipped_lines_keep_their_numbers():
    text = "n = 2;\nV = [5 2 ...\n 1; 3 4 6];\ndisp(V)"
    assert (
        "skipped lines 1, 4 (code, which is not run)"
        in read_game_with_notes(io.StringIO(text)).notes
    )


def test_a_hyperplane_that_a_script_does_not_use_is_named():
    text = "H.<x,y> = HyperplaneArrangements(QQ)\nh = x + y\nA = H(x, y)"
    with pytest.warns(ReadingWarning, match="skipped line 2"):
        assert len(read_arrangement(io.StringIO(text))) == 2


def test_names_that_double_are_bounded():
    lines = [f"h{k + 1} = h{k} + h{k}" for k in range(40)]
    text = "\n".join(["H.<x> = HyperplaneArrangements(QQ)", "h0 = x", *lines, "H(h40)"])
    with pytest.raises(InputError, match="with every name written out"):
        read_arrangement(io.StringIO(text))


def test_polymake_keeps_normals(follow, saved):
    central = Arrangement([[1, 0, 0], [0, 1, 0], [1, 2, 3]])
    data = f'{{"HYPERPLANES": {NORMALS}, "_type": "fan::HyperplaneArrangement<Rational>"}}'
    assert read_arrangement(io.StringIO(data)) == central
    script = saved(f"$HA = new HyperplaneArrangement(HYPERPLANES=>{NORMALS});")
    answer, hints = follow("faces", script)
    assert (answer["regions"], hints) == (8, "--no-offsets")


def test_a_program_without_a_matrix_is_told_what_to_write(saved):
    with pytest.raises(InputError, match="write out a matrix of numbers, or the equations"):
        read_arrangement(saved("A = hyperplane_arrangements.braid(4)", "braid.sage"))
