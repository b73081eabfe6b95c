// Other people's senders light emulated chips. Each is pointed at loopback, since by default they
// would multicast or broadcast.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { test } from "node:test";

import artnet from "artnet";
import opc from "opc";
import { Sender } from "sacn";

import { startGlim, until } from "./glim.js";

const LOOPBACK = "127.0.0.1";
const LED_COUNT = 192; // Two universes.
const COLORS = ["ff0000", "00ff00", "0000ff", "ffff00", "000000", "ffffff", "00ffff"];
const picture = Array.from({ length: LED_COUNT }, (_, i) => COLORS[i % COLORS.length]);
const channels = [...Buffer.from(picture.join(""), "hex")];
const universes = [channels.slice(0, 510), channels.slice(510)];

const board = `local leds = {}
for i = 0, ${LED_COUNT - 1} do
  local sw, cs = i % 64 // 16 * 3, i % 16 + 1
  leds[#leds + 1] = { x = i % 16, y = i // 16, chip = i // 64 + 1, r = { sw + 1, cs }, g = { sw + 2, cs }, b = { sw + 3, cs } }
end
local function chip(address) return { type = "is31fl3733", address = address, current = 1 } end
return { chips = { chip(0x50), chip(0x51), chip(0x52) }, leds = leds }`;

async function freePort(protocol) {
  const probe = protocol === "opc" ? createServer().listen(0, LOOPBACK) : createSocket("udp4").bind(0, LOOPBACK);
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

async function playStream(t, protocol) {
  const port = await freePort(protocol);
  const glim = await startGlim(t, ["play", `${protocol}://${LOOPBACK}:${port}`, "--board", "board.lua"], { "board.lua": board });
  return { glim, port };
}

async function assertShowsPicture(glim) {
  await until(async () => {
    const colors = await glim.colors();
    return colors[0] !== "000000" && colors.at(-1) !== "000000";
  });
  assert.deepEqual(await glim.colors(), picture);
}

async function sendSacn(port, universe, values) {
  const sender = new Sender({ universe, port, useUnicastDestination: LOOPBACK });
  await sender.send({ payload: Object.fromEntries(values.map((value, i) => [i + 1, value])), useRawDmxValues: true });
  sender.close();
}

async function connectOpc(t, port) {
  const socket = connect(port, LOOPBACK).on("error", () => {});
  await once(socket, "connect");
  t.after(() => socket.destroy());
  const stream = opc();
  stream.pipe(socket);
  return stream;
}

test("sacn lights the right LEDs across two universes", async (t) => {
  const { glim, port } = await playStream(t, "e131");
  await sendSacn(port, 1, universes[0]);
  await sendSacn(port, 2, universes[1]);
  await assertShowsPicture(glim);
});

test("artnet lights the right LEDs across two universes", async (t) => {
  const { glim, port } = await playStream(t, "artnet");
  const sender = artnet({ host: LOOPBACK, port });
  t.after(() => sender.close());
  universes.forEach((values, universe) => sender.set(universe, 1, values));
  await assertShowsPicture(glim);
});

test("opc lights the right LEDs, after a message for another device", async (t) => {
  const { glim, port } = await playStream(t, "opc");
  const stream = await connectOpc(t, port);
  stream.writeColorCorrection({ gamma: 2.5 });
  stream.writePixels(0, Buffer.from(channels));
  await assertShowsPicture(glim);
});

test("a stream keeps to the board's current limit", async (t) => {
  const port = await freePort("opc");
  const glim = await startGlim(t, ["play", `opc://${LOOPBACK}:${port}`, "--board", "board.lua"],
    { "board.lua": board.replace("leds = leds", "leds = leds, max_ma = 300") });
  (await connectOpc(t, port)).writePixels(0, Buffer.alloc(3 * LED_COUNT, 255));
  const { ma } = await until(async () => {
    const player = await glim.call("player");
    return player.ma > 250 && player;
  });
  assert.ok(ma <= 300, `${ma} mA`);
});

test("a stream layer blends, outlasts a reload, and gives way when the sender goes quiet", async (t) => {
  const port = await freePort("opc");
  const show = (color, timeout) =>
    `return show { solid { color = "${color}" }, stream { blend = "add", timeout = ${timeout}, fade = 0 } }`;
  const glim = await startGlim(t, ["play", "show.lua", "--board", "grid:2x1", "--listen", `opc://${LOOPBACK}:${port}`],
    { "show.lua": show("blue", 0) });
  const shows = (colors) => until(async () => (await glim.colors()).join(" ") === colors);
  const stream = await connectOpc(t, port);
  stream.writePixels(1, Buffer.from("ff0000000000", "hex"));
  await shows("ff00ff 0000ff");
  writeFileSync(join(glim.folder, "show.lua"), show("lime", 0));
  await shows("ffff00 00ff00");
  stream.writePixels(1, Buffer.from("000000ff0000", "hex"));
  await shows("00ff00 ffff00");
  writeFileSync(join(glim.folder, "show.lua"), show("lime", 0.1));
  await shows("00ff00 00ff00");
});
