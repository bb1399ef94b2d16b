import assert from "node:assert/strict";
import { encodePix } from "../../lib/codecs/image/image.ts";
import { translation } from "../../lib/math/matrix.ts";
import { boxMesh } from "../../lib/mesh/shapes.ts";
import { createClip } from "../../lib/model/clip.ts";
import { addClip } from "../../lib/model/model.ts";
import { MESHES_ONLY } from "../../lib/render/drawing/display.ts";
import { gpuDevice } from "../../lib/render/gpu/device.ts";
import { RenderJob } from "../../lib/render/output/job.ts";
import { fullSchedule } from "../../lib/render/output/schedule.ts";
import { renderModel, renderPng } from "../../lib/render/render.ts";
import { assertClose, assertRefused } from "../support/assert.ts";
import { tempFolder } from "../support/folder.ts";
import { FRONT, hue, modelOf, pixel, readPng, regionOf } from "../support/pictures.ts";
import { run } from "../support/run.ts";

const OPTIONS = { ...MESHES_ONLY, camera: FRONT, size: [64, 64], fps: 5, quiet: true };

/** A red cube that goes from pixel 16 to pixel 48 in a second. `watch` is told each time that is posed. */
function slider(watch = () => {}) {
  const model = modelOf({ mesh: boxMesh([1, 1, 1]) });
  const matrix = (time) => translation([watch(time) ?? 2 * time - 1, 0, 0]);
  return { ...model, duration: 1, operations: [{ operator: "rarc", nodes: [0], matrix }] };
}

async function framesOf(folder, name, side, decoder = []) {
  await run("ffmpeg", [
    ...decoder,
    "-i",
    name,
    "-fps_mode",
    "passthrough",
    "-f",
    "rawvideo",
    "-pix_fmt",
    "rgba",
    "-y",
    "raw",
  ], { cwd: folder.root });
  const raw = Deno.readFileSync(folder.path("raw"));
  const length = side * side * 4;
  return Array.from(
    { length: raw.length / length },
    (_, i) => ({ width: side, height: side, data: raw.subarray(i * length, (i + 1) * length) }),
  );
}

for (const name of ["a b.gif", "-a:b.MP4", "a.webm"]) {
  Deno.test(`${name} holds every frame, in order, at the right rate and in the right colours`, async () => {
    using folder = tempFolder();
    await renderModel(slider(), folder.path(name), OPTIONS);
    const frames = await framesOf(folder, `file:${name}`, 64);
    const still = await readPng(await renderPng(slider(), OPTIONS));
    assertClose(frames.map((frame) => regionOf(frame, "red").centre[0]), [16, 22.4, 28.8, 35.2, 41.6, 48], 0.8);
    assertClose(
      [pixel(frames[0], 16, 32), pixel(frames[5], 2, 2)].flat(),
      [pixel(still, 16, 32), pixel(still, 2, 2)].flat(),
      5,
    );
    const { stdout } = await run("ffprobe", ["-show_entries", "format=duration", "-of", "csv=p=0", folder.path(name)]);
    assertClose(Number(stdout), 1.2, 0.01);
  });
}

Deno.test("a video of odd size is padded, and GIF and WebM can be transparent", async () => {
  using folder = tempFolder();
  await renderModel(slider(), folder.path("odd.mp4"), { ...OPTIONS, size: [63, 63] });
  assertClose(pixel((await framesOf(folder, "odd.mp4", 64))[0], 63, 63), [255, 255, 255, 255], 4);
  for (const [name, decoder] of [["clear.gif"], ["clear.webm", ["-c:v", "libvpx-vp9"]]]) {
    await renderModel(slider(), folder.path(name), { ...OPTIONS, transparent: true });
    const last = (await framesOf(folder, name, 64, decoder)).at(-1);
    assertClose([16, 48].map((x) => pixel(last, x, 32)[3]), [0, 255], 4, name);
  }
});

