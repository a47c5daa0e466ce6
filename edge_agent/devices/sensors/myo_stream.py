"""Turns Myo packets, which carry no counter or time, into rows of samples."""

import math
import struct
from collections import deque
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from edge_agent.devices.sensors.buffer import BACKLOG_S

RATE_HZ = 200
CHANNELS = 8
SLOTS = 4  # the characteristics that packets take in turn
PACKET_ROWS = 2
ROUND_ROWS = SLOTS * PACKET_ROWS
WINDOW_S = 0.5  # longer than any normal burst, so its promptest packet shows the true delay
WAIT_S = 0.1  # for a silent band; well short of the silence that stops a session
MOST_AHEAD_ROWS = 40

_ROW = struct.Struct(f"{CHANNELS}b")
_GAP = (math.nan,) * CHANNELS


class BandStream:
    """One band. The Bluetooth thread calls `put` and `restart`; the loop does the rest."""

    def __init__(self) -> None:
        self.rows: deque[tuple[float, ...]] = deque()
        self._packets: deque[tuple[float, int, int, bytes]] = deque(
            maxlen=round(BACKLOG_S * RATE_HZ / PACKET_ROWS)
        )
        self._connection = 0
        self._last = (-1, 0)  # the connection and slot of the packet before
        self._count = 0
        self._skipped = 0
        self._vanished = 0
        # A packet's lag is its arrival time, in samples, less the count so far.
        self._least_lag = math.inf
        self._settled_lag = -math.inf
        self._window_end_s = math.inf

    @property
    def lost_samples(self) -> int:
        return max(self._skipped + self._vanished, 0)

    def put(self, arrived_s: float, slot: int, packet: bytes) -> None:
        if len(packet) == PACKET_ROWS * _ROW.size:
            self._packets.append((arrived_s, self._connection, slot, packet))

    def restart(self) -> None:
        """A new connection may begin at any slot."""
        self._connection += 1

    def decode(self) -> bool:
        """Adds what has arrived to `rows`, with NaN for a skipped slot. False if nothing has."""
        arrived = len(self._packets)
        for _ in range(arrived):
            arrived_s, connection, slot, packet = self._packets.popleft()
            lag = arrived_s * RATE_HZ - self._count - PACKET_ROWS
            gap = (slot - self._last[1] - 1) % SLOTS * PACKET_ROWS
            # Packets out of turn look like loss, but the clock has no room for them.
            if connection != self._last[0] or lag - gap < self._settled_lag - PACKET_ROWS:
                gap = 0
            self._last = connection, slot
            self.rows.extend([_GAP] * gap)
            self.rows.extend(_ROW.iter_unpack(packet))
            self._count += gap + PACKET_ROWS
            self._skipped += gap
            self._compare_with_clock(arrived_s, lag - gap)
        return arrived > 0

    def _compare_with_clock(self, arrived_s: float, lag: float) -> None:
        """A lost round of all four slots shows only as a lasting step in lag. Drift is smaller."""
        if arrived_s >= self._window_end_s:
            if math.isfinite(self._settled_lag):
                step = self._least_lag - self._settled_lag
                self._vanished += round(step / ROUND_ROWS) * ROUND_ROWS
            self._settled_lag, self._least_lag = self._least_lag, math.inf
        if math.isinf(self._least_lag):
            self._window_end_s = arrived_s + WINDOW_S
        self._least_lag = min(self._least_lag, lag)


class Aligner:
    """Pairs the bands' rows by count, and fills in NaN for one that falls behind."""

    def __init__(self, streams: Sequence[BandStream]) -> None:
        self._lanes = [_Lane(stream) for stream in streams]
        self._window_end_s = -math.inf

    def take(self, now_s: float) -> NDArray[np.float32]:
        lanes = self._lanes
        for lane in lanes:
            if lane.stream.decode():
                lane.awaited_since_s = math.inf
        if any(lane.rows for lane in lanes):
            for lane in lanes:
                if not lane.rows:
                    lane.awaited_since_s = min(lane.awaited_since_s, now_s)
        live = [lane for lane in lanes if now_s - lane.awaited_since_s < WAIT_S]
        paired = min((len(lane.rows) for lane in live), default=0)
        if window_over := now_s >= self._window_end_s:
            self._window_end_s = now_s + WINDOW_S
        count = paired + max(lane.catch_up(paired, window_over) for lane in lanes)
        rows = np.full((count, CHANNELS * len(lanes)), np.nan, np.float32)
        for index, lane in enumerate(lanes):
            if own := lane.pop(count):
                rows[: len(own), index * CHANNELS : (index + 1) * CHANNELS] = own
        return rows


class _Lane:
    def __init__(self, stream: BandStream) -> None:
        self.stream, self.rows = stream, stream.rows
        self.awaited_since_s = math.inf
        self._least_ahead = 0
        self._filled_in = 0

    def catch_up(self, paired: int, window_over: bool) -> int:
        """How many rows must go without a partner: a lead that lasts is drift, not a burst."""
        ahead = max(len(self.rows) - paired, 0)
        self._least_ahead = min(self._least_ahead, ahead)
        surplus = max(ahead - MOST_AHEAD_ROWS, self._least_ahead if window_over else 0)
        self._least_ahead = ahead - surplus if window_over else max(self._least_ahead - surplus, 0)
        late = min(surplus, self._filled_in)  # NaN has already taken these rows' places
        self._filled_in -= late
        for _ in range(late):
            self.rows.popleft()
        return surplus - late

    def pop(self, count: int) -> list[tuple[float, ...]]:
        own = [self.rows.popleft() for _ in range(min(count, len(self.rows)))]
        self._filled_in += count - len(own)
        return own
