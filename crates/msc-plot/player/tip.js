// The tip: what is under the mouse, or what was tapped or stepped to. It is worked out afresh whenever anything moves.

/** @import { Edge, Track } from "./scene.js" */
/** @import { Thing } from "./state.js" */
import { element, make } from "./dom.js";
import { counted, howLong, when } from "./format.js";
import { clamp } from "./geometry.js";
import { endLabel, isFlown, otherEnd, scene, tracksOf } from "./scene.js";
import { state, update } from "./state.js";
import { thingOnTimeline, whereOnTimeline } from "./timeline.js";
import { thingOnMap, whereOnMap } from "./view.js";

const MOST_PARTNERS = 5;
const tip = element("tip", HTMLElement);

/** @type {(edge: Edge, track?: Track) => string[]} */
function aboutEdge(edge, track) {
  const here = track?.vertex ?? edge.from;
  const heading = [edge.name, `${endLabel(edge, here)} with ${endLabel(edge, otherEnd(edge, here))}`];
  if (edge.start === Infinity) return [...heading, scene.scheduled ? "not scanned" : ""];
  const length = edge.end > edge.start ? howLong(edge.end - edge.start) : "";
  return [
    ...heading,
    when(edge.start, edge.end),
    [length, edge.note, isFlown(edge) && "flown"].filter(Boolean).join(" · "),
  ];
}

/** @type {(label: string, vertex: number, own: Track[]) => string[]} */
function aboutTerminals(label, vertex, own) {
  const { passive, groups = [] } = scene.vertices[vertex];
  /** @type {(of: (track: Track) => number) => number} */
  const sum = (of) => own.reduce((total, track) => total + of(track), 0);
  const [energy, scanning] = [sum((track) => track.energy), sum((track) => track.scanning)];
  const kind = [passive && "passive", ...groups, own.length > 1 ? counted(own.length, "terminal") : own[0]?.note];
  const work = [
    counted(
      sum((track) => track.stops.length),
      "scan",
    ),
    scanning > 0 && howLong(scanning),
  ];
  if (energy > 0 || scene.unit === "°") work.push(`turns ${energy.toFixed(1)}°`);
  return [
    label,
    ...[kind, scene.scheduled && own.length > 0 ? work : []].map((parts) => parts.filter(Boolean).join(" · ")),
  ];
}

/** @type {(track: Track, time: number) => string[]} What a terminal does between its scans. */
function aboutMoment({ label, off = [], windows = [], stops }, time) {
  /** @type {(from: number, to: number) => boolean} */
  const holds = (from, to) => from <= time && time <= to;
  const doing = stops.flatMap(({ edge, since, turn, setup, teardown }) => {
    if (holds(edge.start - setup, edge.start)) return [`setup for ${edge.name}, ${howLong(setup)}`];
    if (holds(edge.end, edge.end + teardown)) return [`teardown of ${edge.name}, ${howLong(teardown)}`];
    return holds(since, since + turn) ? [`turning to ${edge.name}, ${howLong(turn)}`] : [];
  });
  const outages = off.filter(([from, to]) => holds(from, to)).map(([from, to]) => `outage ${when(from, to)}`);
  const open = windows
    .filter(([from, to]) => holds(from, to))
    .map(([from, to, partner]) => {
      return `window${partner === undefined ? "" : ` with ${scene.vertices[partner].label}`}, ${when(from, to)}`;
    });
  if (open.length > MOST_PARTNERS) open.splice(MOST_PARTNERS, Infinity, `and ${open.length - MOST_PARTNERS} more`);
  const all = [...doing, ...outages, ...open];
  return all.length > 0 ? [label, ...all] : [];
}

/** @type {(thing: Thing) => string[]} A heading and some lines, or nothing. */
function about({ vertex, edge, track, time }) {
  if (edge) return aboutEdge(edge, track);
  if (track) return time === undefined ? aboutTerminals(track.label, track.vertex, [track]) : aboutMoment(track, time);
  return vertex === undefined ? [] : aboutTerminals(scene.vertices[vertex].label, vertex, tracksOf[vertex]);
}

/** @returns {Thing} */
function underPointer() {
  if (!state.pointer) return {};
  const { pane, x, y } = state.pointer;
  if (pane === "map") return thingOnMap(x, y, 10);
  return y < element("scroller", HTMLElement).getBoundingClientRect().top ? {} : thingOnTimeline(x, y, 6);
}

export function showTip() {
  const { pointer, pinned, chosen } = state;
  const thing = underPointer();
  const { vertex, edge } = thing;
  if (vertex !== state.pointed.vertex || edge !== state.pointed.edge) update({ pointed: { vertex, edge } });
  let [texts, pane, place] = [about(thing), pointer?.pane, pointer && [pointer.x, pointer.y]];
  if (texts.length === 0 && pinned) {
    [texts, pane, place] = [about(chosen), pinned, (pinned === "map" ? whereOnMap : whereOnTimeline)(chosen)];
  }
  tip.hidden = texts.length === 0 || !place;
  if (tip.hidden || !place) return;
  if (tip.textContent !== texts.join(""))
    tip.replaceChildren(...texts.filter(Boolean).map((text) => make("div", "", text)));
  const [[x, y], { width, height }] = [place, tip.getBoundingClientRect()];
  const left = clamp(x - 20, 6, document.documentElement.clientWidth - width - 6);
  // Above the place, clear of a finger, unless it would cover the axis or the heading there.
  const highest = element(pane === "map" ? "stage" : "scroller", HTMLElement).getBoundingClientRect().top;
  const top = y - height - 16 > highest ? y - height - 16 : y + 20;
  tip.style.transform = `translate(${Math.round(left)}px, ${Math.round(top)}px)`;
}
