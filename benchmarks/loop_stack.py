"""A real server and agent on loopback, with a station page and a therapist taking frames."""

import json
import os
import subprocess
import sys
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from urllib.parse import urlsplit

import httpx
from websockets.exceptions import ConnectionClosed
from websockets.sync.client import ClientConnection, connect
from websockets.typing import Origin

from backend import maintenance
from backend.database import Database
from backend.settings import Settings
from benchmarks import loop_agent
from edge_agent.runtime.home import Home, Pairing
from myorehab.demo.people import EMAILS, PASSWORD
from myorehab.demo.seed import seed

LONG_GAME = {"blocks": 30, "block_limit_s": 300, "rest_s": 10, "difficulty_mode": "fixed"}
PATIENCE_S = 120


class Stack:
    def __init__(self, agent: subprocess.Popen[str]) -> None:
        self.agent = agent
        self.frames: Counter[str] = Counter()
        self.session_s = 0.0
        self._playing = False

    def wait_for_play(self) -> None:
        _wait(lambda: self._playing and self.frames["therapist"] > 0)

    def wait_until(self, session_s: float) -> None:
        _wait(lambda: self.session_s >= session_s)

    def take_frames(self, reader: str, socket: ClientConnection) -> None:
        def take() -> None:
            with suppress(ConnectionClosed):
                for message in map(json.loads, socket):
                    if message["type"] == "roll_call":
                        socket.send('{"type": "attendance", "watching": true}')
                    elif frame := message.get("frame"):
                        self.frames[reader] += 1
                        self.session_s = max(self.session_s, frame["time_s"])
                        self._playing = frame["phase"] == "playing"

        threading.Thread(target=take, daemon=True).start()


@contextmanager
def running(folder: Path, fast: bool) -> Iterator[Stack]:
    """When it ends, and unless `fast`, the ticks' times are in `folder`/ticks.npy."""
    database = Database(Settings(data_dir=folder / "server", database_url=None))
    maintenance.migrate(database)
    grant = seed(database)
    database.engine.dispose()
    assert grant
    environment = {k: v for k, v in os.environ.items() if not k.startswith("MYOREHAB_")}
    environment[loop_agent.FAST if fast else loop_agent.TICKS_FILE] = str(folder / "ticks.npy")
    with ExitStack() as stack:

        def start(name: str, module: str, *arguments: str) -> tuple[subprocess.Popen[str], str]:
            where = ["--port", "0", "--data-dir", str(folder / name)]
            command = [sys.executable, "-m", module, *arguments, *where]
            process = subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True)
            stack.enter_context(process)
            stack.callback(process.terminate)
            assert process.stdout
            return process, process.stdout.readline()

        url = start("server", "myorehab", "serve")[1].split()[-1]
        api = stack.enter_context(httpx.Client(base_url=f"{url}/api/v1", trust_env=False))
        form = {"username": EMAILS["therapist"], "password": PASSWORD}
        bearer = {
            "Authorization": f"Bearer {api.post('/auth/token', data=form).json()['access_token']}"
        }
        api.headers.update(bearer)
        plan = {"exercises": [{"therapy": "knee-game", "settings": LONG_GAME}]}
        api.post(f"/patients/{grant.patient_id}/prescriptions", json=plan).raise_for_status()
        Home(folder / "agent").save_pairing(Pairing(server_url=url, grant=grant))
        agent, line = start(
            "agent", "benchmarks.loop_agent", "run", "--autoplay", "--no-browser", "--json"
        )
        ready = Stack(agent)

        station = urlsplit(json.loads(line)["station_url"])
        origin = Origin(f"http://{station.netloc}")
        page = stack.enter_context(connect(f"ws://{station.netloc}/ws", origin=origin, proxy=None))
        page.send(json.dumps({"type": "unlock", "key": station.fragment.removeprefix("key=")}))
        ready.take_frames("station", page)
        _wait(lambda: api.get("/sessions?status=live").json()["items"])
        session_id = api.get("/sessions?status=live").json()["items"][0]["id"]
        live = f"ws{url.removeprefix('http')}/api/v1/sessions/{session_id}/live"
        viewer = stack.enter_context(connect(live, additional_headers=bearer, proxy=None))
        ready.take_frames("therapist", viewer)
        yield ready


def _wait(check: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE_S
    while not check():
        if time.monotonic() > deadline:
            raise TimeoutError("The agent made no progress")
        time.sleep(0.05)
