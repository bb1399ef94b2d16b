const root = Deno.env.get("ARCSTACK_CORPUS");

/** The path of one of other people's files. */
export function corpus(path = "") {
  return `${root}/${path}`;
}

/** A test on other people's files, skipped unless ARCSTACK_CORPUS names their folder. */
export function corpusTest(name, fn) {
  Deno.test({ name, fn, ignore: !root });
}
