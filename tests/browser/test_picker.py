from playwright.sync_api import expect

from tests.browser.actions import heading, press
from tests.peers.bluez import EmulatedMyoBus
from tests.peers.serial_sensor import SerialPeer
from tests.peers.usb_listing import list_as_usb


def test_a_patient_picks_a_usb_sensor_and_calibrates_with_it(
    shared_server, home_agent, new_page, check_accessible, monkeypatch, tmp_path
):
    patient = shared_server.add_patient("Pat Test")
    plan = {"exercises": [{"therapy": "knee-game"}], "supervised": True}
    shared_server.therapist.post(f"/patients/{patient['id']}/prescriptions", json=plan)
    home_agent.pair(shared_server, patient)

    def see(title):
        expect(heading(page, title)).to_be_visible()
        check_accessible(page)

    with EmulatedMyoBus(adapter="off") as bluetooth, SerialPeer() as arduino:
        for name, value in bluetooth.env.items():
            monkeypatch.setenv(name, value)
        list_as_usb(monkeypatch, tmp_path, arduino.port)
        page = new_page(home_agent.start(simulate=False))
        expect(page.get_by_text("Bluetooth is off")).to_be_visible()
        expect(page.get_by_role("button", name="Practise without a sensor")).to_be_visible()
        see("Choose your sensor")
        press(page, "1", f"Arduino muscle sensor Uno on {arduino.port}")
        expect(page.get_by_text("only while your therapist is watching")).to_be_visible()
        see("Hello, Pat Test")

        arduino.unplug()
        press(page, "Space", "Start")
        expect(page.get_by_text("Plug the sensor in")).to_be_visible()
        expect(page.get_by_role("button", name="Change sensor")).to_be_visible()
        see("Something needs a look")
        arduino.plug()
        press(page, "Space", "Try again")

        see("Stick the electrodes on your right thigh")
        press(page, "Space", "Continue")
        expect(heading(page, "Get ready")).to_be_visible()
        arduino.effort = 1.0
        see("Waiting for your therapist")
        arduino.unplug()
        expect(page.get_by_text("Sensor reconnecting")).to_be_visible()
        home_agent.stop()
