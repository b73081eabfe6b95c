// The server's JSON API.

/**
 * @typedef {{x: number, y: number, name?: string}} Led Positions are in pitches.
 * @typedef {{title: string, width: number, height: number, leds: Led[]}} Board
 * @typedef {{time: number, paused: boolean, brightness: number, fps: number, bus_load?: number,
 *   ma?: number}} Player
 * @typedef {Player & {light: string}} Frame
 * @typedef {number | boolean | string} Value
 * @typedef {{name: string, type: string, value: Value, min?: number, max?: number,
 *   choices?: string[], help?: string}} Input
 * @typedef {{kind: string, name?: string, effect?: string, blend: string, line?: number,
 *   runs?: string, remark?: string, layers?: Layer[], mask?: Layer}} Layer
 * @typedef {{text: string, error: boolean, line?: number}} Message
 * @typedef {{inputs: Input[], layers: Layer[], scenes: string[], scene?: string,
 *   message?: Message}} Show
 * @typedef {{name: string, text: string, draft?: string, version: string, writable: boolean,
 *   reloaded: boolean}} Source
 * @typedef {{name: string, help: string, options: Input[], frames: string[]}} Effect
 * @typedef {{columns: number, rows: number, fps: number, effects: Effect[]}} Gallery
 */

const token = new URLSearchParams(location.search).get("token") ?? "";

/** The server answered, but with an error. */
export class Refusal extends Error {
  /** @param {number} status @param {{error: string, line?: number}} reply */
  constructor(status, reply) {
    super(reply.error);
    this.status = status;
    this.line = reply.line;
  }
}

/**
 * Sends a POST if there is a body, and otherwise a GET.
 * @param {string} route @param {object} [body] @returns {Promise<any>}
 */
export async function call(route, body) {
  const response = await fetch(`/api/${route}`, {
    method: body ? "POST" : "GET",
    headers: { Authorization: `Bearer ${token}`, "Content-Type": "application/json" },
    body: JSON.stringify(body),
  });
  const reply = await response.json();
  if (!response.ok) {
    throw new Refusal(response.status, reply);
  }
  return reply;
}

/**
 * Returns a function that posts changes one request at a time. Those that pile up meanwhile are
 * merged, so a dragged slider neither floods the server nor ends on an old value.
 * @param {string} route
 */
export function merging(route) {
  /** @type {object | undefined} */
  let waiting;
  let busy = false;
  return async (/** @type {object} */ changes) => {
    waiting = { ...waiting, ...changes };
    if (busy) {
      return;
    }
    busy = true;
    try {
      while (waiting) {
        const body = waiting;
        waiting = undefined;
        await call(route, body);
      }
    } finally {
      busy = false;
    }
  };
}

/** Turns "rrggbb..." into its bytes. @param {string} hex */
export function bytesOf(hex) {
  const digit = (/** @type {number} */ at) => (hex.charCodeAt(at) & 15) + 9 * (hex.charCodeAt(at) >> 6);
  const bytes = new Uint8Array(hex.length / 2);
  for (let i = 0; i < bytes.length; i++) {
    bytes[i] = digit(2 * i) * 16 + digit(2 * i + 1);
  }
  return bytes;
}
