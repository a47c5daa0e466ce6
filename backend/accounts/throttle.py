"""Slows down the guessing of passwords and pairing codes."""

import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from starlette.requests import HTTPConnection

from backend.errors import ApiError

WINDOW_S = 300
FAILURES_PER_TARGET = 10
FAILURES_PER_ADDRESS = 100


class Throttle:
    """Counts failures by address, so that nobody can lock another person out from afar."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._lock = threading.Lock()
        self._failures: dict[str, list[tuple[float, str]]] = {}
        self._swept_s = clock()

    @contextmanager
    def attempt(self, connection: HTTPConnection, target: str) -> Iterator[None]:
        """Counts as failed from the start, so that parallel guesses gain nothing."""
        address = connection.client.host if connection.client else ""
        with self._lock:
            self._admit(address, target)
        yield
        with self._lock:
            failures = self._failures.get(address, [])
            self._failures[address] = [failure for failure in failures if failure[1] != target]

    def _admit(self, address: str, target: str) -> None:
        now_s = self._clock()
        since_s = now_s - WINDOW_S
        if self._swept_s < since_s:
            self._failures = {a: f for a, f in self._failures.items() if f and f[-1][0] > since_s}
            self._swept_s = now_s
        recent = [failure for failure in self._failures.get(address, []) if failure[0] > since_s]
        same = [failure for failure in recent if failure[1] == target]
        for failures, most in ((same, FAILURES_PER_TARGET), (recent, FAILURES_PER_ADDRESS)):
            if len(failures) >= most:
                wait_s = math.ceil(failures[0][0] - since_s)
                raise ApiError(
                    429,
                    "too_many_attempts",
                    f"Too many failed attempts. Try again in {math.ceil(wait_s / 60)} min.",
                    headers={"Retry-After": str(wait_s)},
                )
        self._failures[address] = [*recent, (now_s, target)]
