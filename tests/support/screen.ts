// A virtual X server of the test's own, and programs that open windows on it.
import assert from "node:assert/strict";
import { decodeImage } from "../../lib/codecs/image/image.ts";
import { ROOT, run } from "./run.ts";

const PATIENCE_MS = 60_000;

/** Polls until `check` gives something truthy, and returns that. `what` may be a function, for late details. */
export async function until(what, check) {
  for (const start = performance.now(); performance.now() - start < PATIENCE_MS;) {
    const result = await check();
    if (result) return result;
    await new Promise((resolve) => setTimeout(resolve, 40));
  }
  assert.fail(`timed out waiting for ${typeof what === "function" ? await what() : what}`);
}

/** A running program whose output so far can be read. Disposing of it ends it. */
export function start(program, args, options = {}) {
  const child = new Deno.Command(program, {
    args,
    cwd: ROOT,
    stdin: "null",
    ...options,
    env: { NO_COLOR: "1", ...options.env },
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  const collect = async (name) => {
    for await (const text of child[name].pipeThrough(new TextDecoderStream())) running[name] += text;
  };
  const running = {
    child,
    stdout: "",
    stderr: "",
    status: undefined,
    ended: async () => await until(() => `the program to end: ${running.stderr}`, () => running.status),
    async [Symbol.asyncDispose]() {
      try {
        child.kill();
      } catch { /* It has ended already. */ }
      await finished;
    },
  };
  const finished = Promise.all([child.status, collect("stdout"), collect("stderr")])
    .then(([status]) => running.status = status);
  return running;
}

/** Pixels as [red, green, blue], from an X window dump of 32 bits a pixel. */
function pictureOfDump(bytes) {
  const header = new DataView(bytes.buffer, bytes.byteOffset);
  const field = (index) => header.getUint32(index * 4);
  const [width, height, rowBytes, offset] = [field(4), field(5), field(12), field(0) + field(19) * 12];
  const step = field(11) / 8;
  return picture(width, height, (x, y) => {
    const at = offset + y * rowBytes + x * step;
    return [bytes[at + 2], bytes[at + 1], bytes[at]];
  });
}

export function picture(width, height, at) {
  /** The number of pixels that pass a test, with their centre and extent. */
  const find = (passes) => {
    const found = { count: 0, x: 0, y: 0, left: width, right: 0, top: height, bottom: 0 };
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        if (!passes(at(x, y), x, y)) continue;
        found.count++, found.x += x, found.y += y;
        found.left = Math.min(found.left, x), found.right = Math.max(found.right, x);
        found.top = Math.min(found.top, y), found.bottom = Math.max(found.bottom, y);
      }
    }
    return { ...found, x: Math.round(found.x / found.count), y: Math.round(found.y / found.count) };
  };
  const differences = (other) =>
    find(([r, g, b], x, y) => {
      const theirs = other.at(x, y);
      return r !== theirs[0] || g !== theirs[1] || b !== theirs[2];
    }).count;
  return { width, height, at, find, differences };
}

export const isRed = ([r, g, b]) => r > 60 && g < r / 3 && b < r / 3;
export const isGreen = ([r, g, b]) => g > 60 && r < g / 3 && b < g / 3;
export const isBlue = ([r, g, b]) => b > 60 && r < b / 3 && g < b / 3;

export async function virtualScreen() {
  const server = start("Xvfb", ["-displayfd", "1", "-screen", "0", "1280x900x24", "-nolisten", "tcp", "-noreset"]);
  const number = await until(() => `Xvfb: ${server.stderr}`, () => /^(\d+)\n/.exec(server.stdout)?.[1]);
  const env = { DISPLAY: `:${number}`, WAYLAND_DISPLAY: "" };
  const xdotool = async (...args) => (await run("xdotool", args.map(String), { env })).stdout.trim();
  const windows = async () =>
    (await xdotool("search", "--onlyvisible", "--class", "arcstack")).split("\n").filter(Boolean);

  /** Waits for a window. `explain` says what went wrong if none comes. */
  const window = async (explain = () => "") => {
    const id = await until(async () => `a window: ${await explain()}`, async () => (await windows())[0]);
    const capture = async () => {
      const { success, stdout } = await new Deno.Command("xwd", { args: ["-silent", "-id", id], env }).output();
      return success ? pictureOfDump(stdout) : undefined;
    };
    const to = ([x, y]) => ["mousemove", "--window", id, x, y];
    return {
      id,
      /** Waits for a picture that passes a test. */
      shows: (what, passes) =>
        until(async () => `${what}: ${await explain()}`, async () => {
          const shot = await capture();
          return shot && passes(shot) && shot;
        }),
      // With no window manager, keys go to the window under the pointer.
      key: (...keys) => xdotool(...to([5, 100]), "key", ...keys),
      click: (place, button = 1) => xdotool(...to(place), "click", button),
      drag: (from, end, button = 1) => xdotool(...to(from), "mousedown", button, ...to(end), "mouseup", button),
      title: () => xdotool("getwindowname", id),
    };
  };
  return { env, xdotool, windows, window, [Symbol.asyncDispose]: () => server[Symbol.asyncDispose]() };
}

export async function readPng(path) {
  const { width, height, data } = await decodeImage({ bytes: Deno.readFileSync(path), mimeType: "image/png" });
  return picture(width, height, (x, y) => [...data.subarray((y * width + x) * 4, (y * width + x) * 4 + 3)]);
}
