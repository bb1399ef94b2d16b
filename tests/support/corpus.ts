import assert from "node:assert/strict";
import { IS_QUICK } from "./quick.ts";

const root = Deno.env.get("ARCSTACK_CORPUS");

/** The path of one of other people's files. */
export function corpus(path = "") {
  return `${root}/${path}`;
}

/** The names in one of their folders that match. There must be some, or a loop over them would check nothing. */
export function corpusNames(folder, pattern) {
  const names = Array.from(Deno.readDirSync(corpus(folder)), ({ name }) => name).filter((name) => pattern.test(name));
  assert.ok(names.length > 0, `nothing in ${corpus(folder)} matches ${pattern}`);
  return names.sort();
}

/** A test on other people's files, skipped in a quick run, and unless ARCSTACK_CORPUS names their folder. */
export function corpusTest(name, fn) {
  Deno.test({ name, fn, ignore: IS_QUICK || !root });
}
