// Draws the obstacles, and on the Earth its land.

/** @import { Vector } from "./scene.js" */
import { layout, toPixels } from "./camera.js";
import { RADIANS } from "./geometry.js";
import { scene } from "./scene.js";

/** The longest straight piece along the rim, in radians. */
const RIM_STEP = 0.04;

/** @type {Vector[][]} On the unit sphere. */
const coasts = scene.land.map((ring) =>
  Array.from({ length: ring.length / 2 }, (_, i) => {
    const [longitude, latitude] = [(ring[2 * i] / 10) * RADIANS, (ring[2 * i + 1] / 10) * RADIANS];
    return [Math.cos(latitude) * Math.cos(longitude), Math.cos(latitude) * Math.sin(longitude), Math.sin(latitude)];
  }),
);

/** @type {(ring: Vector[]) => number[][]} A projected coast, with what is behind the globe moved out to its rim. */
function outline(ring) {
  const points = [];
  let onRim = NaN;
  for (const [right, up, depth] of ring) {
    if (depth >= 0) {
      points.push([right, up]);
      onRim = NaN;
      continue;
    }
    const angle = Math.atan2(up, right);
    const way = ((angle - onRim + 3 * Math.PI) % (2 * Math.PI)) - Math.PI;
    for (let gone = RIM_STEP; gone < Math.abs(way); gone += RIM_STEP) {
      points.push([Math.cos(onRim + Math.sign(way) * gone), Math.sin(onRim + Math.sign(way) * gone)]);
    }
    points.push([Math.cos(angle), Math.sin(angle)]);
    onRim = angle;
  }
  return points;
}

/** @type {(pen: CanvasRenderingContext2D, x: number, y: number, radius: number) => void} */
function drawLand(pen, x, y, radius) {
  const [land, coast] = [new Path2D(), new Path2D()];
  let area = 0;
  for (const ring of coasts.map((ring) => ring.map(layout.projectGlobe))) {
    if (ring.every((point) => point[2] < 0)) continue;
    ring.forEach(([right, up, depth], i) => {
      if (depth >= 0) coast[i > 0 && ring[i - 1][2] >= 0 ? "lineTo" : "moveTo"](x + radius * right, y - radius * up);
    });
    outline(ring).forEach(([right, up], i, all) => {
      land[i > 0 ? "lineTo" : "moveTo"](x + radius * right, y - radius * up);
      if (i > 0) area += right * all[i - 1][1] - up * all[i - 1][0];
    });
  }
  // A coast around the point opposite the viewer goes once round the rim, which swaps land and sea.
  if (area < 0) {
    land.moveTo(x + radius, y);
    land.arc(x, y, radius, 0, 2 * Math.PI);
  }
  Object.assign(pen, { fillStyle: "#f3f1e4", strokeStyle: "#93a5bd", lineWidth: 0.7 });
  pen.fill(land, "evenodd");
  pen.stroke(coast);
}

/** @type {(pen: CanvasRenderingContext2D) => void} */
export function drawBalls(pen) {
  pen.globalAlpha = 0.87;
  for (const ball of scene.balls) {
    const [[x, y], radius] = [toPixels(layout.project(ball.centre)), ball.radius * layout.scale];
    const shading = pen.createRadialGradient(x - 0.3 * radius, y - 0.4 * radius, 0, x, y, 1.2 * radius);
    shading.addColorStop(0, "#fbfdff");
    shading.addColorStop(1, "#c5d5ea");
    const fillStyle = coasts.length > 0 ? "#d3e2f4" : scene.spatial ? shading : "#dbe4f1";
    Object.assign(pen, { fillStyle, strokeStyle: "#aebfd8", lineWidth: 1 });
    pen.beginPath();
    pen.arc(x, y, radius, 0, 2 * Math.PI);
    pen.fill();
    pen.stroke();
    if (coasts.length > 0) drawLand(pen, x, y, radius);
  }
  pen.globalAlpha = 1;
}
