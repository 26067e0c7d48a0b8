// What the page shows. src/page_data.rs writes it as JSON, with tuples where there are many of a kind.

import { element } from "./dom.js";

/** @typedef {[number, number, number]} Vector */
/** @typedef {[from: number, to: number]} Period */
/** @typedef {{from: number, until: number, points: Vector[]}} Path  Places at evenly spaced times. */
/**
 * @typedef {object} Vertex
 * @property {string} label
 * @property {string[]} [groups]
 * @property {Vector} [point] At time 0; it turns with the globe. With neither this nor paths, it is not drawn.
 * @property {Path[]} [paths] Outside them, it is nowhere.
 * @property {Vector} [heading] At time 0.
 * @property {boolean} [site]
 * @property {boolean} [passive]
 */
/**
 * An edge or a link, with one scan or none. Without one, it starts and ends at infinity.
 * @typedef {object} Edge
 * @property {number} from
 * @property {number} to
 * @property {string} name
 * @property {number} start
 * @property {number} end
 * @property {number} weight
 * @property {string} note
 * @property {Track[]} tracks Those of its ends that are on the page.
 */
/**
 * A scan as one terminal lives it.
 * @typedef {object} Stop
 * @property {Edge} edge
 * @property {number} since When the turn towards it begins.
 * @property {number} turn How long that takes, settling included.
 * @property {number} setup
 * @property {number} teardown
 * @property {Vector | null} first Where the terminal points at the start, in its own frame.
 * @property {Vector | null} last
 */
/**
 * A terminal, or a vertex of an instance.
 * @typedef {object} Terminal
 * @property {number} vertex
 * @property {string} label
 * @property {number} energy
 * @property {string} [note]
 * @property {"globe" | "orbit"} [frame] What its directions turn with, if anything.
 * @property {Vector} [heading] At time 0.
 * @property {number} [settle]
 * @property {Period[]} [off]
 * @property {[from: number, to: number, partner?: number][]} [windows] By their start.
 */
/** @typedef {Terminal & {stops: Stop[], scanning: number}} Track  With its scans by time, and how long it scans. */
/**
 * A request that is not served.
 * @typedef {object} Request
 * @property {string} name
 * @property {string[][]} ends The nodes and groups that it allows at each.
 * @property {number} weight
 * @property {Period} slot The time allowed to it.
 * @property {[from: number, to: number, track: number][]} windows
 */
/** @typedef {{cause: string, count: number, requests: Request[]}} Unserved  There may be more than are listed. */
/**
 * @typedef {[from: number, to: number, name: string,
 *   start?: number, end?: number, weight?: number, note?: string]} EdgeRow
 * @typedef {[edge: number, turn: number, first: Vector | null,
 *   last?: Vector | null, setup?: number, teardown?: number]} StopRow
 */
/**
 * @typedef {object} Scene
 * @property {boolean} spatial
 * @property {number} azimuth
 * @property {number} elevation
 * @property {number} dotRadius
 * @property {number} lineWidth
 * @property {boolean} scheduled
 * @property {Period | null} span The time axis, or null if there is nothing to play.
 * @property {string} unit What follows a time.
 * @property {number | null} start Time 0 in Unix milliseconds.
 * @property {number | null} now Scans that begin before this have been flown.
 * @property {number} spin How fast the globe turns about the z axis, in degrees a second. At 0, nothing moves.
 * @property {string[]} colours From the first scan to the last.
 * @property {Vertex[]} vertices
 * @property {EdgeRow[]} edges
 * @property {number} drawn So many of the edges are in the picture. The others are only on the timeline.
 * @property {(Terminal & {stops: StopRow[]})[]} tracks
 * @property {Unserved[]} unserved
 * @property {{centre: Vector, radius: number}[]} balls The largest first.
 * @property {number[][]} land See coast/make.js.
 * @property {Vector[][]} guides They turn with the globe.
 * @property {Vector[][]} trails
 */

/** @type {Scene} */
export const scene = JSON.parse(element("scene", HTMLScriptElement).text);
export const [dawn, dusk] = scene.span ?? [0, 1];
export const span = dusk - dawn;
export const moves = scene.spin !== 0;

/** @type {Edge[]} */
export const edges = scene.edges.map(([from, to, name, start = Infinity, end, weight = 1, note = ""]) => {
  return { from, to, name, start, end: end ?? start, weight, note, tracks: [] };
});

/** @type {Track[]} */
export const tracks = scene.tracks.map((terminal) => {
  /** @type {Track} */
  const track = { ...terminal, stops: [], scanning: 0 };
  let [since, busyUntil] = [0, -Infinity];
  for (const [index, turn, first, last, setup = 0, teardown = 0] of terminal.stops) {
    const edge = edges[index];
    track.stops.push({ edge, since, turn, setup, teardown, first, last: last ?? first });
    // A passive node's scans may overlap.
    track.scanning += Math.max(edge.end - Math.max(edge.start, busyUntil), 0);
    [since, busyUntil] = [edge.end + teardown, Math.max(busyUntil, edge.end)];
    edge.tracks.push(track);
  }
  return track;
});

/** @type {Track[][]} For each vertex. */
export const tracksOf = scene.vertices.map(() => []);
for (const track of tracks) tracksOf[track.vertex].push(track);

/** @type {(edge: Edge) => boolean} */
export const isFlown = (edge) => scene.now !== null && edge.start < scene.now;
/** @type {(edge: Edge, vertex: number) => number} */
export const otherEnd = (edge, vertex) => (edge.from === vertex ? edge.to : edge.from);
/** @type {(edge: Edge, vertex: number) => string} The name of the edge's terminal at this vertex. */
export const endLabel = (edge, vertex) =>
  (edge.tracks.find((track) => track.vertex === vertex) ?? scene.vertices[vertex]).label;
