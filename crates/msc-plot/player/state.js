// What the user has chosen. Input only calls `update`; each part of the page watches the keys that it shows.

/** @import { Edge, Period, Request, Track } from "./scene.js" */
import { dawn, dusk, moves, scene } from "./scene.js";

/** @typedef {"map" | "timeline"} Pane */
/** @typedef {{vertex?: number, edge?: Edge, track?: Track, time?: number}} Thing  What can be pointed at. */
/** @typedef {{vertices: Set<number>, edges: Set<Edge>, tracks: Set<Track>, requests: Set<Request>}} Found */

export const home = { azimuth: scene.azimuth, elevation: scene.elevation, zoom: 1, x: 0, y: 0 };

export const state = {
  time: scene.now === null ? (moves ? 0 : dusk) : Math.min(Math.max(scene.now, dawn), dusk),
  playing: false,
  view: home,
  /** Whether the viewer turns with the Earth. */
  held: moves && scene.vertices.some((vertex) => vertex.site),
  /** The size of the picture, in pixels. */
  mapSize: [0, 0],
  /** @type {DOMRect[]} The controls that lie on it, in its pixels. */
  covered: [],
  /** @type {Period} What the timeline shows. */
  range: [dawn, dusk],
  /** The size of the timeline's lanes, and how far they are scrolled, in pixels. */
  lanes: { width: 0, height: 0, top: 0 },
  /** @type {Track[]} From the top. */
  rows: [],
  rowHeight: 20,
  order: "listed",
  colouring: "time",
  /** @type {Pane} Where arrow and zoom keys act. */
  pane: "map",
  /** @type {{pane: Pane, x: number, y: number} | null} The mouse, in the window. */
  pointer: null,
  /** @type {Thing} What is under it. */
  pointed: {},
  /** @type {Thing} What was clicked, tapped or stepped to. */
  chosen: {},
  /** @type {Pane | null} Where the chosen thing has a tip. */
  pinned: null,
  /** @type {Found | null} What matches the search. */
  found: null,
  /** @type {Request | null} The one whose windows are shown. */
  request: null,
};

/** @typedef {keyof typeof state} Key */

/** @type {{keys: Key[], show: () => void}[]} */
const watchers = [];
/** @type {Set<string>} */
const changed = new Set(Object.keys(state));

/** @type {(keys: Key[], show: () => void) => void} Watchers run in this order, and may update keys of later ones. */
export function watch(keys, show) {
  watchers.push({ keys, show });
}

/** @type {(changes: Partial<typeof state>) => void} */
export function update(changes) {
  if (changed.size === 0) requestAnimationFrame(showChanges);
  Object.assign(state, changes);
  for (const key of Object.keys(changes)) changed.add(key);
}

export function showChanges() {
  try {
    for (const { keys, show } of watchers) if (keys.some((key) => changed.has(key))) show();
  } finally {
    changed.clear();
  }
}
