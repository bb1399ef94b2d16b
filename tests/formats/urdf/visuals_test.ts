import assert from "node:assert/strict";
import { cross, dot, subtract, vectorAt } from "../../../lib/math/vector.ts";
import { assertClose } from "../../support/assert.ts";
import { tempFolder } from "../../support/folder.ts";
import { open, PICTURE } from "../../support/open.ts";
import { colladaPost, POSTS } from "../../support/posts.ts";
import { robot } from "../../support/urdf.ts";

const RED = '<material name="red"><color rgba="1 0 0 1"/></material>';
const TEXTURED = '<material name="t"><texture filename="t.png"/></material>';
const FILES = { ...POSTS, "z.dae": colladaPost("Z_UP"), "t.png": PICTURE };

async function showing(shapes, { material = "", files = {}, ...options } = {}) {
  using folder = tempFolder({ ...FILES, ...files });
  const visuals = [shapes].flat().map((shape) => `<visual><geometry>${shape}</geometry>${material}</visual>`);
  const path = folder.write("r.urdf", robot(`<link name="a">${visuals.join("\n")}</link>`));
  return { ...await open([path], options), root: folder.root };
}

const mesh = (name, more = "") => `<mesh filename="${name}" ${more}/>`;

Deno.test("a mesh with no material of its own takes the URDF's, in every format", async () => {
  const files = {
    "lost.obj": `mtllib gone.mtl\nusemtl m\n${POSTS["post.obj"]}`,
    "blue.obj": `mtllib blue.mtl\nusemtl m\n${POSTS["post.obj"]}`,
    "blue.mtl": "newmtl m\nKd 0 0 1\n",
  };
  const colorOf = async (name) =>
    (await showing(mesh(name), { material: RED, files })).model.visuals[0].materials[0].color;
  for (const name of [...Object.keys(POSTS), "lost.obj"]) assert.deepEqual(await colorOf(name), [1, 0, 0, 1], name);
  assert.deepEqual(await colorOf("blue.obj"), [0, 0, 1, 1]);
});

Deno.test("meshAxes chooses which mesh files are turned upright, before they are scaled", async () => {
  const turned = { viewer: ["post.gltf"], file: ["post.gltf", "post.dae"], model: [] };
  for (const meshAxes of [undefined, "viewer", "file", "model"]) {
    for (const name of ["post.obj", "post.stl", "post.ply", "post.gltf", "post.dae", "z.dae"]) {
      const { scene, warnings } = await showing(mesh(name, 'scale="1 2 3"'), { meshAxes });
      const expected = turned[meshAxes ?? "viewer"].includes(name) ? [0.1, 0, 6] : [0.1, 4, 0];
      assertClose(scene.at(0).bounds().max, expected, 1e-6);
      if (name === "post.dae" && !meshAxes) assert.match(warnings.join(), /up axis, \+Y, is ignored.*--mesh-axes file/);
      else assert.deepEqual(warnings, []);
    }
  }
});

/** Each triangle's corners and texture coordinates. */
async function texturedTriangles(shape) {
  const { mesh: { positions, triangles, uvs }, model } = await showing(shape, { material: TEXTURED });
  assert.deepEqual(model.visuals[0].materials[0].texture.bytes, PICTURE);
  return Array.from({ length: triangles.length / 3 }, (_, face) => {
    const corners = [0, 1, 2].map((corner) => face * 3 + corner);
    return {
      points: corners.map((corner) => vectorAt(positions, triangles[corner] * 3)),
      uvs: corners.map((corner) => [...uvs.values.subarray(uvs.indices[corner] * 2).slice(0, 2), 0]),
    };
  });
}

const normalOf = ([a, b, c]) => cross(subtract(b, a), subtract(c, a));

Deno.test("a texture covers each face of a box, upright and not mirrored", async () => {
  for (const { points, uvs } of await texturedTriangles('<box size="1 2 3"/>')) {
    // Half of the picture, with v running downwards.
    assertClose(normalOf(uvs)[2], -1);
    assert.ok(dot(normalOf(points), points[0]) > 0);
    if (normalOf(points)[2] === 0) assertClose(uvs.map(([, v]) => v), points.map(([, , z]) => 0.5 - z / 3));
  }
});

Deno.test("a texture goes once round a round shape, with no triangle running back at the seam", async () => {
  // A cylinder's ends each show a disc of the picture. At a pole, triangles leave out half of one row of the 16 or 17.
  const cases = [
    ['<cylinder radius="1" length="3"/>', 1 + 2 * 4 * Math.sin(Math.PI / 16), 1e-5],
    ['<sphere radius="2"/>', 15 / 16, 1e-5],
    ['<capsule radius="1" length="2"/>', 1 - (1 - Math.cos(Math.PI / 16)) / 4, 1e-5],
  ];
  for (const [shape, expected, tolerance] of cases) {
    const areas = (await texturedTriangles(shape)).map(({ uvs }) => -normalOf(uvs)[2] / 2);
    assert.ok(areas.every((area) => area > 0), shape);
    assertClose(areas.reduce((sum, area) => sum + area), expected, tolerance);
  }
});

