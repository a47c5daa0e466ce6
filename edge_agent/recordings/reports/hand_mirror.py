"""The gestures in a recording, and how they compare with its labels."""

from functools import cached_property
from statistics import fmean

import numpy as np
from pydantic import JsonValue

from edge_agent.games.gesture_score import TRANSITION_S, GestureScore, Hand
from edge_agent.recordings.playback import runs
from edge_agent.recordings.reports import Line, Plot, Report, Score, Shade, Table
from edge_agent.recordings.reports.parts import amount
from edge_agent.session.engine import TICK_HZ
from edge_agent.therapies.hand_mirror.amplitude import CLOSE, OPEN
from edge_agent.therapies.hand_mirror.labels import UNKNOWN, Labels, read_labels
from edge_agent.therapies.hand_mirror.therapy import postures
from rehab_protocol.therapies.hand_mirror import GESTURES, HandMirrorSettings


class HandMirrorReport(Report):
    free_settings = ("decoder", "source", "calibration_rounds")
    settings: HandMirrorSettings

    @cached_property
    def cues(self) -> Labels:
        labels, time_s = self.emg.labels, self.trace.time_s
        return read_labels(labels.at(time_s)) if labels else np.full(len(time_s), UNKNOWN)

    @cached_property
    def score(self) -> GestureScore:
        """The trace has the fingers' mean angle, so that stands for the hand."""
        goals = postures(self.settings.limits(), self.settings.rest_share)
        goal_deg = [fmean(goals[gesture]) for gesture in GESTURES]
        score, columns, last = GestureScore(), self.trace.columns, UNKNOWN
        rows = zip(self.cues.tolist(), columns["gesture"], columns["angle_deg"], strict=True)
        for cue, gesture, angle_deg in rows:
            if cue != UNKNOWN:
                if cue != last:
                    score.cue(GESTURES[cue])
                hand = Hand(GESTURES[int(gesture)], abs(float(angle_deg) - goal_deg[cue]))
                score.step(1 / TICK_HZ, hand)
            last = cue
        return score

    def metrics(self) -> dict[str, float]:
        return super().metrics() | {"range_deg": np.ptp(self.trace.columns["angle_deg"])}

    def scores(self) -> list[Score]:
        values = self.score.metrics()
        return [
            Score(each.key, each.label, values[each.key], each.unit, each.decimals)
            for each in self.spec.metrics
            if each.key in values
        ]

    def fields(self) -> dict[str, JsonValue]:
        counts: JsonValue = {GESTURES[gesture]: self._count(gesture) for gesture in (OPEN, CLOSE)}
        return {"gestures": counts, "cues": self.score.details() if self.score.attempts else None}

    def headline(self) -> str:
        return f"Openings: {self._count(OPEN)}. Closings: {self._count(CLOSE)}."

    def shades(self) -> list[Shade]:
        decoded = self.trace.columns["gesture"]
        return [
            Shade("Open", self.trace.spans_s(decoded == OPEN)),
            Shade("Close", self.trace.spans_s(decoded == CLOSE), "#ece6f5"),
        ]

    def plots(self) -> list[Plot]:
        lines = [self.line("gesture", "Decoded")]
        if self.score.attempts:
            cues = np.where(self.cues == UNKNOWN, np.nan, self.cues)
            lines.insert(0, Line("Label", self.trace.time_s, cues, "#e5b765", 4))
        efforts = [
            self.line("open_effort", "Opening", width=0.8),
            self.line("close_effort", "Closing", "fourth", 0.8),
        ]
        fingers = [
            self.line("angle_deg", "Fingers", width=2.4),
            self.line("target_deg", "Target", "target", 1),
        ]
        return [
            Plot("Gesture", lines, states=GESTURES, height_in=1.4),
            Plot("Simulated hand", fingers, "The mean of five fingers.", axis="Flexion (°)"),
            Plot("Effort", efforts, axis="Of calibrated gesture", percent=True),
        ]

    def tables(self) -> list[Table]:
        if not self.score.attempts:
            return []
        pairs = zip(self.score.recognition().items(), self.score.confusion_s, strict=True)
        rows = [
            [
                gesture.title(),
                *(amount(cell, "s", 1) for cell in row),
                *(amount(own[k], "%", 1) if k in own else "none" for k in ("precision", "recall")),
            ]
            for (gesture, own), row in pairs
        ]
        header = ["Label", *(f"Read as {gesture}" for gesture in GESTURES), "Precision", "Recall"]
        text = f"The first {TRANSITION_S} s of each label are left out."
        return [Table("Confusion matrix", header, rows, text, scored=True)]

    def _count(self, gesture: int) -> int:
        return len(runs(self.trace.columns["gesture"] == gesture))


REPORT = HandMirrorReport
