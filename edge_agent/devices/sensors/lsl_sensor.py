"""Reads a Lab Streaming Layer stream."""

from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from edge_agent.devices.sensors.lsl import LslConfig
from edge_agent.devices.sensors.lsl_discovery import load_lsl, refusal
from edge_agent.devices.sensors.threaded import ThreadedSensor, choose_channels
from edge_agent.errors import DeviceError
from rehab_protocol.devices import SensorInfo

RESOLVE_S = 1.0  # always waited out, so that a second matching stream is noticed
RESOLVE_TRIES = 3
CONNECT_S = 3.0


def _identity(stream: Any) -> tuple[object, ...]:
    """What must be the same for a stream that returns to be the same person's muscles."""
    keys = ("name", "type", "source_id", "hostname", "channel_count", "nominal_srate")
    return tuple(getattr(stream, key)() for key in keys)


def _channel_field(stream: Any, field: str) -> list[str]:
    """A text for every channel, however few or many the stream describes."""
    texts, node = [], stream.desc().child("channels").child("channel")
    for _ in range(stream.channel_count()):
        texts.append(node.child_value(field))
        node = node.next_sibling()
    return texts


class LslSensor(ThreadedSensor):
    def __init__(self, config: LslConfig, mains_hz: Literal[50, 60] | None) -> None:
        super().__init__(mains_hz)
        self._config = config
        self._inlet: Any = None

    def _start(self) -> SensorInfo:
        config, self._lsl = self._config, load_lsl(self._config.scope)
        stream = self._find()
        if reason := refusal(stream):
            raise DeviceError(f'The stream "{stream.name()}" {reason}. Choose an EMG stream.')
        self._identity = _identity(stream)
        try:
            self._connect(stream)
            stream = self._inlet.info(CONNECT_S)
        except RuntimeError as error:
            raise DeviceError(
                f'The stream "{stream.name()}" does not answer. Restart the program that sends '
                "it, and check that no firewall blocks it."
            ) from error
        labels = _channel_field(stream, "label")
        if config.channels:
            self._columns = choose_channels(config.channels, labels)
        else:
            types = _channel_field(stream, "type")
            emg = [column for column, kind in enumerate(types) if kind.upper() == "EMG"]
            self._columns = emg or list(range(len(labels)))
        units = set(map(_channel_field(stream, "unit").__getitem__, self._columns))
        return self._describe(
            f"{stream.name()} (LSL)",
            [labels[column] or f"EMG {column + 1}" for column in self._columns],
            stream.nominal_srate(),
            source="device",
            signal=config.signal,
            unit=units.pop()[:200] if len(units) == 1 else "",
        )

    def _find(self) -> Any:
        config = self._config
        wanted = config.model_dump(include={"name", "type", "source_id"}, exclude_none=True)
        wanted = wanted or {"type": "EMG"}
        for _ in range(RESOLVE_TRIES):
            streams = self._lsl.resolve_streams(RESOLVE_S)
            found = [s for s in streams if all(getattr(s, k)() == v for k, v in wanted.items())]
            if found:
                break
        if len(found) == 1:
            return found[0]
        asked = " and ".join(f'{key} "{value}"' for key, value in wanted.items())
        seen = ", ".join(f'"{s.name()}" (source_id "{s.source_id()}")' for s in found or streams)
        if found:
            raise DeviceError(f"Several streams have {asked}: {seen}. Set name or source_id.")
        remedy = "Start the program that sends it"
        if config.scope == "computer":
            remedy += ', or set scope to "network" if that runs on another computer'
        raise DeviceError(f"No stream has {asked}. {remedy}. Streams found: {seen or 'none'}.")

    def _connect(self, stream: Any) -> None:
        # liblsl's own recovery needs a source id, and would hide the gap from the loss count.
        self._inlet = self._lsl.StreamInlet(stream, max_buflen=1, recover=False)
        self._inlet.open_stream(CONNECT_S)
        self._chunk = np.empty((1024, stream.channel_count()), self._inlet.value_type)

    def _pull(self) -> NDArray[Any]:
        _, times = self._inlet.pull_chunk(0.0, len(self._chunk), self._chunk)
        return self._chunk[: len(times), self._columns]

    def _reconnect(self) -> None:
        streams = self._lsl.resolve_streams(RESOLVE_S)
        (stream,) = (s for s in streams if _identity(s) == self._identity)
        self._connect(stream)

    def _disconnect(self) -> None:
        self._inlet = None  # pylsl disconnects an inlet when it is freed
