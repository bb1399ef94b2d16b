import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readMayaCache } from "../../../lib/formats/fbx/maya_cache.ts";
import { InputFile } from "../../../lib/io/input.ts";
import { assertClose } from "../../support/assert.ts";
import { tempFolder } from "../../support/folder.ts";
import { fuzz } from "../../support/fuzz.ts";
import { pointsAt, read } from "../../support/imported.ts";
import { Fbx, properties, TICKS } from "../../support/samples.ts";

/** The four vertices of the square, all at one height. */
const lifted = (z) => [0, 0, z, 1, 0, z, 1, 1, z, 0, 1, z];

/** Reads a square at x = 5, whose take starts at second 1, with some files in the folder `a_fpc`. */
async function withCache(folder, path, files) {
  const fbx = new Fbx();
  fbx.settings = { TimeMode: 10 };
  const square = fbx.square(fbx.node("a", { "Lcl Translation": [5, 0, 0] }));
  const cache = fbx.add("Cache", "", "", [properties({ CacheFileName: path })]);
  for (const name of path.endsWith("xml") ? ["normals", "shape"] : [""]) {
    fbx.link(cache, fbx.add("Deformer", "", "VertexCacheDeformer", [properties({ ChannelName: name })], square));
  }
  fbx.take("take", { LocalStart: TICKS, LocalStop: 2 * TICKS });
  Deno.mkdirSync(`${folder}/a_fpc`, { recursive: true });
  Deno.writeTextFileSync(`${folder}/a.fbx`, fbx.text());
  for (const [name, content] of Object.entries(files)) {
    Deno.writeFileSync(`${folder}/a_fpc/${name}`, Buffer.from(content));
  }
  return await read(`${folder}/a.fbx`);
}

function pc2(start, step, ...samples) {
  const counts = Int32Array.of(1, samples[0].length / 3);
  const parts = [
    counts,
    Float32Array.of(start, step),
    Int32Array.of(samples.length),
    Float32Array.from(samples.flat()),
  ];
  return Buffer.concat([Buffer.from("POINTCACHE2\0"), ...parts.map(({ buffer }) => Buffer.from(buffer))]);
}

function description(type, format) {
  const channel = (name, meaning) =>
    `<channel ChannelName="${name}" ChannelInterpretation="${meaning}" SamplingRate="375" StartTime="6000" EndTime="6375"/>`;
  return `<Autodesk_Cache_File><cacheType Type="${type}" Format="${format}"/><cacheTimePerFrame TimePerFrame="250"/>
    <Channels>${channel("normals", "normals")}${channel("shape", "positions")}</Channels></Autodesk_Cache_File>`;
}

/** A data file whose words have 4 or 8 bytes. A sample is its ticks and its height. One alone has no TIME chunk. */
function mayaData(word, isDouble, ...samples) {
  const integer = (value, size = 4) => Buffer.from(BigInt64Array.of(BigInt(value)).buffer, 0, size).reverse();
  const head = (tag, size) => Buffer.concat([Buffer.from(tag.padEnd(word, "\0")), integer(size, word)]);
  const chunk = (tag, body) => Buffer.concat([head(tag, body.length), body, Buffer.alloc(-body.length & (word - 1))]);
  const group = (kind, chunks) => {
    const body = Buffer.concat([Buffer.from(kind), ...chunks]);
    return Buffer.concat([head(`FOR${word}`, body.length), body]);
  };
  const channel = (name, values) => [
    chunk("CHNM", Buffer.from(`${name}\0`)),
    chunk("SIZE", integer(values.length / 3)),
    isDouble
      ? chunk("DVCA", Buffer.from(Float64Array.from(values).buffer).swap64())
      : chunk("FVCA", Buffer.from(Float32Array.from(values).buffer).swap32()),
  ];
  const groups = samples.map(([ticks, z]) => {
    const time = samples.length > 1 ? [chunk("TIME", integer(ticks))] : [];
    return group("MYCH", [...time, ...channel("normals", [0, 0, 1]), ...channel("shape", lifted(z))]);
  });
  return Buffer.concat([group("CACH", [chunk("STIM", integer(samples[0][0]))]), ...groups]);
}

