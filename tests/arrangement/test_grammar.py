"""The grammar gives a tree or an ``InputError``, agrees with Python, and never runs its input."""

import ast
import operator
import random
from fractions import Fraction

import pytest

from arrangement import InputError
from arrangement.exact import grammar
from arrangement.exact.expressions import evaluate
from arrangement.exact.grammar import parse_expression, walk
from arrangement.exact.tokens import is_enclosed, split

PIECES = [
    *"0123456789.+-*/^()[]{},;= \n\t\"'#_<>!:\\√π²½e\0",
    *("**", "//", "==", "x", "y_1", "sqrt", "pi", "1e999", "1e99999", "matrix", "np.array", "−"),
    *(r"\frac", r"\sqrt", r"\cos", ").T"),
]
OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}


def arithmetic(rng, depth):
    """A text in which precedence matters, and which Python can parse too."""
    if depth == 0:
        return str(rng.randint(1, 9))
    left, right = arithmetic(rng, depth - 1), arithmetic(rng, rng.randrange(depth))
    space = rng.choice(["", " "])
    power = f"{rng.randint(1, 4)}**{rng.choice('+-')}{rng.randint(0, 3)}"
    joined = f"{left}{space}{rng.choice('+-*/')}{space}{right}"
    return rng.choice([joined, joined, f"({joined})", f"-{left}", f"{left}*-{power}"])


def python_value(node):
    if isinstance(node, ast.Constant):
        return Fraction(node.value)
    if isinstance(node, ast.UnaryOp):
        return OPERATORS[type(node.op)](python_value(node.operand))
    return OPERATORS[type(node.op)](python_value(node.left), python_value(node.right))


def nested(node):
    if not isinstance(node, grammar.List):
        return evaluate(node)
    rows = [[nested(entry) for entry in row] for row in node.rows]
    return rows[0] if len(rows) == 1 else rows


def test_precedence_is_that_of_python():
    rng = random.Random(0)
    for _ in range(500):
        text = arithmetic(rng, 4)
        try:
            expected = python_value(ast.parse(text, mode="eval").body)
        except ZeroDivisionError:
            with pytest.raises(InputError, match="divides by zero"):
                evaluate(parse_expression(text))
        else:
            assert evaluate(parse_expression(text)) == expected, text


@pytest.mark.parametrize(
    ("row", "between", "whole"),
    [(", ", "; ", "[{}]"), (" ", ";\n ", "[ {} ]"), ("  ", "\n", "[{}]"), (",", "\n", "[{}\n]")],
)
def test_a_written_matrix_reads_back(row, between, whole):
    rng = random.Random(1)
    for _ in range(50):
        width = rng.randint(1, 4)
        matrix = [
            [Fraction(rng.randint(-9, 9), rng.randint(1, 3)) for _ in range(width)]
            for _ in range(rng.randint(2, 4))
        ]
        text = whole.format(between.join(row.join(map(str, entries)) for entries in matrix))
        assert nested(parse_expression(text, is_matrix=True)) == matrix, text


@pytest.mark.parametrize(
    ("text", "same"),
    [
        ("2x", "2*x"),
        ("1/2 x", "1/2*x"),
        ("2(x+1)y", "2*(x+1)*y"),
        ("2√3π", "2*sqrt(3)*pi"),
        (r"\frac{1}{2} x", "(1/2) x"),
        (r"\sqrt{2} + \cos\frac{π}{x^{2}}", "sqrt(2) + cos(pi/x^2)"),
        ("[1, 2]'", "[1, 2].T"),
        ("[x -2]", "[x-2]"),
        ("[x\n - 2, y]", "[x-2, y]"),
        ("x₁ − 3//2 == 0  # why", "x1 - 3/2 = 0"),
    ],
)
def test_spellings_of_one_tree(text, same):
    assert parse_expression(text) == parse_expression(same)


@pytest.mark.parametrize(
    ("text", "same"), [("[1 -2]", "[1, -2]"), ("[1 - 2]", "[1-2]"), ("[1 -2, 3]", "[1-2, 3]")]
)
def test_spaces_in_a_matrix(text, same):
    assert parse_expression(text, is_matrix=True) == parse_expression(same)


def test_any_text_gives_a_tree_or_names_its_fault():
    rng = random.Random(2)
    outcomes = set()
    for _ in range(5000):
        text = "".join(rng.choices(PIECES, k=rng.randint(0, 9)))
        assert all(text[span].strip() == text[span] != "" for span in split(text, ",;")), text
        try:
            nodes = list(walk(parse_expression(text, "here", is_matrix=rng.random() < 0.5)))
        except InputError as error:
            message = str(error)
        else:
            message = None
            for node in nodes:
                assert 0 <= node.span.start < node.span.stop <= len(text), text
        assert message is None or (message.startswith("here, ") and len(message) < 400), text
        outcomes.add(message is None)
    assert outcomes == {True, False}


@pytest.mark.parametrize(
    "piece", ["(", "[", "{", "√", "2^", "x=", "f(", "-(", "2^-", r"\frac", "(1).T"]
)
def test_depth_is_bounded(piece):
    with pytest.raises(InputError, match="more than 50 levels"):
        parse_expression(piece * 2000 + "1")


@pytest.mark.parametrize("piece", ["1+", "2*", "-", "x ", "1/"])
def test_a_long_expression_is_wide_and_not_deep(piece):
    assert len(list(walk(parse_expression(piece * 5000 + "x")))) <= 10_002


def test_size_is_bounded(monkeypatch):
    monkeypatch.setattr(grammar, "MAX_TOKENS", 100)
    with pytest.raises(InputError, match="more than 100 numbers"):
        parse_expression("1+" * 100 + "1")


def test_an_error_names_its_place():
    with pytest.raises(InputError, match=r"line 3, '\[4 \*\]': expected a number .* before '\]'"):
        parse_expression("[4 *]", "line 3")


def test_splitting():
    text = "1) a, b  # c, (\n\nA = [1;\n 2]'; 'd; e'\nx = 0,5 \\\n + y\nz"
    expected = ["1) a", "b", "A = [1;\n 2]'", "'d; e'", "x = 0,5 \\\n + y", "z"]
    assert [text[span] for span in split(text, ",;")] == expected


def test_what_is_enclosed():
    assert all(map(is_enclosed, ["(x)", "[(x), {y}]", '"a)"']))
    assert not any(map(is_enclosed, ["", "x", "(x)(y)", "(x", "f(x)", '"a" "b"']))


def test_nothing_is_run(tmp_path):
    path = tmp_path / "made"
    for text in (f"open('{path}', 'w')", f"__import__('os').mkdir('{path}')"):
        with pytest.raises(InputError):
            evaluate(parse_expression(text))
    assert not path.exists()
