import assert from "node:assert/strict";
import { assertClose, assertRefused } from "../../support/assert.ts";
import { FRAMES, xml } from "../../support/bakes.ts";
import { tempFolder } from "../../support/folder.ts";
import { fuzz } from "../../support/fuzz.ts";
import { exercise, open, savedForms } from "../../support/open.ts";

const MESH = "v 0 0 1\nv 1 0 1\nv 0 1 1\nf 1 2 3\n";

const MIDWAY = [0, 0, -1.125, 2.5, 0, 0, 0, 1, 4];

/** Joins text and lists of 32-bit numbers. */
function binary(parts, { isBigEndian } = {}) {
  return Uint8Array.from(parts.flatMap((part) => {
    if (typeof part === "string") return [...new TextEncoder().encode(part)];
    const bytes = new Uint8Array(part.buffer);
    return [...bytes].map((byte, i) => isBigEndian ? bytes[i ^ 3] : byte);
  }));
}

const integers = (...values) => Uint32Array.from(values);
const floats = (...values) => Float32Array.from(values);
const POSITIONS = floats(...FRAMES.flat());
const pc2 = ({ vertices = 3, frames = 2, step = 1 } = {}, positions = POSITIONS) =>
  binary(["POINTCACHE2\0", integers(1, vertices), floats(5, step), integers(frames), positions]);
const ngl = (vertices = 3) => binary(["ngl::binpb", integers(2, 77, vertices, 5), "\x01", POSITIONS]);
const mdd = (vertices = 3, times = [0, 1 / 24]) =>
  binary([integers(2, vertices), floats(...times), POSITIONS], { isBigEndian: true });

const XML = xml(FRAMES);
const BAKES = { "a.xml": XML, "a.pb": ngl(), "a.pc2": pc2(), "a.mdd": mdd() };

const read = (name, content, options) => open({ "mesh.obj": MESH, [name]: content }, options);

for (const [name, content] of Object.entries(BAKES)) {
  Deno.test(`${name} plays on a mesh or as points, blended between frames`, async () => {
    for (const files of [{ "mesh.obj": MESH, [name]: content }, { [name]: content }]) {
      const { vertices, mesh, warnings } = await open(files);
      assertClose([...vertices(-1), ...vertices(1 / 48), ...vertices(9)], [FRAMES[0], MIDWAY, FRAMES[1]].flat(), 1e-6);
      assert.deepEqual([mesh.triangles.length, warnings], ["mesh.obj" in files ? 3 : 0, []]);
    }
  });

  Deno.test(`${name} names both counts if they differ, and is refused if cut short`, async () => {
    await assertRefused(
      () => open({ "mesh.obj": `${MESH}v 1 1 1\n`, [name]: content }),
      /has 3 vertices, but the mesh has 4/,
    );
    for (let length = 0; length < content.length - 1; length += 7) {
      await assertRefused(() => read(name, content.slice(0, length)), /cut short|empty/);
    }
  });

  Deno.test(`fuzz: ${name}`, () =>
    fuzz(content, (bytes) => exercise({ "mesh.obj": MESH, [name]: bytes }), { runs: 300 }));
}

Deno.test("frame numbers become seconds by the rate, and an MDD has its own", async () => {
  const duration = async (...bake) => (await read(...bake, { fps: 10 })).scene.duration;
  assertClose(await duration("a.xml", XML), 0.1);
  assertClose(await duration("a.pc2", pc2({ step: 0.1 })), 0.01);
  assertClose(await duration("a.mdd", mdd(3, [0, 2.5])), 2.5);
  await assertRefused(() => read("a.mdd", mdd(3, [1, 0])), /out of order/);
});

Deno.test("relative values are offsets from the mesh, not from the frame before", async () => {
  const { vertices } = await read("a.xml", xml(FRAMES, { mode: "relative" }));
  assertClose(vertices(1), [0, 0, -1.25, 4.5, 0, 1, 0, 2, 9]);
});

Deno.test("EndFrame may be counted or not, and an interrupted export is a warning", async () => {
  assert.deepEqual((await read("a.xml", xml(FRAMES, { start: 1, end: 2 }))).warnings, []);
  const { warnings, vertices } = await read("a.xml", xml(FRAMES, { start: 0, end: 4e9, count: 4e9 }));
  assert.match(warnings.join(), /says 4000000000 frames .* holds 2/);
  assertClose(vertices(1), FRAMES[1]);
});

