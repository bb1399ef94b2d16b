// Against closed forms.
import assert from "node:assert/strict";
import { boundsOf } from "../../lib/mesh/bounds.ts";
import { isClosed } from "../../lib/mesh/closed.ts";
import { hullOf } from "../../lib/mesh/hull.ts";
import { boxMesh, capsuleMesh, cylinderMesh, sphereMesh } from "../../lib/mesh/shapes.ts";
import { assertClose } from "../support/assert.ts";
import { fc } from "../support/fast_check.ts";
import { volumeOf } from "../support/rt.ts";

const size = fc.integer({ min: 1, max: 40 }).map((quarters) => quarters / 4);

Deno.test("a box has its size and volume", () => {
  fc.assert(fc.property(fc.tuple(size, size, size), ([x, y, z]) => {
    const mesh = boxMesh([x, y, z]);
    const { min, max } = boundsOf(mesh.positions);
    assertClose([...min, ...max], [-x / 2, -y / 2, -z / 2, x / 2, y / 2, z / 2]);
    assertClose(volumeOf(mesh), x * y * z);
  }));
});

Deno.test("round shapes lie inside the true shape, and fill most of it", () => {
  fc.assert(fc.property(size, size, (radius, length) => {
    const ball = 4 / 3 * Math.PI * radius ** 3;
    const tube = Math.PI * radius ** 2 * length;
    const shapes = [
      [sphereMesh(radius), ball],
      [cylinderMesh(radius, length), tube],
      [cylinderMesh([radius, 0], length), tube / 3],
      [capsuleMesh(radius, length + 2 * radius), tube + ball],
    ];
    for (const [mesh, volume] of shapes) {
      const share = volumeOf(mesh) / volume;
      assert.ok(share > 0.95 && share < 1, `the mesh fills ${share} of the shape`);
    }
  }));
});

Deno.test("a tetrahedron is closed, unless it lacks a face or is inside out", () => {
  const positions = Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1);
  const triangles = Uint32Array.of(0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3);
  assert.equal(isClosed({ positions, triangles }), true);
  assert.equal(isClosed({ positions, triangles: triangles.slice(3) }), false);
  assert.equal(isClosed({ positions, triangles: triangles.toReversed() }), false);
});

Deno.test("the hull of some points has their bounds", () => {
  const points = fc.array(fc.tuple(size, size, size), { minLength: 1, size: "medium" });
  fc.assert(fc.property(points, (points) => {
    assert.deepEqual(boundsOf(hullOf(points.flat())), boundsOf(points.flat()));
  }));
});
