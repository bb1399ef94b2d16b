// `view` as a user meets it: a real window, driven by xdotool and judged by its pixels.
import assert from "node:assert/strict";
import { timelineLayout } from "../../../lib/viewer/panels/hud.ts";
import { CART_FILES, cartModel, SIZE } from "../../support/cart.ts";
import { tempFolder } from "../../support/folder.ts";
import { ROOT } from "../../support/run.ts";
import { isBlue, isGreen, isRed, readPng, start, until, virtualScreen } from "../../support/screen.ts";
import { desktop } from "./desktop.ts";

/** Runs `view` in a folder of its own, on a screen of its own, and waits for the model. */
async function viewing(args, { files = CART_FILES, prepare = () => {}, ready = isGreen } = {}) {
  await using stack = new AsyncDisposableStack();
  const folder = stack.use(tempFolder(files));
  const screen = stack.use(await virtualScreen());
  const manager = stack.use(desktop(screen));
  prepare(manager);
  const options = { cwd: folder.root, env: screen.env };
  const app = stack.use(start(Deno.execPath(), ["run", "-A", "--quiet", `${ROOT}cli.ts`, "view", ...args], options));
  const window = await screen.window(() => app.stderr);
  const first = await window.shows("the model", (shot) => shot.find(inScene(ready)).count > 300);
  return Object.assign(stack.move(), { folder, screen, manager, app, window, first });
}

/** The scene alone: messages appear above it, and the timeline below. */
const inScene = (passes) => (pixel, _x, y) => y > 110 && y < 360 && passes(pixel);
const cart = (shot, color = isGreen) => shot.find(inScene(color));
const post = (shot) => shot.find(inScene(isBlue));
const near = (a, b) => Math.abs(a - b) <= 2;
const sceneDifferences = (a, b) => a.find((pixel, x, y) => y > 110 && y < 360 && `${pixel}` !== `${b.at(x, y)}`).count;
const hasErrorPanel = (shot) => shot.find((pixel, _x, y) => y < 40 && isRed(pixel)).count > 1000;

function processorTicks(pid) {
  const fields = Deno.readTextFileSync(`/proc/${pid}/stat`).split(") ")[1].split(" ");
  return Number(fields[11]) + Number(fields[12]);
}

