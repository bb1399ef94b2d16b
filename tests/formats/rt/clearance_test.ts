import { cross, length, subtract, vectorAt } from "../../../lib/math/vector.ts";
import { assertClose } from "../../support/assert.ts";
import { block, leaf, open, region } from "../../support/rt.ts";

const SOLIDS = [
  block("outer", [-10, -10, -10], [10, 10, 10]),
  block("inner", [-9, -9, -9], [9, 9, 9]),
  block("door", [4, -2, -2], [12, 2, 2]),
  block("copy", [4, -2, -2], [12, 2, 2]),
  block("longer", [4, -2, -2], [13, 2, 2]),
  block("half", [0, -3, 0], [14, 3, 3]),
  block("core", [-5, -5, -5], [5, 5, 9]),
].join("");

const treeOf = (operand) => operand.startsWith("{") ? operand : leaf(operand);
const minus = (left, right) => `{- ${treeOf(left)} ${treeOf(right)}}`;

async function areaOf(tree) {
  const { positions, triangles } = (await open(SOLIDS + region("r", tree), undefined, { objects: ["r"] })).mesh();
  let area = 0;
  for (let first = 0; first < triangles.length; first += 3) {
    const [a, b, c] = [0, 1, 2].map((corner) => vectorAt(positions, triangles[first + corner] * 3));
    area += length(cross(subtract(b, a), subtract(c, a))) / 2;
  }
  return area;
}

/** The two cubes' faces, less the opening in each, and the opening's sides through a wall of thickness 1. */
const shellArea = (width, height) => 6 * 400 + 6 * 324 - 2 * width * height + 2 * (width + height);

Deno.test("a cut that both operands of a subtraction share leaves no skin", async () => {
  for (const second of ["door", "copy", "longer"]) {
    assertClose(await areaOf(minus(minus("outer", "door"), minus("inner", second))), shellArea(4, 4), 0.1);
    assertClose(await areaOf(minus(minus("outer", minus("inner", second)), "door")), shellArea(4, 4), 0.1);
  }
});

Deno.test("nor does a shared cut that is itself a subtraction", async () => {
  const slot = minus("door", "half");
  assertClose(await areaOf(minus(minus("outer", slot), minus("inner", slot))), shellArea(4, 2), 0.1);
});

Deno.test("a cutter with an opening that is flush with its face leaves no crack", async () => {
  // The core hangs from the ceiling of the cavity: it covers 100 of that, and adds its end and four sides.
  assertClose(await areaOf(minus("outer", minus("inner", "core"))), 6 * 400 + 6 * 324 + 4 * 140, 0.1);
});
