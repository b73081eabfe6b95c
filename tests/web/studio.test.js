// Uses the studio's page in headless Chromium, as a person would.
import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { env } from "node:process";
import { test } from "node:test";

import { chromium } from "playwright-core";

import { PATIENCE_MS, startGlim, until } from "./glim.js";

const QUIET = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
  "--disable-component-update", "--disable-sync"];
const RED = 'return show {\n  solid { color = "red" },\n}\n';

const executablePath = env.CHROMIUM ?? env.PATH.split(delimiter)
  .flatMap((folder) => [join(folder, "chromium"), join(folder, "chromium-browser")]).find(existsSync);
assert.ok(executablePath, "install chromium, or set CHROMIUM to a browser");
const browser = await chromium.launch({ executablePath, args: QUIET });

/** Any script error, and any request that leaves the server, fails the test. */
async function openStudio(t, files, board = "adafruit-13x9", name = "show.lua") {
  const glim = await startGlim(t, ["studio", name, "--board", board], files);
  const page = await browser.newPage({ viewport: { width: 1100, height: 700 } });
  const faults = [];
  page.setDefaultTimeout(PATIENCE_MS);
  page.on("pageerror", (error) => error.message.includes("Failed to fetch") || faults.push(error.message));
  page.on("request", (request) => request.url().startsWith(glim.origin) || faults.push(request.url()));
  t.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(glim.link);
  await page.locator(".tile").first().waitFor();

  // Reads the middle LED off the page itself.
  const middle = () => page.evaluate(() => {
    const canvas = document.querySelector("#leds");
    return [...canvas.getContext("2d").getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data];
  });
  const shows = (...rgb) => until(async () => (await middle()).slice(0, 3).every((value, i) => Math.abs(value - rgb[i]) < 8));
  const says = (selector, text) => page.locator(selector).filter({ hasText: text }).first().waitFor();
  return { glim, page, shows, says, code: page.locator("#code"), path: join(glim.folder, name) };
}

await test("typing changes the LEDs, and the file only when it is saved", async (t) => {
  const { page, shows, says, code, path } = await openStudio(t, { "show.lua": RED });
  await shows(255, 0, 0);
  await code.evaluate((area) => area.setSelectionRange(area.value.indexOf("red"), area.value.indexOf("red") + 3));
  await code.focus();
  await page.keyboard.type("blue");
  await shows(0, 0, 255);
  await says("#painted .string", '"blue"');
  assert.equal(readFileSync(path, "utf8"), RED);
  await page.keyboard.press("Control+s");
  await says("#file-state", /^Saved$/);
  assert.equal(readFileSync(path, "utf8"), RED.replace("red", "blue"));
});

await test("a slider sets its parameter, and follows other programs", async (t) => {
  const { glim, page, shows } = await openStudio(t, {
    "show.lua": 'local level = param { "level", 1, min = 0, max = 1 }\nreturn show { solid { color = "lime", opacity = level } }',
  });
  const slider = page.getByRole("slider", { name: "level" });
  await shows(0, 255, 0);
  await slider.click();
  await shows(0, 128, 0);
  await slider.press("End");
  await shows(0, 255, 0);
  await glim.call("inputs", { level: 0.25 });
  await until(async () => (await slider.inputValue()) === "0.25");
});

await test("an error is marked on its line while the last sound show plays on", async (t) => {
  const { page, shows, says, code } = await openStudio(t, { "show.lua": RED });
  await code.fill('return show {\n  solid { color = "blue" },\n  effect { "rainbwo" },\n}');
  await says("#message", 'did you mean "rainbow"');
  assert.equal(await page.locator(".line.failing").textContent(), '  effect { "rainbwo" },');
  await shows(255, 0, 0);
  await code.fill('return show {\n  solid { color = "blue" },\n  shader { function(x, y, t)\n    if t > 2000 then error("late") end\n    return 0, 1, 0\n  end },\n}');
  await shows(0, 255, 0);
  assert.equal(await page.locator(".line.failing").count(), 0);
});

