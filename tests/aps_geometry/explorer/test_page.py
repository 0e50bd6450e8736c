"""What the page is told, held against the verifier and the solvers. No browser is needed."""

import base64
import gzip
import json
import random
import re
from fractions import Fraction
from math import hypot, inf
from operator import mul

import pytest

from aps_geometry import Game, InputError, TooLargeError, check, least_epsilon, thresholds
from aps_geometry.cells import decompose
from aps_geometry.cli import main
from aps_geometry.examples import small_integers, uniform
from aps_geometry.explorer import explore
from aps_geometry.explorer import page as pages
from aps_geometry.io import read_arrangement
from aps_geometry.linear import Constraint, find_point, unit_box
from aps_geometry.text import signs_text
from arrangement import Arrangement, families
from tests.support import GADGET, ROOT, awkward_game, with_awkward_budgets

GADGET_FILE = str(ROOT / "examples" / "gadget.csv")
LINES_FILE = str(ROOT / "examples" / "lines.txt")


def data_of(page):
    packed = re.search(r'id="data"[^>]*>([^<]*)<', page.html)[1]
    return json.loads(gzip.decompress(base64.b64decode(packed)))["scene"]


def lower_limits(monkeypatch, **limits):
    monkeypatch.setattr(pages, "SAVED", pages.SAVED._replace(**limits))


def evaluated(text, alpha, epsilon):
    """Read a row as a student would: juxtaposition multiplies."""
    text = re.sub(r"(\d) ([(α])", r"\1*\2", text)
    text = re.sub(r"[0-9]+", r"F(\g<0>)", text).replace(" = ", " == ")
    symbols = {"−": "-", "≥": ">=", "α": "a", "ε": "e", "₁": "[0]", "₂": "[1]", "₃": "[2]"}
    return eval(text.translate(str.maketrans(symbols)), {"F": Fraction, "a": alpha, "e": epsilon})


def constraint(text, n, epsilon):
    """The printed row as numbers, read off at the origin and at the unit profiles."""
    left, symbol, right = re.split(" ([≥≤<>=]) ", text)
    difference = f"{right} − [{left}]" if symbol in "<≤" else f"{left} − [{right}]"
    difference = difference.replace("[", "(").replace("]", ")")
    points = [[Fraction(i == k) for i in range(n)] for k in range(-1, n)]
    base, *ends = (evaluated(difference, point, epsilon) for point in points)
    relation = {"≥": ">=", "≤": ">=", "<": ">"}.get(symbol, symbol)
    return Constraint(tuple(end - base for end in ends), relation, -base)


def rows_of(data, face):
    """The exact texts of the rows of a face's LP."""
    indices = face.get("bestCase", data["families"][face["family"]]) + face["rows"]
    return [data["rows"][k].get("exact", data["rows"][k]["text"]) for k in indices]


def code(winners):
    return "".join("." if winner is None else str(winner) for winner in winners)


@pytest.mark.parametrize("seed", range(16))
@pytest.mark.parametrize("max_faces", [None, 1])
def test_each_least_epsilon_is_met_by_its_profile(seed, max_faces, monkeypatch):
    lower_limits(monkeypatch, splitting=0)
    game = awkward_game(seed, items=2 if max_faces is None else 5)
    data = data_of(explore(game, max_faces=max_faces))
    levels = [Fraction(level) for level in data["levels"]]
    assert levels == sorted(set(levels))
    for face in data["faces"]:
        verdict, least = check(game, face["alpha"]), levels[face["level"]]
        assert code(verdict.outcome.winners) == face["winners"]
        assert verdict.regret == least if face["attained"] else verdict.regret > least
    result = least_epsilon(game)
    assert (levels[0], data["faces"][data["best"]]["attained"]) == (result.epsilon, result.attained)


@pytest.mark.parametrize("seed", range(20))
def test_each_face_has_the_least_epsilon_of_its_cell(seed):
    game = awkward_game(seed, items=2)
    data = data_of(explore(game))
    shown = [(Fraction(data["levels"][face["level"]]), face["attained"]) for face in data["faces"]]
    assert shown == [cell.least_epsilon()[:2] for cell in decompose(game)]


