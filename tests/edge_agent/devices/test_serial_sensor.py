import errno
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
import serial
from serial.tools import list_ports
from serial.tools.list_ports_common import ListPortInfo

from edge_agent.devices.sensors import serial_sensor
from edge_agent.devices.sensors.serial_lines import SerialConfig, scan
from edge_agent.devices.sensors.serial_port import find_again
from edge_agent.errors import DeviceError
from tests.peers.live_sensor import collect, stop_reason_after, wait_for
from tests.peers.serial_sensor import SerialPeer


def sensor_on(port, **keys):
    return closing(SerialConfig(port=port, **keys).make(50))


def refusal(port, **keys):
    with sensor_on(port, **keys) as sensor, pytest.raises(DeviceError) as error:
        sensor.open()
    return str(error.value)


def usb(device, vid, pid=1, serial_number=None):
    port = ListPortInfo(device, skip_link_detection=True)
    port.vid, port.pid, port.serial_number = vid, pid, serial_number
    return port


def test_a_port_is_all_that_is_needed_and_unplugging_stops_the_limb_until_it_is_back():
    banner = b"\xff\x00ets Jun  8 2016\r\nMyoWare demo 1.0\r\nRate: 9\r\n"
    peer = SerialPeer(
        400, 2, line=lambda n, v: f"{n * 2.5:.0f}\t{v[0]}\t{v[1]}", baud=57600, banner=banner
    )
    with peer, sensor_on(peer.port) as sensor:
        info = sensor.open()
        assert (info.channels, info.signal, info.source) == (("EMG 2", "EMG 3"), "raw", "device")
        assert info.rate_hz == pytest.approx(400, rel=0.03)
        assert stop_reason_after(peer.unplug, sensor, info) == "signal_missing"
        wait_for(lambda: not sensor.health().connected)
        peer.effort = 1.0
        peer.plug()
        assert collect(sensor, 100).std() > 60
        assert sensor.health().connected
        assert sensor.health().lost_samples > 300


def test_stated_settings_hold_and_spoilt_lines_are_counted():
    peer = SerialPeer(200, 2, "envelope", lambda n, v: f"calf:{v[0]},thigh:{v[1] + 500}")
    keys = {"rate_hz": 200, "channels": ["thigh"], "rails": (0, 1023), "signal": "envelope"}
    with peer, sensor_on(peer.port, baud=9600, **keys) as sensor:
        info = sensor.open()
        assert info.model_dump(include=set(keys)) == keys | {"channels": ("thigh",)}
        before = sensor.health().lost_samples
        peer.say(b"calf:4\r\n\xfe\xfe\r\ncalf:40,thigh:540540\r\n")
        wait_for(lambda: sensor.health().lost_samples == before + 3)
        assert collect(sensor, 20) == pytest.approx(540, abs=15)
        assert "Another program" in refusal(peer.port)


def test_a_sensor_faster_than_4_khz_is_averaged_down():
    peer = SerialPeer(6000, line=lambda n, v: 500 + 20 * (n % 2))
    with peer, sensor_on(peer.port) as sensor:
        assert sensor.open().rate_hz == pytest.approx(3000, rel=0.05)
        assert collect(sensor, 300) == pytest.approx(510)


def test_a_sketch_that_cannot_be_used_is_told_what_to_change(monkeypatch):
    monkeypatch.setattr(serial_sensor, "FIND_S", 2.0)
    cases = {
        "Shorten the delay": (SerialPeer(20), {}),
        "rate_hz says 1000": (SerialPeer(200), {"rate_hz": 1000}),
        "sends nothing": (SerialPeer(0), {}),
        "no lines of numbers at 115200 baud": (SerialPeer(100, baud=9600), {"baud": 115200}),
        "counter or a clock": (SerialPeer(100, line=lambda n, v: n), {}),
        "no channel 2": (SerialPeer(100), {"channels": [2]}),
        "beyond its rails": (SerialPeer(100), {"rails": (0, 255)}),
    }

    def attempt(case):
        with case[0] as peer:
            return refusal(peer.port, **case[1])

    with ThreadPoolExecutor(len(cases)) as pool:  # each mostly waits
        for remedy, message in zip(cases, pool.map(attempt, cases.values()), strict=True):
            assert remedy in message


def test_a_port_that_cannot_be_opened_says_what_to_do(tmp_path, monkeypatch):
    port = tmp_path / "ttyUSB0"
    assert "Plug the sensor in" in refusal(str(port))
    port.touch()
    assert "cannot be opened as a serial port" in refusal(str(port))

    def denied(_):  # root may open anything
        raise serial.SerialException(errno.EACCES, "Permission denied")

    monkeypatch.setattr(serial.Serial, "open", denied)
    assert "dialout" in refusal(str(port))


def test_a_scan_opens_nothing_and_a_motor_controller_is_never_a_sensor(monkeypatch):
    ports = [usb("p1", 0x2341), usb("p2", 0x1FFB), usb("p3", 0x2458), usb("p4", 0x0403, 0x6015)]
    monkeypatch.setattr(list_ports, "comports", lambda: [*ports, usb("p5", None)])
    monkeypatch.setattr(serial.Serial, "open", lambda _: pytest.fail("a port was opened"))
    assert [(found.label, found.config.kind) for found in scan(1)] == [
        ("Arduino muscle sensor", "serial"),
        ("Myo or Ganglion dongle", "serial"),
        ("USB muscle sensor", "serial"),
        ("OpenBCI Cyton", "brainflow"),
    ]
    assert "motor controller" in refusal("p2")
    assert "Bluetooth" in refusal("p3")


def test_a_replugged_board_is_followed_and_whatever_took_its_port_is_left_alone(monkeypatch):
    board, ports = usb("p1", 0x2341, serial_number="A"), [usb("p1", 0x2341, serial_number="B")]
    monkeypatch.setattr(list_ports, "comports", lambda: ports)
    with pytest.raises(DeviceError, match="unplugged"):
        find_again(board)
    ports.append(usb("p2", 0x2341, serial_number="A"))
    assert find_again(board) == "p2"
