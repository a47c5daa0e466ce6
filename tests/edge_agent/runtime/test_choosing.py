import asyncio

from edge_agent.devices.catalog import choose_equipment
from edge_agent.runtime.home import Home
from edge_agent.runtime.picker import Picker
from tests.device_file import write_devices
from tests.peers.bluez import EmulatedMyoBus
from tests.peers.cia402 import SlcanDrives
from tests.peers.usb_listing import list_as_usb
from tests.stack import wait_for
from tests.station_client import StationClient


def test_a_choice_is_remembered_until_the_device_file_names_another_sensor(tmp_path):
    def picker():
        return Picker(Home(tmp_path), choose_equipment(tmp_path / "devices.toml"))

    async def practise(choosing):
        choosing.search()  # picking ends it before it has begun
        choosing.pick(next(offer.id for offer in choosing.view().offers if offer.practice))

    write_devices(tmp_path, sensor={"kind": "serial", "port": "COM3"})
    asyncio.run(practise(picker()))
    assert picker().equipment.simulated_patient
    write_devices(tmp_path, sensor={"kind": "serial", "port": "COM4"})
    assert picker().equipment.sensor.port == "COM4"
    write_devices(tmp_path)
    (tmp_path / "sensor.json").write_text("{")
    assert picker().is_open


def test_a_real_exoskeleton_gets_only_a_real_sensor_and_opening_can_be_cancelled(
    shared_server, home_agent, monkeypatch, tmp_path
):
    home_agent.pair(shared_server, shared_server.add_patient())
    with EmulatedMyoBus() as band, SlcanDrives() as knee:
        for name, value in band.env.items():
            monkeypatch.setenv(name, value)
        list_as_usb(monkeypatch, tmp_path, knee.config["channel"])
        write_devices(home_agent.folder, actuator=knee.config, sensor={"kind": "simulated"})
        written = (home_agent.folder / "devices.toml").read_bytes()
        with StationClient(home_agent.start(simulate=False)) as station:
            station.send("start")
            assert "only your own muscle" in wait_for(lambda: station.status["problem"])

            wait_for(lambda: station.send("search") or station.status["search"])
            wait_for(lambda: not station.status["search"]["searching"])
            (offer,) = station.status["search"]["offers"]
            assert offer["detail"] == band.addresses[0]
            station.send("pick", id="not on offer")
            station.send("pick", id=offer["id"])
            wait_for(lambda: station.status["sensor_label"] == offer["label"])

            band.drop(stay_away=True)
            station.send("start")
            wait_for(lambda: station.status["starting"])
            station.send("dismiss")
            wait_for(lambda: not station.status["starting"])
            assert (station.status["problem"], station.status["session"]) == (None, None)
        assert knee.state == "switch on disabled"
        assert (home_agent.folder / "devices.toml").read_bytes() == written
