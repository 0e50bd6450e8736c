"""Pictures of games with budgets or types, read back and held to the auctions."""

import random
import re
from fractions import Fraction

import numpy as np
import pytest

from aps_geometry import Game, InputError, check, least_epsilon, outcome, plot, solve
from aps_geometry.cli import main
from aps_geometry.plot.games.regret import sample_regret
from aps_geometry.plot.games.utility import budget_end, teeth
from tests.aps_geometry.plot.ink import MARKET, legend, markers, segments, words
from tests.support import GADGET, ROOT, awkward_game, with_awkward_budgets

TWO_SLOTS = Game([[4, 4], [2, 4]], ["Ann", "Bo"], ["news", "sport"], budgets=[3, 1])
JUMPING = Game([[3, 4], [4, 3]], ["Ann", "Bo"], budgets=[1, None])
AWKWARD = [with_awkward_budgets(awkward_game(seed), random.Random(seed)) for seed in range(30)]


def is_hatched(drawing, spot):
    """For each bidder who overspends somewhere, in a picture without a magnifier."""
    return [patch.get_path().contains_point(spot) for patch in drawing.artists["overspending"]]


def test_the_square_hatches_for_each_bidder_and_draws_her_bounds():
    drawing = plot.draw(TWO_SLOTS)
    for spot in np.random.default_rng(0).random((40, 2)).tolist():
        overspenders = outcome(TWO_SLOTS, spot).overspenders
        assert is_hatched(drawing, spot) == [0 in overspenders, 1 in overspenders]
    assert sorted(segments(drawing, "bounds")) == [
        [[0, 3 / 8], [1, 3 / 8]],
        [[1 / 12, 0], [1 / 12, 1]],
        [[1 / 4, 0], [1 / 4, 1]],
    ]
    assert "Ann cannot afford news, sport" in words(drawing, "labels")
    assert markers(drawing, "markets") == [(1 / 2, 1 / 2), (2 / 3, 2 / 3)]


def test_hidden_layers_and_a_zero_budget_leave_out_their_marks():
    assert not {"bounds", "markets"} & set(plot.draw(TWO_SLOTS, hide="bounds,markets").artists)
    assert "markets" not in plot.draw(TWO_SLOTS.with_budgets([0, 1])).artists


def test_a_segment_of_second_price_equilibria_is_a_line():
    drawing = plot.draw(Game([[4, 2], [1, 2]], budgets=[1, 2]))
    ((start, end, _),) = segments(drawing, "markets")
    assert sorted([start, end]) == [[1 / 4, 1], [1, 1]]
    assert "At second price, the market equilibria have revenues from 3/2 to 3." in drawing.notes


def test_markets_that_are_cut_short_say_so():
    drawing = plot.draw(MARKET.with_budgets([3, 3, 4]), time_limit=0)
    assert not drawing.complete
    assert any("market equilibria may be missing" in note for note in drawing.notes)


def test_the_triangle_names_the_scale_of_its_hatching():
    game = MARKET.with_budgets([3, 3, 4])
    drawing = plot.draw(game, "8/5")
    (scale,) = re.findall(r"largest multiplier is ([\d./]+)\.", " ".join(drawing.notes))
    for shares in np.random.default_rng(0).dirichlet([1, 1, 1], 40):
        spot = shares[1] + shares[2] / 2, shares[2] * 3**0.5 / 2
        alpha = [Fraction(scale) * Fraction(share / shares.max()) for share in shares]
        overspenders = outcome(game, alpha).overspenders
        assert is_hatched(drawing, spot) == [i in overspenders for i in range(3)]


@pytest.mark.parametrize("kind", ["cube", "slice", "dynamics", "regret"])
def test_the_other_maps_are_hatched_also_for_latex(kind, tmp_path):
    drawing = plot.draw(MARKET.with_budgets([1, 1, 1]), 4, kind=kind, hide="labels")
    sizes = []
    for _ in range(2):
        drawing.save(tmp_path / "a.tikz")
        sizes.append((tmp_path / "a.tikz").read_text().count(r"\pgfusepath{stroke}"))
        for artist in drawing.artists["overspending"]:
            artist.set_visible(False)
    assert sizes[0] > sizes[1]


@pytest.mark.parametrize("game", AWKWARD)
def test_a_budget_ends_where_she_begins_to_overspend(game):
    rng = random.Random(game.m)
    alpha = tuple(Fraction(rng.randint(0, 4), 4) for _ in range(game.n))
    for i in range(game.n):
        end = budget_end(teeth(game, alpha, i), game.budgets[i])
        for own in (Fraction(k, 23) for k in range(1, 23)):
            overspends = i in outcome(game, [*alpha[:i], own, *alpha[i + 1 :]]).overspenders
            assert own == end or overspends == (end is not None and own > end)


