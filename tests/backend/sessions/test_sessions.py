from datetime import UTC, datetime, timedelta

import numpy as np
import pytest

from rehab_protocol.events import Calibrated, Ended, Notice, Rated, Stopped
from tests.backend.people import error, ok
from tests.backend.records import RATE_HZ, block, make_chunk, make_header


def calibrated(side, exercise, ratio):
    figures = {"effort_ratio": ratio}
    return Calibrated(time_s=0, exercise=exercise, side=side, calibration={}, figures=figures)


def test_chunks_in_any_order_and_twice_over_give_the_same_session(clinic, agent):
    header = agent.start(calibrated("left", 0, 2), live=False)
    first, second = (
        block("left", score=3, active_s=30, mean_activation=0.2),
        block("right", 1, score=4, active_s=90, mean_activation=0.6),
    )
    ending = (Rated(time_s=3, pain=2, fatigue=5), Ended(time_s=4, outcome="ended_early"))
    chunks = [
        make_chunk(header, 1, calibrated("left", 0, 5), first, Notice(type="future", time_s=1)),
        make_chunk(header, 2, second, Stopped(time_s=2, reason="patient", message="Stopped")),
        make_chunk(header, 3, *ending),
    ]
    agent.store(chunks[2])
    assert clinic.session(header)["missing_chunks"] == 2
    for chunk in chunks[::-1] * 2:
        agent.store(chunk)
    session = clinic.session(header)
    assert session["metrics"] == pytest.approx(
        {"score": 7, "active_s": 120, "mean_activation": 0.5}
    )
    expected = {
        "status": "ended_early",
        "source": "simulated",
        "sides": ["left", "right"],
        "duration_s": 4,
        "pain": 2,
        "fatigue": 5,
        "stops": 1,
        "missing_chunks": 0,
    }
    assert session.items() >= expected.items()
    assert (len(session["events"]), session["events"][3]["type"]) == (8, "future")
    assert [b["side"] for b in session["blocks"]] == ["left", "right"]
    points = clinic.read("/progress")["points"]
    assert [(p["side"], p["metrics"]["score"], p["calibration"]) for p in points] == [
        ("left", 3, {"effort_ratio": 5}),
        ("right", 4, {}),
    ]


def test_figures_are_never_added_across_therapies(clinic, agent):
    warm_up = block(active_s=60, range_deg=45)
    result = warm_up.result.model_copy(update={"therapy": "passive"})
    game = block(exercise=1, active_s=10, range_deg=20)
    header = agent.start(
        warm_up.model_copy(update={"result": result}), calibrated("right", 1, 3), game, live=False
    )
    session = clinic.session(header)
    assert (session["metrics"], session["active_s"]) == (game.result.metrics, 70)
    assert sorted(session["therapies"]) == ["knee-game", "passive"]
    points = clinic.read("/progress")["points"]
    assert [(p["therapy"], p["metrics"]["range_deg"], p["sensor_unit"]) for p in points] == [
        ("passive", 45, "mV"),
        ("knee-game", 20, "mV"),
    ]


def test_sessions_list_newest_first_and_by_status(clinic, agent):
    sessions = {"live": agent.start()}
    for days, status in enumerate(("incomplete", "completed", "interrupted", "ended_early"), 1):
        events = [] if status == "incomplete" else [Ended(time_s=1, outcome=status)]
        header = make_header(datetime.now(UTC) - timedelta(days=days), version=0)
        sessions[status] = agent.start(*events, header=header, live=False)

    def listed(**params):
        items = ok(clinic.therapist.get("/sessions", **params))["items"]
        return [(item["status"], item["id"]) for item in items]

    everything = [(status, str(header.id)) for status, header in sessions.items()]
    assert listed(patient_id=clinic.patient_id) == everything
    assert listed(limit=2, offset=1) == everything[1:3]
    assert [listed(status=status) for status in sessions] == [[item] for item in everything]
    assert listed(patient_id=clinic.add_patient()[0]) == []


def test_active_minutes_fall_on_the_patients_own_day(clinic, agent):
    ok(clinic.therapist.patch(clinic.path, {"time_zone": "Asia/Tokyo"}))
    day = (datetime.now(UTC) - timedelta(days=10)).replace(minute=0)
    for hour in (14, 15, 16):  # midnight in Tokyo is 15:00 UTC
        agent.start(block(active_s=60), header=make_header(day.replace(hour=hour)), live=False)
    progress = clinic.read("/progress")
    assert progress["days"] == [
        {"day": str(day.date()), "sessions": 1, "active_minutes": 1},
        {"day": str(day.date() + timedelta(days=1)), "sessions": 2, "active_minutes": 2},
    ]
    assert [change["version"] for change in progress["prescription_changes"]] == [1]
    assert clinic.read("/progress", days=7)["points"] == []


def test_thinning_keeps_peaks_and_gaps(clinic, agent):
    header = agent.start()
    samples = np.zeros((RATE_HZ, 2))
    samples[77], samples[78], samples[90] = (7.1, 0), (0, -3), (np.nan, np.inf)
    agent.store(make_chunk(header, 1, samples=samples))
    agent.store(make_chunk(header, 3))
    plot = clinic.session(header, "/signals", points=16)
    first, second = (channel["values"] for channel in plot["emg"])
    assert (sorted(first[4:6]), sorted(second[4:6])) == ([0, 7.1], [-3, 0])
    for series in (first, plot["traces"]["angle_deg"]):
        gaps = [t for t, value in zip(plot["time_s"], series, strict=True) if value is None]
        assert gaps == [2.125, 2.375, 2.625, 2.875]


def test_a_window_shows_a_smooth_fall_as_smooth(clinic, agent):
    header = agent.start()
    agent.store(make_chunk(header, 1))
    plot = clinic.session(header, "/signals", start_s=0.5, end_s=1.5)
    angles = plot["traces"]["angle_deg"]
    assert angles == pytest.approx(90 - np.array(plot["time_s"]), abs=0.011)
    assert angles == sorted(angles, reverse=True)
    assert clinic.session(header, "/signals", start_s=5)["time_s"] == []
    error(clinic.therapist.get(f"/sessions/{header.id}/signals", start_s=2, end_s=1), 422)


def test_bursts_are_no_gap_but_a_silent_sensor_is(clinic, agent):
    header = agent.start()
    counts = np.tile(np.array([0] * 9 + [10], np.uint32), RATE_HZ // 10)
    agent.store(make_chunk(header, 1, counts=counts))
    counts[:100] = 0
    agent.store(make_chunk(header, 2, counts=counts))
    plot = clinic.session(header, "/signals")
    values = plot["emg"][0]["values"]
    gaps = [t for t, value in zip(plot["time_s"], values, strict=True) if value is None]
    assert (min(gaps), max(gaps)) == pytest.approx((2, 2.5), abs=0.02)


def test_a_late_tick_is_no_gap_but_a_stalled_loop_is(clinic, agent):
    header = agent.start()
    late, stalled = [*range(6), *range(40, 48)], range(100, 160)
    ticks = np.delete(np.arange(RATE_HZ), [*late, *stalled])
    agent.store(make_chunk(header, 1, ticks=ticks))
    plot = clinic.session(header, "/signals", start_s=0.5, end_s=1.9)
    time_s, angles = np.array(plot["time_s"]), np.array(plot["traces"]["angle_deg"], float)
    gap = np.isnan(angles)
    assert (time_s[gap].min(), time_s[gap].max()) == pytest.approx((1.5, 1.8), abs=0.02)
    assert angles[~gap] == pytest.approx(90 - time_s[~gap], abs=0.011)
