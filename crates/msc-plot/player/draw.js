// Draws the picture at the present time. A globe hides edges as it does in the SVG: see src/map.rs.

/** @import { Edge, Vector } from "./scene.js" */
import { layout, toPixels } from "./camera.js";
import { HEADING, INK, SITE, colourOf } from "./colours.js";
import { element, penOf, wipe } from "./dom.js";
import { clamp, combine, isBlocked } from "./geometry.js";
import { drawBalls } from "./globe.js";
import { drawLabels } from "./labels.js";
import { headingsAt } from "./motion.js";
import { dusk, edges, moves, scene, span } from "./scene.js";
import { state } from "./state.js";

/** A scan glows for so long after its end. */
const GLOW = moves ? Math.min(0.008 * span, 60) : 0.025 * span;
/** With more edges that move than this, those that wait are not drawn: they would hide the scans. */
const MOST_WAITING = scene.scheduled ? 500 : 2000;
/** The least radius of a site, in pixels. */
const SITE_RADIUS = 4;
const WAITING = "#9aa4b8";

export const mapCanvas = element("map", HTMLCanvasElement);
const mapPen = penOf(mapCanvas);
const drawnEdges = edges.slice(0, scene.drawn);

/** @typedef {[colour: string, width: number, opacity: number]} Style */

/** @type {(edge: Edge) => boolean} */
const isBeingScanned = ({ start, end }) => start <= state.time && state.time <= end;

/**
 * An edge is grey while it waits, bold during its scan, and keeps its colour after it. One that moves fades away
 * instead, and is never drawn through the globe.
 * @type {(edge: Edge) => Style | null}
 */
export function styleOf(edge) {
  const [width, { pointed, chosen, time }] = [scene.lineWidth, state];
  const waits = scene.scheduled && edge.start > time;
  const focus = pointed.vertex ?? chosen.vertex;
  const isInFocus = edge.from === focus || edge.to === focus;
  /** @type {() => boolean} */
  const isClear = () => {
    const [a, b] = [layout.points[edge.from], layout.points[edge.to]];
    return !moves || (a !== null && b !== null && !isBlocked(a, b, scene.balls[0].radius));
  };
  if (edge === pointed.edge || edge === chosen.edge) {
    if (!moves || isBeingScanned(edge)) return [waits ? "#667085" : colourOf(edge), Math.max(2 * width, 3.5), 1];
  }
  if (!moves && isInFocus) return [waits ? "#8791a5" : colourOf(edge), Math.max(width, 1.8), 1];
  if (waits) {
    const isShown = !moves || drawnEdges.length <= MOST_WAITING;
    return isShown && isClear() ? [WAITING, Math.min(width, 1.2), moves ? 0.35 : 0.55] : null;
  }
  const still = !scene.scheduled || (!moves && time >= dusk);
  const glow = still ? 0 : clamp(1 - (time - edge.end) / GLOW, 0, 1);
  if (!moves || still) {
    const opacity = focus !== undefined && !isInFocus ? 0.15 : still ? 0.9 : 0.6;
    return isClear() ? [colourOf(edge), width * (1 + 1.6 * glow), opacity + (1 - opacity) * glow] : null;
  }
  if (isBeingScanned(edge)) return [colourOf(edge), Math.max(1.6 * width, 2.4), 1];
  return glow > 0 && isClear() ? [colourOf(edge), Math.max(width, 1), 0.6 * glow] : null;
}

/**
 * The edges in the picture, the boldest last. Of those between the same two vertices only the boldest would be seen.
 * @returns {{edge: Edge, a: Vector, b: Vector, style: Style}[]}
 */
export function lines() {
  const found = new Map();
  for (const edge of drawnEdges) {
    const [a, b] = [layout.places[edge.from], layout.places[edge.to]];
    const style = a && b && styleOf(edge);
    if (!style) continue;
    const pair = Math.min(edge.from, edge.to) * scene.vertices.length + Math.max(edge.from, edge.to);
    const [, width, opacity] = found.get(pair)?.style ?? ["", 0, 0];
    if (style[1] * style[2] >= width * opacity) found.set(pair, { edge, a, b, style });
  }
  return [...found.values()].sort((one, other) => one.style[2] - other.style[2]);
}

