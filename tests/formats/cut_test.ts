// A set duration, and a list of times, cut the motion in the same way in every format.
import { load, mesh, Scene } from "../../mod.ts";
import { assertClose } from "../support/assert.ts";
import { tempFolder } from "../support/folder.ts";

const QUIET = { onWarning() {} };
const TRIANGLE = [0, 0, 0, 1, 0, 0, 0, 1, 0];

/** A triangle whose first corner is at x = time, for 4 seconds. */
function sliding() {
  const scene = new Scene({ up: "y" }).frame("/part", { visual: mesh(TRIANGLE, [0, 1, 2]) });
  return scene.animate("part", { times: [0, 4], translation: [[0, 0, 0], [4, 0, 0]] });
}

/** The same motion, by each of the ways in which a scene can hold it. */
const SOURCES = {
  "keys": sliding,
  "morph weights": () =>
    new Scene({ up: "y" }).frame("/part", { visual: mesh(TRIANGLE, [0, 1, 2]) })
      .morph("part", { moved: [4, 0, 0, 5, 0, 0, 4, 1, 0] })
      .animate("part", { times: [0, 4], weights: { moved: [0, 1] } }),
  "a vertex cache": async (folder) => {
    await sliding().save(folder.path("source.mdd"), { fps: 4, ...QUIET });
    return load(folder.path("source.obj"), folder.path("source.mdd"));
  },
  "a script": async (folder) => {
    await sliding().save(folder.path("part.obj"), { time: 0, ...QUIET });
    await sliding().save(folder.path("source.rt"), { fps: 4, ...QUIET });
    return load(folder.path("part.obj"), folder.path("source.rt"), QUIET);
  },
};

const FORMATS = {
  "keys": "glb gltf bvh amo pc2 mdd lua rt",
  "morph weights": "glb pc2 mdd",
  "a vertex cache": "glb pc2 mdd",
  "a script": "glb bvh rt",
};

/** Saves and loads a scene. Returns its duration, and the corner's x at the start and at the end. */
async function saved(scene, extension, folder, options) {
  await sliding().save(folder.path("still/part.obj"), { time: 0, ...QUIET });
  const [path] = await scene.save(folder.path(`out.${extension}`), { ...options, ...QUIET });
  const files = { lua: [path, folder.path("out.csv")], rt: [folder.path("still/part.obj"), path] }[extension] ?? [path];
  const back = await load(...files, QUIET);
  const xAt = (time) => extension === "bvh" ? back.at(time).position("part").x : back.at(time).bounds().min[0];
  return [back.duration, xAt(0), xAt(back.duration)];
}

for (const [source, make] of Object.entries(SOURCES)) {
  Deno.test(`a duration and a list of times cut ${source} alike in every format`, async () => {
    using folder = tempFolder();
    for (const extension of FORMATS[source].split(" ")) {
      const scene = await make(folder);
      assertClose(await saved(scene, extension, folder, { times: [1, 2, 3] }), [2, 1, 3], 1e-4, extension);
      scene.duration = 1.5;
      assertClose(await saved(scene, extension, folder), [1.5, 0, 1.5], 1e-4, extension);
      scene.duration = 5;
      assertClose(await saved(scene, extension, folder), [5, 0, 4], 1e-4, extension);
    }
  });
}
