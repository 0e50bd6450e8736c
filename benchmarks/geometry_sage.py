"""Time one call of SageMath on one case. Run by geometry.py, with Sage's own interpreter.

Prints "ready" when the clock starts, and then the seconds and the answer as JSON.
"""

import json
import sys
import time
from importlib import import_module
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any

CALLS = {
    "faces": lambda arrangement: len(arrangement.closed_faces()),
    "regions": lambda arrangement: len(arrangement.regions()),
    "polynomial": lambda arrangement: [
        int(c) for c in reversed(arrangement.characteristic_polynomial().list())
    ],
}


def main(path: str, task: str) -> None:
    try:
        sage: Any = import_module("sage.all__sagemath_polyhedra")
        name = f"passagemath {version('passagemath-polyhedra')}"
    except (ImportError, PackageNotFoundError):
        sage = import_module("sage.all")
        name = sage.version()
    rational = sage.QQ
    CALLS[task](sage.hyperplane_arrangements.Shi(3))  # Sage imports much on a first call.
    case = json.loads(Path(path).read_text())
    space = sage.HyperplaneArrangements(rational, tuple(f"x{i}" for i in range(case["dimension"])))
    rows = case["hyperplanes"]
    arrangement = space([[list(map(rational, r["normal"])), -rational(r["offset"])] for r in rows])
    print("ready", name, flush=True)
    start = time.perf_counter()
    answer = CALLS[task](arrangement)
    print(json.dumps([time.perf_counter() - start, answer]))


if __name__ == "__main__":
    main(*sys.argv[1:])
