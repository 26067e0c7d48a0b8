// The scene that the page holds as JSON (see src/page_data.rs), and the state that all modules share.

/** @typedef {[number, number, number]} Vector */
/** @typedef {{until: number, points: Vector[]}} Path  Evenly spaced places from time 0. Later, it is nowhere. */
/**
 * @typedef {object} Vertex
 * @property {string} label
 * @property {Vector} point At time 0.
 * @property {Vector | null} heading At time 0.
 * @property {Path} [path] Without one, the vertex and its headings turn with the scene's `spin`.
 */
/** @typedef {[from: number, to: number, start?: number, end?: number]} Edge  A scan without an end is an instant. */
/**
 * The scans of a vertex.
 * @typedef {object} Track
 * @property {number} vertex
 * @property {number} energy
 * @property {number[]} times When they start.
 * @property {Vector[]} headings Where the vertex points then.
 * @property {number[]} [ends] When they end, if they last.
 * @property {Vector[]} [lastHeadings] Where it points then.
 * @property {number} [rate] In degrees per unit of time, if that is not 1.
 */
/**
 * @typedef {object} Scene
 * @property {boolean} spatial
 * @property {number} azimuth
 * @property {number} elevation
 * @property {number} dotRadius
 * @property {number} lineWidth
 * @property {boolean} scheduled
 * @property {number | null} span The length of the time axis, or null if there is nothing to play.
 * @property {string} unit What follows a time.
 * @property {number | null} start Time 0 in Unix milliseconds.
 * @property {number} spin How fast the globe turns about the z axis, in degrees a second. At 0, nothing moves.
 * @property {string[]} colours From the first scan to the last.
 * @property {Vertex[]} vertices
 * @property {Edge[]} edges In the order of their scans. Those without a scan come last.
 * @property {Track[]} tracks
 * @property {{centre: Vector, radius: number}[]} balls The largest first.
 * @property {Vector[][]} guides They turn with the globe.
 * @property {Vector[][]} trails
 */

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function element(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no #${id}`);
  return found;
}

/** @type {Scene} */
export const scene = JSON.parse(element("scene", HTMLScriptElement).text);
export const canvas = element("map", HTMLCanvasElement);
export const span = scene.span ?? 1;
export const moves = scene.spin !== 0;
export const tracks = new Map(scene.tracks.map((track) => [track.vertex, track]));
export const home = { azimuth: scene.azimuth, elevation: scene.elevation, zoom: 1, x: 0, y: 0 };
export const view = { ...home };
export const state = {
  time: moves ? 0 : span,
  playing: false,
  hovered: -1,
  /** @type {(Vector | null)[]} Where the vertices were last drawn: pixels to the right and down, and the depth. */
  places: [],
};
