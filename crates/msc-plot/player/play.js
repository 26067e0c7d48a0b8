// Time: the play button, the slider, the speed and the clock.

import { revealTime } from "./axis.js";
import { element, onClick, setText } from "./dom.js";
import { utc } from "./format.js";
import { clamp } from "./geometry.js";
import { dawn, dusk, scene, span } from "./scene.js";
import { state, update } from "./state.js";
import { seek, stepScan } from "./steps.js";

/** At its usual speed, an instance plays in so many seconds. */
const SECONDS_PER_PLAY = 15;
/** A scenario's speeds, in times real time. It begins no faster than the usual one, at which orbits can be followed. */
const [SPEEDS, USUAL_SPEED] = [[1, 3, 10, 30, 100, 300, 1000, 3000, 10000, 30000], 300];

const slider = element("slider", HTMLInputElement);
const speedMenu = element("speed", HTMLSelectElement);
const frames = { lastAt: 0, request: 0 };

/** @type {(now: number) => void} */
function advance(now) {
  if (!state.playing) return;
  const time = Math.min(dusk, state.time + clamp((now - frames.lastAt) / 1000, 0, 0.5) * Number(speedMenu.value));
  // The timeline follows, unless the user has moved it elsewhere.
  if (state.range[0] <= state.time && state.time <= state.range[1]) revealTime(time);
  update({ time, playing: time < dusk });
  Object.assign(frames, { lastAt: now, request: requestAnimationFrame(advance) });
}

export function togglePlay() {
  if (scene.span === null) return;
  if (state.time >= dusk) seek(dawn);
  update({ playing: !state.playing, pinned: null });
  cancelAnimationFrame(frames.request);
  Object.assign(frames, { lastAt: performance.now(), request: requestAnimationFrame(advance) });
}

export function showClock() {
  slider.valueAsNumber = ((state.time - dawn) / span) * Number(slider.max);
  const elapsed = `${state.time.toFixed(1)}${scene.unit} of ${dusk.toFixed(1)}${scene.unit}`;
  const { day, clock } = utc(scene.start === null ? 0 : state.time);
  setText(element("moment", HTMLElement), scene.start === null ? elapsed : `${day} ${clock} UTC`);
  setText(element("elapsed", HTMLElement), scene.start === null ? "" : elapsed);
  setText(element("play", HTMLElement), state.playing ? "Pause" : "Play");
}

function offerSpeeds() {
  if (scene.unit === "°") {
    speedMenu.append(
      ...[0.1, 0.25, 1, 4].map((by) => new Option(`${by}×`, `${(by * span) / SECONDS_PER_PLAY}`, false, by === 1)),
    );
    return;
  }
  const speeds = SPEEDS.filter((speed) => speed === 1 || speed <= span / 3);
  const usual = speeds.filter((speed) => speed <= Math.min(span / SECONDS_PER_PLAY, USUAL_SPEED)).at(-1);
  speedMenu.append(...speeds.map((by) => new Option(by === 1 ? "real time" : `${by}×`, `${by}`, false, by === usual)));
}

export function connectPlayer() {
  offerSpeeds();
  slider.addEventListener("input", () => seek(dawn + (span * slider.valueAsNumber) / Number(slider.max)));
  onClick("play", togglePlay);
  onClick("previous", () => stepScan(-1));
  onClick("next", () => stepScan(1));
  if (!matchMedia("(prefers-reduced-motion: reduce)").matches) togglePlay();
}
