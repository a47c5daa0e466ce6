from playwright.sync_api import expect

from tests.browser.actions import heading


def test_a_warm_up_of_the_hand_leads_on_to_the_knee(visit_of, check_accessible):
    visit = visit_of("Wren Warm-Up")
    dose = {"block_limit_s": 5, "rest_s": 0}
    visit.prescribe_chain(
        ("passive", dose | {"limb": "hand", "side": "left"}),
        ("passive", dose | {"max_speed_deg_s": 45, "min_flexion_deg": 70}),
    )
    home = visit.start()
    visit.press_on("exoskeleton on your left hand")
    check_accessible(home)
    clinic = visit.open_live_view()
    expect(clinic.get_by_role("img", name="The left hand")).to_be_visible()
    visit.press_on("Fasten the straps")
    visit.press_on()

    hand, knee = visit.open_stored_session()["blocks"]
    assert (hand["side"], knee["side"]) == ("left", "right")
    assert hand["metrics"]["range_deg"] > 5
    assert 18 < knee["metrics"]["range_deg"] < 21
    expect(heading(clinic, "Passive movement, left").first).to_be_visible()
    check_accessible(clinic)
