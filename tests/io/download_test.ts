import assert from "node:assert/strict";
import { InputFile } from "../../lib/io/input.ts";
import { load } from "../../mod.ts";
import { assertRefused } from "../support/assert.ts";
import { inject } from "../support/inject.ts";
import { cornerOf, gltfNaming, luaNaming, PAGE, POSITIONS, TEXTURED, TRIANGLE, urdfNaming } from "./named_files.ts";

const CORNER = [3, 1, 0];

/** Serves a content, or the response of a function, for each path. `requests` lists the paths that were asked for. */
function serve(routes, otherwise = status(404)) {
  const requests = [];
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => {
    const path = new URL(request.url).pathname.slice(1);
    requests.push(path);
    const route = routes[path] ?? otherwise;
    return typeof route === "function" ? route() : new Response(route);
  });
  return { url: `http://127.0.0.1:${server.addr.port}/`, requests, [Symbol.asyncDispose]: () => server.shutdown() };
}

function status(code, headers) {
  return () => new Response(null, { status: code, headers });
}

function redirect(location) {
  return status(302, { location });
}

Deno.test("after a redirect, files are looked for beside the new address, also on another server", async () => {
  await using store = serve({
    "v2/a.gltf": gltfNaming("a.bin"),
    "v2/a.bin": POSITIONS,
    "v2/a.urdf": urdfNaming("a.obj"),
    "v2/a.lua": luaNaming("a.obj"),
    "v2/a.obj": TRIANGLE,
    "latest.gltf": redirect("/v2/a.gltf"),
  });
  const names = ["a.gltf", "a.urdf", "a.lua"];
  const routes = Object.fromEntries(names.map((name) => [name, redirect(`${store.url}v2/${name}`)]));
  await using links = serve({ ...routes, "short": redirect(`${store.url}v2/a.obj`) });
  assert.deepEqual(await cornerOf(`${store.url}latest.gltf`), CORNER);
  for (const name of names) assert.deepEqual(await cornerOf(links.url + name), CORNER, name);
  assert.deepEqual(links.requests, names);

  const short = new InputFile(`${links.url}short`);
  await short.bytes();
  assert.deepEqual([short.stem, short.extension], ["short", ".obj"]);
});

Deno.test("a redirect to a download service leaves the other files at the first address", async () => {
  await using service = serve({ "1f3a": gltfNaming("a.bin"), "9c2e": POSITIONS }, status(403));
  await using host = serve({ "r/a.gltf": redirect(`${service.url}1f3a`), "r/a.bin": redirect(`${service.url}9c2e`) });
  assert.deepEqual(await cornerOf(`${host.url}r/a.gltf`), CORNER);
});

Deno.test("after a redirect, a file still cannot name a third server or a local file", async () => {
  await using third = serve({ "a.bin": POSITIONS });
  await using store = serve({ "a.gltf": gltfNaming(`${third.url}a.bin`), "b.gltf": gltfNaming(import.meta.url) });
  await using links = serve({
    "a.gltf": redirect(`${store.url}a.gltf`),
    "b.gltf": redirect(`${store.url}b.gltf`),
    "c.gltf": redirect(import.meta.url),
  });
  await assertRefused(() => load(`${links.url}a.gltf`), /its own server/);
  await assertRefused(() => load(`${links.url}b.gltf`), /its own server/);
  await assertRefused(() => load(`${links.url}c.gltf`), /cannot download/);
  assert.deepEqual(third.requests, []);
});

Deno.test("a server that sends a page for every unknown name does not hide a mesh", async () => {
  await using server = serve({ "kit/urdf/a.urdf": urdfNaming("package://kit/a.obj"), "kit/a.obj": TRIANGLE }, PAGE);
  assert.deepEqual(await cornerOf(`${server.url}kit/urdf/a.urdf`), CORNER);
});

/** Reads a file from a stand-in that gives these answers and then succeeds. The waits are noted, and take no time. */
async function downloadAfter(...answers) {
  const waits = [];
  using _timer = inject(globalThis, "setTimeout", (resume, milliseconds) => {
    waits.push(milliseconds);
    resume();
  });
  using _now = inject(Date, "now", () => Date.UTC(2030, 0, 1));
  using _fetch = inject(globalThis, "fetch", () => Promise.resolve(answers.shift()?.() ?? new Response("whole")));
  const result = await new InputFile("https://host.example/a.txt").text().catch((error) => error.message);
  return { waits, result };
}

Deno.test("a busy server is asked again, after the wait that it names or a growing one", async () => {
  const wait = (value) => status(429, { "retry-after": value });
  assert.deepEqual(await downloadAfter(status(500), status(502), status(429)), {
    waits: [500, 1000, 2000],
    result: "whole",
  });
  assert.deepEqual(await downloadAfter(wait("7"), wait("Tue, 01 Jan 2030 00:00:03 GMT"), wait("soon")), {
    waits: [7000, 3000, 2000],
    result: "whole",
  });

  const tooLong = await downloadAfter(wait("3600"));
  assert.deepEqual(tooLong.waits, []);
  assert.match(tooLong.result, /429 \(too many requests\), and asks for a wait of 3600 s/);
  const missing = await downloadAfter(status(404));
  assert.deepEqual(missing.waits, []);
  assert.match(missing.result, /answered 404/);
});

Deno.test("a server that keeps failing is reported as that, also for a file that a model names", async () => {
  for (const code of [429, 503]) {
    const models = { "a.gltf": gltfNaming("a.bin"), "a.urdf": urdfNaming("m.obj"), "a.lua": luaNaming("m.obj") };
    await using server = serve({ ...models, ...TEXTURED }, status(code, { "retry-after": "0" }));
    const cases = { "b.glb": "b.glb", "a.gltf": "a.bin", "a.urdf": "m.obj", "a.lua": "m.obj", "a.obj": "a.png" };
    for (const [model, failing] of Object.entries(cases)) {
      server.requests.length = 0;
      await assertRefused(() => load(server.url + model), new RegExp(`/${failing}: .*answered ${code} .*4 tries`));
      assert.equal(server.requests.filter((path) => path === failing).length, 4);
    }
  }
});

Deno.test("a transfer that breaks off is not a missing file", async () => {
  const body = new ReadableStream({ pull: (stream) => stream.error(new TypeError("connection reset")) });
  using _fetch = inject(globalThis, "fetch", () => Promise.resolve(new Response(body)));
  await assertRefused(() => new InputFile("https://host.example/a.obj").exists(), /cannot download: connection reset/);
});
