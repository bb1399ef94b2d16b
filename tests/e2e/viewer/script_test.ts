// `scene.view()` in a script, and what a user is told when a window cannot be had.
import assert from "node:assert/strict";
import { CART_FILES } from "../../support/cart.ts";
import { tempFolder } from "../../support/folder.ts";
import { cli, ROOT, run } from "../../support/run.ts";
import { isGreen, isRed, readPng, start, until, virtualScreen } from "../../support/screen.ts";

const url = (path) => JSON.stringify(new URL(`../../../${path}`, import.meta.url));
const PRELUDE = `
  import assert from "node:assert/strict";
  import { box, load, rotateZ, Scene, translate } from ${url("mod.ts")};
  const scene = await load("cart.lua", "slide.csv");
  const until = async (check) => { while (!check()) await new Promise((resolve) => setTimeout(resolve, 10)); };
`;
const FLAGS = ["-A", "--unstable-webgpu"];

async function runScript(code, { flags = FLAGS, env, inspect = () => {} }) {
  using folder = tempFolder({ ...CART_FILES, "script.ts": PRELUDE + code });
  await using app = start(Deno.execPath(), ["run", "--quiet", ...flags, "script.ts"], { cwd: folder.root, env });
  await inspect(app, folder);
  return { code: (await app.ended()).code, stdout: app.stdout, stderr: app.stderr };
}

Deno.test("the handle sets and reads the time, the camera and the look", async () => {
  await using screen = await virtualScreen();
  const code = `
    const viewer = await scene.view({ size: [320, 200], view: "front", time: 0.5 });
    assert.equal(Deno.inspect(viewer), "Viewer: paused at 0.500 of 2 s");
    await viewer.screenshot("first.png");
    const camera = viewer.camera;
    viewer.camera = { eye: [0, 1, 9], target: [0, 1, 0] };
    assert.deepEqual(viewer.camera.eye, [0, 1, 9]);
    viewer.loop = false;
    viewer.speed = 8;
    viewer.play();
    await until(() => !viewer.playing);
    assert.equal(viewer.time, 2);

    viewer.camera = { follow: "cart" };
    const y = viewer.camera.eye[1];
    viewer.time = 0.5;
    assert.ok(Math.abs(y - viewer.camera.eye[1] - 1.5) < 1e-9);
    viewer.camera = camera;
    await viewer.screenshot("again.png");
    scene.color("cart", "red");
    await viewer.show({ grid: false, shadow: false }).screenshot("red.png");

    assert.throws(() => viewer.time = NaN, /time must be/);
    assert.throws(() => viewer.speed = 0, /speed must be/);
    assert.throws(() => viewer.camera = { ...camera, eye: camera.target }, /an eye apart from its target/);
    assert.throws(() => viewer.show({ gird: true }), /Did you mean "grid"/);
    assert.throws(() => viewer.show({ view: "top" }), /It belongs to viewer.camera/);
    assert.throws(() => viewer.camera = { grid: false }, /It belongs to viewer.show/);
    assert.throws(() => viewer.show("grid"), /viewer.show: expected options/);
    await assert.rejects(scene.view(null), /scene.view: expected options/);
    await assert.rejects(scene.view({ fps: 5 }), /no option "fps"/);
    viewer.playing = true;
    assert.match(Deno.inspect(viewer), /playing/);
    viewer.playing = false;
    await viewer.show({ background: "lime" }).show({ axes: false }).screenshot("lime.png");
    assert.throws(() => viewer.show({ trails: ["crat"] }), /Did you mean "cart"/);
    await assert.rejects(viewer.screenshot("a.jpg"), /PNG/);
    await assert.rejects(scene.view({ size: "big" }), /size must be/);

    scene.frame("/flag");
    viewer.show({ trails: ["flag", "cart"] });
    scene.undo();
    await viewer.screenshot("trail.png");

    const other = await scene.view({ size: [100, 100] });
    viewer.close();
    viewer.close();
    await viewer.closed;
    await assert.rejects(viewer.screenshot(), /closed/);
    await other.screenshot("other.png");
    other.close();
  `;
  const inspect = async (app, folder) => {
    assert.equal((await app.ended()).code, 0, app.stderr);
    assert.ok((await readPng(folder.path("lime.png"))).find(isGreen).count > 320 * 200 / 2);
    const [first, again, red] = await Promise.all(
      ["first", "again", "red"].map((it) => readPng(folder.path(`${it}.png`))),
    );
    assert.deepEqual([first.width, first.height, first.differences(again)], [320, 200, 0]);
    assert.ok(Math.abs(red.find(isRed).x - first.find(isGreen).x) <= 1);
    assert.ok(red.find((pixel) => `${pixel}` === "255,255,255").count > first.find(([r]) => r === 255).count + 1000);
  };
  const { stderr } = await runScript(code, { env: screen.env, inspect });
  assert.match(stderr, /^arcstack: no frame matches "flag"[^\n]* Its trail is turned off\.\n$/);
});

