// Turns the events of mouse, pen and fingers into drags, pinches and taps.

/** @import { Pane } from "./state.js" */
import { update } from "./state.js";

/** A press that moves farther than this many pixels is a drag and not a tap. */
const TAP_SLACK = 6;

/**
 * Places are in the window's pixels.
 * @typedef {object} Gestures
 * @property {(right: number, down: number, pan: boolean) => void} drag With two fingers or Shift, `pan` is true.
 * @property {(factor: number, x: number, y: number) => void} zoom
 * @property {(x: number, y: number, byFinger: boolean) => void} tap
 */

/** @type {(event: WheelEvent, delta: number) => number} */
export const wheelPixels = (event, delta) => delta * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
/** @type {(event: WheelEvent) => number} A pinch on a touchpad comes as small steps with Ctrl. */
export function wheelZoom(event) {
  const pixels = wheelPixels(event, event.deltaY);
  return Math.exp(-pixels / (event.ctrlKey && Math.abs(pixels) < 50 ? 100 : 400));
}

/** @type {(target: HTMLElement, pane: Pane, gestures: Gestures) => void} */
export function connectGestures(target, pane, { drag, zoom, tap }) {
  /** @type {Map<number, {x: number, y: number}>} */
  const pressed = new Map();
  let isTap = false;
  target.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    target.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, { x: event.clientX, y: event.clientY });
    isTap = pressed.size === 1;
    update({ pane });
  });
  target.addEventListener("pointermove", (event) => {
    const [last, x, y] = [pressed.get(event.pointerId), event.clientX, event.clientY];
    if (!last) return update({ pane, pointer: { pane, x, y } });
    if (isTap && Math.hypot(x - last.x, y - last.y) <= TAP_SLACK) return;
    isTap = false;
    update({ pointer: null });
    const other = [...pressed.values()].find((finger) => finger !== last);
    if (other) {
      const [before, after] = [Math.hypot(last.x - other.x, last.y - other.y), Math.hypot(x - other.x, y - other.y)];
      drag((x - last.x) / 2, (y - last.y) / 2, true);
      if (before > 0 && after > 0) zoom(after / before, (x + other.x) / 2, (y + other.y) / 2);
    } else {
      drag(x - last.x, y - last.y, event.shiftKey);
    }
    pressed.set(event.pointerId, { x, y });
  });
  target.addEventListener("pointerup", (event) => {
    if (pressed.delete(event.pointerId) && isTap) tap(event.clientX, event.clientY, event.pointerType !== "mouse");
  });
  target.addEventListener("pointercancel", (event) => pressed.delete(event.pointerId));
  target.addEventListener("pointerleave", () => update({ pointer: null }));
}
