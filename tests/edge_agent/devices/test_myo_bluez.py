"""The Myo driver through bleak's own Linux backend."""

import os
import subprocess
import sys
from contextlib import ExitStack
from types import SimpleNamespace

import numpy as np
import pytest

from edge_agent.devices.sensors.myo import MyoConfig, scan
from edge_agent.errors import DeviceError
from tests.peers.bluez import EmulatedMyoBus, private_bus
from tests.peers.myo_reader import collect, opened, until

BUS = "DBUS_SYSTEM_BUS_ADDRESS"


@pytest.fixture
def start_bus(monkeypatch):
    with ExitStack() as stack:

        def start(**settings):
            bus = stack.enter_context(EmulatedMyoBus(**settings))
            monkeypatch.setenv(BUS, bus.env[BUS])
            return bus

        yield start


def scan_until(count):
    """A loaded machine may miss a short scan's adverts."""
    for timeout_s in (0.2, 1.0):
        try:
            if len(found := scan(timeout_s)) == count:
                return found
        except DeviceError:
            continue
    return scan(5.0)


def test_scan_offers_each_band_and_both_as_the_thigh_band(start_bus):
    first, second = start_bus(bands=2).addresses
    found = scan_until(3)
    assert [each.config.addresses for each in found] == [(first,), (second,), (first, second)]
    assert "thigh" in found[2].label


def test_effort_vibration_and_battery_cross_a_link_that_drops(start_bus):
    bus = start_bus()
    with opened(bus.bands) as sensor:
        assert np.nanstd(collect(sensor, lambda rows: len(rows) >= 20)) < 5
        bus.drop(stay_away=True)
        until(lambda: not sensor.health().connected)
        bus.effort = 1.0
        bus.restore()
        collect(sensor, lambda rows: (np.abs(rows) > 30).any())
        sensor.buzz()
        until(lambda: bus.vibrations == 1)
        assert (sensor.health().connected, sensor.health().battery_percent) == (True, 80)
    assert not bus.bands[0].connected
    assert not bus.bands[0].stays_awake


def test_a_band_left_connected_by_a_killed_process_is_found_and_taken_over(start_bus):
    bus = start_bus()
    program = (
        "import os; from edge_agent.devices.sensors.myo import MyoConfig;"
        f"MyoConfig(addresses={bus.addresses}).make(None).open(); os._exit(0)"
    )
    subprocess.run([sys.executable, "-c", program], env=os.environ | bus.env, check=True)
    assert bus.bands[0].streaming
    assert [each.detail for each in scan(0.05)] == bus.addresses
    with opened(bus.bands) as sensor:
        assert np.isfinite(collect(sensor, len)).any()


@pytest.mark.parametrize(
    ("adapter", "remedy"), [("absent", "Plug in"), ("off", "Turn it on"), ("denied", "usermod")]
)
def test_unusable_bluetooth_says_what_to_do(start_bus, adapter, remedy):
    bus = start_bus(adapter=adapter)
    with pytest.raises(DeviceError, match=remedy):
        scan(0.05)
    sensor = MyoConfig(addresses=bus.addresses).make(None)
    with pytest.raises(DeviceError, match=remedy):
        sensor.open()
    sensor.close()


def test_a_missing_bluetooth_service_says_how_to_start_it(monkeypatch):
    with private_bus() as env:
        monkeypatch.setenv(BUS, env[BUS])
        with pytest.raises(DeviceError, match="systemctl"):
            scan(0.05)
    with pytest.raises(DeviceError, match="systemctl"):  # and now the bus is gone too
        scan(0.05)


def test_a_sleeping_band_is_named_with_how_to_wake_it(start_bus):
    bus = start_bus()
    bus.drop(stay_away=True)
    with pytest.raises(DeviceError, match=r"No Myo was found\. Move the band"):
        scan(0.05)
    with pytest.raises(DeviceError, match=f"{bus.addresses[0]} was not found. Move the band"):
        MyoConfig(addresses=bus.addresses, connect_timeout_s=0.2).make(None).open()


def test_the_supplied_dongle_is_explained(start_bus, monkeypatch):
    start_bus(adapter="absent")
    dongle = SimpleNamespace(vid=0x2458, pid=0x0001)
    monkeypatch.setattr("serial.tools.list_ports.comports", lambda: [dongle])
    with pytest.raises(DeviceError, match=r"Plug in one.*own USB dongle"):
        scan(0.05)
