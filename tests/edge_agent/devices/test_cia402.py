import errno
import re
import sys
import threading
import tomllib
from contextlib import contextmanager
from pathlib import Path

import can
import pytest
from can.interfaces.virtual import VirtualBus
from pydantic import ValidationError

from edge_agent.devices.actuators import can_link
from edge_agent.devices.actuators.cia402 import Cia402Config
from edge_agent.devices.actuators.maestro import MaestroConfig
from edge_agent.errors import DeviceError
from edge_agent.safety.types import MotorCommand
from tests.peers.cia402 import COPLEY_KNEE, KNEE, LEG, SlcanDrives, VirtualDrives
from tests.peers.cia402_maestro_bench import Bench, eventually


def bench_for(peer):
    return Bench(Cia402Config(**peer.config).make(), peer)


@contextmanager
def running(*joints, **settings):
    with VirtualDrives(joints, **settings) as peer, bench_for(peer) as bench:
        bench.gate.resume()
        bench.run(0.3, goal_deg=20)
        yield bench, peer


def assert_refused(peer, message):
    with pytest.raises(DeviceError, match=message):
        bench_for(peer).actuator.open()


def test_limits_reach_each_drive_in_its_own_units():
    with running(*LEG) as (bench, peer):
        epos, copley = (drive.objects for drive in peer.drives)
        assert [epos[0x607F, 0], epos[0x6085, 0], epos[0x3001, 2]] == [3000, 16667, 8000]
        assert [epos[0x607D, 1], epos[0x607D, 2], epos[0x1016, 1]] == [-110844, 25689, 0x7F0064]
        assert [copley[0x2103, 0], copley[0x6085, 0], copley[0x2110, 0]] == [3276800, 182045, 800]
        assert bench.feedback.torque_nm == pytest.approx((7, 11.2))


def test_a_lower_current_limit_in_the_drive_is_kept():
    with VirtualDrives() as peer:
        peer.drives[0].objects[0x3001, 2] = 6000
        with bench_for(peer):
            assert peer.drives[0].objects[0x3001, 2] == 6000


@pytest.mark.parametrize(
    "key",
    [(0x3001, 2), (0x607F, 0), (0x607D, 1), (0x6083, 0), (0x6085, 0), (0x605A, 0), (0x6007, 0),
     (0x1016, 1), (0x1A00, 2), (0x60FF, 0)],
)  # fmt: skip
def test_a_setting_that_does_not_read_back_keeps_the_drive_off(key):
    with VirtualDrives() as peer:
        peer.drives[0].objects[0x60FF, 0] = 500
        peer.drives[0].stuck.add(key)
        assert_refused(peer, f"0x{key[0]:04X}:{key[1]}, so it was not enabled")
        assert "operation enabled" not in peer.drives[0].history


def test_an_unconfirmed_mode_keeps_the_drive_off():
    with VirtualDrives() as peer:
        peer.drives[0].stuck.add((0x6061, 0))
        assert_refused(peer, "velocity mode")
        assert "operation enabled" not in peer.drives[0].history


def test_a_watchdog_that_never_bites_is_refused_and_no_joint_stays_enabled():
    with VirtualDrives(LEG) as peer:
        peer.drives[1].ignores_heartbeat = True
        assert_refused(peer, "Drive 2 .* did not stop when the heartbeat did")
        assert [drive.state for drive in peer.drives] == ["fault", "switch on disabled"]
        assert peer.angles_deg == [90, 90]


def test_an_impossible_position_in_one_joint_enables_none():
    with VirtualDrives(LEG) as peer:
        peer.drives[1].angle_deg = 140
        assert_refused(peer, "reports 140°.*zero_counts")
        assert peer.drives[0].history == ["switch on disabled"]


def test_a_fault_is_not_cleared_by_open_even_behind_a_lost_heartbeat():
    with VirtualDrives() as peer:
        peer.drives[0].fail(0x2310)
        assert_refused(peer, "fault .*0x2310")
        peer.drives[0].fail(0x8130, register=0x10)
        assert_refused(peer, "has a fault")
        assert peer.state == "fault"


def test_open_forgives_the_lost_heartbeat_of_an_earlier_session():
    with VirtualDrives() as peer:
        peer.drives[0].fail(0x8130, register=0x10)
        with bench_for(peer):
            assert peer.state == "operation enabled"


def test_no_speed_is_sent_before_the_watchdog_runs_or_above_the_limit():
    with VirtualDrives([COPLEY_KNEE]) as peer, bench_for(peer) as bench:
        for deg_s, expected in (-999, 0), (-999, -2048000), (float("nan"), 0):
            bench.write(MotorCommand((0,), (deg_s,)))
            bench.starve(0.01)
            eventually(lambda target=expected: peer.drives[0].objects[0x60FF, 0] == target)
        assert not peer.drives[0].moved_unwatched


def test_one_joints_fault_stops_all_and_outlasts_rearm():
    with running(*LEG) as (bench, peer):
        peer.drives[0].fail(0x2310)
        bench.run(0.3, goal_deg=20)
        assert bench.gate.stop_reason == "drive_fault"
        bench.rearm()
        assert bench.feedback.fault == 0x2310
        assert [drive.state for drive in peer.drives] == ["fault", "quick stop active"]


def test_a_fault_after_a_lost_heartbeat_is_still_a_fault():
    with running(KNEE) as (bench, peer):
        bench.starve(0.5)
        bench.run(0.02)
        peer.drives[0].fail(0x4210)
        eventually(lambda: bench.tick() or bench.feedback.fault == 0x4210)


