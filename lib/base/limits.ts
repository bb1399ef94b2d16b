import { ArcstackError, type Place } from "./errors.ts";

/** The sizes past which input is refused. */
export interface Limits {
  /** Bytes of one file that is read whole. */
  fileBytes: number;
  /** Nodes in one scene, after instances are expanded. */
  nodes: number;
  /** Levels of nesting inside a file: brackets, elements, boolean trees, included files. */
  nesting: number;
  /** Frames of a motion, a simulation or a video. */
  frames: number;
  /** Vertices of one mesh. */
  vertices: number;
  /** Pixels along one side of a picture or texture. */
  imageSide: number;
  /** Rows or segments of a generated shape. */
  segments: number;
  /** Instructions that a Lua model may run. */
  luaSteps: number;
  /** Bytes of memory that a Lua model may use. */
  luaBytes: number;
  /** Seconds of processor time that a Lua model may use. */
  luaSeconds: number;
  /** Numbers in the factored matrix of a cloth simulation: about 170 for each vertex of a large sheet. */
  clothNumbers: number;
  /** Vertices of the solids that go into one BRL-CAD boolean, which needs over 1 KB for each. */
  booleanVertices: number;
}

/**
 * The limits in force in this process. Assign to one to raise it; `--limit NAME=VALUE` does the same.
 *
 * @example
 * ```ts
 * import { limits } from "../../mod.ts";
 * limits.nodes = 5_000_000;
 * ```
 */
export const limits: Limits = {
  fileBytes: 512 * 2 ** 20,
  nodes: 1_000_000,
  nesting: 1000,
  frames: 5_000_000,
  vertices: 20_000_000,
  imageSide: 8192,
  segments: 1024,
  luaSteps: 30_000_000,
  luaBytes: 256 * 2 ** 20,
  luaSeconds: 10,
  clothNumbers: 40_000_000,
  booleanVertices: 500_000,
};

const MEANING: Record<keyof Limits, string> = {
  fileBytes: "bytes in a file",
  nodes: "nodes",
  nesting: "levels of nesting",
  frames: "frames",
  vertices: "vertices",
  imageSide: "pixels a side",
  segments: "rows or segments",
  luaSteps: "Lua steps (an endless loop?)",
  luaBytes: "bytes of Lua memory (a runaway string or table?)",
  luaSeconds: "seconds of Lua (an endless loop?)",
  clothNumbers: "numbers in the cloth's factored matrix",
  booleanVertices: "vertices in one boolean",
};

export function limitError(name: keyof Limits, place?: Place, found?: number): ArcstackError {
  return new ArcstackError(
    `more than the limit of ${limits[name]} ${MEANING[name]}${found === undefined ? "" : `: found ${found}`}. ` +
      `If that is intended, raise it with --limit ${name}=N, or limits.${name} in code.`,
    place,
  );
}

/** Call before allocating for a count that came from a file or a flag. */
export function checkLimit(name: keyof Limits, count: number, place?: Place): void {
  if (!(count <= limits[name])) throw limitError(name, place, count);
}
