"""Time the certificates of the least epsilon of synthetic uniform games, and of any game files.

    python benchmarks/certificates.py [--sizes 10x10,3x1000] [--seed 1] [FILE ...]

Writing is ``certify``, with its first check, and ``write_certificate``. The search is done by then,
and the kernels are loaded. Checking is a whole run of a copy of the checker, with no installed
package in reach.
"""

import argparse
import inspect
import shutil
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from aps_geometry import Game, certify, least_epsilon, read_game, write_certificate
from aps_geometry.bench.machine import describe, markdown_table
from aps_geometry.certificate import checker
from aps_geometry.certificate.prover.components import KERNEL
from aps_geometry.examples import uniform

SIZES = "10x10,25x25,200x3,3x200,3x1000,4x60,5x100"
HEADER = ("game", "cases", "steps", "MB", "seconds to write", "seconds to check")


def measure(name: str, game: Game, folder: Path) -> tuple[object, ...]:
    """One row of the table."""
    result = least_epsilon(game)
    path = folder / "proof.json"
    start = time.perf_counter()
    certificate = certify(result)
    write_certificate(certificate, path)
    writing = time.perf_counter() - start

    copy = shutil.copy(inspect.getfile(checker), folder)
    start = time.perf_counter()
    subprocess.run([sys.executable, "-I", "-S", copy, path], check=True, stdout=subprocess.DEVNULL)
    checking = time.perf_counter() - start

    steps = certificate.document.get("proof", [])
    cases = sum(step[0] == "case" for step in steps)
    size = path.stat().st_size / 1e6
    return name, f"{cases:,}", f"{len(steps):,}", f"{size:.2f}", f"{writing:.2f}", f"{checking:.2f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("files", nargs="*", type=Path, help="game files to time as well")
    parser.add_argument("--sizes", default=SIZES, help="bidders x items, separated by commas")
    parser.add_argument("--seed", type=int, default=0, help="added to the seed 100 n + m")
    args = parser.parse_args()
    games = {path.stem: read_game(path) for path in args.files}
    for size in filter(None, args.sizes.split(",")):
        n, m = map(int, size.split("x"))
        games[size] = uniform(n, m, 100 * n + m + args.seed)
    KERNEL.wait()
    with TemporaryDirectory() as folder:
        rows = [measure(name, game, Path(folder)) for name, game in games.items()]
    print(describe(), markdown_table(HEADER, rows), sep="\n\n")


if __name__ == "__main__":
    main()
