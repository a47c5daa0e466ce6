"""Opens the sensor and the actuator, and only listens."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing

import numpy as np

from edge_agent.devices.base import Sensor
from edge_agent.devices.catalog import Equipment
from edge_agent.doctor.finding import Finding, judge
from edge_agent.runtime.control import Schedule
from edge_agent.signals.conditioning import Conditioner
from edge_agent.signals.quality import QualityMonitor
from rehab_protocol.devices import SensorInfo
from rehab_protocol.stops import stop_reason

LISTEN_S, REPORT_S = 3.0, 0.5
RATE_WARN, RATE_FAIL = 0.05, 0.25  # as shares of the stated rate
LOSS_WARN, LOSS_FAIL = 0.02, 0.25
LOW_BATTERY_PERCENT = 20
CLOSER = "Keep the sensor near this computer, and check its cable."


def check_sensor(equipment: Equipment) -> Iterator[Finding]:
    if equipment.sensor is None:
        remedy = "Type myorehab-agent run, and pick one on the page."
        yield Finding("sensor", "warning", "No sensor is chosen yet.", remedy)
        return
    with closing(equipment.make_sensor()) as sensor:
        info = sensor.open()
        lost_before = sensor.health().lost_samples
        rate_hz, qualities = _listen(sensor, info)
        health = sensor.health()
    equipment.check_driver(info.source, autoplay=False)
    yield Finding("sensor", "ok", f"{info.name} opened ({info.source}, {info.signal} signal).")
    off = abs(rate_hz / info.rate_hz - 1)
    yield judge(
        "sample_rate",
        f"Measured {rate_hz:.1f} Hz; stated {info.rate_hz:g} Hz.",
        f"{CLOSER} If devices.toml gives rate_hz, correct it.",
        warn=off > RATE_WARN,
        fail=off > RATE_FAIL,
    )
    lost = health.lost_samples - lost_before
    share = lost / (LISTEN_S * info.rate_hz)
    message = f"{lost} samples lost in {LISTEN_S:g} s."
    yield judge("loss", message, CLOSER, warn=share > LOSS_WARN, fail=share > LOSS_FAIL)
    if (percent := health.battery_percent) is not None:
        yield judge("battery", f"{percent}%.", "Charge it.", warn=percent <= LOW_BATTERY_PERCENT)
    faults = [quality for quality in qualities if quality != "good"]
    yield judge(
        "signal",
        ", ".join(map(": ".join, zip(info.channels, qualities, strict=True))) + ".",
        stop_reason(f"signal_{faults[0]}").message if faults else "",
        warn=bool(faults),
        fail=len(faults) == len(qualities),
    )


def _listen(sensor: Sensor, info: SensorInfo) -> tuple[float, list[str]]:
    """The rate at which samples arrive, and each channel's usual quality."""
    conditioner, monitor = Conditioner(info), QualityMonitor(info)
    tallies: list[Counter[str]] = [Counter() for _ in info.channels]
    times_s, counts, schedule = [0.0], [0], Schedule()
    while times_s[-1] < LISTEN_S:
        now_s = schedule.wait()
        samples = sensor.read(now_s)
        monitor.update(samples, conditioner.process(samples), now_s - times_s[-1])
        times_s.append(now_s)
        counts.append(counts[-1] + len(samples))
        for tally, quality in zip(tallies, monitor.quality, strict=True):
            tally["missing" if quality == "waiting" else quality] += 1
    # A slope, so that neither bursts nor the backlog from opening count.
    rate_hz = max(float(np.polyfit(times_s[1:], counts[1:], 1)[0]), 0.0)
    return rate_hz, [tally.most_common(1)[0][0] for tally in tallies]


def check_actuator(equipment: Equipment, may_power: Callable[[], bool]) -> Iterator[Finding]:
    """Never calls `write`, so no target and no speed reaches the device."""
    actuator = equipment.make_actuator()
    info = actuator.info
    for joint in info.limits:
        message = (
            f"{joint.joint}: {joint.min_deg:g} to {joint.max_deg:g} deg, at most "
            f"{joint.max_speed_deg_s:g} deg/s and {joint.max_acceleration_deg_s2:g} deg/s^2."
        )
        yield Finding("limits", "ok", message)
    if info.kind == "device" and not may_power():
        remedy = "Take it off, and run this again."
        yield Finding("actuator", "warning", f"{info.name} was not checked.", remedy)
        return
    with closing(actuator):
        actuator.open()
        report, schedule = None, Schedule()
        while (now_s := schedule.wait()) < REPORT_S:
            report = actuator.read(now_s) or report
    if report is None:
        yield Finding("actuator", "failed", stop_reason("feedback_stale").message)
    elif report.fault:
        message = f"{info.name} reports fault {report.fault:#06x}."
        yield Finding("actuator", "failed", message, "Do not wear it. Tell your therapist.")
    else:
        joints = list(zip(info.limits, report.angle_deg, strict=True))
        angles = ", ".join(f"{joint.joint} at {angle:.0f} deg" for joint, angle in joints)
        switch = " A limit switch is pressed." if report.limit_switch else ""
        yield judge(
            "actuator",
            f"{info.name} reports {angles}.{switch}",
            "It stands at or beyond its limits. Have its position and its zero checked.",
            warn=any(not j.min_deg - 1 <= angle <= j.max_deg + 1 for j, angle in joints),
            fail=report.limit_switch,
        )
