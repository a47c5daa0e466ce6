"""Reads the EMG rows of a BrainFlow board."""

import math
import time
from contextlib import suppress
from importlib.resources import files
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from edge_agent.devices.config import require
from edge_agent.devices.sensors.brainflow_board import BrainFlowConfig
from edge_agent.devices.sensors.serial_port import find_again, identify_usb
from edge_agent.devices.sensors.threaded import POLL_S, ThreadedSensor, choose_channels
from edge_agent.errors import DeviceError
from rehab_protocol.devices import SensorInfo

FIRST_SAMPLE_S = 5.0
_PLAYBACK, _SYNTHETIC = -3, -1
_SOURCES = {_PLAYBACK: "replayed", _SYNTHETIC: "simulated"}
_NETWORKED = ("STREAMING", "WIFI", "GALEA", "BIOLISTENER")
_PACKAGE_STEP = {_SYNTHETIC: 1, 0: 1, 2: 2}  # these count modulo 256; a Daisy joins two packages
_PORT_REMEDY = (
    "Check serial_port, plug the dongle in, and close any other program that uses it. "
    "On Linux, your user must be in the dialout group."
)
_REMEDIES = {
    "UNABLE_TO_OPEN_PORT_ERROR": _PORT_REMEDY,
    "PORT_ALREADY_OPEN_ERROR": _PORT_REMEDY,
    "SER_PORT_ERROR": _PORT_REMEDY,
    "INVALID_ARGUMENTS_ERROR": "Check the serial_port, mac_address or file that this board needs.",
    "UNSUPPORTED_BOARD_ERROR": "BrainFlow may not support this board on this operating system.",
}


def load_brainflow() -> Any:
    shim: Any = require("brainflow.board_shim", "brainflow")
    # BrainFlow finds its native library by a module's name. Python 3.11 takes only a package's,
    # and BrainFlow's fallback needs pkg_resources, which setuptools no longer has.
    shim.files = lambda _: files("brainflow")
    try:
        shim.BoardShim.disable_board_logger()
    except (ImportError, OSError) as error:
        raise DeviceError(
            f"BrainFlow cannot start ({error}). Reinstall it: pip install --upgrade brainflow"
        ) from error
    return shim


def find_board(board: int | str) -> int:
    """The id of the board with this name or id."""
    wanted = str(board).upper().replace(" ", "_").replace("-", "_").removesuffix("_BOARD")
    for known in load_brainflow().BoardIds:
        if str(board) == str(known.value) or wanted == known.name.removesuffix("_BOARD"):
            if any(word in known.name for word in _NETWORKED):
                raise DeviceError(
                    f"{known.name} sends over a network, which is not supported. Connect the "
                    "board by USB or Bluetooth, or publish it as a Lab Streaming Layer stream."
                )
            return int(known)
    raise DeviceError(
        f"BrainFlow has no board {board!r}. Use a name or id from its BoardIds, such as cyton."
    )


class BrainFlowSensor(ThreadedSensor):
    def __init__(self, config: BrainFlowConfig, mains_hz: Literal[50, 60] | None) -> None:
        super().__init__(mains_hz)
        self._config = config
        self._board: Any = None

    def _start(self) -> SensorInfo:
        config, self._shim = self._config, load_brainflow()
        self._id = self._master = find_board(config.board)
        if self._id == _PLAYBACK:
            if config.master_board is None or not (config.file and config.file.is_file()):
                raise DeviceError(
                    "Set file to an existing BrainFlow recording, and master_board to the board "
                    "that made it."
                )
            self._master = find_board(config.master_board)
            self._patience_s = math.inf  # the file has ended, and must not begin again
        self._layout = {}
        with suppress(self._shim.BrainFlowError):
            self._layout = self._shim.BoardShim.get_board_descr(self._master)
        if not (emg_rows := self._layout.get("emg_channels")):
            raise DeviceError("That BrainFlow board has no EMG channels. Choose another board.")
        wanted = config.channels or range(1, len(emg_rows) + 1)
        chosen = choose_channels(wanted, [""] * len(emg_rows))
        self._rows = [emg_rows[index] for index in chosen]
        self._usb = identify_usb(config.serial_port) if config.serial_port else None
        name = self._layout["name"]
        try:
            self._connect(config.serial_port)
            self._await_samples(name)
        except self._shim.BrainFlowError as error:
            code = self._shim.BrainFlowExitCodes(error.exit_code).name
            remedy = _REMEDIES.get(code, "Check that it is on, charged and near this computer.")
            raise DeviceError(f"The {name} board cannot be opened ({code}). {remedy}") from error
        return self._describe(
            f"{name} (BrainFlow)",
            [f"EMG {index + 1}" for index in chosen],
            self._layout["sampling_rate"],
            source=_SOURCES.get(self._id, "device"),
            unit="µV",
        )

    def _connect(self, serial_port: str) -> None:
        config, params = self._config, self._shim.BrainFlowInputParams()
        params.serial_port, params.mac_address = serial_port, config.mac_address
        params.serial_number, params.other_info = config.serial_number, config.other_info
        params.timeout = config.timeout_s
        if self._id == _PLAYBACK:
            params.file, params.master_board = str(config.file), self._master
        self._last_package: list[float] = []
        board = self._shim.BoardShim(self._id, params)
        board.prepare_session()
        self._board = board
        board.start_stream(5 * self._layout["sampling_rate"])

    def _await_samples(self, name: str) -> None:
        end_s = time.monotonic() + FIRST_SAMPLE_S
        while not self._board.get_board_data_count():
            if time.monotonic() > end_s:
                raise DeviceError(
                    f"The {name} board sends nothing. Check that it is on or, for a recording, "
                    "that master_board is the board that made it."
                )
            time.sleep(POLL_S)

    def _pull(self) -> NDArray[np.float64]:
        data: NDArray[np.float64] = self._board.get_board_data()
        if data.size and (step := _PACKAGE_STEP.get(self._master)):
            packages = np.append(self._last_package, data[self._layout["package_num_channel"]])
            self._lost += int(np.nansum((np.diff(packages) % 256 // step - 1).clip(min=0)))
            self._last_package = [packages[-1]]
        if data.size and "battery_channel" in self._layout:
            percent = data[self._layout["battery_channel"], -1]
            if 0 < percent <= 100:  # 0 until the board first reports it
                self._battery_percent = round(percent)
        return data[self._rows].T

    def _reconnect(self) -> None:
        self._connect(find_again(self._usb) if self._usb else self._config.serial_port)

    def _disconnect(self) -> None:
        board, self._board = self._board, None
        if board:
            with suppress(self._shim.BrainFlowError):  # an unplugged board cannot be told to stop
                board.release_session()
