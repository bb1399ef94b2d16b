// The installations of docs/installing.md. Each starts with an empty cache, so each fetches the npm packages.
import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { tempFolder } from "../../support/folder.ts";
import { serveFolder } from "../../support/server.ts";
import { checkCommand, checkLibrary, release, stranger, succeed } from "./stranger.ts";

const deno = Deno.execPath();

Deno.test("from a URL", async (t) => {
  using source = await release();
  await using server = serveFolder(source.root);
  await using user = await stranger();
  await t.step("a script with no deno.json imports mod.ts", () => checkLibrary(user, `${server.url}mod.ts`));
  await checkCommand(t, user, [deno, "run", "-A", `${server.url}cli.ts`]);

  await t.step("pose needs only to read, and to import from that host", async () => {
    const flags = ["--no-prompt", "--allow-read", `--allow-import=${new URL(server.url).host}`];
    const { stdout } = await user.type([deno, "run", ...flags, `${server.url}cli.ts`, "pose", "walker.lua"]);
    assert.match(stdout, /foot_r/);
  });

  assert.deepEqual(user.folder.list().filter((name) => /^(deno\.|node_modules|package)/.test(name)), []);
});

Deno.test("deno install -g, from a clone", async (t) => {
  using source = await release();
  using home = tempFolder();
  await using user = await stranger();
  const atHome = { ...user.options, cwd: home.root };
  await succeed("git", ["clone", pathToFileURL(source.root).href, "arcstack"], atHome);
  await succeed(deno, ["install", "-g", "-A", "--root", home.root, "--name", "arcstack", "arcstack/cli.ts"], atHome);
  await checkCommand(t, user, [home.path("bin/arcstack")]);
});

Deno.test("a package from deno pack, in another project", async (t) => {
  using source = await release();
  await using user = await stranger();
  await succeed(deno, ["pack", "-o", user.folder.path("arcstack.tgz")], { cwd: source.root });
  user.folder.write("package.json", '{ "type": "module" }');
  await user.type(["npm", "install", "--ignore-scripts", "--no-audit", "./arcstack.tgz"]);

  await t.step("a script imports it by name", () => checkLibrary(user, "@arcstack/arcstack"));
  await t.step("its types are checked", async () => {
    user.folder.write(
      "types.ts",
      `import { Scene, translate } from "@arcstack/arcstack";
      export const time: number = new Scene().frame("/a", { matrix: translate(1, 0, 0) }).at(0).time;
      // @ts-expect-error: a time is a number
      new Scene().at("noon");`,
    );
    await user.type([deno, "check", "types.ts"]);
  });
  await checkCommand(t, user, [deno, "run", "-A", "npm:@arcstack/arcstack/cli"]);
});
