// From a user's matrix, or function of time, to a checked one of ours.
import { ArcstackError, messageOf, UsageError } from "../base/errors.ts";
import type { Mat4 } from "../math/matrix.ts";
import type { Operand } from "../model/operation.ts";
import type { Matrix4 } from "./three_types.ts";

/** three's `Matrix4`, or 16 numbers row by row. */
export type Matrix = Matrix4 | ArrayLike<number>;

/** A matrix, or a function that gives one for a time in seconds. */
export type MatrixArgument = Matrix | ((time: number) => Matrix);

/** Returns false if the value is not a matrix of finite numbers. */
function copyInto(out: Mat4, matrix: Matrix): boolean {
  // three keeps its numbers column by column, as we do. A plain list is written row by row.
  const columns = (matrix as Matrix4 | undefined)?.elements;
  const values = columns ?? matrix as ArrayLike<number>;
  if (values?.length !== 16) return false;
  for (let i = 0; i < 16; i++) {
    const row = i & 3;
    const column = i >> 2;
    const value = values[columns ? i : row * 4 + column];
    if (!Number.isFinite(value)) return false;
    out[i] = value;
  }
  return true;
}

function describe(value: unknown): string {
  const shown = (value as Matrix4 | undefined)?.elements ?? value;
  const found = Deno.inspect(shown, { breakLength: Infinity, compact: true });
  return `expected a Matrix4 or 16 finite numbers, found ${found}.`;
}

/** A checked copy, so that later changes to the caller's matrix do not reach the scene. */
export function toMat4(matrix: Matrix, what: string): Mat4 {
  const out = new Float64Array(16);
  if (!copyInto(out, matrix)) throw new UsageError(`${what}: ${describe(matrix)}`);
  return out;
}

/** Calls a user's function of time, turning whatever it throws into one of our errors. */
export function callAt<T>(time: number, ofTime: (time: number) => T, what: string): T {
  try {
    return ofTime(time);
  } catch (cause) {
    throw Object.assign(new ArcstackError(`${what} failed at time ${time}: ${messageOf(cause)}`), { cause });
  }
}

export function toOperand(argument: MatrixArgument, what: string): Operand {
  if (typeof argument !== "function") return toMat4(argument, what);
  const out = new Float64Array(16);
  return (time) => {
    const matrix = callAt(time, argument, what);
    if (!copyInto(out, matrix)) throw new ArcstackError(`${what} at time ${time}: ${describe(matrix)}`);
    return out;
  };
}
