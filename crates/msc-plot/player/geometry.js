// Vectors. The projection is that of the SVG: see src/camera.rs.

/** @import { Vector } from "./scene.js" */

export const RADIANS = Math.PI / 180;

/** @type {(a: Vector, b: Vector) => number} */
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
/** @type {(a: Vector, p: number, b: Vector, q: number) => Vector} */
export const combine = (a, p, b, q) => [a[0] * p + b[0] * q, a[1] * p + b[1] * q, a[2] * p + b[2] * q];
/** @type {(value: number, least: number, most: number) => number} */
export const clamp = (value, least, most) => Math.min(Math.max(value, least), most);
/** @type {(a: Vector, b: Vector) => Vector} */
export const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
/** @type {(vector: Vector) => Vector} */
export const unit = (vector) => combine(vector, 1 / Math.hypot(...vector), vector, 0);

/** @type {(azimuth: number, elevation: number) => (vector: Vector) => Vector} Right, up, and towards the viewer. */
export function projection(azimuth, elevation) {
  const [sin, cos] = [Math.sin(azimuth * RADIANS), Math.cos(azimuth * RADIANS)];
  const [rise, run] = [Math.sin(elevation * RADIANS), Math.cos(elevation * RADIANS)];
  return (vector) => {
    const ahead = vector[0] * cos + vector[1] * sin;
    return [vector[1] * cos - vector[0] * sin, vector[2] * run - ahead * rise, vector[2] * rise + ahead * run];
  };
}

/** @type {(x: number, y: number, a: Vector, b: Vector) => number} From a point to a segment, leaving depth aside. */
export function distanceToSegment(x, y, a, b) {
  const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
  const share = clamp(((x - a[0]) * dx + (y - a[1]) * dy) / (dx * dx + dy * dy || 1), 0, 1);
  return Math.hypot(a[0] + share * dx - x, a[1] + share * dy - y);
}

/** @type {(vector: Vector, degrees: number) => Vector} Turned counterclockwise about the z axis. */
export function spun([x, y, z], degrees) {
  const [sin, cos] = [Math.sin(degrees * RADIANS), Math.cos(degrees * RADIANS)];
  return [x * cos - y * sin, x * sin + y * cos, z];
}

/** @type {(from: Vector, to: Vector, share: number) => Vector} Turned by this share of the shortest way. */
export function turnedTowards(from, to, share) {
  const along = dot(from, to) / dot(from, from);
  let side = combine(to, 1, from, -along);
  const turned = share * Math.atan2(Math.hypot(...side), along);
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
