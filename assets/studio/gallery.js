// The built-in effects, as small clips that glim drew. One moves while it is pointed at.
import { bytesOf } from "./api.js";
import { find, freshContext, make } from "./dom.js";

/** @typedef {import("./api.js").Gallery} Gallery @typedef {import("./api.js").Effect} Effect */

const HINT = "choose one to add it as the top layer";

/** @param {HTMLCanvasElement} canvas @param {Gallery} gallery @param {string} frame */
function drawFrame(canvas, { columns, rows }, frame) {
  const context = freshContext(canvas);
  const rgb = bytesOf(frame);
  const pitch = canvas.clientWidth / (columns + 1);
  const top = (canvas.clientHeight - pitch * (rows - 1)) / 2;
  for (let i = 0; i < columns * rows; i++) {
    context.fillStyle = `rgb(${Array.from(rgb.subarray(3 * i, 3 * i + 3), (value) => Math.max(value, 22)).join(" ")})`;
    context.beginPath();
    context.arc(pitch * (1 + (i % columns)), top + pitch * Math.floor(i / columns), pitch * 0.42, 0, 2 * Math.PI);
    context.fill();
  }
}

/** The frame with the most light stands for the clip. @param {string[]} frames */
function posterOf(frames) {
  const sums = frames.map((frame) => bytesOf(frame).reduce((sum, value) => sum + value, 0));
  return frames[sums.indexOf(Math.max(...sums))];
}

/** @param {Gallery} gallery @param {Effect} effect @param {(layer: string) => void} add */
function tileFor(gallery, effect, add) {
  const canvas = make("canvas", {});
  const title = `${effect.help}\nOptions: ${effect.options.map((option) => option.name).join(", ")}`;
  const tile = make("button", { className: "tile", tabIndex: -1, title }, canvas, effect.name);
  const help = find("effect-help", HTMLElement);
  const poster = posterOf(effect.frames);
  let timer = 0;
  const rest = () => {
    clearInterval(timer);
    help.textContent = HINT;
    drawFrame(canvas, gallery, poster);
  };
  const play = () => {
    let frame = 0;
    clearInterval(timer);
    help.textContent = effect.help;
    timer = setInterval(() => drawFrame(canvas, gallery, effect.frames[frame++ % effect.frames.length]), 1000 / gallery.fps);
  };
  Object.assign(tile, { onpointerenter: play, onfocus: play, onpointerleave: rest, onblur: rest });
  tile.onclick = () => add(`effect { "${effect.name}" }`);
  new ResizeObserver(rest).observe(canvas);
  return tile;
}

/** The gallery is one stop for Tab, and the arrow keys move within it. @param {HTMLElement[]} tiles @param {KeyboardEvent} event */
function moveFocus(tiles, event) {
  const from = tiles.findIndex((tile) => tile === event.target);
  const perRow = tiles.filter((tile) => tile.offsetTop === tiles[0].offsetTop).length;
  const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -perRow, ArrowDown: perRow }[event.key];
  const to = step && tiles[from + step];
  if (to) {
    event.preventDefault();
    tiles.forEach((tile) => (tile.tabIndex = tile === to ? 0 : -1));
    to.focus();
  }
}

/** @param {Gallery} gallery @param {(layer: string) => void} add */
export function showGallery(gallery, add) {
  const tiles = gallery.effects.map((effect) => tileFor(gallery, effect, add));
  const parent = find("gallery", HTMLElement);
  tiles[0].tabIndex = 0;
  parent.append(...tiles);
  parent.onkeydown = (event) => moveFocus(tiles, event);
}
