"""The parts of a picture that ``hide`` can leave out."""

from collections.abc import Collection

from arrangement.errors import InputError

LAYERS = (
    "legend",
    "notes",
    "title",
    "labels",
    "responses",
    "thresholds",
    "bounds",
    "equilibria",
    "markets",
)


def hidden(hide: Collection[str]) -> frozenset[str]:
    """Check the names of the layers to leave out. One string may hold several, with commas."""
    names = frozenset(map(str.strip, hide.split(",")) if isinstance(hide, str) else hide)
    unknown = sorted(map(str, names - set(LAYERS)))
    if unknown:
        raise InputError(f"hide: no layer {unknown[0]!r}: choose from {', '.join(LAYERS)}")
    return names


def is_bare(off: Collection[str]) -> bool:
    """Whether nothing stands beside the picture."""
    return "legend" in off and "notes" in off
