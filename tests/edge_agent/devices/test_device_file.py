import re
from pathlib import Path

import pytest

from edge_agent.devices.catalog import choose_equipment
from edge_agent.errors import AgentError, DeviceError
from tests.bench import knee, prescription
from tests.device_file import write_devices
from tests.peers.cia402 import KNEE

DRIVE = {"kind": "cia402", "interface": "slcan", "channel": "COM7@115200", "on_close": "hold"}
DRIVE["joints"] = [KNEE]
NARROW = 'format = 1\n[actuator]\nkind = "none"\n[[actuator.joints]]\njoint = "knee"\n'


@pytest.fixture
def path(tmp_path):
    return tmp_path / "devices.toml"


def test_without_a_file_only_the_screen_moves_and_the_patient_picks(path):
    equipment = choose_equipment(path)
    assert (equipment.sensor, equipment.make_actuator().info.kind) == (None, "none")


def knee_limits(path):
    return choose_equipment(path).make_actuator(prescription(knee())).info.limits


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_narrower_limits_are_read_however_notepad_saved_them(path, encoding):
    path.write_text(NARROW + "min_deg = 30 # °\n", encoding, newline="\r\n")
    (limits,) = knee_limits(path)
    assert (limits.min_deg, limits.max_deg) == (30, 110)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "format = 1"),
        ("format = 2", "newer MyoRehab"),
        ("format = 1\nmains_hz = fifty", "line 2"),
        ("format = 1\nbench_test = 'no'", "bench_test"),
        ("format = 1\n[actuater]", "actuater is not a known key"),
        ("format = 1\n[sensor]\nkind = 'mio'", "sensor.kind must be one of 'myo'"),
        ("format = 1\n[sensor]\nkind = 'serial'", "sensor.port is missing"),
        (NARROW + "max_sped_deg_s = 9", r"actuator.joints\[1\].max_sped_deg_s is not a known"),
        (NARROW + "max_deg = 140", "can only be narrowed"),
        (NARROW + "min_deg = 110", "min_deg must be below"),
        (NARROW + "max_speed_deg_s = nan", "max_speed_deg_s"),
    ],
)
def test_a_mistake_is_named_with_its_file(path, text, cause):
    path.write_text(text)
    with pytest.raises(AgentError, match=f"{re.escape(str(path))}.*{cause}"):
        choose_equipment(path)
    assert "not in use" in choose_equipment(path, simulate=True).notice


def test_a_file_that_notepad_misnamed_is_not_passed_over(path):
    path.with_name("devices.toml.txt").write_text("format = 1")
    with pytest.raises(AgentError, match="Rename it"):
        choose_equipment(path)


@pytest.mark.parametrize("source", ["simulated", "replayed"])
def test_only_a_bench_test_lets_a_made_up_signal_drive_a_real_exoskeleton(path, source):
    write_devices(path.parent, actuator=DRIVE)
    choose_equipment(path).check_driver("device", autoplay=False)
    with pytest.raises(DeviceError, match="your own muscle"):
        choose_equipment(path).check_driver(source, autoplay=False)
    write_devices(path.parent, actuator=DRIVE, bench_test=True)
    choose_equipment(path).check_driver(source, autoplay=False)
    with pytest.raises(DeviceError, match="Autoplay never"):
        choose_equipment(path).check_driver(source, autoplay=True)


@pytest.mark.parametrize("options", [{"simulate": True}, {"actuator": "none"}])
def test_leaving_the_exoskeleton_out_is_said(path, options):
    write_devices(path.parent, actuator=DRIVE)
    equipment = choose_equipment(path, **options)
    assert equipment.make_actuator().info.kind != "device"
    assert "exoskeleton is not in use" in equipment.notice


def test_the_exoskeletons_port_is_never_opened_as_a_sensor(path):
    write_devices(path.parent, actuator=DRIVE, sensor={"kind": "serial", "port": "com7"})
    with pytest.raises(DeviceError, match="is the exoskeleton's"):
        choose_equipment(path).make_sensor()


def test_the_manuals_example_is_valid(path):
    manual = (Path(__file__).parents[3] / "docs/devices.md").read_text("utf-8")
    path.write_text(re.search("```toml\n(.*?)```", manual, re.S)[1])
    assert knee_limits(path)[0].min_deg == 20
