// Starts the built glim for a test, and talks to its API.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { env } from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import { URL } from "node:url";

/** Only a test that fails ever waits this long. */
export const PATIENCE_MS = 60_000;

/** Runs glim in a new folder that holds `files`, until the test ends. */
export async function startGlim(test, words, files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "glim-"));
  Object.entries(files).forEach(([name, text]) => writeFileSync(join(folder, name), text));
  const child = spawn(resolve(env.GLIM ?? "build/glim"), [...words, "--api", "127.0.0.1:0"],
    { cwd: folder, stdio: ["ignore", "pipe", "pipe"] });
  const ended = once(child, "exit");
  const stop = async () => {
    child.kill();
    await ended;
  };
  test.after(async () => {
    await stop();
    rmSync(folder, { recursive: true });
  });

  let said = "";
  [child.stdout, child.stderr].forEach((stream) => stream.on("data", (piece) => (said += piece)));
  const link = await until(() => {
    if (child.exitCode !== null) {
      throw new Error(`glim ended: ${said}`);
    }
    return said.match(/http:\S+token=\w+(?=\s)/)?.[0];
  });
  const { origin, search } = new URL(link);
  const call = async (route, body) =>
    (await fetch(`${origin}/api/${route}${search}`, body && { method: "POST", body: JSON.stringify(body) })).json();
  const colors = async () => (await call("frame")).light.match(/.{6}/g);
  return { folder, link, origin, call, colors, stop };
}

/** Returns the first result of `check` that is true. */
export async function until(check) {
  for (const end = Date.now() + PATIENCE_MS; Date.now() < end; await sleep(20)) {
    const result = await check();
    if (result) {
      return result;
    }
  }
  throw new Error(`this never came true: ${check}`);
}
