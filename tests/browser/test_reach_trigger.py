from playwright.sync_api import expect

from tests.browser.actions import heading


def test_a_muscle_starts_the_reach_and_the_therapist_sees_it_by_direction(
    visit_of, check_accessible
):
    visit = visit_of("Rae Reach")
    dose = {"blocks": 1, "reaches": 2, "dwell_s": 1, "move_s": 1.5}
    visit.prescribe("reach-trigger", target_muscles="N,NE: 2", auto_start=False, **dose)
    home = visit.start()
    visit.press_on("Put the sensor on your right arm")
    clinic = visit.open_live_view()
    visit.press_on("Ready for round 1")
    check_accessible(home)
    visit.press_on("^Round 1")
    expect(clinic.get_by_role("img", name="The game")).to_be_visible()
    check_accessible(clinic)
    visit.press_on()

    (block,) = visit.open_stored_session()["blocks"]
    reaches = [(r["target"], r["trigger"], r["muscle"]) for r in block["details"]["reaches"]]
    assert reaches == [(0, "muscle", 1), (1, "muscle", 1)]
    assert block["metrics"]["score"] == 2
    expect(heading(clinic, "Reaches by direction")).to_be_visible()
    expect(clinic.get_by_role("img", name="Triggering muscle: N Ch. 2, NE Ch. 2")).to_be_visible()
    onset_s = block["details"]["reaches"][0]["muscle_s"]
    compass = clinic.get_by_role("img", name="Muscle onset: N ")
    shown_s = float(compass.get_attribute("aria-label").split()[3])
    assert abs(shown_s - onset_s) < 0.006
    expect(clinic.get_by_role("row", name="2. NE")).to_contain_text("Anterior deltoid")
    check_accessible(clinic)
