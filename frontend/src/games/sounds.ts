const MUTE_KEY = "myorehab.muted";
const NOTE_S = 0.55;

/** Each tune is its notes in hertz and the time between them. */
const TUNES = {
  point: { notesHz: [784, 1047], stepS: 0.08 },
  hit: { notesHz: [294, 247], stepS: 0.12 },
  tick: { notesHz: [587], stepS: 0 },
  go: { notesHz: [587, 880], stepS: 0.1 },
  done: { notesHz: [523, 659, 784, 1047], stepS: 0.14 },
  stop: { notesHz: [440, 349, 262], stepS: 0.16 },
};

export type Sound = keyof typeof TUNES;

let audio: AudioContext | undefined;
let muted = localStorage.getItem(MUTE_KEY) === "1";

export function isMuted(): boolean {
  return muted;
}

export function setMuted(value: boolean): void {
  muted = value;
  localStorage.setItem(MUTE_KEY, value ? "1" : "0");
}

/** Opens the sound card. It can take a moment, so call this on a key press before play begins. */
export function wakeAudio(): void {
  audio ??= new AudioContext();
  if (audio.state !== "running") void audio.resume();
}

export function play(sound: Sound): void {
  // Notes queued on a sleeping context would all sound together when it wakes.
  if (muted || audio?.state !== "running") return;
  const { notesHz, stepS } = TUNES[sound];
  for (const [index, frequency] of notesHz.entries()) {
    const startS = audio.currentTime + index * stepS;
    const tone = new OscillatorNode(audio, { frequency });
    const volume = new GainNode(audio, { gain: 0 });
    volume.gain.setValueAtTime(0, startS);
    volume.gain.linearRampToValueAtTime(0.16, startS + 0.015);
    volume.gain.exponentialRampToValueAtTime(0.001, startS + NOTE_S);
    tone.connect(volume).connect(audio.destination);
    tone.start(startS);
    tone.stop(startS + NOTE_S);
  }
}
