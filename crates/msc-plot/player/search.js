// Finds nodes, groups, terminals and links by name. A whole name finds only itself; anything else is a part of names.

/** @import { Found } from "./state.js" */
import { bringIntoSight } from "./camera.js";
import { element, onClick } from "./dom.js";
import { edges, scene, tracks } from "./scene.js";
import { update } from "./state.js";
import { stepScan } from "./steps.js";

const MOST_SUGGESTIONS = 2000;
export const searchBox = element("search", HTMLInputElement);
const allRequests = scene.unserved.flatMap(({ requests }) => requests);

/** @type {(name: string) => string} Without case and accents. */
const folded = (name) => name.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().trim();
/** @type {(name: string) => string} A request's name is its link's, and then the number of its repeat. */
const linkName = (name) => name.replace(/, repeat \d+$/, "");

/** @type {(matches: (name: string) => boolean) => Found} */
function find(matches) {
  const named = scene.vertices.flatMap(({ label, groups = [] }, vertex) =>
    [label, ...groups].some(matches) ? [vertex] : [],
  );
  const vertices = new Set(named);
  const rows = new Set(tracks.filter(({ vertex, label }) => vertices.has(vertex) || matches(label)));
  /** @type {(name: string) => boolean} */
  const isLink = (name) => matches(name) || matches(linkName(name));
  const scans = edges.filter(({ from, to, name, start, tracks }) => {
    const isFound = isLink(name) || vertices.has(from) || vertices.has(to) || tracks.some((track) => rows.has(track));
    return isFound && (start < Infinity || !scene.scheduled);
  });
  const labels = new Set(named.map((vertex) => scene.vertices[vertex].label));
  const requests = allRequests.filter(({ name, ends, windows }) => {
    const hasEnd = ends.flat().some((end) => matches(end) || labels.has(end));
    return isLink(name) || hasEnd || windows.some(([, , track]) => rows.has(tracks[track]));
  });
  return { vertices, tracks: rows, edges: new Set(scans), requests: new Set(requests) };
}

function search() {
  const query = folded(searchBox.value);
  const whole = query ? find((name) => folded(name) === query) : null;
  const isWhole = !whole || Object.values(whole).some((some) => some.size > 0);
  const found = isWhole ? whole : find((name) => folded(name).includes(query));
  update({ found, request: null, chosen: {}, pinned: null });
  if (found?.vertices.size === 1) bringIntoSight([...found.vertices][0]);
}

export function clearSearch() {
  searchBox.value = "";
  search();
}

function suggestNames() {
  const links = scene.unit === "°" ? [] : [...edges, ...allRequests].map(({ name }) => linkName(name));
  const names = new Set([...scene.vertices.flatMap(({ label, groups = [] }) => [label, ...groups]), ...links]);
  element("suggestions", HTMLElement).append(...[...names].slice(0, MOST_SUGGESTIONS).map((name) => new Option(name)));
}

export function connectSearch() {
  searchBox.addEventListener("input", search);
  searchBox.addEventListener("focus", suggestNames, { once: true });
  searchBox.addEventListener("keydown", (event) => event.key === "Enter" && stepScan(event.shiftKey ? -1 : 1));
  onClick("show-all", clearSearch);
}
