// `deno run cli.ts`, with none of Deno's flags.
import assert from "node:assert/strict";
import { COMMAND_NAMES } from "../../../lib/cli/dispatch.ts";
import { tempFolder } from "../../support/folder.ts";
import { ROOT, run } from "../../support/run.ts";
import { until, virtualScreen } from "../../support/screen.ts";
import { serveFolder } from "../../support/server.ts";
import { terminal } from "../repl/terminal.ts";

const CLI = `${ROOT}cli.ts`;
const FILES = {
  "post.lua":
    `return { frames = { { name = "post", parent = "ROOT", visuals = { { geometry = { sphere = {} } } } } } }`,
  "card.obj": "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n",
  "tetrahedron.off": "OFF\n4 4 6\n0 0 0\n3 0 0\n0 4 0\n0 0 5\n3 0 2 1\n3 0 1 3\n3 0 3 2\n3 1 2 3\n",
};
const VIDEO = ["--size", "16x16", "--duration", "0.1", "-o", "my videos/a.mp4"];

function withoutTerminal(flags, args, folder) {
  // Mesa prints a line of its own if this is not set.
  const env = { XDG_RUNTIME_DIR: folder?.root ?? "" };
  return run(Deno.execPath(), ["run", "--quiet", ...flags, CLI, ...args], { cwd: folder?.root, env });
}

/** Answers each of Deno's questions until the screen shows `done`. Returns the number of questions. */
async function answer(screen, done, reply = "y") {
  let questions = 0;
  await until(async () => `${done} in:\n${await screen.text()}`, async () => {
    const text = await screen.text();
    const answered = text.match(/Granted|Denied/g)?.length ?? 0;
    if (/Allow\? \[y\/n.*>$/.test(text) && answered === questions) {
      // Deno drops what is typed just after it has asked.
      await new Promise((resolve) => setTimeout(resolve, 400));
      await screen.press(reply, "Enter");
      questions++;
    }
    return done.test(text);
  });
  return questions;
}

Deno.test("--help and --version need no permission", async () => {
  for (
    const args of [
      ["--version"],
      ["--help"],
      ["help", "rt"],
      ["help", "--help"],
      ...COMMAND_NAMES.map((name) => [name, "-h"]),
    ]
  ) {
    const { code, stdout, stderr } = await withoutTerminal([], args);
    assert.deepEqual([code, stderr], [0, ""], args.join(" "));
    assert.match(stdout, /^(Usage: )?arcstack /);
  }
  const mistyped = await withoutTerminal([], ["rendr"]);
  assert.equal(mistyped.code, 2);
  assert.match(mistyped.stderr, /^arcstack: unknown command "rendr"\. Did you mean "render"\?[^\n]*\n$/);
});

Deno.test("with no terminal, one line gives flags with which the command runs", async () => {
  using folder = tempFolder(FILES);
  await using server = serveFolder(folder.root);
  const lines = [
    ["info", "post.lua"],
    ["convert", `${server.url}card.obj`, "--output=out,put/a.glb"],
    ["render", "post.lua", ...VIDEO],
    ["repl", "card.obj"],
  ];
  for (const args of lines) {
    const { code, stderr } = await withoutTerminal([], args, folder);
    assert.equal(code, 1);
    const [, flags] = /^arcstack: \w+ needs to [^\n]*Start it with: deno run ([^\n]*)\n$/.exec(stderr) ??
      assert.fail(stderr);
    const again = await run("sh", ["-c", `"$0" run --quiet ${flags} "$@"`, Deno.execPath(), CLI, ...args], {
      cwd: folder.root,
    });
    assert.equal(again.code, 0, again.stderr);
  }
  assert.deepEqual([folder.list("out,put"), folder.list("my videos")], [["a.glb"], ["a.mp4"]]);
});

Deno.test("a permission that is only partly given is never an internal error", async () => {
  using folder = tempFolder(FILES);
  const attempts = [
    [[`--allow-read=${ROOT}`], ["info", "post.lua"]],
    [["--allow-read=."], ["pose", "post.lua"]],
    [["--allow-read"], ["render", "card.obj", "--size", "8x8", "-o", "a.png"]],
    [["--allow-read"], ["simulate", `${ROOT}examples/cape.json`, "-o", "frames"]],
    [["--allow-read", "--allow-write"], ["render", "card.obj", ...VIDEO]],
    [["--allow-read", "--unstable-webgpu"], ["view", "card.obj"]],
  ];
  for (const [flags, args] of attempts) {
    const { code, stderr } = await withoutTerminal(flags, args, folder);
    assert.equal(code, 1, stderr);
    assert.match(stderr, /^arcstack: (?!internal)[^\n]*--allow-[^\n]*\n$/);
  }
});

Deno.test("in a terminal, a command says what it needs, asks at most three times, and runs", async () => {
  using folder = tempFolder(FILES);
  await using server = serveFolder(folder.root);
  const lines = [
    [1, ["info", "post.lua"]],
    [2, ["convert", `${ROOT}examples/crane.asc`, `${ROOT}examples/gripper.urdf`, "tetrahedron.off", "-o", "a.glb"]],
    [2, ["render", "a.glb", "--size", "64x64", "--sheet", "2", "-o", "a.png"]],
    [2, ["simulate", `${ROOT}examples/cape.json`, "--frames", ":1", "-o", "frames"]],
    [3, ["render", "post.lua", ...VIDEO]],
    [2, ["render", `${server.url}card.obj`, ...VIDEO]],
  ];
  for (const [questions, args] of lines) {
    await using screen = await terminal([Deno.execPath(), "run", CLI, ...args], { cwd: folder.root });
    assert.equal(await answer(screen, /exit code/), questions, await screen.text());
    assert.match(await screen.text(), /^arcstack \w+ needs to read files[^]*exit code 0$/);
  }
});

Deno.test("a refusal ends the command with the flags, and no further question", async () => {
  using folder = tempFolder(FILES);
  await using screen = await terminal([Deno.execPath(), "run", CLI, "render", "post.lua", ...VIDEO], {
    cwd: folder.root,
  });
  assert.equal(await answer(screen, /exit code/, "n"), 1);
  assert.match(await screen.text(), /Start it with: deno run --allow-read [^]*exit code 1$/);
});

Deno.test("the REPL, the window and a command start in a terminal, also from a URL", async () => {
  using folder = tempFolder(FILES);
  await using server = serveFolder(ROOT);
  await using display = await virtualScreen();
  const start = (...args) =>
    terminal([Deno.execPath(), "run", "--quiet", ...args], { cwd: folder.root, env: display.env });
  for (const program of [CLI, `${server.url}cli.ts`]) {
    await using repl = await start(program);
    assert.ok(await answer(repl, /\n>$/) <= 3, await repl.text());
    assert.equal(await repl.enter('(await load("post.lua")).paths[0]'), '"/post"');

    await using info = await start(program, "info", "post.lua");
    assert.ok(await answer(info, /exit code/) <= 3, await info.text());
    assert.match(await info.text(), /\/post[^]*exit code 0$/);

    await using view = await start(program, "view", "post.lua", "--size", "200x200");
    assert.equal(await answer(view, /(Granted[^]*){3}/), 3);
    await (await display.window(view.text)).key("Escape");
    await view.shows(/exit code 0/);
  }
});
