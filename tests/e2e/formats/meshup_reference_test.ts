// Values computed by MeshUp itself, met through `pose --json`.
import assert from "node:assert/strict";
import { assertClose } from "../../support/assert.ts";
import { corpus, corpusTest } from "../../support/corpus.ts";
import { cli } from "../../support/run.ts";

// MeshUp's 32-bit arithmetic holds tiny rotation steps still, and its blend is uneven past half a turn.
function toleranceFor(folder, { animation }, time) {
  if (!animation) return 1e-5;
  if (folder === "made-edge-cases" && [1, 2, 3].some((row) => time > row && time < row + 1)) return 0.03;
  return folder.endsWith("-walking") ? 1e-3 : 1e-5;
}

corpusTest("every MeshUp reference is met: frames, visual bounds and points", async (t) => {
  let checked = 0;
  for (const { name: folder } of [...Deno.readDirSync(corpus("meshup"))].filter((entry) => entry.isDirectory)) {
    const cwd = corpus(`meshup/${folder}`);
    for (const { name } of [...Deno.readDirSync(cwd)].filter((entry) => /^expected.*\.json$/.test(entry.name))) {
      await t.step(`${folder}/${name}`, async () => {
        const expected = JSON.parse(Deno.readTextFileSync(`${cwd}/${name}`));
        const files = [expected.model, expected.animation].filter(Boolean);
        const times = expected.poses.map(({ time }) => time);
        const { code, stdout, stderr } = await cli(["pose", ...files, `--time=${times}`, "--json"], { cwd });
        assert.equal(code, 0, stderr);
        JSON.parse(stdout).forEach((pose, index) => {
          const { frames, visuals, points, time } = expected.poses[index];
          const tolerance = toleranceFor(folder, expected, time);
          const pathOf = (frame) => Object.keys(pose.world).find((path) => path.endsWith(`/${frame}`));
          assert.equal(Object.keys(pose.world).length, Object.keys(frames).length);
          assert.equal(pose.visuals.length, visuals.length);
          for (const frame in frames) {
            assertClose(pose.world[pathOf(frame)], frames[frame], tolerance, `${frame} at ${time}`);
          }
          for (const point in points) assertClose(pose.points[point], points[point], tolerance, `${point} at ${time}`);
          for (const { frame, index, min, max } of visuals) {
            const ours = pose.visuals.find((visual) => visual.path === pathOf(frame) && visual.index === index);
            assertClose(
              [...ours.min, ...ours.max],
              [...min, ...max],
              tolerance,
              `visual ${index} of ${frame} at ${time}`,
            );
          }
        });
        checked++;
      });
    }
  }
  assert.ok(checked > 0);
});
