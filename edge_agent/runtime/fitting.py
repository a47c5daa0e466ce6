"""Fits a model in a process of its own, so that the control loop never waits for it."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection

from edge_agent.session.calibrating import run_fit
from edge_agent.therapies.calibration import Fit
from rehab_protocol.commands import Fitting

FAILED = "The computer could not finish working out your calibration. Please try again."


def fit_elsewhere(fit: Fit, attempt: int, tell: Callable[[Fitting], None]) -> None:
    """Returns at once. `tell` is called from another thread."""
    threading.Thread(target=_oversee, args=(fit, attempt, tell), daemon=True).start()


def _oversee(fit: Fit, attempt: int, tell: Callable[[Fitting], None]) -> None:
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe(duplex=False)
    process = context.Process(target=_work, args=(fit, attempt, theirs), daemon=True)
    news = Fitting(attempt=attempt)
    with ours, suppress(EOFError, OSError):
        with theirs:
            process.start()
        while True:
            tell(news := ours.recv())
    if news.calibration is None and news.advice is None:
        tell(Fitting(attempt=attempt, advice=FAILED))
    if process.pid:
        process.join()


def _work(fit: Fit, attempt: int, connection: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the control process ends us
    if hasattr(os, "nice"):
        os.nice(5)
    with suppress(BrokenPipeError):
        run_fit(fit, attempt, connection.send)
