"""A session on simulated devices and a simulated clock, with the test as patient and therapist."""

from datetime import UTC, datetime

import numpy as np

from edge_agent.devices.simulated.patient import SimulatedPatient, sensor_therapy
from edge_agent.devices.stand_ins import SimulatedExoskeletonConfig
from edge_agent.runtime.rig import Rig, new_header
from rehab_protocol.commands import Prescribe, Press
from rehab_protocol.prescription import Exercise, Prescription

TICK_S = 0.005


def knee(**settings):
    return Exercise(therapy="knee-game", settings=settings)


def prescription(*exercises, version=1, **fields):
    issued_at = datetime(2026, 1, 1, tzinfo=UTC)
    return Prescription(version=version, issued_at=issued_at, exercises=exercises, **fields)


class Faulty:
    """Wraps a device, so that a test can spoil what it reads."""

    def __init__(self, device):
        self.device, self.spoil = device, lambda value: value

    def __getattr__(self, name):
        if name.startswith("__"):  # copying asks for these before there is a device
            raise AttributeError(name)
        return getattr(self.device, name)

    def read(self, now_s):
        return self.spoil(self.device.read(now_s))


class Bench:
    def __init__(self, *exercises, patient=None, actuator=None, agreed=None, plan=None, **settings):
        self.settings = settings
        plan = prescription(*(exercises or [knee(**settings)]), **(plan or {}))
        self.patient = patient or SimulatedPatient(seed=3, therapy=sensor_therapy(plan))
        self.sensor = Faulty(self.patient)
        self.actuator = Faulty(actuator or SimulatedExoskeletonConfig().make_for(plan))
        self.actuator.device.wearer = self.patient.push
        self.header = new_header(self.sensor.open(), self.actuator.info, plan, agreed, seed=7)
        self.rig = Rig(self.header, self.sensor, self.actuator)
        self.session = self.rig.session
        self.outputs, self.events, self.cuts = [], [], []
        self.run(0.3)

    def tick(self, *commands, dt_s=TICK_S):
        turn = self.rig.turn(self.session.time_s + dt_s, commands)
        self.outputs.append(turn.output)
        self.events += turn.output.events
        self.cuts += [turn.cut] if turn.cut else []
        self.frame = turn.frame or getattr(self, "frame", None)

    def run(self, seconds):
        """Returns the first joint's angle in each tick."""
        angles = []
        for _ in range(round(seconds / TICK_S)):
            self.tick()
            angles.append(self.session.engine.angle_deg[0])
        return np.array(angles)

    def until(self, check, limit_s=60):
        """Returns how long it took."""
        start_s = self.session.time_s
        while not check():
            assert self.session.time_s - start_s < limit_s, self.frame
            self.tick()
        return self.session.time_s - start_s

    def send(self, command):
        self.tick(command)
        self.run(4 * TICK_S)

    def press(self, action):
        self.send(Press(action=action))

    def prescribe(self, *exercises, **changes):
        """Returns the agent's answer."""
        exercises = exercises or [knee(**self.settings | changes)]
        version = max(e.answer.version for e in self.events_of("prescription_answered")) + 1
        self.send(Prescribe(prescription=prescription(*exercises, version=version)))
        return self.events_of("prescription_answered")[-1].answer

    def calibrate(self, relax=0.0, effort=1.0):
        self.press("continue")
        while self.session.phase == "calibrating":
            cue = self.session.calibration_run.countdown.cue
            level = {"relax": relax, "effort": effort}.get(cue, 0.0)
            self.patient.effort = level(self.session.time_s) if callable(level) else level
            self.tick(dt_s=4 * TICK_S)  # the knee is held meanwhile, so longer ticks lose nothing
        self.patient.effort = 0.0
        self.run(0.5)
        return self

    def play(self, effort=0.0):
        """Calibrates, begins a block and holds the effort. The bird is left hovering."""
        self.calibrate().press("continue")
        self.patient.effort = effort
        self.run(2.5)
        return self

    def events_of(self, kind):
        return [event for event in self.events if event.type == kind]

    def velocities(self):
        return np.array([output.command.velocity_deg_s[0] for output in self.outputs])
