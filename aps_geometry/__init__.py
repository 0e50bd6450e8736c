"""Exact equilibria of pacing auctions.

>>> from aps_geometry import Game, least_epsilon
>>> print(least_epsilon(Game([["1/2", 1], ["1/2", "3/10"]])).epsilon)
7/72

The public names are listed in ``__init__.pyi``, and each is imported when it is first used.
"""

import lazy_loader

from aps_geometry.display import Displayed

__version__ = "0.2.0"

__getattr__, __dir__, _NAMES = lazy_loader.attach_stub(__name__, __file__)
_PACKAGES = "anarchy cells dynamics examples explain explorer io linear plot sweep"
__all__ = sorted({*_NAMES} - {*_PACKAGES.split()})


def _to_html(result: object) -> str:
    from aps_geometry.report.html import to_html

    return to_html(result)


Displayed._to_html = _to_html
