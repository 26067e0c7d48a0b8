// The list of requests that are not served, by cause. Choosing one shows its windows on the timeline.

/** @import { Request, Unserved } from "./scene.js" */
import { showRange } from "./axis.js";
import { element, make, setText } from "./dom.js";
import { figure, when } from "./format.js";
import { scene } from "./scene.js";
import { state, update } from "./state.js";
import { seek } from "./steps.js";

/** So many are listed at a time. */
const BATCH = 100;
const unservedPanel = element("unserved", HTMLDetailsElement);

/** @type {(request: Request) => void} */
function showRequest(request) {
  const periods = request.windows.length > 0 ? request.windows : [request.slot];
  const from = periods.reduce((least, period) => Math.min(least, period[0]), Infinity);
  const length = periods.reduce((most, period) => Math.max(most, period[1]), from) - from;
  const margin = Math.max(0.2 * length, 30);
  seek(from);
  showRange(from - margin, length + 2 * margin);
  update({ request, chosen: {} });
}

/** @type {WeakMap<Element, Request>} */
const listed = new WeakMap();

/** @type {(request: Request) => HTMLElement} */
function requestItem(request) {
  const ends = request.ends.map((names) => names.slice(0, 3).join(" or ") + (names.length > 3 ? " or …" : ""));
  const facts = `${ends.join(" with ")} · weight ${figure(request.weight, 3)} · ${when(...request.slot)}`;
  const button = make("button", "request", make("b", "", request.name), make("small", "", facts));
  button.addEventListener("click", () => showRequest(request));
  listed.set(button, request);
  return button;
}

/** @type {(group: Unserved, requests: Request[], open: boolean) => HTMLElement} */
function causeItem({ cause, count, requests: all }, requests, open) {
  const amount = state.found ? `${requests.length} of ${count}` : String(count);
  const item = Object.assign(make("details", "", make("summary", "", cause, make("b", "count", amount))), { open });
  const [more, left] = [make("button", "more", "Show more"), [...requests]];
  const listMore = () => {
    more.before(...left.splice(0, BATCH).map(requestItem));
    more.hidden = left.length === 0;
  };
  more.addEventListener("click", listMore);
  item.append(more, all.length < count ? make("small", "", `The page holds the ${all.length} heaviest.`) : "");
  listMore();
  return item;
}

export function listUnserved() {
  const matching = scene.unserved.map(({ requests }) =>
    requests.filter((one) => state.found?.requests.has(one) ?? true),
  );
  const items = scene.unserved.flatMap((group, i) => {
    const isOpen = state.found !== null || scene.unserved.length === 1;
    return matching[i].length > 0 || !state.found ? [causeItem(group, matching[i], isOpen)] : [];
  });
  element("causes", HTMLElement).replaceChildren(...items);
  const total = scene.unserved.reduce((sum, { count }) => sum + count, 0);
  setText(
    element("unserved-count", HTMLElement),
    state.found ? `${matching.flat().length} of ${total}` : String(total),
  );
}

export function markRequest() {
  for (const button of unservedPanel.querySelectorAll(".request")) {
    button.setAttribute("aria-pressed", String(listed.get(button) === state.request));
  }
}

export function connectUnserved() {
  unservedPanel.hidden = scene.unserved.length === 0;
  unservedPanel.open = matchMedia("(min-width: 761px) and (min-height: 560px)").matches;
}
