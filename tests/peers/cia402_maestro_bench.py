"""The real gate, an actuator and its peer, in step on a clock of their own."""

import time

from edge_agent.safety.gate import Gate
from edge_agent.session.servo import make_servo
from tests.peers.cia402_maestro_base import STEP_S


def eventually(condition):
    deadline_s = time.monotonic() + 20
    while not (result := condition()):
        assert time.monotonic() < deadline_s
        time.sleep(0.0001)
    return result


class Bench:
    """Each tick waits for the peer, so a busy machine slows a test and changes nothing else."""

    def __init__(self, actuator, peer=None):
        self.actuator, self.peer, self.info = actuator, peer, actuator.info
        self.gate = Gate(
            self.info, [make_servo("default", self.info.delay_s) for _ in self.info.limits]
        )
        self.now_s, self.feedback, self.answers = 0.0, None, True
        self._gate_s, self._polled = 0.0, True

    def __enter__(self):
        self.actuator.open()
        if self.peer:
            self.peer.frozen = True
        return self

    def __exit__(self, *_):
        self.actuator.close()

    @property
    def angles_deg(self):
        return list(self.peer.angles_deg if self.peer else self.actuator.read(self.now_s).angle_deg)

    def tick(self, goal_deg=None):
        self._pass(STEP_S)
        if self.answers and self._polled:
            feedback = eventually(lambda: self.actuator.read(self.now_s))
        else:
            feedback = self.actuator.read(self.now_s)
        self.feedback = feedback or self.feedback
        goals = [goal_deg] * len(self.info.limits)
        command = self.gate.step(goals, feedback, self.now_s - self._gate_s)
        self._gate_s = self.now_s
        self.write(command)

    def write(self, command):
        before = self.peer and self.peer.heartbeats
        self.actuator.write(command)
        if self.peer and self.answers:
            eventually(lambda: self.peer.heartbeats > before)
        self._polled = True

    def run(self, seconds, goal_deg=None):
        """Gives the true angles after each tick."""
        trace = []
        for _ in range(round(seconds / STEP_S)):
            self.tick(goal_deg)
            trace.append(self.angles_deg)
        return trace

    def starve(self, seconds):
        """Reads go on, and writes do not."""
        if self.answers and self._polled:
            eventually(lambda: self.actuator.read(self.now_s))
        for _ in range(round(seconds / STEP_S)):
            self._pass(STEP_S)
            self.actuator.read(self.now_s)
        self._polled = False

    def rearm(self):
        """Holds until the device is ready, as for a patient who has yet to tense a muscle."""
        self.actuator.rearm()
        eventually(lambda: self.tick() or not getattr(self.actuator, "_rearming", None))
        self.run(0.05)
        self.gate.resume()

    def _pass(self, seconds):
        self.now_s += seconds
        if self.peer:
            self.peer.advance(seconds)
