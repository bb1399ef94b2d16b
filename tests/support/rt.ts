import assert from "node:assert/strict";
import { loadModel } from "../../lib/formats/load.ts";
import { InputFile } from "../../lib/io/input.ts";
import { matrixAt, transposed } from "../../lib/math/matrix.ts";
import { frameTime } from "../../lib/model/timeline.ts";
import { instantAt, meshAt } from "../../lib/pose/instant.ts";

/** Loads a database and perhaps a script from their texts. `warnings` goes on filling as regions are meshed. */
export async function open(database, script, options = {}) {
  const warnings = [];
  const files = [typeof database === "object" && database.name ? database : InputFile.of("model.asc", database)];
  if (script !== undefined) files.push(InputFile.of("script.rt", script));
  const model = await loadModel(files, { ...options, onWarning: (message) => warnings.push(message) });
  const at = (frame) => instantAt(model, frame === undefined ? 1e9 : frameTime(model, frame));
  /** Row by row, in the last frame unless one is named. */
  const world = (path, frame) => [...transposed(matrixAt(at(frame).matrices, nodeAt(model, path)))];
  return { model, warnings, at, world, mesh: (visual = 0, frame) => meshAt(at(frame), visual) };
}

export function nodeAt(model, path) {
  const node = model.tree.paths.indexOf(path);
  if (node < 0) throw new Error(`no ${path} among ${model.tree.paths}`);
  return node;
}

export const shift = (x, y, z) => [1, 0, 0, x, 0, 1, 0, y, 0, 0, 1, z, 0, 0, 0, 1];
export const leaf = (name, matrix) => `{l ${name}${matrix ? ` {${matrix.join(" ")}}` : ""}}`;
export const union = (...trees) => trees.reduce((left, right) => `{u ${left} ${right}}`);
export const group = (name, tree) => `put {${name}} comb region no tree ${tree}\n`;
export const region = (name, tree) => `put {${name}} comb region yes tree ${tree}\n`;
export const ball = (name, r = 1) => `put {${name}} ell V {0 0 0} A {${r} 0 0} B {0 ${r} 0} C {0 0 ${r}}\n`;

export function block(name, [x, y, z], [X, Y, Z]) {
  const corners = [z, Z].flatMap((height) => [[x, y], [X, y], [X, Y], [x, Y]].map((xy) => [...xy, height].join(" ")));
  return `put {${name}} arb8 ${corners.map((corner, i) => `V${i + 1} {${corner}}`).join(" ")}\n`;
}

/** Two arms that share a hand, which is a region around a 2 mm cube. */
export const ROBOT = block("cube", [-1, -1, -1], [1, 1, 1]) + region("hand", leaf("cube")) +
  group("arm", leaf("hand", shift(0, 0, 3))) + group("left", leaf("arm", shift(0, 2, 0))) +
  group("right", leaf("arm", shift(0, -2, 0))) + group("body", union(leaf("left", shift(1, 0, 0)), leaf("right")));

/** By the divergence theorem: negative if the mesh faces inward, and wrong if it is open. */
export function volumeOf({ positions: p, triangles }) {
  let volume = 0;
  for (let i = 0; i < triangles.length; i += 3) {
    const [a, b, c] = [0, 1, 2].map((k) => triangles[i + k] * 3);
    for (let k = 0; k < 3; k++) {
      const u = (k + 1) % 3;
      const v = (k + 2) % 3;
      volume += p[a + k] * (p[b + u] * p[c + v] - p[b + v] * p[c + u]) / 6;
    }
  }
  return volume;
}

/** Expects a mesh that encloses some volume, faces outward, and runs along each edge as often one way as the other. */
export function assertSolid(mesh, what) {
  const { positions, triangles } = mesh;
  assert.ok(triangles.length > 0, `${what} is empty`);

  // Vertices are repeated along sharp edges, so an edge is known by the positions of its ends.
  const placeOf = (corner) => positions.subarray(triangles[corner] * 3, triangles[corner] * 3 + 3).join();
  const places = Array.from(triangles.keys(), placeOf);
  const runs = new Map();
  for (const [corner, from] of places.entries()) {
    const to = places[corner % 3 === 2 ? corner - 2 : corner + 1];
    if (from === to) continue;
    const edge = from < to ? `${from} to ${to}` : `${to} to ${from}`;
    runs.set(edge, (runs.get(edge) ?? 0) + (from < to ? 1 : -1));
  }
  for (const [edge, balance] of runs) assert.ok(balance === 0, `${what} is open from ${edge}`);

  assert.ok(volumeOf(mesh) > 0, `${what} faces inward, or is flat`);
}
