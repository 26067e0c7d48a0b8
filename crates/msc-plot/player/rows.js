// The timeline's rows: which there are, in what order, and their names and figures.

/** @import { Track } from "./scene.js" */
import { element, make, setText } from "./dom.js";
import { counted } from "./format.js";
import { clamp } from "./geometry.js";
import { scene, span, tracks } from "./scene.js";
import { state, update } from "./state.js";

const [LOWEST_ROW, HIGHEST_ROW] = [matchMedia("(pointer: coarse)").matches ? 26 : 20, 44];
const collator = new Intl.Collator("en", { numeric: true });
const anyTurns = tracks.some((track) => track.energy > 0);

/** @typedef {{title: string, of: (track: Track) => string}} Column */
/** @type {Record<string, Column>} */
const COLUMNS = {
  turning: { title: "turns", of: (track) => `${track.energy.toFixed(track.energy < 1000 ? 1 : 0)}°` },
  scans: { title: "scans", of: (track) => String(track.stops.length) },
  scanning: { title: "in use", of: (track) => `${((100 * track.scanning) / span).toFixed(1)}%` },
};

/** @type {(track: Track) => number} Ground stations come first, and passive nodes last. */
const kindOf = ({ vertex }) => (scene.vertices[vertex].passive ? 2 : scene.vertices[vertex].site ? 0 : 1);
/** @type {(track: Track) => number} */
const firstScan = (track) => track.stops[0]?.edge.start ?? Number.MAX_VALUE;

/** @type {Record<string, (a: Track, b: Track) => number>} */
const ORDERS = {
  listed: (a, b) => kindOf(a) - kindOf(b),
  name: (a, b) => collator.compare(a.label, b.label),
  turning: (a, b) => b.energy - a.energy,
  scans: (a, b) => b.stops.length - a.stops.length,
  scanning: (a, b) => b.scanning - a.scanning,
  first: (a, b) => firstScan(a) - firstScan(b),
};

export const scroller = element("scroller", HTMLElement);
export const rowList = element("rows", HTMLElement);

/** Under a search, the rows that match come first, and then those that have a scan that does. */
function wantedRows() {
  const { found, request } = state;
  const sorted = [...tracks].sort(ORDERS[state.order]);
  if (request) {
    const concerned = new Set(request.windows.map(([, , track]) => tracks[track]));
    /** @type {(track: Track) => boolean} */
    const isEnd = ({ vertex }) => {
      const { label, groups = [] } = scene.vertices[vertex];
      return [label, ...groups].some((name) => request.ends.flat().includes(name));
    };
    return sorted.filter((track) => (concerned.size > 0 ? concerned.has(track) : isEnd(track)));
  }
  if (!found) return sorted;
  const partners = sorted.filter(
    (track) => !found.tracks.has(track) && track.stops.some(({ edge }) => found.edges.has(edge)),
  );
  return [...sorted.filter((track) => found.tracks.has(track)), ...partners];
}

/** @type {(track: Track) => HTMLElement} Where room is short, the node's name is cut, and the terminal's number stays. */
function heading({ label, vertex }) {
  const node = scene.vertices[vertex].label;
  return make("span", "name", make("span", "node", node), make("span", "terminal", label.slice(node.length)));
}

export function listRows() {
  const rows = wantedRows();
  const column = COLUMNS[state.order] ?? (anyTurns ? COLUMNS.turning : COLUMNS.scanning);
  element("names", HTMLElement).replaceChildren(
    ...rows.map((track) => {
      const isBlank = !scene.scheduled || (column === COLUMNS.turning && scene.vertices[track.vertex].passive);
      const amount = isBlank ? "" : column.of(track);
      return make("li", kindOf(track) === 0 ? "site" : "", heading(track), make("span", "amount", amount));
    }),
  );
  setText(element("column", HTMLElement), scene.scheduled ? column.title : "");
  const shown = `${rows.length} of ${counted(tracks.length, "row")}`;
  const scans = state.found && `${shown}, ${counted(state.found.edges.size, scene.scheduled ? "scan" : "link")}`;
  const windows =
    state.request && `${state.request.name}: ${state.request.windows.length > 0 ? "its windows" : "no window"}`;
  setText(element("status", HTMLElement), windows ?? scans ?? "");
  element("narrowed", HTMLElement).hidden = !windows && !scans;
  scroller.scrollTop = 0;
  update({ rows, lanes: { ...state.lanes, top: 0 } });
}

export function sizeRows() {
  const rowHeight = Math.floor(clamp(state.lanes.height / state.rows.length, LOWEST_ROW, HIGHEST_ROW)) || LOWEST_ROW;
  if (rowHeight !== state.rowHeight) update({ rowHeight });
  rowList.style.setProperty("--row", `${rowHeight}px`);
}

/** @type {(track: Track | undefined) => void} */
export function revealRow(track) {
  const top = track ? state.rows.indexOf(track) * state.rowHeight : -1;
  if (top < 0 || (top >= scroller.scrollTop && top + state.rowHeight <= scroller.scrollTop + scroller.clientHeight))
    return;
  scroller.scrollTop = top - scroller.clientHeight / 2;
  update({ lanes: { ...state.lanes, top: scroller.scrollTop } });
}

export function connectRows() {
  const menu = element("order", HTMLSelectElement);
  const anyLasts = tracks.some((track) => track.scanning > 0);
  /** @type {Record<string, boolean | undefined>} */
  const applies = { turning: anyTurns, scanning: anyLasts, scans: scene.scheduled, first: scene.scheduled };
  for (const option of [...menu.options]) if (applies[option.value] === false) option.remove();
  menu.addEventListener("change", () => update({ order: menu.value }));
  const longest = tracks.reduce((most, track) => Math.max(most, track.label.length), scene.start === null ? 4 : 12);
  element("timeline", HTMLElement).style.setProperty("--longest", String(Math.min(longest, 26)));
}
