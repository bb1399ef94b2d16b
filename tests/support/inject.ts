/** Replaces a property until the result is disposed of: `using _ = inject(Deno, "renameSync", failing)`. */
export function inject(object, name, value) {
  const original = Object.getOwnPropertyDescriptor(object, name);
  Object.defineProperty(object, name, { value, configurable: true, writable: true });
  return {
    [Symbol.dispose]() {
      if (original) Object.defineProperty(object, name, original);
      else delete object[name];
    },
  };
}

/** Makes Deno say that it runs on another system. */
export function injectSystem(os) {
  return inject(Deno, "build", { ...Deno.build, os });
}
