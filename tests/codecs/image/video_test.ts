import assert from "node:assert/strict";
import { encodeVideo } from "../../../lib/codecs/image/video.ts";
import { assertClose } from "../../support/assert.ts";
import { tempFolder } from "../../support/folder.ts";
import { run } from "../../support/run.ts";

const SIZE = { width: 16, height: 16 };

async function* redFrames() {
  const data = Uint8Array.from({ length: 16 * 16 * 4 }, (_, index) => [255, 0, 0, 255][index % 4]);
  yield { ...SIZE, data };
  yield { ...SIZE, data };
}

for (const [format, transparent] of [["mp4", false], ["webm", false], ["webm", true]]) {
  Deno.test(`${transparent ? "transparent " : ""}${format} states its colours, and has the ones it states`, async () => {
    using folder = tempFolder();
    const path = folder.path(`a.${format}`);
    await encodeVideo(redFrames(), { ...SIZE, path, format, fps: 5, transparent }, path);
    const entries = "stream=color_range,color_space,color_primaries,color_transfer";
    const { stdout } = await run("ffprobe", ["-show_entries", entries, "-of", "json", path]);
    assert.deepEqual(JSON.parse(stdout).streams[0], {
      color_range: "tv",
      color_space: "bt709",
      color_primaries: "bt709",
      color_transfer: "iec61966-2-1",
    });

    // In BT.709, red has Y = 16 + 219 * 0.2126, Cb = 128 - 224 * 0.1146 and Cr = 240.
    await run("ffmpeg", ["-i", path, "-f", "rawvideo", folder.path("planes")]);
    const planes = Deno.readFileSync(folder.path("planes"));
    assertClose([planes[0], planes[256], planes[320]], [62.6, 102.3, 240], 2);
  });
}
