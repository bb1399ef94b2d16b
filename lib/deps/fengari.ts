// fengari, module by module, so that the core can be adjusted before the libraries load.

// deno-lint-ignore no-explicit-any -- fengari ships no types
export type Untyped = any;

/** The basic operations, which the core copies as it loads. */
export async function importOperations(): Promise<Untyped> {
  return (await import("npm:fengari@0.1.5/src/llimits.js")).default;
}

export async function importCore(): Promise<Record<"lua" | "lauxlib" | "lobject" | "lstring" | "ltable", Untyped>> {
  return {
    lua: (await import("npm:fengari@0.1.5/src/lua.js")).default,
    lauxlib: (await import("npm:fengari@0.1.5/src/lauxlib.js")).default,
    lobject: (await import("npm:fengari@0.1.5/src/lobject.js")).default,
    lstring: (await import("npm:fengari@0.1.5/src/lstring.js")).default,
    ltable: (await import("npm:fengari@0.1.5/src/ltable.js")).default,
  };
}

/** The opening functions of the harmless libraries, which copy the core's functions as they load. */
export async function importLibraries(): Promise<Record<string, Untyped>> {
  const all = (await import("npm:fengari@0.1.5/src/lualib.js")).default;
  const { luaopen_coroutine: coroutine, luaopen_math: math, luaopen_string: string, luaopen_table: table } = all;
  return { _G: all.luaopen_base, coroutine, math, string, table };
}
