"""The mind of the simulated patient. It knows only what is on the screen."""

import math
import random
from collections import deque

from edge_agent.games.bird import BIRD_RADIUS, HIGHEST_Y, LOWEST_Y, OBSTACLE_WIDTH
from rehab_protocol.commands import Command, Consent, Press, Rate
from rehab_protocol.frames import Frame
from rehab_protocol.therapies.knee_game import BirdView

WANDER_S = 0.7
LEARNING_PER_S = 0.9


class Autopilot:
    """Works the muscle, seeing each frame one reaction time late."""

    def __init__(self, reaction_s: float, unsteadiness: float, seed: int) -> None:
        self.effort = 0.0
        self._reaction_s, self._unsteadiness = reaction_s, unsteadiness
        self._rng = random.Random(seed)
        self._unseen: deque[Frame] = deque()
        self._wander = 0.0
        self._effort_at_top = 0.5  # learnt from where the bird ends up
        self._aim = 0.0
        self._aimed_s = 0.0
        self._seen_s = 0.0

    def observe(self, frame: Frame) -> None:
        self._unseen.append(frame)
        while self._unseen and self._unseen[0].time_s <= frame.time_s - self._reaction_s:
            self._react(self._unseen.popleft())

    def _react(self, frame: Frame) -> None:
        dt_s, self._seen_s = min(frame.time_s - self._seen_s, 0.1), frame.time_s
        keep = math.exp(-dt_s / WANDER_S)
        self._wander = keep * self._wander + math.sqrt(1 - keep**2) * self._rng.gauss(0, 1)
        intent = 0.0
        if frame.countdown and frame.countdown.cue == "effort":
            intent = 1.0
        elif frame.task and not frame.stop:
            intent = self._steer(frame.task, dt_s)
        self.effort = min(max(intent * (1 + self._unsteadiness * self._wander), 0.0), 1.0)

    def _steer(self, game: BirdView, dt_s: float) -> float:
        gap_y = next(
            (
                o.gap_y
                for o in game.obstacles
                if o.outcome == "ahead" and o.x + OBSTACLE_WIDTH - BIRD_RADIUS > game.distance
            ),
            game.bird_y,
        )
        aim = (gap_y - LOWEST_Y) / (HIGHEST_Y - LOWEST_Y)
        self._aimed_s = self._aimed_s + dt_s if aim == self._aim else 0.0
        self._aim = aim
        if self._aimed_s > self._reaction_s + 0.4:  # the bird has had time to get there
            short = (gap_y - game.bird_y) / (HIGHEST_Y - LOWEST_Y)
            learnt = self._effort_at_top * (1 + LEARNING_PER_S * short * dt_s / max(aim, 0.3))
            self._effort_at_top = min(max(learnt, 0.05), 3.0)
        return self._effort_at_top * (0.1 + 0.9 * aim)


class AutoPresser:
    """Presses the patient's buttons, for sessions that run with nobody at the page."""

    def __init__(self, pain: int = 1, fatigue: int = 3, pause_s: float = 1.0) -> None:
        self._rating = Rate(pain=pain, fatigue=fatigue)
        self._pause_s = pause_s
        self._wish: Command | None = None
        self._since_s = 0.0

    def commands(self, frame: Frame) -> list[Command]:
        wish = self._choose(frame)
        if wish != self._wish:
            self._wish, self._since_s = wish, frame.time_s
        pause_s = self._pause_s * (5 if frame.stop or frame.pending else 1)
        if wish is None or frame.time_s - self._since_s < pause_s:
            return []
        self._wish = None
        return [wish]

    def _choose(self, frame: Frame) -> Command | None:
        if frame.stop:
            if frame.stop.reason == "patient" or frame.stop.returning:
                return None
            if not frame.stop.final:
                return Press(action="resume") if "resume" in frame.actions else None
            return Press(action="return_to_rest" if "return_to_rest" in frame.actions else "finish")
        if frame.pending:
            return Consent(version=frame.pending.version, accept=True)
        if frame.phase == "rating":
            return self._rating
        return Press(action="continue") if "continue" in frame.actions else None
