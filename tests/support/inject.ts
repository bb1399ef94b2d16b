/** Replaces a property until the result is disposed of: `using _ = inject(Deno, "renameSync", failing)`. */
export function inject(object, name, value) {
  const original = object[name];
  object[name] = value;
  return { [Symbol.dispose]: () => void (object[name] = original) };
}

/** Makes Deno say that it runs on another system. */
export function injectSystem(os) {
  return inject(Deno, "build", { ...Deno.build, os });
}
