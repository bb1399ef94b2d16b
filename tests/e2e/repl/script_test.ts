// Lines piped to the REPL.
import assert from "node:assert/strict";
import { CART_FILES } from "../../support/cart.ts";
import { tempFolder } from "../../support/folder.ts";
import { cli, ROOT } from "../../support/run.ts";
import { start, until } from "../../support/screen.ts";

Deno.test("piped lines run as a script, in a folder that is another project's", async () => {
  using folder = tempFolder({
    ...CART_FILES,
    "package.json": '{ "dependencies": {} }',
    "mine.ts": "export const two: number = 2;",
  });
  const stdin = `
    import { two } from "./mine.ts";
    const lift: number = await Promise.resolve(two);
    const pose = scene
      .rmul("cart", translate(0, 0, lift)) // it's raised
      .at(1);
    if (lift > 5) {
      console.log("high");
    }
    else console.log(undefined, "\\nUncaught is only a word");
    pose
    pose.world("cart")
    limits.nodes`;
  const flags = ["--anim", "post matrix lmul xlate 3 0 0", "--limit", "nodes=77"];
  const result = await cli(["repl", "cart.lua", "slide.csv", ...flags], { stdin, cwd: folder.root });
  assert.equal(result.stderr, "");
  assert.equal(result.code, 0);
  assert.match(result.stdout, /^undefined \nUncaught is only a word\nPose at 1 s\nframe +x +y +z/);
  assert.match(result.stdout, /└ cart +3\.0000 +2\.0000 +2\.4000/);
  assert.match(result.stdout, /Matrix4\n +1 +0 +0 +3\n +0 +1 +0 +2\n +0 +0 +1 +2\.4\n +0 +0 +0 +1\n77\n$/);
  assert.ok(!folder.list().some((name) => ["node_modules", "deno.lock"].includes(name)));
});

Deno.test("an error goes to standard error, later lines still run, and the exit code is 1", async () => {
  const result = await cli([], { stdin: 'scene.hide("nothing")\r\nnot a statement\r\nconsole.log("on")\r\n' });
  assert.match(result.stderr, /^Uncaught ArcstackError: [^\n]*"nothing"[^\n]*\nparse error: [^\n]*\n$/);
  assert.deepEqual([result.stdout, result.code], ["on\n", 1]);
  const unawaited = await cli([], {
    stdin: 'void Promise.reject(new Error("late"))\nawait new Promise((done) => setTimeout(done, 10))\n',
  });
  assert.deepEqual([unawaited.stderr, unawaited.code], ["Uncaught Error: late\n", 1]);
  assert.equal((await cli([], { stdin: "Deno.exit(7)\n1\n" })).code, 7);
});

Deno.test("a file that cannot be loaded ends the REPL before it starts", async () => {
  const result = await cli(["repl", "missing.lua"], { stdin: 'console.log("ran")\n' });
  assert.match(result.stderr, /^arcstack: missing\.lua: [^\n]*\n$/);
  assert.deepEqual([result.stdout, result.code], ["", 1]);
});

Deno.test("a pipe that stays open is answered line by line, and Ctrl-C leaves no process", async () => {
  await using app = start(Deno.execPath(), ["run", "-A", "--quiet", `${ROOT}cli.ts`], { stdin: "piped" });
  const writer = app.child.stdin.getWriter();
  await writer.write(new TextEncoder().encode("console.log(Deno.pid); while (true);\n"));
  const pid = await until("an answer", () => parseInt(app.stdout));
  app.child.kill("SIGINT");
  assert.equal((await app.ended()).code, 130);
  await until(
    "the REPL's process to end",
    () => Deno.readTextFile(`/proc/${pid}/stat`).then((stat) => stat.includes(") Z "), () => true),
  );
  await writer.close();
});

Deno.test("a body on the line after its head belongs to that head", async () => {
  const stdin = `
    function sum(a: number,
      b: number): number
    {
      return a + b
    }
    let names: Array<string> = [], k = 0
    if (sum(1, 2) > 100)
      names.push("never")
    for (const name of ["a", "b"])
      void names.push(name)
    while (k < 3)
      void k++
    console.log(names.join(), k)`;
  const { stdout, stderr, code } = await cli([], { stdin });
  assert.deepEqual([stdout, stderr, code], ["a,b 3\n", "", 0]);
});

Deno.test("a piped script may start with #! and hold comments of several lines, whose text never runs", async () => {
  const stdin = `#!/usr/bin/env deno\n/**\n * It's a note (\n */\n/*\nconsole.log("off")\n*/\n1 // /*\n"/* 2 */"`;
  const { code, stdout, stderr } = await cli([], { stdin });
  assert.deepEqual([code, stdout, stderr], [0, '1\n"/* 2 */"\n', ""]);
});

Deno.test("a piped script that is cut short fails, and one that only looks so does not", async () => {
  for (const end of ["for (const a of [1]) {\n2", "const s = `a"]) {
    const { code, stdout, stderr } = await cli([], { stdin: `1\n${end}` });
    assert.deepEqual([code, stdout], [1, "1\n"]);
    assert.match(stderr, /cut short|parse error/);
  }
  const { code, stdout, stderr } = await cli([], { stdin: "if (1) /\\(/.test(console.log(`a${`(`}`))" });
  assert.deepEqual([code, stdout, stderr], [0, "a(\nfalse\n", ""]);
});

Deno.test("a piped statement goes on after and before the words that join two parts", async () => {
  const stdin = "class List\n  extends Array {}\nconst list = new List() as\n  List;\nlist\n  instanceof Array";
  const { code, stdout, stderr } = await cli([], { stdin });
  assert.deepEqual([code, stdout, stderr], [0, "true\n", ""]);
});
