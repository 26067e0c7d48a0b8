// Starts the page. src/html.rs joins this module and those that it imports into one script.

import { connectPlayer } from "./play.js";
import { scene } from "./scene.js";
import { connectView } from "./view.js";

connectView();
if (scene.span !== null) connectPlayer();
