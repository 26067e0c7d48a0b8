// The page, driven in a real browser with mouse, keys and fingers.

/** @import { Pixel, Visitor } from "./visitor.js" */
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { launch } from "./chromium.js";
import { HOSTILE, PAGES } from "./pages.js";
import { DESKTOP, PHONE, distance, middle, overlap, visit } from "./visitor.js";

const browser = await launch();
after(() => browser.close());

/** @type {Record<string, string>} */
const urls = {};
/** @type {(name: string, page: keyof typeof PAGES, device: object, act: (I: Visitor) => Promise<void>) => void} */
const check = (name, page, device, act) =>
  void test(name, { timeout: 600_000 }, () => visit(browser, (urls[page] ??= PAGES[page]()), device, act));

/** @type {(a: Pixel, b: Pixel) => number} */
const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
/** @type {(seconds: number) => number} The share of the axis on the desk's page. */
const at = (seconds) => seconds / 7200;

for (const [name, device] of Object.entries({ desktop: DESKTOP, phone: PHONE })) {
  check(`labels hide no vertex and stand apart, on a ${name}`, "celestial", device, async (I) => {
    const [{ dots, labels }, buttons] = [await I.drawn(), await I.box("#stage .zoom")];
    assert.ok(!labels.some((label) => overlap(label, buttons)));
    assert.deepEqual([dots.length, labels.length], [14, 14]);
    for (const label of labels) {
      assert.ok(
        dots.every((dot) => distance(label, dot) >= dot.radius),
        `${label.text} hides a vertex`,
      );
      const widened = { ...label, x: label.x - 8, width: label.width + 16 };
      assert.deepEqual(
        labels.filter((other) => overlap(widened, other)),
        [label],
      );
    }
  });
}

check("keys need no focus to move, zoom and reset, and a button resets too", "star", DESKTOP, async (I) => {
  const [hub, east] = [await I.dot("hub"), await I.dot("east")];
  await I.press("ArrowRight");
  assert.equal(Math.round((await I.dot("hub")).x - hub.x), 15);
  await I.press("r", "-");
  assert.equal((apart(await I.dot("hub"), await I.dot("east")) / apart(hub, east)).toFixed(2), "0.80");
  await I.page.click("#time-in");
  await I.page.click("#reset");
  assert.deepEqual(await I.dot("hub"), hub);
  assert.equal((await I.ticks())[0], "0°");
});

check("a click just before a scan's mark snaps to it, and one elsewhere does not", "star", DESKTOP, async (I) => {
  const mark = await I.lane("hub", 0.5);
  await I.click({ ...mark, x: mark.x - 4 });
  assert.equal(await I.clock(), "90.0° of 180.0°");
  assert.deepEqual(await I.tip(), ["edge 1", "hub with north", "90°"]);
  await I.click(await I.lane("hub", 0.25));
  assert.match(await I.clock(), /^4[45]\.\d°/);
});

check("keys step through all scans, even at one time, or a chosen vertex's", "star", DESKTOP, async (I) => {
  const seen = [];
  for (const key of ["p", "p", "p", "p", "p", "n"]) {
    await I.press(key);
    seen.push((await I.tip())[0]);
  }
  assert.deepEqual(
    seen,
    [2, 1, 3, 0, 0, 3].map((edge) => `edge ${edge}`),
  );
  await I.click(await I.dot("west"));
  await I.press("n");
  assert.deepEqual(await I.tip(), ["edge 2", "west with hub", "180°"]);
});

check("the vertex that turns most is named, and rows can be sorted", "star", DESKTOP, async (I) => {
  assert.ok((await I.texts("#facts li")).includes("hub turns most"));
  assert.deepEqual(await I.rows(), ["east", "north", "hub", "west", "a", "b"]);
  await I.page.selectOption("#order", "name");
  assert.deepEqual(await I.rows(), ["a", "b", "east", "hub", "north", "west"]);
  await I.page.selectOption("#order", "turning");
  assert.deepEqual([(await I.rows())[0], (await I.texts(".amount"))[0]], ["hub", "180.0°"]);
});

check("Space plays the schedule to its end", "star", DESKTOP, async (I) => {
  await I.page.selectOption("#speed", { label: "4×" });
  await I.page.locator("#slider").fill("990");
  await I.press(" ");
  await I.page.locator("#moment", { hasText: "180.0° of" }).waitFor();
  assert.deepEqual(await I.texts("#play"), ["Play"]);
});

check("a tap names a vertex, a finger drags the picture, and a pinch zooms it", "star", PHONE, async (I) => {
  const [hub, east] = [await I.dot("hub"), await I.dot("east")];
  await I.tap(hub);
  assert.deepEqual(await I.tip(), ["hub", "3 scans · turns 180.0°"]);
  await I.swipe([hub, { x: 40, y: -40 }]);
  const moved = await I.dot("hub");
  assert.ok(apart(moved, { x: hub.x + 40, y: hub.y - 40 }) < 1);
  await I.pinch(moved);
  assert.equal((apart(await I.dot("hub"), await I.dot("east")) / apart(hub, east)).toFixed(1), "3.0");
});

