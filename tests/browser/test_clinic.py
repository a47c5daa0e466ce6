import re

import httpx
import pytest
from playwright.sync_api import expect
from websockets.sync.client import connect

from backend.guard import COOKIE, COOKIE_PATH
from rehab_protocol import wire
from rehab_protocol.devices import SensorHealth
from rehab_protocol.events import Notice
from rehab_protocol.stops import STOP_REASONS
from tests.backend import people
from tests.backend.records import make_frame, stop
from tests.browser.actions import button, heading, sign_in
from tests.stack import PASSWORD

MARKUP = '<img src=x onerror="throw 1"><b>bold</b>'
SET_HIDDEN = """value => {
    Object.defineProperty(document, "hidden", { value, configurable: true });
    document.dispatchEvent(new Event("visibilitychange"));
}"""


@pytest.fixture
def server(shared_server):
    return shared_server


@pytest.fixture
def visit(server, new_page):
    def signed_in(path="/", email=server.therapist_email):
        client = server.therapist if email == server.therapist_email else server.sign_in(email)
        token = client.headers["Authorization"].split()[1]
        page = new_page("about:blank")
        cookie = {"name": COOKIE, "value": token, "domain": "127.0.0.1", "path": COOKIE_PATH}
        page.context.add_cookies([cookie])
        page.clock.install()
        page.goto(server.url + path)
        expect(button(page, "Sign out")).to_be_visible()
        return page

    return signed_in


@pytest.fixture
def scripted(server):
    """A patient, and a computer of theirs that sends only what the test tells it to."""
    patient = server.add_patient("Sam Scripted")
    code = server.therapist.post(f"/patients/{patient['id']}/pairing-codes").json()["code"]
    grant = server.therapist.post("/pairing/claim", json={"code": code, "device_name": "PC"}).json()
    url = server.url.replace("http", "ws") + wire.AGENT_PATH
    headers = {"Authorization": f"Bearer {grant['token']}"}
    with connect(url, additional_headers=headers, proxy=None) as socket:
        yield patient, people.Agent(socket, None)


def skip_to_next_poll(page):
    page.clock.fast_forward(4000)


def number(page, name):
    return page.get_by_role("spinbutton", name=name, exact=True)


def current_plan(server, patient_id):
    return server.therapist.get(f"/patients/{patient_id}/prescriptions/current").json()


def test_only_the_right_password_signs_in_and_signing_out_lasts(server, new_page, check_accessible):
    page = new_page(server.url)
    sign_in(page, server.therapist_email, "not the password")
    expect(page.get_by_role("alert")).to_contain_text("password")
    check_accessible(page)

    sign_in(page, server.therapist_email)
    expect(page.get_by_role("heading", name="Patients")).to_be_visible()
    button(page, "Sign out").click()
    expect(page.get_by_role("heading", name="Sign in")).to_be_visible()
    page.reload()
    expect(page.get_by_role("heading", name="Sign in")).to_be_visible()


def test_a_therapist_adds_a_patient_and_prescribes_both_legs(server, visit, check_accessible):
    page = visit()
    button(page, "Add patient").click()
    page.get_by_label("Name", exact=True).fill("Nina New")
    page.get_by_label("Affected side").select_option("Left")
    check_accessible(page)
    button(page, "Save patient").click()
    page.get_by_role("link", name="Write a prescription").click()

    number(page, "Effort ceiling").fill("150")
    expect(page.get_by_role("alert")).to_have_text("Enter at most 100%")
    number(page, "Effort ceiling").fill("45")
    number(page, "Most extended angle").fill("88")
    button(page, "Save prescription").click()
    expect(page.get_by_role("alert")).to_contain_text("at least 5° below the resting angle")
    check_accessible(page)
    number(page, "Most extended angle").fill("50")
    number(page, "Time limit").fill("25")
    page.get_by_label("Supervision").select_option("On")
    page.get_by_text("Spasm guard", exact=True).first.click()
    page.locator("[name=antagonist_channels]").fill("5,6")
    button(page, "Add the other side").click()
    button(page, "Save prescription").click()

    expect(page.get_by_role("region", name="Prescription")).to_contain_text("Version 1")
    check_accessible(page)
    plan = current_plan(server, page.url.rsplit("/", 1)[1])
    assert [
        (s["side"], s["effort_ceiling"], s["min_flexion_deg"])
        for s in (exercise["settings"] for exercise in plan["exercises"])
    ] == [("left", 0.45, 50), ("right", 0.45, 50)]
    assert (plan["time_limit_min"], plan["supervised"]) == (25, True)
    assert plan["exercises"][0]["settings"]["antagonist_channels"] == "5,6"
    expect(page.get_by_role("region", name="Prescription")).to_contain_text("SupervisionOn")