def test_one_silent_joint_means_no_feedback_and_stops_the_other():
    with running(*LEG) as (bench, peer):
        peer.drives[0].unplugged, bench.answers = True, False
        bench.run(0.3, goal_deg=20)
        assert bench.actuator.read(bench.now_s) is None
        eventually(lambda: peer.drives[1].state == "quick stop active")
        peer.drives[0].unplugged = False


def test_a_drive_that_restarted_is_not_rearmed():
    with running(KNEE) as (bench, peer):
        with peer.lock:
            peer.drives[0].power_cycle()
        bench.answers = False
        bench.run(0.3)
        bench.rearm()
        assert peer.drives[0].history == ["switch on disabled"]
        assert bench.actuator._fault


@pytest.mark.parametrize("joint", [KNEE, COPLEY_KNEE], ids=["epos4", "copley"])
@pytest.mark.parametrize(
    ("trouble", "reason"), [("limit_switch", "limit_switch"), ("blocked", "excess_torque")]
)
def test_the_gate_hears_of_trouble_at_the_joint(joint, trouble, reason):
    with running(joint) as (bench, peer):
        setattr(peer.drives[0], trouble, True)
        bench.run(0.2, goal_deg=20)
        assert bench.gate.stop_reason == reason


def test_close_during_a_rearm_leaves_no_drive_enabled():
    with running(*LEG) as (bench, peer):
        bench.starve(0.5)
        bench.run(0.02)
        bench.actuator.rearm()
        bench.actuator.close()
        assert all(drive.state != "operation enabled" for drive in peer.drives)


def test_a_held_leg_is_never_let_go_between_sessions():
    with running(KNEE) as (bench, peer):
        history = peer.drives[0].history
        del history[:-1]
        bench.actuator.close()
        peer.advance(5)
        with bench_for(peer):
            assert history == ["operation enabled", "quick stop active", "operation enabled"]


def test_release_comes_only_after_the_ramp():
    with running(KNEE, on_close="release") as (bench, peer):
        moving_deg = peer.angle_deg
        bench.actuator.close()
        assert peer.drives[0].history[-2:] == ["quick stop active", "switch on disabled"]
        assert peer.angle_deg < moving_deg - 0.3


def test_the_loop_does_not_wait_for_a_jammed_adapter(monkeypatch):
    with running(KNEE) as (bench, peer):
        freed, send, callers = threading.Event(), VirtualBus.send, set()

        def jammed(bus, message, timeout=None):
            if timeout:  # the driver's, not the peer's
                callers.add(threading.current_thread())
                freed.wait(5)
            send(bus, message, timeout)

        monkeypatch.setattr(VirtualBus, "send", jammed)
        bench.answers = False
        bench.run(0.5, goal_deg=20)
        bench.actuator.rearm()
        eventually(lambda: callers)
        assert threading.current_thread() not in callers
        assert (bench.gate.stop_reason, peer.state) == ("feedback_stale", "fault")
        freed.set()


def test_it_works_through_a_serial_adapter_and_survives_its_loss():
    with SlcanDrives(watchdog_s=0.1) as peer, bench_for(peer) as bench:
        bench.run(0.2, goal_deg=20)
        assert peer.velocity_deg_s < -20
        peer.__exit__()
        bench.answers = False
        bench.run(0.2, goal_deg=20)
        assert bench.gate.stop_reason == "feedback_stale"


def test_a_silent_node_gets_a_remedy(monkeypatch):
    monkeypatch.setattr(can_link, "SDO_TIMEOUT_S", 0.05)
    with VirtualDrives() as peer:
        peer.unplug()
        assert_refused(peer, "Drive 1 does not answer. Check its power")


@pytest.mark.parametrize(
    ("interface", "remedy"), [("slcan", "Plug it in"), ("misspelt", "Check `interface`")]
)
def test_a_missing_adapter_gets_a_remedy(tmp_path, interface, remedy):
    config = Cia402Config(
        interface=interface, channel=str(tmp_path / "absent"), on_close="hold", joints=[KNEE]
    )
    with pytest.raises(DeviceError, match=remedy):
        config.make().open()


@pytest.mark.parametrize(
    ("number", "remedy"),
    [(errno.ENETDOWN, "ip link set"), (errno.EACCES, "dialout"), (errno.ENOBUFS, "bitrate")],
)
def test_an_unusable_adapter_gets_a_remedy(monkeypatch, number, remedy):
    def refuse(*_):
        raise can.CanOperationError("Failed to transmit", number)

    with VirtualDrives() as peer:
        monkeypatch.setattr(VirtualBus, "send", refuse)
        assert_refused(peer, remedy)


def test_a_missing_library_names_its_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "canopen", None)
    with VirtualDrives() as peer:
        assert_refused(peer, r"\[canopen\]")


@pytest.mark.parametrize(
    "joints",
    [
        [KNEE | {"max_sped_deg_s": 10}],
        [KNEE | {"max_torque_nm": 60}],
        [KNEE | {"stop_deceleration_deg_s2": 10}],
        [KNEE | {"node_id": 127}],
        [KNEE, KNEE | {"joint": "hip"}],
        [KNEE, KNEE | {"node_id": 2}],
        *([{k: v for k, v in KNEE.items() if k != missing}] for missing in KNEE),
    ],
)
def test_an_unsafe_or_incomplete_joint_is_refused(joints):
    with pytest.raises(ValidationError):
        Cia402Config(interface="virtual", channel="x", on_close="hold", joints=joints)


def test_the_manuals_examples_are_valid():
    manual = (Path(__file__).parents[3] / "docs/exoskeletons.md").read_text(encoding="utf-8")
    knee, hand = (tomllib.loads(text) for text in re.findall(r"```toml(.*?)```", manual, re.S))
    assert len(Cia402Config(**knee["actuator"]).make().info.limits) == 1
    assert len(MaestroConfig(**hand["actuator"]).make().info.limits) == 5
