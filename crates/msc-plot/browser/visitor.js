// A visitor to a page: what a person sees there and does to it. It waits for frames, and never for a length of time.

/** @import { Browser, Page } from "playwright-core" */
import assert from "node:assert/strict";

/** @typedef {{x: number, y: number}} Pixel */
/** @typedef {Pixel & {width: number, height: number}} Box */
/** @typedef {{dots: (Pixel & {radius: number})[], labels: (Box & {text: string})[], arrows: Pixel[][]}} Drawn */

export const DESKTOP = { viewport: { width: 1200, height: 700 } };
export const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true };

/** Runs in the page, and notes the dots, labels and arrows (tip, then base) that were last drawn in the picture. */
function watchCanvas() {
  /** @type {Drawn} */
  const drawn = { dots: [], labels: [], arrows: [] };
  const pen = CanvasRenderingContext2D.prototype;
  const { clearRect, arc, fillText, beginPath, moveTo, lineTo, fill } = pen;
  Object.assign(window, { drawn });
  pen.clearRect = function (...args) {
    if (this.canvas.id === "map") Object.assign(drawn, { dots: [], labels: [], arrows: [] });
    clearRect.apply(this, args);
  };
  /** @type {Pixel[]} */
  let path = [];
  pen.beginPath = function () {
    path = [];
    beginPath.call(this);
  };
  for (const [name, original] of Object.entries({ moveTo, lineTo })) {
    /** @type {(this: CanvasRenderingContext2D, x: number, y: number) => void} */
    const noted = function (x, y) {
      path.push({ x, y });
      original.call(this, x, y);
    };
    Object.assign(pen, { [name]: noted });
  }
  pen.fill = function (/** @type {unknown[]} */ ...args) {
    if (path.length === 3)
      drawn.arrows.push([path[0], { x: (path[1].x + path[2].x) / 2, y: (path[1].y + path[2].y) / 2 }]);
    Reflect.apply(fill, this, args);
  };
  pen.arc = function (x, y, radius, ...rest) {
    if (radius < 10) drawn.dots.push({ x, y, radius });
    arc.call(this, x, y, radius, ...rest);
  };
  pen.fillText = function (text, x, y) {
    const { width } = this.measureText(text);
    if (this.canvas.id === "map") drawn.labels.push({ text, x: x - width / 2, y: y - 6, width, height: 12 });
    fillText.call(this, text, x, y);
  };
}

/** @type {(box: Box) => Pixel} */
export const middle = ({ x, y, width, height }) => ({ x: x + width / 2, y: y + height / 2 });
/** @type {(box: Box, pixel: Pixel) => number} */
export const distance = (box, { x, y }) =>
  Math.hypot(Math.max(box.x - x, x - box.x - box.width, 0), Math.max(box.y - y, y - box.y - box.height, 0));
/** @type {(a: Box, b: Box) => boolean} */
export const overlap = (a, b) =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

/** @type {(browser: Browser, url: string, options: object, act: (I: Visitor) => Promise<void>) => Promise<void>} */
export async function visit(browser, url, options, act) {
  // Reduced motion keeps the page from playing at once. Its clock must not depend on the time zone.
  const page = await browser.newPage({
    reducedMotion: "reduce",
    timezoneId: "Asia/Kathmandu",
    offline: true,
    ...options,
  });
  /** @type {string[]} */
  const faults = [];
  page.setDefaultTimeout(120_000);
  page.on("pageerror", (error) => faults.push(String(error.stack)));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("request", (request) => request.url() !== url && faults.push(`it asks for ${request.url()}`));
  try {
    await page.addInitScript(watchCanvas);
    await page.goto(url);
    await act(new Visitor(page));
  } finally {
    await page.close();
    assert.deepEqual(faults, []);
  }
}

export class Visitor {
  /** @param {Page} page */
  constructor(page) {
    this.page = page;
  }

  async settle() {
    await this.page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  }

  /** @param {string} condition An expression, in the page. */
  async until(condition) {
    while (!(await this.page.evaluate(condition))) await this.settle();
  }

  /** @param {string} selector @returns {Promise<string[]>} The texts of those elements that are shown. */
  async texts(selector) {
    await this.settle();
    return this.page.locator(selector).filter({ visible: true }).allTextContents();
  }

  tip = () => this.texts("#tip div");
  rows = () => this.texts("#names .name");
  ticks = () => this.texts("#ticks span");
  clock = async () => (await this.texts("#moment"))[0];

  /** @param {string} selector @returns {Promise<Box>} */
  async box(selector) {
    await this.settle();
    return (await this.page.locator(selector).boundingBox()) ?? assert.fail(`${selector} is not shown`);
  }

  /** @returns {Promise<Drawn>} In the window's pixels. */
  async drawn() {
    const map = await this.box("#map");
    /** @type {Drawn} */
    const { dots, labels, arrows } = await this.page.evaluate("drawn");
    /** @type {<T extends Pixel>(thing: T) => T} */
    const shifted = (thing) => ({ ...thing, x: thing.x + map.x, y: thing.y + map.y });
    return { dots: dots.map(shifted), labels: labels.map(shifted), arrows: arrows.map((arrow) => arrow.map(shifted)) };
  }

  /** @param {string} name @returns {Promise<Pixel>} The dot that is nearest to this label. */
  async dot(name) {
    const { dots, labels } = await this.drawn();
    const label = labels.find(({ text }) => text === name) ?? assert.fail(`${name} has no label`);
    return dots.reduce((best, dot) => (distance(label, dot) < distance(label, best) ? dot : best));
  }

  /** @param {string} row @param {number} share Of the axis. @returns {Promise<Pixel>} */
  async lane(row, share) {
    const index = (await this.rows()).indexOf(row);
    const [axis, name] = [await this.box("#axis"), await this.box(`#names li:nth-child(${index + 1}) .name`)];
    return { x: axis.x + share * axis.width, y: middle(name).y };
  }

  /** @param {string} id Of a canvas. @param {Pixel} pixel @returns {Promise<number[]>} Red, green, blue and opacity. */
  async colour(id, pixel) {
    const box = await this.box(`#${id}`);
    const [x, y] = [Math.floor(pixel.x - box.x), Math.floor(pixel.y - box.y)];
    return this.page.evaluate(
      `[...document.getElementById("${id}").getContext("2d").getImageData(${x}, ${y}, 1, 1).data]`,
    );
  }

  /** @param {Pixel} pixel */
  point = ({ x, y }) => this.page.mouse.move(x, y);
  /** @param {Pixel} pixel */
  click = ({ x, y }) => this.page.mouse.click(x, y);
  /** @param {Pixel} pixel */
  tap = ({ x, y }) => this.page.touchscreen.tap(x, y);

  /** @param {string[]} keys */
  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** @param {...[from: Pixel, by: Pixel]} fingers Puts them down, moves them together, and lifts them. */
  async swipe(...fingers) {
    const session = await this.page.context().newCDPSession(this.page);
    for (const share of [0, 0.25, 0.5, 0.75, 1]) {
      const touchPoints = fingers.map(([from, by], id) => ({ id, x: from.x + share * by.x, y: from.y + share * by.y }));
      await session.send("Input.dispatchTouchEvent", { type: share === 0 ? "touchStart" : "touchMove", touchPoints });
      await this.settle();
    }
    await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  }

  /** @param {Pixel} pixel Spreads two fingers around it to three times their distance. */
  pinch = ({ x, y }) =>
    this.swipe(
      [
        { x: x - 20, y },
        { x: -40, y: 0 },
      ],
      [
        { x: x + 20, y },
        { x: 40, y: 0 },
      ],
    );
}
