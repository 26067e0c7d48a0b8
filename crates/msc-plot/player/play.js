// Time: the play button, the slider, the clock, and the cursor on the timeline.

import { drawMap } from "./draw.js";
import { clamp } from "./geometry.js";
import { element, moves, scene, span, state } from "./scene.js";

const SECONDS_PER_PLAY = moves ? 60 : 15;
const slider = element("slider", HTMLInputElement);
const speed = element("speed", HTMLSelectElement);
const frames = { lastAt: 0, requested: false };

/** @type {(now: number) => void} */
function frame(now) {
  frames.requested = false;
  if (state.playing) {
    const seconds = clamp((now - frames.lastAt) / 1000, 0, 0.5) * Number(speed.value);
    state.time = Math.min(span, state.time + (span * seconds) / SECONDS_PER_PLAY);
    state.playing = state.time < span;
  }
  frames.lastAt = now;
  drawMap();
  if (scene.span !== null) {
    slider.valueAsNumber = (state.time / span) * Number(slider.max);
    if (scene.scheduled) element("cursor", HTMLElement).style.left = `${(100 * state.time) / span}%`;
    element("clock", HTMLOutputElement).value = clockText();
    element("play", HTMLButtonElement).textContent = state.playing ? "Pause" : "Play";
  }
  if (state.playing) redraw();
}

function clockText() {
  const elapsed = `${state.time.toFixed(1)}${scene.unit} of ${span.toFixed(1)}${scene.unit}`;
  if (scene.start === null) return elapsed;
  const moment = new Date(scene.start + 1000 * state.time).toISOString();
  return `${moment.slice(0, 10)} ${moment.slice(11, 19)} UTC\n${elapsed}`;
}

export function redraw() {
  if (!frames.requested) requestAnimationFrame(frame);
  frames.requested = true;
}

/** @type {(share: number) => void} */
function seek(share) {
  Object.assign(state, { time: clamp(share, 0, 1) * span, playing: false });
  redraw();
}

function togglePlay() {
  if (state.time >= span) state.time = 0;
  state.playing = !state.playing;
  frames.lastAt = performance.now();
  redraw();
}

function connectTimeline() {
  const axis = element("axis", HTMLElement);
  /** @type {(event: MouseEvent) => void} */
  const scrub = (event) => {
    const { left, width } = axis.getBoundingClientRect();
    if (event.buttons === 1) seek((event.clientX - left) / width);
  };
  axis.addEventListener("mousedown", scrub);
  axis.addEventListener("mousemove", scrub);
}

export function connectPlayer() {
  slider.style.background = scene.scheduled ? `linear-gradient(to right, ${scene.colours.join()})` : scene.colours[0];
  slider.addEventListener("input", () => seek(slider.valueAsNumber / Number(slider.max)));
  element("play", HTMLButtonElement).addEventListener("click", togglePlay);
  if (scene.scheduled) connectTimeline();
  if (scene.start !== null) speed.add(new Option("real time", String(SECONDS_PER_PLAY / span)), 0);
  document.addEventListener("keydown", (event) => {
    const usesSpace = event.target instanceof HTMLButtonElement || event.target instanceof HTMLSelectElement;
    if (event.key !== " " || usesSpace) return;
    event.preventDefault();
    togglePlay();
  });
  if (!matchMedia("(prefers-reduced-motion: reduce)").matches) togglePlay();
}
