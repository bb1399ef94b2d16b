// Each job runs with just the flags that docs/installing.md lists for it, and fails without any one of them.
import assert from "node:assert/strict";
import { CART_FILES } from "../../support/cart.ts";
import { tempFolder } from "../../support/folder.ts";
import { ROOT, run } from "../../support/run.ts";
import { isGreen, start, virtualScreen } from "../../support/screen.ts";
import { serveFolder } from "../../support/server.ts";

const PAGE = Deno.readTextFileSync(`${ROOT}docs/installing.md`);
const CART = ["cart.lua", "slide.csv"];
const TINY = ["--size", "64x64"];

function listedFlags(job) {
  return new RegExp(`^\\|[^|]*${RegExp.escape(job)}[^|]*\\| \`(.*)\``, "m").exec(PAGE)[1].split(" ");
}

const denoArgs = (flags, args) => ["run", "--quiet", "--no-prompt", ...flags, `${ROOT}cli.ts`, ...args];
const cartY = (json) => JSON.parse(json)[0].world["/post/cart"][7];

async function assertEachIsNeeded(flags, args, options) {
  for (const flag of flags) {
    const fewer = flags.filter((other) => other !== flag);
    const { code, stderr } = await run(Deno.execPath(), denoArgs(fewer, args), options);
    assert.equal(code, 1, `without ${flag}`);
    assert.match(stderr, new RegExp(`^arcstack: .*${flag.split("=")[0]}`, "m"));
  }
}

const JOBS = [
  ["`pose`", ["pose", ...CART, "--time", "1", "--json"]],
  ["`convert`", ["convert", ...CART, "-o", "out/cart.glb"]],
  ["pictures or a GIF", ["render", ...CART, ...TINY, "-o", "out/cart.png"]],
  ["a video", ["render", ...CART, ...TINY, "--frames", "0:1", "-o", "out/cart.mp4"]],
];

for (const [job, args] of JOBS) {
  Deno.test(`least permissions: ${job}`, async () => {
    using folder = tempFolder(CART_FILES);
    const flags = listedFlags(job);
    const options = { cwd: folder.root };
    await assertEachIsNeeded(flags, args, options);
    const { code, stdout, stderr } = await run(Deno.execPath(), denoArgs(flags, args), options);
    assert.equal(code, 0, stderr);
    if (args[0] === "pose") assert.equal(cartY(stdout), 2);
    else assert.ok(Deno.statSync(folder.path(args.at(-1))).size > 100);
  });
}

Deno.test("least permissions: the window", async () => {
  using folder = tempFolder(CART_FILES);
  await using screen = await virtualScreen();
  const flags = listedFlags("`scene.view()`");
  const args = ["view", ...CART, "--size", "320x200"];
  const options = { cwd: folder.root, env: screen.env };
  await assertEachIsNeeded(flags, args, options);
  await using app = start(Deno.execPath(), denoArgs(flags, args), options);
  await (await screen.window(() => app.stderr)).shows("the cart", (shot) => shot.find(isGreen).count > 300);
});

Deno.test("least permissions: a model at a URL", async () => {
  using folder = tempFolder(CART_FILES);
  await using server = serveFolder(folder.root);
  const flags = ["--allow-read", `--allow-net=${new URL(server.url).host}`];
  const args = ["pose", `${server.url}cart.lua`, "--json"];
  const { code, stdout, stderr } = await run(Deno.execPath(), denoArgs(flags, args));
  assert.equal(code, 0, stderr);
  assert.equal(cartY(stdout), 1);
});
