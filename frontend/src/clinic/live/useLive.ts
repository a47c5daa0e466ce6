import { useEffect, useState } from "react";
import type { Frame, LiveMessage, LiveStatus } from "../../api/server.gen";
import { queries } from "../api";

const RENDER_MS = 250;
const STALE_MS = 1500;
const SILENT_MS = 10_000; // a socket that died unnoticed is replaced after this long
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

    function hear({ data }: MessageEvent<string>) {
      const message: LiveMessage = JSON.parse(data);
      if (message.type === "frame") {
        heardMs = performance.now();
        latest = message.frame;
        for (const listener of listeners) listener(latest);
        return;
      }
      if (message.type === "status") {
        heardMs = performance.now();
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
    const timer = setInterval(() => {
      const quietMs = performance.now() - heardMs;
      const closed = socket.readyState === WebSocket.CLOSED;
      if (status !== "ended") {
        const silent = status !== "agent_offline" && quietMs > SILENT_MS;
        if (closed || silent) status = "reconnecting";
        if (silent || (closed && quietMs > RETRY_MS)) {
          disconnect();
          connect();
        }
      }
      setLink(status === "live" && quietMs > STALE_MS ? "stale" : status);
      setFrame(latest);
    }, RENDER_MS);
    return () => {
      clearInterval(timer);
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
