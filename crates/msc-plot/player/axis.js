// The time axis: which period the timeline shows, and its ticks.

import { element, make, setText } from "./dom.js";
import { figure, utc } from "./format.js";
import { clamp } from "./geometry.js";
import { dawn, dusk, scene, span } from "./scene.js";
import { state, update } from "./state.js";

const DAY = 86400;
/** The round steps of a clock, in seconds. Shorter and longer ones are decimal. */
const CLOCK_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200, DAY];
/** The pixels for each letter of a tick's label. It is ample, since the outermost labels are moved inwards. */
const LETTER_ROOM = 11;
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const SHORTEST_RANGE = Math.min(span / 100, 1);

export const axis = element("axis", HTMLElement);

/** @type {(time: number) => number} In pixels from the left of the lanes. */
export const xOf = (time) => ((time - state.range[0]) / (state.range[1] - state.range[0])) * state.lanes.width;
/** @type {(pixels: number) => number} */
export const timeFor = (pixels) => (pixels / state.lanes.width) * (state.range[1] - state.range[0]);
/** @type {(x: number) => number} At this pixel of the window. */
export const timeAt = (x) => state.range[0] + timeFor(x - axis.getBoundingClientRect().left);

/** @type {(from: number, length: number) => void} As nearly as the axis allows. */
export function showRange(from, length) {
  const allowed = clamp(length, SHORTEST_RANGE, span);
  const start = clamp(from, dawn, dusk - allowed);
  update({ range: [start, start + allowed] });
}

/** @type {(pixels: number) => void} */
export const panTime = (pixels) => showRange(state.range[0] - timeFor(pixels), state.range[1] - state.range[0]);

/** @type {(factor: number, fixed?: number) => void} About a time: by default the present, if it is in sight. */
export function zoomTime(factor, fixed) {
  const [from, to] = state.range;
  const about = fixed ?? (from <= state.time && state.time <= to ? state.time : (from + to) / 2);
  const length = clamp((to - from) / factor, SHORTEST_RANGE, span);
  showRange(about - ((about - from) * length) / (to - from), length);
}

/** @type {(time: number) => void} */
export function revealTime(time) {
  const [from, to] = state.range;
  if (time < from || time > to) showRange(time - 0.2 * (to - from), to - from);
}

/** @type {(least: number) => number} */
function decimalStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((times) => times * power >= least) ?? 10);
}

/** @typedef {{time: number, label: string}} Tick */

/** @returns {Tick[]} At round times of the clock, if the scene has a start. */
export function ticks() {
  if (state.lanes.width <= 0) return [];
  const longest = Math.max(5, ...ticksApart(5 * LETTER_ROOM).map(({ label }) => label.length));
  return ticksApart(scene.start !== null && longest < 8 ? 5 * LETTER_ROOM : longest * LETTER_ROOM);
}

/** @type {(pixels: number) => Tick[]} At least so far apart. Midnight is given as its day. */
function ticksApart(pixels) {
  const [[from, to], least, isUtc] = [state.range, timeFor(pixels), scene.start !== null];
  const step = isUtc
    ? (CLOCK_STEPS.find((step) => step >= least) ?? DAY * decimalStep(least / DAY))
    : decimalStep(least);
  const sinceMidnight = ((scene.start ?? 0) / 1000) % DAY;
  const first = Math.ceil((from + sinceMidnight) / step - 1e-9);
  const count = Math.floor((to + sinceMidnight) / step + 1e-9) - first + 1;
  return Array.from({ length: count }, (_, i) => {
    const time = (first + i) * step - sinceMidnight;
    if (!isUtc) return { time, label: figure(time, 9) + scene.unit };
    const { day, clock } = utc(time);
    if (step < 60 || clock !== "00:00:00") return { time, label: clock.slice(0, step < 60 ? 8 : 5) };
    return { time, label: `${Number(day.slice(-2))} ${MONTHS[Number(day.slice(-5, -3)) - 1]}` };
  });
}

export function drawAxis() {
  element("ticks", HTMLElement).replaceChildren(
    ...ticks().map(({ time, label }) => {
      const x = xOf(time);
      const tick = make("span", x < 14 ? "first" : x > state.lanes.width - 14 ? "last" : "", label);
      tick.style.left = `${x}px`;
      return tick;
    }),
  );
  setText(element("day", HTMLElement), scene.start === null ? "time" : `${utc(state.range[0]).day} UTC`);
}

export function drawCursor() {
  const [cursor, x] = [element("cursor", HTMLElement), xOf(state.time)];
  cursor.hidden = x < -0.5 || x > state.lanes.width + 0.5;
  cursor.style.transform = `translateX(${x}px)`;
}
