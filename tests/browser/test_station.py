import json
import re

import pytest
from playwright.sync_api import expect

from tests.browser.actions import button, heading, press
from tests.stack import wait_for
from tests.station_client import StationClient

# From inside the page, so that a busy machine cannot delay the press until the guard has lifted.
PRESS_AS_IT_APPEARS = """() => new MutationObserver((_, observer) => {
    if (![...document.querySelectorAll("button")].some((b) => b.innerText.includes("Carry on")))
        return;
    observer.disconnect();
    setTimeout(() => dispatchEvent(new KeyboardEvent("keydown", { key: " " })));
}).observe(document.body, { childList: true, subtree: true })"""
# A headless browser never hides a tab, so the page is told what a real one would tell it.
SET_HIDDEN = """(hidden) => {
    Object.defineProperty(document, "hidden", { value: hidden, configurable: true });
    document.dispatchEvent(new Event("visibilitychange"));
}"""


@pytest.fixture
def second_page(own_server, home_agent):
    """While `visible`, it keeps a browser that axe or a busy machine stalls from causing a stop."""
    plan = {"side": "left", "blocks": 2, "block_limit_s": 5, "rest_s": 600}
    home_agent.pair(own_server, own_server.add_patient("Pat Test", **plan))
    own_server.stop()
    with StationClient(home_agent.start()) as client:
        yield client


def test_a_patient_trains_by_keyboard_alone_with_the_server_down(
    second_page, home_agent, new_page, check_accessible
):
    page = new_page(home_agent.url)

    def see(title):
        expect(heading(page, title)).to_be_attached()
        expect(page.get_by_role("button", name="Stop")).to_be_in_viewport(ratio=1)
        check_accessible(page)

    see("Hello, Pat Test")
    press(page, "Space", "Start")
    see("Put the band on your left thigh")
    expect(page.get_by_text("Simulated", exact=True)).to_be_visible()
    press(page, "Enter", "Continue")
    see("Fasten the straps")
    press(page, "Space", "Continue")

    page.keyboard.down("ArrowUp")
    see("Relax your leg")
    see("Tighten your thigh")
    see("Ready for round 1")
    page.keyboard.up("ArrowUp")
    press(page, "Space", "Play")
    second_page.reach("playing")

    def stop_reason():
        return (second_page.frame["stop"] or {}).get("reason")

    second_page.visible = False
    page.evaluate(SET_HIDDEN, True)
    assert wait_for(stop_reason) == "page_hidden"
    page.evaluate(SET_HIDDEN, False)
    press(page, "Space", "Carry on")
    wait_for(lambda: not stop_reason())
    page.close()
    assert wait_for(stop_reason) == "page_hidden"
    second_page.visible = True
    page, sent = page.context.new_page(), []
    page.on("websocket", lambda socket: socket.on("framesent", lambda text: sent.append(text)))
    page.goto(home_agent.url)
    expect(page.get_by_text("This page was out of sight")).to_be_visible()
    press(page, "Space", "Carry on")
    expect(heading(page, "Round 1")).to_be_attached()

    page.keyboard.down("ArrowUp")
    expect(page.get_by_role("img", name="The left knee, bent 36 degrees")).to_be_visible()
    check_accessible(page)
    page.evaluate(PRESS_AS_IT_APPEARS)
    page.keyboard.press("Escape")
    page.keyboard.up("ArrowUp")
    expect(page.get_by_role("button", name="Carry on")).to_be_enabled()  # still stopped
    see("Stopped")
    press(page, "f", "Finish for today")
    see("Before you finish")
    expect(page.get_by_text("Your leg is still raised. Lower it")).to_be_visible()
    press(page, "b", "Back")
    press(page, "Space", "Carry on")
    press(page, "Space", "Fly")

    expect(page.get_by_role("img", name="The game")).to_be_visible()
    wait_for(lambda: fly_until_rest(page))
    see("Well done. Now rest")
    press(page, "f", "Finish for today")

    see("How much pain")
    page.keyboard.press("2")
    page.keyboard.press("ArrowRight")
    press(page, "Space", "Next")
    see("How tired")
    page.keyboard.type("10")
    press(page, "Space", "Next")

    see("Well done today")
    expect(page.get_by_text("Saved on this computer")).to_be_visible()
    ratings = [json.loads(message)["command"] for message in sent if '"rate"' in message]
    assert ratings == [{"type": "rate", "pain": 3, "fatigue": 10}]
    press(page, "Space", "Done")
    expect(heading(page, "Hello, Pat Test")).to_be_visible()


def fly_until_rest(page):
    """The bird waits after a hit, and a loaded machine can cause a genuine safety stop."""
    if page.get_by_role("button", name=re.compile("Fly|Carry on"), disabled=False).is_visible():
        page.keyboard.press("Space")
    return heading(page, "Now rest").is_visible()


def test_a_chain_of_therapies_shows_each_with_its_own_figures(visit_of, check_accessible):
    visit = visit_of("Chris Chain")
    dose = {"blocks": 1, "block_limit_s": 5, "rest_s": 0}
    visit.prescribe_chain(("passive", dose | {"limb": "hand"}), ("knee-game", dose))
    home = visit.start()
    visit.press_on("exoskeleton on your right hand")
    visit.press_on("Round 1")
    expect(home.get_by_text("Exercise 1 of 2")).to_be_visible()
    visit.press_on("Put the band on your right thigh")
    expect(home.get_by_text("Next: Knee game")).to_be_visible()
    visit.press_on()
    expect(home.get_by_role("heading", level=2)).to_have_text(["Passive movement", "Knee game"])
    expect(button(home, "Done")).to_be_in_viewport(ratio=1)
    check_accessible(home)

    session, clinic = visit.open_stored_session(), visit.clinic
    game = session["by_side"][-1]
    expect(home.locator("dt:text-is('Points') + dd")).to_have_text(
        f"{game['metrics']['score']:.0f}"
    )
    assert session["therapies"] == ["passive", "knee-game"]
    assert session["metrics"] == pytest.approx(session["blocks"][0]["metrics"])
    summary = clinic.get_by_role("region", name="Summary")
    expect(summary.locator("dt:text-is('Active time') + dd")).to_have_text(["5 s", "5 s"])
    check_accessible(clinic)
    clinic.get_by_role("link", name="Chris Chain").click()
    expect(clinic.get_by_role("img", name="Plot of Calibrated strength")).to_be_visible()
    expect(clinic.get_by_role("cell", name="Passive movement, Knee game")).to_be_visible()


def test_only_the_right_key_unlocks_the_page_which_outlasts_the_agent(
    home_agent, new_page, check_accessible
):
    url = home_agent.start()
    address = url.split("#")[0]
    page = new_page(f"{address}#key=wrong")
    expect(heading(page, "This page is locked")).to_be_visible()
    check_accessible(page)

    page.goto(url)
    expect(heading(page, "Join your clinic")).to_be_visible()
    expect(page).to_have_url(address)
    check_accessible(page)

    home_agent.stop()
    expect(heading(page, "MyoRehab is not running")).to_be_visible()
    check_accessible(page)
    home_agent.start("--port", address.rstrip("/").rsplit(":", 1)[1])
    expect(heading(page, "Join your clinic")).to_be_visible()
