// Puts the page together, and keeps asking the server what is new.
import { call, merging, Refusal } from "./api.js";
import { Controls } from "./controls.js";
import { find, make, setText } from "./dom.js";
import { showGallery } from "./gallery.js";
import { Layers } from "./layers.js";
import { Meters } from "./meters.js";
import { SourcePane } from "./source.js";
import { Stage } from "./stage.js";
import { Transport } from "./transport.js";

const SHOW_MS = 250;
const FILE_MS = 1000;
const RETRY_MS = 1000;
const MIN_FRAME_MS = 14; // A fast screen need not ask more often than shows change.

/** @param {number} ms */
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** What keeps each of the repeated requests from succeeding. @type {Map<unknown, unknown>} */
const faults = new Map();

function showFaults() {
  const [error] = faults.values();
  const notice = find("offline", HTMLElement);
  notice.hidden = !error;
  if (error instanceof Refusal) {
    setText(notice, error.status === 401 ? "glim restarted: open its new link" : error.message);
  } else {
    setText(notice, error ? "glim does not answer" : "");
  }
}

/**
 * Tries until it succeeds.
 * @template T @param {() => Promise<T>} request @returns {Promise<T>}
 */
async function insist(request) {
  for (;; await sleep(RETRY_MS)) {
    try {
      const reply = await request();
      faults.delete(request);
      return reply;
    } catch (error) {
      faults.set(request, error);
    } finally {
      showFaults();
    }
  }
}

/**
 * The next request waits for the last one's answer, and for the page to be visible.
 * @param {number} everyMs @param {() => Promise<void>} refresh
 */
async function repeat(everyMs, refresh) {
  for (;;) {
    await Promise.all([sleep(everyMs), insist(refresh)]);
    await new Promise(requestAnimationFrame);
  }
}

const [board, file, words] = await insist(() => Promise.all([call("board"), call("source"), call("words")]));
const count = board.leds.length;
setText(find("board-title", HTMLElement), `${board.title} · ${count} ${count === 1 ? "LED" : "LEDs"}`);

const setPlayer = merging("player");
const stage = new Stage(board);
const transport = new Transport(setPlayer);
const meters = new Meters();
const source = new SourcePane(file, words.words);
const layers = new Layers((line) => source.editor.goTo(line));
const playerControls = new Controls(find("player-controls", HTMLElement), setPlayer);
const inputs = new Controls(find("inputs", HTMLElement), merging("inputs"),
  make("p", { className: "empty" }, "Each ", make("code", {}, "param"), " of the show gets a control here."));

addEventListener("keydown", (event) => {
  const action = { s: () => source.save(), Enter: () => transport.toggle() }[event.key];
  if (action && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    action();
  }
});

repeat(MIN_FRAME_MS, async () => {
  /** @type {import("./api.js").Frame} */
  const frame = await call("frame");
  stage.show(frame.light);
  transport.show(frame);
  meters.show(frame);
});

repeat(SHOW_MS, async () => {
  /** @type {[import("./api.js").Show, import("./api.js").Player]} */
  const [show, player] = await Promise.all([call("show"), call("player")]);
  const scene = { name: "scene", type: "choice", choices: show.scenes, value: show.scene ?? "" };
  playerControls.show([
    { name: "brightness", type: "number", min: 0, max: 1, value: player.brightness },
    ...(show.scenes.length > 0 ? [scene] : []),
  ]);
  inputs.show(show.inputs);
  layers.show(show.layers);
  source.report(show.message);
});

repeat(FILE_MS, () => source.checkFile());
showGallery(await insist(() => call("effects")), (layer) => source.editor.addLayer(layer));
