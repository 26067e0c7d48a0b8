// Measures how smoothly a page plays, zooms and scrolls: `npm run frames -- PAGE.html`.

import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { launch } from "./chromium.js";

const FRAMES = 240;

/** Runs in the page. @param {[string, number]} job @returns {Promise<number[]>} The milliseconds between frames. */
async function timeFrames([action, count]) {
  const [axis, scroller] = ["axis", "scroller"].map((id) => /** @type {HTMLElement} */ (document.getElementById(id)));
  const clientX = axis.getBoundingClientRect().left + 200;
  /** @type {number[]} */
  const times = [];
  for (let frame = 0; frame <= count; frame++) {
    const way = frame % 60 < 30 ? 1 : -1;
    if (action === "zoom") axis.dispatchEvent(new WheelEvent("wheel", { deltaY: -30 * way, clientX }));
    if (action === "scroll") scroller.scrollTop += 30 * way;
    times.push(await new Promise(requestAnimationFrame));
  }
  return times.slice(1).map((time, i) => time - times[i]);
}

const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, reducedMotion: "reduce" });
await page.goto(pathToFileURL(resolve(process.env.INIT_CWD ?? "", process.argv[2])).href);
for (const action of ["zoom", "scroll", "play"]) {
  if (action === "play") await page.click("#play");
  const gaps = (await page.evaluate(timeFrames, /** @type {[string, number]} */ ([action, FRAMES]))).sort(
    (a, b) => a - b,
  );
  const [median, slow] = [0.5, 0.95].map((share) => gaps[Math.floor(share * FRAMES)].toFixed(1));
  console.log(`${action}: a frame takes ${median} ms in the median, and ${slow} ms at the 95th percentile`);
}
await browser.close();
