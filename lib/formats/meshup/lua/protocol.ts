// What the Lua worker and its caller say to each other.
import type { Place } from "../../../base/errors.ts";
import type { Limits } from "../../../base/limits.ts";

/** Functions and the like arrive as undefined. */
export type LuaValue = undefined | boolean | number | string | LuaTable;

export interface LuaTable {
  /** The values at 1, 2, 3..., closed up if there are holes. */
  list: LuaValue[];
  hasHoles: boolean;
  /** Each with the place where it was set. */
  fields: Map<string, { value: LuaValue; place?: Place }>;
}

/** A file that a script may read, or the reason why not. */
export type ScriptFile = { name: string; text: string } | { problem: string; forbidden: boolean };

export interface Request {
  main: { name: string; text: string };
  /** By the names that the script used. */
  files: Map<string, ScriptFile>;
  limits: Limits;
}

export type Reply =
  | { kind: "ready" }
  | { kind: "needs"; name: string }
  | { kind: "done"; model: LuaValue; output: string }
  | { kind: "failed"; message: string; place?: Place; output: string }
  | { kind: "limit"; limit: keyof Limits; place?: Place; output: string };
