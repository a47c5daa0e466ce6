"""The bird game of Lyu et al. 2019. Lengths are in the units of `BirdView`."""

import math
import random
from dataclasses import dataclass
from typing import Literal

from rehab_protocol.therapies.knee_game import BirdView, KneeGameSettings, Obstacle

LOWEST_Y, HIGHEST_Y = 110.0, 610.0
BIRD_RADIUS = 24.0
OBSTACLE_WIDTH = 90.0
SPACING = 420.0
START_SPEED = 120.0  # per second; reproduces the paper's block times for its scores
GAP_Y = (170.0, 550.0)
VIEW_BEHIND, VIEW_AHEAD = 520.0, 1000.0
SETTLED_AHEAD = 150.0  # a gap this near no longer changes
LEVELS_PER_S = 40.0  # how fast the picture follows a change of level

ADAPTIVE_LEVELS = (-200.0, 215.0)  # gaps of 520 down to 64
ADAPTIVE_STEP = 20.0


def gap_at(level: float) -> float:
    return 300.0 - 1.1 * level


def speed_factor_at(level: float) -> float:
    if level < 0:
        return 1 / (1 - 0.005 * level)
    return 1 + 0.015 * min(level, 100.0)


class Difficulty:
    """The level, which in adaptive mode carries over from block to block."""

    def __init__(self, settings: KneeGameSettings) -> None:
        self.settings = settings
        self._adapted = 0.0

    def level(self, score: int) -> float:
        start = float(self.settings.start_level)
        if self.settings.difficulty_mode == "progressive":
            return min(start + score, 100.0)
        return start + self._adapted if self.settings.difficulty_mode == "adaptive" else start

    def record(self, success: bool) -> None:
        """A weighted staircase: its steps cancel exactly at the prescribed success rate."""
        if self.settings.difficulty_mode == "adaptive":
            level = self.level(0) + ADAPTIVE_STEP * (success - self.settings.target_success_rate)
            low, high = ADAPTIVE_LEVELS
            self._adapted = min(max(level, low), high) - self.settings.start_level


@dataclass
class _Gate:
    x: float
    gap_y: float
    gap: float
    outcome: Literal["ahead", "passed", "hit"] = "ahead"


class BirdGame:
    """One block: it begins hovering and is over when the lives are used up."""

    def __init__(self, difficulty: Difficulty, rng: random.Random) -> None:
        self.state: Literal["flying", "hovering", "over"] = "hovering"
        self.score = 0
        self.hits = 0
        self.level = difficulty.level(0)
        self._difficulty = difficulty
        self._rng = rng
        self._distance = 0.0
        self._bird_y = LOWEST_Y
        self._gates = [_Gate(1.3 * SPACING, rng.uniform(260.0, 380.0), gap_at(self.level))]

    @property
    def lives(self) -> int:
        return max(self._difficulty.settings.lives - self.hits, 0)

    def fly(self) -> None:
        if self.state == "hovering":
            self.state = "flying"

    def hover(self) -> None:
        if self.state == "flying":
            self.state = "hovering"

    def step(self, dt_s: float, height: float, climb_per_s: float) -> bool:
        """Advances the game; True on a hit.

        `height` runs from 0 at rest to 1, and `climb_per_s` is the fastest that it may change.
        """
        self._bird_y = LOWEST_Y + (HIGHEST_Y - LOWEST_Y) * min(max(height, 0.0), 1.0)
        change = self._difficulty.level(self.score) - self.level
        self.level += min(max(change, -LEVELS_PER_S * dt_s), LEVELS_PER_S * dt_s)
        speed = START_SPEED * speed_factor_at(self.level) * self._difficulty.settings.game_pace
        self._lay_gates(climb_per_s / speed)
        hit = False
        if self.state == "flying":
            self._distance += speed * dt_s
            hit = self._judge(next(gate for gate in self._gates if gate.outcome == "ahead"))
        if self.lives == 0:
            self.state = "over"
        return hit

    def view(self) -> BirdView:
        return BirdView(
            state=self.state,
            waiting=self.state == "hovering",
            distance=round(self._distance, 1),
            bird_y=round(self._bird_y, 1),
            obstacles=tuple(
                Obstacle(x=g.x, gap_y=g.gap_y, gap=round(g.gap, 1), outcome=g.outcome)
                for g in self._gates
            ),
            score=self.score,
            lives=self.lives,
            max_lives=self._difficulty.settings.lives,
            level=round(self.level, 1),
        )

    def _lay_gates(self, climb_per_distance: float) -> None:
        while (last := self._gates[-1]).x + SPACING < self._distance + VIEW_AHEAD:
            # No gap lies further from the last than a knee at its speed limit can travel.
            clear = SPACING - OBSTACLE_WIDTH - 2 * BIRD_RADIUS
            reach = 0.6 * (HIGHEST_Y - LOWEST_Y) * climb_per_distance * clear
            low, high = max(GAP_Y[0], last.gap_y - reach), min(GAP_Y[1], last.gap_y + reach)
            self._gates.append(_Gate(last.x + SPACING, round(self._rng.uniform(low, high)), 0.0))
        if self._gates[0].x + OBSTACLE_WIDTH < self._distance - VIEW_BEHIND:
            del self._gates[0]
        for gate in self._gates:
            if gate.x > self._distance + SETTLED_AHEAD:
                gate.gap = gap_at(self.level)

    def _judge(self, gate: _Gate) -> bool:
        beside = max(gate.x - self._distance, self._distance - gate.x - OBSTACLE_WIDTH, 0.0)
        clearance = max(gate.gap / 2 - abs(self._bird_y - gate.gap_y), 0.0)
        if math.hypot(beside, clearance) < BIRD_RADIUS:
            gate.outcome = "hit"
            self.hits += 1
            self.state = "hovering"
        elif self._distance > gate.x + OBSTACLE_WIDTH + BIRD_RADIUS:
            gate.outcome = "passed"
            self.score += 1
        else:
            return False
        self._difficulty.record(gate.outcome == "passed")
        return gate.outcome == "hit"
