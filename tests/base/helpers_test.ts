import assert from "node:assert/strict";
import { cached } from "../../lib/base/cached.ts";
import { Growing } from "../../lib/base/growing.ts";
import { parseNumber } from "../../lib/base/parse_number.ts";
import { nearestNames } from "../../lib/base/suggestions.ts";
import { uniqueNames } from "../../lib/base/unique_names.ts";
import { fc } from "../support/fast_check.ts";

Deno.test("a growing array holds what was pushed, whatever its first capacity", () => {
  fc.assert(fc.property(fc.array(fc.integer(), { size: "medium" }), fc.nat(4), (values, capacity) => {
    const growing = new Growing(Int32Array, capacity);
    for (const value of values) growing.push(value);
    assert.deepEqual([...growing.finish()], values);
  }));
});

Deno.test("a number is parsed from any of its spellings, and other words are not numbers", () => {
  fc.assert(fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
    const exponential = value.toExponential();
    for (const word of [String(value), exponential, exponential.replace("e", "D")]) {
      assert.ok(parseNumber(word) === value, word);
    }
  }));
  for (const word of ["", " 1", ".", "1e", "0x10", "1,5", "Infinity"]) assert.equal(parseNumber(word), NaN, word);
});

Deno.test("repeated names are made different, and each still starts with what it was", () => {
  const names = fc.array(fc.constantFrom("a", "b", "a#2", "a#3", "a#2#2"), { minLength: 1 });
  fc.assert(fc.property(names, (names) => {
    const unique = uniqueNames(names.map((name) => ({ name }))).map(({ name }) => name);
    assert.equal(new Set(unique).size, names.length);
    assert.equal(unique[0], names[0]);
    names.forEach((name, i) => assert.ok(unique[i].startsWith(name)));
  }));
});

Deno.test("a name with one wrong letter suggests the right name first", () => {
  const known = ["shoulder", "elbow", "wrist", "pelvis"];
  fc.assert(fc.property(fc.constantFrom(...known), fc.nat(4), (name, at) => {
    const misspelt = `${name.slice(0, at)}z${name.slice(at + 1)}`;
    assert.equal(nearestNames(misspelt, known)[0], name);
  }));
});

Deno.test("a cached function runs once for each object", () => {
  const copyOf = cached((list) => [...list]);
  const list = [1];
  assert.equal(copyOf(list), copyOf(list));
  assert.notEqual(copyOf(list), copyOf([1]));
});