def test_exercises_are_added_on_the_same_side_reordered_and_removed(server, visit):
    patient = server.add_patient(side="left")
    page = visit(f"/patients/{patient['id']}/prescribe")
    first, second = (page.get_by_role("region", name=f"Exercise {place}") for place in (1, 2))
    for name in ("Add an exercise", "Add the other side"):
        button(page, name).click()
    second.locator("[name=therapy]").select_option("passive")
    button(first, "Move down").click()
    button(second, "Remove").click()
    button(page, "Save prescription").click()

    page.get_by_role("region", name="Prescription").get_by_text("Version 2").wait_for()
    exercises = current_plan(server, patient["id"])["exercises"]
    assert [(e["therapy"], e["settings"]["side"]) for e in exercises] == [
        ("passive", "left"),
        ("knee-game", "right"),
    ]


def test_a_colleagues_newer_prescription_is_never_overwritten_unseen(server, visit):
    patient = server.add_patient()
    page = visit(f"/patients/{patient['id']}/prescribe")
    number(page, "Lives").fill("7")
    server.prescribe(patient, max_speed_deg_s=40)
    page.keyboard.press("Enter")

    expect(page.get_by_role("alert")).to_contain_text("Top speed: 90°/s → 40°/s")
    assert current_plan(server, patient["id"])["version"] == 2
    button(page, "Start again from version 2").click()
    expect(number(page, "Top speed")).to_have_value("40")


def test_leaving_unsaved_edits_needs_a_second_word(server, visit):
    page = visit(f"/patients/{server.add_patient()['id']}/prescribe")
    cancel = page.get_by_role("link", name="Cancel")
    cancel.click()
    page.get_by_role("link", name="Change prescription").click()
    number(page, "Lives").fill("7")
    with page.expect_event("dialog", lambda dialog: dialog.dismiss() or True):
        page.evaluate("setTimeout(() => location.reload())")
    page.evaluate("history.back()")
    button(page, "Keep editing").click()
    expect(number(page, "Lives")).to_have_value("7")
    cancel.click()
    button(page, "Discard changes").click()
    expect(heading(page, "Details")).to_be_visible()


def test_a_safety_stop_reaches_any_page_and_is_acknowledged(visit, scripted, check_accessible):
    patient, agent = scripted
    reason, label = next((key, known.label) for key, known in STOP_REASONS.items() if known.alerts)
    page = visit(f"/patients/{patient['id']}/prescribe")
    expect(number(page, "Lives")).to_be_visible()
    notice = Notice(time_s=0.1, message="Channel 2 is left out.")
    header = agent.start(notice, stop("from_the_future"), stop(reason, 0.9))
    skip_to_next_poll(page)
    expect(page.get_by_role("status", name="New alerts")).to_contain_text(f"Sam Scripted, {label}")
    page.get_by_role("button", name="safety alerts").click()
    expect(page.get_by_role("dialog")).to_contain_text(label)
    page.keyboard.press("Escape")

    alerts = page.get_by_role("region", name="Safety alerts")
    for link in ("Sam Scripted", "MyoRehab home"):
        page.get_by_role("link", name=link).click()
        expect(alerts).to_contain_text("Sam ScriptedSimulated")
    check_accessible(page)
    group = alerts.get_by_role("listitem").filter(has_text="Sam Scripted")
    button(group, "Acknowledge all 2").click()
    expect(group).to_be_hidden()
    page.goto(f"{page.url}sessions/{header.id}")
    expect(alerts).to_contain_text("Acknowledged by Tess Therapist")
    for text in (label, notice.message):
        expect(page.get_by_role("region", name="Events")).to_contain_text(text)


def test_supervision_lasts_only_while_the_live_view_is_in_sight(server, visit, scripted):
    patient, agent = scripted
    plan = {"exercises": [{"therapy": "knee-game"}], "supervised": True}
    server.therapist.post(f"/patients/{patient['id']}/prescriptions", json=plan)
    assert agent.receive().prescription.supervised
    header = agent.start()
    page = visit(f"/sessions/{header.id}/live")
    assert agent.receive().watching
    sensor = SensorHealth(connected=False, battery_percent=12, lost_samples=34)
    frame = make_frame().model_copy(update={"sensor": sensor, "prescription_version": 2})
    agent.send(wire.ShowFrame(session_id=header.id, frame=frame))
    expect(page.get_by_label("Sensor", exact=True)).to_have_text(
        "BandDisconnectedBattery 12%, low34 samples lost"
    )
    expect(page.get_by_text("Supervised: keep this page in view")).to_be_visible()

    for hidden in (True, False):  # a headless browser never hides a page by itself
        page.evaluate(SET_HIDDEN, hidden)
        while agent.receive().watching is hidden:  # a busy page may have missed a roll call
            pass
    number(page, "Top speed").fill("40")
    button(page, "Apply changes").click()
    expect(page.get_by_text("Version 3")).to_be_visible()
    assert current_plan(server, patient["id"])["supervised"]
    agent.socket.close()
    expect(page.get_by_role("status", name="Connection")).to_have_text("Patient offline")
    expect(page.get_by_text("Battery 12%")).to_be_hidden()


