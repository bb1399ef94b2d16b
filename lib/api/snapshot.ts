// Keeps a user's arguments as they were, whatever the user does to them later.
import { HISTORY, VISUAL } from "./internal.ts";

/** A copy of a `Matrix4`: 16 numbers, column by column. */
export class MatrixSnapshot {
  constructor(readonly elements: number[]) {}
}

/** A deep copy of numbers, lists, vectors, matrices and options. Functions, shapes and histories stay as they are. */
export function snapshot(value: unknown): unknown {
  if (typeof value !== "object" || value === null || VISUAL in value || HISTORY in value) return value;
  if (ArrayBuffer.isView(value)) return (value as Float64Array).slice();
  if (Symbol.iterator in value) return Array.from(value as Iterable<unknown>, snapshot);
  const { elements } = value as { elements?: ArrayLike<number> };
  if (elements?.length === 16) return new MatrixSnapshot(Array.from(elements));
  return Object.fromEntries(Object.entries(value).map(([name, entry]) => [name, snapshot(entry)]));
}
