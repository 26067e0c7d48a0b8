// Colours. Those of the still picture are in src/palette.rs.

/** @import { Edge } from "./scene.js" */
import { element, make } from "./dom.js";
import { figure } from "./format.js";
import { clamp } from "./geometry.js";
import { dawn, edges, isFlown, scene, span } from "./scene.js";
import { state, update, watch } from "./state.js";

export const [INK, PAPER, HEADING, SITE, FLOWN] = ["#1c2333", "#f8f9fc", "#0e9384", "#c2410c", "#7c879c"];
/** From the lightest weight to the heaviest. */
const BY_WEIGHT = ["#4a9fcf", "#2f6fc4", "#2b3f9e", "#7a3db5", "#b5358c", "#e0453a", "#e88a12"];

const weights = [...new Set(edges.filter(({ start }) => start < Infinity).map(({ weight }) => weight))];
weights.sort((a, b) => a - b);

/** @type {(scale: string[], share: number) => string} */
const onScale = (scale, share) => scale[Math.round(clamp(share, 0, 1) * (scale.length - 1))];
const weightColours = new Map(weights.map((weight, i) => [weight, onScale(BY_WEIGHT, i / (weights.length - 1 || 1))]));

/** @type {(edge: Edge) => string} */
export function colourOf(edge) {
  if (isFlown(edge)) return FLOWN;
  const byWeight = state.colouring === "weight" && weightColours.get(edge.weight);
  return byWeight || onScale(scene.colours, (edge.start - dawn) / span);
}

/** @type {(background: string, text: string) => HTMLElement} */
function swatch(background, text) {
  const mark = make("i", "");
  mark.style.background = background;
  return make("span", "", mark, text);
}

function showColours() {
  const byTime = `linear-gradient(to right, ${scene.colours.join()})`;
  const byWeight = BY_WEIGHT.flatMap((colour) => {
    const own = weights.filter((weight) => weightColours.get(weight) === colour).map((weight) => figure(weight, 3));
    return own.length === 0 ? [] : [swatch(colour, own.length > 1 ? `${own[0]}–${own.at(-1)}` : own[0])];
  });
  const scans = state.colouring === "weight" ? ["weight", ...byWeight] : [swatch(byTime, "scan")];
  element("key-scan", HTMLElement).replaceChildren(...(scene.scheduled ? scans : []));
  element("slider", HTMLElement).style.background = scene.scheduled && state.colouring === "time" ? byTime : "";
}

export function connectColours() {
  const menu = element("colouring", HTMLSelectElement);
  menu.hidden = weights.length < 2;
  menu.value = weights.length < 2 ? "time" : "weight";
  update({ colouring: menu.value });
  menu.addEventListener("change", () => update({ colouring: menu.value }));
  watch(["colouring"], showColours);
}
