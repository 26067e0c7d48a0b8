// The pages that the tests open. They come from examples/page.rs, whose build MSC_PAGE may name.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const folder = mkdtempSync(join(tmpdir(), "msc-pages-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

/** @type {(path: string) => object} */
const read = (path) => JSON.parse(readFileSync(new URL(path, import.meta.url), "utf8"));

/** @type {(name: string, ...files: object[]) => string} The address of the page of a problem, and of its solution. */
function page(name, ...files) {
  const paths = files.map((_, i) => join(folder, `${name}-${i}.json`));
  files.forEach((file, i) => writeFileSync(paths[i], JSON.stringify(file)));
  const built = process.env.MSC_PAGE;
  const [program, ...args] = built ? [built] : "cargo run --quiet --package msc-plot --example page --".split(" ");
  const path = join(folder, `${name}.html`);
  writeFileSync(path, execFileSync(program, [...args, ...paths], { maxBuffer: Infinity }));
  return pathToFileURL(path).href;
}

export const HOSTILE = "</script><b>bold</b>";
const start = "2026-03-01T23:00:00Z";

/** Nodes without a place, and given windows. North has two terminals, and the second has an outage. */
const desk = {
  scenario: 2,
  name: "desk",
  start,
  horizon: 7200,
  nodes: [
    { name: "North", groups: ["ground"], settle: 60, terminals: [{}, { off: [[3000, 3600]] }] },
    { name: "South", groups: ["ground"] },
    { name: "EO-1" },
    { name: "EO-10" },
    { name: HOSTILE },
  ],
  links: [
    {
      name: "EO-1 data",
      ends: ["EO-1", "North"],
      duration: 300,
      max_duration: 600,
      every: 3600,
      windows: [
        [500, 1500],
        [4000, 7200],
      ],
    },
    {
      name: "EO-10 data",
      ends: ["EO-10", "ground"],
      weight: 3,
      duration: 600,
      setup: [0, 200],
      windows: [[1800, 2700]],
    },
    { name: "late call", ends: [HOSTILE, "South"], duration: 600, windows: [[1900, 2800]] },
    { name: "too long", ends: ["EO-10", "South"], duration: 600, windows: [[5000, 5100]] },
  ],
};
const deskScans = [
  { link: 0, ends: [2, 0], start: 600, end: 1200 },
  { link: 1, ends: [3, 1], start: 2000, end: 2600 },
  { link: 0, repeat: 1, ends: [2, 0], terminals: [0, 1], start: 6750, end: 7200 },
];

/** @type {(anomaly: number) => object} */
const omm = (anomaly) => ({
  EPOCH: "2026-04-27T12:00:00",
  MEAN_MOTION: 15.5,
  ECCENTRICITY: 0.001,
  INCLINATION: 60,
  RA_OF_ASC_NODE: 35,
  ARG_OF_PERICENTER: 0,
  MEAN_ANOMALY: anomaly,
  BSTAR: 0,
});
/** A site in Ghana, a satellite that passes over it at the start, and one that is behind the Earth then. */
const pass = {
  scenario: 2,
  start: "2026-04-27T12:00:00Z",
  horizon: 3000,
  defaults: { slew_rate: 2, duration: 60 },
  nodes: [
    { name: "Tamale", site: [8, -2, 300] },
    { name: "near", omm: omm(0) },
    { name: "far", omm: omm(180), frame: "orbit", terminals: [{ heading: [0, 0, 1] }, { heading: [1, 0, 0] }] },
  ],
  links: [{ name: "dump", ends: [1, 0] }, { ends: [2, 0] }],
};

/** A hundred satellites with twenty scans each, spread over fifty stations. */
function crowd() {
  const stations = Array.from({ length: 50 }, (_, i) => ({ name: `Station ${i}` }));
  const satellites = Array.from({ length: 100 }, (_, i) => ({ name: `Sat ${i}` }));
  const links = satellites.map(({ name }, i) => ({
    name: `${name} data`,
    ends: [name, i % 50],
    duration: 300,
    every: 4000,
  }));
  const scans = links.flatMap((_, link) =>
    Array.from({ length: 20 }, (_, repeat) => {
      const from = 4000 * repeat + 30 * link;
      return { link, repeat, ends: [50 + link, link % 50], start: from, end: from + 300 };
    }),
  );
  return [{ scenario: 2, start, horizon: 80_000, nodes: [...stations, ...satellites], links }, { scans }];
}

/** The hub of a star turns a quarter from each scan to the next. Far away, one more edge is scanned at time 0. */
const star = {
  points: [
    [1, 0],
    [0, 1],
    [0, 0],
    [-1, 0],
    [3, 3],
    [4, 3],
  ],
  labels: ["east", "north", "hub", "west", "a", "b"],
  edges: [
    [2, 0],
    [2, 1],
    [2, 3],
    [4, 5],
  ],
};

export const PAGES = {
  star: () => page("star", star, { times: [0, 90, 180, 0] }),
  celestial: () => page("celestial", read("../../../data/celestial.json")),
  desk: () => page("desk", desk, { scans: deskScans, worth_bound: 6.5 }),
  unplanned: () => page("unplanned", desk),
  replanned: () =>
    page(
      "replanned",
      { ...desk, previous: { now: 1800, scans: [deskScans[0], { ...deskScans[1], start: 2100, end: 2700 }] } },
      { scans: deskScans },
    ),
  pass: () => page("pass", pass, { scans: [{ link: 0, ends: [1, 0], start: 120, end: 180 }] }),
  crowd: () => page("crowd", ...crowd()),
};
