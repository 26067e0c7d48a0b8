// The picture's input: dragging, zooming, and what is at a pixel.

/** @import { Thing } from "./state.js" */
import { dragMap, holdEarth, isBehindGlobe, layout, resetMap, zoomMap } from "./camera.js";
import { element, onClick } from "./dom.js";
import { lines, mapCanvas, styleOf } from "./draw.js";
import { distanceToSegment } from "./geometry.js";
import { connectGestures, wheelZoom } from "./gestures.js";
import { revealRow } from "./rows.js";
import { moves, scene, tracksOf } from "./scene.js";
import { state, update } from "./state.js";

/** @type {(x: number, y: number, reach: number) => Thing} The nearest vertex within reach, or else edge. */
export function thingOnMap(x, y, reach) {
  const { left, top } = mapCanvas.getBoundingClientRect();
  /** @type {Thing} */
  let thing = {};
  let nearest = reach;
  layout.places.forEach((place, vertex) => {
    const behind = place && isBehindGlobe(place) ? reach / 2 : 0;
    const distance = place ? Math.hypot(left + place[0] - x, top + place[1] - y) + behind : Infinity;
    if (distance < nearest) [thing, nearest] = [{ vertex }, distance];
  });
  if (nearest < reach) return thing;
  nearest = reach / 2;
  for (const { edge, a, b } of lines()) {
    const distance = distanceToSegment(x - left, y - top, a, b);
    if (distance <= nearest) [thing, nearest] = [{ edge }, distance];
  }
  return thing;
}

/** @type {(thing: Thing) => number[] | null} Where it is in the window, if it is in the picture. */
export function whereOnMap({ vertex, edge }) {
  const [a, b] = (edge ? [edge.from, edge.to] : [vertex, vertex]).map((end) => layout.places[end ?? -1]);
  if (!a || !b || (edge && !styleOf(edge))) return null;
  const { left, top, width, height } = mapCanvas.getBoundingClientRect();
  const [x, y] = [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
  return x >= 0 && x <= width && y >= 0 && y <= height ? [left + x, top + y] : null;
}

/** @type {(factor: number, x: number, y: number) => void} */
function zoomMapAt(factor, x, y) {
  const { left, top, width, height } = mapCanvas.getBoundingClientRect();
  zoomMap(factor, x - left - width / 2, y - top - height / 2);
}

/** @type {(x: number, y: number, byFinger: boolean) => void} */
function tapMap(x, y, byFinger) {
  const chosen = thingOnMap(x, y, byFinger ? 22 : 10);
  update({ chosen, pinned: byFinger ? "map" : null });
  revealRow((chosen.edge?.tracks ?? tracksOf[chosen.vertex ?? -1])?.[0]);
}

function measureMap() {
  const { left, top } = mapCanvas.getBoundingClientRect();
  const controls = [...document.querySelectorAll("#map ~ :not([hidden])")].map((one) => one.getBoundingClientRect());
  const covered = controls.map(({ x, y, width, height }) => new DOMRect(x - left, y - top, width, height));
  update({ mapSize: [mapCanvas.clientWidth, mapCanvas.clientHeight], covered });
}

export function connectView() {
  connectGestures(mapCanvas, "map", { drag: dragMap, zoom: zoomMapAt, tap: tapMap });
  mapCanvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    zoomMapAt(wheelZoom(event), event.clientX, event.clientY);
  });
  mapCanvas.addEventListener("dblclick", resetMap);
  mapCanvas.addEventListener("focus", () => update({ pane: "map" }));
  onClick("map-in", () => zoomMap(1.5));
  onClick("map-out", () => zoomMap(1 / 1.5));
  const hold = element("hold", HTMLInputElement);
  hold.checked = state.held;
  hold.addEventListener("change", () => holdEarth(hold.checked));
  element("holding", HTMLElement).hidden = !moves;
  element("credit", HTMLElement).hidden = scene.land.length === 0;
  new ResizeObserver(measureMap).observe(mapCanvas);
  measureMap();
}
