"""``aps`` as a process: terminals, pipes, Ctrl-C, and hostile sizes under a cap on memory."""

import io
import json
import os
import signal
import subprocess
import sys
import zipfile

import pytest

from aps_geometry import check
from aps_geometry.examples import uniform
from aps_geometry.io import write_game
from tests.support import ROOT

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs ptys, signals and rlimits")

APS = [sys.executable, "-m", "aps_geometry"]
GADGET_FILE = ROOT / "examples" / "gadget.csv"
PIPES = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "cwd": ROOT}
# Reads each file within 1 GB and 60 s of processor time, and prints each exit status.
CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
from aps_geometry.cli import main
for path in sys.argv[1:]:
    print(main(["faces" if path.endswith((".ine", ".eq")) else "solve", path]))
"""


def test_help_loads_nothing_heavy():
    code = "import sys; from aps_geometry.cli import main; main(['--help']); print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", code], **PIPES, text=True, check=True)
    words = set(done.stdout.split())
    assert {"solve", "least-epsilon", "equilibria", "check", "cells", "faces", "sweep"} <= words
    assert not words & {"matplotlib", "numba", "networkx", "scipy", "openpyxl"}


def test_an_ascii_terminal_gets_words_for_symbols():
    ascii_only = os.environ | {"PYTHONIOENCODING": "ascii"}
    game = "Zoë,1/2,1\nBo,1/2,3/10\n".encode()
    done = subprocess.run([*APS, "cells", "-", "--face", "7"], input=game, env=ascii_only, **PIPES)
    assert (done.returncode, done.stderr) == (0, b"")
    assert b"alpha1 is Zo\\xeb's" in done.stdout


def test_a_closed_pipe_is_quiet_and_a_full_disk_is_one_line():
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "w") as closed, open("/dev/full", "w") as full:
        quiet, loud = (
            subprocess.run([*APS, "solve", GADGET_FILE], **PIPES | {"stdout": out})
            for out in (closed, full)
        )
    assert (quiet.returncode, quiet.stderr) == (141, b"")
    assert (loud.returncode, loud.stderr) == (2, b"aps: No space left on device\n")


def test_ctrl_c_on_a_terminal_prints_the_best_so_far(tmp_path):
    game, path = uniform(3, 60, 0), tmp_path / "game.csv"  # Its faces would take minutes.
    write_game(game, path)
    screen, terminal = os.openpty()
    with subprocess.Popen(
        [*APS, "solve", path, "--method", "faces", "--json"],
        **PIPES | {"stderr": terminal},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(terminal)
        shown = b""
        while b" s  " not in shown:
            shown += os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
        result = json.loads(process.communicate()[0])
    os.close(screen)
    assert (process.returncode, result["status"]) == (3, "unknown")
    assert "interrupted" in result["reason"]
    assert check(game, result["alpha"], result["epsilon"])


def test_oversized_files_are_refused_under_a_cap(tmp_path):
    with zipfile.ZipFile(bomb := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        book.writestr("xl/sharedStrings.xml", bytes(130 * 2**20))
    header = b"{'descr':'<f8','fortran_order':False,'shape':(999999,999999)}"
    diagonal = (b'"b%d": {"i%d": 1}' % (k, k) for k in range(3000))
    files = {
        "exponent.csv": (b"1e999999999,1", "exponent"),
        "digits.json": (b"[[" + b"9" * 10**6 + b"]]", "10,000 digits"),
        "cells.csv": (b"1," * 5_000_001, "5,000,000 cells"),
        "rows.csv": (b"1\n" * 2_000_001, "2,000,000 rows"),
        "swelling.csv": ((b"1e1000," * 1000 + b"\n") * 300, "digits in all"),
        "sparse.json": (b"{%s}" % b",".join(diagonal), "times items"),
        "nesting.json": (b"[" * 10**6, "32 levels"),
        "bomb.xlsx": (bomb.getvalue(), "once unpacked"),
        "shape.npy": (b"\x93NUMPY\x01\x00" + bytes([len(header), 0]) + header, "5,000,000 cells"),
        "count.ine": (b"begin\n999999999 999999999 real\nend", "declares"),
        "variables.eq": (b"".join(b"x%d=0\n" % k for k in range(3000)), "coefficients"),
        "size.csv": (b"", "134,217,728 bytes"),
    }
    for name, (content, _) in files.items():
        (tmp_path / name).write_bytes(content)
    os.truncate(tmp_path / "size.csv", 2**33)
    command = [sys.executable, "-c", CAPPED, *(tmp_path / name for name in files)]
    done = subprocess.run(
        command, **PIPES, text=True, env=os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    )
    assert done.stdout.split() == ["2"] * len(files), done.stderr
    for line, (_, cause) in zip(done.stderr.splitlines(), files.values(), strict=True):
        assert cause in line


def test_ctrl_c_while_the_package_loads_is_one_line():
    code = """
import signal, sys
sys.addaudithook(lambda event, args: args[:1] == ("gmpy2",) and signal.raise_signal(signal.SIGINT))
from aps_geometry.cli import main
sys.exit(main(["--help"]))
"""
    done = subprocess.run([sys.executable, "-c", code], **PIPES)
    assert (done.returncode, done.stderr) == (3, b"aps: interrupted before an answer was reached\n")


def test_an_error_that_cannot_be_printed_keeps_its_status():
    with open("/dev/full", "w") as full:
        command = [*APS, "check", GADGET_FILE, "--alpha", "1,1", "-e", "9"]
        assert subprocess.run(command, stdout=full, stderr=full, cwd=ROOT).returncode == 2
