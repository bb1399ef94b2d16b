// What users stored with a release opens, whole. The files hold an arm 1 m long and 0.5 m up, with a tetrahedron at its
// hand, that turns a quarter of a circle about z in one second.
import assert from "node:assert/strict";
import { load } from "../../../mod.ts";
import { assertClose } from "../../support/assert.ts";
import { RELEASES, RELEASES_FOLDER, runLine, workFolder } from "./support.ts";

const TIMES = [0, 0.5, 1];
const TETRAHEDRON = [[0, 0, 0], [0.25, 0, 0], [0, 0.25, 0], [0, 0, 0.25]];
const BASE = [-0.2, 0.2].flatMap((x) => [-0.2, 0.2].flatMap((y) => [-0.1, 0.1].map((z) => [x, y, z])));

const asWritten = (point) => point;
const withYUp = ([x, y, z]) => [x, z, -y];

/** Where a place on the hand lies at a time. */
function onHand([x, y, z], time) {
  const cosine = Math.cos(time * Math.PI / 2);
  const sine = Math.sin(time * Math.PI / 2);
  return [(1 + x) * cosine - y * sine, (1 + x) * sine + y * cosine, 0.5 + z];
}

function verticesOf(scene, time) {
  const pose = scene.at(time);
  const drawn = scene.paths.filter((path) => {
    try {
      return pose.vertices(path);
    } catch {
      return false;
    }
  });
  const numbers = drawn.flatMap((path) => [...pose.vertices(path)]);
  return Array.from({ length: numbers.length / 3 }, (_, vertex) => numbers.slice(vertex * 3, vertex * 3 + 3));
}

/** Writers may repeat and reorder vertices, so each of one list must be somewhere in the other. */
function assertArmAt(vertices, time, turn) {
  const expected = [...BASE, ...TETRAHEDRON.map((corner) => onHand(corner, time))].map(turn);
  const isIn = (list, point) => list.some((other) => Math.hypot(...other.map((value, i) => value - point[i])) < 1e-5);
  assert.deepEqual(expected.filter((point) => !isIn(vertices, point)), [], `missing at ${time} s`);
  assert.deepEqual(vertices.filter((point) => !isIn(expected, point)), [], `out of place at ${time} s`);
}

/** For each writer: the files to load, their axes, and whether they hold the frames and the meshes. */
const WRITERS = [
  { files: ["stored/glb/arm.glb"], turn: withYUp, frames: true, meshes: true },
  { files: ["stored/gltf/arm.gltf"], turn: withYUp, frames: true, meshes: true },
  { files: ["stored/bvh/arm.bvh"], turn: withYUp, frames: true },
  { files: ["stored/amo/arm.amo"], turn: asWritten, meshes: true },
  { files: ["stored/lua/arm.lua", "stored/lua/arm.csv"], turn: asWritten, frames: true, meshes: true },
  { files: ["inputs/arm.urdf", "stored/rt/arm.rt"], turn: asWritten, frames: true, meshes: true },
  ...["xml", "bin", "pc2", "mdd"].map((kind) => ({
    files: [`stored/${kind}/arm.${kind}`],
    turn: asWritten,
    meshes: true,
  })),
];

for (const release of RELEASES) {
  const { STORED } = await import(`./${release}/commands.ts`);
  const path = (name) => `${RELEASES_FOLDER}${release}/${name}`;

  for (const { files, turn, frames, meshes } of WRITERS) {
    Deno.test(`${release}: ${files.at(-1)} opens whole`, async () => {
      const options = files[0].endsWith(".urdf") ? { packages: { kit: path("inputs/parts") } } : {};
      const scene = await load(...files.map(path), { ...options, onWarning: assert.fail });
      assertClose(scene.duration, 1, 1e-5);
      for (const time of TIMES) {
        if (frames) assertClose(scene.at(time).position("hand"), turn(onHand([0, 0, 0], time)), 1e-5);
        if (meshes) assertArmAt(verticesOf(scene, time), time, turn);
      }
    });
  }

  Deno.test(`${release}: an OBJ and a series of them open whole`, async () => {
    for (const [name, time] of [["obj/arm", 1], ["obj_series/arm_0", 0], ["obj_series/arm_1", 1]]) {
      assertArmAt(verticesOf(await load(path(`stored/${name}.obj`), { onWarning: assert.fail }), 0), time, asWritten);
    }
  });

  Deno.test(`${release}: a stopped cloth run goes on, and ends as the whole run did`, async () => {
    using folder = workFolder(release, { stored: true });
    // A run that started again would write over this.
    const kept = folder.write("stored/cloth_stopped/out_000001.obj", "# kept\n");
    const { code, stderr } = await runLine(STORED.resumeCloth, folder);
    assert.equal(code, 0, stderr);
    assert.equal(Deno.readTextFileSync(kept), "# kept\n");
    assert.deepEqual(folder.list("stored/cloth_stopped"), folder.list("stored/cloth_whole"));
    const lastFrame = async (run) => verticesOf(await load(folder.path(`stored/${run}/out_000005.obj`)), 0).flat();
    assertClose(await lastFrame("cloth_stopped"), await lastFrame("cloth_whole"), 1e-6);
  });

  // A stored picture is known by a digest of the shaders' text and of the drawing's JSON, with the names of its keys.
  for (const line of [STORED.finishPng, STORED.finishPix, STORED.finishMeshes]) {
    const pattern = line.split(" ").at(-1);
    Deno.test(`${release}: the series ${pattern} is finished, and not drawn again`, async () => {
      using folder = workFolder(release, { stored: true });
      const { code, stderr } = await runLine(line, folder);
      assert.equal(code, 0, stderr);
      assert.match(stderr, /kept 2 of 3/);
      assert.ok(Deno.statSync(folder.path(pattern.replace("%d", "2"))).size > 0);
    });
  }
}
