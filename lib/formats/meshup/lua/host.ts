// The few functions that library.lua cannot write in Lua. They are all that a model can reach outside itself.
import { compile, lauxlib, lua, type LuaState, luaStringAt, toBytes } from "./engine.ts";
import { exponentialText, generalText } from "./number_text.ts";
import type { ScriptFile } from "./protocol.ts";

export interface HostAccess {
  write(text: string): void;
  read(name: string): ScriptFile;
}

/** Pushes the function that argument 1 names, itself or by its level in the call stack. False if there is none. */
function pushFunction(L: LuaState, record = new lua.lua_Debug()): boolean {
  if (lua.lua_isfunction(L, 1)) {
    lua.lua_pushvalue(L, 1);
    return lua.lua_getinfo(L, toBytes(">Sf"), record);
  }
  return lua.lua_getstack(L, lauxlib.luaL_optinteger(L, 1, 1), record) && lua.lua_getinfo(L, toBytes("Slf"), record);
}

/** Which upvalue of the function on top of the stack is its environment; 0 if it uses no globals. */
function environmentSlot(L: LuaState): number {
  for (let slot = 1, name; (name = lua.lua_getupvalue(L, -1, slot)); slot++) {
    lua.lua_pop(L, 1);
    if (String.fromCharCode(...name) === "_ENV") return slot;
  }
  return 0;
}

function getfenv(L: LuaState): number {
  const slot = pushFunction(L) ? environmentSlot(L) : 0;
  if (slot > 0) lua.lua_getupvalue(L, -1, slot);
  else lua.lua_pushglobaltable(L);
  return 1;
}

function setfenv(L: LuaState): number {
  lauxlib.luaL_checktype(L, 2, lua.LUA_TTABLE);
  if (!pushFunction(L)) return lauxlib.luaL_argerror(L, 1, toBytes("invalid level"));
  const slot = environmentSlot(L);
  if (slot === 0) return 1;
  // Sibling functions share the upvalue, so this one gets a fresh one, borrowed from an empty chunk.
  compile(L, "", "=(environment)");
  lua.lua_pushvalue(L, 2);
  lua.lua_setupvalue(L, -2, 1);
  lua.lua_upvaluejoin(L, -2, slot, -1, 1);
  lua.lua_pop(L, 1);
  return 1;
}

function getinfo(L: LuaState): number {
  const record = new lua.lua_Debug();
  if (!pushFunction(L, record)) return 0;
  lua.lua_newtable(L);
  for (const key of ["source", "short_src", "what", "currentline", "linedefined"]) {
    const value = key === "short_src" ? record.source.subarray(1) : record[key];
    if (typeof value === "number") lua.lua_pushnumber(L, value);
    else lua.lua_pushstring(L, value);
    lua.lua_setfield(L, -2, toBytes(key));
  }
  return 1;
}

function results(L: LuaState, ...values: (string | undefined)[]): number {
  for (const value of values) lua.lua_pushstring(L, value === undefined ? null : toBytes(value));
  return values.length;
}

/** Pushes the table that library.lua is given. */
export function pushHost(L: LuaState, outside: HostAccess): void {
  lauxlib.luaL_newlib(L, {
    getfenv,
    setfenv,
    getinfo,
    e: (L: LuaState): number => results(L, exponentialText(lauxlib.luaL_checknumber(L, 1), lua.lua_tonumber(L, 2))),
    g: (L: LuaState): number => results(L, generalText(lauxlib.luaL_checknumber(L, 1), lua.lua_tonumber(L, 2))),
    write: (L: LuaState): number => (outside.write(luaStringAt(L, 1)), 0),
    compile: (L: LuaState): number =>
      compile(L, luaStringAt(L, 1), luaStringAt(L, 2)) === lua.LUA_OK ? 1 : results(L, undefined, luaStringAt(L, -1)),
    // A search for a module passes over forbidden places; any other attempt to read there is an error.
    read: (L: LuaState): number => {
      const file = outside.read(luaStringAt(L, 1));
      const searching = lua.lua_toboolean(L, 2);
      if ("text" in file) return results(L, file.text, file.name);
      results(L, undefined, file.problem);
      return file.forbidden && !searching ? lua.lua_error(L) : 2;
    },
  });
}