Deno.test("FBX: a PC2 plays at the file's frame rate, in the frame of its mesh", async () => {
  for (const path of ["a_fpc\\c.pc2", "D:\\elsewhere\\c.pc2"]) {
    using folder = tempFolder();
    const model = await withCache(folder.root, path, { "c.pc2": pc2(25, 5, lifted(0), lifted(8)) });
    assert.deepEqual([model.warnings, model.clips[0].duration], [[], 1]);
    assertClose(pointsAt(model, 0.05).subarray(3, 6), [6, 0, 2], 1e-6);
  }
});

Deno.test("FBX: Maya's caches play, in one file or many, of either width and precision", async () => {
  const [first, second] = [[6000, 0], [6375, 8]];
  for (const [format, extension, word] of [["mcc", "mc", 4], ["mcx", "mcx", 8]]) {
    for (const isDouble of [false, true]) {
      const one = {
        "c.xml": description("OneFile", format),
        [`c.${extension}`]: mayaData(word, isDouble, first, second),
      };
      const many = {
        "c.xml": description("OneFilePerFrame", format),
        [`cFrame24.${extension}`]: mayaData(word, isDouble, first),
        [`cFrame25Tick125.${extension}`]: mayaData(word, isDouble, second),
      };
      for (const files of [one, many]) {
        using folder = tempFolder();
        const model = await withCache(folder.root, "a_fpc\\c.xml", files);
        assert.deepEqual(model.warnings, []);
        assertClose(pointsAt(model, 1 / 64).subarray(3, 6), [6, 0, 2], 1e-6);
      }
    }
  }
});

Deno.test("FBX: a cache that is missing, damaged or for another mesh gives a warning", async () => {
  const xml = description("OneFile", "mcx");
  for (
    const [path, files, message] of [
      ["a_fpc/c.xml", {}, /were not found.*"a_fpc\/c.xml"/],
      ["a_fpc/c.xml", { "c.xml": xml }, /no data file beside it, such as "c.mcx"/],
      ["a_fpc/c.xml", { "c.xml": xml, "c.mcx": mayaData(8, false, [0, 1]).subarray(0, -9) }, /c\.mcx: .*cut short/],
      ["a_fpc/c.pc2", { "c.pc2": pc2(0, 1, [1, 2, 3]) }, /has 1 vertices, and its mesh 4/],
    ]
  ) {
    using folder = tempFolder();
    const model = await withCache(folder.root, path, files);
    assert.equal(model.warnings.length, 1);
    assert.match(model.warnings[0], message);
    assertClose(pointsAt(model).subarray(3, 6), [6, 0, 0]);
  }
});

Deno.test("FBX: a series of cache files plays without one that is missing, with a warning", async () => {
  using folder = tempFolder();
  const files = { "c.xml": description("OneFilePerFrame", "mcc"), "cFrame24.mc": mayaData(4, false, [6000, 3]) };
  const model = await withCache(folder.root, "c.xml", files);
  assert.match(model.warnings.join(), /samples that are missing, such as "cFrame25Tick125\.mc"/);
  assertClose(pointsAt(model, 0.5)[2], 3);
});

Deno.test("FBX: fuzzed Maya caches give only our own errors", async () => {
  using folder = tempFolder();
  const files = {
    "c.xml": description("OneFilePerFrame", "mcx"),
    "cFrame24.mcx": mayaData(8, false, [0, 1], [250, 2]),
  };
  for (const [name, content] of Object.entries(files)) {
    const exercise = async (bytes) => {
      for (const [other, intact] of Object.entries(files)) folder.write(other, other === name ? bytes : intact);
      (await readMayaCache(new InputFile(folder.path("c.xml")), "shape", () => {}))?.frame(0);
    };
    await fuzz(name.endsWith("xml") ? content : new Uint8Array(content), exercise, { runs: 100 });
  }
});
