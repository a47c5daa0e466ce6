"""Turns the bytes of a serial port into lines of numbers."""

import math
import re
from typing import NamedTuple

MAX_LINE_BYTES = 1024

_LINE_END = re.compile(rb"[\r\n]")
_FIELD = re.compile(
    rb"[,;\t ]*(?:>?([A-Za-z_][\w.()/\[\]-]{0,39}) ?[:=] ?)?"
    rb"([-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?|nan|-?inf|ovf)"  # as Arduino prints them
    rb"(?:[,;\t ]+|\Z)"
)


class Line(NamedTuple):
    labels: tuple[str, ...]
    """One for each value, empty where it has none."""
    values: tuple[float, ...]


def parse_line(text: bytes) -> Line | None:
    """None unless the whole line is numbers. One that the board could not work out is NaN."""
    labels, values, at = [], [], 0
    while at < len(text):
        if not (field := _FIELD.match(text, at)):
            return None
        label, number = field.groups(b"")
        value = math.nan if number == b"ovf" else float(number)
        labels.append(label.decode())
        values.append(value if abs(value) < 1e30 else math.nan)
        at = field.end()
    return Line(tuple(labels), tuple(values)) if values else None


class LineParser:
    """Gives the same lines however the bytes are split, and counts those that it skips."""

    def __init__(self) -> None:
        self.skipped = 0
        self._partial = b""
        self._joined_midway = True  # "12" may be the end of "512"

    def feed(self, data: bytes) -> list[Line]:
        *texts, partial = _LINE_END.split(self._partial + data)
        self._partial = partial[: MAX_LINE_BYTES + 1]
        if texts and self._joined_midway:
            texts, self._joined_midway = texts[1:], False
        parsed = [parse_line(t) if len(t) <= MAX_LINE_BYTES else None for t in texts if t]
        self.skipped += parsed.count(None)
        return [line for line in parsed if line]
