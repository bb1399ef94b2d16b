// The device is real. The window's surface is a stand-in that behaves as Metal's or DirectX 12's does.
import assert from "node:assert/strict";
import { gpuDevice } from "../../lib/render/gpu/device.ts";
import { ShapeList } from "../../lib/viewer/panels/shape_list.ts";
import { WindowSurface } from "../../lib/viewer/window/surface.ts";
import { inject, injectSystem } from "../support/inject.ts";

const SIZE = { width: 8, height: 8 };
const FONT = { width: 1, height: 1, data: new Uint8Array(4) };
const nextTask = () => new Promise((resolve) => setTimeout(resolve));

/** `screen.refusal` makes it refuse frames. `screen.alive` has, for each configuration, how many old objects lived. */
async function openSurface(system) {
  const device = await gpuDevice();
  const screen = { refusal: undefined, tries: 0, alive: [], warnings: [] };
  const handedOut = [];
  const handOut = (object) => {
    handedOut.push(new WeakRef(object));
    return object;
  };
  const configure = () => screen.alive.push(handedOut.filter((reference) => reference.deref()).length);
  const getCurrentTexture = () => {
    screen.tries++;
    if (screen.refusal) throw new Error(screen.refusal);
    const format = navigator.gpu.getPreferredCanvasFormat();
    const texture = device.createTexture({ size: SIZE, format, usage: GPUTextureUsage.RENDER_ATTACHMENT });
    return handOut({ createView: () => handOut(texture.createView()) });
  };
  const native = { ...SIZE, present() {}, getContext: () => ({ configure, unconfigure() {}, getCurrentTexture }) };
  using _surface = inject(Deno, "UnsafeWindowSurface", function () {
    return new Proxy(native, { set: (target, side, value) => configure() && Reflect.set(target, side, value) });
  });
  const warn = (message) => screen.warnings.push(message);
  const surface = new WindowSurface({ handles: { system }, size: SIZE }, device, { font: FONT, warn });
  const shapes = new ShapeList(1);
  shapes.box([0, 0, 4, 4], [0, 0, 0, 1]);
  const draw = (size = SIZE) => surface.begin(size) && surface.present(shapes);
  return Object.assign(screen, { draw, [Symbol.dispose]: () => surface[Symbol.dispose]() });
}

/** Tries to draw every 10 ms of a minute that takes no time. */
function drawForAMinute(screen, clock) {
  for (let tick = 0; tick < 6000; tick++) {
    clock.now += 10;
    assert.equal(screen.draw(), false);
  }
}

Deno.test("on macOS, a window that starts covered waits without spinning, and draws once it shows", async () => {
  using screen = await openSurface("cocoa");
  const clock = { now: 0 };
  using _clock = inject(performance, "now", () => clock.now);
  screen.refusal = "Invalid Surface Status";
  drawForAMinute(screen, clock);
  assert.ok(screen.tries >= 4 * 60 && screen.tries < 4 * 60 + 10, `${screen.tries} tries`);
  assert.deepEqual(screen.warnings, []);
  screen.refusal = undefined;
  clock.now += 250;
  assert.deepEqual([screen.draw(), screen.draw()], [true, true]);
});

Deno.test("a surface that keeps failing for another reason gets one warning", async () => {
  using screen = await openSurface("x11");
  const clock = { now: 0 };
  using _clock = inject(performance, "now", () => clock.now);
  screen.refusal = "Surface is invalid";
  drawForAMinute(screen, clock);
  assert.equal(screen.warnings.length, 1);
  assert.match(screen.warnings[0], /cannot draw to the window just now \(Surface is invalid\)/);
});

Deno.test("on Windows, no old back buffer or view is alive when the surface is resized", async () => {
  using screen = await openSurface("win32");
  using _system = injectSystem("windows");
  for (const width of [8, 8, 6, 6, 7]) {
    assert.ok(screen.draw({ width, height: 8 }));
    // A WeakRef holds its object until the end of the task.
    await nextTask();
  }
  assert.deepEqual(screen.alive, [0, 0, 0]);
});