@pytest.mark.parametrize("seed", range(30))
def test_sampled_regret_counts_only_what_she_can_afford(seed):
    # Small whole values give many equal thresholds, and none that doubles cannot tell apart.
    rng = random.Random(seed)
    values = [[rng.randint(0, 3) for _ in range(5)] for _ in range(2 + seed % 2)]
    game = with_awkward_budgets(Game(values), rng)
    alpha = np.random.default_rng(0).random((12, game.n)) ** 3
    top = max(map(max, game.values)) or 1
    for row, sampled in zip(alpha, sample_regret(game, alpha), strict=True):
        verdict = check(game, row.tolist())
        assert sampled == pytest.approx(float(verdict.regret / top), abs=1e-9)


def test_the_utility_of_a_type_is_in_interim_figures():
    types = [[("1/2", [1]), ("1/2", [3])], [(1, [2])]]
    game = Game.from_types(types, ["Ann", "Bo"], ["tea"], budgets=[2, None])
    drawing = plot.draw_utility(game, 1, [1, "1/2", "5/8"])
    assert drawing.ax.get_title(loc="left") == "Utility of Ann, type 2"
    assert "Her budget of 2 ends at α₂ = 2/3." in drawing.notes
    assert "She gets 3/2, so her regret is 1/4." in drawing.notes


def test_the_curve_is_not_joined_across_a_jump_and_is_hollow_where_not_attained():
    drawing = plot.draw_budget_curve(JUMPING, "Bo")
    assert [start for start, _ in segments(drawing, "jumps")] == [[3 / 7, 0], [7 / 3, 1 / 4]]
    for (x, y), (u, v) in segments(drawing, "curve"):
        assert abs(v - y) <= (u - x) / 2
    for role, attained in (("closed", True), ("open", False)):
        assert markers(drawing, role)
        for x, y in markers(drawing, role)[::4]:
            game = JUMPING.with_budgets([1, Fraction(x).limit_denominator(10**6)])
            least = least_epsilon(game, "faces")
            assert (float(least.epsilon), least.attained) == (y, attained)


def test_the_curve_of_all_budgets_passes_through_the_game_itself():
    drawing = plot.draw(GADGET.with_budgets(["1/5", "1/10"]), kind="budget", window=[0, 2])
    assert markers(drawing, "game") == [(1, 7 / 225)]
    assert "this game: ε = 7/225, not attained" in legend(drawing)


def test_a_curve_that_is_cut_short_says_so_and_bad_ranges_are_refused():
    drawing = plot.draw_budget_curve(GADGET, time_limit=0)
    assert not drawing.complete
    assert "Dots are missing, because the time limit of 0 s was reached." in drawing.notes
    for window in ([1, 1], [-1, 1], [(0, 0), (1, 1)]):
        with pytest.raises(InputError, match="window: expected a least budget"):
            plot.draw_budget_curve(GADGET, window=window)


def test_the_picture_of_an_lp_letters_its_rows_as_the_text_does(capsys):
    gadget = str(ROOT / "examples" / "gadget.csv")
    assert main(["cells", gadget, "--budgets", "1/5,1/10", "--face", "7"]) == 0
    text = dict(re.findall(r"^  ([A-Z])  .*  (bidder .*)$", capsys.readouterr().out, re.MULTILINE))
    drawing = plot.draw(GADGET.with_budgets(["1/5", "1/10"]), face=7)
    named = [line for line in legend(drawing) + words(drawing, "labels") if line[1:3] == ": "]
    drawn = {line[0]: line[3:].replace(" and", ",") for line in named}
    assert len(text) == 6
    assert drawn == {
        letter: meaning.replace("gains at most ε by bidding", "bids").replace(" to bid for", "")
        for letter, meaning in text.items()
    }


def test_a_printed_epsilon_has_an_equilibrium():
    game = Game([["0.500003", "1.000033"], ["0.500009", "0.300007"]])
    (printed,) = [line for line in legend(plot.draw(game)) if "ε ≈" in line]
    epsilon = Fraction(printed.split()[-1])
    assert solve(game, epsilon).status == "found"
    assert solve(game, epsilon - Fraction(1, 10**5)).status == "none"


def test_a_price_with_several_market_equilibria_is_named_once():
    drawing = plot.draw(Game([[6, 2, 3], [2, 5, 4]], budgets=[2, "3/2"]))
    texts = [artist.get_text() for artist in drawing.artists["markets"] if hasattr(artist, "xy")]
    assert texts == ["first price", "second price"]
    assert "market equilibria, second price" in " ".join(
        text.get_text().replace("\n", " ") for text in drawing.ax.get_legend().get_texts()
    )
