from playwright.sync_api import expect

from tests.browser.actions import heading


def test_from_prescription_through_fitting_to_stored_poses(visit_of, check_accessible):
    visit = visit_of("Ari Arm")
    visit.prescribe(
        "arm-decoder", blocks=1, poses=3, recording_s=15, tolerance_deg=20, min_vaf=30, hold_s=1.5
    )
    home = visit.start()
    visit.press_on("Move your arm freely")
    check_accessible(home)
    clinic = visit.open_live_view()
    visit.press_on("Learning how you move")
    expect(home.get_by_role("progressbar")).to_be_visible()
    visit.press_on("Ready for round")
    expect(clinic.get_by_role("region", name="Readings")).to_contain_text("Decoded elbow")
    check_accessible(clinic)
    visit.press_on()

    session = visit.open_stored_session()
    (calibrated,) = (event for event in session["events"] if event["type"] == "calibrated")
    assert session["status"] == "completed"
    assert session["metrics"]["score"] >= 2
    expect(clinic.get_by_text(f"{calibrated['figures']['vaf']:.1%}").first).to_be_visible()
    expect(heading(clinic, "Poses, right arm")).to_be_visible()
    expect(clinic.get_by_role("cell", name="Matched")).to_have_count(session["metrics"]["score"])
    check_accessible(clinic)
