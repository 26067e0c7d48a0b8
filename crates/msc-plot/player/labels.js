// Names the vertices in the picture. A label keeps clear of other labels and of vertices, as in src/labels.rs.

/** @import { Vector } from "./scene.js" */
import { isBehindGlobe, layout } from "./camera.js";
import { INK, PAPER } from "./colours.js";
import { scene } from "./scene.js";
import { state } from "./state.js";

const MOST_LABELS = 40;
const LONGEST_LABEL = 18;
const HALF_HEIGHT = 6;
/** The least gaps between two labels, across and down. Across, it is wider than a blank. */
const [GAP_ACROSS, GAP_DOWN] = [9, 2];
/** How far a label may be from its vertex. Beyond the first, a line leads to it. */
const REACHES = [4, 16, 30];
/** The directions to try, in twelfths of a turn from the one that leads away from the middle. */
const TURNS = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6];
const SPOTS = REACHES.flatMap((reach) => TURNS.map((turn) => ({ reach, turn })));

/** @typedef {{x: number, y: number, half: number}} Box  A label's middle, and half its width. */
/** @typedef {{vertex: number, place: Vector}} Dot */

/** @type {Map<number, typeof SPOTS[0]>} While the page plays, a label stays on its side for as long as it can. */
const lastSpots = new Map();

/** @type {(box: Box, place: Vector) => number} */
const clearance = ({ x, y, half }, place) =>
  Math.hypot(Math.max(Math.abs(place[0] - x) - half, 0), Math.max(Math.abs(place[1] - y) - HALF_HEIGHT, 0));

/** @type {(box: Box) => boolean} Whether it is within the picture, and under none of the controls. */
function isInSight({ x, y, half }) {
  const [left, right, top, bottom] = [x - half, x + half, y - HALF_HEIGHT, y + HALF_HEIGHT];
  const isInside = left >= 0 && right <= state.mapSize[0] && top >= 0 && bottom <= state.mapSize[1];
  return (
    isInside && state.covered.every((it) => right < it.left || left > it.right || bottom < it.top || top > it.bottom)
  );
}

/** @type {(dot: Dot, half: number, radius: number, dots: Vector[], taken: Box[]) => Box & {far: boolean} | null} */
function freeSpot({ vertex, place }, half, radius, dots, taken) {
  const [width, height] = state.mapSize;
  const outwards = Math.atan2(place[1] - height / 2 - state.view.y - 1, place[0] - width / 2 - state.view.x);
  const around = dots.filter(
    (dot) => dot !== place && clearance({ x: place[0], y: place[1], half: 2 * half }, dot) < 60,
  );
  const last = state.playing && lastSpots.get(vertex);
  for (const spot of last && last.reach === REACHES[0] ? [last, ...SPOTS] : SPOTS) {
    const { reach, turn } = spot;
    const [cos, sin] = [Math.cos(outwards + (turn * Math.PI) / 6), Math.sin(outwards + (turn * Math.PI) / 6)];
    const out = Math.min((half + radius + reach) / Math.abs(cos), (HALF_HEIGHT + radius + reach) / Math.abs(sin));
    const box = { x: place[0] + out * cos, y: place[1] + out * sin, half, far: reach > REACHES[0] };
    // Without a line, it must be nearer to its own vertex than to any other.
    const room = box.far ? radius + 1 : clearance(box, place);
    /** @type {(other: Box) => boolean} */
    const isApart = (other) =>
      Math.abs(other.x - box.x) >= other.half + half + GAP_ACROSS ||
      Math.abs(other.y - box.y) >= 2 * HALF_HEIGHT + GAP_DOWN;
    if (!isInSight(box) || !taken.every(isApart) || around.some((dot) => clearance(box, dot) < room)) continue;
    lastSpots.set(vertex, spot);
    return box;
  }
  return null;
}

/**
 * The marked vertices, and the others before the globe once few enough are in sight; until then the sites, if few.
 * @type {(marked: number[]) => {first: Dot[], usual: Dot[], spared: Vector[]}} With the dots that no label may cover.
 */
function chooseLabelled(marked) {
  const [width, height] = state.mapSize;
  const placed = layout.places.flatMap((place, vertex) => (place ? [{ vertex, place }] : []));
  const inSight = placed.filter(({ place: [x, y] }) => x >= 0 && x <= width && y >= 0 && y <= height);
  const near = inSight.filter(({ place }) => !isBehindGlobe(place));
  const sites = near.filter(({ vertex }) => scene.vertices[vertex].site);
  const stations = sites.filter(({ vertex }) => !scene.vertices[vertex].passive);
  const usual = [near, sites, stations].find((some) => some.length <= MOST_LABELS) ?? [];
  usual.sort((a, b) => Number(sites.includes(b)) - Number(sites.includes(a)));
  const first = marked.slice(0, MOST_LABELS).flatMap((wanted) => inSight.filter(({ vertex }) => vertex === wanted));
  // In a crowd there is no room between the dots, so only those with labels are spared.
  const spared = near.length <= 10 * MOST_LABELS ? near : [...first, ...usual];
  return { first, usual, spared: spared.map(({ place }) => place) };
}

/** @type {(pen: CanvasRenderingContext2D, place: Vector, box: Box) => void} */
function drawLeader(pen, [x, y], box) {
  Object.assign(pen, { strokeStyle: "#667085", lineWidth: 0.8 });
  const share = Math.min((box.half + 2) / Math.abs(box.x - x), (HALF_HEIGHT + 2) / Math.abs(box.y - y));
  pen.beginPath();
  pen.moveTo(x, y);
  pen.lineTo(box.x + share * (x - box.x), box.y + share * (y - box.y));
  pen.stroke();
}

/** @type {(name: string) => string} */
function shortened(name) {
  const letters = [...name];
  return letters.length > LONGEST_LABEL ? `${letters.slice(0, LONGEST_LABEL - 1).join("")}…` : name;
}

/** @type {(pen: CanvasRenderingContext2D, radius: number, marked: number[]) => void} */
export function drawLabels(pen, radius, marked) {
  const { first, usual, spared } = chooseLabelled(marked);
  /** @type {Box[]} */
  const taken = [];
  Object.assign(pen, { textAlign: "center", textBaseline: "middle", lineJoin: "round", fillStyle: INK });
  for (const one of new Set([...first, ...usual])) {
    const [label, isMarked] = [shortened(scene.vertices[one.vertex].label), first.includes(one)];
    pen.font = `${isMarked ? 600 : 400} 12px system-ui, sans-serif`;
    const half = pen.measureText(label).width / 2;
    const box = freeSpot(one, half, radius, spared, taken) ?? (isMarked && freeSpot(one, half, radius, [], taken));
    if (!box) continue;
    taken.push(box);
    pen.globalAlpha = isBehindGlobe(one.place) ? 0.55 : 1;
    if (box.far) drawLeader(pen, one.place, box);
    Object.assign(pen, { strokeStyle: PAPER, lineWidth: 3 });
    pen.strokeText(label, box.x, box.y);
    pen.fillText(label, box.x, box.y);
  }
  pen.globalAlpha = 1;
}
