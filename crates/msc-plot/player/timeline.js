// The timeline's input: panning, zooming, and what is at a pixel.

/** @import { Thing } from "./state.js" */
import { axis, panTime, timeAt, timeFor, xOf, zoomTime } from "./axis.js";
import { bringIntoSight } from "./camera.js";
import { element, onClick } from "./dom.js";
import { connectGestures, wheelPixels, wheelZoom } from "./gestures.js";
import { rowList, scroller } from "./rows.js";
import { scene, tracks } from "./scene.js";
import { state, update } from "./state.js";
import { goToScan, seek } from "./steps.js";

/** @type {(x: number, y: number, reach: number) => Thing} The nearest scan within reach, or else the row. */
export function thingOnTimeline(x, y, reach) {
  const track = state.rows[Math.floor((y - rowList.getBoundingClientRect().top) / state.rowHeight)];
  if (!track) return {};
  const [time, [from, to]] = [timeAt(x), state.range];
  if (time < from - timeFor(3) || time > to + timeFor(3)) return { track, vertex: track.vertex };
  /** @type {Thing} */
  let thing = { track, time };
  let nearest = timeFor(reach);
  for (const { edge } of track.stops) {
    const distance = Math.max(edge.start - time, time - edge.end, 0);
    if (distance < nearest) [thing, nearest] = [{ track, edge }, distance];
  }
  return thing;
}

/** @type {(thing: Thing) => number[] | null} Where it is in the window, if it is in sight. */
export function whereOnTimeline({ track, edge, time }) {
  const [row, [from, to]] = [track ? state.rows.indexOf(track) : -1, state.range];
  const [start, end] = edge ? [edge.start, edge.end] : [time ?? from, time ?? from];
  const y = rowList.getBoundingClientRect().top + (row + 0.5) * state.rowHeight;
  const box = scroller.getBoundingClientRect();
  if (row < 0 || end < from || start > to || y < box.top || y > box.bottom) return null;
  return [axis.getBoundingClientRect().left + xOf(Math.max(start, from)), y];
}

/** @type {(x: number, y: number, byFinger: boolean) => void} */
function tapTimeline(x, y, byFinger) {
  const thing = thingOnTimeline(x, y, byFinger ? 14 : 6);
  if (thing.edge && thing.track) return goToScan(thing.edge, thing.track);
  if (thing.time !== undefined) seek(thing.time);
  update({ chosen: thing, pinned: byFinger ? "timeline" : null });
  if (thing.vertex !== undefined) bringIntoSight(thing.vertex);
}

/** @type {(event: WheelEvent) => void} The plain wheel scrolls the rows, where there is anything to scroll. */
function wheelTimeline(event) {
  const isSideways = event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY);
  const scrolls = event.currentTarget === scroller && scroller.scrollHeight > scroller.clientHeight;
  if (isSideways) panTime(-wheelPixels(event, event.deltaX || event.deltaY));
  else if (event.ctrlKey || event.metaKey || !scrolls) zoomTime(wheelZoom(event), timeAt(event.clientX));
  else return;
  event.preventDefault();
}

/** The key names only what the timeline has. */
function trimKey() {
  const has = {
    turning: tracks.some(({ stops }) => stops.some(({ turn }) => turn > 0)),
    setup: tracks.some(({ stops }) => stops.some(({ setup, teardown }) => setup + teardown > 0)),
    window: tracks.some(({ windows }) => windows?.length),
    outage: tracks.some(({ off }) => off?.length),
    flown: scene.now !== null,
  };
  for (const [name, isThere] of Object.entries(has)) element(`key-${name}`, HTMLElement).hidden = !isThere;
}

export function connectTimeline() {
  /** @type {(factor: number, x: number) => void} */
  const zoom = (factor, x) => zoomTime(factor, timeAt(x));
  connectGestures(rowList, "timeline", { drag: panTime, zoom, tap: tapTimeline });
  /** @type {(right: number, down: number, pan: boolean) => void} */
  const scrub = (right, _, pan) => (pan ? panTime(right) : seek(state.time + timeFor(right)));
  connectGestures(axis, "timeline", { drag: scrub, zoom, tap: (x) => seek(timeAt(x)) });
  axis.addEventListener("pointerdown", (event) => event.isPrimary && seek(timeAt(event.clientX)));
  for (const target of [axis, scroller]) target.addEventListener("wheel", wheelTimeline, { passive: false });
  onClick("time-in", () => zoomTime(2));
  onClick("time-out", () => zoomTime(0.5));
  scroller.addEventListener("focus", () => update({ pane: "timeline" }));
  const measure = () => {
    const width = axis.getBoundingClientRect().width;
    update({ lanes: { width, height: scroller.clientHeight, top: scroller.scrollTop } });
  };
  scroller.addEventListener("scroll", measure);
  new ResizeObserver(measure).observe(scroller);
  trimKey();
  measure();
}
