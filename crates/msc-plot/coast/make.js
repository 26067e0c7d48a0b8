// Writes land.json from Natural Earth's land at 1:110 million, which is in the public domain. The npm package
// world-atlas holds version 4.1.0 of it as TopoJSON. Run it with `npm run coast`.
//
// Each line of the result is a closed ring, with the land on its right: longitude and latitude in turn, in tenths of
// a degree.

import { readFileSync, writeFileSync } from "node:fs";

/** A point nearer to the last than this many degrees is left out. */
const LEAST_STEP = 0.6;

/**
 * @typedef {object} Topology
 * @property {{scale: number[], translate: number[]}} transform
 * @property {number[][][]} arcs Each point is given as the step from the one before.
 * @property {{land: {geometries: {arcs: number[][][]}[]}}} objects
 */

/** @type {Topology} */
const topology = JSON.parse(
  readFileSync(new URL("../node_modules/world-atlas/land-110m.json", import.meta.url), "utf8"),
);

/** @type {(index: number) => number[][]} In degrees. The complement of an index stands for the arc backwards. */
function arc(index) {
  if (index < 0) return arc(~index).reverse();
  const [{ scale, translate }, sum] = [topology.transform, [0, 0]];
  return topology.arcs[index].map((step) => step.map((by, axis) => (sum[axis] += by) * scale[axis] + translate[axis]));
}

/** @type {(ring: number[][]) => number[][]} */
function thinned(ring) {
  let last = ring[0];
  const kept = ring.filter((point) => {
    const east = (point[0] - last[0]) * Math.cos((point[1] * Math.PI) / 180);
    const isFar = Math.hypot(east, point[1] - last[1]) >= LEAST_STEP;
    if (isFar) last = point;
    return isFar;
  });
  return [ring[0], ...kept, ring[0]];
}

const rings = topology.objects.land.geometries.flatMap(({ arcs }) => arcs.flat()).map((ring) => ring.flatMap(arc));
const islands = rings.map(thinned).filter((ring) => ring.length > 3);
const lines = islands.map((ring) => JSON.stringify(ring.flat().map((degrees) => Math.round(10 * degrees))));
writeFileSync(new URL("land.json", import.meta.url), `[\n${lines.join(",\n")}\n]\n`);
