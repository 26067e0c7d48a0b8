// Draws the scene at the present time. A globe hides edges as it does in the SVG: see src/map.rs.

/** @import { Edge, Vector } from "./scene.js" */
import { clamp, combine, isBlocked, project } from "./geometry.js";
import { isBeingScanned, presentPoses, withGlobe } from "./motion.js";
import { canvas, moves, scene, span, state, view } from "./scene.js";

/** A scan glows after its end for this share of the schedule. */
const GLOW = moves ? 0.008 : 0.025;
/** With more edges that move than this, those that wait are not drawn: they would hide the scans. */
const MOST_WAITING = 2000;
const MOST_LABELS = 40;
/** The least radius of a site, in pixels. */
const SITE_RADIUS = 4;
const [INK, PAPER, HEADING, SITE] = ["#1c2333", "#f8f9fc", "#0e9384", "#c2410c"];
const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));

/** @type {(index: number) => boolean} Whether a vertex is a site among satellites, and so should stand out. */
const isSite = (index) => moves && !scene.vertices[index].path;

/** @typedef {{near: boolean, horizon: number}} Layer  What is nearer, or farther, than the globe's centre. */

/** @type {(layer: Layer, segments: Vector[][], colour: string, width: number, opacity: number) => void} */
function stroke({ near, horizon }, segments, colour, width, opacity) {
  Object.assign(pen, { strokeStyle: colour, lineWidth: width, globalAlpha: opacity });
  for (const [a, b] of segments) {
    const [hasA, hasB] = [a[2] >= horizon === near, b[2] >= horizon === near];
    if (!hasA && !hasB) continue;
    const share = hasA && hasB ? 0 : (horizon - a[2]) / (b[2] - a[2]);
    const crossing = combine(a, 1 - share, b, share);
    const [from, to] = [hasA ? a : crossing, hasB ? b : crossing];
    pen.beginPath();
    pen.moveTo(from[0], from[1]);
    pen.lineTo(to[0], to[1]);
    pen.stroke();
  }
  pen.globalAlpha = 1;
}

/**
 * An edge is grey while it waits, bold during its scan, and keeps its colour after it. One that moves fades away
 * instead, and is never drawn through the globe.
 * @type {(layer: Layer, points: (Vector | null)[]) => void}
 */
function drawEdges(layer, points) {
  /** @type {(edge: Edge, colour: string, width: number, opacity: number) => void} */
  const line = (edge, colour, width, opacity) => {
    const [a, b, from, to] = [points[edge[0]], points[edge[1]], state.places[edge[0]], state.places[edge[1]]];
    if (!a || !b || !from || !to) return;
    if (moves && !isBeingScanned(edge) && isBlocked(a, b, scene.balls[0].radius)) return;
    stroke(layer, [[from, to]], colour, width, opacity);
  };
  /** @type {(edge: Edge) => string} */
  const colour = ([, , start = 0]) => scene.colours[Math.round(clamp(start / span, 0, 1) * (scene.colours.length - 1))];
  /** @type {(edge: Edge) => boolean} */
  const waits = ([, , start = Infinity]) => scene.scheduled && start > state.time;
  const [width, still] = [scene.lineWidth, !scene.scheduled || (!moves && state.time >= span)];
  if (!moves || scene.edges.length <= MOST_WAITING) {
    for (const edge of scene.edges.filter(waits)) line(edge, "#9aa4b8", Math.min(width, 1.2), moves ? 0.35 : 0.55);
  }
  const opacity = state.hovered >= 0 ? 0.15 : still ? 0.9 : moves ? 0 : 0.6;
  for (const edge of scene.edges.filter((edge) => !waits(edge))) {
    const glow = still ? 0 : clamp(1 - (state.time - (edge[3] ?? edge[2] ?? 0)) / (GLOW * span), 0, 1);
    if (!moves || still) line(edge, colour(edge), width * (1 + 1.6 * glow), opacity + (1 - opacity) * glow);
    else if (isBeingScanned(edge)) line(edge, colour(edge), Math.max(1.6 * width, 1.6), 1);
    else if (glow > 0) line(edge, colour(edge), Math.max(width, 0.8), 0.6 * glow);
  }
  for (const edge of scene.edges.filter(([from, to]) => from === state.hovered || to === state.hovered)) {
    line(edge, waits(edge) ? "#8791a5" : colour(edge), Math.max(width, 1.8), 1);
  }
}

