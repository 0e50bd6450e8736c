"""Text for LaTeX: every character stands for itself, and needs no package."""

import unicodedata
from string import ascii_letters, digits

_PLAIN = frozenset(ascii_letters + digits + "()[]*+=/@.,:;")
_GREEK = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi"
_MATHS = {
    **{chr(ord("α") + k): f"\\{name}" for k, name in enumerate(_GREEK.split())},
    **{chr(ord("₀") + k): rf"_{{\mathsf{k}}}" for k in range(10)},
    **dict(zip("−<>|", "-<>|", strict=True)),
    **{"≈": r"\approx", "≤": r"\leq", "≥": r"\geq", "×": r"\times", "·": r"\cdot"},
    **{"\\": r"\backslash", "{": r"\{", "}": r"\}", "~": r"\sim"},
    **{"√": r"\surd", "π": r"\pi"},
}
_COMMANDS = {
    **{sign: rf"\symbol{{{ord(sign)}}}" for sign in "$#%&"},
    **{sign: sign for sign in "-!?'`"},  # The braces around them stop ligatures.
    **{" ": r"\ ", "\N{NO-BREAK SPACE}": r"\ ", "\N{THIN SPACE}": r"\,", "…": r"\dots"},
    **{"_": r"\_", "^": r"\^{}", "–": "--", "—": "---", "’": "'", "‘": "`"},
    **{"ß": r"\ss", "ø": r"\o", "Ø": r"\O", "ł": r"\l", "Ł": r"\L", "æ": r"\ae", "Æ": r"\AE"},
}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u030a\u030c\u0327", "`'^~\"rvc", strict=True))


def to_latex(text: str) -> str | None:
    r"""The text as LaTeX source, or None if it has a letter that LaTeX's own fonts lack.

    >>> print(to_latex("5% é"))
    5{\symbol{37}}{\ }\'{e}
    """
    parts = [_letter(letter) for letter in unicodedata.normalize("NFC", text)]
    return None if None in parts else "".join(filter(None, parts))


def _letter(letter: str) -> str | None:
    if letter in _PLAIN:
        return letter
    if letter in _MATHS:
        return f"${{{_MATHS[letter]}}}$"
    if letter in _COMMANDS:
        return f"{{{_COMMANDS[letter]}}}"
    base, *marks = list(unicodedata.normalize("NFD", letter))
    if base in ascii_letters and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    return None
