// Someone who has never run arcstack: a folder of models outside the checkout, an empty Deno cache, and a screen.
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { corpus } from "../../support/corpus.ts";
import { tempFolder } from "../../support/folder.ts";
import { ROOT, run } from "../../support/run.ts";
import { readPng, start, virtualScreen } from "../../support/screen.ts";

const SHIPPED = ["LICENSE", "deno.json", "mod.ts", "cli.ts", "repl.ts", "lib", "shaders"];
const TETRAHEDRON = "OFF\n4 4 6\n0 0 0\n3 0 0\n0 4 0\n0 0 5\n3 0 2 1\n3 0 1 3\n3 0 3 2\n3 1 2 3\n";
const WALK = ["walker.lua", "walk.csv"];
const SIZE = ["--size", "320x200"];

const isShirt = ([r, g, b]) => b > 1.3 * g && g > 1.5 * r && r > 10;
const isCape = ([r, g, b]) => r > 2.5 * g && r > 2.5 * b && g < 1.5 * b;
const isYellowOrOrange = ([r, g, b]) => r > g && g > 2 * b && g > 60;

/** Runs a program that must succeed. */
export async function succeed(program, args, options) {
  const result = await run(program, args, options);
  assert.equal(result.code, 0, `${program} ${args.join(" ")}\n${result.stderr}`);
  return result;
}

/** The files that users get, as they are in the checkout now, committed to a repository of their own. */
export async function release() {
  const folder = tempFolder();
  for (const name of SHIPPED) cpSync(ROOT + name, folder.path(name), { recursive: true });
  const env = { GIT_CONFIG_GLOBAL: "/dev/null" };
  const author = ["-c", "user.name=test", "-c", "user.email=test@localhost"];
  for (const args of [["init"], ["add", "."], [...author, "commit", "-m", "Release"]]) {
    await succeed("git", args, { cwd: folder.root, env });
  }
  return folder;
}

export async function stranger() {
  await using stack = new AsyncDisposableStack();
  const folder = stack.use(tempFolder({ "tetrahedron.off": TETRAHEDRON }));
  const cache = stack.use(tempFolder());
  const screen = stack.use(await virtualScreen());
  cpSync(`${ROOT}examples`, folder.root, { recursive: true, filter: (path) => !path.endsWith(".ts") });
  const cape = JSON.parse(Deno.readTextFileSync(folder.path("cape.json")));
  cape.Parameters["Frame number"] = 3;
  folder.write("cape.json", JSON.stringify(cape));
  const options = { cwd: folder.root, env: { ...screen.env, DENO_DIR: cache.root } };
  const type = ([program, ...args], stdin) => succeed(program, args, { ...options, stdin });
  return Object.assign(stack.move(), { folder, screen, options, type });
}

async function assertPictureHas(user, name, color) {
  const { count } = (await readPng(user.folder.path(name))).find(color);
  assert.ok(count > 100, `${name} has ${count} pixels of ${color.name}`);
}

/** A script that imports the library by `specifier` renders a model, and opens a window. */
export async function checkLibrary(user, specifier) {
  user.folder.write(
    "script.ts",
    `import { load, type Scene } from ${JSON.stringify(specifier)};
    const scene: Scene = await load("walker.lua", "walk.csv");
    await scene.render("script.png", { size: "320x200" });
    using viewer = await scene.view({ size: "320x200" });
    await viewer.screenshot("script-window.png");`,
  );
  await user.type([Deno.execPath(), "run", "-A", "--unstable-webgpu", "script.ts"]);
  for (const name of ["script.png", "script-window.png"]) await assertPictureHas(user, name, isShirt);
}

/** Between them, the steps use every worker, kernel and shader, and both commands that start Deno again. */
export async function checkCommand(t, user, command) {
  const arcstack = (...args) => user.type([...command, ...args]);

  await t.step("render draws a MeshUp model and a BRL-CAD one", async () => {
    await arcstack("render", ...WALK, ...SIZE, "-o", "walk.png");
    await assertPictureHas(user, "walk.png", isShirt);
    await arcstack("render", "crane.asc", "crane.rt", ...SIZE, "-o", "crane.png");
    await assertPictureHas(user, "crane.png", isYellowOrOrange);
  });

  await t.step({
    name: "render draws a skinned and textured glTF",
    ignore: !Deno.env.get("ARCSTACK_CORPUS"),
    async fn() {
      await arcstack("render", corpus("meshes/gltf/Fox.glb"), ...SIZE, "-o", "fox.png");
      await assertPictureHas(user, "fox.png", isYellowOrOrange);
    },
  });

  await t.step("pose reads a mesh through Assimp", async () => {
    const [{ bounds }] = JSON.parse((await arcstack("pose", "tetrahedron.off", "--json")).stdout);
    assert.deepEqual(bounds, { min: [0, 0, 0], max: [3, 4, 5] });
  });

  await t.step("simulate runs cloth", async () => {
    await arcstack("simulate", "cape.json", "-o", "frames");
    const heights = (frame) =>
      [...Deno.readTextFileSync(user.folder.path(`frames/out_00000${frame}.obj`)).matchAll(/^v \S+ \S+ (\S+)/gm)]
        .map((match) => Number(match[1]));
    assert.ok(Math.min(...heights(2)) < Math.min(...heights(0)) - 0.001, "the hem falls");
  });

  await t.step("view opens a window on cloth, and Escape exits 0", async () => {
    const [program, ...args] = command;
    await using app = start(program, [...args, "view", "cape.json", ...SIZE], user.options);
    const window = await user.screen.window(() => app.stderr);
    await window.shows("the caped walker", (shot) => [isShirt, isCape].every((color) => shot.find(color).count > 100));
    await window.key("Escape");
    assert.equal((await app.ended()).code, 0, app.stderr);
  });

  await t.step("the REPL has its help, and opens a window", async () => {
    const lines = 'help("rmul")\nawait (await scene.view({ size: "320x200" })).screenshot("repl.png")\n';
    assert.match((await user.type([...command, "repl", ...WALK], lines)).stdout, /^scene\.rmul/);
    await assertPictureHas(user, "repl.png", isShirt);
  });
}
