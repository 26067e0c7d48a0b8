// From the scene to the picture's pixels, and the ways to change that.

/** @import { Vector } from "./scene.js" */
import { RADIANS, clamp, projection } from "./geometry.js";
import { pointAt } from "./motion.js";
import { scene } from "./scene.js";
import { home, state, update } from "./state.js";

/** The picture as it was last laid out. */
export const layout = {
  /** Pixels for a unit of the scene. */
  scale: 1,
  /** The depth that parts far from near: that of the globe's centre. */
  horizon: -Infinity,
  project: projection(0, 0),
  /** The same for what turns with the globe. */
  projectGlobe: projection(0, 0),
  /** @type {(Vector | null)[]} Where the vertices are in the scene. */
  points: [],
  /** @type {(Vector | null)[]} Where they are in pixels to the right and down, with their depth. */
  places: [],
};

/** How far the viewer has been carried along by the Earth, in degrees. */
const carried = () => (state.held ? scene.spin * state.time : 0);

/** @type {(projected: Vector) => Vector} */
export function toPixels([right, up, depth]) {
  const { view, mapSize } = state;
  return [mapSize[0] / 2 + view.x + layout.scale * right, mapSize[1] / 2 + view.y - layout.scale * up, depth];
}

/** @type {(place: Vector) => boolean} */
export function isBehindGlobe([x, y, depth]) {
  if (depth >= layout.horizon) return false;
  const [{ centre, radius }] = scene.balls;
  const middle = toPixels(layout.project(centre));
  return Math.hypot(x - middle[0], y - middle[1]) < radius * layout.scale;
}

export function layOut() {
  const { view, time, mapSize } = state;
  const half = Math.min(...mapSize) / 2;
  layout.scale = Math.max(half - clamp(0.16 * half, 24, 40), 20) * view.zoom;
  layout.project = projection(view.azimuth + carried(), view.elevation);
  layout.projectGlobe = projection(view.azimuth + carried() - scene.spin * time, view.elevation);
  layout.horizon = scene.spatial && scene.balls.length > 0 ? layout.project(scene.balls[0].centre)[2] : -Infinity;
  layout.points = scene.vertices.map((_, vertex) => pointAt(vertex, time));
  layout.places = layout.points.map((point) => point && toPixels(layout.project(point)));
}

/** @type {(right: number, down: number, pan: boolean) => void} */
export function dragMap(right, down, pan) {
  const { view } = state;
  const [azimuth, elevation] = [view.azimuth - (0.4 * right) / view.zoom, view.elevation + (0.4 * down) / view.zoom];
  if (scene.spatial && !pan) update({ view: { ...view, azimuth, elevation: clamp(elevation, -90, 90) } });
  else update({ view: { ...view, x: view.x + right, y: view.y + down } });
}

/** @type {(factor: number, x?: number, y?: number) => void} Keeps the point at x, y from the middle where it is. */
export function zoomMap(factor, x = 0, y = 0) {
  const { view } = state;
  const change = clamp(view.zoom * factor, 0.5, 200) / view.zoom;
  update({ view: { ...view, zoom: view.zoom * change, x: x + (view.x - x) * change, y: y + (view.y - y) * change } });
}

export const resetMap = () => update({ view: home });

/** @type {(held: boolean) => void} The picture does not jump. */
export function holdEarth(held) {
  const azimuth = state.view.azimuth + carried() - (held ? scene.spin * state.time : 0);
  update({ held, view: { ...state.view, azimuth } });
}

/** @type {(vertex: number) => void} Turns the Earth if the vertex is behind it, and moves it into the picture. */
export function bringIntoSight(vertex) {
  const point = pointAt(vertex, state.time);
  if (!point) return;
  layOut();
  const [x, y, z] = point;
  if (scene.land.length > 0 && layout.project(point)[2] < 0.2 * Math.hypot(x, y, z)) {
    const [azimuth, elevation] = [Math.atan2(y, x) / RADIANS - carried(), Math.atan2(z, Math.hypot(x, y)) / RADIANS];
    update({ view: { ...state.view, azimuth, elevation, x: 0, y: 0 } });
    layOut();
  }
  const [[left, top], [width, height]] = [toPixels(layout.project(point)), state.mapSize];
  if (left < 0 || left > width || top < 0 || top > height) dragMap(width / 2 - left, height / 2 - top, true);
}
