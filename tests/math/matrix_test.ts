import { Matrix4, Quaternion, Vector3 } from "../../lib/deps/three.ts";
import { inverse, multiply } from "../../lib/math/matrix.ts";
import { decompose } from "../../lib/math/quaternion.ts";
import { assertClose } from "../support/assert.ts";
import { fc } from "../support/fast_check.ts";

const part = fc.integer({ min: -1000, max: 1000 }).map((value) => value / 1000);
const quaternion = fc.tuple(part, part, part, part).filter((q) => Math.hypot(...q) > 0.1).map((q) =>
  new Quaternion(...q).normalize()
);

Deno.test("inverse and decompose agree with three", async () => {
  await fc.assert(
    fc.property(fc.array(fc.integer({ min: -3, max: 3 }), { minLength: 16, maxLength: 16 }), (numbers) => {
      const theirs = new Matrix4().fromArray(numbers);
      fc.pre(theirs.determinant() !== 0);
      assertClose(inverse(Float64Array.from(numbers)), theirs.invert().elements, 1e-9);
    }),
  );
  await fc.assert(fc.property(quaternion, fc.constantFrom(2, -2), (rotation, x) => {
    const matrix = new Matrix4().compose(new Vector3(1, 2, 3), rotation, new Vector3(x, 3, 4));
    const found = decompose(multiply(Float64Array.from(matrix.elements)));
    assertClose([...found.scale, Math.abs(rotation.dot(new Quaternion(...found.rotation)))], [x, 3, 4, 1]);
  }));
});
