"""Real server, agent and fitting process. The patient and the knee are simulated."""

import re

from playwright.sync_api import expect

from tests.browser.actions import heading
from tests.browser.test_main_job import reading


def test_knee_strength_runs_from_prescription_through_fitting_to_stored_results(
    visit_of, check_accessible
):
    visit = visit_of("Tor Que")
    visit.prescribe(
        "knee-torque", mode="triggered", intensity="very_light", blocks=1, targets=2, hold_s=0.5,
        min_flexion_deg=60, calibration_effort_s=1.5, calibration_angles=2,
    )  # fmt: skip
    home = visit.start()
    visit.press_on("Push your foot forward")
    clinic = visit.open_live_view()
    visit.press_on("Ready for round")
    expect(reading(clinic, "Quadriceps force")).to_have_text(re.compile(r"\d\sN"))
    expect(clinic.get_by_text("Last trigger")).to_be_visible()
    check_accessible(clinic)
    check_accessible(home)
    visit.press_on()

    session = visit.open_stored_session()
    (result,) = session["by_side"]
    assert result["calibration"]["held_out_r2"] >= 0.5
    assert session["metrics"]["score"] == 2
    assert session["metrics"]["trigger_s"] > 0
    expect(heading(clinic, "Targets")).to_be_visible()
    expect(clinic.get_by_role("row", name="Extend to")).to_contain_text("quadriceps")
    expect(clinic.get_by_role("row", name="Flex to")).to_contain_text("hamstrings")
    check_accessible(clinic)
