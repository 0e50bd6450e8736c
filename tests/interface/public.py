"""What we promise to keep: the names that these modules export, and the commands' flags.

``python -m tests.interface.public`` prints them, as a new release's ``interface.json``.
"""

import inspect
import json
from importlib import import_module

from aps_geometry.cli.commands import build_parser

_PACKAGES = "anarchy cells dynamics examples explain explorer io linear plot sweep"
MODULES = ["arrangement", "arrangement.families", "aps_geometry"]
MODULES += [f"aps_geometry.{name}" for name in _PACKAGES.split()]
# Users get these from a function, and never construct them.
HANDED_OUT = {
    "Algebraic",
    "Face",
    "Faces",
    "Region",
    "StreamedFace",
    "Cell",
    "Decomposition",
    "Drawing",
    "Film",
    "Page",
}


def exported():
    """Each public thing, and each public member of a class, by ``module:name``."""
    found = {}
    for module in map(import_module, MODULES):
        for name in module.__all__:
            found[f"{module.__name__}:{name}"] = thing = getattr(module, name)
            if inspect.isclass(thing) and not issubclass(thing, BaseException):
                members = {*dir(thing), *getattr(thing, "__dataclass_fields__", ())}
                for member in members - set(dir(tuple)):
                    if not member.startswith("_"):
                        found[f"{module.__name__}:{name}.{member}"] = getattr(thing, member, None)
    return dict(sorted(found.items()))


def parameters(thing):
    """The names in order, with a star before those that are keywords only."""
    if not callable(thing) or (inspect.isclass(thing) and issubclass(thing, BaseException)):
        return []
    if getattr(thing, "__name__", "") in HANDED_OUT:
        return []
    listed = inspect.signature(thing).parameters.values()
    named = (p for p in listed if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD))
    return ["*" * (p.kind is p.KEYWORD_ONLY) + p.name for p in named]


def flags():
    (commands,) = build_parser()._subparsers._group_actions
    return {name: sorted(p._option_string_actions) for name, p in commands.choices.items()}


if __name__ == "__main__":
    names = {name: parameters(thing) for name, thing in exported().items()}
    print(json.dumps({"names": names, "flags": flags()}).replace('], "', '],\n "'))
