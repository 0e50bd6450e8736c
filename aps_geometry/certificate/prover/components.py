"""From a game to its components. An equilibrium of the game is one of each component."""

from fractions import Fraction
from math import comb, inf

from aps_geometry.certificate.document import Refutation, Step
from aps_geometry.certificate.prover.setting import Setting
from aps_geometry.certificate.prover.tree import Satisfiable, closure_point, refute
from aps_geometry.model import Game, Verdict
from aps_geometry.model.exact import exact, fraction
from aps_geometry.solvers.search.component import Component
from aps_geometry.solvers.search.splitting import split
from aps_geometry.solvers.solving import solve
from arrangement.compiler.loading import Kernel
from arrangement.errors import InputError
from arrangement.watch import INTERRUPTED, Watch

__all__ = ["limit_profile", "refute_game"]

_JUST_BELOW = 1 - Fraction(1, 10**6)
_PLAIN_ALLOCATIONS = 3_000  # With no more, the plain prover ends before the kernel has loaded.
_KERNEL_ENTRIES = 20_000_000  # The kernel's tables have an entry for each item and pair of bidders.


def _rehearse() -> None:
    from aps_geometry.certificate.prover.wide import rehearse

    rehearse()


KERNEL = Kernel(_rehearse)


def refute_game(game: Game, epsilon: Fraction, strict: bool, watch: Watch) -> Refutation:
    """A proof that no profile has a regret of at most epsilon or, if ``strict``, below it.

    One component is enough, and they are tried smallest first. The search is faster than the
    prover, so it passes over those that do have such a profile.
    """
    components = split(game, watch)
    low_regret = epsilon * _JUST_BELOW if strict else epsilon
    for component in components:
        is_last = component is components[-1]
        if not is_last and _has_equilibrium(component, low_regret, watch):
            continue
        try:
            steps = _refute_component(Setting(component, exact(epsilon), strict, watch))
        except Satisfiable:
            continue
        return Refutation(component.bidders, component.items, steps)
    raise InputError("the result is wrong: its game has a profile with a lower regret")


def limit_profile(game: Game, verdict: Verdict, watch: Watch) -> list[Fraction]:
    """A point that the profile's allocation nears as its regret falls to the verdict's epsilon."""
    limit = list(verdict.alpha)
    for component in split(game, watch):
        if all(verdict.regrets[i] <= verdict.epsilon for i in component.bidders):
            continue
        winners = []
        for group in component.items:
            winners.append(component.bidders.index(verdict.outcome.winners[group[0]]))
        setting = Setting(component, exact(verdict.epsilon), strict=False, watch=watch)
        point = closure_point(setting, winners)
        if point is None:
            raise InputError("the result is wrong: its allocation does not near its epsilon")
        for i, multiplier in zip(component.bidders, point, strict=True):
            limit[i] = fraction(multiplier)
    return limit


def _refute_component(setting: Setting) -> list[Step]:
    """Choose the plain prover or the compiled one."""
    if _suits_kernel(setting):
        if not KERNEL.is_ready():
            setting.watch.tick("compiling the prover, on first use only")
        if KERNEL.wait(setting.watch):
            from aps_geometry.certificate.prover.wide import refute_wide

            return refute_wide(setting)
    return refute(setting)


def _suits_kernel(setting: Setting) -> bool:
    allocations = comb(setting.m + setting.n - 1, setting.m)  # At most, by fact 1 of the search.
    has_room = setting.n**2 * setting.m <= _KERNEL_ENTRIES
    is_large = allocations > _PLAIN_ALLOCATIONS
    return setting.is_wide and setting.fits_doubles and is_large and has_room


def _has_equilibrium(component: Component, epsilon: Fraction, watch: Watch) -> bool:
    """Whether the search finds one. If its time runs out, so does the prover's at its next tick."""
    time_limit = None if watch.seconds_left == inf else max(0.0, watch.seconds_left)
    result = solve(Game(component.table), epsilon, time_limit=time_limit)
    if result.reason == INTERRUPTED:
        raise KeyboardInterrupt
    return result.status == "found"
