// The show's layers, and where each of them runs.
import { find, make } from "./dom.js";

/** @typedef {import("./api.js").Layer} Layer */

/** @type {Record<string, string>} */
const PLACES = { native: "built in", compiled: "compiled", lua: "Lua", chip: "on the chip", failed: "failed" };

/** @param {Layer} layer @param {(line: number) => void} goTo @returns {HTMLElement} */
function itemFor(layer, goTo, role = "") {
  const title = layer.name ?? layer.effect ?? layer.kind;
  const details = [role, title === layer.kind ? "" : layer.kind, layer.blend === "normal" ? "" : layer.blend];
  const { line, runs, remark, mask, layers = [] } = layer;
  const button = make("button", { className: "layer", title: line ? `Go to line ${line}` : "", onclick: () => line && goTo(line) },
    make("span", {}, title),
    make("span", { className: "detail" }, details.filter(Boolean).join(" · ")));
  const item = make("li", {}, button);
  if (runs) {
    button.append(make("span", { className: `runs ${runs}` }, PLACES[runs]));
  }
  if (remark) {
    item.append(make("p", { className: "remark" }, remark));
  }
  const inside = [...(mask ? [itemFor(mask, goTo, "mask")] : []), ...itemsFor(layers, goTo, layer.kind !== "scenes")];
  if (inside.length > 0) {
    item.append(make("ol", {}, ...inside));
  }
  return item;
}

/**
 * Scenes follow each other in time, and so keep their order.
 * @param {Layer[]} layers @param {(line: number) => void} goTo
 */
function itemsFor(layers, goTo, stacked = true) {
  const items = layers.map((layer) => itemFor(layer, goTo));
  return stacked ? items.reverse() : items;
}

export class Layers {
  #shown = "";

  /** @param {(line: number) => void} goTo */
  constructor(goTo) {
    this.goTo = goTo;
  }

  /** @param {Layer[]} layers */
  show(layers) {
    const shown = JSON.stringify(layers);
    if (shown !== this.#shown) {
      this.#shown = shown;
      const items = layers.length ? itemsFor(layers, this.goTo) : [make("li", { className: "empty" }, "None yet.")];
      find("layers", HTMLElement).replaceChildren(...items);
    }
  }
}
