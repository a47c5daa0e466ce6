"""Steers the bird with the quadriceps, under a band on the thigh."""

import numpy as np
from numpy.typing import NDArray

from edge_agent.devices.simulated.players import Controls, PatientProfile, Player
from edge_agent.games.bird import BIRD_RADIUS, HIGHEST_Y, LOWEST_Y, OBSTACLE_WIDTH
from rehab_protocol.frames import Frame
from rehab_protocol.therapies.knee_game import BirdView

LEARNING_PER_S = 0.9


class BirdPlayer(Player):
    def __init__(self, profile: PatientProfile, channels: int, seed: int) -> None:
        super().__init__(profile, channels, seed)
        # The middle of the band lies over the muscle's belly and picks up the most.
        fit = [self.rng.uniform(0.85, 1.15) for _ in range(channels)]
        self._pickup: NDArray[np.float64] = np.hanning(channels + 4)[2:-2] * fit
        self._effort = 0.0
        self._effort_at_top = 0.5  # learnt from where the bird ends up
        self._aim = self._aimed_s = 0.0

    def react(self, frame: Frame, dt_s: float) -> None:
        intent = 0.0
        if frame.countdown and frame.countdown.cue == "effort":
            intent = 1.0
        elif isinstance(frame.task, BirdView) and not frame.stop:
            intent = self._steer(frame.task, dt_s)
        self._effort = self.unsteadily(intent, dt_s)

    def efforts(self, controls: Controls, dt_s: float) -> NDArray[np.float64]:
        return self._pickup * (self._effort if controls.autopilot else controls.effort)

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
        if self._aimed_s > self.profile.reaction_s + 0.4:  # the bird has had time to get there
            short = (gap_y - game.bird_y) / (HIGHEST_Y - LOWEST_Y)
            learnt = self._effort_at_top * (1 + LEARNING_PER_S * short * dt_s / max(aim, 0.3))
            self._effort_at_top = min(max(learnt, 0.05), 3.0)
        return self._effort_at_top * (0.1 + 0.9 * aim)


PLAYER = BirdPlayer
