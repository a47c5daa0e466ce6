import { useSyncExternalStore } from "react";
import type { Frame, FromPage, Press, Status, ToPage } from "../api/protocol.gen";
import { FrameFeed } from "../games/feed";
import { play } from "../games/sounds";
import { soundFor } from "./cues";
import { runningTherapy } from "./therapies";

const KEY_ITEM = "myorehab.station-key";
const LOCKED_CLOSE_CODE = 4401;
const PRESENCE_MS = 250;
const RETRY_MS = 1000;

export type Agent =
  | { state: "connecting" | "locked" | "away" }
  | { state: "open"; status: Status; frame: Frame | null };

export const feed = new FrameFeed();

let agent: Agent = { state: "connecting" };
let socket: WebSocket | undefined;
const listeners = new Set<() => void>();

let redraw = 0;

function notify() {
  cancelAnimationFrame(redraw);
  redraw = 0;
  for (const listener of listeners) listener();
}

/** A `routine` change waits for the screen's next refresh, so a slow computer never falls behind. */
function update(next: Agent, routine = false) {
  agent = next;
  if (routine) redraw ||= requestAnimationFrame(notify);
  else notify();
}

const gist = (frame: Frame | null) => `${frame?.phase} ${frame?.stop?.reason} ${frame?.actions}`;

function subscribe(listener: () => void) {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export function useAgent(): Agent {
  return useSyncExternalStore(subscribe, () => agent);
}

/** Nothing is queued while the agent is away: a late command could move the limb unasked. */
export function send(message: FromPage): void {
  if (socket?.readyState === WebSocket.OPEN) socket.send(JSON.stringify(message));
}

export function press(action: Press["action"]): void {
  send({ type: "command", command: { type: "press", action } });
}

function sendPresence() {
  send({ type: "presence", visible: !document.hidden });
}

function receive(message: ToPage) {
  const before = agent.state === "open" ? agent : null;
  if (message.type === "status") {
    const sameSession = before?.status.session?.id === message.session?.id;
    update({ state: "open", status: message, frame: before && sameSession ? before.frame : null });
  } else if (message.type === "frame" && before?.status.session) {
    const therapy = runningTherapy(before.status, message.frame);
    const sound = before.frame && soundFor(before.frame, message.frame, therapy);
    if (sound) play(sound);
    feed.push(message.frame);
    update({ ...before, frame: message.frame }, gist(before.frame) === gist(message.frame));
  }
}

/** Moves the key out of the address, where a screenshot or a bookmark would keep it. */
function takeKey() {
  const key = new URLSearchParams(location.hash.slice(1)).get("key");
  if (!key) return;
  localStorage.setItem(KEY_ITEM, key);
  history.replaceState(null, "", location.pathname + location.search);
}

function open() {
  socket = new WebSocket(`${location.origin.replace(/^http/, "ws")}/ws`);
  socket.onopen = () => {
    send({ type: "unlock", key: localStorage.getItem(KEY_ITEM) ?? "" });
    sendPresence();
  };
  socket.onmessage = (event) => receive(JSON.parse(event.data));
  socket.onclose = ({ code }) => {
    if (agent.state === "open" && agent.frame?.phase === "playing") play("stop");
    update({ state: code === LOCKED_CLOSE_CODE ? "locked" : "away" });
    if (code !== LOCKED_CLOSE_CODE) setTimeout(open, RETRY_MS);
  };
}

/** Connects to the agent that served this page, and stays connected. */
export function connect(): void {
  takeKey();
  open();
  setInterval(sendPresence, PRESENCE_MS);
  document.addEventListener("visibilitychange", sendPresence);
  addEventListener("hashchange", () => {
    takeKey();
    if (agent.state !== "locked") return;
    update({ state: "connecting" });
    open();
  });
}
