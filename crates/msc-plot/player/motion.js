// Where each vertex is at a time, and where its terminals point.

/** @import { Path, Track, Vector } from "./scene.js" */
import { clamp, combine, cross, spun, turnedTowards, unit } from "./geometry.js";
import { otherEnd, scene, tracksOf } from "./scene.js";

/** How many samples of a path the polynomial goes through. */
const NEAREST_SAMPLES = 6;

/** @type {(vertex: number, time: number) => Path | undefined} */
const pathAt = (vertex, time) => scene.vertices[vertex].paths?.find(({ from, until }) => from <= time && time <= until);

/** @type {(vertex: number, time: number) => Vector | null} */
export function pointAt(vertex, time) {
  const [{ point }, path] = [scene.vertices[vertex], pathAt(vertex, time)];
  if (path) return alongPath(path, time);
  return point ? spun(point, scene.spin * time) : null;
}

/** @type {(path: Path, time: number) => Vector} By Lagrange's formula. */
function alongPath({ from, until, points }, time) {
  const at = ((time - from) / (until - from || 1)) * (points.length - 1);
  const count = Math.min(NEAREST_SAMPLES, points.length);
  const first = clamp(Math.ceil(at - count / 2), 0, points.length - count);
  /** @type {Vector} */
  let sum = [0, 0, 0];
  for (let i = first; i < first + count; i++) {
    let weight = 1;
    for (let j = first; j < first + count; j++) if (j !== i) weight *= (at - j) / (i - j);
    sum = combine(sum, 1, points[i], weight);
  }
  return sum;
}

/** @type {(vertex: number, time: number, points: (Vector | null)[]) => Vector[]} One for each terminal that has one. */
export function headingsAt(vertex, time, points) {
  const { heading, passive } = scene.vertices[vertex];
  if (tracksOf[vertex].length === 0) return heading && !scene.scheduled ? [heading] : [];
  return passive ? [] : tracksOf[vertex].flatMap((track) => headingOf(track, time, points));
}

/**
 * A terminal follows its partner during a scan. After it, it turns to the next at once, and then waits.
 * @type {(track: Track, time: number, points: (Vector | null)[]) => Vector[]} One direction, or none.
 */
function headingOf(track, time, points) {
  const { vertex, stops, heading, settle = 0 } = track;
  const index = stops.findIndex(({ edge }) => edge.end > time);
  const [next, before] = index < 0 ? [undefined, stops.at(-1)] : [stops[index], stops[index - 1]];
  let own = before?.last ?? heading ?? next?.first;
  if (!own) return [];
  if (next && next.edge.start <= time) {
    const [here, there] = [points[vertex], points[otherEnd(next.edge, vertex)]];
    const sight = here && there && combine(there, 1, here, -1);
    if (sight && Math.hypot(...sight) > 1e-4) return [unit(sight)];
  }
  if (next?.first) {
    own = turnedTowards(own, next.first, clamp((time - next.since) / Math.max(next.turn - settle, 1e-9), 0, 1));
  }
  if (track.frame === "globe") return [spun(own, scene.spin * time)];
  const path = track.frame === "orbit" && pathAt(vertex, time);
  return [path ? fromOrbitFrame(own, path, time) : own];
}

/** @type {(direction: Vector, path: Path, time: number) => Vector} From x forward, y to the right and z down. */
function fromOrbitFrame([x, y, z], path, time) {
  const [here, ahead] = [alongPath(path, time), alongPath(path, time + 1)];
  const [up, right] = [unit(here), unit(cross(ahead, here))];
  return combine(combine(cross(up, right), x, right, y), 1, up, -z);
}
