"""The examples on the live page's menu."""

from collections.abc import Callable

from aps_geometry import examples
from aps_geometry.model import Game
from arrangement import Arrangement, families

__all__ = ["GALLERY"]

_NAMES = ["Ann", "Bo", "Cy"]


def _advertisers() -> Game:
    return Game([[6, 2], [2, 5], [4, 3]], _NAMES, ["news", "sport"])


GALLERY: dict[str, dict[str, Callable[[], Game | Arrangement]]] = {
    "Games from the paper": {
        "The gadget: no equilibrium": examples.gadget,
        "The gadget, three times over": lambda: examples.no_equilibrium(6),
        "The price of stability": lambda: examples.price_of_stability(2, 1),
    },
    "Synthetic games": {
        "One auction": lambda: Game([[10], [6]], _NAMES[:2], ["lamp"]),
        "An equilibrium on a tie": lambda: Game([[3, 2], [2, 1]], _NAMES[:2], ["tea", "jam"]),
        "Three advertisers": _advertisers,
        "Three bidders, three items": lambda: examples.uniform(3, 3, seed=1),
    },
    "Games with budgets": {
        "The gadget with budgets": lambda: examples.gadget().with_budgets(["1/4", "1/4"]),
        "A budget makes an equilibrium": lambda: examples.gadget().with_budgets([None, "1/10"]),
        "Three advertisers with budgets": lambda: _advertisers().with_budgets([2, 1, "3/2"]),
    },
    "Arrangements": {
        "Three lines": lambda: Arrangement([[1, 0], [0, 1], [1, 1]], [0, 0, 1]),
        "Six random lines": lambda: families.random(6, 2),
        "Shi 3": lambda: families.shi(3),
        "A tetrahedron": lambda: families.coordinate(3).add([1, 1, 1], 1),
        "Linial 4": lambda: families.linial(4),
        "Braid 4": lambda: families.braid(4),
        "Coxeter B3": lambda: families.coxeter_b(3),
        "Coxeter H3, which is irrational": lambda: families.coxeter_h(3),
        "A pentagon with its diagonals": lambda: families.diagonals(5),
    },
}
