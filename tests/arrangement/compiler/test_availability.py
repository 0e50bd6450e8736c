"""Where numba cannot be used, each job that wants a kernel takes its plain method."""

import os
import subprocess
import sys

import pytest

from tests.support import ROOT

JOBS = """
from aps_geometry import Game, least_epsilon
from aps_geometry.cells import sieve
from aps_geometry.solvers.search import engines
from arrangement import Polyhedron, families
from arrangement.enumeration.sign_tree import search
from arrangement.invariants import recursion

# Even these small jobs now ask for their kernels.
sieve.PLAIN_EFFORT = engines.PLAIN_EFFORT = search.PLAIN_WORK = recursion.PLAIN_EFFORT = 0
gadget = Game([["1/2", 1], ["1/2", "3/10"]])
print(least_epsilon(gadget, method="search").epsilon, least_epsilon(gadget, method="faces").epsilon)
print(families.resonance(6).region_count(), families.generic(12, 3).region_count())
print(sum(families.coxeter_e(6).f_vector()), len(families.braid(6).faces("lattice")))
print(families.braid(5).region_count(within=Polyhedron.box([0] * 5, [1] * 5)))
"""
ANSWERS = ["7/72", "7/72", "1066044", "299", "486397", "4683", "120"]
LIMIT = "import resource; resource.setrlimit(resource.RLIMIT_AS, (400_000 * 1024, -1))"


@pytest.mark.parametrize(
    ("prelude", "note"),
    [
        ("import os; os.environ['NUMBA_DISABLE_JIT'] = '1'", ""),
        ("import sys; sys.modules['numba'] = sys.modules['llvmlite'] = None", ""),
        ("import sys; sys.modules['llvmlite'] = None", "numba does not load"),
        pytest.param(
            LIMIT,
            "memory limit",
            marks=pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces it"),
        ),
    ],
    ids=["switched off", "absent", "broken", "little memory"],
)
def test_the_answers_stay(prelude, note):
    done = subprocess.run(
        [sys.executable, "-c", prelude + JOBS],
        cwd=ROOT,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert done.stdout.split() == ANSWERS, done.stderr
    assert note in done.stderr if note else not done.stderr
