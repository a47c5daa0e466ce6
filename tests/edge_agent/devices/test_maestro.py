import os
from contextlib import suppress

import numpy as np
import pytest
from pydantic import ValidationError

from edge_agent.devices.actuators import maestro_hand
from edge_agent.devices.actuators.maestro import MaestroConfig
from edge_agent.errors import DeviceError
from edge_agent.safety.types import MotorCommand
from tests.peers.cia402_maestro_bench import Bench
from tests.peers.maestro import FINGERS, PROTOCOL_ERROR, Maestro


def bench_for(peer):
    return Bench(MaestroConfig(**peer.config).make(), peer)


@pytest.fixture
def bench():
    with Maestro() as peer, bench_for(peer) as bench:
        yield bench


@pytest.mark.parametrize(
    ("settings", "remedy"),
    [
        ({"timeout_s": 0}, "serial timeout to 0.1 s"),
        ({"timeout_s": 60}, "serial timeout to 0.1 s"),
        ({"home": None}, "to Off"),
        ({"home": 5600}, "to Off"),
        ({"readings": {7: 1023}}, "purple leads"),
    ],
)
def test_an_unsafe_board_is_refused_with_the_remedy_and_nothing_moves(settings, remedy):
    with Maestro() as peer:
        vars(peer).update(settings)
        with pytest.raises(DeviceError, match=remedy):
            bench_for(peer).actuator.open()
        assert peer.strokes == pytest.approx([0.4] * 5, abs=0.002)


def test_a_silent_missing_or_busy_port_gets_a_remedy(bench, monkeypatch, tmp_path):
    with pytest.raises(DeviceError, match="Close other programs"):
        bench_for(bench.peer).actuator.open()
    with pytest.raises(DeviceError, match="Plug it in"):
        MaestroConfig(port=str(tmp_path / "absent"), joints=FINGERS).make().open()
    monkeypatch.setattr(maestro_hand, "REPLY_TIMEOUT_S", 0.05)
    with Maestro() as peer:
        peer.mute = True
        with pytest.raises(DeviceError, match="USB Dual Port"):
            bench_for(peer).actuator.open()


def test_even_a_wild_target_keeps_to_speed_and_range(bench):
    trace = [bench.angles_deg]
    for _ in range(240):
        bench.starve(0.005)
        bench.write(MotorCommand((500,) * 5, (0,) * 5))
        trace.append(bench.angles_deg)
    assert np.diff(trace, axis=0).max() / 0.005 < 45.1
    assert np.allclose(trace[-1], 80, atol=0.1)


@pytest.mark.parametrize("fault", [PROTOCOL_ERROR, maestro_hand.BAD_READING])
def test_an_error_is_a_fault_that_outlasts_rearm(bench, fault):
    bench.run(0.1, goal_deg=70)
    with bench.peer.lock:
        if fault == PROTOCOL_ERROR:
            bench.peer.fail()
        else:
            bench.peer.readings[6] = 1023
    bench.run(0.05, goal_deg=70)
    assert bench.gate.stop_reason == "drive_fault"
    bench.peer.readings.clear()
    bench.rearm()
    assert (bench.feedback.fault, bench.peer.pulses) == (fault, [0] * 5)


def test_after_a_lost_answer_reports_return_by_themselves_and_motion_with_rearm(bench):
    bench.run(0.1)
    bench.peer.mute, bench.answers = True, False
    bench.run(0.3)
    bench.peer.mute = False
    bench.run(0.11)
    bench.starve(0.11)
    bench.answers = True
    bench.run(0.05)
    assert bench.peer.pulses == [0] * 5
    bench.rearm()
    assert np.allclose(bench.run(1.0, goal_deg=45)[-1], 45, atol=0.5)


def test_a_port_that_takes_nothing_more_does_not_hang_the_loop(bench, monkeypatch):
    monkeypatch.setattr(maestro_hand, "REPLY_TIMEOUT_S", 0.05)
    bench.run(0.05)
    bench.answers = False
    with bench.peer.lock:  # the board stops reading
        port = os.open(bench.peer.config["port"], os.O_WRONLY | os.O_NONBLOCK | os.O_NOCTTY)
        for _ in range(3):  # the system empties its own buffer into the port's a little later
            with suppress(BlockingIOError):
                while True:
                    os.write(port, b"\0")
            bench.run(0.15, goal_deg=70)
        os.close(port)
        assert bench.gate.stop_reason == "feedback_stale"
        bench.actuator.close()


@pytest.mark.parametrize(
    "change",
    [
        {"max_speed_deg_s": 1},
        {"max_deg": 100},
        {"feedback_channel": 1},
        {"extended_reading": 20},
        {"joint": "index"},
        {"max_degrees": 10},
    ],
)
def test_an_unsafe_finger_is_refused(change):
    with pytest.raises(ValidationError):
        MaestroConfig(port="x", joints=[FINGERS[0] | change, *FINGERS[1:]])