Deno.test("a scene built up in an open window is framed, and plays when it first moves", async () => {
  await using screen = await virtualScreen();
  const code = `
    const built = new Scene(), viewer = await built.view({ size: [200, 150] });
    built.frame("/far", { matrix: translate(500, 0, 0), visual: box([1, 1, 1]) });
    assert.ok(Math.abs(viewer.camera.target[0] - 500) < 1);
    assert.equal(viewer.playing, false);
    built.rmul("far", (t) => rotateZ(t));
    await until(() => viewer.time > 0);
    console.log("moving");
  `;
  const inspect = async (app) => {
    await until(() => `motion: ${app.stderr}`, () => app.stdout);
    // The script's last line has run. The window keeps it alive, even one that is destroyed ends it without a fuss.
    await screen.xdotool("windowclose", (await screen.window()).id);
  };
  assert.deepEqual(await runScript(code, { env: screen.env, inspect }), { code: 0, stdout: "moving\n", stderr: "" });
});

Deno.test("a lost GPU closes the window with a message, and another can be opened", async () => {
  await using screen = await virtualScreen();
  const code = `
    import { gpuDevice } from ${url("lib/render/gpu/device.ts")};
    const viewer = await scene.view({ size: [200, 150], play: true });
    (await gpuDevice()).destroy();
    await assert.rejects(viewer.closed, /GPU device was lost/);
    using again = await scene.view({ size: [200, 150] });
    await again.screenshot("again.png");
  `;
  const result = await runScript(code, { env: screen.env });
  assert.match(result.stderr, /^arcstack: the window closed: the GPU device was lost[^\n]*\n$/);
  assert.equal(result.code, 0);
});

Deno.test("a lost GPU ends `view` with one message and exit code 1", async () => {
  await using screen = await virtualScreen();
  const code = `
    import { gpuDevice } from ${url("lib/render/gpu/device.ts")};
    import { main } from ${url("lib/cli/main.ts")};
    Deno.addSignalListener("SIGUSR2", async () => (await gpuDevice()).destroy());
    await main(["view", "cart.lua", "--size", "200x150"]);
  `;
  const inspect = async (app) => {
    await (await screen.window(() => app.stderr)).shows("the cart", (shot) => shot.find(isGreen).count > 100);
    app.child.kill("SIGUSR2");
  };
  const result = await runScript(code, { env: screen.env, inspect });
  assert.match(result.stderr, /^arcstack: the GPU device was lost[^\n]*\n$/);
  assert.equal(result.code, 1);
});

Deno.test("what a window lacks is named, with the remedy", async () => {
  const code = "await scene.view().catch((error) => console.log(String(error)));";
  const env = { DISPLAY: "", WAYLAND_DISPLAY: "" };
  const messageWith = async (options) => (await runScript(code, { env, ...options })).stdout;
  assert.match(await messageWith({ flags: ["-A"] }), /^ArcstackError: .*"deno run -A --unstable-webgpu SCRIPT"/);
  assert.match(await messageWith({ flags: ["-RE", "--unstable-webgpu"] }), /^ArcstackError: .*--allow-ffi/);
  assert.match(await messageWith({ env: { ARCSTACK_GLFW: "/no/libglfw.so" } }), /apt-get install libglfw3/);

  const headless = await cli(["view", "examples/walker.lua"], { env });
  assert.match(headless.stderr, /^arcstack: there is no display .*xvfb-run[^\n]*\n$/);
  assert.equal(headless.code, 1);
  const confined = await run(Deno.execPath(), ["run", "-RE", `${ROOT}cli.ts`, "view", "examples/walker.lua"], { env });
  assert.match(confined.stderr, /deno run -A/);
  assert.equal((await cli(["view", "examples/walker.lua", "--time", "0,1"], { env })).code, 2);
});
