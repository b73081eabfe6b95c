// Sliders, pickers and switches, made from the descriptions of a show's inputs.
import { fillTrack, make, setText } from "./dom.js";

/** @typedef {import("./api.js").Input} Input @typedef {import("./api.js").Value} Value */

/** For this long after a change, the server's values may still be older than the control's. */
const SETTLING_MS = 800;

/** A power of ten that gives a slider 100 to 1000 steps. @param {number} range */
function stepFor(range) {
  return 10 ** Math.floor(Math.log10(range / 100) + 1e-9);
}

/** @param {Input} input @returns {HTMLInputElement | HTMLSelectElement} */
function fieldFor({ type, choices, min, max }) {
  if (choices) {
    return make("select", {}, ...choices.map((choice) => make("option", { value: choice }, choice)));
  }
  if (type === "number") {
    return min === undefined || max === undefined
      ? make("input", { type: "number", step: "any" })
      : make("input", { type: "range", min: `${min}`, max: `${max}`, step: `${stepFor(max - min)}` });
  }
  return make("input", { type: { flag: "checkbox", color: "color" }[type] ?? "text" });
}

class Control {
  #changedAt = -Infinity;
  #figure = make("span", { className: "figure", ariaHidden: "true" });

  /** @param {Input} input @param {(changes: object) => void} send */
  constructor(input, send) {
    const field = fieldFor(input);
    this.field = field;
    this.row = make("label", { className: "control", title: input.help ?? input.name },
      make("span", {}, input.name), field);
    if (field.type === "range" || field.type === "color") {
      this.row.append(this.#figure);
    }
    field.oninput = () => {
      this.#changedAt = performance.now();
      this.#showFigure();
      if (field instanceof HTMLInputElement && field.type === "checkbox") {
        send({ [input.name]: field.checked });
      } else if (input.type !== "number" || field.value !== "") {
        send({ [input.name]: input.type === "number" ? Number(field.value) : field.value });
      }
    };
  }

  /** @param {Value} value */
  follow(value) {
    const { field } = this;
    const isTyping = field === document.activeElement && /^(text|number)$/.test(field.type);
    if (isTyping || performance.now() - this.#changedAt < SETTLING_MS) {
      return;
    }
    if (field instanceof HTMLInputElement && field.type === "checkbox") {
      field.checked = Boolean(value);
    } else if (field.value !== `${value}`) {
      field.value = `${value}`;
    }
    this.#showFigure();
  }

  #showFigure() {
    const { field } = this;
    if (field instanceof HTMLInputElement && field.type === "range") {
      fillTrack(field);
      const decimals = Math.min(8, Math.max(0, -Math.round(Math.log10(Number(field.step)))));
      setText(this.#figure, field.valueAsNumber.toFixed(decimals));
    } else {
      setText(this.#figure, field.value);
    }
  }
}

export class Controls {
  #shape = "";
  /** @type {Control[]} */
  #controls = [];

  /** @param {HTMLElement} parent @param {(changes: object) => void} send @param {Node} [whenEmpty] */
  constructor(parent, send, whenEmpty) {
    this.parent = parent;
    this.send = send;
    this.whenEmpty = whenEmpty;
  }

  /** The controls are made anew only if more than their values changed. @param {Input[]} inputs */
  show(inputs) {
    const shape = JSON.stringify(inputs.map((input) => ({ ...input, value: 0 })));
    if (shape !== this.#shape) {
      this.#shape = shape;
      this.#controls = inputs.map((input) => new Control(input, this.send));
      this.parent.replaceChildren(...this.#controls.map((control) => control.row));
      if (inputs.length === 0 && this.whenEmpty) {
        this.parent.append(this.whenEmpty);
      }
    }
    inputs.forEach((input, i) => this.#controls[i].follow(input.value));
  }
}
