// Copies a model's tables out of Lua.
import { lauxlib, ltable, lua, type LuaState, luaStringAt, toBytes } from "./engine.ts";
import type { LuaTable, LuaValue } from "./protocol.ts";

const ROOT_KEYS = ["frames", "configuration", "points", "animation_settings"];

/** Looked up by name in a table that has a metatable, which may supply them. */
const INHERITED_KEYS =
  `name parent joint joint_frame r E visuals points body point coordinates color draw_line line_width src geometry box
  sphere capsule cylinder radius length rows segments dimensions scale translate mesh_center rotate axis angle axis_front
  axis_up axis_right`.split(/\s+/);

/** frames, a frame, visuals, a visual, geometry, box, dimensions: nothing deeper is ever read. */
const DEEPEST = 7;

/** The value on top of the stack. Tables are visited once each, level by level, so cycles and depth do no harm. */
export function extractModel(L: LuaState): LuaValue {
  const copies = new Map<unknown, LuaTable>();
  const pending: [number, LuaTable, number][] = [];
  let depth = 0;
  const top = (): LuaValue => {
    const type = lua.lua_type(L, -1);
    if (type === lua.LUA_TNUMBER) return lua.lua_tonumber(L, -1);
    if (type === lua.LUA_TSTRING) return luaStringAt(L, -1);
    if (type !== lua.LUA_TTABLE) return type === lua.LUA_TBOOLEAN ? lua.lua_toboolean(L, -1) : undefined;
    const pointer = lua.lua_topointer(L, -1);
    if (!copies.has(pointer)) {
      copies.set(pointer, { list: [], hasHoles: false, fields: new Map() });
      lua.lua_pushvalue(L, -1);
      pending.push([lauxlib.luaL_ref(L, lua.LUA_REGISTRYINDEX), copies.get(pointer)!, depth]);
    }
    return copies.get(pointer);
  };

  const model = top();
  for (const [reference, copy, level] of pending) {
    if (level > DEEPEST) break;
    depth = level + 1;
    lua.lua_settop(L, 0);
    lua.lua_rawgeti(L, lua.LUA_REGISTRYINDEX, reference);
    const numbered: [number, LuaValue][] = [];
    for (lua.lua_pushnil(L); lua.lua_next(L, 1); lua.lua_pop(L, 1)) {
      if (lua.lua_type(L, 2) === lua.LUA_TNUMBER) numbered.push([lua.lua_tonumber(L, 2), top()]);
      else if (lua.lua_type(L, 2) === lua.LUA_TSTRING && (copy !== model || ROOT_KEYS.includes(luaStringAt(L, 2)))) {
        const { place } = ltable.luaH_get(L, lua.lua_topointer(L, 1), L.stack[L.top - 2]);
        copy.fields.set(luaStringAt(L, 2), { value: top(), place });
      }
    }
    numbered.sort((a, b) => a[0] - b[0]);
    copy.list = numbered.map(([, value]) => value);
    copy.hasHoles = numbered.some(([key], index) => key !== index + 1);
    if (!lua.lua_getmetatable(L, 1)) continue;
    for (const key of (copy === model ? ROOT_KEYS : INHERITED_KEYS).filter((key) => !copy.fields.has(key))) {
      lua.lua_settop(L, 1);
      lua.lua_pushcfunction(L, (L: LuaState) => (lua.lua_getfield(L, 1, toBytes(key)), 1));
      lua.lua_pushvalue(L, 1);
      const value = lua.lua_pcall(L, 1, 1, 0) === lua.LUA_OK ? top() : undefined;
      if (value !== undefined) copy.fields.set(key, { value });
    }
  }
  return model;
}
