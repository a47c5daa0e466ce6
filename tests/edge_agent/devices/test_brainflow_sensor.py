from contextlib import closing

import numpy as np
import pytest

from edge_agent.devices.sensors.brainflow_board import BrainFlowConfig
from edge_agent.devices.sensors.brainflow_sensor import find_board, load_brainflow
from edge_agent.errors import DeviceError
from tests.peers.live_sensor import collect, stop_reason_after, wait_for
from tests.peers.muscle import muscle

pytest.importorskip("brainflow")


def cyton_recording(path, packages):
    layout = load_brainflow().BoardShim.get_board_descr(0)
    table = np.zeros((len(packages), layout["num_rows"]))
    emg = muscle(np.random.default_rng(0), 0.0, (len(packages), 8))
    table[:, layout["emg_channels"]] = emg
    table[:, layout["package_num_channel"]] = packages % 256
    table[:, layout["timestamp_channel"]] = 1e9 + packages / 250
    np.savetxt(path, table, fmt="%.6f", delimiter="\t")
    return emg, {"board": "playback_file", "master_board": "Cyton", "file": path}


def test_a_recording_arrives_unchanged_as_replayed_with_its_losses_counted(tmp_path, capfd):
    packages = np.delete(np.arange(200, 300), [10, 55, 56])
    emg, keys = cyton_recording(tmp_path / "cyton.tsv", packages)
    with closing(BrainFlowConfig(**keys, channels=[3, 1]).make(60)) as sensor:
        info = sensor.open()
        assert (info.source, info.channels, info.rate_hz) == ("replayed", ("EMG 3", "EMG 1"), 250)
        assert np.array_equal(collect(sensor, len(emg)), emg[:, [2, 0]])
        assert sensor.health().lost_samples == 3
    assert capfd.readouterr() == ("", "")


def test_a_board_that_falls_silent_stops_the_limb_and_is_connected_again(tmp_path):
    _, keys = cyton_recording(tmp_path / "cyton.tsv", np.arange(15000))
    with closing(BrainFlowConfig(**keys).make(50)) as sensor:
        info = sensor.open()
        assert stop_reason_after(sensor._board.stop_stream, sensor, info) == "signal_missing"
        sensor._patience_s = 0.3  # a real board's is a few seconds, a recording's endless
        assert collect(sensor, 10).shape[1] == 8
        assert sensor.health().lost_samples > 0


def test_the_synthetic_board_is_simulated_reports_its_battery_and_can_be_opened_again():
    for _ in range(2):
        with closing(BrainFlowConfig(board=-1).make(None)) as sensor:
            assert sensor.open().source == "simulated"
            wait_for(lambda: sensor.health().battery_percent)
            sensor.close()
            assert not sensor.health().connected


@pytest.mark.parametrize(
    ("keys", "remedy"),
    [
        ({"board": "cytron"}, "no board 'cytron'"),
        ({"board": "no"}, "no EMG channels"),
        ({"board": "synthetic", "channels": [17]}, "from 1 to 16"),
        ({"board": "playback_file"}, "Set file"),
        ({"board": "cyton"}, "Check the serial_port"),
    ],
)
def test_a_wrong_setting_says_what_to_do(keys, remedy):
    with pytest.raises(DeviceError, match=remedy):
        BrainFlowConfig(**keys).make(50).open()


def test_a_missing_dongle_says_what_to_do(tmp_path):
    config = BrainFlowConfig(board="CYTON_BOARD", serial_port=str(tmp_path / "ttyUSB0"))
    with pytest.raises(DeviceError, match="plug the dongle in"):
        config.make(50).open()


@pytest.mark.parametrize("board", [-2, "cyton_wifi", "galea"])
def test_the_name_of_a_networked_board_is_refused(board):
    with pytest.raises(DeviceError, match="over a network"):
        find_board(board)