await test("an error while playing is marked too", async (t) => {
  const { glim, says, shows } = await openStudio(t, {
    "show.lua": 'return show {\n  solid { color = "red" },\n  shader { function(x, y, t)\n    if t > 2000 then error("late") end\n    return 0, 1, 0\n  end },\n}',
  });
  await says("#layers", "shader");
  await glim.call("player", { time: 2001 });
  await says(".line.failing", 'error("late")');
  await says("#layers .runs", "failed");
  await shows(255, 0, 0);
});

await test("markup in names and messages stays text", async (t) => {
  const markup = "<img src=x onerror=alert(1)>";
  const { page, says, code } = await openStudio(t, {
    "board.lua": `return { title = "${markup}", chips = { { type = "is31fl3195", address = 0x54 } },
      leds = { { x = 0, y = 0, chip = 1, r = 1, g = 2, b = 3, name = "${markup}" } } }`,
    [`${markup}.lua`]: `param { "mode", "${markup}", choices = { "${markup}", "plain" }, help = "${markup}" }
      return show { scenes { scene { "${markup}", solid { color = "red", name = "${markup}" } } } }`,
  }, "board.lua", `${markup}.lua`);
  for (const place of ["#board-title", "#file-name", "#inputs", "#layers", "#player-controls", "#painted"]) {
    await says(place, markup);
  }
  await code.fill(`error("${markup}")`);
  await says("#message", `:1: ${markup}`);
  assert.equal(await page.locator("img").count(), 1); // The logo.
});

await test("an edit made elsewhere is followed, and never saved over", async (t) => {
  const { page, shows, says, code, path } = await openStudio(t, { "show.lua": RED });
  writeFileSync(path, RED.replace("red", "lime"));
  await says("#painted", "lime");
  await shows(0, 255, 0);
  await code.fill(RED.replace("red", "blue"));
  await shows(0, 0, 255);
  writeFileSync(path, RED.replace("red", "yellow"));
  await page.keyboard.press("Control+s");
  await says("#message", "changed elsewhere");
  assert.match(readFileSync(path, "utf8"), /yellow/);
  await page.getByRole("button", { name: "Load the newer file" }).click();
  await shows(255, 255, 0);
  await code.press("Control+z");
  await shows(0, 0, 255);
});

await test("it pauses, scrubs, and adds an effect, from the keyboard alone", async (t) => {
  const { glim, page, says, code } = await openStudio(t, { "show.lua": 'return show { solid { color = "red" } -- last\n}' });
  const tabTo = (selector) => until(async () => {
    await page.keyboard.press("Escape");
    await page.keyboard.press("Tab");
    return (await page.locator(`${selector}:focus`).count()) > 0;
  });
  await tabTo("#pause");
  await page.keyboard.press("Space");
  await page.getByRole("button", { name: "Play", exact: true }).waitFor();
  await tabTo("#scrub");
  await page.keyboard.press("Home");
  await page.keyboard.press("ArrowRight");
  await until(async () => Math.abs((await glim.call("player")).time - 0.05) < 0.001);
  await tabTo(".tile");
  await page.keyboard.press("ArrowRight");
  const name = await page.locator(".tile:focus").textContent();
  await page.keyboard.press("Enter");
  await says("#layers", name);
  assert.equal(await code.inputValue(), `return show { solid { color = "red" }, -- last\n  effect { "${name}" },\n}`);
});

await test("clicks and keys on the board reach the show", async (t) => {
  const { page, says } = await openStudio(t, {
    "show.lua": 'on_key(function(key) print("down", key.name) end)\non_release(function(key) print("up", key.name) end)\nreturn show { solid { color = "red" } }',
  }, "tkl");
  await page.locator("#stage").click({ position: { x: 5, y: 5 } });
  await says("#message", /up\W+esc/);
  await page.keyboard.down("q");
  await says("#message", /down\W+q/);
  await page.keyboard.up("q");
  await says("#message", /up\W+q/);
});

await test("a new show starts, fits a narrow screen, and says when glim has gone", async (t) => {
  const { glim, page, says, path } = await openStudio(t, {});
  await page.setViewportSize({ width: 360, height: 700 });
  await says("#layers", "rainbow");
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= 360));
  await page.getByRole("button", { name: "Save" }).click();
  await until(() => existsSync(path));
  await glim.stop();
  await says("#offline", "does not answer");
});

await browser.close();
