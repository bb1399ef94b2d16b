import { eulerAngles } from "../../lib/math/euler.ts";
import { multiply, rotation } from "../../lib/math/matrix.ts";
import { assertClose } from "../support/assert.ts";
import { fc } from "../support/fast_check.ts";

Deno.test("Euler angles in any order give the rotation back, and in gimbal lock keep the last one", async () => {
  const orders = fc.shuffledSubarray([0, 1, 2], { minLength: 3 });
  const angle = fc.double({ min: -3, max: 3, noNaN: true });
  const middle = fc.constantFrom(Math.PI / 2, -Math.PI / 2, 0.3, -1.2);
  await fc.assert(fc.property(orders, fc.tuple(angle, middle, angle), (order, angles) => {
    const turns = order.map((axis, i) => rotation([0, 1, 2].map((other) => +(other === axis)), angles[i]));
    assertClose(eulerAngles(multiply(...turns), order, [angles[0] + 0.1, angles[1], angles[2]]), angles);
  }));
});
