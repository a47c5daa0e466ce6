"""Out to each of eight targets and back: the timing of Dipietro et al. 2005, figure 3."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from statistics import fmean
from typing import Literal

from pydantic import JsonValue

from edge_agent.games.reach_assist import Path, Stiffness
from edge_agent.games.reach_attempt import RADIUS_M, Attempt, Hand
from rehab_protocol.therapies.reach_trigger import (
    TARGETS,
    Reach,
    ReachPhase,
    ReachTriggerSettings,
    ReachView,
)

GRACE_S = 1.0  # after the path has ended, for a hand that trails it
# A hand that is still gliding home would set off a speed trigger, so the next target waits.
STILL_M_S, STILL_S, SETTLE_S = 0.005, 0.3, 1.5
AVERAGED = ("own_share", "assist_n", "muscle_s", "lead_s", "path_error_mm", "smoothness")
NO_SPEED = "This device cannot feel your push, so your muscle starts each reach."
NO_MUSCLE = "The muscle for this target has no signal, so any muscle counts."


@dataclass
class Table:
    """What outlasts a block. The therapy keeps it up to date."""

    settings: ReachTriggerSettings
    distance_m: float
    renew_threshold: Callable[[], None]
    chosen: dict[int, tuple[int, ...]] = field(default_factory=dict)
    hand: Hand = field(default_factory=Hand)
    driven: bool = False
    channels: Sequence[int] = ()
    active: Sequence[int] = ()
    stiffness: Stiffness = field(default_factory=Stiffness)
    target: int = 0


class ReachGame:
    """`path` and `stiffness_n_m` say how the robot should pull. Without a path it only follows."""

    def __init__(self, table: Table, endless: bool = False) -> None:
        self.waiting = self.over = False
        self.path: Path | None = None
        self.stiffness_n_m = 0.0
        self._table, self._endless = table, endless
        self._phase: ReachPhase = "return"
        self._dwelt_s = self._still_s = 0.0
        self._attempt: Attempt | None = None
        self._reaches: list[Reach] = []
        self._rows: list[JsonValue] = []
        self._done: list[Literal["ahead", "own", "helped", "short"]] = ["ahead"] * len(TARGETS)

    def proceed(self) -> None:
        self.waiting = False

    def pause(self) -> None:
        """A reach that is cut short does not count. It is repeated from the centre."""
        self.waiting, self._phase, self.path, self._attempt = True, "return", None, None

    def step(self, dt_s: float, angle_deg: Sequence[float]) -> bool:
        table = self._table
        if self.waiting or not table.driven:
            return False
        if self.path:
            self.path.elapsed_s += dt_s
        self._dwelt_s += dt_s
        if self._attempt and self._phase in ("wait", "move"):
            return self._reach(self._attempt, dt_s)
        self._still_s = self._still_s + dt_s if abs(table.hand.velocity_m_s) < STILL_M_S else 0.0
        if self._phase == "return":
            self._come_back()
        elif self._dwelt_s >= table.settings.dwell_s and self._phase == "hold":
            self._phase, self.path, self._attempt = "return", None, None
            self._come_back()
        elif self._dwelt_s >= table.settings.dwell_s + SETTLE_S * (self._still_s < STILL_S):
            self._show_target()
        return False

    def view(self) -> ReachView:
        table, attempt = self._table, self._attempt
        guided = self.path and self.stiffness_n_m and self._phase in ("move", "return")
        return ReachView(
            waiting=self.waiting,
            score=sum(reach.reached for reach in self._reaches),
            phase=self._phase,
            target=attempt.target if attempt else table.target,
            distance_m=abs(attempt.end_m) if attempt else table.distance_m,
            radius_m=RADIUS_M,
            hand=_point(table.hand.at_m),
            guide=_point(self.path.point_m) if self.path and guided else None,
            trigger=attempt.trigger if attempt else None,
            tense=bool(attempt and attempt.stale and self._phase == "wait"),
            done=tuple(self._done),
            reaches=len(self._reaches),
            max_reaches=table.settings.reaches,
            notice=self._notice(),
        )

    def metrics(self) -> dict[str, float]:
        reaches = self._reaches
        metrics: dict[str, float] = {
            "score": sum(reach.reached for reach in reaches),
            "reaches": len(reaches),
        }
        if reaches:
            metrics["self_started"] = fmean(reach.trigger != "timeout" for reach in reaches)
        for key in AVERAGED:
            if values := [value for r in reaches if (value := getattr(r, key)) is not None]:
                metrics[key] = fmean(values)
        return metrics

    def details(self) -> dict[str, JsonValue]:
        return {"reaches": list(self._rows)}

    def _show_target(self) -> None:
        table = self._table
        if len(self._reaches) >= table.settings.reaches and not self._endless:
            self.over = True
            return
        table.renew_threshold()
        if table.target == 0:
            self._done = ["ahead"] * len(TARGETS)
        stale = self._active() if table.settings.detector == "default" else ()
        self._attempt = Attempt(table.target, table.distance_m, stale)
        self._phase, self.path = "wait", None

    def _reach(self, attempt: Attempt, dt_s: float) -> bool:
        """True as the hand arrives."""
        table, hand = self._table, self._table.hand
        attempt.step(dt_s, hand, self._active(), table.settings)
        reached = not attempt.short_m(hand)
        if self.path is None and (attempt.trigger or reached):
            self._phase = "move"
            self.path = Path(hand.at_m, attempt.end_m, table.settings.move_s)
        self.stiffness_n_m = table.stiffness.toward(attempt.target, table.settings)
        if not (reached or self._late()):
            return False
        reach = attempt.result(hand, self.stiffness_n_m)
        self._reaches.append(reach)
        self._rows.append(reach.model_dump())
        own = reach.trigger != "timeout"
        self._done[reach.target] = "short" if not reached else "own" if own else "helped"
        table.stiffness.learn(reach, table.settings)
        table.target = (table.target + 1) % len(TARGETS)
        self._phase, self._dwelt_s = "hold", 0.0
        return reached

    def _come_back(self) -> None:
        table = self._table
        self.path = self.path or Path(table.hand.at_m, 0j, table.settings.move_s)
        self.stiffness_n_m = table.settings.stiffness_n_m
        if abs(table.hand.at_m) <= RADIUS_M or self._late():
            self._phase, self._dwelt_s = "rest", 0.0

    def _late(self) -> bool:
        return self.path is not None and self.path.elapsed_s > self.path.duration_s + GRACE_S

    def _counting(self) -> list[int]:
        """The working channels that may trigger the present target."""
        table = self._table
        return [c for c in table.chosen.get(table.target, table.channels) if c in table.channels]

    def _active(self) -> list[int]:
        counting = self._counting()
        return [c for c in self._table.active if c in counting or not counting]

    def _notice(self) -> str | None:
        table = self._table
        if table.settings.trigger != "muscle" and table.hand.patient_n is None:
            return NO_SPEED
        return None if table.settings.trigger == "speed" or self._counting() else NO_MUSCLE


def _point(point_m: complex) -> tuple[float, float]:
    return round(point_m.real, 4), round(point_m.imag, 4)
