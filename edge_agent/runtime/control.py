"""The control process: one session at 200 Hz on absolute deadlines.

The loop itself touches no disk, network or log. Two threads carry its messages through the pipe,
so that a slow host can never block it.
"""

import gc
import queue
import signal
import sys
import threading
import time
from collections import deque
from contextlib import ExitStack, suppress
from multiprocessing.connection import Connection

from edge_agent.devices.simulated.patient import SimulatedPatient
from edge_agent.devices.simulated.players import player_for
from edge_agent.devices.simulated.presser import AutoPresser
from edge_agent.errors import AgentError
from edge_agent.runtime import control_messages as cm
from edge_agent.runtime.fitting import fit_elsewhere
from edge_agent.runtime.lookout import Lookout
from edge_agent.runtime.rig import Rig, new_header
from edge_agent.runtime.station_messages import Simulate
from edge_agent.session.engine import TICK_HZ
from edge_agent.session.plan import RefusedError
from edge_agent.therapies import implementation
from rehab_protocol.commands import Halt, Surroundings
from rehab_protocol.frames import Frame

TICK_S = 1 / TICK_HZ
CATCH_UP_S = 0.1  # later than this, missed ticks are skipped instead of hurried through
EARLY_S = 0.0003  # a sleep overshoots by about half of this; the rest is spent awake
FRAME_BACKLOG = 25


class Schedule:
    """Absolute deadlines, so that one late tick does not shift those after it."""

    def __init__(self) -> None:
        self.start = time.perf_counter()
        self.deadline_s = 0.0

    def wait(self) -> float:
        """Sleeps until the next tick, and returns the time since the start."""
        self.deadline_s += TICK_S
        time.sleep(max(self.start + self.deadline_s - EARLY_S - time.perf_counter(), 0.0))
        while (now_s := time.perf_counter() - self.start) < self.deadline_s:
            pass
        if now_s - self.deadline_s > CATCH_UP_S:
            self.deadline_s = now_s
        return now_s


class HostPipe:
    def __init__(self, connection: Connection) -> None:
        self.inbox: deque[cm.ToControl] = deque()
        self._connection = connection
        self._outbox: queue.SimpleQueue[cm.FromControl | Frame | None] = queue.SimpleQueue()
        self._sender = threading.Thread(target=self._send, daemon=True)
        self._sender.start()
        threading.Thread(target=self._receive, daemon=True).start()

    def post(self, message: cm.FromControl | Frame) -> None:
        if not isinstance(message, Frame) or self._outbox.qsize() < FRAME_BACKLOG:
            self._outbox.put(message)

    def flush(self) -> None:
        self._outbox.put(None)
        self._sender.join()

    def shut_down(self, reason: str) -> None:
        self.inbox.append(cm.Do(Halt(reason=reason, end_session=True)))

    def _send(self) -> None:
        while (message := self._outbox.get()) is not None:
            if isinstance(message, Frame):
                message = cm.Shown(message.model_dump_json())
            with suppress(OSError):  # the host is gone, which `_receive` notices
                self._connection.send(message)

    def _receive(self) -> None:
        with suppress(EOFError, OSError):
            while True:
                self.inbox.append(self._connection.recv())
        self.shut_down("host_gone")


def run_control(connection: Connection, launch: cm.Launch) -> None:
    pipe = HostPipe(connection)
    for number in (signal.SIGINT, signal.SIGTERM):  # brake first, then leave
        signal.signal(number, lambda *_: pipe.shut_down("shutdown"))
    try:
        with ExitStack() as devices:
            rig = _open(launch, devices)
            pipe.post(cm.Opened(rig.session.header))
            _loop(rig, pipe)
    except (AgentError, RefusedError) as error:
        pipe.post(cm.Failed(str(error)))
    finally:
        pipe.flush()


def _open(launch: cm.Launch, devices: ExitStack) -> Rig:
    sensor = launch.equipment.make_sensor(launch.prescription)
    actuator = launch.equipment.make_actuator(launch.prescription)
    devices.callback(sensor.close)
    sensor_info = sensor.open()
    launch.equipment.check_driver(sensor_info.source, launch.autoplay)
    header = new_header(sensor_info, actuator.info, launch.prescription, launch.agreed)
    rig = Rig(header, sensor, actuator, AutoPresser() if launch.autoplay else None, fit_elsewhere)
    for exercise in launch.prescription.exercises:  # importing one later would stall the loop
        implementation(exercise.therapy)
        player_for(exercise.therapy)
    # Start-up's objects never die, and scanning them would cost the loop tens of milliseconds.
    gc.collect()
    gc.freeze()
    sys.setswitchinterval(0.0005)  # how long another thread may keep the loop waiting
    devices.callback(actuator.close)
    launch.powering.value = True
    actuator.open()
    return rig


def _loop(rig: Rig, pipe: HostPipe) -> None:
    schedule, lookout = Schedule(), Lookout(time.time())
    while not rig.finished:
        now_s = schedule.wait()
        orders = _take_orders(rig, pipe, lookout, now_s)
        commands = lookout.commands(now_s, time.time()) + [order.command for order in orders]
        turn = rig.turn(now_s, commands)
        for order in orders:
            if order.receipt:
                pipe.post(cm.Taken(order.receipt))
        if turn.cut:
            session = rig.session
            pipe.post(cm.Recorded(turn.cut, session.block_so_far(), dict(session.plan.agreed)))
        if turn.frame:
            pipe.post(turn.frame)


def _take_orders(rig: Rig, pipe: HostPipe, lookout: Lookout, now_s: float) -> list[cm.Do]:
    orders = []
    for _ in range(len(pipe.inbox)):
        match message := pipe.inbox.popleft():
            case cm.Do():
                orders.append(message)
            case Surroundings():
                lookout.heard(message, now_s)
            case Simulate() if isinstance(rig.sensor, SimulatedPatient):
                rig.sensor.effort, rig.sensor.autopilot = message.effort, message.autopilot
                rig.sensor.aim = (message.x, message.y)
    return orders
