// Where each vertex is at the present time, and where it points.

/** @import { Edge, Path, Vector } from "./scene.js" */
import { clamp, combine, spun, turnedTowards } from "./geometry.js";
import { scene, state, tracks } from "./scene.js";

/** How many samples of a path the polynomial goes through. */
const NEAREST_SAMPLES = 6;

/** @type {(vector: Vector) => Vector} Where a vector that is fixed to the globe is now. */
export const withGlobe = (vector) => spun(vector, scene.spin * state.time);

/** @type {(edge: Edge) => boolean} */
export const isBeingScanned = ([, , start = Infinity, end = start]) => start <= state.time && state.time <= end;

/** Where the vertices are, and where they point. Both ends of a scan in progress follow each other. */
export function presentPoses() {
  const points = scene.vertices.map(({ point, path }) => (path ? alongPath(path) : withGlobe(point)));
  const headings = scene.vertices.map(({ path }, index) => {
    const heading = ownHeading(index);
    return heading && !path ? withGlobe(heading) : heading;
  });
  for (const [from, to] of scene.edges.filter(isBeingScanned)) {
    const [a, b] = [points[from], points[to]];
    const length = a && b ? Math.hypot(...combine(b, 1, a, -1)) : 0;
    if (!a || !b || length < 1e-4) continue;
    headings[from] &&= combine(b, 1 / length, a, -1 / length);
    headings[to] &&= combine(a, 1 / length, b, -1 / length);
  }
  return { points, headings };
}

/** @type {(path: Path) => Vector | null} By Lagrange's formula. */
function alongPath({ until, points }) {
  if (state.time > until || points.length < 2) return null;
  const [at, count] = [(state.time / until) * (points.length - 1), Math.min(NEAREST_SAMPLES, points.length)];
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

/**
 * Where a vertex points, in the frame in which it turns.
 * After each scan it turns to the next at full speed, then waits.
 * @type {(index: number) => Vector | null}
 */
function ownHeading(index) {
  const [track, initial] = [tracks.get(index), scene.vertices[index].heading];
  if (!track) return scene.scheduled ? null : initial;
  const { times, headings, ends = times, lastHeadings = headings, rate = 1 } = track;
  const next = ends.findIndex((end) => end > state.time);
  if (next < 0) return lastHeadings[lastHeadings.length - 1];
  const [from, since] = next > 0 ? [lastHeadings[next - 1], ends[next - 1]] : [initial ?? headings[0], 0];
  return turnedTowards(from, headings[next], rate * (state.time - since));
}