Deno.test("the window shows the model, and follows the mouse and the keys", async (t) => {
  await using view = await viewing(["cart.lua", "slide.csv", "push.ff", "back.csv", "--view", "front", ...SIZE]);
  const { window, first, app, folder, screen, manager } = view;
  const home = cart(first);
  const cartAt = (what, x) => window.shows(what, (shot) => near(cart(shot).x, x));
  const reset = async () => {
    await window.key("Home", "1");
    await window.shows("the first view", (shot) => sceneDifferences(shot, first) === 0);
  };
  let end;

  await t.step("it opens paused, with the cart right of the post", async () => {
    assert.deepEqual([first.width, first.height], [640, 400]);
    assert.ok(post(first).count > 300 && post(first).right < home.left);
    assert.equal(await window.title(), "cart.lua - arcstack");
  });

  await t.step("paused, it uses next to no processor", async () => {
    // Under 5% of a core over a second; drawing each frame in software would take all of one.
    await until("a quiet second", async () => {
      const before = processorTicks(app.child.pid);
      await new Promise((resolve) => setTimeout(resolve, 1000));
      return processorTicks(app.child.pid) - before < 5;
    });
  });

  await t.step("End, the arrows and the timeline set the time", async () => {
    await window.key("End");
    end = cart(await window.shows("the end", (shot) => cart(shot).x > home.x + 100));
    await window.key("Left");
    const middle = cart(await window.shows("the middle", (shot) => Math.abs(cart(shot).x - (home.x + end.x) / 2) < 8));
    await window.key("Left");
    await cartAt("the start", home.x);
    const track = timelineLayout({ width: 640, height: 400, duration: 2 });
    const y = 382;
    await window.drag([Math.ceil(track.start), y], [Math.round((track.start + track.end) / 2), y - 100]);
    await cartAt("the middle again", middle.x);
    await reset();
  });

  await t.step("space starts the motion, which stops at its end once L has turned looping off", async () => {
    await window.key("l", "space");
    await cartAt("the end", end.x);
    await window.shows("the play button", (shot) => shot.at(20, 381)[0] > 200);
    await reset();
  });

  await t.step("C picks the next clip", async () => {
    await window.key("c");
    await window.shows("the cart on the left", (shot) => cart(shot).count > 0 && cart(shot).x < post(shot).x);
    await window.key("x");
    await reset();
  });

  await t.step("a drag orbits, a right drag pans and the wheel zooms", async () => {
    await window.drag([100, 200], [493, 200]);
    await window.shows("the back", (shot) => cart(shot).count > 300 && cart(shot).right < post(shot).left);
    await reset();
    await window.drag([100, 200], [160, 200], 3);
    await window.shows("a shift", (shot) => Math.abs(cart(shot).x - home.x - 60) < 6);
    await reset();
    await window.click([100, 200], 4);
    await window.shows("a larger cart", (shot) => cart(shot).count > home.count * 1.2);
    await reset();
  });

  await t.step("the side and top views, the parallel projection, and framing all", async () => {
    await window.key("2");
    await window.shows("the post before the cart", (shot) => Math.abs(cart(shot).x - post(shot).x) < 12);
    await window.key("3", "o");
    await window.shows("two squares, one twice as wide", (shot) => {
      const [big, small] = [cart(shot), post(shot)].map(({ left, right }) => right - left);
      return small > 10 && near(big, 2 * small);
    });
    await window.key("o", "1");
    await window.drag([20, 200], [630, 200], 2);
    await window.shows("nothing", (shot) => cart(shot).count === 0);
    await window.key("f");
    await cartAt("the cart again", home.x);
  });

  await t.step("each toggle changes the picture, and changes it back", async () => {
    await window.key("1", "End");
    const before = await cartAt("the last pose", end.x);
    for (const [key, ...back] of ["gg", "aa", "kkk", "pp", "vv", "ww", "hh", "tt", "ee"].map((keys) => [...keys])) {
      const differences = (shot) =>
        shot.find((pixel, x, y) => y > 50 && y < 360 && `${pixel}` !== `${before.at(x, y)}`).count;
      await window.key(key);
      await window.shows(`${key} on`, (shot) => differences(shot) > 5);
      await window.key(...back);
      await window.shows(`${key} off`, (shot) => differences(shot) === 0);
    }
    await reset();
  });

  await t.step("0 goes to the scene's own view, which is from above the ground", async () => {
    await window.key("0");
    await window.shows("another view", (shot) => cart(shot).count > 300 && sceneDifferences(shot, first) > 5000);
    await reset();
  });

  await t.step("a click shows the part's path", async () => {
    await window.click([home.x, home.y]);
    await until("the path", async () => await window.title() === "/post/cart - cart.lua - arcstack");
    await until("the printed path", () => app.stdout === "/post/cart\n");
    await window.click([5, 150]);
    await until("no path", async () => await window.title() === "cart.lua - arcstack");
  });

  await t.step("? lists the keys", async () => {
    await window.key("question");
    await window.shows("a dark panel", (shot) => shot.find(inScene((pixel) => Math.max(...pixel) < 70)).count > 80_000);
    await window.key("question");
    await reset();
  });

  await t.step("S saves what is shown, under a free name", async () => {
    folder.write("arcstack-001.png", "mine");
    await window.key("s");
    await until("the file", () => app.stderr.includes("saved arcstack-002.png"));
    assert.equal(sceneDifferences(await readPng(folder.path("arcstack-002.png")), first), 0);
    assert.equal(Deno.readTextFileSync(folder.path("arcstack-001.png")), "mine");
  });

  await t.step("it comes back from being minimised", async () => {
    await manager.setMinimised(window, true);
    await manager.setMinimised(window, false);
    await cartAt("the cart", home.x);
  });

  await t.step("it follows a resize, down to one pixel", async () => {
    await screen.xdotool("windowsize", window.id, 1, 1);
    await window.shows("one pixel", (shot) => shot.width === 1);
    await screen.xdotool("windowsize", window.id, 960, 600);
    await window.shows("a larger picture", (shot) => {
      const found = shot.find((pixel, _x, y) => y > 165 && y < 540 && isGreen(pixel));
      return shot.width === 960 && near(found.x, home.x * 1.5) && near(found.y, home.y * 1.5);
    });
  });

  await t.step("Escape exits 0", async () => {
    await window.key("Escape");
    assert.equal((await app.ended()).code, 0);
    assert.equal(app.stderr, "saved arcstack-002.png\n");
  });
});

