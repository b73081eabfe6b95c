// The board as glowing LEDs. Clicks and keys on it become the show's key events.
import { bytesOf, call } from "./api.js";
import { find, freshContext } from "./dom.js";

const MAX_PITCH_PX = 96;
const MIN_ROUND_PITCH_PX = 7;
const MIN_LABEL_PITCH_PX = 26;
const UNLIT = 26; // The grey of a dark LED.

/** @type {Record<string, string>} */
const KEY_LABELS = {
  grave: "`", minus: "-", equal: "=", left_bracket: "[", right_bracket: "]", backslash: "\\", semicolon: ";",
  quote: "'", comma: ",", period: ".", slash: "/", up: "↑", down: "↓", left: "←", right: "→", backspace: "back",
  page_up: "pg up", page_down: "pg dn", insert: "ins", delete: "del",
};

/** @param {string} name */
const labelOf = (name) => (Object.hasOwn(KEY_LABELS, name) ? KEY_LABELS[name] : name.replace(/^(left|right)_|_(lock|screen)$/, "").slice(0, 6));

/** Turns the browser's "BracketLeft" into glim's "left_bracket". @param {string} code */
function keyNameOf(code) {
  const name = code.replace(/^(Key|Digit|Arrow)/, "").replace(/^(.+)(Left|Right)$/, "$2$1").replace("Numpad", "kp_")
    .replace(/([a-z])([A-Z])/g, "$1_$2").toLowerCase();
  return { escape: "esc", backquote: "grave" }[name] ?? name;
}

export class Stage {
  #element = find("stage", HTMLElement);
  #leds = find("leds", HTMLCanvasElement);
  #glow = find("glow", HTMLCanvasElement);
  #light = "";
  #pitch = 1;
  #left = 0;
  #top = 0;
  /** What is pressed, by key code or pointer. @type {Map<string | number, object>} */
  #held = new Map();
  /** @type {Promise<unknown>} */
  #sending = Promise.resolve();

