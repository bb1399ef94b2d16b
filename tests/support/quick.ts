/**
 * Whether this is `./dev test --quick`. It skips the tests on other people's files and those made by `slowTest`, and
 * gives the fuzz tests a tenth of their inputs.
 */
export const IS_QUICK = Deno.env.get("ARCSTACK_QUICK") === "1";

/** How many of a fuzz test's inputs to try in this run. */
export function runsToTry(runs) {
  return IS_QUICK ? Math.ceil(runs / 10) : runs;
}

/** A test that is slow on purpose, since it reaches a limit or runs a long simulation. */
export function slowTest(name, fn) {
  Deno.test({ name, fn, ignore: IS_QUICK });
}
