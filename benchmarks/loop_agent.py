"""`myorehab-agent`, with a stopwatch or a fast clock in its control process.

The spawned control process imports this module again, which is how the probes reach it.
"""

import atexit
import os
import time
from array import array
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np

from edge_agent import cli
from edge_agent.devices.simulated.exoskeleton import SimulatedExoskeleton
from edge_agent.runtime import control, lookout

TICKS_FILE, FAST = "LOOP_BENCHMARK_TICKS", "LOOP_BENCHMARK_FAST"
SPEED_UP = 25  # the most at which host and server keep up on two cores


def time_ticks(path: Path) -> None:
    """Saves each tick's deadline, waking and motor command, on the loop's clock."""
    times_s, origin = array("d"), [0.0]
    wait, write = control.Schedule.wait, SimulatedExoskeleton.write

    def timed_wait(schedule: control.Schedule) -> float:
        deadline_s, origin[0] = schedule.deadline_s + control.TICK_S, schedule.start
        now_s = wait(schedule)
        times_s.extend((deadline_s, now_s, np.nan))
        return now_s

    def timed_write(*arguments: Any) -> None:
        write(*arguments)
        times_s[-1] = time.perf_counter() - origin[0]

    patch.object(control.Schedule, "wait", timed_wait).start()
    patch.object(SimulatedExoskeleton, "write", timed_write).start()
    atexit.register(lambda: np.save(path, np.reshape(times_s, (-1, 3)).T))


def hurry() -> None:
    def wait(schedule: control.Schedule) -> float:
        schedule.deadline_s += control.TICK_S
        ahead_s = schedule.start + schedule.deadline_s / SPEED_UP - time.perf_counter()
        if ahead_s > 0.001:
            time.sleep(ahead_s)
        return schedule.deadline_s

    patch.object(control.Schedule, "wait", wait).start()
    patch.object(lookout, "HOST_SILENCE_S", SPEED_UP * lookout.HOST_SILENCE_S).start()


if __name__ == "__main__":
    cli.main()
elif __name__ == "__mp_main__":
    hurry() if os.environ.get(FAST) else time_ticks(Path(os.environ[TICKS_FILE]))
