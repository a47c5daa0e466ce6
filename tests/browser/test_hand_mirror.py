"""Real server, agent and two browser pages. The patient's forearm and the hand are simulated."""

import pytest
from playwright.sync_api import expect

from rehab_protocol.therapies.base import FINGERS
from tests.browser.actions import button

QUICK = {"blocks": 1, "block_limit_s": 9, "cue_s": 2, "calibration_rounds": 1} | {
    f"{finger}_speed_deg_s": 70 for finger in FINGERS
}


def test_a_prescribed_hand_is_trained_watched_and_stored(visit_of, check_accessible):
    visit = visit_of("Hal Hand-Mirror")
    visit.prescribe("hand-mirror", **QUICK)
    home = visit.start(width=1024, height=640)
    visit.press_on("Put the band on your left forearm")
    visit.press_on("(Relax|Open|Close) your left hand")
    clinic = visit.open_live_view()
    check_accessible(home)
    expect(clinic.get_by_role("img", name="The right hand")).to_be_visible()
    clinic.get_by_role("spinbutton", name="Thumb: closed angle").fill("40")
    button(clinic, "Apply changes").click()
    expect(clinic.get_by_role("status", name="Prescription status")).to_contain_text("2")
    check_accessible(clinic)
    visit.press_on("Round 1")
    expect(clinic.get_by_role("img", name="The game")).to_be_visible()
    visit.press_on()

    session = visit.open_stored_session()
    metrics, confusion_s = session["metrics"], session["blocks"][0]["details"]["confusion_s"]
    right_s = sum(confusion_s[n][n] for n in range(3))
    assert session["status"] == "completed"
    assert metrics["score"] >= 1
    assert metrics["range_deg"] < 61  # 63 with the thumb as first prescribed
    assert metrics["accuracy"] == pytest.approx(right_s / sum(map(sum, confusion_s)), abs=0.01)
    assert metrics["accuracy"] > 0.6
    matrix = clinic.get_by_role("table", name="Confusion matrix")
    opened = matrix.get_by_role("row").nth(2).get_by_role("cell").nth(1).inner_text()
    assert float(opened.removesuffix(" s")) == pytest.approx(confusion_s[1][1], abs=0.06)
    check_accessible(clinic)
