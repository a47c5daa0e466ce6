from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest

from backend.accounts.throttle import FAILURES_PER_TARGET
from backend.tables import now
from tests.backend.people import Person, close_code, error, eventually, ok


def test_a_code_forgives_case_spaces_and_dashes(server, clinic):
    typed = clinic.new_code().lower().replace("-", " \N{EN DASH} ") + " "
    assert ok(server.claim(typed))["patient_id"] == clinic.patient_id


def test_a_code_works_once_even_in_a_race(server, clinic):
    with ThreadPoolExecutor(4) as pool:
        answers = pool.map(server.claim, [clinic.new_code()] * 4)
    assert sorted(answer.status_code for answer in answers) == [200, 400, 400, 400]


def test_a_code_ends_with_the_next_one_or_after_15_minutes(server, clinic, monkeypatch):
    first, second = clinic.new_code(), clinic.new_code()
    error(server.claim(first), 400)
    monkeypatch.setattr("backend.devices.pairing.now", lambda: now() + timedelta(minutes=15))
    error(server.claim(second), 400)


def test_guessing_codes_is_throttled(server, clinic):
    for _ in range(FAILURES_PER_TARGET):
        error(server.claim("AAA-AAA-AAA"), 400)
    error(server.claim(clinic.new_code()), 429)


def test_revoking_closes_the_socket_for_good_and_keeps_the_sessions(server, clinic, agent):
    header = agent.start()
    (device,) = clinic.read("/devices")["items"]
    assert (device["online"], device["agent_version"]) == (True, "test")
    ok(clinic.therapist.delete(f"/devices/{device['id']}"))
    assert close_code(agent.socket) == 4401
    assert server.handshake("/agent/ws", Person(server, clinic.grant["token"]).headers) == 401
    assert clinic.read("/devices")["items"] == []
    assert clinic.session(header)["status"] == "incomplete"


def test_only_the_patient_sees_the_station_and_only_while_it_runs(clinic):
    url = "http://127.0.0.1:8765/#key=secret"
    agent = clinic.connect(url)
    assert ok(clinic.patient.get("/me/station"))["station_url"] == url
    assert "secret" not in str([clinic.read(), clinic.read("/devices")])
    assert ok(clinic.add_patient()[1].get("/me/station"))["station_url"] is None
    agent.socket.close()
    offline = {"paired": True, "online": False, "station_url": None}
    eventually(lambda: ok(clinic.patient.get("/me/station")) == offline)


@pytest.mark.parametrize(
    "url",
    [
        "javascript:alert(1)",
        "http://127.0.0.1.elsewhere.example/",
        "http://localhost:80@elsewhere.example/",
        "http://elsewhere.example\\@127.0.0.1/",
    ],
)
def test_a_station_address_off_the_patients_computer_is_never_shown(clinic, url):
    clinic.connect(url)
    station = ok(clinic.patient.get("/me/station"))
    assert (station["online"], station["station_url"]) == (True, None)
