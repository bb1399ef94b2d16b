// fengari, module by module, so that the core can be adjusted before the libraries load.

// deno-lint-ignore no-explicit-any -- fengari ships no types
export type Untyped = any;

export async function importCore(): Promise<Record<"lua" | "lauxlib" | "lobject" | "ltable", Untyped>> {
  return {
    lua: (await import("npm:fengari@0.1.5/src/lua.js")).default,
    lauxlib: (await import("npm:fengari@0.1.5/src/lauxlib.js")).default,
    lobject: (await import("npm:fengari@0.1.5/src/lobject.js")).default,
    ltable: (await import("npm:fengari@0.1.5/src/ltable.js")).default,
  };
}

/** The opening functions of the harmless libraries, which copy the core's functions as they load. */
export async function importLibraries(): Promise<Record<string, Untyped>> {
  return {
    _G: (await import("npm:fengari@0.1.5/src/lbaselib.js")).default.luaopen_base,
    coroutine: (await import("npm:fengari@0.1.5/src/lcorolib.js")).default.luaopen_coroutine,
    math: (await import("npm:fengari@0.1.5/src/lmathlib.js")).default.luaopen_math,
    string: (await import("npm:fengari@0.1.5/src/lstrlib.js")).default.luaopen_string,
    table: (await import("npm:fengari@0.1.5/src/ltablib.js")).default.luaopen_table,
  };
}
