import random
from itertools import pairwise

import pytest

from edge_agent.games.bird import BirdGame, Difficulty
from rehab_protocol.therapies.knee_game import KneeGameSettings

DT_S = 0.04


def new_game(seed=0, **settings):
    return BirdGame(Difficulty(KneeGameSettings(**settings)), random.Random(seed))


def next_gap(game):
    return next(o for o in game.view().obstacles if o.outcome == "ahead")


def take_gap(game, off_by=0.0, climb_per_s=2.0):
    """Flies at the next gap's middle plus `off_by`. Returns that gap, and the flight's speed."""
    game.fly()
    game.step(DT_S, 0, climb_per_s)
    gap, judged, start, steps = next_gap(game), game.score + game.hits, game.view().distance, 0
    while game.score + game.hits == judged:
        game.step(DT_S, (gap.gap_y + off_by - 110) / 500, climb_per_s)
        steps += 1
    view = game.view()
    flown = next(o for o in view.obstacles if o.x == gap.x)
    return flown, (view.distance - start) / (steps * DT_S)


def test_speed_and_gap_follow_the_paper_over_100_points_and_then_stay():
    game = new_game()
    flights = [take_gap(game) for _ in range(110)]
    assert (game.score, game.hits) == (110, 0)
    assert [flights[n][0].gap for n in (0, 50, 100, 109)] == [300, 245, 190, 190]
    speeds = [flights[n][1] / flights[0][1] for n in (50, 100, 109)]
    assert speeds == pytest.approx([1.75, 2.5, 2.5], abs=0.01)


@pytest.mark.parametrize(("off_by", "outcome"), [(125, "passed"), (127, "hit"), (-127, "hit")])
def test_the_bird_is_48_across(off_by, outcome):
    assert take_gap(new_game(), off_by)[0].outcome == outcome


def test_after_a_hit_the_bird_hovers_and_the_fourth_ends_the_block():
    game = new_game()
    for lives in (3, 2, 1):
        take_gap(game, 200 if next_gap(game).gap_y < 360 else -200)
        before = game.view()
        game.step(5, 0.5, 2)
        after = game.view()
        assert (after.state, after.lives, after.distance) == ("hovering", lives, before.distance)
        assert after.bird_y == 360
    take_gap(game, 200 if next_gap(game).gap_y < 360 else -200)
    assert (game.state, game.score) == ("over", 0)


def test_gaps_stay_within_reach_of_a_slow_knee():
    game = new_game(difficulty_mode="fixed")
    heights = [take_gap(game, climb_per_s=0.1)[0].gap_y for _ in range(30)]
    assert 10 < max(abs(a - b) for a, b in pairwise(heights)) < 0.1 * 500 * 2.35


@pytest.mark.parametrize("rate", [0.6, 0.9])
@pytest.mark.parametrize("wobble", [35, 110])
def test_adaptive_difficulty_holds_the_prescribed_success_rate(rate, wobble):
    difficulty = Difficulty(KneeGameSettings(difficulty_mode="adaptive", target_success_rate=rate))
    rng, score, hits = random.Random(1), 0, 0
    while score + hits < 250:
        game = BirdGame(difficulty, rng)
        while game.state != "over":
            take_gap(game, rng.gauss(0, wobble))
        score, hits = score + game.score, hits + game.hits
    assert score / (score + hits) == pytest.approx(rate, abs=0.04)