Deno.test("files reload and can be dropped", async (t) => {
  await using view = await viewing(["cart.lua", "slide.csv", "--view", "front", "--time", "1", ...SIZE]);
  const { window, folder, app, manager, first } = view;
  await window.drag([100, 200], [140, 200], 3);
  const place = cart(await window.shows("a pan", (shot) => cart(shot).x > cart(first).x + 30));
  const cartIs = (color) => window.shows("the cart in place", (shot) => near(cart(shot, color).x, place.x));

  await t.step("saving the model reloads it, keeping the camera and the time", async () => {
    folder.write("cart.lua", cartModel("1, 0, 0"));
    await cartIs(isRed);
  });

  await t.step("a half-written file leaves the last good scene, with one message", async () => {
    folder.write("cart.lua", cartModel().slice(0, 200));
    await window.shows("a message", hasErrorPanel);
    await cartIs(isRed);
    await until("the message", () => /^arcstack: cart\.lua:\d+: .*last good scene stays up\.\n$/.test(app.stderr));
  });

  await t.step("a file that is replaced by renaming reloads, and clears the message", async () => {
    Deno.renameSync(folder.write("new.lua", cartModel()), folder.path("cart.lua"));
    await cartIs(isGreen);
    await window.shows("no message", (shot) => !hasErrorPanel(shot));
  });

  await t.step("a dropped motion plays on the model, and is watched", async () => {
    await manager.drop(window, folder.write("other.csv", "0, 0\n4, 0\n"));
    await window.shows("the cart further left", (shot) => cart(shot).count > 0 && cart(shot).x < place.x - 50);
    folder.write("other.csv", "0, 1\n4, 1\n");
    await cartIs(isGreen);
  });

  await t.step("a dropped file that cannot be read changes nothing", async () => {
    await manager.drop(window, folder.write("notes.xyz", "shopping list"));
    await window.shows("a message", hasErrorPanel);
    await cartIs(isGreen);
  });

  await t.step("a dropped model takes the place of the scene", async () => {
    await manager.drop(window, folder.path("slide.csv"), folder.write("grün es.lua", cartModel("1, 0, 0")));
    await window.shows("the other model", (shot) => cart(shot, isRed).count > 300 && cart(shot).count === 0);
    assert.match(await window.title(), /n es\.lua - arcstack$/);
  });

  await t.step("the close button exits 0", async () => {
    manager.pressCloseButton(window);
    assert.equal((await app.ended()).code, 0);
  });
});

Deno.test("on a high-DPI screen all is twice as large; Ctrl-C then ends the one process", async () => {
  await using view = await viewing(["cart.lua", "slide.csv", "--size", "400x250"], { prepare: (it) => it.setDpi(192) });
  const { window, app, screen } = view;
  const shot = await window.shows("a doubled window", ({ width, height }) => width === 800 && height === 500);
  assert.equal(shot.find((pixel, x) => x === 2 && Math.max(...pixel) < 90).count, 2 * 38);
  const { x, y } = shot.find(isGreen);
  await window.click([x, y]);
  await until("the path", () => app.stdout === "/post/cart\n");

  app.child.kill("SIGINT");
  assert.equal((await app.ended()).code, 130);
  assert.match(app.stderr, /interrupted/);
  assert.deepEqual(await screen.windows(), []);
});

