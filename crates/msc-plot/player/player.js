// Draws the scene that the page holds as JSON, and plays its schedule.
//
// The projection and the way a globe hides edges are those of the SVG: see src/camera.rs and src/map.rs.

/** @typedef {[number, number, number]} Vector */
/** @typedef {{label: string, point: Vector, heading: Vector | null}} Vertex  `heading` is the one at time 0. */
/** @typedef {[from: number, to: number, time: number]} Edge */
/** @typedef {{vertex: number, energy: number, times: number[], headings: Vector[]}} Track  The scans of a vertex. */
/**
 * @typedef {object} Scene
 * @property {boolean} spatial
 * @property {number} azimuth
 * @property {number} elevation
 * @property {number} dotRadius
 * @property {number} lineWidth
 * @property {number | null} span The length of the time axis, or null without a schedule.
 * @property {string[]} colours From the first scan to the last.
 * @property {Vertex[]} vertices
 * @property {Edge[]} edges In the order of their scans.
 * @property {Track[]} tracks
 * @property {{centre: Vector, radius: number}[]} balls The largest first.
 * @property {Vector[][]} guides
 */

const RADIANS = Math.PI / 180;
const SECONDS_PER_PLAY = 15;
/** A scan glows for this share of the schedule. */
const GLOW = 0.025;
const MOST_LABELS = 40;
const [INK, PAPER, HEADING] = ["#1c2333", "#f8f9fc", "#0e9384"];

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
function element(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no #${id}`);
  return found;
}

/** @type {Scene} */
const scene = JSON.parse(element("scene", HTMLScriptElement).text);
const canvas = element("map", HTMLCanvasElement);
const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
const slider = element("slider", HTMLInputElement);
const span = scene.span ?? 1;
const tracks = new Map(scene.tracks.map((track) => [track.vertex, track]));
const home = { azimuth: scene.azimuth, elevation: scene.elevation, zoom: 1, x: 0, y: 0 };
const view = { ...home };
const state = { time: span, playing: false, hovered: -1, frameAt: 0, requested: false };
/** @type {Vector[]} Where the vertices were last drawn: pixels to the right and down, and the depth. */
let places = [];

// Geometry

/** @type {(a: Vector, b: Vector) => number} */
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
/** @type {(a: Vector, p: number, b: Vector, q: number) => Vector} */
const combine = (a, p, b, q) => [a[0] * p + b[0] * q, a[1] * p + b[1] * q, a[2] * p + b[2] * q];
/** @type {(value: number, least: number, most: number) => number} */
const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

/** @type {(vector: Vector) => Vector} To the right, up, and towards the viewer. */
function project([x, y, z]) {
  const [azimuth, elevation] = [view.azimuth * RADIANS, view.elevation * RADIANS];
  const [sin, cos, rise, run] = [Math.sin(azimuth), Math.cos(azimuth), Math.sin(elevation), Math.cos(elevation)];
  const ahead = x * cos + y * sin;
  return [y * cos - x * sin, z * run - ahead * rise, z * rise + ahead * run];
}

/**
 * Where a vertex points now. After each scan it turns to the next at one degree per unit of time, then waits.
 * @type {(index: number) => Vector | null}
 */
function headingOf(index) {
  const [track, initial] = [tracks.get(index), scene.vertices[index].heading];
  if (!track) return scene.span === null ? initial : null;
  const next = track.times.findIndex((time) => time > state.time);
  if (next < 0) return track.headings[track.headings.length - 1];
  const to = track.headings[next];
  const from = next > 0 ? track.headings[next - 1] : (initial ?? to);
  const turned = (state.time - (next > 0 ? track.times[next - 1] : 0)) * RADIANS;
  const along = dot(from, to) / dot(from, from);
  let side = combine(to, 1, from, -along);
  if (turned >= Math.atan2(Math.hypot(...side), along)) return to;
  // An about-turn has no shortest way: it goes counterclockwise, seen from above.
  if (Math.hypot(...side) < 1e-9) side = from[0] || from[1] ? [-from[1], from[0], 0] : [1, 0, 0];
  return combine(from, Math.cos(turned), side, Math.sin(turned) / Math.hypot(...side));
}

// Drawing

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

