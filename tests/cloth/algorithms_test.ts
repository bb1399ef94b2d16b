// The solver's parts against slow, plain ways to the same answer.
import assert from "node:assert/strict";
import { TriangleTree } from "../../lib/cloth/collision/bvh.ts";
import { Contacts } from "../../lib/cloth/collision/contacts.ts";
import { orderPairs } from "../../lib/cloth/collision/self.ts";
import { VertexGrid } from "../../lib/cloth/collision/vertex_grid.ts";
import { Dynamics } from "../../lib/cloth/solver/dynamics.ts";
import { assembleFabric, systemMatrix } from "../../lib/cloth/solver/fabric.ts";
import { Triangle, Vector3 } from "../../lib/deps/three.ts";
import { assertClose } from "../support/assert.ts";
import { rows, sheet, solve } from "../support/cloth_scenes.ts";
import { fc } from "../support/fast_check.ts";
import { seededRandom } from "../support/fuzz.ts";

const seeds = fc.nat(1e6);
const sides = fc.integer({ min: 2, max: 14 });

function crumpled(across, down, random, depth = 0.3) {
  const { positions, triangles } = sheet(across, down, (u, v) => [u, v, 0].map((x) => x + depth * (random() - 0.5)));
  return { positions: Float64Array.from(positions), triangles: Int32Array.from(triangles) };
}

function dynamicsOf({ positions, triangles }, held = new Uint8Array(positions.length / 3)) {
  const fabric = assembleFabric([{
    rest: positions,
    triangles,
    density: 1,
    stretching: 300,
    bending: 0.01,
    material: 0,
  }]);
  return { dynamics: new Dynamics(fabric, 0.01, held), matrix: systemMatrix(fabric, 0.01, held), held };
}

function trianglesOf({ positions, triangles }) {
  return rows(triangles).map((face) => new Triangle(...face.map((i) => new Vector3().fromArray(positions, 3 * i))));
}

Deno.test("the factor solves the system, with held vertices, and with solvers taking turns", async () => {
  await fc.assert(fc.property(seeds, sides, sides, (seed, across, down) => {
    const random = seededRandom(seed);
    const systems = [[across, down], [down + 3, across]].map(([a, b]) =>
      dynamicsOf(crumpled(a, b, random, 0.03), Uint8Array.from({ length: a * b }, () => random() < 0.1))
    );
    for (const { dynamics, matrix, held } of [...systems, ...systems]) {
      const wanted = Array.from({ length: 3 * held.length }, (_, i) => held[i / 3 | 0] ? 0 : random() - 0.5);
      const right = wanted.map((_, i) => {
        let sum = held[i / 3 | 0];
        for (let k = matrix.starts[i / 3 | 0]; k < matrix.starts[(i / 3 | 0) + 1]; k++) {
          sum += matrix.values[k] * wanted[3 * matrix.columns[k] + i % 3];
        }
        return sum;
      });
      assertClose(solve(dynamics, right), wanted, 1e-11);
    }
  }));
});

Deno.test("the ordering leaves well under the entries of a band", () => {
  const side = 60;
  const band = side * side * 2 * side;
  assert.ok(dynamicsOf(sheet(side, side)).dynamics.factorEntries < 0.6 * band);
});

Deno.test("the tree finds the nearest point that three finds, also after a refit", async () => {
  await fc.assert(fc.property(seeds, sides, sides, (seed, across, down) => {
    const random = seededRandom(seed);
    const first = crumpled(across, down, random);
    const mesh = crumpled(across, down, random);
    const tree = new TriangleTree(first.positions, first.triangles);
    const triangles = trianglesOf(mesh);
    tree.points.set(mesh.positions);
    tree.refit();
    for (let i = 0; i < 20; i++) {
      const query = new Vector3(1.4 * random() - 0.2, 1.4 * random() - 0.2, random() - 0.5);
      const nearest = triangles.map((triangle) => triangle.closestPointToPoint(query, new Vector3()))
        .reduce((a, b) => a.distanceTo(query) < b.distanceTo(query) ? a : b);
      const found = tree.nearest(Float64Array.from(query), 0, 0.3);
      if (nearest.distanceTo(query) >= 0.3) assert.equal(found, Infinity);
      else {assertClose([found, ...[0, 1, 2].map((k) => tree.blend(tree.points, k))], [
          nearest.distanceTo(query),
          ...nearest,
        ]);}
    }
  }));
});

Deno.test("the hash finds what testing all pairs finds, whatever its cell size", async () => {
  let matches = 0;
  await fc.assert(fc.property(seeds, sides, fc.constantFrom(0.003, 0.1, 5), (seed, side, cell) => {
    const mesh = crumpled(side, side, seededRandom(seed));
    const points = rows(mesh.positions);
    const expected = [];
    trianglesOf(mesh).forEach((triangle, t) =>
      points.forEach((xyz, vertex) => {
        const point = new Vector3(...xyz);
        const height = point.clone().sub(triangle.a).dot(triangle.getNormal(new Vector3()));
        const own = mesh.triangles.subarray(3 * t, 3 * t + 3).includes(vertex);
        if (!own && Math.abs(height) < 0.1 && triangle.containsPoint(point)) expected.push(`${3 * t} ${vertex}`);
      })
    );
    const found = new VertexGrid(Int32Array.from(points.keys()), cell).hovering(mesh.positions, mesh.triangles, 0.1);
    assert.deepEqual(new Set(found.vertices.map((vertex, i) => `${found.triangles[i]} ${vertex}`)), new Set(expected));
    matches += expected.length;
  }));
  assert.ok(matches > 1000);
});

Deno.test("pairs are ordered outward from obstacles, then from the ends of chains, then from anywhere", () => {
  const pairs = new Contacts();
  for (const [a, b] of [[0, 1], [1, 2], [2, 3], [4, 5], [5, 6], [4, 7], [8, 9], [9, 10], [8, 10]]) {
    pairs.add(a, b, 0, 0, 1);
  }
  const { starts, columns } = orderPairs(pairs, Uint8Array.from({ length: 11 }, (_, i) => i === 3));
  const levels = [0, 1, 2].map((level) => [...columns.subarray(starts[level], starts[level + 1])]);
  assert.deepEqual(levels, [[2, 4, 6, 8], [1, 3, 7], [0, 5]]);
});
