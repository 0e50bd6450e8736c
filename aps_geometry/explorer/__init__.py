"""An interactive page on the faces of a game with 2 or 3 bidders."""

from aps_geometry.explorer.page import Page, explore

__all__ = ["Page", "explore"]
