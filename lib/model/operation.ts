// The five operations on an arc, as data. lib/pose/arcs.ts applies them.
import type { Mat4 } from "../math/matrix.ts";

export const OPERATORS = ["rmul", "lmul", "rarc", "rstack", "rboth"] as const;

/**
 * A frame's world matrix is S * A, where the stack S is its parent's world matrix and A is its arc. With an operand M:
 * - `rmul`: A = A * M, a change in the frame's own axes
 * - `lmul`: A = M * A, a change in its parent's axes
 * - `rarc`: A = M
 * - `rstack`: S = M
 * - `rboth`: S = M, and A is the identity
 */
export type Operator = typeof OPERATORS[number];

/** A matrix, or a function from seconds to one. A function may return the same array each time. */
export type Operand = Mat4 | ((time: number) => Mat4);

export interface Operation {
  operator: Operator;
  nodes: ArrayLike<number>;
  matrix: Operand;
  /** It stands for one frame's own matrix, given as a function of time: it comes first, and `clean` keeps it. */
  placesFrame?: boolean;
}

export function operandAt(matrix: Operand, time: number): Mat4 {
  return typeof matrix === "function" ? matrix(time) : matrix;
}

export function replacesStack({ operator }: Operation): boolean {
  return operator === "rstack" || operator === "rboth";
}
