// Against three.js and closed forms.
import assert from "node:assert/strict";
import { Color, Matrix4, Vector3 } from "../../lib/deps/three.ts";
import { turnToYUp } from "../../lib/math/axis.ts";
import { determinant, multiply, rotation, transformDirection, transformPoint } from "../../lib/math/matrix.ts";
import { toLinear, toSrgb } from "../../lib/math/srgb.ts";
import { hasShear, matrixOf, splitShear, toTrs } from "../../lib/math/trs.ts";
import { cross, length, normalize } from "../../lib/math/vector.ts";
import { assertClose } from "../support/assert.ts";
import { fc } from "../support/fast_check.ts";

const number = fc.integer({ min: -300, max: 300 }).map((hundredths) => hundredths / 100);
const vector = fc.tuple(number, number, number);
const direction = vector.filter((value) => length(value) > 0.1).map(normalize);

/** Any affine matrix that does not squash space flat. */
const affineMatrix = fc.tuple(vector, vector, vector, vector)
  .map(([x, y, z, origin]) => Float64Array.of(...x, 0, ...y, 0, ...z, 0, ...origin, 1))
  .filter((matrix) => Math.abs(toThree(matrix).determinant()) > 0.1);

function toThree(matrix) {
  return new Matrix4().fromArray(matrix);
}

Deno.test("products, determinants and transformed points agree with three", () => {
  fc.assert(fc.property(affineMatrix, affineMatrix, vector, (a, b, point) => {
    assertClose(multiply(a, b), toThree(a).multiply(toThree(b)).elements);
    assertClose(determinant(a), toThree(a).determinant());
    assertClose(transformPoint(a, point), new Vector3(...point).applyMatrix4(toThree(a)));
  }));
});

Deno.test("rotations about an axis and cross products agree with three", () => {
  fc.assert(fc.property(direction, number, vector, (axis, angle, other) => {
    assertClose(rotation(axis, angle), new Matrix4().makeRotationAxis(new Vector3(...axis), angle).elements);
    assertClose(cross(axis, other), new Vector3(...axis).cross(new Vector3(...other)));
  }));
});

Deno.test("translation, rotation and scale give the matrix back, mirrored or not", () => {
  const factor = number.filter((value) => Math.abs(value) > 0.1);
  fc.assert(fc.property(vector, direction, number, fc.tuple(factor, factor, factor), (origin, axis, angle, scale) => {
    const turn = new Matrix4().makeRotationAxis(new Vector3(...axis), angle);
    const matrix = Float64Array.from(turn.scale(new Vector3(...scale)).setPosition(...origin).elements);
    assertClose(matrixOf(toTrs(matrix)), matrix);
  }));
});

Deno.test("any affine matrix is the product of two that have no shear", () => {
  fc.assert(fc.property(affineMatrix, (matrix) => {
    const { outer, inner } = splitShear(matrix);
    assertClose(multiply(outer, inner), matrix);
    assert.deepEqual([hasShear(outer), hasShear(inner)], [false, false]);
  }));
});

Deno.test("any up direction is turned onto +Y, with no mirror", () => {
  fc.assert(fc.property(fc.oneof(direction, fc.constantFrom([0, 1, 0], [0, -1, 0])), (up) => {
    const turn = turnToYUp(up);
    assertClose(transformDirection(turn, up), [0, 1, 0]);
    assertClose(determinant(turn), 1);
  }));
});

Deno.test("every 8-bit sRGB value becomes three's linear value, and comes back", () => {
  for (let byte = 0; byte < 256; byte++) {
    const value = byte / 255;
    assertClose(toLinear(value), new Color(value, 0, 0).convertSRGBToLinear().r, 1e-8);
    assertClose(toSrgb(toLinear(value)), value);
  }
});
