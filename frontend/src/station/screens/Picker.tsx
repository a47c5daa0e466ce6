import { Activity, FlaskConical, Radar } from "lucide-react";
import { useEffect } from "react";
import type { SensorOffer, SensorSearch, Status } from "../../api/protocol.gen";
import { Spinner } from "../../ui";
import { send } from "../agent";
import { KeyButton } from "../parts/KeyButton";
import { Emblem } from "../parts/pictures";
import { Screen } from "../parts/Screen";

/** No letter here means anything else on the station. */
const KEYS = [..."123456789deghijkqtuvwxz"];

const startSearch = () => send({ type: "search" });

export function ChangeSensor({ status }: { status: Status }) {
  if (!status.sensor_label) return null;
  return (
    <KeyButton hotkey="c" onPress={startSearch}>
      Change sensor
    </KeyButton>
  );
}

function Offer({ offer, hotkey }: { offer: SensorOffer; hotkey: string }) {
  return (
    <li>
      <KeyButton hotkey={hotkey} onPress={() => send({ type: "pick", id: offer.id })}>
        {offer.practice ? <FlaskConical /> : <Activity />}
        <span className="offer">
          {offer.label} <small>{offer.detail}</small>
        </span>
      </KeyButton>
    </li>
  );
}

export function Picker({ status, search }: { status: Status; search: SensorSearch }) {
  useEffect(() => {
    if (!search.begun) startSearch();
  }, [search.begun]);
  const sensors = search.offers.filter((offer) => !offer.practice);
  const practice = search.offers.find((offer) => offer.practice);
  const searching = search.searching || !search.begun;
  return (
    <Screen
      picture={sensors.length + search.notes.length < 3 && <Emblem icon={Radar} />}
      title="Choose your sensor"
      text={
        searching || sensors.length
          ? "Switch it on, or plug it in."
          : "No sensor was found yet. Switch it on, or plug it in."
      }
      others={
        <>
          {searching ? (
            <Spinner label="Searching…" />
          ) : (
            <KeyButton hotkey="s" onPress={startSearch}>
              Search again
            </KeyButton>
          )}
          {status.sensor_label && (
            <KeyButton hotkey="b" onPress={() => send({ type: "dismiss" })}>
              Back
            </KeyButton>
          )}
        </>
      }
    >
      <ul className="offers" aria-label="Sensors">
        {KEYS.map((key, index) => {
          const offer = sensors[index];
          return offer && <Offer key={offer.id} offer={offer} hotkey={key} />;
        })}
        {/* A new key as the list grows: a button that has moved is guarded again. */}
        {practice && <Offer key={sensors.length} offer={practice} hotkey="p" />}
      </ul>
      <div className="search-notes" role="status">
        {search.notes.map(({ about, text }) => (
          <p key={about}>
            <strong>{about}:</strong> {text}
          </p>
        ))}
      </div>
    </Screen>
  );
}
