import pytest

from edge_agent.games.gesture_score import Attempt, GestureScore, Hand
from edge_agent.games.orchard import Orchard

DT_S = 0.01


def test_times_and_the_confusion_matrix_follow_their_definitions():
    score = GestureScore()
    score.cue("open")
    for tick in range(500):  # a blip at 0.2 s, right from 0.5 s, then 20°/s from 43° away
        gesture = "open" if 20 <= tick < 30 or tick >= 50 else "rest"
        score.step(DT_S, Hand(gesture, max(43 - 0.2 * max(tick - 50, 0), 0)))
    score.cue("close")
    for _ in range(500):
        score.step(DT_S, Hand("open", 60))
    score.cue("rest")  # cut short, so neither completed nor failed
    score.step(DT_S, Hand("open", 20))
    assert score.metrics() == pytest.approx(
        {
            "accuracy": 0.5,
            "precision": 0.5,
            "recall": 0.5,
            "selection_s": 0.5,
            "onset_s": 0.55,
            "completion_s": 2.5,
            "completion_rate": 0.5,
            "switches_per_cue": 1,
        },
        abs=0.021,
    )
    assert score.details()["confusion_s"] == [[0, 0, 0], [0, 4.1, 0], [0, 4.1, 0]]


@pytest.mark.parametrize(("lapse_s", "stage", "points"), [(0.5, "stored", 1), (1.2, "missed", 0)])
def test_fruit_survives_a_short_lapse_of_the_grip_but_not_a_long_one(lapse_s, stage, points):
    game = Orchard()

    def hold(gesture, seconds):
        for _ in range(round(seconds / DT_S)):
            attempt = Attempt(game.cue, completion_s=1 if gesture == game.cue else None)
            game.step(DT_S, attempt, Hand(gesture, 0), 5)

    for step in (("open", 2), ("close", 2), ("rest", lapse_s), ("close", 3), ("open", 2)):
        hold(*step)
    assert game.view(waiting=False, score=0, cue="rest", gesture="rest").stage == stage
    assert game.points == points
