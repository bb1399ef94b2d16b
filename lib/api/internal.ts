// How our own code reaches inside a Scene, a Pose or a Shape. mod.ts does not export these keys.

export const HISTORY: unique symbol = Symbol("history");
export const INSTANT: unique symbol = Symbol("instant");
export const VISUAL: unique symbol = Symbol("visual");
export const CALL: unique symbol = Symbol("call");