Deno.test("a bake reads the same however it is saved", async () => {
  const others = [
    ["one line", XML.replace(/>\s+/g, ">").replace(/\s+</g, "<")],
    ["single quotes", XML.replaceAll('"', "'")],
    ["attributes in another order", XML.replace(/(number="\d") (attrib="\w+")/g, "$2 $1")],
    ["vertices in another order", XML.replace(/(.*Vertex number="0".*\n)(.*\n)/g, "$2$1")],
    ["comments", XML.replaceAll("\t<", "<!-- <Frame> -->\t<")],
    ["values on lines of their own", XML.replaceAll('"> ', '">\n')],
    ["upper case", XML.toUpperCase()],
    ["exponents", XML.replace("-2.25", "-225e-2").replace("3.5", "0.35D+01")],
    ["decimal commas", XML.replace(/(?<= -?\d)\./g, ",")],
    ["Ctrl-Z", `${XML}\x1a`],
  ];
  for (const [form, content] of [...savedForms(XML), ...others]) {
    const { vertices, warnings } = await read("a.xml", content);
    assertClose(vertices(1 / 48), MIDWAY, 1e-6, form);
    assert.deepEqual(warnings, [], form);
  }
});

Deno.test("a bake of many megabytes keeps every value, and a late fault has its line", async () => {
  const frames = Array.from(
    { length: 9 },
    (_, f) => Array.from({ length: 12_000 }, (_, i) => Math.sin(i + f / 9) * 99),
  );
  using folder = tempFolder();
  const text = xml(frames);
  const { vertices } = await open([folder.write("a.xml", text)]);
  frames.forEach((frame, i) => assertClose(vertices(i / 24), frame.map(Math.fround), 0));
  const last = String(frames[8].at(-1));
  await assertRefused(() => open([folder.write("a.xml", text.replace(last, "nan"))]), /:36025: expected three numbers/);
});

Deno.test("XML entities are refused, and never expanded or fetched", async () => {
  using folder = tempFolder({ "value.txt": "1.5" });
  const laughs = Array.from({ length: 30 }, (_, i) => `<!ENTITY e${i + 1} "&e${i};&e${i};&e${i};">`).join("");
  for (const entities of [`<!ENTITY e0 "1">${laughs}`, `<!ENTITY e30 SYSTEM "file://${folder.path("value.txt")}">`]) {
    const text = XML.replace("<NCCA", `<!DOCTYPE NCCAPointBake [${entities}]>\n<NCCA`).replace("1.5", "&e30;");
    await assertRefused(() => read("a.xml", text), /:2: XML entities are not allowed/);
  }
  await assertRefused(() => read("a.xml", XML.replace("1.5", "&e30;")), /:11: expected three numbers/);
});

Deno.test("a header that claims billions of vertices is refused before anything is allocated", async () => {
  for (const [claim, message] of [[4e9, /limit of \d+ vertices/], [19e6, /cut short/]]) {
    const bakes = [XML.replace("> 3 <", `> ${claim} <`), ngl(claim), pc2({ vertices: claim }), mdd(claim)];
    for (const [i, name] of Object.keys(BAKES).entries()) await assertRefused(() => read(name, bakes[i]), message);
  }
});

Deno.test("a damaged bake is refused with its line", async () => {
  const cases = [
    [XML.replace(/.*Vertex number="2".*\n/, ""), /:9: frame 5 has 2 vertices, but NumVerts is 3/],
    [XML.replace('number="2"', 'number="1"'), /vertex 1 comes twice/],
    [XML.replace('number="2"', 'number="3"'), /:12: .*numbered "3"/],
    [XML.replace('Frame number="6"', 'Frame number="4"'), /:14: the frames are out of order/],
    [XML.replace("1.5 0 0", "1.5 0"), /:11: expected three numbers/],
    [XML.replace("1.5 0 0", "1.5-0 0"), /:11: expected three numbers/],
    [XML.replace("absolute", "sideways"), /:8: TranslateMode/],
    [XML + XML, /a second bake follows/],
  ];
  for (const [text, message] of cases) await assertRefused(() => read("a.xml", text), message);
  await assertRefused(() => read("a.pc2", pc2({}, POSITIONS.with(4, NaN))), /finite/);
  const { warnings } = await read("a.xml", XML.replace("\t</Frame>", '<Vertex number="0" attrib="rotate"/></Frame>'));
  assert.match(warnings.join(), /:13: values of "rotate" are left out/);
});

Deno.test("a cache of 120 GB plays from disk", { ignore: Deno.build.os !== "linux" }, async () => {
  const vertices = 10_000;
  const frames = 1_000_000;
  const bytes = vertices * 12;
  using folder = tempFolder({ "a.pc2": pc2({ vertices, frames }, floats()) });
  // The file is nearly all a hole, which takes no space.
  using file = Deno.openSync(folder.path("a.pc2"), { write: true });
  for (const [frame, value] of [[frames - 2, 2], [frames - 1, 4]]) {
    file.seekSync(32 + frame * bytes, Deno.SeekMode.Start);
    file.writeSync(new Uint8Array(new Float32Array(vertices * 3).fill(value).buffer));
  }
  const bake = await open([folder.path("a.pc2")]);
  assert.deepEqual([0, frames - 1.5, frames].map((frame) => bake.vertices(frame / 24).at(-1)), [0, 3, 4]);
  file.truncateSync(1000);
  await assertRefused(() => bake.vertices(7), /has shrunk/);
});
