import json

from playwright.sync_api import expect

from tests.browser.actions import heading, press
from tests.stack import wait_for

# From inside the page, so that a busy machine cannot delay the press until the guard has lifted.
PRESS_AS_IT_APPEARS = """() => new MutationObserver((_, observer) => {
    if (![...document.querySelectorAll("button")].some((b) => b.innerText.includes("Carry on")))
        return;
    observer.disconnect();
    setTimeout(() => dispatchEvent(new KeyboardEvent("keydown", { key: " " })));
}).observe(document.body, { childList: true, subtree: true })"""


def test_a_patient_trains_by_keyboard_alone_with_the_server_down(
    own_server, home_agent, new_page, check_accessible
):
    patient = own_server.add_patient("Pat Test", side="left", blocks=2, block_limit_s=5, rest_s=600)
    home_agent.pair(own_server, patient)
    own_server.stop()
    page = new_page(home_agent.start())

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

    see("Relax your leg")
    see("Let's try that once more")  # nobody tightened the muscle
    press(page, "Space", "Try again")
    page.keyboard.down("ArrowUp")
    see("Tighten your thigh")
    see("Ready for round 1")
    page.keyboard.up("ArrowUp")
    sent = []
    page.on("websocket", lambda socket: socket.on("framesent", lambda text: sent.append(text)))
    page.reload()
    press(page, "Space", "Play")

    page.keyboard.down("ArrowUp")
    expect(page.get_by_role("img", name="The left knee, bent 36 degrees")).to_be_visible()
    check_accessible(page)
    page.evaluate(PRESS_AS_IT_APPEARS)
    page.keyboard.press("Escape")
    page.keyboard.up("ArrowUp")
    expect(page.get_by_role("button", name="Carry on")).to_be_enabled()  # still stopped
    see("Stopped")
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
    """The bird waits after a hit, and waiting does not count towards the round."""
    if page.get_by_role("button", name="Fly", disabled=False).is_visible():
        page.keyboard.press("Space")
    return heading(page, "Now rest").is_visible()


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
