"""Every route, for everyone who might knock."""

import pytest
from fastapi.routing import APIWebSocketRoute

from backend.app import ROUTERS
from rehab_protocol.events import Ended
from tests.backend.people import PASSWORD, Clinic, Person, error, new_email, ok
from tests.backend.records import PLAN, stop

PUBLIC = {
    "GET /healthz",
    "POST /auth/token",
    "POST /auth/login",
    "POST /auth/logout",
    "POST /pairing/claim",
}
# The answers to: the admin, the assigned therapist, the patient, then to an admin, a therapist
# and a patient who have nothing to do with that patient.
ANYONE = (200, 200, 200, 200, 200, 200)
CHART = (403, 200, 200, 403, 404, 404)
RECORD = (404, 200, 200, 404, 404, 404)


def admins(own, foreign):
    return (own, 403, 403, foreign, 403, 403)


def therapists(own, foreign=404):
    return (403, own, 403, 403, foreign, 403)


RULES = {
    "GET /me": ANYONE,
    "POST /me/password": (204,) * 6,
    "GET /me/station": (403, 403, 200, 403, 403, 200),
    "GET /therapies": ANYONE,
    "POST /users": admins(201, 201),
    "GET /users": admins(200, 200),
    "PATCH /users/{user_id}": admins(200, 404),
    "GET /roster": admins(200, 200),
    "PUT /patients/{patient_id}/therapists/{user_id}": admins(204, 404),
    "DELETE /patients/{patient_id}/therapists/{user_id}": admins(204, 404),
    "POST /patients": therapists(201, 201),
    "GET /patients": (403, 200, 200, 403, 200, 200),
    "GET /patients/{patient_id}": CHART,
    "PATCH /patients/{patient_id}": therapists(200),
    "POST /patients/{patient_id}/pairing-codes": therapists(201),
    "GET /patients/{patient_id}/devices": CHART,
    "POST /patients/{patient_id}/prescriptions": therapists(201),
    "GET /patients/{patient_id}/prescriptions": CHART,
    "GET /patients/{patient_id}/prescriptions/current": CHART,
    "GET /patients/{patient_id}/progress": CHART,
    "GET /sessions": ANYONE,
    "GET /sessions/{session_id}": RECORD,
    "GET /sessions/{session_id}/signals": RECORD,
    "POST /sessions/{session_id}/stop": (404, 409, 409, 404, 404, 404),
    "GET /stop-reasons": ANYONE,
    "GET /alerts": therapists(200, 200),
    "POST /alerts/acknowledge": therapists(204),
    "SOCKET /sessions/{session_id}/live": (404, 101, 101, 404, 404, 404),
    "SOCKET /agent/ws": (401,) * 6,
    "DELETE /devices/{device_id}": therapists(204),
    "PUT /patients/{patient_id}/account": therapists(204),  # last: it signs the patient out
}


def body_for(route, alert_id):
    account = {"email": new_email(), "password": PASSWORD}
    return {
        "POST /me/password": {"current_password": PASSWORD, "new_password": PASSWORD},
        "POST /users": {**account, "name": "New", "role": "therapist"},
        "PATCH /users/{user_id}": {"active": True},
        "POST /patients": {"name": "New"},
        "PATCH /patients/{patient_id}": {},
        "PUT /patients/{patient_id}/account": account,
        "POST /patients/{patient_id}/prescriptions": PLAN,
        "POST /alerts/acknowledge": {"ids": [alert_id]},
    }.get(route)


@pytest.fixture
def knock(server, clinic, agent):
    ids = {
        "patient_id": clinic.patient_id,
        "device_id": clinic.grant["device_id"],
        "session_id": agent.start(stop("unheard_of"), Ended(time_s=1, outcome="completed")).id,
        "alert_id": ok(clinic.therapist.get("/alerts"))["items"][0]["id"],
        "user_id": clinic.add_therapist().id,
    }

    def knock(person, route):
        method, path = route.format(**ids).split()
        if method == "SOCKET":
            return server.handshake(path, person.headers)
        response = person.request(method, path, body_for(route, ids["alert_id"]))
        if person not in (clinic.admin, clinic.therapist, clinic.patient):
            assert not any(str(secret) in response.text for secret in ids.values()), route
        return response.status_code

    return knock


def test_every_route_has_a_rule(server):
    paths = server.app.openapi()["paths"]
    routes = {f"{m.upper()} {p.removeprefix('/api/v1')}" for p in paths for m in paths[p]}
    for route in (route for router in ROUTERS for route in router.routes):
        methods = ["SOCKET"] if isinstance(route, APIWebSocketRoute) else route.methods
        routes |= {f"{method} {route.path}" for method in methods}
    assert routes == PUBLIC | set(RULES)


def test_each_role_gets_its_answer_and_another_clinic_gets_nothing(server, clinic, knock):
    other = Clinic(server)
    own = (clinic.admin, clinic.therapist, clinic.patient)
    people = (*own, other.admin, other.therapist, other.patient)
    answers = {route: tuple(knock(p, route) for p in people[::-1])[::-1] for route in RULES}
    assert answers == RULES


def test_colleagues_and_fellow_patients_get_no_more_than_another_clinic(clinic, knock):
    people = (clinic.add_therapist(), clinic.add_patient()[1])
    answers = {route: tuple(knock(person, route) for person in people) for route in RULES}
    assert answers == {route: rule[4:] for route, rule in RULES.items()}


def test_strangers_get_401_everywhere(server, knock):
    for token in (None, "made-up"):
        assert {knock(Person(server, token), route) for route in RULES} == {401}


def test_a_device_token_opens_only_the_agent_socket(server, clinic, knock):
    device = Person(server, clinic.grant["token"])
    assert [route for route in RULES if knock(device, route) != 401] == ["SOCKET /agent/ws"]


def test_an_admin_lists_no_sessions(clinic, agent):
    agent.start()
    assert ok(clinic.therapist.get("/sessions"))["total"] == 1
    assert ok(clinic.admin.get("/sessions")) == {"items": [], "total": 0}


@pytest.mark.parametrize(
    ("method", "path", "signed_in"),
    [
        ("GET", "/api", 404),
        ("GET", "/api/v2/anything", 404),
        ("GET", "/api/v1/agent/ws", 404),
        ("DELETE", "/api/v1/sessions", 405),
        ("POST", "/api/v1/patients", 422),
        ("GET", "/api/v1/sessions/not-an-id", 422),
        ("GET", "/api/v1/sessions?limit=0", 422),
    ],
)
def test_a_wrong_request_tells_a_stranger_nothing(server, clinic, method, path, signed_in):
    for headers, status in (({}, 401), (clinic.therapist.headers, signed_in)):
        headers = {**headers, "Content-Type": "application/json"}
        response = server.http.request(method, server.url + path, content=b"{", headers=headers)
        assert error(response, status).keys() >= {"code", "message"}
