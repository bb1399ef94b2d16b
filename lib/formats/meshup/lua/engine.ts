// fengari is Lua 5.3 with 32-bit integers. This makes every number a double, as in 5.1. It changes fengari itself,
// so only the worker may import it.
import type { Place } from "../../../base/errors.ts";
import { importCore, importLibraries, importOperations, type Untyped } from "../../../deps/fengari.ts";
import { generalText } from "./number_text.ts";

async function withProcess<T>(value: unknown, load: () => Promise<T>): Promise<T> {
  const real = Object.getOwnPropertyDescriptor(globalThis, "process")!;
  Object.defineProperty(globalThis, "process", { value, configurable: true });
  return await load().finally(() => Object.defineProperty(globalThis, "process", real));
}

// 5.1's remainder, by which 1 % 0.1 is 0.
(await importOperations()).luai_nummod = (_L: unknown, a: number, b: number): number => a - Math.floor(a / b) * b;

// The core reads its settings from the environment, for which a model should need no permission.
export const { lua, lauxlib, lobject, lstring, ltable } = await withProcess({
  env: { FENGARICONF: `{"LUA_COMPAT_FLOATSTRING":true}` },
}, importCore);

export type LuaState = Untyped;

const encoder = new TextEncoder();
const decoder = new TextDecoder();

export function toBytes(text: string): Uint8Array {
  return encoder.encode(text);
}

export function luaStringAt(L: LuaState, index: number): string {
  return decoder.decode(lauxlib.luaL_checkstring(L, index));
}

function useDoubles(): void {
  const { TValue } = lobject;
  const { lua_next } = lua;
  const { luaL_tolstring } = lauxlib;
  TValue.prototype.setivalue = TValue.prototype.setfltvalue;
  lua.lua_pushinteger = lua.lua_pushnumber;
  lua.lua_next = (L: LuaState, index: number): number => {
    const found = lua_next(L, index);
    const key = L.stack[L.top - 2];
    if (found && key.ttisinteger()) key.setfltvalue(key.value);
    return found;
  };
  lauxlib.luaL_checkinteger = (L: LuaState, index: number): number => Math.trunc(lauxlib.luaL_checknumber(L, index));
  lauxlib.luaL_optinteger = (L: LuaState, index: number, fallback: number): number =>
    lua.lua_isnoneornil(L, index) ? fallback : lauxlib.luaL_checkinteger(L, index);
  lobject.luaO_tostring = (L: LuaState, number: Untyped): void => {
    // Not by way of the stack, which has no free slot when `..` ends in a function's last register.
    number.setsvalue(lstring.luaS_bless(L, toBytes(generalText(number.value))));
  };
  lauxlib.luaL_tolstring = (L: LuaState, index: number): Uint8Array => {
    if (lua.lua_type(L, index) !== lua.LUA_TNUMBER) return luaL_tolstring(L, index);
    lua.lua_pushvalue(L, index);
    return lua.lua_tolstring(L, -1);
  };
}

const fileNames = new WeakMap<object, string | null>();

/** The innermost line of a user's file that is running. */
export function currentPlace(L: LuaState): Place | undefined {
  for (let call = L.ci; call; call = call.previous) {
    const prototype = call.func?.value?.p;
    if (!prototype?.source) continue;
    if (!fileNames.has(prototype)) {
      const source = decoder.decode(prototype.source.getstr());
      fileNames.set(prototype, source.startsWith("@") ? source.slice(1) : null);
    }
    const file = fileNames.get(prototype);
    if (file) return { file, line: prototype.lineinfo[call.l_savedpc - 1] };
  }
  return undefined;
}

/** Notes on each stored value where it was set, so that a fault found later can name its line. */
function rememberPlaces(): void {
  const { luaH_setfrom, luaH_get } = ltable;
  ltable.luaH_setfrom = (L: LuaState, table: Untyped, key: Untyped, value: Untyped): void => {
    luaH_setfrom(L, table, key, value);
    // The compiler also stores its constants through this, with no state.
    if (L && key.ttisstring() && !value.ttisnil()) luaH_get(L, table, key).place = currentPlace(L);
  };
}

useDoubles();
rememberPlaces();
// With no `process` fengari behaves as in a browser, and does not load the parts that use files or run commands.
const libraries = await withProcess(undefined, importLibraries);

export function newState(): LuaState {
  const L = lauxlib.luaL_newstate();
  for (const [name, open] of Object.entries(libraries)) lauxlib.luaL_requiref(L, toBytes(name), open, 1);
  lua.lua_settop(L, 0);
  return L;
}

const COMMENT_OR_STRING =
  /(?:--)?\[(=*)\[[^]*?(?:\]\1\]|$)|--.*|(["'])(?:\\[^]|(?!\2)[^\\\n])*\2?|\bgoto\b|\b0[xX][\da-fA-F]{8,}\b|(?<![\w.])\.?\d[\d.]*[dD][-+]?\d+\b/g;

/**
 * Compiles source as 5.1 reads it: an unknown escape is the letter itself, and `goto` is a name. Never bytecode.
 * Fortran's `1.5D-3`, an error in any Lua, is a number.
 */
export function compile(L: LuaState, source: string, chunkName: string): number {
  const modern = source.replace(/^#.*/, "").replace(COMMENT_OR_STRING, (token, _level, quoteMark) => {
    if (token === "goto") return "goto_";
    // fengari would wrap it to 32 bits.
    if (/^0x/i.test(token)) return String(Number(token));
    if (/^[.\d]/.test(token)) return token.replace(/d/i, "e");
    return quoteMark
      ? token.replace(/\\([^])/g, (escape, letter) => /[abfnrtv\\"'\n\d]/.test(letter) ? escape : letter)
      : token;
  });
  const bytes = toBytes(modern);
  return lauxlib.luaL_loadbufferx(L, bytes, bytes.length, toBytes(chunkName), toBytes("t"));
}
