"""The wheel, built from a git URL and run far from the checkout."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import httpx
import psutil
import pytest

from tests.stack import sign_in

ROOT = Path(__file__).parents[2]


def run(*arguments, cwd=None):
    command = list(map(str, arguments))
    return subprocess.run(command, cwd=cwd, check=True, stdout=subprocess.PIPE, text=True).stdout


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The folder of the installed commands. The repository holds the working tree as it is."""
    folder = tmp_path_factory.mktemp("install")
    repository, venv = folder / "repository", folder / "venv"
    for name in run("git", "ls-files", "-co", "--exclude-standard", cwd=ROOT).splitlines():
        if (ROOT / name).is_file():
            (repository / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, repository / name)
    author = ["-c", "user.name=Test", "-c", "user.email=test@test.example"]
    for arguments in (["init", "-q"], ["add", "."], [*author, "commit", "-qm", "Copy"]):
        run("git", *arguments, cwd=repository)
    uv = [sys.executable, "-m", "uv", "-q"]
    run(*uv, "venv", "--python", sys.executable, venv)
    pins = ["-c", ROOT / "constraints.txt", "-b", ROOT / "constraints.txt"]
    run(*uv, "pip", "install", "--python", venv, *pins, f"myorehab @ git+{repository.as_uri()}")
    return venv / ("Scripts" if os.name == "nt" else "bin")


@pytest.mark.timeout(480)
def test_the_installed_demo_serves_both_pages_trains_and_leaves_no_process(installed, tmp_path):
    options = ["--port", "0", "--data-dir", "data", "--no-browser", "--autoplay", "--json"]
    demo = subprocess.Popen(
        [installed / "myorehab", "demo", *options], cwd=tmp_path, stdout=subprocess.PIPE
    )
    try:
        ready = json.loads(demo.stdout.readline())
        for url in (ready["clinic_url"], ready["station_url"]):
            script = re.search(r'src="([^"]+\.js)"', httpx.get(url).text)[1]
            assert "javascript" in httpx.get(httpx.URL(url).join(script)).headers["content-type"]
        clients = {
            account["role"]: sign_in(ready["clinic_url"], account["email"], account["password"])
            for account in ready["accounts"]
        }
        seen = {role: client.get("/sessions").json()["items"] for role, client in clients.items()}
        children = psutil.Process(demo.pid).children(recursive=True)
    finally:
        with demo:
            demo.terminate()
    assert demo.returncode == 0
    assert [c for c in psutil.wait_procs(children, timeout=10)[1] if c.status() != "zombie"] == []

    done = [session for session in seen["therapist"] if session["status"] == "completed"]
    assert len({session["patient_id"] for session in done}) >= 3
    assert {session["source"] for session in done} == {"simulated"}
    assert seen["patient"][0]["status"] == "live"
    assert len({session["patient_id"] for session in seen["patient"]}) == 1
    assert seen["admin"] == []
