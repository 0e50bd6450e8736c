"""The kinds of picture, the options that each takes, and the choice among them."""

from collections.abc import Collection, Mapping

from arrangement.errors import InputError

_SOLVED = ("epsilon", "time_limit")
_MAP = (*_SOLVED, "window", "numbers")
_SLICED = (*_MAP, "alpha", "fixed", "bidders")
_MOVED = ("epsilon", "start", "step", "max_steps")

GAME_KINDS = {
    "square": _MAP,
    "triangle": _MAP,
    "slice": _SLICED,
    "regret": _SLICED,
    "cube": (*_SOLVED, "view"),
    "face": (*_SOLVED, "window", "face"),
    "utility": ("bidder", "alpha", "time_limit"),
    "dynamics": (*_MOVED, "window"),
    "trace": _MOVED,
    "graph": _MAP,
    "regions": _MAP,
    "hasse": (*_SOLVED, "numbers"),
    "construction": ("window",),
    "budget": ("bidder", "window", "time_limit"),
}
ARRANGEMENT_KINDS = {
    "arrangement": ("variables", "window", "view", "numbers", "face"),
    "sphere": ("variables", "view", "numbers", "face"),
    **dict.fromkeys(("graph", "regions"), ("variables", "window", "numbers")),
    "hasse": ("numbers",),
    "construction": ("variables", "window", "view"),
}
KINDS = tuple({**GAME_KINDS, **ARRANGEMENT_KINDS})
ANIMATED = ("construction", "face", "dynamics", "trace")


def choose(
    kinds: Mapping[str, Collection[str]],
    kind: str | None,
    preferred: Collection[str],
    given: Mapping[str, str],
) -> str:
    """The kind that was asked for, or else the first that takes every option.

    ``given`` has, for each option that was given, its name in the user's terms.
    """
    if kind is None:
        # The budget curve takes common options, but is not what their user is likely to mean.
        candidates = [kind for kind in preferred if kind != "budget"]
        fitting = (kind for kind in candidates if set(given) <= set(kinds[kind]))
        kind = next(fitting, candidates[0])
    if kind not in KINDS:
        raise InputError(f"no picture {kind!r}: choose from {', '.join(kinds)}")
    if kind not in kinds:
        other, own = (
            ("arrangements", "a game") if "square" in kinds else ("games", "an arrangement")
        )
        raise InputError(f"the picture {kind} is for {other}: {own} has {', '.join(kinds)}")
    for option, name in given.items():
        if option not in kinds[kind]:
            raise InputError(f"{name} does not go with the picture {kind}")
    return kind
