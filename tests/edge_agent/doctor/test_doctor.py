import json

import pytest

from edge_agent.devices.catalog import choose_equipment
from edge_agent.devices.simulated.patient import SimulatedPatient
from edge_agent.doctor.devices import check_actuator, check_sensor
from edge_agent.doctor.examine import examine
from edge_agent.runtime.home import Home
from tests.device_file import write_devices
from tests.peers.cia402 import SlcanDrives, VirtualDrives
from tests.peers.maestro import Maestro
from tests.peers.serial_sensor import SerialPeer
from tests.stack import wait_for
from tests.station_client import StationClient


def findings(folder):
    return {finding.check: finding for finding in examine(folder, False, lambda: False)}


def test_it_measures_real_devices_without_moving_them(shared_server, home_agent):
    home_agent.pair(shared_server, shared_server.add_patient())
    with SerialPeer(rate_hz=500) as arduino, SlcanDrives() as knee:
        sensor = {"kind": "serial", "port": arduino.port, "baud": 115200}
        write_devices(home_agent.folder, sensor=sensor, actuator=knee.config)
        result = home_agent.cli("doctor", "--json")
        assert knee.angle_deg == pytest.approx(90, abs=0.01)
    checks = {check["check"]: check for check in json.loads(result.stdout)["checks"]}
    assert result.returncode == any(check["status"] == "failed" for check in checks.values())
    assert float(checks["sample_rate"]["message"].split()[1]) == pytest.approx(500, rel=0.2)
    assert "powers it" in result.stderr
    assert "knee at 90 deg" in checks["actuator"]["message"]
    assert "Hz of 200" in checks["loop"]["message"]
    for name in ("folder", "journal", "device_file", "signal", "server", "protocol", "clock"):
        assert checks[name]["status"] == "ok", checks[name]


def test_a_running_agent_keeps_its_devices_and_its_link(shared_server, home_agent):
    home_agent.pair(shared_server, shared_server.add_patient())
    with StationClient(home_agent.start()) as station:
        wait_for(lambda: station.status["link"] == "online")
        before = station.status
        found = findings(home_agent.folder)
        assert station.status is before
    assert "is running" in found["agent"].message
    assert found["protocol"].status == "ok"
    assert not {"sensor", "actuator", "loop"} & set(found)


def test_each_fault_is_a_line_and_the_other_checks_go_on(shared_server, home_agent):
    home_agent.pair(shared_server, shared_server.add_patient())
    home = Home(home_agent.folder)
    pairing = home.pairing()
    grant = pairing.grant.model_copy(update={"token": "revoked"})
    home.save_pairing(pairing.model_copy(update={"grant": grant}))
    home.devices_path.write_text("format = 1\nmians_hz = 50")
    home.journal_path.write_text("not a database, but long enough to be taken for one")
    found = findings(home.folder)
    failed = {name for name, finding in found.items() if finding.status == "failed"}
    assert failed == {"journal", "device_file", "server"}
    assert "new pairing code" in found["server"].message


def test_a_slow_sensor_with_a_dead_channel_is_found_out(tmp_path, monkeypatch):
    read, alive = SimulatedPatient.read, [0] + [1] * 7
    monkeypatch.setattr(SimulatedPatient, "read", lambda self, now_s: read(self, now_s / 2) * alive)
    monkeypatch.setattr("edge_agent.doctor.devices.LISTEN_S", 1.5)
    equipment = choose_equipment(tmp_path / "devices.toml", simulate=True)
    found = {finding.check: finding for finding in check_sensor(equipment)}
    assert (found["sample_rate"].status, found["signal"].status) == ("failed", "warning")
    assert found["signal"].message.startswith("EMG 1: flat, EMG 2: good")


def test_an_exoskeleton_is_not_powered_without_consent(tmp_path):
    with VirtualDrives() as knee:
        write_devices(tmp_path, actuator=knee.config)
        *_, finding = check_actuator(choose_equipment(tmp_path / "devices.toml"), lambda: False)
        assert (finding.status, knee.state) == ("warning", "switch on disabled")


def test_the_hand_reports_and_stays_still(tmp_path):
    with Maestro() as hand:
        write_devices(tmp_path, actuator=hand.config)
        *_, finding = check_actuator(choose_equipment(tmp_path / "devices.toml"), lambda: True)
        assert (finding.status, hand.strokes) == ("ok", [0.4] * 5), finding
