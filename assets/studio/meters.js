// Bus load, current and frame rate, as figures and over time.
import { find, freshContext, make, setText } from "./dom.js";

/** @typedef {import("./api.js").Player} Player */

const SAMPLE_MS = 200;
const SAMPLE_COUNT = 100;

class Meter {
  #figure = make("span", { className: "figure" });
  #canvas = make("canvas", { ariaHidden: "true" });
  /** @type {number[]} */
  #samples = [];

  /**
   * @param {string} title @param {string} unit @param {number} leastScale
   * @param {(player: Player) => number | undefined} read
   */
  constructor(title, unit, leastScale, read) {
    this.unit = unit;
    this.leastScale = leastScale;
    this.read = read;
    this.element = make("div", { className: "meter" }, make("p", {}, make("span", {}, title), this.#figure), this.#canvas);
  }

  /** @param {Player} player */
  add(player) {
    const value = this.read(player);
    if (value === undefined) {
      setText(this.#figure, "no chips");
      return;
    }
    this.#samples = [...this.#samples.slice(1 - SAMPLE_COUNT), value];
    const peak = Math.max(...this.#samples);
    setText(this.#figure, `${value.toFixed(value < 10 ? 1 : 0)} ${this.unit}`);
    this.element.title = `At most ${peak.toFixed(1)} ${this.unit} in the last 20 seconds`;
    this.#draw(Math.max(this.leastScale, peak * 1.15));
  }

  /** @param {number} scale */
  #draw(scale) {
    const context = freshContext(this.#canvas);
    const { clientWidth: width, clientHeight: height } = this.#canvas;
    const step = width / (SAMPLE_COUNT - 1);
    const left = width - step * (this.#samples.length - 1);
    context.strokeStyle = context.fillStyle = getComputedStyle(this.#canvas).color;
    context.beginPath();
    this.#samples.forEach((value, i) => context.lineTo(left + i * step, (height - 1) * (1 - value / scale)));
    context.globalAlpha = 0.9;
    context.stroke();
    context.lineTo(width, height);
    context.lineTo(left, height);
    context.globalAlpha = 0.12;
    context.fill();
  }
}

export class Meters {
  #sampledAt = -Infinity;
  #meters = [
    new Meter("Bus", "%", 100, ({ bus_load: load }) => load && load * 100),
    new Meter("Current", "mA", 10, ({ ma }) => ma),
    new Meter("Rate", "fps", 60, ({ fps }) => fps),
  ];

  constructor() {
    find("meters", HTMLElement).append(...this.#meters.map((meter) => meter.element));
  }

  /** @param {Player} player */
  show(player) {
    if (performance.now() - this.#sampledAt >= SAMPLE_MS) {
      this.#sampledAt = performance.now();
      this.#meters.forEach((meter) => meter.add(player));
    }
  }
}
