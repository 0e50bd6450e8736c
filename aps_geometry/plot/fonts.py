"""Finding installed fonts for the letters in users' names."""

from collections.abc import Iterator
from functools import cache

_BUNDLED = "DejaVu Sans"  # Comes with matplotlib, and has every symbol that the pictures use.


class Fonts:
    """The user's font families, then those that some name has needed."""

    def __init__(self) -> None:
        import matplotlib

        self.families = [*matplotlib.rcParams["font.family"], _BUNDLED]

    def cover(self, text: str) -> bool:
        """Add the families that the text needs. False if some letter is in no installed font."""
        for letter in set(text):
            family = _family_with(letter)
            if family is None:
                return False
            if family not in self.families:
                self.families.append(family)
        return True


@cache
def _family_with(letter: str) -> str | None:
    return next((family for family in _installed() if ord(letter) in _letters(family)), None)


def _installed() -> Iterator[str]:
    from matplotlib.font_manager import fontManager

    yield _BUNDLED
    # Matplotlib's "Last Resort" has a placeholder for every letter, and "cm" fonts are for TeX.
    names = {font.name for font in fontManager.ttflist}
    yield from sorted(name for name in names if not name.startswith(("Last Resort", "cm")))


@cache
def _letters(family: str) -> frozenset[int]:
    from matplotlib.font_manager import FontProperties, findfont, get_font

    try:
        font = get_font(findfont(FontProperties(family=[family])))
    except (OSError, RuntimeError):  # A font file that has gone, or that FreeType cannot scale.
        return frozenset()
    return frozenset(font.get_charmap())
