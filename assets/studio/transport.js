// Pause and scrub.
import { fillTrack, find, setText } from "./dom.js";

const SPAN_S = 30; // The scrubber grows by this much at a time.
const SETTLING_MS = 300;

/** @param {number} time */
function clockText(time) {
  const tenths = Math.floor(Math.max(0, time) * 10 + 1e-6);
  return `${Math.floor(tenths / 600)}:${((tenths % 600) / 10).toFixed(1).padStart(4, "0")}`;
}

export class Transport {
  #button = find("pause", HTMLButtonElement);
  #scrub = find("scrub", HTMLInputElement);
  #paused = false;
  #scrubbedAt = -Infinity;

  /** @param {(changes: object) => void} send */
  constructor(send) {
    this.send = send;
    this.#button.onclick = () => this.toggle();
    find("restart", HTMLButtonElement).onclick = () => {
      this.#scrub.max = `${SPAN_S}`;
      send({ time: 0 });
    };
    this.#scrub.oninput = () => {
      this.#scrubbedAt = performance.now();
      fillTrack(this.#scrub);
      send({ paused: true, time: this.#scrub.valueAsNumber });
    };
  }

  toggle() {
    this.send({ paused: !this.#paused });
  }

  /** @param {import("./api.js").Player} player */
  show({ time, paused }) {
    const scrub = this.#scrub;
    this.#paused = paused;
    this.#button.ariaLabel = paused ? "Play" : "Pause";
    find("transport", HTMLElement).classList.toggle("paused", paused);
    setText(find("clock", HTMLElement), clockText(time));
    if (!scrub.matches(":active") && performance.now() - this.#scrubbedAt > SETTLING_MS) {
      scrub.max = `${Math.max(Number(scrub.max), SPAN_S * Math.ceil(time / SPAN_S))}`;
      scrub.valueAsNumber = time;
      fillTrack(scrub);
    }
  }
}
