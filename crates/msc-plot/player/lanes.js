// Draws what each row of the timeline does. The canvas covers only the rows in and near sight.

/** @import { Edge, Track } from "./scene.js" */
import { ticks, timeFor, xOf } from "./axis.js";
import { HEADING, INK, colourOf } from "./colours.js";
import { element, penOf, wipe } from "./dom.js";
import { otherEnd, scene, tracks } from "./scene.js";
import { state } from "./state.js";

/** So many pixels are drawn above and below what is in sight, since the browser scrolls before it tells. */
const OVERSCAN = 120;
/** A short scan is widened to so many pixels, so that it can be seen. */
const NARROWEST = 2.5;
/** The canvas is so much wider than the axis on each side, for the marks at its ends. */
const BLEED = 4;

const laneCanvas = element("lanes", HTMLCanvasElement);
const lanePen = penOf(laneCanvas);

/** @type {(name: string) => string} The key under the timeline has the same colours. */
const keyColour = (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`);
const [TURNING, SETUP, WINDOW, OUTAGE, WANTED] = ["turning", "setup", "window", "outage", "wanted"].map(keyColour);

const hatching = (() => {
  const tile = penOf(Object.assign(document.createElement("canvas"), { width: 6, height: 6 }));
  tile.fillStyle = OUTAGE;
  for (let i = 0; i < 6; i++) tile.fillRect(i, 5 - i, 1.5, 1);
  return lanePen.createPattern(tile.canvas, "repeat") ?? OUTAGE;
})();

/** @type {(from: number, to: number, least?: number) => number[] | null} Left and width, if any of it is in sight. */
function extent(from, to, least = 0) {
  const [left, right] = [Math.max(xOf(from), 0), Math.min(xOf(to), state.lanes.width)];
  const width = Math.max(right - left, least);
  return right >= left - 0.01 && width > 0 ? [(left + right - width) / 2, width] : null;
}

/** @type {(from: number, to: number, middle: number, height: number, least?: number) => void} */
function bar(from, to, middle, height, least) {
  const found = extent(from, to, least);
  if (found) lanePen.fillRect(found[0], middle - height / 2, found[1], height);
}

/** @type {(track: Track, middle: number) => void} Under a search, a partner has only its windows with the match. */
function drawWindows(track, middle) {
  const wanted = state.found && !state.found.tracks.has(track) ? state.found.vertices : null;
  lanePen.fillStyle = WINDOW;
  let [opens, closes] = [0, 0];
  for (const [from, to, partner] of track.windows ?? []) {
    if (wanted?.size && partner !== undefined && !wanted.has(partner)) continue;
    if (from > closes || opens === closes) {
      bar(opens, closes, middle, state.rowHeight - 2);
      opens = from;
    }
    closes = Math.max(closes, to);
  }
  bar(opens, closes, middle, state.rowHeight - 2);
  lanePen.fillStyle = WANTED;
  for (const [from, to, index] of state.request?.windows ?? []) {
    if (tracks[index] === track) bar(from, to, middle, state.rowHeight - 2, NARROWEST);
  }
  lanePen.fillStyle = hatching;
  for (const [from, to] of track.off ?? []) bar(from, to, middle, state.rowHeight - 2, NARROWEST);
}

/** @type {(edge: Edge) => boolean} Whether it is not what is searched for. */
const isFaded = (edge) => state.found !== null && !state.request && !state.found.edges.has(edge);

/** @type {(track: Track, edge: Edge, middle: number, height: number) => void} With its partner's name, if that fits. */
function drawScan(track, edge, middle, height) {
  const found = extent(edge.start, edge.end, NARROWEST);
  if (!found) return;
  const [left, width] = found;
  lanePen.fillStyle = isFaded(edge) ? "#d5d9e2" : colourOf(edge);
  lanePen.fillRect(left, middle - height / 2, width > 2 * NARROWEST ? width - 0.5 : width, height);
  const name = scene.vertices[otherEnd(edge, track.vertex)].label;
  if (width > 24 && !scene.vertices[track.vertex].passive && lanePen.measureText(name).width < width - 6) {
    lanePen.fillStyle = isFaded(edge) ? "#667085" : "#fff";
    lanePen.fillText(name, left + 3, middle + 0.5);
  }
  if (edge === state.chosen.edge || edge === state.pointed.edge) {
    lanePen.strokeRect(left - 1.5, middle - height / 2 - 1.5, width + 3, height + 3);
  }
}

/** @type {(track: Track, middle: number) => void} */
function drawLane(track, middle) {
  const [thin, thick] = [Math.min(0.3 * state.rowHeight, 9), Math.min(0.7 * state.rowHeight, 22)];
  drawWindows(track, middle);
  const [from, to] = [state.range[0] - timeFor(1), state.range[1] + timeFor(1)];
  const stops = track.stops.filter(({ edge, since, setup, teardown }) => {
    return edge.end + teardown >= from && Math.min(since, edge.start - setup) <= to;
  });
  lanePen.fillStyle = TURNING;
  for (const { edge, since, turn } of stops) bar(since, Math.min(since + turn, edge.start), middle, thin);
  lanePen.fillStyle = SETUP;
  for (const { edge, setup, teardown } of stops) {
    if (setup + teardown > 0 && !isFaded(edge)) bar(edge.start - setup, edge.end + teardown, middle, thin);
  }
  for (const { edge } of stops) if (isFaded(edge)) drawScan(track, edge, middle, thick);
  for (const { edge } of stops) if (!isFaded(edge)) drawScan(track, edge, middle, thick);
}

export function drawLanes() {
  const { lanes, rows, rowHeight, chosen } = state;
  const top = Math.max(lanes.top - OVERSCAN, 0);
  const height = Math.max(Math.min(lanes.height + 2 * OVERSCAN, rows.length * rowHeight - top), 0);
  laneCanvas.style.inset = `${top}px auto auto calc(var(--name) - ${BLEED}px)`;
  Object.assign(laneCanvas.style, { width: `${lanes.width + 2 * BLEED}px`, height: `${height}px` });
  wipe(lanePen, lanes.width + 2 * BLEED, height);
  lanePen.translate(BLEED, 0);
  Object.assign(lanePen, {
    font: "11px system-ui, sans-serif",
    textBaseline: "middle",
    strokeStyle: INK,
    lineWidth: 1.5,
  });
  lanePen.fillStyle = "#1c23330d";
  if (scene.now !== null) bar(state.range[0], scene.now, height / 2, height);
  lanePen.fillStyle = "#e4e7ec";
  for (const { time } of ticks()) lanePen.fillRect(Math.round(xOf(time)), 0, 1, height);
  for (let row = Math.floor(top / rowHeight); row < rows.length && row * rowHeight < top + height; row++) {
    const middle = (row + 0.5) * rowHeight - top;
    if (rows[row].vertex === chosen.vertex) {
      lanePen.fillStyle = `${HEADING}22`;
      lanePen.fillRect(0, middle - rowHeight / 2, lanes.width, rowHeight);
    }
    drawLane(rows[row], middle);
  }
  lanePen.fillStyle = INK;
  if (scene.now !== null) bar(scene.now, scene.now, height / 2, height, 1.5);
}
