"""Real server, agent and two browser pages. The patient's forearm and the hand are simulated."""

import pytest
from playwright.sync_api import expect

from rehab_protocol.therapies.hand_mirror import FINGERS
from tests.browser.actions import button, heading, press, sign_in
from tests.stack import wait_for

QUICK = {"blocks": 1, "block_limit_s": 9, "cue_s": 2, "calibration_rounds": 1} | {
    f"{finger}_speed_deg_s": 70 for finger in FINGERS
}


def carry_on(page, until):
    """A loaded machine can cause a genuine stop, after which a patient would go on."""

    def arrived():
        if until.is_visible():
            return True
        page.keyboard.press("Space")
        page.wait_for_timeout(200)
        return False

    wait_for(arrived, timeout_s=120)


def test_a_prescribed_hand_is_trained_watched_and_stored(
    shared_server, home_agent, new_page, check_accessible
):
    server = shared_server
    patient = server.add_patient("Hal Hand-Mirror")
    exercises = [{"therapy": "hand-mirror", "settings": QUICK | {"side": "left"}}]
    server.therapist.post(f"/patients/{patient['id']}/prescriptions", json={"exercises": exercises})
    home_agent.pair(server, patient)

    home = new_page(home_agent.start(), 1024, 640)
    press(home, "Space", "Start")
    expect(heading(home, "Put the band on your right forearm")).to_be_visible()
    home.keyboard.press("a")
    carry_on(home, heading(home, "Relax your right hand"))

    clinic = new_page(f"{server.url}/patients/{patient['id']}")
    sign_in(clinic, server.therapist_email)
    clinic.get_by_role("link", name="Watch").first.click()
    check_accessible(home)
    carry_on(home, home.get_by_role("img", name="The game"))
    expect(clinic.get_by_role("img", name="The game")).to_be_visible()
    expect(clinic.get_by_role("img", name="The left hand")).to_be_visible()
    clinic.get_by_role("spinbutton", name="Thumb: closed angle").fill("40")
    button(clinic, "Apply changes").click()
    expect(clinic.get_by_role("status", name="Prescription status")).to_contain_text("Applied")
    check_accessible(clinic)

    carry_on(home, heading(home, "How much pain"))
    for question in ("How much pain", "How tired"):
        expect(heading(home, question)).to_be_visible()
        home.keyboard.press("1")
        press(home, "Space", "Next")
    expect(home.get_by_text("Sent to your therapist")).to_be_visible()
    clinic.get_by_role("link", name="Open the stored session").click()

    (summary,) = server.sessions(patient)
    session = server.therapist.get(f"/sessions/{summary['id']}").json()
    metrics, confusion_s = session["metrics"], session["blocks"][0]["details"]["confusion_s"]
    right_s = sum(confusion_s[n][n] for n in range(3))
    assert session["status"] == "completed"
    assert metrics["score"] >= 1
    assert metrics["accuracy"] == pytest.approx(right_s / sum(map(sum, confusion_s)), abs=0.01)
    assert metrics["accuracy"] > 0.6
    matrix = clinic.get_by_role("table", name="Confusion matrix")
    opened = matrix.get_by_role("row").nth(2).get_by_role("cell").nth(1).inner_text()
    assert float(opened.removesuffix(" s")) == pytest.approx(confusion_s[1][1], abs=0.06)
    check_accessible(clinic)
