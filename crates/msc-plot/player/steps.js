// Going to a time, to a scan, and to the next or the previous one.

/** @import { Edge, Track } from "./scene.js" */
import { revealTime } from "./axis.js";
import { bringIntoSight } from "./camera.js";
import { clamp } from "./geometry.js";
import { revealRow } from "./rows.js";
import { dawn, dusk, edges } from "./scene.js";
import { showChanges, state, update } from "./state.js";

const scansByTime = edges.filter(({ tracks }) => tracks.length > 0).sort((a, b) => a.start - b.start);

/** @type {(time: number) => void} */
export function seek(time) {
  update({ time: clamp(time, dawn, dusk), playing: false, pinned: null });
  revealTime(state.time);
}

/** @type {(edge: Edge, track: Track) => void} To its very start, with its tip on this row. */
export function goToScan(edge, track) {
  seek(edge.start);
  const { vertex } = state.chosen;
  update({ chosen: { edge, track, vertex: vertex === track.vertex ? vertex : undefined }, pinned: "timeline" });
  revealRow(track);
  bringIntoSight(track.vertex);
}

/** @type {(direction: 1 | -1) => void} Among the scans of the chosen vertex, or else those that the rows show. */
export function stepScan(direction) {
  // The rows must be those of what has just been typed.
  showChanges();
  const { chosen, found, request, time } = state;
  const rows = new Set(state.rows.filter(({ vertex }) => vertex === (chosen.vertex ?? vertex)));
  /** @type {(edge: Edge) => boolean} */
  const isShown = (edge) =>
    edge.tracks.some((track) => rows.has(track)) && (!found || !!request || found.edges.has(edge));
  const scans = scansByTime.filter(isShown);
  if (direction < 0) scans.reverse();
  // Scans may start at the same time, so the one that is chosen counts, and not only the time.
  const at = chosen.edge?.start === time ? scans.indexOf(chosen.edge) : -1;
  const nearest = scans.find(({ start }) => (direction > 0 ? start >= time : start <= time)) ?? scans[0];
  const edge = at >= 0 ? scans[at + 1] : nearest;
  const track = edge && [...rows].find((row) => edge.tracks.includes(row));
  if (!edge || !track) return;
  update({ pointer: null });
  goToScan(edge, chosen.track && rows.has(chosen.track) && edge.tracks.includes(chosen.track) ? chosen.track : track);
}