/** @type {(layer: Layer) => void} */
function drawEdges(layer) {
  /** @type {(edge: Edge) => Vector[]} */
  const segment = ([from, to]) => [places[from], places[to]];
  /** @type {(edge: Edge) => string} */
  const colour = (edge) => scene.colours[Math.round((edge[2] / span) * (scene.colours.length - 1))];
  const [width, ended] = [scene.lineWidth, state.time >= span];
  const done = scene.edges.filter((edge) => edge[2] <= state.time);
  stroke(layer, scene.edges.slice(done.length).map(segment), "#9aa4b8", Math.min(width, 1.2), 0.55);
  const opacity = state.hovered >= 0 ? 0.15 : ended ? 0.9 : 0.6;
  for (const edge of done) {
    const glow = ended ? 0 : Math.max(0, 1 - (state.time - edge[2]) / (GLOW * span));
    stroke(layer, [segment(edge)], colour(edge), width * (1 + 1.6 * glow), opacity + (1 - opacity) * glow);
  }
  for (const edge of scene.edges.filter(([from, to]) => from === state.hovered || to === state.hovered)) {
    stroke(layer, [segment(edge)], edge[2] <= state.time ? colour(edge) : "#8791a5", Math.max(width, 1.8), 1);
  }
}

/** @type {(layer: Layer) => void} */
function drawVertices({ near, horizon }) {
  const radius = Math.min(scene.dotRadius * Math.sqrt(view.zoom), 6);
  places.forEach(([x, y, depth], index) => {
    if (depth >= horizon !== near) return;
    const heading = headingOf(index);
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
    pen.fillStyle = INK;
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

/** Labels the vertices, once few enough of them are in sight. */
function drawLabels() {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight];
  const inSight = [...places.entries()].filter(([, [x, y]]) => x >= 0 && x <= width && y >= 0 && y <= height);
  if (inSight.length > MOST_LABELS) return;
  Object.assign(pen, { font: "12px system-ui, sans-serif", textAlign: "center", lineJoin: "round" });
  Object.assign(pen, { fillStyle: INK, strokeStyle: PAPER, lineWidth: 3 });
  for (const [index, [x, y]] of inSight) {
    const letters = [...scene.vertices[index].label];
    const label = letters.length > 18 ? `${letters.slice(0, 17).join("")}…` : letters.join("");
    const half = pen.measureText(label).width / 2 + 4;
    const [left, top] = [clamp(x, half, width - half), y + (y > height / 2 + 1 ? 20 : -11)];
    pen.strokeText(label, left, top);
    pen.fillText(label, left, top);
  }
}

function drawMap() {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight];
  [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
  pen.scale(devicePixelRatio, devicePixelRatio);
  const scale = Math.max(Math.min(width, height) / 2 - 44, 20) * view.zoom;
  /** @type {(point: Vector) => Vector} */
  const place = (point) => {
    const [right, up, depth] = project(point);
    return [width / 2 + view.x + scale * right, height / 2 + view.y - scale * up, depth];
  };
  places = scene.vertices.map((vertex) => place(vertex.point));
  const horizon = scene.spatial && scene.balls.length > 0 ? project(scene.balls[0].centre)[2] : -Infinity;
  const [far, near] = [false, true].map((near) => ({ near, horizon }));
  if (horizon > -Infinity) {
    drawEdges(far);
    drawVertices(far);
  }
  for (const ball of scene.balls) drawBall(place(ball.centre), ball.radius * scale);
  const guides = scene.guides.flatMap((chain) => chain.slice(1).map((point, i) => [place(chain[i]), place(point)]));
  stroke(near, guides, "#b4c2d8", 0.6, 1);
  drawEdges(near);
  drawVertices(near);
  drawLabels();
}

// Playing

/** @type {(now: number) => void} */
function frame(now) {
  state.requested = false;
  if (state.playing) {
    const seconds = clamp((now - state.frameAt) / 1000, 0, 0.5) * Number(element("speed", HTMLSelectElement).value);
    state.time = Math.min(span, state.time + (span * seconds) / SECONDS_PER_PLAY);
    state.playing = state.time < span;
  }
  state.frameAt = now;
  drawMap();
  if (scene.span !== null) {
    slider.valueAsNumber = (state.time / span) * Number(slider.max);
    element("cursor", HTMLElement).style.left = `${(100 * state.time) / span}%`;
    element("clock", HTMLOutputElement).value = `${state.time.toFixed(1)}° of ${span.toFixed(1)}°`;
    element("play", HTMLButtonElement).textContent = state.playing ? "Pause" : "Play";
  }
  if (state.playing) redraw();
}

function redraw() {
  if (!state.requested) requestAnimationFrame(frame);
  state.requested = true;
}

/** @type {(share: number) => void} */
function seek(share) {
  Object.assign(state, { time: clamp(share, 0, 1) * span, playing: false });
  redraw();
}

function togglePlay() {
  if (state.time >= span) state.time = 0;
  Object.assign(state, { playing: !state.playing, frameAt: performance.now() });
  redraw();
}

// The view

/** @type {(right: number, down: number, pan: boolean) => void} */
function drag(right, down, pan) {
  if (scene.spatial && !pan) {
    view.azimuth -= (0.4 * right) / view.zoom;
    view.elevation = clamp(view.elevation + (0.4 * down) / view.zoom, -90, 90);
  } else {
    [view.x, view.y] = [view.x + right, view.y + down];
  }
  redraw();
}

/** @type {(factor: number, x: number, y: number) => void} Keeps the point at x, y from the middle where it is. */
function zoom(factor, x, y) {
  const change = clamp(view.zoom * factor, 0.5, 200) / view.zoom;
  Object.assign(view, { zoom: view.zoom * change, x: x + (view.x - x) * change, y: y + (view.y - y) * change });
  redraw();
}

/** @type {(x: number, y: number) => void} */
function hover(x, y) {
  let [hovered, nearest] = [-1, 10];
  places.forEach((place, index) => {
    const distance = Math.hypot(place[0] - x, place[1] - y);
    if (distance < nearest) [hovered, nearest] = [index, distance];
  });
  if (hovered === state.hovered) return;
  const [tip, track] = [element("tip", HTMLElement), tracks.get(hovered)];
  const facts = track ? ` · degree ${track.times.length} · turns ${track.energy.toFixed(1)}°` : "";
  tip.textContent = hovered < 0 ? "" : scene.vertices[hovered].label + facts;
  tip.hidden = hovered < 0;
  state.hovered = hovered;
  redraw();
}

function connectView() {
  let last = [0, 0];
  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    if (event.isPrimary) last = [event.clientX, event.clientY];
  });
  canvas.addEventListener("pointermove", (event) => {
    if (!event.isPrimary) return;
    if (event.buttons) drag(event.clientX - last[0], event.clientY - last[1], event.shiftKey);
    else hover(event.offsetX, event.offsetY);
    last = [event.clientX, event.clientY];
  });
  canvas.addEventListener("pointerleave", () => hover(-Infinity, -Infinity));
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    zoom(Math.exp(-pixels / 500), event.offsetX - canvas.clientWidth / 2, event.offsetY - canvas.clientHeight / 2);
  });
  canvas.addEventListener("dblclick", () => {
    Object.assign(view, home);
    redraw();
  });
  canvas.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    /** @type {Record<string, number[] | undefined>} */
    const arrows = { ArrowLeft: [-15, 0], ArrowRight: [15, 0], ArrowUp: [0, -15], ArrowDown: [0, 15] };
    const step = arrows[event.key];
    if (step) drag(step[0], step[1], event.shiftKey);
    else if (["+", "=", "-"].includes(event.key)) zoom(event.key === "-" ? 0.8 : 1.25, 0, 0);
    else return;
    event.preventDefault();
  });
  const dragging = scene.spatial ? "Drag to rotate" : "Drag to move";
  element("hint", HTMLElement).textContent = `${dragging} · scroll to zoom · double-click to reset`;
  new ResizeObserver(redraw).observe(canvas);
}

function connectPlayer() {
  slider.style.background = `linear-gradient(to right, ${scene.colours.join()})`;
  slider.addEventListener("input", () => seek(slider.valueAsNumber / Number(slider.max)));
  element("play", HTMLButtonElement).addEventListener("click", togglePlay);
  const axis = element("axis", HTMLElement);
  /** @type {(event: MouseEvent) => void} */
  const scrub = (event) => {
    const { left, width } = axis.getBoundingClientRect();
    if (event.buttons === 1) seek((event.clientX - left) / width);
  };
  axis.addEventListener("mousedown", scrub);
  axis.addEventListener("mousemove", scrub);
  document.addEventListener("keydown", (event) => {
    const usesSpace = event.target instanceof HTMLButtonElement || event.target instanceof HTMLSelectElement;
    if (event.key !== " " || usesSpace) return;
    event.preventDefault();
    togglePlay();
  });
  if (!matchMedia("(prefers-reduced-motion: reduce)").matches) togglePlay();
}

connectView();
if (scene.span !== null) connectPlayer();
