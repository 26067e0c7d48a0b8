// Starts the page, and says what is shown anew after which change. src/html.rs joins the modules into one script.

import { drawAxis, drawCursor } from "./axis.js";
import { layOut } from "./camera.js";
import { connectColours } from "./colours.js";
import { drawMap } from "./draw.js";
import { connectKeys } from "./keys.js";
import { drawLanes } from "./lanes.js";
import { connectPlayer, showClock } from "./play.js";
import { connectRows, listRows, sizeRows } from "./rows.js";
import { scene } from "./scene.js";
import { connectSearch } from "./search.js";
import { showChanges, watch } from "./state.js";
import { connectTimeline } from "./timeline.js";
import { showTip } from "./tip.js";
import { connectUnserved, listUnserved, markRequest } from "./unserved.js";
import { connectView } from "./view.js";

connectColours();
connectUnserved();
connectRows();
connectSearch();
connectKeys();
connectView();
connectTimeline();
if (scene.span !== null) connectPlayer();

watch(["found"], listUnserved);
watch(["found", "request"], markRequest);
watch(["found", "request", "order"], listRows);
watch(["rows", "lanes"], sizeRows);
watch(["time", "view", "mapSize"], layOut);
watch(["time", "view", "mapSize", "range", "lanes", "pointer", "chosen", "pinned"], showTip);
watch(["time", "view", "mapSize", "pointed", "chosen", "found", "colouring"], drawMap);
watch(["range", "lanes"], drawAxis);
watch(["range", "lanes", "rowHeight", "pointed", "chosen", "colouring"], drawLanes);
watch(["time", "range", "lanes"], drawCursor);
watch(["time", "playing"], showClock);
showChanges();