  /** @param {import("./api.js").Board} board */
  constructor(board) {
    this.board = board;
    this.isKeyboard = board.leds.some((led) => /^(esc|enter|space)$/i.test(led.name ?? ""));
    const element = this.#element;
    new ResizeObserver(() => this.#draw()).observe(element);
    element.onpointerdown = (event) => {
      element.setPointerCapture(event.pointerId);
      this.#press(event.pointerId, { led: this.#nearest(event) });
    };
    element.onlostpointercapture = (event) => this.#release(event.pointerId);
    element.onkeydown = (event) => this.#type(event);
    element.onkeyup = (event) => this.#release(event.code);
    element.onblur = () => [...this.#held.keys()].forEach((source) => this.#release(source));
  }

  /** @param {string} light */
  show(light) {
    if (light !== this.#light) {
      this.#light = light;
      this.#draw();
    }
  }

  #fit() {
    const { clientWidth: width, clientHeight: height } = this.#element;
    const margin = Math.min(width, height) * 0.14;
    const pitch = Math.min(MAX_PITCH_PX, (width - margin) / (this.board.width + 1),
      (height - margin) / (this.board.height + 1));
    const devicePitch = pitch * devicePixelRatio; // Whole pixels keep the gaps even.
    this.#pitch = devicePitch > 3 ? Math.floor(devicePitch) / devicePixelRatio : pitch;
    this.#left = Math.round((width - this.board.width * this.#pitch) / 2);
    this.#top = Math.round((height - this.board.height * this.#pitch) / 2);
  }

  #draw() {
    this.#fit();
    const rgb = bytesOf(this.#light);
    const context = freshContext(this.#leds);
    if (this.#pitch < MIN_ROUND_PITCH_PX) {
      this.#drawSquares(context, rgb);
    } else {
      this.#drawDiscs(context, rgb);
    }
    // The glow is a small copy that the browser enlarges and blurs.
    const glow = freshContext(this.#glow, 1 / 4);
    glow.drawImage(this.#leds, 0, 0, this.#glow.clientWidth, this.#glow.clientHeight);
    this.#glow.style.filter = `blur(${Math.max(2, this.#pitch * 0.3)}px) brightness(1.15)`;
  }

  /** @param {CanvasRenderingContext2D} context @param {Uint8Array} rgb */
  #drawDiscs(context, rgb) {
    const pitch = this.#pitch;
    Object.assign(context, { font: `${pitch * 0.27}px system-ui`, textAlign: "center", textBaseline: "middle" });
    this.board.leds.forEach((led, i) => {
      const [r = 0, g = 0, b = 0] = rgb.subarray(3 * i, 3 * i + 3);
      const lift = Math.max(0, UNLIT - Math.max(r, g, b) / 2);
      const x = this.#left + led.x * pitch;
      const y = this.#top + led.y * pitch;
      const key = this.isKeyboard && led.name;
      const half = pitch * (key ? 0.41 : 0.34);
      context.fillStyle = `rgb(${r + lift} ${g + lift} ${b + lift})`;
      context.beginPath();
      context.roundRect(x - half, y - half, 2 * half, 2 * half, key ? pitch * 0.16 : half);
      context.fill();
      if (key && pitch >= MIN_LABEL_PITCH_PX) {
        context.fillStyle = 0.21 * r + 0.72 * g + 0.07 * b > 120 ? "#000a" : "#fffa";
        context.fillText(labelOf(key), x, y, 1.8 * half);
      }
    });
  }

  /** Thousands of paths would be too slow. @param {CanvasRenderingContext2D} context @param {Uint8Array} rgb */
  #drawSquares(context, rgb) {
    const image = context.createImageData(this.#leds.width, this.#leds.height);
    const pixels = new Uint32Array(image.data.buffer);
    const pitch = Math.ceil(this.#pitch * devicePixelRatio - 0.01);
    const size = pitch > 3 ? pitch - 1 : pitch;
    this.board.leds.forEach((led, i) => {
      const x = Math.round((this.#left + led.x * this.#pitch) * devicePixelRatio) - (size >> 1);
      const y = Math.round((this.#top + led.y * this.#pitch) * devicePixelRatio) - (size >> 1);
      const color = rgb[3 * i] | (rgb[3 * i + 1] << 8) | (rgb[3 * i + 2] << 16) || UNLIT * 0x010101;
      for (let row = y; row < y + size; row++) {
        pixels.fill(0xff000000 | color, row * image.width + x, row * image.width + x + size);
      }
    });
    context.putImageData(image, 0, 0);
  }

  /** @param {PointerEvent} event */
  #nearest(event) {
    const box = this.#element.getBoundingClientRect();
    const x = (event.clientX - box.left - this.#left) / this.#pitch;
    const y = (event.clientY - box.top - this.#top) / this.#pitch;
    const distances = this.board.leds.map((led) => Math.hypot(led.x - x, led.y - y));
    return distances.reduce((best, distance, i) => (distance < distances[best] ? i : best), 0);
  }

  /** Tab, the F keys and shortcuts stay the browser's. @param {KeyboardEvent} event */
  #type(event) {
    if (event.ctrlKey || event.metaKey || event.altKey || /^(Tab|F\d+|)$/.test(event.code)) {
      return;
    }
    event.preventDefault();
    this.#press(event.code, { key: keyNameOf(event.code) });
  }

  /** @param {string | number} source @param {object} target */
  #press(source, target) {
    if (!this.#held.has(source)) {
      this.#held.set(source, target);
      this.#send({ ...target, down: true });
    }
  }

  /** @param {string | number} source */
  #release(source) {
    const target = this.#held.get(source);
    if (this.#held.delete(source)) {
      this.#send({ ...target, down: false });
    }
  }

  /** One at a time, so that a release cannot overtake its press. @param {object} event */
  #send(event) {
    const ignore = () => {}; // A key that glim has no name for.
    this.#sending = this.#sending.then(() => call("keys", event)).catch(ignore);
  }
}
