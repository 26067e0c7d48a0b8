// Colours. Those of the still picture are in src/palette.rs.

/** @import { Edge } from "./scene.js" */
import { element, make } from "./dom.js";
import { figure } from "./format.js";
import { clamp } from "./geometry.js";
import { dawn, edges, isFlown, scene, span } from "./scene.js";
import { state, update, watch } from "./state.js";

export const [INK, PAPER, HEADING, SITE, FLOWN] = ["#1c2333", "#f8f9fc", "#0e9384", "#c2410c", "#7c879c"];
/** From the lightest weight to the heaviest. */
const BY_WEIGHT = ["#5aa9d6", "#3069be", "#6b3fb0", "#b5358c", "#e0453a"];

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
  const steps = [...BY_WEIGHT.keys()].map((i) => weights[Math.round((i / (BY_WEIGHT.length - 1)) * (weights.length - 1))]);
  const scans = state.colouring === "weight"
    ? ["scan of weight", ...[...new Set(steps)].map((weight) => swatch(weightColours.get(weight) ?? "", figure(weight, 3)))]
    : [swatch(byTime, "scan")];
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