check("the timeline is in UTC, has a row per terminal, and zooms about the mouse", "desk", DESKTOP, async (I) => {
  assert.deepEqual(await I.rows(), ["North #0", "North #1", "South", "EO-1", "EO-10", HOSTILE]);
  assert.deepEqual(await I.texts("#day"), ["2026-03-01 UTC"]);
  assert.deepEqual(await I.ticks(), ["23:00", "23:15", "23:30", "23:45", "2 Mar", "00:15", "00:30", "00:45", "01:00"]);
  await I.point(await I.lane("South", at(2300)));
  await I.page.mouse.wheel(0, -800);
  await I.page.locator("#ticks", { hasText: "23:38" }).waitFor();
  assert.equal((await I.tip())[0], "EO-10 data");
  await I.press("0");
  assert.equal((await I.ticks()).at(-1), "01:00");
});

check("pointing names a scan's link and partner, a setup, an outage and a window", "desk", DESKTOP, async (I) => {
  await I.point(await I.lane("North #1", at(7000)));
  const scan = [
    "EO-1 data, repeat 1",
    "North #1 with EO-1",
    "2026-03-02 00:52:30 – 01:00:00 UTC",
    "7 min 30 s · earns 0.75 of 1",
  ];
  assert.deepEqual(await I.tip(), scan);
  await I.point(await I.lane("South", at(1850)));
  assert.ok((await I.tip()).includes("setup for EO-10 data, 3 min 20 s"));
  await I.point(await I.lane("North #1", at(3300)));
  assert.deepEqual(await I.tip(), ["North #1", "outage 2026-03-01 23:50:00 – 2026-03-02 00:00:00 UTC"]);
  await I.point(await I.lane("North #0", at(5000)));
  assert.deepEqual(await I.tip(), ["North #0", "window with EO-1, 2026-03-02 00:06:40 – 01:00:00 UTC"]);
  assert.deepEqual(await I.colour("lanes", await I.lane("North #0", at(5000))), [0xdf, 0xf0, 0xe6, 255]);
  assert.equal((await I.colour("lanes", await I.lane("North #0", at(3300))))[3], 0);
});

check("requests that are not served are listed by cause, and one shows its windows", "desk", DESKTOP, async (I) => {
  assert.ok((await I.texts("#facts li")).includes("worth 4.75 of at most 6.5"));
  assert.deepEqual(await I.texts("#causes summary"), [
    "no room was found1",
    "never usable (outside its allowed time)1",
  ]);
  await I.page.click("#causes summary >> nth=0");
  await I.page.click(".request >> text=late call");
  assert.deepEqual([await I.rows(), await I.clock()], [["South", HOSTILE], "2026-03-01 23:31:40 UTC"]);
  await I.point(await I.lane("South", 0.5));
  assert.equal((await I.tip())[0], "EO-10 data");
  await I.page.click("#show-all");
  assert.equal((await I.rows()).length, 6);
});

check("a search finds a whole name, a part of one, a group or a link", "desk", DESKTOP, async (I) => {
  await I.press("/");
  await I.page.keyboard.type("eo-1");
  assert.deepEqual(await I.rows(), ["EO-1", "North #0", "North #1"]);
  await I.press("Enter", "Enter");
  assert.equal(await I.clock(), "2026-03-02 00:52:30 UTC");
  for (const [query, rows, unserved] of [
    ["eo", 5, 1],
    ["ground", 5, 2],
    ["EO-1 data", 3, 0],
    ["<b>", 1, 1],
    ["zz", 0, 0],
  ]) {
    await I.page.fill("#search", String(query));
    assert.deepEqual(
      [query, (await I.rows()).length, await I.texts("#unserved-count")],
      [query, rows, [`${unserved} of 2`]],
    );
  }
  await I.press("Escape");
  assert.equal((await I.rows()).length, 6);
});

check("without a plan, the timeline shows windows and outages", "unplanned", DESKTOP, async (I) => {
  assert.deepEqual((await I.texts("#key > span")).filter(Boolean), ["window", "outage"]);
  await I.point(await I.lane("EO-10", at(2000)));
  assert.deepEqual(
    (await I.tip()).map((line) => line.split(",")[0]),
    ["EO-10", "window with North", "window with South"],
  );
});

check("a replanned page opens at its present, and tells what has changed", "replanned", DESKTOP, async (I) => {
  assert.equal(await I.clock(), "2026-03-01 23:30:00 UTC");
  await I.point(await I.lane("EO-1", at(1100)));
  assert.match((await I.tip())[3], /flown$/);
  await I.point(await I.lane("EO-10", at(2300)));
  assert.match((await I.tip())[3], /moved$/);
  await I.point(await I.lane("EO-1", at(7000)));
  assert.match((await I.tip())[3], /added$/);
});

