import { useEffect, useState } from "react";
import type { Frame, LiveMessage, LiveStatus } from "../../api/server.gen";
import { queries } from "../api";

const RENDER_MS = 250;
const STALE_MS = 1500;
const SILENT_MS = 5000; // a socket that died unnoticed is replaced after this long
const RETRY_MS = 1500;

export type Link = LiveStatus["status"] | "connecting" | "reconnecting" | "stale";

/** Those who want every frame: the game picture and the plots, which draw without a render. */
export type Listeners = Set<(frame: Frame) => void>;

/** Watches a session. `frame` changes four times a second, which is enough for text. */
export function useLive(sessionId: string) {
  const [listeners] = useState<Listeners>(() => new Set());
  const [link, setLink] = useState<Link>("connecting");
  const [frame, setFrame] = useState<Frame>();

  useEffect(() => {
    let socket: WebSocket;
    let status: Link = "connecting";
    let latest: Frame | undefined;
    let heardMs = 0;
    let picturedMs = 0;

    // A supervised limb moves only while the server keeps hearing yes.
    function attend() {
      if (socket.readyState !== WebSocket.OPEN) return;
      socket.send(JSON.stringify({ type: "attendance", watching: !document.hidden }));
    }

    function onVisibility() {
      picturedMs = performance.now(); // no frames are sent for a hidden page
      attend();
    }

    function hear({ data }: MessageEvent<string>) {
      const message: LiveMessage = JSON.parse(data);
      heardMs = performance.now();
      if (message.type === "roll_call") return attend();
      if (message.type === "frame") {
        picturedMs = heardMs;
        latest = message.frame;
        for (const listener of listeners) listener(latest);
        return;
      }
      if (message.type === "status") {
        picturedMs = heardMs;
        status = message.status;
      }
      void queries.invalidateQueries();
    }

    function connect() {
      heardMs = performance.now();
      const origin = location.origin.replace(/^http/, "ws");
      socket = new WebSocket(`${origin}/api/v1/sessions/${sessionId}/live`);
      socket.onmessage = hear;
    }

    function disconnect() {
      socket.onmessage = null;
      socket.close();
    }

    connect();
    document.addEventListener("visibilitychange", onVisibility);
    const timer = setInterval(() => {
      const quietMs = performance.now() - heardMs;
      const closed = socket.readyState === WebSocket.CLOSED;
      if (status !== "ended") {
        const silent = quietMs > SILENT_MS;
        if (closed || silent) status = "reconnecting";
        if (silent || (closed && quietMs > RETRY_MS)) {
          disconnect();
          connect();
        }
      }
      const frozen = !document.hidden && performance.now() - picturedMs > STALE_MS;
      setLink(status === "live" && frozen ? "stale" : status);
      setFrame(latest);
    }, RENDER_MS);
    return () => {
      clearInterval(timer);
      document.removeEventListener("visibilitychange", onVisibility);
      disconnect();
    };
  }, [sessionId, listeners]);

  return { link, frame, listeners };
}

export function useFrames(listeners: Listeners, listener: (frame: Frame) => void): void {
  useEffect(() => {
    listeners.add(listener);
    return () => void listeners.delete(listener);
  });
}