/** @type {(layer: Layer, headings: (Vector | null)[]) => void} */
function drawVertices({ near, horizon }, headings) {
  const usual = Math.min(scene.dotRadius * Math.sqrt(view.zoom), 6);
  state.places.forEach((place, index) => {
    if (!place || place[2] >= horizon !== near) return;
    const [[x, y], heading] = [place, headings[index]];
    const radius = isSite(index) ? Math.max(usual, SITE_RADIUS) : usual;
    Object.assign(pen, { strokeStyle: "#fff", lineWidth: radius / 4, fillStyle: HEADING });
    if (heading) {
      const [right, up] = project(heading);
      const [length, breadth] = [8 * radius + 4, (0.9 * radius) / (Math.hypot(right, up) || 1)];
      pen.beginPath();
      pen.moveTo(x + right * length, y - up * length);
      pen.lineTo(x + up * breadth, y + right * breadth);
      pen.lineTo(x - up * breadth, y - right * breadth);
      pen.closePath();
      pen.stroke();
      pen.fill();
    }
    pen.fillStyle = isSite(index) ? SITE : INK;
    pen.beginPath();
    pen.arc(x, y, index === state.hovered ? radius + 2 : radius, 0, 2 * Math.PI);
    pen.fill();
    pen.stroke();
  });
}

/** @type {(centre: Vector, radius: number) => void} */
function drawBall([x, y], radius) {
  const shading = pen.createRadialGradient(x - 0.3 * radius, y - 0.4 * radius, 0, x, y, 1.2 * radius);
  shading.addColorStop(0, "#fbfdff");
  shading.addColorStop(1, "#c5d5ea");
  Object.assign(pen, { fillStyle: scene.spatial ? shading : "#dbe4f1", strokeStyle: "#aebfd8", lineWidth: 1 });
  pen.globalAlpha = 0.87;
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.fill();
  pen.stroke();
  pen.globalAlpha = 1;
}

/**
 * Labels the vertices, once few enough of them are in sight, and until then the sites. Far ones are faint.
 * @type {(horizon: number) => void}
 */
function drawLabels(horizon) {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight];
  const placed = state.places.flatMap((place, index) => (place ? [{ index, place }] : []));
  const inSight = placed.filter(({ place: [x, y] }) => x >= 0 && x <= width && y >= 0 && y <= height);
  const labelled = inSight.filter(({ index }) => inSight.length <= MOST_LABELS || isSite(index));
  if (labelled.length > MOST_LABELS) return;
  Object.assign(pen, { font: "12px system-ui, sans-serif", textAlign: "center", lineJoin: "round" });
  Object.assign(pen, { fillStyle: INK, strokeStyle: PAPER, lineWidth: 3 });
  for (const { index, place: [x, y, depth] } of labelled) {
    pen.globalAlpha = depth < horizon ? 0.45 : 1;
    const letters = [...scene.vertices[index].label];
    const label = letters.length > 18 ? `${letters.slice(0, 17).join("")}…` : letters.join("");
    const half = pen.measureText(label).width / 2 + 4;
    const [left, top] = [clamp(x, half, width - half), y + (y > height / 2 + 1 ? 20 : -11)];
    pen.strokeText(label, left, top);
    pen.fillText(label, left, top);
  }
}

export function drawMap() {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight];
  [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
  pen.scale(devicePixelRatio, devicePixelRatio);
  const scale = Math.max(Math.min(width, height) / 2 - 44, 20) * view.zoom;
  /** @type {(point: Vector) => Vector} */
  const place = (point) => {
    const [right, up, depth] = project(point);
    return [width / 2 + view.x + scale * right, height / 2 + view.y - scale * up, depth];
  };
  /** @type {(chain: Vector[]) => Vector[][]} */
  const pieces = (chain) => chain.map(place).flatMap((point, i, all) => (i > 0 ? [[all[i - 1], point]] : []));
  const { points, headings } = presentPoses();
  state.places = points.map((point) => point && place(point));
  /** @type {(layer: Layer) => void} */
  const drawGraph = (layer) => {
    stroke(layer, scene.trails.flatMap(pieces), "#8791a5", 0.8, 0.6);
    drawEdges(layer, points);
    drawVertices(layer, headings);
  };
  const horizon = scene.spatial && scene.balls.length > 0 ? project(scene.balls[0].centre)[2] : -Infinity;
  const [far, near] = [false, true].map((near) => ({ near, horizon }));
  if (horizon > -Infinity) drawGraph(far);
  for (const ball of scene.balls) drawBall(place(ball.centre), ball.radius * scale);
  stroke(near, scene.guides.flatMap((chain) => pieces(chain.map(withGlobe))), "#b4c2d8", 0.6, 1);
  drawGraph(near);
  drawLabels(horizon);
}
