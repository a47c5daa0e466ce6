"""Models fitted in real processes, while a simulated session goes on."""

import multiprocessing
import queue

import pytest

from edge_agent.runtime.fitting import FAILED, fit_elsewhere
from edge_agent.session.recorder import recorded_ticks
from edge_agent.session.session import Session
from rehab_protocol.commands import Fitting
from rehab_protocol.prescription import Exercise
from rehab_protocol.record import Signals
from tests.bench import Bench
from tests.stack import wait_for

ELBOW = {"recording_s": 15, "train_shoulder": False, "train_wrist": False}


def record(bench):
    """Runs a guided recording, and returns the work that it asks for."""
    bench.press("continue")
    bench.until(lambda: bench.outputs[-1].fit)
    return bench.outputs[-1].fit


def start(fit, attempt):
    """Yields what the fit tells, up to its verdict."""
    told = queue.SimpleQueue()
    fit_elsewhere(fit, attempt, told.put)

    def hear():
        while not ((news := told.get(timeout=120)).advice or news.calibration):
            yield news
        yield news

    return hear()


@pytest.fixture(scope="module")
def twice():
    """The patient stops during one fit, which ends while the second is awaited."""
    bench = Bench(Exercise(therapy="arm-decoder", settings=ELBOW))
    bench.rig._fitter = lambda *_: None  # the test carries the news, to choose its moment
    work = record(bench)
    abandoned = start(*work)
    bench.send(next(abandoned))
    bench.press("stop")
    bench.until(lambda: "resume" in bench.frame.actions)
    bench.press("resume")
    frames = {"stopped": bench.frame, "fitting": []}
    wanted = start(*record(bench))
    for news in abandoned:
        bench.send(news)
    frames["stale"] = bench.frame
    for news in wanted:
        frames["fitting"].append(bench.frame)
        bench.send(news)
    bench.press("continue")
    bench.run(2)
    return bench, frames, work


def test_a_stop_abandons_the_fit_and_its_late_result_is_ignored(twice):
    _, frames, _ = twice
    assert frames["stopped"].phase == "setup"
    assert (frames["stale"].countdown.cue, frames["stale"].countdown.remaining_s) == ("fitting", 1)


def test_progress_is_shown_until_the_model_drives_the_arm(twice):
    bench, frames, _ = twice
    left = [frame.countdown.remaining_s for frame in frames["fitting"]]
    assert left == sorted(set(left), reverse=True)
    assert left[-1] < 0.2
    assert (bench.session.phase, len(bench.events_of("calibrated"))) == ("playing", 1)


def test_the_record_replays_exactly_without_fitting_again(twice):
    bench, _, _ = twice
    chunks = [Signals.decode(cut.encode(bench.header).signals) for cut in bench.cuts]
    again = Session(bench.header)
    outputs = [again.step(tick) for c in chunks for tick in recorded_ticks(bench.header, c)]
    assert again.phase == "playing"
    assert [o.command for o in outputs] == [o.command for o in bench.outputs[: len(outputs)]]
    assert [event for output in outputs for event in output.events] == bench.events


def test_a_fit_whose_process_dies_ends_in_advice(twice):
    before = set(multiprocessing.active_children())
    news = start(*twice[2])
    (process,) = wait_for(lambda: set(multiprocessing.active_children()) - before)
    process.kill()
    assert list(news)[-1] == Fitting(attempt=1, advice=FAILED)
