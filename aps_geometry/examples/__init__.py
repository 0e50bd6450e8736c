"""The constructions of the paper, and seeded synthetic games."""

from aps_geometry.examples.exact_cover import ExactCover
from aps_geometry.examples.generators import (
    DISTRIBUTIONS,
    lognormal,
    small_integers,
    sparse,
    synthetic,
    uniform,
)
from aps_geometry.examples.nonexistence import (
    gadget,
    no_equilibrium,
    no_equilibrium_bound,
    replicate,
)
from aps_geometry.examples.stability import (
    price_of_stability,
    price_of_stability_equilibrium,
    price_of_stability_welfare,
)

__all__ = [
    "DISTRIBUTIONS",
    "ExactCover",
    "gadget",
    "lognormal",
    "no_equilibrium",
    "no_equilibrium_bound",
    "price_of_stability",
    "price_of_stability_equilibrium",
    "price_of_stability_welfare",
    "replicate",
    "small_integers",
    "sparse",
    "synthetic",
    "uniform",
]