Deno.test("in a low window the timeline hides nothing of a tall model", async () => {
  const files = { ...CART_FILES, "still.csv": "0, -1\n2, -1\n" };
  await using view = await viewing(["cart.lua", "still.csv", "--view", "front", "--size", "640x300"], { files });
  const { top } = timelineLayout({ width: 640, height: 300, duration: 2 });
  const { bottom } = view.first.find((pixel, _x, y) => y < top && isBlue(pixel));
  assert.ok(bottom > top - 30 && bottom < top - 5, `the post ends at ${bottom}, and the timeline starts at ${top}`);
});

Deno.test("two motions stand side by side, or lie over each other in two tints", async () => {
  const files = { ...CART_FILES, "still.csv": "0, 0\n2, 0\n" };
  const args = ["cart.lua", "slide.csv", "still.csv", "--view", "front", "--ortho", ...SIZE, "--arrange"];
  /** The widths of the carts, or of whatever else has the colour, in the row through their middle. */
  const widths = (shot, color) => {
    const { y } = cart(shot, color);
    const row = Array.from({ length: shot.width }, (_, x) => color(shot.at(x, y)) ? "#" : " ").join("");
    return row.match(/#{9,}/g)?.map((run) => run.length) ?? [];
  };
  {
    await using view = await viewing([...args, "side-by-side"], { files });
    const [left, right, ...others] = widths(view.first, isGreen);
    assert.ok(near(left, right) && others.length === 0, `${[left, right, ...others]}`);
  }
  const isBluish = ([r, , b]) => b > r + 60;
  const isOrange = ([r, , b]) => r > b + 60;
  await using view = await viewing([...args, "overlay", "--time", "2"], { files, ready: isBluish });
  // The first cart has slid on by 2, and the second has stayed. Each is 0.6 wide.
  const [moved, stayed] = [isBluish, isOrange].map((color) => cart(view.first, color));
  const [width] = widths(view.first, isOrange);
  assert.ok(Math.abs((moved.right - stayed.right) / width - 2 / 0.6) < 0.15);
});

function fallingSheet(gravity) {
  return JSON.stringify({
    Parameters: {
      "Frame number": 90_000,
      "Steps per frame": 20,
      Timestep: 0.001,
      LocalGlobal: 200,
      Gravity: gravity,
      "Self-collision": false,
      "Air damping": 0,
    },
    "Friction coefficients": [[0.3]],
    Meshes: [
      { "Obj filename": "sheet.obj", "Area Density": 0.3, Stretching: 100, Bending: 0, "Material Identifier": 0 },
    ],
    Obstacles: [],
  });
}

Deno.test("a cloth scene is shown while it is computed, starts again when saved, and Escape stops it", async () => {
  const sheet = "v 0 0 0\nv 0 1 0\nv 0 1 1\nv 0 0 1\nf 1 2 3\nf 1 3 4\n";
  const files = { "scene.json": fallingSheet([0, 0, -1]), "sheet.obj": sheet };
  // The camera stands still, and at this speed the sheet stays in its sight for minutes.
  const args = ["scene.json", "--eye", "9,0.5,0", "--target", "0,0.5,0", "--speed", "0.01", "--no-shadow", ...SIZE];
  const isCloth = ([r, g]) => r > g + 40;
  await using view = await viewing(args, { files, ready: isCloth });
  const { window, app, folder, first } = view;
  const start = first.find(isCloth);
  assert.equal(await window.title(), "scene.json - arcstack");

  await window.shows("the sheet lower down", (shot) => shot.find(isCloth).top > start.top + 3);
  folder.write("sheet.obj", sheet.replaceAll("v 0 1 ", "v 0 2 "));
  await window.shows("a wider sheet", (shot) => shot.find(isCloth).right > start.right + 50);
  await window.key("Escape");
  assert.equal((await app.ended()).code, 0, app.stderr);
});
