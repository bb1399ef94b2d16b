import assert from "node:assert/strict";
import { ArcstackError } from "../../../lib/base/errors.ts";
import { decodeImage, encodePix, encodePng, pngComment } from "../../../lib/codecs/image/image.ts";
import { decodeTextures } from "../../../lib/render/gpu/textures.ts";
import { assertClose, assertRefused } from "../../support/assert.ts";
import { fc } from "../../support/fast_check.ts";
import { tempFolder } from "../../support/folder.ts";
import { fuzz } from "../../support/fuzz.ts";
import { modelOf, readPng, SQUARE } from "../../support/pictures.ts";
import { run } from "../../support/run.ts";

Deno.test("a PNG reads back through an independent decoder, and damage loses its comment", async () => {
  const side = fc.integer({ min: 1, max: 9 });
  await fc.assert(
    fc.asyncProperty(
      side,
      side,
      fc.uint8Array({ minLength: 324, maxLength: 324 }),
      fc.nat(),
      async (width, height, bytes, place) => {
        const image = { width, height, data: bytes.slice(0, width * height * 4) };
        const file = encodePng(image, "note");
        assert.deepEqual(await readPng(file), image);
        assert.equal(pngComment(file), "note");
        const at = 8 + place % (file.length - 8);
        assert.equal(pngComment(file.subarray(0, at)), undefined);
        assert.equal(pngComment(file.with(at, file[at] ^ 1)), undefined);
        await readPng(file.with(at, file[at] ^ 1)).catch((error) => assert.ok(error instanceof ArcstackError));
      },
    ),
  );
});

Deno.test("a .pix is RGB from the bottom row up", () => {
  const data = Uint8Array.from({ length: 16 }, (_, i) => i);
  assert.deepEqual([...encodePix({ width: 2, height: 2, data })], [8, 9, 10, 12, 13, 14, 0, 1, 2, 4, 5, 6]);
});

Deno.test("every kind of PNG, and JPEG, decodes as ffmpeg decodes it, and survives fuzzing", async () => {
  using folder = tempFolder();
  const kinds = ["rgb24", "rgba64be", "gray", "ya8", "gray16be", "pal8", "monob"].map((kind) => [`${kind}.png`, kind]);
  kinds.push(["photo.jpg", "yuvj444p"]);
  const options = { cwd: folder.root };
  const raw = ["-f", "rawvideo", "-pix_fmt", "rgba"];
  await run("ffmpeg", [
    "-f",
    "lavfi",
    "-i",
    "testsrc=21x10:d=0.04",
    ...kinds.flatMap(([name, kind]) => ["-pix_fmt", kind, name]),
  ], options);
  await run("ffmpeg", [
    ...kinds.flatMap(([name]) => ["-i", name]),
    ...kinds.flatMap(([name], i) => ["-map", i, ...raw, `${name}.raw`]),
  ], options);
  for (const [name] of kinds) {
    assertClose(
      (await readPng(folder.path(name))).data,
      Deno.readFileSync(folder.path(`${name}.raw`)),
      name.endsWith("jpg") ? 4 : 1,
      name,
    );
    await fuzz(Deno.readFileSync(folder.path(name)), readPng, { runs: 40 });
  }
});

Deno.test("a texture that is huge, cut short or of another kind is named", async () => {
  const file = encodePng({ width: 1, height: 1, data: new Uint8Array(4) });
  await assertRefused(() => readPng(file.with(16, 0x7f)), /limit of 8192 pixels a side/);
  const large = encodePng({ width: 500, height: 500, data: new Uint8Array(1e6) });
  const bomb = new Uint8Array([...file.subarray(0, 33), ...large.subarray(33)]);
  await assertRefused(() => readPng(bomb), /PNG picture is damaged/);
  await assertRefused(() => readPng(file.subarray(0, 45)), /PNG picture is damaged/);
  await assertRefused(
    () => decodeImage({ bytes: new Uint8Array([0xff, 0xd8, 1]), mimeType: "" }),
    /JPEG picture is damaged/,
  );
  const warnings = [];
  const texture = { bytes: new Uint8Array(9), mimeType: "image/webp" };
  await decodeTextures(
    modelOf({ mesh: SQUARE, texture }, { mesh: SQUARE, texture }),
    (message) => warnings.push(message),
  );
  assert.match(warnings.join("\n"), /^[^\n]*not drawn.*image\/webp[^\n]*$/);
});
