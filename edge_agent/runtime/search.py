"""Looks for sensors, in a process of its own: Bluetooth is slow, and its library is large.

LSL is never searched, since its discovery talks to the network. The device file can name a stream.
"""

import asyncio
import sys
from collections.abc import AsyncIterator
from contextlib import suppress

from pydantic import ValidationError

from edge_agent.devices.device_file import AnySensor
from edge_agent.devices.sensors import myo, serial_lines
from edge_agent.errors import AgentError
from rehab_protocol.base import Model

SCAN_S, GIVE_UP_S = 4.0, 30.0
SCANS = {"USB": serial_lines.scan, "Myo band": myo.scan}  # the quickest first


class Candidate(Model):
    label: str
    detail: str
    sensor: AnySensor


class Outcome(Model):
    driver: str
    found: tuple[Candidate, ...] = ()
    remedy: str | None = None


async def search() -> AsyncIterator[Outcome]:
    """One outcome for each driver, even if the search crashes or hangs."""
    pending = list(SCANS)
    with suppress(OSError):  # which includes running out of time
        child = await asyncio.create_subprocess_exec(
            *(sys.executable, "-P", "-m", __name__),
            stdin=asyncio.subprocess.DEVNULL,
            stdout=asyncio.subprocess.PIPE,
            stderr=asyncio.subprocess.DEVNULL,
            limit=2**22,
        )
        assert child.stdout
        try:
            while line := await asyncio.wait_for(child.stdout.readline(), GIVE_UP_S):
                with suppress(ValidationError):  # a library's own chatter
                    outcome = Outcome.model_validate_json(line)
                    pending.remove(outcome.driver)
                    yield outcome
        finally:
            with suppress(ProcessLookupError):
                if pending:
                    child.kill()
            await child.wait()
    for driver in pending:
        yield Outcome(driver=driver, remedy="The search broke off. Please search again.")


def _scan(driver: str) -> Outcome:
    try:
        found = SCANS[driver](SCAN_S)
    except AgentError as error:
        return Outcome(driver=driver, remedy=str(error))
    listed = [{"label": f.label, "detail": f.detail, "sensor": f.config} for f in found]
    return Outcome.model_validate({"driver": driver, "found": listed})


if __name__ == "__main__":
    for name in SCANS:
        sys.stdout.buffer.write(_scan(name).model_dump_json().encode() + b"\n")
        sys.stdout.buffer.flush()
