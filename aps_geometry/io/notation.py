"""Markup and printed output, as the plain text that somebody would have typed.

Every line keeps its number. What the text means is left to the grammar, and so is all that nests,
such as LaTeX's fractions and roots.
"""

import re

from arrangement.exact.tokens import QUOTATION

__all__ = ["plain_code", "plain_text"]

_Rules = tuple[tuple[str, str], ...]
"""Each pattern and what takes its place, in order."""

_GREEK = "alpha|beta|gamma|delta|theta|lambda|mu|xi|pi|rho|tau|phi|varphi|ell"
_LATEX: _Rules = (
    (r"(?m)(?:^|(?<=[\s\\$]))%.*", ""),
    (r"\\(?:begin|end)\{[\w*]+\}(?:\{[lcr\d]+\})?|\\(?:tag\*?|label)\{[^{}]*\}", " "),
    (r"\\\\(?:\[\w+\])?|\\text\{\s*and\s*\}|\\q?quad\b(?!\s*\()|\\item\b(?:\[[^\]\n]*\])?", ";"),
    (r"\\(?:left|right|[bB]igg?[lr]?)\b\.?|\\(?:nonumber|notag|displaystyle|q?quad)\b", " "),
    (r"\$\s*(?:and\s*)(?=\$)", ";"),
    (r"\\[,;:! ()\[\]]|[$&~]", " "),
    (r"\\(?:math(?:bb|bf|rm|it|cal|scr)|text|boldsymbol)\{([^{}]*)\}", r"\1"),
    (r"_\{\s*(\d+)\s*,\s*(\d+)\s*\}", r"_\1_\2"),
    (r"_\{\s*(\w+)\s*\}", r"_\1"),
    (r"\\(?:cdot|times|ast)(?![a-z])", "*"),
    (r"\\(?:le|leq|leqslant|ge|geq|geqslant|ne|neq)\b", "<"),
    (r"\\pm(?![a-z])", "±"),
    (r"(?<=\d)\{,\}(?=\d)", "."),
    (r"\\(?:colon|mid)\b", ":"),
    (r"(?<![\w.])(\d+) *\\[dt]?frac\{(\d+)\}\{(\d+)\}", r"(\1+\2/\3)"),  # A mixed number.
    (r"(\\[dt]?frac|\\sqrt(?:\[\d+\])?) *(\w)", r"\1{\2}"),  # \frac12 is no twelve.
    (rf"\\({_GREEK})(?![a-z])", r" \1"),
    (r"\\([{}])", r"\1"),
)
_PROMPT = re.compile(
    r"(?m)^[ \t]*+(?:sage:|\.{4}:|>>>?|\.{3}(?= )|julia>|(?:fan|polytope) >|i\d+ :|In \[\d+\]:)"
)
_IN_EQUATIONS: _Rules = (
    (_PROMPT.pattern, ""),
    (r"(?<=[^\W\d])(?<!sqrt)\[(\d+)\]", r"\1"),  # x[1] is the variable x1.
    ("²", "^2 "),
    (r"\bHyperplane (?![^:\n]{0,20}:)", ""),
    (r"\{[^{}:|\n]*[:|]((?:[^{}\n]|\{[^{}\n]*+\})*+)\}", r"{\1}"),  # The set of all x such that.
)
_IN_CODE: _Rules = (
    (r"(?<=\S)[ \t]*+(?:\.\.\.|\\)[ \t]*+\n", " \\\\\n"),  # The statement goes on.
    (r"\A(\s*+)\d+×\d+ \w*Matrix.*+(\n[-\d\s./]++)\Z", r"\1[\2]"),  # Julia prints so.
    # polymake keeps normals in a matrix, as Oscar does.
    (r"\bnew (?:Matrix|HyperplaneArrangement)(?:<\w+>)?\((?:HYPERPLANES *=>)?", "matrix("),
)
_NUMBERS: _Rules = (
    (r"\b(?:np|numpy|math|sp|sympy)\.(?=\w)", ""),
    (r"\b(?:Fraction|Rational)\((-?\d+), *(\d+)\)", r"(\1/\2)"),
)
_MATHEMATICA = re.compile(r"\b(Sqrt|Cos|Sin|Tan)\[([^\[\]]*+)\]")
_SAGE_PRINTS = re.compile(r"\bArrangement <([^<>]*)>")
_MACAULAY2_PRINTS = re.compile(r"(\s*+)(?:o\d+ = )?((?:\| [-\d ./]++\|\s*+)++)")
_LATEX_MATRIX = re.compile(r"\\begin\{[pbB]?matrix\}((?:(?!\\begin|\\end).)*+)\\end\{\w+\}", re.S)
# A quotation matches as a whole, so that no sign in it begins a comment.
_COMMENT = re.compile(
    rf"""(?s:\"{{3}}.*?(?:\"{{3}}|\Z)|'{{3}}.*?(?:'{{3}}|\Z)|%\{{ *\n.*?(?:%\}}|\Z))"""
    rf"|(?P<quotation>{QUOTATION})|(?:#|(?<![\w)])%|(?<!\S)--(?=\s)).*"
)


def plain_text(text: str) -> str:
    r"""Equations without their markup.

    >>> plain_text(r"$\frac12 \cdot x_{1} &= \alpha$").split()
    ['\\frac{1}2', '*', 'x_1', '=', 'alpha']
    """
    if re.search(r"\\(?!\n)|\$|[_^]\{", text):
        text = _rewritten(text, _LATEX)
    text = _SAGE_PRINTS.sub(lambda match: match[1].replace("|", ";"), text)
    return _rewritten(_with_plain_numbers(text), _IN_EQUATIONS)


def plain_code(text: str) -> str:
    """A program without its prompts and comments. A printed matrix becomes a typed one.

    >>> plain_code("sage: v = [np.sqrt(2), Fraction(1, 2)]  # why").strip()
    'v = [sqrt(2), (1/2)]'
    """
    macaulay2 = _MACAULAY2_PRINTS.fullmatch(text)
    if macaulay2:
        rows = re.sub(r"\|([^|]*)\|", r"[\1]", macaulay2[2])
        return f"{macaulay2[1]}matrix({{{rows}}})"
    if _LATEX_MATRIX.search(text):
        text = _LATEX_MATRIX.sub(lambda match: f" [{match[1].replace('&', ',')}]", text)
        return _rewritten(text, _LATEX)
    text = _COMMENT.sub(_without_comment, _typed_lines(text))
    return _rewritten(_with_plain_numbers(text), _IN_CODE)


def _rewritten(text: str, rules: _Rules) -> str:
    for pattern, plain in rules:
        text = re.sub(pattern, plain, text)
    return text


def _with_plain_numbers(text: str) -> str:
    text = _MATHEMATICA.sub(lambda call: f"{call[1]}({call[2]})".lower(), text)
    return _rewritten(text, _NUMBERS)


def _without_comment(match: re.Match[str]) -> str:
    return match["quotation"] or "\n" * match[0].count("\n")


def _typed_lines(text: str) -> str:
    """In a copied session, only what was typed after a prompt counts, with the lines it runs to."""
    lines = text.split("\n")
    if not any(map(_PROMPT.match, lines[:200])):
        return text
    typed = []
    depth = 0
    for line in lines:
        is_typed = depth > 0 or _PROMPT.match(line)
        typed.append(_PROMPT.sub("", line) if is_typed else "")
        depth += sum(map(typed[-1].count, "[({")) - sum(map(typed[-1].count, "])}"))
    return "\n".join(typed)
