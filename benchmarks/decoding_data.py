"""EMG with the joint angles that went with it: public recordings, and a simulated arm."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from benchmarks.data import data_folder
from edge_agent.recordings import Channel, read_recording
from edge_agent.recordings.selection import Emg
from edge_agent.therapies.arm_decoder.guided import varied_share
from rehab_protocol.devices import SensorInfo, SignalKind
from rehab_protocol.therapies.arm_decoder import JOINTS

LEG = {"hip": "hip_flexion_r", "knee": "knee_angle_r", "ankle": "ankle_angle_r"}


def _joined(
    muscles: Sequence[Channel], angles: dict[str, Channel], signal: SignalKind = "raw"
) -> Emg:
    info = SensorInfo(
        name="EMG",
        source="replayed",
        channels=tuple(f"EMG {number + 1}" for number in range(len(muscles))),
        rate_hz=muscles[0].rate_hz,
        signal=signal,
    )
    samples = np.column_stack([each.at(muscles[0].times_s) for each in muscles]).astype(np.float32)
    named = tuple(replace(angle, name=name) for name, angle in angles.items())
    return Emg(info, muscles[0].start_s, samples, named)


def knee_seated(every: int = 1) -> list[Emg]:
    files = map(read_recording, sorted(data_folder("knee-seated").glob("*.txt"))[::every])
    return [_joined(file.channels[:4], {"knee": file.channels[4]}) for file in files]


def gait(trial: str) -> Emg:
    folder = data_folder("knee-torque") / trial
    angles = {channel.name: channel for channel in read_recording(folder / "ik.sto").channels}
    muscles = read_recording(folder / "emgFilt.sto").channels
    return _joined(muscles, {joint: angles[name] for joint, name in LEG.items()}, "envelope")


def elbow() -> Emg:
    """Each signal has a file of its own."""
    *muscles, angle = (
        read_recording(path).channels[0] for path in sorted(data_folder("elbow").glob("*/*.csv"))
    )
    return _joined(muscles, {"elbow": angle})


def synthetic_arm(seconds: float, rate_hz: float = 1000, seed: int = 0) -> Emg:
    """Six muscles, a pair for each joint, whose amplitudes lead the angles by 100 ms."""
    time_s = np.arange(round(seconds * 100)) / 100
    shares = np.array([[varied_share(t, joint) for t in time_s] for joint in range(len(JOINTS))])
    fine_s, rng = np.arange(round(seconds * rate_hz)) / rate_hz, np.random.default_rng(seed)
    levels = [
        np.interp(fine_s + 0.1, time_s, each) for share in shares for each in (share, 1 - share)
    ]
    muscles = [
        Channel("", "mV", rate_hz, 0.0, rng.normal(0, 0.01 + 0.2 * level**2)) for level in levels
    ]
    angles = (Channel("", "deg", 100, 0.0, 90 * share) for share in shares)
    return _joined(muscles, dict(zip(JOINTS, angles, strict=True)))


def split(emg: Emg, share: float) -> tuple[Emg, Emg]:
    cut = round(share * len(emg.samples))
    later = replace(emg, start_s=emg.times_s[cut], samples=emg.samples[cut:])
    return replace(emg, samples=emg.samples[:cut]), later
