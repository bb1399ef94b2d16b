import assert from "node:assert/strict";
import { PLYExporter } from "npm:three@0.187.0/addons/exporters/PLYExporter.js";
import { assertClose, assertRefused } from "../../support/assert.ts";
import { fuzz } from "../../support/fuzz.ts";
import { exercise, read, resaved } from "../../support/imported.ts";
import { open } from "../../support/open.ts";
import { meshOf, TORUS } from "../../support/torus.ts";

const plyOf = (options) => new PLYExporter().parse(TORUS, undefined, options);
const PLY_BINARY = new Uint8Array(plyOf({ binary: true, littleEndian: true }));
/** A pentagon with a dent at vertex 0, whose fan from vertex 4 would cover more than its area of 3. */
const PLY_TEXT = `ply
format ascii 1.0
comment café
element vertex 6
property float x
property float y
property float z
property uchar red
property uchar green
property uchar blue
element face 1
property list uchar int vertex_indices
end_header
1 1 0 255 51 0
0 2 0 0 0 0
0 0 0 0 0 0
2 0 0 0 0 0
2 2 0 0 0 0
9 9 9 0 0 0
5 4 0 1 2 3
`;

Deno.test("PLY: all three forms keep the vertices in order, with their normals and texture coordinates", async () => {
  const { attributes: { position, normal, uv }, index } = TORUS.geometry;
  for (const content of [plyOf({}), PLY_BINARY, new Uint8Array(plyOf({ binary: true }))]) {
    const mesh = await meshOf("a.ply", content);
    assertClose(mesh.positions, position.array, 1e-6);
    assertClose(mesh.triangles, index.array, 0);
    assertClose(mesh.normals.values, normal.array, 1e-6);
    assertClose(mesh.uvs.values, uv.array.map((value, i) => i % 2 ? 1 - value : value), 1e-6);
  }
});

Deno.test("PLY: a concave polygon, an unused vertex and colours, however the text was saved", async () => {
  for (const content of [PLY_TEXT, PLY_TEXT.toUpperCase(), ...Object.values(resaved(PLY_TEXT))]) {
    const { positions, triangles, colors } = await meshOf("a.ply", content);
    const areas = [0, 3, 6].map((at) => {
      const [[ax, ay], [bx, by], [cx, cy]] = [0, 1, 2].map((i) => positions.subarray(triangles[at + i] * 3));
      return Math.abs((bx - ax) * (cy - ay) - (by - ay) * (cx - ax)) / 2;
    });
    assertClose([positions[15], areas[0] + areas[1] + areas[2], ...colors.subarray(0, 4)], [9, 3, 1, 0.2, 0, 1], 1e-6);
  }
});

Deno.test("PLY: strips restart at -1, and a file with no faces is points", async () => {
  const strips = PLY_TEXT.replace("element face", "element tristrips").replace("5 4 0 1 2 3", "8 0 1 2 3 -1 3 4 5");
  assertClose((await meshOf("a.ply", strips)).triangles, [0, 1, 2, 1, 3, 2, 3, 4, 5]);
  const points = await meshOf("a.ply", PLY_TEXT.replace("face 1", "face 0").replace("5 4 0 1 2 3", ""));
  assert.deepEqual([points.positions.length, points.triangles.length], [18, 0]);
});

Deno.test("PLY: missing cells and rows, stray indices and lying counts are refused", async () => {
  const refused = (content, message) => assertRefused(() => read("a.ply", content), message);
  await refused(PLY_TEXT.replace("0 2 0 0 0 0", "0 2 0 0 0"), /a\.ply:15: expected a number/);
  await refused(PLY_TEXT.replace("5 4 0 1 2 3\n", ""), /cut short/);
  await refused(PLY_BINARY.slice(0, -1), /cut short/);
  await refused(PLY_TEXT.replace("5 4 0", "5 6 0"), /beyond the 6/);
  await refused(PLY_TEXT.replace("vertex 6", "vertex 4000000000"), /limit/);
  await refused(PLY_TEXT.replace("face 1", "face 4000000000"), /cut short/);
});

Deno.test("PLY: fuzzed files give only our own errors", async () => {
  for (const sample of [PLY_TEXT, PLY_BINARY]) await fuzz(sample, exercise("a.ply"));
});

Deno.test("PLY: a vertex's alpha is its opacity, unless all are 0", async () => {
  const opacities = async (alphas) => {
    const properties = ["float x", "float y", "float z", "uchar red", "uchar green", "uchar blue", "uchar alpha"];
    const header = ["ply", "format ascii 1.0", "element vertex 2", ...properties.map((name) => `property ${name}`)];
    const text = [...header, "end_header", ...alphas.map((alpha, i) => `${i} 0 0 255 0 0 ${alpha}`), ""].join("\n");
    const { model } = await open({ "a.ply": text });
    return model.visuals[0].mesh.colors.filter((_, i) => i % 4 === 3);
  };
  assertClose(await opacities([51, 255]), [0.2, 1], 1e-6);
  assertClose(await opacities([0, 0]), [1, 1]);
});
