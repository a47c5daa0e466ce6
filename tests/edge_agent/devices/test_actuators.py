"""What every actuator promises."""

from contextlib import ExitStack
from functools import partial

import numpy as np
import pytest

from edge_agent.devices.actuators.cia402 import Cia402Config
from edge_agent.devices.actuators.maestro import MaestroConfig
from edge_agent.devices.simulated.exoskeleton import SimulatedExoskeleton, screen_limb
from edge_agent.devices.simulated.limbs import all_limbs
from tests.peers.cia402 import COPLEY_KNEE, LEG, VirtualDrives
from tests.peers.cia402_maestro_base import STEP_S
from tests.peers.cia402_maestro_bench import Bench
from tests.peers.maestro import Maestro

SOFTWARE = {"screen": partial(screen_limb, ["knee"])} | {
    f"simulated {limb.limits[0].joint}": partial(SimulatedExoskeleton, [limb.limits[0].joint])
    for limb in all_limbs()
}
WIRED = {
    "epos4": (Cia402Config, VirtualDrives),
    "copley": (Cia402Config, lambda: VirtualDrives([COPLEY_KNEE])),
    "leg": (Cia402Config, lambda: VirtualDrives(LEG)),
    "maestro": (MaestroConfig, Maestro),
}


@pytest.fixture(params=[*SOFTWARE, *WIRED])
def unopened(request):
    with ExitStack() as stack:
        if request.param in SOFTWARE:
            yield Bench(SOFTWARE[request.param]())
        else:
            config, make_peer = WIRED[request.param]
            peer = stack.enter_context(make_peer())
            yield Bench(config(**peer.config).make(), peer)


@pytest.fixture
def bench(unopened):
    with unopened:
        yield unopened


def set_moving(bench):
    start = bench.angles_deg
    bench.run(0.4, goal_deg=5)
    assert all(np.subtract(start, bench.angles_deg) > 3)


def assert_still_unfed(bench):
    bench.starve(bench.info.watchdog_s + 0.5)
    rest = bench.angles_deg
    assert min(rest) > 5, "it stopped only at the goal or the end of its range"
    bench.starve(0.3)
    assert bench.angles_deg == pytest.approx(rest, abs=0.2)


def test_opening_moves_nothing_however_late_the_loop_starts(unopened):
    start = unopened.angles_deg
    with unopened as bench:
        if bench.peer:
            bench.peer.advance(5)
        assert np.allclose(bench.run(0.2), start, atol=0.2)
        assert bench.feedback.angle_deg == pytest.approx(start, abs=0.2)
        set_moving(bench)


def test_it_follows_the_gate_both_ways_within_its_limits_and_holds(bench):
    limits = bench.info.limits[0]
    lowest_deg = np.array([each.min_deg for each in bench.info.limits])
    down = bench.run(1.5, goal_deg=-60)
    assert np.allclose(down[-1], lowest_deg, atol=1)
    up = bench.run(1.2, goal_deg=30)
    assert np.allclose(bench.run(0.3), 30, atol=1)
    assert bench.feedback.angle_deg == pytest.approx(bench.angles_deg, abs=0.2)
    assert bench.gate.stop_reason is None
    trace = np.array(down + up)
    assert all(trace.min(axis=0) > lowest_deg - 1)
    assert abs(trace[20:] - trace[:-20]).max() / (20 * STEP_S) < 1.1 * limits.max_speed_deg_s


def test_it_stops_when_writes_cease_and_after_rearm_moves_only_as_told(bench):
    bench.gate.resume()  # a gentle start, which leaves room to stop in
    set_moving(bench)
    assert_still_unfed(bench)
    rest = bench.angles_deg
    bench.gate = Bench(bench.actuator).gate  # it knows nothing of the motion before
    bench.gate.feedback.take(bench.feedback._replace(angle_deg=tuple(rest)), 0.0)
    bench.run(0.05)
    assert not bench.feedback.fault, "a fault would keep the patient from resuming"
    bench.rearm()
    assert np.allclose(bench.run(0.2), rest, atol=0.5)
    bench.run(1.0, goal_deg=rest[-1] + 12)
    assert np.allclose(bench.angles_deg, rest[-1] + 12, atol=1.5)
    assert bench.gate.stop_reason is None


@pytest.mark.parametrize("unopened", WIRED, indirect=True)
def test_the_watchdog_stop_outlasts_a_loop_that_wakes_and_carries_on(bench):
    bench.gate.resume()
    set_moving(bench)
    command = bench.gate.step([5] * len(bench.info.limits), bench.feedback, STEP_S)
    bench.peer.advance(1.0)  # the loop hangs between its read and its write
    rest = bench.angles_deg
    for _ in range(40):
        bench.starve(STEP_S)
        bench.write(command)
    assert bench.angles_deg == pytest.approx(rest, abs=0.5)


@pytest.mark.parametrize("unopened", WIRED, indirect=True)
def test_unplugged_in_motion_nothing_raises_and_both_gate_and_limb_stop(bench):
    bench.gate.resume()
    set_moving(bench)
    bench.peer.unplug()
    bench.answers = False
    bench.run(bench.info.watchdog_s + 0.06, goal_deg=5)
    assert bench.gate.stop_reason == "feedback_stale"
    bench.actuator.rearm()
    assert_still_unfed(bench)


def test_close_stops_the_motion_and_is_safe_twice(bench):
    bench.gate.resume()
    set_moving(bench)
    bench.actuator.close()
    bench.actuator.close()
    bench.actuator.rearm()
    bench.answers = False
    assert_still_unfed(bench)


def test_close_is_safe_without_open(unopened):
    start = unopened.angles_deg
    unopened.actuator.close()
    assert unopened.angles_deg == start
