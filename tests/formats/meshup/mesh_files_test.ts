import assert from "node:assert/strict";
import { assertClose, assertRefused } from "../../support/assert.ts";
import { tempFolder } from "../../support/folder.ts";
import { withVisual } from "../../support/meshup.ts";
import { open } from "../../support/open.ts";
import { colladaPost, gltfPosts, POSTS } from "../../support/posts.ts";

const FILES = {
  ...POSTS,
  "z.dae": colladaPost("Z_UP"),
  "two.gltf": gltfPosts([{ name: "near", mesh: 0 }, { name: "far", mesh: 0, translation: [0.9, 0, 0] }]),
  "other.lua": withVisual("{ geometry = { box = {} } }"),
};

/** The box of one visual, in a model whose front, up and right are x, z and -y. */
async function boxOf(visual, options) {
  using folder = tempFolder({ ...FILES, "m.lua": withVisual(`{ ${visual} }`) });
  const { scene, warnings } = await open([folder.path("m.lua")], options);
  assert.deepEqual(warnings, []);
  const { min, max } = scene.at(0).bounds();
  return [...min, ...max];
}

Deno.test("src takes a mesh of any format, and places it as it places an OBJ", async () => {
  for (const name of Object.keys(POSTS)) {
    assertClose(await boxOf(`src = "${name}"`), [0, 0, 0, 0.1, 0, 2], 1e-6);
    const fitted = `src = "${name}", dimensions = { 4, 1, 6 }, mesh_center = { 0, 0, 10 }`;
    assertClose(await boxOf(fitted), [-2, 0, 7, 2, 0, 13], 1e-6);
  }
  await assertRefused(() => boxOf('src = "other.lua"'), /must be a mesh/);
});

Deno.test("the meshes of one file are fitted together, or one is picked by name", async () => {
  assertClose(await boxOf('src = "two.gltf", dimensions = { 3, 1, 2 }'), [0, 0, 0, 3, 0, 2], 1e-6);
  assertClose(await boxOf('src = "two.gltf:far"'), [0.9, 0, 0, 1, 0, 2], 1e-6);
  await assertRefused(() => boxOf('src = "two.gltf:fat"'), /Did you mean "far"/);
});

Deno.test("meshAxes chooses how mesh files are turned, and leaves generated shapes alone", async () => {
  const inModelAxes = { meshAxes: "model" };
  assertClose(await boxOf('src = "post.obj"', inModelAxes), [0, 0, 0, 0.1, 2, 0], 1e-6);
  assertClose(await boxOf('src = "post.obj", dimensions = { 3, 4, 5 }', inModelAxes), [0, 0, 0, 3, 4, 0], 1e-6);
  assertClose(await boxOf("geometry = { box = { dimensions = { 2, 4, 6 } } }", inModelAxes), [-1, -3, -2, 1, 3, 2]);
  assertClose(await boxOf('src = "z.dae"', { meshAxes: "file" }), [0, 0, 0, 0.1, 2, 0], 1e-6);
  assertClose(await boxOf('src = "post.stl"', { meshAxes: "file" }), [0, 0, 0, 0.1, 0, 2], 1e-6);
});