@pytest.mark.parametrize("seed", range(6))
def test_the_printed_rows_hold_just_at_the_faces_equilibria(seed):
    game, rng = small_integers(2 + seed % 2, 2, seed), random.Random(seed)
    data, cells = data_of(explore(game)), decompose(game)
    for cell in rng.sample(list(cells), min(6, len(cells))):
        scale = Fraction(rng.randint(1, 9), 9)
        alpha = [scale * x for x in cell.point]
        regret = check(game, alpha).regret
        for epsilon in (regret, regret - Fraction(1, 10**6)) if regret else (regret,):
            holding = [
                face["number"]
                for face in data["faces"]
                if all(evaluated(row, alpha, epsilon) for row in rows_of(data, face))
            ]
            assert holding == ([cell.index] if epsilon == regret else [])


@pytest.mark.parametrize("seed", range(4))
def test_threshold_orders_group_equal_thresholds(seed):
    game = small_integers(3, 3, seed)
    data = data_of(explore(game))
    for face in data["faces"]:
        for i, k in enumerate(face["orders"]):
            own = thresholds(game, face["alpha"], i)
            levels = sorted({t for t in own if t is not None})
            assert data["orders"][k] == [[j for j, t in enumerate(own) if t == x] for x in levels]


@pytest.mark.parametrize("seed", range(12))
def test_an_allocation_cell_is_the_union_of_its_faces(seed):
    game, best = awkward_game(seed, items=3), {}
    for cell in decompose(game):
        least = cell.least_epsilon()
        best.setdefault(code(cell.winners), []).append((least.epsilon, not least.attained))
    data = data_of(explore(game, max_faces=1))
    faces, levels = data["faces"], [Fraction(level) for level in data["levels"]]
    found = {face["winners"]: (levels[face["level"]], not face["attained"]) for face in faces}
    assert found == {winners: min(leasts) for winners, leasts in best.items()}
    assert all(face["number"] in faces[k]["facets"] for face in faces for k in face["facets"])


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("budgets", [None, ["1/2", 1, "3/2"]])
def test_the_marked_rows_conflict_and_none_of_them_is_spare(seed, budgets):
    game = small_integers(2 + seed % 2, 2, seed)
    game = game.with_budgets(budgets and budgets[: game.n])
    data, cells = data_of(explore(game)), decompose(game)
    for face in data["faces"][:: 1 + len(cells) // 10]:
        rows = [rows_of(data, face)[demand["place"]] for demand in face["conflict"]]
        least = Fraction(data["levels"][face["level"]])
        assert bool(rows) == (least > 0 or not face["attained"])
        epsilon = least - Fraction(face["attained"], 10**9)
        read = [constraint(text, game.n, epsilon) for text in rows]
        assert not read or find_point(game.n, [*read, *unit_box(game.n)]) is None
        for k in range(len(read)):
            assert find_point(game.n, [*read[:k], *read[k + 1 :], *unit_box(game.n)]) is not None


@pytest.mark.parametrize("seed", range(4))
def test_the_sets_of_allocation_cells_are_the_equilibria(seed):
    game, rng = uniform(2 + seed % 2, 4, seed=seed), random.Random(seed)
    for listed in data_of(explore(game, max_faces=1))["sets"][4::5]:
        for _ in range(40):
            alpha = [rng.random() for _ in range(game.n)]
            inside = any(
                all(sum(map(mul, half, alpha)) >= half[game.n] for half in piece["halves"])
                for piece in listed["pieces"]
            )
            assert inside == check(game, alpha, listed["epsilon"]).is_equilibrium


@pytest.mark.parametrize(
    "source",
    [
        families.shi(3),
        families.braid(4),
        families.braid(2),
        Arrangement([[1, 0], [2, 0], [0, 0], ["1e400", 0]], [0, 0, 1, 1]),
        Arrangement([], dimension=5),
    ],
)
def test_an_arrangement_keeps_its_faces_their_numbers_and_their_points(source):
    data = data_of(explore(source))
    assert [face["signs"] for face in data["faces"]] == [
        signs_text(f.signs) for f in source.faces()
    ]
    assert all(signs_text(source.signs(face["point"])) == face["signs"] for face in data["faces"])


def test_the_rays_of_a_sphere_keep_their_direction_however_long_they_are():
    data = data_of(explore(families.braid(4).add([1522, -1515, -1551, 1544])))
    for ray in [face for face in data["faces"] if face["dimension"] == 1]:
        on = [wall["half"] for wall, s in zip(data["walls"], ray["signs"], strict=True) if s == "0"]
        assert max(abs(sum(map(mul, half, ray["spot"]))) for half in on) < 1e-9 * hypot(
            *ray["spot"]
        )


@pytest.mark.parametrize(
    "source",
    [
        families.shi(3),
        families.braid(4),
        families.diagonals(5),
        Arrangement([[1, 0], [2, 0], [0, 0], [0, 1], [1, 1]], [0, 0, 0, 1, 1]),
    ],
)
def test_the_flats_are_the_intersection_poset(source):
    flats, poset = data_of(explore(source))["flats"], source.intersection_poset()
    names = [frozenset(flat["rows"]) for flat in flats]
    shown = {name: (flat["rank"], flat["mobius"]) for name, flat in zip(names, flats, strict=True)}
    assert shown == {name: (node["rank"], node["mobius"]) for name, node in poset.nodes.items()}
    edges = {(names[k], frozenset(flat["rows"])) for flat in flats for k in flat["covers"]}
    assert edges == set(poset.edges)


@pytest.mark.parametrize("seed", range(12))
def test_with_budgets_each_face_has_the_least_epsilon_of_its_cell(seed):
    game = with_awkward_budgets(awkward_game(seed, items=2), random.Random(seed))
    data = data_of(explore(game))
    levels = [*map(Fraction, data["levels"]), inf]
    for face, cell in zip(data["faces"], decompose(game), strict=True):
        assert (levels[face["level"]], face["attained"]) == cell.least_epsilon()[:2]
        assert check(game, face["alpha"]).feasible == (levels[face["level"]] < inf)


def test_long_numbers_in_an_lp_are_rounded_and_kept_exactly_too():
    rows = data_of(explore(Game([["0.12345678", 1], ["0.87654321", "0.3"]])))["rows"]
    assert not any(re.search(r"\d{6}", row["text"]) for row in rows)
    assert all(("≈" in row["text"]) == ("exact" in row) for row in rows)


def test_the_polynomials_follow_the_insertions():
    shown = data_of(explore(families.braid(3)))["polynomials"]
    assert shown == ["t³", "t³ − t²", "t³ − 2 t² + t", "t³ − 3 t² + 2 t"]


@pytest.mark.parametrize(
    ("source", "count"), [([LINES_FILE], None), (["braid", "4"], 75), (["x = 0; y = 0"], 9)]
)
def test_the_command_takes_every_kind_of_arrangement(source, count, tmp_path, capsys):
    assert main(["explore", *source, "-o", str(tmp_path / "page.html")]) == 0
    count = count or len(read_arrangement(LINES_FILE).faces())
    assert f"with {count} faces" in capsys.readouterr().out


@pytest.mark.parametrize(
    "flags", [[], ["-o", "a.html"], [GADGET_FILE, "--live", "-o", "a.html"], ["--live", "-e", "-1"]]
)
def test_the_command_refuses_flags_that_do_not_fit(flags, capsys):
    assert main(["explore", *flags]) == 2
    assert capsys.readouterr().err


def test_a_generic_game_has_the_most_allocations_possible(monkeypatch):
    lower_limits(monkeypatch, splitting=0)
    page = explore(uniform(3, 10, seed=1))
    assert (page.shows, page.count) == ("allocations", 12 * 11 // 2)


def test_too_many_allocations_are_refused_with_the_flag_that_helps(monkeypatch):
    lower_limits(monkeypatch, cell_entries=100)
    lower_limits(monkeypatch, splitting=0)
    with pytest.raises(TooLargeError, match="max_faces"):
        explore(uniform(3, 10, seed=1))
    assert explore(uniform(3, 10, seed=1), max_faces=66).count == 66


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((Game([[1]]),), "2 or 3 bidders"),
        ((Game([[1]] * 4),), "2 or 3 bidders"),
        (([[1], [1]],), "expected a Game"),
        ((GADGET, -1), "negative"),
        ((families.braid(5),), "rank 4"),
        ((families.braid(3), 1), "belongs to a game"),
    ],
)
def test_bad_input_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        explore(*arguments)


def test_the_command_writes_the_same_self_contained_page(tmp_path, capsys):
    path = tmp_path / "gadget.html"
    assert main(["explore", GADGET_FILE, "-o", str(path), "-e", "1/5", "--title", "Week 3"]) == 0
    assert "8 faces" in capsys.readouterr().out
    text = path.read_text(encoding="utf-8")
    assert text == explore(GADGET, "1/5", title="Week 3").html
    assert not re.search(r"https?:(?!//www.w3.org/2000/svg)|^import ", text, re.MULTILINE)


def test_the_command_does_not_replace_the_game_file(tmp_path, capsys):
    path = tmp_path / "game.csv"
    path.write_text("1,2\n2,1\n")
    assert main(["explore", str(path), "-o", str(path)]) == 2
    assert ".html" in capsys.readouterr().err
    assert path.read_text() == "1,2\n2,1\n"
