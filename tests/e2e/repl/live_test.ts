// The REPL in a real terminal, beside a real window.
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { CART_FILES, cartModel } from "../../support/cart.ts";
import { tempFolder } from "../../support/folder.ts";
import { ROOT } from "../../support/run.ts";
import { isGreen, isRed, readPng, until, virtualScreen } from "../../support/screen.ts";
import { terminal } from "./terminal.ts";

const deno = (entry, ...args) => [Deno.execPath(), "run", "-A", "--quiet", ROOT + entry, ...args];

Deno.test("the window follows the prompt", async (t) => {
  using folder = tempFolder(CART_FILES);
  await using screen = await virtualScreen();
  await using repl = await terminal(deno("cli.ts", "repl", "cart.lua", "slide.csv"), {
    cwd: folder.root,
    env: screen.env,
  });
  await repl.enter('const viewer = await scene.view({ size: "640x400", view: "front" })');
  const window = await screen.window(repl.text);
  const first = await window.shows("the cart", (shot) => shot.find(isGreen).count > 300);
  const home = first.find(isGreen);

  await t.step("an rmul changes the picture, and undo brings the first one back", async () => {
    await repl.enter('await viewer.screenshot("first.png")');
    assert.match(await repl.enter('scene.rmul("cart", translate(0, 1, 0))'), /└ cart +1 visual, rmul/);
    await window.shows("the cart further right", (shot) => shot.find(isGreen).x > home.x + 50);
    await repl.enter('await viewer.screenshot("moved.png"); scene.undo(); await viewer.screenshot("back.png")');
    await window.shows("the first picture", (shot) => shot.differences(first) === 0);
    const [before, moved, back] = await Promise.all(
      ["first", "moved", "back"].map((it) => readPng(folder.path(`${it}.png`))),
    );
    assert.ok(before.differences(moved) > 1000);
    assert.equal(before.differences(back), 0);
  });

  await t.step("a saved file reloads under the edits", async () => {
    await repl.enter('scene.rmul("cart", translate(0, 1, 0))');
    folder.write("cart.lua", cartModel("1, 0, 0"));
    await window.shows("a red cart, moved", (shot) => shot.find(isRed).x > home.x + 50);
    folder.write("cart.lua", cartModel());
    await repl.enter("scene.undo()");
    await window.shows("the first picture", (shot) => shot.differences(first) === 0);
  });

  await t.step("it plays while the prompt waits", async () => {
    await repl.enter("viewer.play()");
    await window.shows("motion", (shot) => shot.find(isGreen).x > home.x + 50);
  });

  await t.step("an error is one line, and a function of time that throws ends nothing", async () => {
    assert.match(await repl.enter('scene.rmul("crat", scale(2))'), /^Uncaught ArcstackError: [^\n]*"cart"[^\n]*$/);
    await repl.press('scene.view({ size: "big" }), 0', "Enter");
    await repl.shows(/Uncaught[^\n]*size must be/);
    await repl.press("Enter");
    await repl.enter('let calls = 0; const fail = () => { calls++; throw new Error("bo" + "om"); }');
    await repl.enter(
      'scene.rmul("cart", fail); await new Promise((done) => setInterval(() => calls > 9 && done(), 9))',
    );
    assert.equal((await repl.text()).match(/boom/g).length, 1);
    assert.equal(await repl.enter("viewer.playing"), "true");
    await repl.enter("scene.undo(); viewer.pause().time = 0");
    await window.shows("the first picture", (shot) => shot.differences(first) === 0);
  });

  await t.step("closing the window leaves the REPL, which can open another", async () => {
    await window.key("Escape");
    assert.equal(await repl.enter("await viewer.closed; viewer"), "Viewer: closed");
    assert.deepEqual(await screen.windows(), []);
    await repl.enter('await scene.view({ size: "640x400", view: "front" })');
    await (await screen.window(repl.text)).shows("the first picture", (shot) => shot.differences(first) === 0);
  });

  await t.step("completion and history are Deno's", async () => {
    await repl.press("scene.dura", "Tab");
    await repl.shows(/> scene\.duration$/);
    await repl.press("Enter");
    await repl.shows(/\n2\n>$/);
    await repl.press("Up");
    await repl.shows(/\n2\n> scene\.duration$/);
    await repl.press("C-u");
  });

  await t.step("Ctrl-D ends it, window and all", async () => {
    await repl.press("C-d");
    await repl.shows(/exit code 0$/);
    await until("the window to go", async () => (await screen.windows()).length === 0);
  });
});

Deno.test("the sitting in the manual goes as it is printed", async () => {
  const page = Deno.readTextFileSync(`${ROOT}docs/repl.md`);
  const [, ...args] = /^deno run -A cli\.ts (repl) (\S+) (\S+)$/m.exec(page);
  const exchanges = [...page.matchAll(/^```console\n([^]*?)^```/gm)].flatMap(([, block]) =>
    block.split(/^> /m).slice(1)
  );
  assert.ok(exchanges.length >= 10);

  using folder = tempFolder();
  cpSync(`${ROOT}examples`, folder.path("examples"), { recursive: true });
  await using screen = await virtualScreen();
  await using repl = await terminal(deno("cli.ts", ...args), { cwd: folder.root, env: screen.env });
  for (const exchange of exchanges) {
    const [line, ...printed] = exchange.trimEnd().split("\n");
    const answer = await repl.enter(line);
    // The page leaves out long answers, and "..." stands for any text.
    const pattern = printed.map((text) => text.split("...").map(RegExp.escape).join("[^]*")).join("\n");
    if (printed.length > 0) assert.match(answer, new RegExp(`^${pattern}$`), `${line} printed:\n${answer}`);
    else assert.doesNotMatch(answer, /Uncaught|error|arcstack:/, line);
  }
  assert.deepEqual(folder.list(), ["examples", "wave.glb", "wave.png", "wave.ts"]);
});

Deno.test("with no files the scene is empty, and Ctrl-C twice leaves", async () => {
  await using repl = await terminal(deno("repl.ts"), { cwd: ROOT });
  await repl.shows(/scene is empty\nhelp\(\) lists/);
  assert.match(await repl.enter('const scene = new Scene().frame("/mine"); scene'), /^Scene: 1 frame/);
  await repl.press("C-c");
  await repl.shows(/again to exit\n>$/);
  await repl.press("C-c");
  await repl.shows(/exit code 0$/);
});
