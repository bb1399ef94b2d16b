// The check on solids must be able to fail.
import assert from "node:assert/strict";
import { boxMesh } from "../../lib/mesh/shapes.ts";
import { assertSolid } from "./rt.ts";

Deno.test("a mesh that is empty, open, inside out or flat is no solid", () => {
  const { positions, triangles } = boxMesh([1, 2, 3]);
  assertSolid({ positions, triangles }, "the box");
  const broken = [
    [triangles.slice(0, 0), /is empty/],
    [triangles.slice(3), /is open/],
    [triangles.toReversed(), /faces inward/],
    [Uint32Array.of(0, 1, 2, 2, 1, 0), /is flat/],
  ];
  for (const [triangles, message] of broken) {
    assert.throws(() => assertSolid({ positions, triangles }, "the box"), message);
  }
});