/** @type {(near: boolean, a: Vector, b: Vector) => void} Adds the near or the far part of a segment to the path. */
function trace(near, a, b) {
  const [hasA, hasB] = [a[2] >= layout.horizon === near, b[2] >= layout.horizon === near];
  if (!hasA && !hasB) return;
  const share = hasA && hasB ? 0 : (layout.horizon - a[2]) / (b[2] - a[2]);
  const crossing = combine(a, 1 - share, b, share);
  const [from, to] = [hasA ? a : crossing, hasB ? b : crossing];
  mapPen.moveTo(from[0], from[1]);
  mapPen.lineTo(to[0], to[1]);
}

/** @type {(near: boolean, chain: Vector[], style: Style) => void} */
function stroke(near, chain, [colour, width, opacity]) {
  [mapPen.strokeStyle, mapPen.lineWidth, mapPen.globalAlpha] = [colour, width, opacity];
  mapPen.beginPath();
  for (let i = 1; i < chain.length; i++) trace(near, chain[i - 1], chain[i]);
  mapPen.stroke();
}

/** @typedef {{vertex: number, place: Vector, radius: number}} Disc */

/** @type {(near: boolean, usual: number) => Disc[]} The vertices on one side, the passive ones first. */
function discs(near, usual) {
  const all = layout.places.flatMap((place, vertex) => {
    const { site, passive } = scene.vertices[vertex];
    const radius = passive ? 0.75 * usual : site ? Math.max(usual, SITE_RADIUS) : usual;
    return place && place[2] >= layout.horizon === near ? [{ vertex, place, radius }] : [];
  });
  return all.sort((a, b) => Number(!scene.vertices[a.vertex].passive) - Number(!scene.vertices[b.vertex].passive));
}

/** @type {(place: Vector, heading: Vector, radius: number) => void} */
function drawHeading([x, y], heading, radius) {
  const [right, up] = layout.project(heading);
  const [length, breadth] = [(moves ? 4 : 8) * radius + 4, (0.9 * radius) / (Math.hypot(right, up) || 1)];
  mapPen.beginPath();
  mapPen.moveTo(x + right * length, y - up * length);
  mapPen.lineTo(x + up * breadth, y + right * breadth);
  mapPen.lineTo(x - up * breadth, y - right * breadth);
  mapPen.fill();
}

/** @type {(shown: Disc[]) => void} */
function drawHeadings(shown) {
  Object.assign(mapPen, { globalAlpha: moves ? 0.7 : 1, fillStyle: HEADING });
  for (const { vertex, place, radius } of shown) {
    for (const heading of headingsAt(vertex, state.time, layout.points)) drawHeading(place, heading, radius);
  }
}

/** @type {(shown: Disc[], marked: Set<number>) => void} A passive node is hollow. */
function drawVertices(shown, marked) {
  mapPen.globalAlpha = 1;
  for (const { vertex, place, radius } of shown) {
    const { site, passive } = scene.vertices[vertex];
    const colour = site ? SITE : INK;
    [mapPen.fillStyle, mapPen.strokeStyle] = passive ? ["#fff", colour] : [colour, "#fff"];
    mapPen.lineWidth = radius / (passive ? 2.5 : 4);
    mapPen.beginPath();
    mapPen.arc(place[0], place[1], marked.has(vertex) ? radius + 2 : radius, 0, 2 * Math.PI);
    mapPen.fill();
    mapPen.stroke();
  }
}

export function drawMap() {
  wipe(mapPen, state.mapSize[0], state.mapSize[1]);
  const radius = Math.min(scene.dotRadius * Math.sqrt(state.view.zoom), 6);
  const things = [state.pointed, state.chosen].flatMap(({ vertex, edge }) => [vertex, edge?.from, edge?.to]);
  const marked = new Set([...things.filter((vertex) => vertex !== undefined), ...(state.found?.vertices ?? [])]);
  const segments = lines();
  /** @type {(near: boolean) => void} */
  const drawGraph = (near) => {
    for (const trail of scene.trails) stroke(near, trail.map(layout.project).map(toPixels), ["#8791a5", 0.8, 0.6]);
    const shown = discs(near, radius);
    // A link to a low satellite is no longer than two arrows.
    if (moves) drawHeadings(shown);
    for (const { a, b, style } of segments) stroke(near, [a, b], style);
    if (!moves) drawHeadings(shown);
    drawVertices(shown, marked);
  };
  if (layout.horizon > -Infinity) drawGraph(false);
  drawBalls(mapPen);
  for (const guide of scene.guides) stroke(true, guide.map(layout.projectGlobe).map(toPixels), ["#b4c2d8", 0.6, 0.8]);
  drawGraph(true);
  drawLabels(mapPen, Math.max(radius, SITE_RADIUS), [...marked]);
}
