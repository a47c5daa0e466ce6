"""The Myo driver through bleak and real GATT."""

import subprocess
import sys

import numpy as np
import pytest
from bleak.exc import BleakBluetoothNotAvailableError, BleakBluetoothNotAvailableReason
from pydantic import ValidationError

from edge_agent.devices.sensors import myo_link, myo_radio
from edge_agent.devices.sensors.myo import MyoConfig
from edge_agent.devices.simulated.patient import SimulatedPatient
from tests.bench import Bench
from tests.peers.myo_gatt import gatt_myos
from tests.peers.myo_reader import collect, opened, until

EVERY_VALUE = np.arange(-128, 128).reshape(32, 8)


@pytest.fixture
def radio():
    with gatt_myos(2) as radio:
        yield radio


def test_every_value_arrives_in_order_and_a_lost_packet_keeps_its_place(radio):
    band = radio.bands[0]
    band.script, band.lose = EVERY_VALUE.tolist(), {3, 8, 9, 10}
    expected = EVERY_VALUE.astype(float)
    expected[6:8] = expected[16:22] = np.nan
    with opened([band]) as sensor:
        np.testing.assert_array_equal(collect(sensor, lambda rows: len(rows) >= 32), expected)
        assert sensor.health().lost_samples == 8
        assert (sensor.info.rails, sensor.info.rate_hz) == ((-128, 127), 200)


def test_two_bands_are_paired_by_count_and_give_the_chosen_channels(radio):
    radio.bands[0].script, radio.bands[1].script = EVERY_VALUE.tolist(), (~EVERY_VALUE).tolist()
    with opened(radio.bands, channels=[7, 8, 9, 16]) as sensor:
        rows = collect(sensor, lambda rows: len(rows) >= 2)
    expected = np.hstack([EVERY_VALUE, ~EVERY_VALUE])[: len(rows), [6, 7, 8, 15]]
    np.testing.assert_array_equal(rows, expected)
    assert sensor.info.channels == ("EMG 7", "EMG 8", "EMG 9", "EMG 16")


def test_one_band_goes_on_while_the_other_is_away(radio):
    with opened(radio.bands) as sensor:
        radio.bands[0].in_reach = False
        until(lambda: not sensor.health().connected, lambda: sensor.read(0.0))
        rows = collect(sensor, lambda rows: np.isnan(rows[:, :8]).all(axis=1).sum() >= 60)
        assert np.isfinite(rows[-60:, 8:]).all()
        radio.bands[0].in_reach = True
        collect(sensor, lambda rows: np.isfinite(rows).all(axis=1).sum() >= 20)


def test_it_buzzes_reports_the_weaker_battery_and_lets_the_bands_sleep(radio):
    with opened(radio.bands) as sensor:
        assert all(band.stays_awake for band in radio.bands)
        sensor.buzz()
        until(lambda: [band.vibrations for band in radio.bands] == [1, 1])
        radio.start(radio.bands[1].announce_battery(12))
        until(lambda: sensor.health().battery_percent == 12)
    until(lambda: not any(band.connected for band in radio.bands))
    for band in radio.bands:
        assert not band.stays_awake
        assert {command[0] for command in band.commands} == {1, 3, 9}  # never 4, deep sleep
    sensor.buzz()
    sensor.close()
    assert not sensor.health().connected


def test_a_band_that_falls_silent_has_its_mode_set_again(radio, monkeypatch):
    monkeypatch.setattr(myo_link, "STALL_S", 0.2)
    band = radio.bands[0]
    with opened([band]):
        band.streaming = False
        until(lambda: band.streaming)


def test_a_dropped_link_stops_the_session_and_the_patient_can_resume_once_it_is_back(radio):
    band = radio.bands[0]
    bench = Bench(patient=SimulatedPatient(seed=0)).play(effort=0.3)  # the band's own patient
    band.patient.effort = 0.3

    def play(samples):
        """The session's clock follows the samples, so that a slow machine is no lost signal."""
        for row in collect(sensor, lambda rows: len(rows) >= samples):
            bench.sensor.spoil = lambda _, row=row: row[None]
            bench.tick()

    with opened([band]) as sensor:
        play(40)
        assert bench.frame.stop is None
        band.in_reach = False
        until(lambda: not sensor.health().connected)
        play(0)
        bench.sensor.spoil = lambda _: sensor.read(0.0)
        assert bench.until(lambda: bench.events_of("stopped")) <= 0.3
        bench.press("resume")
        assert "signal" in bench.frame.stop.reason
        band.in_reach = True
        play(300)
        assert bench.frame.stop is not None
        bench.press("resume")
        play(20)
        assert (bench.frame.phase, bench.frame.stop) == ("playing", None)


@pytest.mark.parametrize(
    ("settings", "complaint"),
    [
        ({"addresses": []}, "at least 1"),
        ({"addresses": ["a", "b", "c"]}, "at most 2"),
        ({"addresses": ["a", "A"]}, "same band"),
        ({"addresses": ["a"], "channels": [0]}, "between 1 and 8"),
        ({"addresses": ["a"], "channels": [9]}, "between 1 and 8"),
        ({"addresses": ["a"], "channels": [2, 2]}, "same channel"),
        ({"addresses": ["a", "b"], "channels": [9, 10]}, "only one band"),
    ],
)
def test_a_wrong_configuration_is_explained(settings, complaint):
    with pytest.raises(ValidationError, match=complaint):
        MyoConfig(**settings)


@pytest.mark.parametrize(("system", "remedy"), [("darwin", "Terminal"), ("win32", "Radios")])
def test_a_refused_permission_names_that_systems_setting(monkeypatch, system, remedy):
    error = BleakBluetoothNotAvailableError("", BleakBluetoothNotAvailableReason.DENIED_BY_USER)
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", system)
        message = myo_radio.unavailable(error)
    assert remedy in message


def test_an_unopened_myo_is_harmless_and_loads_no_bluetooth():
    program = (
        "import sys; from edge_agent.devices.sensors.myo import MyoConfig;"
        "myo = MyoConfig(addresses=['a']).make(None); myo.buzz(); myo.close();"
        "assert myo.read(0).shape == (0, 8) and 'bleak' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", program], check=True)