def test_unsaved_work_is_hidden_but_kept_when_a_sign_in_ends(server, visit):
    patient = server.add_patient()
    page = visit(f"/patients/{patient['id']}/prescribe")
    number(page, "Lives").fill("7")
    page.context.clear_cookies()
    skip_to_next_poll(page)

    expect(page.get_by_text("Your sign-in has ended")).to_be_visible()
    expect(page.get_by_text(patient["name"])).to_be_hidden()
    sign_in(page, server.therapist_email)
    button(page, "Save prescription").click()
    expect(page.get_by_text("Version 2", exact=True)).to_be_visible()
    assert current_plan(server, patient["id"])["exercises"][0]["settings"]["lives"] == 7


def test_the_shown_command_pairs_a_computer_which_can_be_revoked(server, visit, home_agent):
    patient = server.add_patient()
    page = visit(f"/patients/{patient['id']}")
    button(page, "Create pairing code").click()
    program, *arguments = page.get_by_role("code").inner_text().split()
    assert program == "myorehab-agent"
    assert home_agent.cli(*arguments).returncode == 0
    skip_to_next_poll(page)

    expect(page.get_by_text("is now paired")).to_be_visible()
    page.get_by_role("button", name="Revoke").click()
    button(page, "Revoke this computer").click()
    expect(page.get_by_text("No computer is paired")).to_be_visible()
    expect(page.get_by_role("code")).to_be_hidden()


def test_a_patient_is_led_from_home_to_a_session_that_the_therapist_can_stop(
    server, visit, home_agent, check_accessible
):
    patient = server.add_patient("Hal Home", blocks=3, block_limit_s=600, rest_s=20)
    home = visit(email=patient["email"])
    expect(home.get_by_text("3 rounds of up to 10 min. Rest for 20 s")).to_be_visible()
    expect(home.get_by_text("stops by itself after 90 minutes")).to_be_visible()
    expect(home.get_by_text("Your computer is not set up yet")).to_be_visible()
    home_agent.pair(server, patient)
    skip_to_next_poll(home)
    expect(home.get_by_text("myorehab-agent run")).to_be_visible()
    station_url = home_agent.start("--autoplay")
    skip_to_next_poll(home)
    expect(home.get_by_role("link", name="Start session")).to_have_attribute("href", station_url)
    check_accessible(home)

    page = visit()
    watch = page.get_by_role("row", name="Hal Home").get_by_role("link", name="Watch live")
    expect(watch).to_be_visible()
    check_accessible(page)
    watch.click()
    expect(number(page, "Top speed")).to_be_visible()
    check_accessible(page)

    page.context.set_offline(True)
    button(page, "Stop session").click()
    expect(page.get_by_text("The session may still be running")).to_be_visible()
    page.context.set_offline(False)
    button(page, "Stop session").click()
    expect(page.get_by_text("The session may still be running")).to_be_hidden()
    page.get_by_role("link", name="Open the stored session").click()
    expect(page.get_by_role("region", name="Events")).to_contain_text("Stopped by the therapist")
    expect(page.get_by_role("img", name="Plot of Knee angle")).to_be_visible()
    check_accessible(page)


def test_what_people_type_stays_text(server, visit):
    patient = server.add_patient(MARKUP)
    path = f"/patients/{patient['id']}"
    server.therapist.patch(path, json={"diagnosis": MARKUP, "notes": MARKUP})
    plan = {"exercises": [{"therapy": "knee-game"}], "instructions": MARKUP}
    server.therapist.post(f"{path}/prescriptions", json=plan)

    for page, times in ((visit(path), 4), (visit(email=patient["email"]), 2)):
        expect(page.get_by_role("main").get_by_text(MARKUP)).to_have_count(times)
        expect(page.locator("main img, main b")).to_have_count(0)


def test_a_changed_password_replaces_the_old_one(server, visit):
    email = server.add_patient()["email"]
    page = visit(email=email)
    button(page, "Change password").click()
    page.get_by_label("Current password").fill(PASSWORD)
    page.get_by_label("New password").fill("short")
    button(page, "Save password").click()
    expect(page.get_by_label("New password")).to_have_accessible_description(re.compile("^Use at"))
    page.get_by_label("New password").fill("a newer long password")
    button(page, "Save password").click()

    expect(page.get_by_text("Your password is changed")).to_be_visible()
    old = {"username": email, "password": PASSWORD}
    assert httpx.post(f"{server.url}/api/v1/auth/token", data=old).status_code == 401
    server.sign_in(email, "a newer long password")


def test_an_admin_adds_a_therapist_and_assigns_a_patient(server, visit, check_accessible):
    server.add_patient("Shay Shared")
    page = visit(email=server.admin_email)
    button(page, "Add staff member").click()
    page.get_by_label("Name", exact=True).fill("Cole Colleague")
    page.get_by_label("Email").fill("cole@test.example")
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    button(page, "Save staff member").click()
    button(page, "Assign a therapist to Shay Shared").click()
    button(page, "Save assignment").click()

    expect(button(page, "Unassign Cole Colleague from Shay Shared")).to_be_visible()
    check_accessible(page)
    patients = server.sign_in("cole@test.example").get("/patients").json()["items"]
    assert [patient["name"] for patient in patients] == ["Shay Shared"]
