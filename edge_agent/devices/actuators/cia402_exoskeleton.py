"""An exoskeleton of CiA 402 drives in profile velocity mode, which stop and start together."""

import math
import threading
import time
from contextlib import suppress
from typing import TYPE_CHECKING

from edge_agent.devices.actuators.cia402 import Cia402Config
from edge_agent.devices.actuators.cia402_drive import (
    ENABLED,
    UNKNOWN_FAULT,
    Drive,
    Report,
)
from edge_agent.devices.config import require
from edge_agent.errors import DeviceError
from edge_agent.safety.types import Feedback, MotorCommand

if TYPE_CHECKING:
    from edge_agent.devices.actuators.can_link import CanLink

FRESH_S = 0.05
POLL_S = 0.02


class Cia402Exoskeleton:
    def __init__(self, config: Cia402Config) -> None:
        self.info = config.info
        self._config = config
        self._link: CanLink | None = None
        self._drives: list[Drive] = []
        self._last: list[Report] = []
        self._heard_s: float | None = None
        self._stopped = False  # every drive is kept in a quick stop until `rearm`
        self._fault = 0  # stays until the next `open`
        self._heartbeats_before = 0
        self._rearming: threading.Thread | None = None
        self._cancelled = False
        self._polled_s = 0.0

    def open(self) -> None:
        """Ends at zero speed. The watchdogs start with the first `write`, however late that is."""
        require("canopen", "canopen")
        from edge_agent.devices.actuators.can_link import CanLink

        config = self._config
        self._link = link = CanLink(config)
        self._drives = [Drive(link, config, joint, self._between_steps) for joint in config.joints]
        self._heard_s, self._fault, self._stopped, self._cancelled = None, 0, False, False
        try:
            for drive in self._drives:
                drive.inspect()
            for drive in self._drives:
                drive.set_limits()
            for drive in self._drives:
                if not drive.watchdog_proven:
                    drive.prove_watchdog()
                    drive.stop_watching()
            self._start(link)
        except BaseException:
            self.close()
            raise

    def read(self, now_s: float) -> Feedback | None:
        if self._link is None:
            return None
        rearming = self._rearming is not None  # first: the reports below are then no older
        reports = [
            report
            for drive in self._drives
            if (report := drive.report)
            and now_s - report.asked_s <= FRESH_S
            and not any(report is last for last in self._last)
        ]
        for drive in self._drives:
            drive.asked_s = now_s
        self._link.post_sync()
        complete = len(reports) == len(self._drives)
        if complete or rearming:
            self._heard_s = now_s
        elif self._heard_s is not None and now_s - self._heard_s > self.info.watchdog_s:
            self._stopped = True
        if not complete:
            return None
        self._last = reports
        return Feedback(
            tuple(report.angle_deg for report in reports),
            tuple(report.torque_nm for report in reports),
            self._judge(reports, rearming),
            any(report.limit_switch for report in reports),
        )

    def write(self, command: MotorCommand) -> None:
        if self._link is None:
            return
        frames = []
        if self._rearming is None:
            # A drive watches only from the first heartbeat on, so one goes ahead of any speed.
            watched = self._link.heartbeats > self._heartbeats_before
            for drive, deg_s in zip(self._drives, command.velocity_deg_s, strict=False):
                allowed_deg_s = deg_s if watched and math.isfinite(deg_s) else 0.0
                frames += drive.frames(None if self._stopped else allowed_deg_s)
        self._link.post_command(frames)

    def rearm(self) -> None:
        if self._link is None:
            return
        if self._stopped and not self._fault and self._rearming is None:
            self._stopped = False
            self._rearming = threading.Thread(target=self._rearm, args=[self._link], daemon=True)
            self._rearming.start()

    def close(self) -> None:
        """Brakes on the quick-stop ramp, then holds or releases as configured."""
        link, self._link = self._link, None
        if link is None:
            return
        self._cancelled = True
        if rearming := self._rearming:
            rearming.join(5.0)
        link.stop_posting()
        drives = [drive for drive in self._drives if drive.taken_over]
        with suppress(DeviceError):  # all at once, so that a silent drive delays no other
            for drive in drives:
                for frame in drive.frames(None):
                    link.send_message(*frame)
        answering = []
        for drive in drives:
            with suppress(DeviceError):  # its watchdog stops it
                drive.stop_watching()
                answering.append(drive)
        for drive in answering:
            if self._config.on_close == "release" or not drive.watchdog_proven:
                with suppress(DeviceError):
                    drive.release()
        link.disconnect()

    def _judge(self, reports: list[Report], rearming: bool) -> int:
        """Stops all for one, and gives the fault. One without a code may yet be explained."""
        unexplained = 0
        for drive, report in zip(self._drives, reports, strict=True):
            code = drive.fault(report)
            if code not in (0, UNKNOWN_FAULT):
                self._stopped, self._fault = True, self._fault or code
            elif report.state != ENABLED and not rearming:
                self._stopped, unexplained = True, unexplained or code
        return self._fault or unexplained

    def _start(self, link: "CanLink") -> None:
        for drive in self._drives:
            drive.connect()
        for drive in self._drives:
            drive.enable()
        self._heartbeats_before = link.heartbeats

    def _rearm(self, link: "CanLink") -> None:
        try:
            for drive in self._drives:
                drive.inspect()
                drive.check_limits()
            self._start(link)
            for drive in self._drives:  # replaces any report from before it was enabled
                drive.poll()
        except DeviceError:
            self._stopped, self._fault = True, self._fault or UNKNOWN_FAULT
        finally:
            self._rearming = None

    def _between_steps(self) -> None:
        """While rearming, keeps reports coming for the gate, and gives way to `close`."""
        if threading.current_thread() is not self._rearming:
            return
        if self._cancelled or self._fault:
            raise DeviceError("Rearming was called off.")
        if time.monotonic() - self._polled_s > POLL_S:
            for drive in self._drives:
                drive.poll()
            self._polled_s = time.monotonic()