check("on a phone no control covers another or leaves the screen", "desk", PHONE, async (I) => {
  for (const [width, height] of [
    [320, 640],
    [360, 740],
    [449, 800],
    [600, 900],
    [740, 360],
  ]) {
    await I.page.setViewportSize({ width, height });
    const ids =
      "search reset stage unserved order colouring time-in chart previous play next slider moment speed".split(" ");
    const boxes = await Promise.all(ids.map((id) => I.box(`#${id}`)));
    boxes.forEach((box, i) => {
      assert.deepEqual(
        ids.filter((_, j) => overlap(box, boxes[j])),
        [ids[i]],
        `at ${width} px`,
      );
      assert.ok(box.x >= 0 && box.x + box.width <= width && box.y + box.height <= height, `${ids[i]} at ${width} px`);
    });
  }
});

check("on the timeline a tap goes to a scan, a pinch zooms and a finger pans", "desk", PHONE, async (I) => {
  await I.tap(await I.lane("South", at(2300)));
  assert.deepEqual([await I.clock(), (await I.tip())[1]], ["2026-03-01 23:33:20 UTC", "South with EO-10"]);
  const [tip, whole] = [await I.box("#tip"), await I.ticks()];
  assert.ok(tip.x >= 0 && tip.x + tip.width <= PHONE.viewport.width);
  await I.pinch(await I.lane("South", 0.5));
  const zoomed = await I.ticks();
  assert.deepEqual(
    [whole, zoomed],
    [
      ["23:00", "2 Mar", "01:00"],
      ["23:45", "2 Mar", "00:15"],
    ],
  );
  await I.swipe([await I.lane("South", 0.9), { x: -150, y: 0 }]);
  assert.deepEqual(await I.ticks(), ["00:15", "00:30", "00:45"]);
});

check("the globe has land and sea where they belong", "pass", DESKTOP, async (I) => {
  const [site, radius] = [await I.dot("Tamale"), 0.37 * (await I.box("#map")).width];
  const [sahara, gulf] = await Promise.all(
    [-0.3, 0.3].map((south) => I.colour("map", { x: site.x - 12, y: site.y + south * radius })),
  );
  assert.ok(sahara[0] > sahara[2] && gulf[0] < gulf[2], `${sahara} and ${gulf}`);
});

check("a gimbal at rest keeps pointing down or ahead as its satellite flies", "pass", DESKTOP, async (I) => {
  /** @type {(from: Pixel, to: Pixel) => number} */
  const bearing = (from, to) => Math.atan2(to.y - from.y, to.x - from.x);
  await I.page.uncheck("#hold");
  await I.page.locator("#slider").fill("800");
  const [centre, here, { arrows }] = [middle(await I.box("#map")), await I.dot("far"), await I.drawn()];
  await I.page.locator("#slider").fill("802");
  const wanted = [bearing(here, centre), bearing(here, await I.dot("far"))];
  const drawn = arrows.filter(([, base]) => apart(base, here) < 0.1).map(([tip, base]) => bearing(base, tip));
  assert.deepEqual(
    drawn.map((angle, i) => Math.cos(angle - wanted[i]) > 0.999),
    [true, true],
  );
});

check("a tip goes when its satellite flies from under the mouse", "pass", DESKTOP, async (I) => {
  await I.page.locator("#slider").fill("200");
  await I.point(await I.dot("near"));
  assert.equal((await I.tip())[0], "near");
  await I.page.locator("#slider").fill("0");
  assert.deepEqual(await I.tip(), []);
});

check("of 2,000 scans each can be reached, and the axis stays while the rows scroll", "crowd", DESKTOP, async (I) => {
  const axis = await I.box("#axis");
  await I.point(middle(await I.box("#scroller")));
  await I.page.mouse.wheel(0, 10_000);
  await I.until("scroller.scrollTop + scroller.clientHeight >= scroller.scrollHeight - 1");
  assert.deepEqual(await I.box("#axis"), axis);
  const last = await I.lane("Sat 99", 0.998);
  assert.equal((await I.colour("lanes", last))[3], 255);
  await I.click(last);
  assert.deepEqual((await I.tip()).slice(0, 2), ["Sat 99 data, repeat 19", "Sat 99 with Station 49"]);
  await I.press("p");
  assert.equal((await I.tip())[0], "Sat 98 data, repeat 19");
});

check("a finger scrolls the rows", "crowd", PHONE, async (I) => {
  const [axis, ticks] = [await I.box("#axis"), await I.ticks()];
  await I.swipe([middle(await I.box("#scroller")), { x: 0, y: -80 }]);
  await I.until("scroller.scrollTop > 0");
  assert.deepEqual([await I.box("#axis"), await I.ticks()], [axis, ticks]);
});
