import numpy as np
import pytest

from benchmarks import tracking
from edge_agent.session.tracking import TrackingMeter


def wave(time_s):
    return 60 + 15 * np.sin(1.3 * time_s) + 8 * np.sin(3.1 * time_s)


@pytest.mark.parametrize("lag_ms", [0, 32, 110, 400])
def test_lag_and_rmse_match_a_known_delay(lag_ms):
    time_s = np.arange(4321) / 200
    target, angle, counts = wave(time_s), wave(time_s - lag_ms / 1000), time_s % 10 > 2
    meter = TrackingMeter(200)
    for row in zip(target, angle, counts, strict=True):
        meter.add(*row)
    metrics = meter.metrics()
    assert metrics["tracking_lag_ms"] == pytest.approx(lag_ms, abs=0.5)
    assert metrics["tracking_rmse_deg"] == pytest.approx(
        np.sqrt(np.mean((target - angle)[counts] ** 2))
    )


def test_a_target_that_never_moved_has_no_lag():
    meter = TrackingMeter(200)
    for _ in range(500):
        meter.add(90.0, 89.9)
    assert meter.metrics() == {"tracking_rmse_deg": pytest.approx(0.1)}


def test_our_controller_halves_the_lag_and_error_of_plain_pd_inside_the_same_limits():
    result = tracking.measure(play_s=20)
    assert result["plants"]["nominal"]["pd"]["lag_ms"] == pytest.approx(110, abs=10)
    for plant in result["plants"].values():
        ours, paper = plant["default"], plant["pd"]
        assert ours["lag_ms"] <= paper["lag_ms"] / 2
        assert ours["rmse_deg"] <= paper["rmse_deg"] / 2
        assert ours["peak_speed_deg_s"] <= 90
        assert ours["peak_acceleration_deg_s2"] <= 600 + 1e-6
        assert ours["beyond_range_deg"] < 0.5
