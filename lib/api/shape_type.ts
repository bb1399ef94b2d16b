import type { Visual } from "../model/geometry.ts";
import type { CALL, VISUAL } from "./internal.ts";

/** Something to draw on a frame, from `box`, `sphere`, `cylinder`, `capsule` or `mesh`. Frames may share one. */
export interface Shape {
  /** @ignore */
  readonly [VISUAL]: Omit<Visual, "node">;
  /** @ignore */
  readonly [CALL]: { name: string; args: unknown[] };
}
