// The keys, which work wherever the focus is, unless a control there has a use for them.

import { panTime, showRange, zoomTime } from "./axis.js";
import { dragMap, resetMap, zoomMap } from "./camera.js";
import { element, onClick } from "./dom.js";
import { togglePlay } from "./play.js";
import { scroller } from "./rows.js";
import { dawn, span } from "./scene.js";
import { clearSearch, searchBox } from "./search.js";
import { state } from "./state.js";
import { stepScan } from "./steps.js";

const help = element("help", HTMLDialogElement);

function resetViews() {
  clearSearch();
  resetMap();
  showRange(dawn, span);
  scroller.scrollTop = 0;
}

/** @type {(right: number, down: number) => (event: KeyboardEvent) => void} */
const arrow = (right, down) => (event) => {
  if (state.pane === "map") return dragMap(15 * right, 15 * down, event.shiftKey);
  panTime(-60 * right);
  scroller.scrollTop += 2 * state.rowHeight * down;
};
/** @type {(factor: number) => () => void} */
const zoomPane = (factor) => () => (state.pane === "map" ? zoomMap(factor) : zoomTime(factor ** 2));

/** @type {Record<string, ((event: KeyboardEvent) => void) | undefined>} */
const KEYS = {
  arrowleft: arrow(-1, 0),
  arrowright: arrow(1, 0),
  arrowup: arrow(0, -1),
  arrowdown: arrow(0, 1),
  "+": zoomPane(1.25),
  "=": zoomPane(1.25),
  "-": zoomPane(0.8),
  0: resetViews,
  r: resetViews,
  " ": togglePlay,
  n: () => stepScan(1),
  p: () => stepScan(-1),
  "/": () => searchBox.select(),
  "?": () => help.showModal(),
  escape: () => {
    clearSearch();
    searchBox.blur();
  },
};

/** @type {(event: KeyboardEvent) => boolean} */
function isTaken({ target, key }) {
  if (target === searchBox) return key !== "Escape";
  if (!(target instanceof HTMLElement)) return false;
  if (key === " ") return target.matches("button, select, summary, [type=checkbox]");
  return key.startsWith("Arrow") && target.matches("select, [type=range]");
}

export function connectKeys() {
  document.addEventListener("keydown", (event) => {
    const action = KEYS[event.key.toLowerCase()];
    if (!action || event.ctrlKey || event.metaKey || event.altKey || help.open || isTaken(event)) return;
    event.preventDefault();
    action(event);
  });
  // After a click with the mouse, Space should play and not press the same button again.
  document.addEventListener("click", ({ target, detail }) => {
    if (detail > 0 && target instanceof Element) target.closest("button")?.blur();
  });
  onClick("reset", resetViews);
  onClick("show-help", () => help.showModal());
  help.addEventListener("click", () => help.close());
}
