"""Small inputs run without gmpy2, cdd, numba, scipy and threads, as they must in a browser."""

import subprocess
import sys

BROWSER = """
import sys, threading
for name in ("gmpy2", "cdd", "numba", "scipy", "matplotlib", "networkx"):
    sys.modules[name] = None  # Importing it now fails.
threading.Thread.start = None
"""

SMALL_INPUTS = """
from aps_geometry import Game, check, least_epsilon, solve
from aps_geometry import pacing_equilibria, pacing_equilibrium
from arrangement import Arrangement

gadget = Game([["1/2", 1], ["1/2", "3/10"]])
print(solve(gadget).status, least_epsilon(gadget).epsilon, check(gadget, [1, 1]).is_equilibrium)
market = Game([[4, 4, 1], [2, 4, 0], [1, 1, 1]], budgets=[3, 1, None])
print(pacing_equilibrium(market).alpha, pacing_equilibrium(market, "second").revenue)
print([piece.vertices for piece in pacing_equilibria(market, "second").pieces])
lines = Arrangement([[1, 0], [0, 1], [1, 1]], [0, 0, 1])
print(len(lines.regions()), len(lines.faces()), lines.characteristic_polynomial())
"""


def output_of(program):
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_small_inputs_have_the_same_answers_without_the_extensions():
    assert output_of(BROWSER + SMALL_INPUTS) == output_of(SMALL_INPUTS)


EXPLORER = """
from aps_geometry.explorer.live.session import Session

session = Session(max_faces=200)
budgets = {"text": "1,2\\n2,1", "flags": "--budgets 1/2,none"}
too_many_faces = {"text": "4,5,2\\n9,2,2\\n4,3,9"}
for given in (budgets, too_many_faces, {"text": "braid 4"}, {"text": "coxeter-i 5"}):
    draft = session.answer({"op": "read", **given})["draft"]
    scene = session.answer({"op": "solve", "id": 1, "draft": draft})["scene"]
    print(scene["summary"], scene.get("levels"), scene.get("market"), scene.get("polynomials"))
"""


def test_the_explorer_has_the_same_scenes_without_the_extensions():
    assert output_of(BROWSER + EXPLORER) == output_of(EXPLORER)