Deno.test("a contact sheet runs left to right, then down", async () => {
  for (const choice of [{ sheet: [2, 2], fps: 3 }, { time: [0, 1 / 3, 2 / 3, 1] }]) {
    const sheet = await readPng(await renderPng(slider(), { ...OPTIONS, size: [128, 128], ...choice }));
    [16, 26.7, 37.3, 48].forEach((x, cell) => {
      const hues = [-10, -6, 6, 10].map((aside) => hue(pixel(sheet, cell % 2 * 64 + x + aside, (cell >> 1) * 64 + 32)));
      assert.deepEqual(hues, ["white", "red", "red", "white"]);
    });
    assert.ok(regionOf(sheet, "grey").count > 100, "the cells have labels");
  }
});

Deno.test("a script's frames keep their numbers, unless a rate is given", async () => {
  using folder = tempFolder();
  const model = modelOf({ mesh: boxMesh([1, 1, 1]) });
  const times = new Float64Array([0, 0.5, 1]);
  const operations = [-1, 0, 1].map((x) => [{ operator: "rarc", nodes: [0], matrix: translation([x, 0, 0]) }]);
  addClip(model, createClip("script", { frames: { times, numbers: [10, 20, 35] }, scripts: [{ times, operations }] }));
  await renderModel(model, folder.path("own/%d.pix"), { ...OPTIONS, fps: undefined, frames: [15, Infinity] });
  await renderModel(model, folder.path("even/%d.png"), { ...OPTIONS, fps: 1 });
  assert.deepEqual([folder.list("own"), folder.list("even")], [[".digests", "20.pix", "35.pix"], ["0.png", "1.png"]]);
  assert.deepEqual(Deno.readFileSync(folder.path("own/35.pix")), encodePix(await readPng(folder.path("even/1.png"))));
});

Deno.test("a script's frames are never dropped, and never cut short what plays with them", () => {
  const frames = (numbers, { times = [0, 0.1, 0.2], ...tracks } = {}) => {
    const model = modelOf({ mesh: boxMesh([1, 1, 1]) });
    addClip(model, createClip("script", { frames: { times: new Float64Array(times), numbers }, ...tracks }));
    const schedule = fullSchedule(model, {});
    return [[...schedule.numbers], schedule.fps];
  };
  assert.deepEqual(frames([5, 6, 9]), [[5, 6, 9], 10]);
  assert.deepEqual(frames([0, 0, 7]), [[0, 1, 2], 10]);
  const atThirty = [[0, 1, 2, 3, 4, 5, 6], 30];
  const cameras = [{ node: -1, times: new Float64Array([0, 0.2]), at: () => FRONT }];
  assert.deepEqual(frames([5, 6], { times: [0, 0.1], cameras }), atThirty);
  // The rows of a table, with a script laid over them.
  assert.deepEqual(frames(undefined, { scripts: [{ times: new Float64Array(1), operations: [[]] }] }), atThirty);
});

Deno.test("a second run keeps the .pix frames that are whole and unchanged", async () => {
  using folder = tempFolder();
  const names = [0, 1, 2, 3, 4, 5].map((frame) => folder.path(`${frame}.pix`));
  await renderModel(slider(), folder.path("%d.pix"), OPTIONS);
  const first = Deno.readFileSync(names[0]);
  Deno.copyFileSync(names[5], names[0]);
  Deno.truncateSync(names[4], 200);
  for (const name of names) Deno.utimeSync(name, 1, 1);
  await renderModel(slider((time) => time === 0.4 ? 0.3 : undefined), folder.path("%d.pix"), OPTIONS);
  assert.deepEqual(names.flatMap((name, frame) => Deno.statSync(name).mtime > 1000 ? [frame] : []), [0, 2, 4]);
  assert.deepEqual(Deno.readFileSync(names[0]), first);
});

