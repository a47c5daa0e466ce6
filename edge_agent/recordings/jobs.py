"""The work behind `calibrate` and `replay`, from files to files."""

from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from edge_agent.errors import AgentError
from edge_agent.recordings.calibration import (
    CalibrationFile,
    Montage,
    load_calibration,
    make_calibration,
    matching_emg,
)
from edge_agent.recordings.exercise import Exercise, find_spec, needs_emg, parse_exercise
from edge_agent.recordings.formats import read_recording
from edge_agent.recordings.measured import with_measured
from edge_agent.recordings.model import Recording, RecordingError
from edge_agent.recordings.outputs import check_outputs, trace_lines, write_text
from edge_agent.recordings.playback import play
from edge_agent.recordings.reports import Report, report_for
from edge_agent.recordings.selection import Choice, Emg, as_emg, choose_emg, names_of
from edge_agent.recordings.summary import Summary, summarise
from edge_agent.session.engine import TICK_HZ
from edge_agent.therapies.calibration import Progress
from rehab_protocol.devices import SensorInfo

_LONGEST_S = 86_400


def calibrate_files(
    paths: list[Path],
    rate_hz: float | None,
    choice: Choice,
    exercise: Exercise,
    out: Path,
    progress: Progress,
) -> tuple[CalibrationFile, list[str]]:
    """Returns the calibration that it wrote, and its notes."""
    notes: list[str] = []
    emgs: list[Emg] = []
    for path in paths:
        recording = read_recording(path, rate_hz=rate_hz)
        own = list(recording.notes)
        emgs.append(_select(recording, exercise, choice, own, emgs[0] if emgs else None))
        notes += [f"{recording.name}: {note}" for note in own] if len(paths) > 1 else own
    check_outputs([out], paths)
    if out.suffix.lower() in {".csv", ".tsv", ".txt"} and out.exists():  # as from `--out *.csv`
        raise AgentError(f"{out} looks like a recording. Give --out a name that ends in .json.")
    calibration = make_calibration(emgs, exercise, notes, progress)
    write_text(out, [calibration.model_dump_json(indent=2), "\n"])
    return calibration, notes


def replay_file(
    path: Path,
    rate_hz: float | None,
    choice: Choice,
    therapy: str,
    assignments: Sequence[str],
    calibration_path: Path | None,
    out: Path,
    stage: Callable[[str], Progress],
) -> tuple[Summary, Report]:
    """`stage` is told each part of the work by name, and returns where its progress goes."""
    spec = find_spec(therapy)
    kind, calibrates = report_for(spec), needs_emg(spec)
    calibration = None
    if calibration_path and calibrates:
        calibration = load_calibration(calibration_path, therapy)
    made_for = calibration.settings if calibration else {}
    bound = {name: value for name, value in made_for.items() if name not in kind.free_settings}
    exercise = parse_exercise(therapy, assignments, bound)
    recording = read_recording(path, rate_hz=rate_hz)
    outputs = [out / name for name in ("trace.csv", "summary.json", "report.html")]
    check_outputs(outputs, [path, calibration_path] if calibration_path and calibration else [path])
    notes = list(recording.notes)
    notes.extend(
        f"The calibration was made with {name}={made_for[name]}, and this replay uses {value}."
        for name, value in exercise.fixed_settings().items()
        if made_for.get(name, value) != value
    )
    emg = _select(recording, exercise, choice, notes, calibration)
    if not calibrates:
        notes.append(f"{spec.title} uses no EMG or calibration. It ran for the recording's length.")
    elif calibration is None:
        notes.append("No calibration was given, so one was made from this same recording.")
        progress = stage("Calibrating")
        calibration = make_calibration([emg], exercise, notes, progress)
    limb = emg.angles if kind.needs_limb else ()
    trace = play(emg, exercise, calibration, stage("Replaying"), limb)
    parsed = calibration.parse(exercise.therapy(emg.info)) if calibration else None
    report = kind(spec, exercise.settings, parsed, emg, trace)
    summary = summarise(report, calibration, notes)

    from edge_agent.recordings.report import render_report  # matplotlib is slow to import

    contents = (
        trace_lines(trace, spec),
        [summary.model_dump_json(indent=2), "\n"],
        [render_report(report, summary)],
    )
    for output, content in zip(outputs, contents, strict=True):
        write_text(output, content)
    return summary, report


def _select(
    recording: Recording,
    exercise: Exercise,
    choice: Choice,
    notes: list[str],
    like: CalibrationFile | Emg | None,
) -> Emg:
    """The columns that the therapy uses: those of a calibration or an earlier file, if any."""
    kind = report_for(exercise.spec)
    joint = kind.joint or (exercise.settings.limits()[0].joint if kind.needs_limb else "")
    angles: Sequence[str] = ()
    torque = None
    if isinstance(like, CalibrationFile):
        emg, angles, torque = matching_emg(recording, like, choice, notes), like.angles, like.torque
    elif like:
        emg = matching_emg(recording, Montage.of(like.info), choice, notes)
        angles, torque = (
            [angle.name for angle in like.angles],
            like.torque.name if like.torque else None,
        )
    elif needs_emg(exercise.spec):
        emg = as_emg(recording, choose_emg(recording, choice, notes, kind.emg_names), choice, notes)
    else:
        emg = _silence(recording)
    emg = with_measured(emg, recording, choice, joint, angles, torque)
    if kind.needs_limb:
        _check_limb(emg, exercise, joint, notes)
    elif joint and len(emg.angles) > 1:
        notes.append(f"The report shows one measured angle, {emg.angles[0].name!r}.")
    return emg


def _check_limb(emg: Emg, exercise: Exercise, joint: str, notes: list[str]) -> None:
    angles = [angle for angle in emg.angles if angle.missing < len(angle.values)]
    if not len(angles) == len(emg.angles) == len(exercise.settings.limits()):
        found = f"could have it in {names_of(angles)}" if len(angles) > 1 else "has none"
        raise RecordingError(
            f"{exercise.spec.name} needs the {joint} angle, and {emg.info.name} {found}. Name its "
            "column with --angle; `myorehab-agent inspect` lists the columns."
        )
    notes.append(f"Taken as the {joint} angle: {names_of(angles)}.")


def _silence(recording: Recording) -> Emg:
    """A sensor that only keeps the recording's time."""
    longest = max(recording.channels, key=lambda channel: channel.duration_s)
    if longest.duration_s > _LONGEST_S:
        raise RecordingError(f"{recording.name} lasts over a day. Check --rate and its times.")
    last_s = max(len(longest.values) - 1, 0) / longest.rate_hz
    ticks = int(last_s * TICK_HZ + 1e-6) + 1
    info = SensorInfo(
        name=recording.name[:200], source="replayed", channels=("none",), rate_hz=TICK_HZ
    )
    return Emg(info, longest.start_s, np.zeros((ticks, 1), np.float32))
