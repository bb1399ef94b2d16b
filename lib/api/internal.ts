// How our own code reaches inside a Scene or a Pose. mod.ts does not export these keys.

export const HISTORY: unique symbol = Symbol("history");
export const INSTANT: unique symbol = Symbol("instant");
