import assert from "node:assert/strict";
import { ArcstackError } from "../../lib/base/errors.ts";

/** Compares two numbers, or two lists of them, within an absolute tolerance. NaN never passes. */
export function assertClose(actual, expected, tolerance = 1e-9, what = "value") {
  const [found, wanted] = [actual, expected].map((value) => typeof value === "number" ? [value] : [...value]);
  assert.equal(found.length, wanted.length, `${what}: lengths differ`);
  found.forEach((value, i) => {
    if (!(Math.abs(value - wanted[i]) <= tolerance)) {
      assert.fail(`${what}[${i}] is ${value}, expected ${wanted[i]} within ${tolerance}`);
    }
  });
}

/** Expects one of our own errors, with a message that matches. */
export async function assertRefused(action, message) {
  await assert.rejects(async () => await action(), (error) => {
    assert.ok(error instanceof ArcstackError, error.stack);
    assert.match(error.message, message);
    return true;
  });
}
