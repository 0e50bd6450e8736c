"""LaTeX, and what Sage, Julia and Macaulay2 print, as text for the grammar.

Only markup goes, and every line keeps its number. What the text means is left to the grammar.
"""

import re

__all__ = ["plain_text", "unprinted", "without_packages"]

_ARGUMENT = r"\s*(\{[^{}]*+\}|\\pi(?![a-z])|\w)"
_FUNCTION = r"\\(cos|sin|tan|cot)"
_LAYOUT = (  # Each pattern and what takes its place, in order.
    (r"(?m)(?:^|(?<=[\s\\$]))%.*", ""),
    (r"\\(?:begin|end)\{[\w*]+\}(?:\{[lcr\d]+\})?|\\(?:tag\*?|label)\{[^{}]*\}", " "),
    (r"\\\\(?:\[\w+\])?|\\text\{\s*and\s*\}|\\q?quad\b(?!\s*\()|\\item\b(?:\[[^\]\n]*\])?", ";"),
    (r"\\(?:left|right|[bB]igg?[lr]?)\b\.?|\\(?:nonumber|notag|displaystyle|q?quad)\b", " "),
    (r"\$\s*(?:and\s*)(?=\$)", ";"),
    (r"\\[,;:! ()\[\]]|[$&~]", " "),
    (r"\\(?:math(?:bf|rm|it|cal|scr)|text|boldsymbol)\{([^{}]*)\}", r"\1"),
    (r"_\{\s*(\d+)\s*,\s*(\d+)\s*\}", r"_\1_\2"),
    (r"_\{\s*(\w+)\s*\}", r"_\1"),
    (r"\\(?:cdot|times|ast)(?![a-z])", "*"),
    (r"\\(?:le|leq|leqslant|ge|geq|geqslant|ne|neq)\b", "<"),
    (r"\\pm(?![a-z])", "±"),
    (r"(?<=\d)\{,\}(?=\d)", "."),
    (r"\\(?:colon|mid)\b", ":"),
    (r"(?<![\w.])(\d+) *\\[dt]?frac\{(\d+)\}\{(\d+)\}", r"(\1+\2/\3)"),
)
_NESTED = (  # These may hold each other, so they are applied a few times, from the inside.
    (rf"\\sqrt\[(\d+)\]{_ARGUMENT}", r"((\2)^(1/\1))"),
    (rf"\\sqrt{_ARGUMENT}", r" sqrt(\1)"),
    (rf"\\[dt]?frac{_ARGUMENT}{_ARGUMENT}", r"((\1)/(\2))"),
    (r"\^\{([^{}]*)\}", r"^(\1)"),
    (rf"{_FUNCTION}\s*\{{([^{{}}]*)\}}", r" \1(\2)"),
    (r"\(\{([^{}]*)\}\)", r"(\1)"),
)
_LETTERS = (
    (rf"{_FUNCTION}\s*", r" \1"),
    (r"\\(alpha|beta|gamma|delta|lambda|mu|theta|xi|pi)(?![a-z])", r" \1"),
    (r"\\([{}])", r"\1"),
)
_PRINTED = (
    (r"(?<=[^\W\d])\[(\d+)\]", r"\1"),  # x[1] is the variable x1.
    (r"\bHyperplane (?![^:\n]{0,20}:)", ""),
    (r"\{[^{}:|\n]*[:|]([^{}\n]*)\}", r"{\1}"),  # The set of all x such that.
)
_PACKAGES = re.compile(r"\b(?:np|numpy|math|sp|sympy)\.(?=\w)")
_MATHEMATICA = re.compile(r"\b(Sqrt|Cos|Sin|Tan)\[([^\[\]]*+)\]")
_SAGE_PRINTS = re.compile(r"\bArrangement <([^<>]*)>")
_JULIA_PRINTS = re.compile(r"(\s*+)\d+×\d+ \w*Matrix.*+(\n[-\d\s./]++)")
_MACAULAY2_PRINTS = re.compile(r"(\s*+)(?:o\d+ = )?((?:\| [-\d ./]++\|\s*+)++)")


def plain_text(text: str) -> str:
    """The text as it would be typed.

    >>> plain_text(r"$\\frac{\\sqrt{5}}{2} x_{1} &= 1$").split()
    ['((', 'sqrt(5))/(2))', 'x_1', '=', '1']
    """
    macaulay2 = _MACAULAY2_PRINTS.fullmatch(text)
    if macaulay2:
        rows = re.sub(r"\|([^|]*)\|", r"[\1]", macaulay2[2])
        return f"{macaulay2[1]}matrix({{{rows}}})"
    text = _SAGE_PRINTS.sub(lambda match: match[1].replace("|", ";"), text)
    text = _MATHEMATICA.sub(lambda call: f"{call[1]}({call[2]})".lower(), without_packages(text))
    is_latex = re.search(r"\\(?!\n)|\$|[_^]\{", text) is not None
    latex = (*_LAYOUT, *_NESTED * 4, *_LETTERS) if is_latex else ()
    for pattern, plain in (*latex, *_PRINTED):
        text = re.sub(pattern, plain, text)
    return text


def unprinted(text: str) -> str:
    """A matrix that Julia printed, as it would be typed. Any other text stays."""
    julia = _JULIA_PRINTS.fullmatch(text)
    return f"{julia[1]}[{julia[2]}]" if julia else text


def without_packages(text: str) -> str:
    """The text with ``sqrt`` for ``np.sqrt``, and so on."""
    return _PACKAGES.sub("", text)