Deno.test("a texture on a mesh with no texture coordinates gets a warning", async () => {
  assert.match((await showing(mesh("post.stl"), { material: TEXTURED })).warnings.join(), /no texture coordinates/);
});

Deno.test("a package is found after any number of slashes", async () => {
  for (const slashes of ["/", "//", "///"]) {
    const files = { "kit/m/p.obj": POSTS["post.obj"] };
    assert.equal((await showing(mesh(`package:${slashes}kit/m/p.obj`), { files })).model.visuals.length, 1);
  }
});

Deno.test("the same fault in many meshes is one warning, with a tidy path", async () => {
  const names = ["a", "b", "c"];
  const files = Object.fromEntries(names.map((name) => [`m/${name}.obj`, `mtllib ${name}.mtl\n${POSTS["post.obj"]}`]));
  const { warnings, root } = await showing(names.map((name) => mesh(`m/../m/${name}.obj`)), { files });
  assert.equal(warnings.length, 1);
  assert.ok(warnings[0].startsWith(`${root}/m/a.obj: "a.mtl"`), warnings[0]);
  assert.match(warnings[0], /2 more: b.obj, c.obj\.$/);
});

Deno.test("the URDF's colour is never multiplied by a mesh's vertex colours", async () => {
  const corners = ["0 0 0", "1 0 0", "0 1 0"];
  const properties = ["float x", "float y", "float z", "uchar red", "uchar green", "uchar blue"];
  const ply = [
    "ply\nformat ascii 1.0\nelement vertex 3",
    ...properties.map((property) => `property ${property}`),
    "element face 1\nproperty list uchar int vertex_indices\nend_header",
    ...corners.map((corner) => `${corner} 0 255 0`),
    "3 0 1 2\n",
  ].join("\n");
  // One facet, which takes the green of the header.
  const stl = new Uint8Array(134);
  stl.set([...new TextEncoder().encode("COLOR="), 0, 255, 0, 255]);
  stl.set([1], 80);
  stl.set(new Uint8Array(Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0).buffer), 96);
  stl.set([0, 0x80], 132);
  const files = { "green.ply": ply, "green.stl": stl };

  const cases = [["green.ply", RED, [0, 1, 0]], ["green.stl", RED, [1, 0, 0]], ["green.stl", "", [0, 1, 0]]];
  for (const [name, material, expected] of cases) {
    const [visual] = (await showing(mesh(name), { material, files })).model.visuals;
    const shown = [0, 1, 2].map((i) => visual.materials[0].color[i] * (visual.mesh.colors?.[i] ?? 1));
    assertClose(shown, expected, 1e-6);
  }
});

Deno.test("a robot loads without a texture that is a Git LFS pointer or a web page", async () => {
  const cases = [["version https://git-lfs.github.com/spec/v1\n", /Git LFS pointer/], ["<!doctype html>", /HTML page/]];
  for (const [content, message] of cases) {
    const { model, warnings } = await showing('<box size="1 1 1"/>', {
      material: TEXTURED,
      files: { "t.png": content },
    });
    assert.equal(model.visuals[0].materials[0].texture, undefined);
    assert.equal(warnings.length, 1);
    assert.match(warnings[0], message);
  }
});

Deno.test("the warning about missing files names each package and cause", async () => {
  const shapes = ["package://arm/a.stl", "package://hand/b.stl", "package://kit/c.stl", "d.stl"].map((name) =>
    mesh(name)
  );
  using folder = tempFolder();
  const { warnings } = await showing(shapes, { packages: { kit: folder.root } });
  assert.equal(warnings.length, 1);
  assert.match(warnings[0], /--package arm=FOLDER --package hand=FOLDER \(.*you gave for "kit".*the path "d.stl"/);
});

Deno.test("writing a robot as glTF names what its glTF meshes lose", async () => {
  const json = JSON.parse(POSTS["post.gltf"]);
  json.asset.copyright = "CC BY";
  const { scene } = await showing(mesh("post.gltf"), { files: { "post.gltf": JSON.stringify(json) } });
  using folder = tempFolder();
  const warnings = [];
  await scene.save(folder.path("r.glb"), { onWarning: (message) => warnings.push(message) });
  assert.match(warnings.join(), /the copyright notice/);
});

Deno.test("a colour that cannot be shown as it is written gets a warning", async () => {
  const cases = [
    ['<material name="m"><colour rgba="1 0 0 1"/></material>', /<colour> in <material>.*Did you mean "color"/],
    ['<material name="m"><texture file="t.png"/></material>', /"file" of <texture>/],
    ['<material name="m"><color rgba="255 128 0 255"/></material>', /rgba goes from 0 to 1/],
  ];
  for (const [material, message] of cases) {
    assert.match((await showing('<box size="1 1 1"/>', { material })).warnings.join(), message);
  }
});
