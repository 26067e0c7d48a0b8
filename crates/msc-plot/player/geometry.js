// Vectors. The projection is that of the SVG: see src/camera.rs.

/** @import { Vector } from "./scene.js" */
import { view } from "./scene.js";

const RADIANS = Math.PI / 180;

/** @type {(a: Vector, b: Vector) => number} */
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
/** @type {(a: Vector, p: number, b: Vector, q: number) => Vector} */
export const combine = (a, p, b, q) => [a[0] * p + b[0] * q, a[1] * p + b[1] * q, a[2] * p + b[2] * q];
/** @type {(value: number, least: number, most: number) => number} */
export const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

/** @type {(vector: Vector) => Vector} To the right, up, and towards the viewer. */
export function project([x, y, z]) {
  const [azimuth, elevation] = [view.azimuth * RADIANS, view.elevation * RADIANS];
  const [sin, cos, rise, run] = [Math.sin(azimuth), Math.cos(azimuth), Math.sin(elevation), Math.cos(elevation)];
  const ahead = x * cos + y * sin;
  return [y * cos - x * sin, z * run - ahead * rise, z * rise + ahead * run];
}

/** @type {(vector: Vector, degrees: number) => Vector} Turned counterclockwise about the z axis. */
export function spun([x, y, z], degrees) {
  const [sin, cos] = [Math.sin(degrees * RADIANS), Math.cos(degrees * RADIANS)];
  return [x * cos - y * sin, x * sin + y * cos, z];
}

/** @type {(from: Vector, to: Vector, degrees: number) => Vector} Turns on the shortest way, and stops at `to`. */
export function turnedTowards(from, to, degrees) {
  const [turned, along] = [degrees * RADIANS, dot(from, to) / dot(from, from)];
  let side = combine(to, 1, from, -along);
  if (turned >= Math.atan2(Math.hypot(...side), along)) return to;
  // An about-turn has no shortest way: it goes counterclockwise, seen from above.
  if (Math.hypot(...side) < 1e-9) side = from[0] || from[1] ? [-from[1], from[0], 0] : [1, 0, 0];
  return combine(from, Math.cos(turned), side, Math.sin(turned) / Math.hypot(...side));
}

/** @type {(a: Vector, b: Vector, radius: number) => boolean} As `Ball::blocks` in src/fit.rs, around the origin. */
export function isBlocked(a, b, radius) {
  const along = combine(b, 1, a, -1);
  const nearest = combine(a, 1, along, clamp(-dot(a, along) / dot(along, along), 0, 1));
  return dot(nearest, nearest) < (0.996 * radius) ** 2;
}
