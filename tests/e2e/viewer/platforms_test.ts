// What macOS and Windows do to a window, imitated with a real one.
import assert from "node:assert/strict";
import { CART_FILES } from "../../support/cart.ts";
import { tempFolder } from "../../support/folder.ts";
import { isGreen, start, until, virtualScreen } from "../../support/screen.ts";
import { desktop } from "./desktop.ts";

const PRELUDE = `
  import { load } from ${JSON.stringify(new URL("../../../mod.ts", import.meta.url))};
  const scene = await load("cart.lua");
`;
const showsCart = (shot) => shot.find(isGreen).count > 300;

async function startScript(code, { dpi = 96 } = {}) {
  await using stack = new AsyncDisposableStack();
  const folder = stack.use(tempFolder({ ...CART_FILES, "script.js": PRELUDE + code }));
  const screen = stack.use(await virtualScreen());
  stack.use(desktop(screen)).setDpi(dpi);
  const args = ["run", "--quiet", "-A", "--unstable-webgpu", "script.js"];
  const app = stack.use(start(Deno.execPath(), args, { cwd: folder.root, env: screen.env }));
  const window = await screen.window(() => app.stderr);
  return Object.assign(stack.move(), { screen, app, window });
}

Deno.test("at 150% the default window fits the screen, and a size that was asked for is kept", async () => {
  // The screen is 1280 by 900, and the default would be 1920 by 1080.
  for (const [size, expected] of [[undefined, [1280, 720]], [[900, 100], [1350, 150]]]) {
    const code = `await scene.view(${JSON.stringify({ size, shadow: false, antialias: false })}); console.log("up");`;
    await using run = await startScript(code, { dpi: 144 });
    await until(() => `the first frame: ${run.app.stderr}`, () => run.app.stdout);
    const geometry = await run.screen.xdotool("getwindowgeometry", run.window.id);
    assert.match(geometry, new RegExp(`Geometry: ${expected.join("x")}$`));
  }
});

Deno.test("a window whose first 35 frames are refused stays open, and then shows the scene", async () => {
  await using run = await startScript(`
    const { getCurrentTexture } = GPUCanvasContext.prototype;
    const now = performance.now.bind(performance);
    let refused = 0;
    // Each refusal puts the clock forward, which makes the waits short.
    performance.now = () => now() + 1000 * refused;
    GPUCanvasContext.prototype.getCurrentTexture = function () {
      if (refused === 35) return getCurrentTexture.call(this);
      setTimeout(() => refused = Math.min(35, refused + 1));
      throw new Error("Invalid Surface Status");
    };
    await scene.view({ size: [320, 200] });
  `);
  await run.window.shows("the cart", showsCart);
});

Deno.test("as on Windows, a real window is resized with no view of its old buffers alive", async () => {
  await using run = await startScript(`
    const views = [];
    const { getCurrentTexture } = GPUCanvasContext.prototype;
    GPUCanvasContext.prototype.getCurrentTexture = function () {
      const texture = getCurrentTexture.call(this);
      if (texture.width === 400) console.log(views.length > 0, views.some((view) => view.deref()));
      const createView = () => {
        const view = texture.createView();
        views.push(new WeakRef(texture), new WeakRef(view));
        return view;
      };
      return { createView };
    };
    await scene.view({ size: [320, 200] });
    Deno.build = { ...Deno.build, os: "windows" };
  `);
  await run.window.shows("the cart", showsCart);
  await run.screen.xdotool("windowsize", run.window.id, 400, 240);
  await run.window.shows("the larger cart", (shot) => shot.width === 400 && showsCart(shot));
  await until("the count", () => run.app.stdout);
  assert.match(run.app.stdout, /^true false\n/);
});
