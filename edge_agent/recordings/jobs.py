"""The work behind `calibrate` and `replay`, from files to files."""

from collections.abc import Callable, Iterable
from pathlib import Path

from edge_agent.errors import AgentError
from edge_agent.recordings.calibration import (
    CalibrationFile,
    Montage,
    load_calibration,
    make_calibration,
    matching_emg,
)
from edge_agent.recordings.exercise import Exercise
from edge_agent.recordings.formats import read_recording
from edge_agent.recordings.model import Recording
from edge_agent.recordings.outputs import check_outputs, trace_lines, write_text
from edge_agent.recordings.playback import play
from edge_agent.recordings.selection import Choice, Emg, as_emg, choose_angles, choose_emg
from edge_agent.recordings.summary import Summary, summarise


def calibrate_files(
    paths: list[Path], rate_hz: float | None, choice: Choice, exercise: Exercise, out: Path
) -> tuple[CalibrationFile, list[str]]:
    """Returns the calibration that it wrote, and its notes."""
    notes: list[str] = []
    emgs: list[Emg] = []
    for path in paths:
        recording = read_recording(path, rate_hz=rate_hz)
        own = list(recording.notes)
        montage = Montage.of(emgs[0].info) if emgs else None
        emgs.append(_emg(recording, montage, choice, own))
        notes += [f"{recording.name}: {note}" for note in own] if len(paths) > 1 else own
    check_outputs([out], paths)
    if out.suffix.lower() in {".csv", ".tsv", ".txt"} and out.exists():  # as from `--out *.csv`
        raise AgentError(f"{out} looks like a recording. Give --out a name that ends in .json.")
    calibration = make_calibration(emgs, exercise, notes)
    write_text(out, [calibration.model_dump_json(indent=2), "\n"])
    return calibration, notes


def replay_file(
    path: Path,
    rate_hz: float | None,
    choice: Choice,
    exercise: Exercise,
    calibration_path: Path | None,
    out: Path,
    progress: Callable[[range], Iterable[int]],
) -> Summary:
    given = load_calibration(calibration_path, exercise.spec.name) if calibration_path else None
    recording = read_recording(path, rate_hz=rate_hz)
    outputs = [out / name for name in ("trace.csv", "summary.json", "report.html")]
    check_outputs(outputs, [path, calibration_path or path])
    notes = list(recording.notes)
    emg = _emg(recording, given, choice, notes)
    angles = choose_angles(recording, choice)
    measured = angles[0] if angles else None
    if len(angles) > 1:
        notes.append(f"The report shows one measured angle, {angles[0].name!r}.")
    if given is None:
        notes.append("No calibration was given, so one was made from this same recording.")
    calibration = given or make_calibration([emg], exercise, notes)
    trace = play(emg, exercise, calibration, progress)
    summary = summarise(emg, exercise, calibration, trace, measured, notes)

    from edge_agent.recordings.report import render_report  # matplotlib is slow to import

    contents = (
        trace_lines(trace),
        [summary.model_dump_json(indent=2), "\n"],
        [render_report(emg, exercise, trace, summary, measured)],
    )
    for output, content in zip(outputs, contents, strict=True):
        write_text(output, content)
    return summary


def _emg(recording: Recording, montage: Montage | None, choice: Choice, notes: list[str]) -> Emg:
    if montage:
        return matching_emg(recording, montage, choice, notes)
    return as_emg(recording, choose_emg(recording, choice, notes), choice, notes)