Deno.test("a second run keeps only the frames that it would draw the same", async () => {
  using folder = tempFolder();
  const names = [0, 1, 2, 3, 4, 5].map((frame) => folder.path(`${frame}.png`));
  const redrawn = async (model, options) => {
    for (const name of folder.list()) Deno.utimeSync(folder.path(name), 1, 1);
    await renderModel(model, folder.path("%d.png"), { ...OPTIONS, ...options });
    return names.flatMap((name, frame) => Deno.statSync(name).mtime > 1000 ? [frame] : []);
  };
  const all = [0, 1, 2, 3, 4, 5];
  const model = slider();
  assert.deepEqual(await redrawn(model), all);
  assert.deepEqual(await redrawn(slider()), []);
  Deno.removeSync(names[1]);
  Deno.truncateSync(names[4], 200);
  assert.deepEqual(await redrawn(model), [1, 4]);
  assert.deepEqual(await redrawn(slider((time) => time === 0.4 ? 0.3 : undefined)), [2]);
  assert.deepEqual(await redrawn(model, { force: true }), all);
  const dented = boxMesh([1, 1, 1]);
  dented.positions[0] += 0.1;
  for (
    const [other, options] of [[{ ...model, visuals: [{ ...model.visuals[0], mesh: dented }] }], [model, {
      wireframe: true,
    }], [{ ...model, colors: new Map([[0, [0, 1, 0, 1]]]) }]]
  ) {
    await redrawn(model);
    assert.deepEqual(await redrawn(other, options), all);
  }
});

Deno.test("frames are posed only a little ahead of their use", async () => {
  let posed = 0;
  let used = 0;
  const job = new RenderJob(slider(() => void posed++), OPTIONS);
  job.drawingAt(0);
  posed = 0;
  for await (const _ of job.images(new Float64Array(20))) {
    used++;
    assert.ok(posed - used <= 2 && posed > Math.min(used, 19), `${posed} posed, ${used} used`);
  }
  assert.equal(used, 20);
});

Deno.test("a lost device ends the run with a message and no file, and the next run works", async () => {
  using folder = tempFolder();
  for (const name of ["lost.mp4", "lost.gif"]) {
    const device = await gpuDevice();
    const model = slider((time) => time === 0.6 ? device.destroy() : undefined);
    await assertRefused(() => renderModel(model, folder.path(name), OPTIONS), /GPU device was lost/);
  }
  assert.deepEqual(folder.list(), []);
  assert.equal(hue(pixel(await readPng(await renderPng(slider(), OPTIONS)), 16, 32)), "red");
});

Deno.test("wrong options are refused before anything is written", async () => {
  using folder = tempFolder();
  for (
    const [name, options, message] of [
      ["a.jpg", {}, /ends in \.png, \.pix/],
      ["a.png", { size: [100000, 10] }, /limit of 8192 pixels a side/],
      ["a.png", { size: "0x10" }, /size must be/],
      ["a.png", { ghost: 3 }, /Did you mean "ghosts"/],
      ["a.png", { time: NaN }, /time must be/],
      ["a.png", { fov: 40 }, /radians/],
      ["a.png", { background: "whte" }, /Did you mean "white"/],
      ["a.png", { frames: [0, 3] }, /numbered series/],
      ["a.png", { sheet: [30, 30] }, /do not fit/],
      ["a.png", { trails: ["nothing"] }, /no frame matches/],
      ["%d.png", { frames: [9, 12] }, /no frames in 9:12: the motion has 0 to 5/],
      ["%d.png", { shard: [3, 2] }, /shard must be/],
      ["%d.png", { fps: 1e9 }, /limit of 5000000 frames/],
      ["%d.mp4", {}, /numbered series/],
      ["a.mp4", { shard: [1, 2] }, /numbered series/],
      ["a.mp4", { transparent: true }, /\.webm/],
      ["a.pix", { transparent: true }, /\.png/],
      ["a.gif", { fps: 60 }, /at most 50/],
    ]
  ) await assertRefused(() => renderModel(slider(), folder.path(name), { ...OPTIONS, ...options }), message);
  await assertRefused(
    () => renderModel({ ...slider(), sources: [folder.path("in.png")] }, folder.path("in.png")),
    /is an input/,
  );
  assert.deepEqual(folder.list(), []);
});
