// Dragging, zooming and pointing at a vertex.

import { clamp } from "./geometry.js";
import { redraw } from "./play.js";
import { canvas, element, home, scene, state, tracks, view } from "./scene.js";

/** @type {(right: number, down: number, pan: boolean) => void} */
function drag(right, down, pan) {
  if (scene.spatial && !pan) {
    view.azimuth -= (0.4 * right) / view.zoom;
    view.elevation = clamp(view.elevation + (0.4 * down) / view.zoom, -90, 90);
  } else {
    [view.x, view.y] = [view.x + right, view.y + down];
  }
  redraw();
}

/** @type {(factor: number, x: number, y: number) => void} Keeps the point at x, y from the middle where it is. */
function zoom(factor, x, y) {
  const change = clamp(view.zoom * factor, 0.5, 200) / view.zoom;
  Object.assign(view, { zoom: view.zoom * change, x: x + (view.x - x) * change, y: y + (view.y - y) * change });
  redraw();
}

/** @type {(x: number, y: number) => void} */
function hover(x, y) {
  let [hovered, nearest] = [-1, 10];
  state.places.forEach((place, index) => {
    const distance = place ? Math.hypot(place[0] - x, place[1] - y) : Infinity;
    if (distance < nearest) [hovered, nearest] = [index, distance];
  });
  if (hovered === state.hovered) return;
  const [tip, track] = [element("tip", HTMLElement), tracks.get(hovered)];
  const facts = track ? ` · scans ${track.times.length} · turns ${track.energy.toFixed(1)}°` : "";
  tip.textContent = hovered < 0 ? "" : scene.vertices[hovered].label + facts;
  tip.hidden = hovered < 0;
  state.hovered = hovered;
  redraw();
}

export function connectView() {
  let last = [0, 0];
  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    if (event.isPrimary) last = [event.clientX, event.clientY];
  });
  canvas.addEventListener("pointermove", (event) => {
    if (!event.isPrimary) return;
    if (event.buttons) drag(event.clientX - last[0], event.clientY - last[1], event.shiftKey);
    else hover(event.offsetX, event.offsetY);
    last = [event.clientX, event.clientY];
  });
  canvas.addEventListener("pointerleave", () => hover(-Infinity, -Infinity));
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    zoom(Math.exp(-pixels / 500), event.offsetX - canvas.clientWidth / 2, event.offsetY - canvas.clientHeight / 2);
  });
  canvas.addEventListener("dblclick", () => {
    Object.assign(view, home);
    redraw();
  });
  canvas.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    /** @type {Record<string, number[] | undefined>} */
    const arrows = { ArrowLeft: [-15, 0], ArrowRight: [15, 0], ArrowUp: [0, -15], ArrowDown: [0, 15] };
    const step = arrows[event.key];
    if (step) drag(step[0], step[1], event.shiftKey);
    else if (["+", "=", "-"].includes(event.key)) zoom(event.key === "-" ? 0.8 : 1.25, 0, 0);
    else return;
    event.preventDefault();
  });
  const dragging = scene.spatial ? "Drag to rotate" : "Drag to move";
  element("hint", HTMLElement).textContent = `${dragging} · scroll to zoom · double-click to reset`;
  new ResizeObserver(redraw).observe(canvas);
}
