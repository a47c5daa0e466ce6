import json
from datetime import datetime, time, timedelta
from zoneinfo import ZoneInfo

import pytest
from sqlalchemy import event

from rehab_protocol.events import Rated
from tests.backend.people import PASSWORD, error, new_email, ok
from tests.backend.records import block, make_header


def test_a_change_keeps_what_it_leaves_out(clinic):
    name = "Zoë <b>O'Neil</b>; --"
    ok(clinic.therapist.patch(clinic.path, {"birth_date": "1950-02-03", "time_zone": "Asia/Tokyo"}))
    ok(clinic.therapist.patch(clinic.path, {"name": name, "birth_date": None}))
    kept = {"name": name, "birth_date": None, "time_zone": "Asia/Tokyo", "notes": "Private"}
    assert clinic.read().items() >= kept.items()
    assert ok(clinic.patient.get("/me"))["name"] == name


@pytest.mark.parametrize(
    "bad",
    [
        {"name": None},
        {"name": "\ud800"},
        {"time_zone": "../etc"},
        {"birth_date": "2999-01-01"},
        {"affected_side": "up"},
        {"clinic_id": "other"},
    ],
)
def test_bad_details_are_refused_by_field(server, clinic, bad):
    headers = clinic.therapist.headers | {"Content-Type": "application/json"}
    response = server.http.patch(clinic.path, content=json.dumps(bad), headers=headers)
    assert error(response, 422)["fields"].keys() == bad.keys()


def test_a_refused_sign_in_leaves_no_patient_behind(clinic):
    new = {"name": "Second", "email": clinic.patient.email}
    error(clinic.therapist.post("/patients", new), 422)
    error(clinic.therapist.post("/patients", new | {"password": PASSWORD}), 409)
    assert ok(clinic.therapist.get("/patients"))["total"] == 1


def test_a_sign_in_can_be_given_later_and_replaced(server, clinic):
    patient_id = ok(clinic.therapist.post("/patients", {"name": "Later"}))["id"]
    path, account = f"/patients/{patient_id}/account", {"email": new_email(), "password": PASSWORD}
    ok(clinic.therapist.put(path, account))
    patient = server.sign_in(account["email"])
    assert ok(patient.get("/me"))["patient_id"] == patient_id
    ok(clinic.therapist.put(path, account))
    error(patient.get("/me"), 401)


def test_notes_stay_with_the_therapists(clinic):
    assert ok(clinic.patient.get(clinic.path))["notes"] is None
    assert "Private" not in clinic.admin.get("/roster").text


def test_an_assignment_gives_and_takes_access(clinic):
    colleague = clinic.add_therapist()
    assignment = f"{clinic.path}/therapists/{colleague.id}"
    for _ in range(2):
        ok(clinic.admin.put(assignment))
    ok(colleague.get(clinic.path))
    assert len(ok(clinic.admin.get("/roster"))["items"][0]["therapists"]) == 2
    ok(clinic.admin.delete(assignment))
    error(colleague.get(clinic.path), 404)
    error(clinic.admin.put(f"{clinic.path}/therapists/{clinic.admin.id}"), 409)


def test_the_week_is_the_patients_own(clinic, agent):
    # A zone where it is about noon, so that the day cannot turn during the test.
    zone = ZoneInfo(f"Etc/GMT{(datetime.now(ZoneInfo('UTC')).hour - 12) or 1:+d}")
    ok(clinic.therapist.patch(clinic.path, {"time_zone": zone.key}))
    edge = datetime.combine(datetime.now(zone).date() - timedelta(days=6), time(), zone)
    for minutes, pain in ((1, 3), (-1, 9)):
        header = make_header(edge + timedelta(minutes=minutes))
        rated = Rated(time_s=1, pain=pain, fatigue=None)
        agent.start(block(active_s=90), rated, header=header, live=False)
    live = str(agent.start().id)
    clinic.prescribe()
    (patient,) = ok(clinic.therapist.get("/patients"))["items"]
    expected = {
        "sessions_7d": 2,
        "active_minutes_7d": 1.5,
        "latest_pain": 3,
        "live_session_id": live,
        "device_online": True,
        "therapy": "knee-game",
        "prescription_version": 2,
    }
    assert patient.items() >= expected.items()
    assert patient["last_session"]["id"] == live


def test_more_patients_take_no_more_queries(server, clinic):
    def queries():
        seen = []

        def note(*arguments):
            seen.append(arguments[2])

        event.listen(server.database.engine, "before_cursor_execute", note)
        ok(clinic.therapist.get("/patients"))
        event.remove(server.database.engine, "before_cursor_execute", note)
        return sum(sql.startswith("SELECT") and "WHERE devices.id =" not in sql for sql in seen)

    for_one = queries()
    for _ in range(3):
        clinic.path = f"/patients/{clinic.add_patient()[0]}"
        clinic.prescribe()
        clinic.grant = clinic.pair()
        clinic.connect().start(block(active_s=1))
    assert queries() == for_one > 0
    page = ok(clinic.therapist.get("/patients", limit=3, offset=3))
    assert (len(page["items"]), page["total"]) == (1, 4)
