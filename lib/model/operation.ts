// The five operations on an arc, as data. lib/pose/arcs.ts applies them.
import type { Mat4 } from "../math/matrix.ts";

export const OPERATORS = ["rmul", "lmul", "rarc", "rstack", "rboth"] as const;

/** With stack S, arc A and argument M: rmul A = A*M; lmul A = M*A; rarc A = M; rstack S = M; rboth S = M and A = I. */
export type Operator = typeof OPERATORS[number];

export interface Operation {
  operator: Operator;
  nodes: ArrayLike<number>;
  /** A function may return the same array each time. */
  matrix: Mat4 | ((time: number) => Mat4);
  /** It stands for one frame's own matrix, given as a function of time: it comes first, and `clean` keeps it. */
  placesFrame?: boolean;
}

export function operandAt(matrix: Operation["matrix"], time: number): Mat4 {
  return typeof matrix === "function" ? matrix(time) : matrix;
}

export function replacesStack({ operator }: Operation): boolean {
  return operator === "rstack" || operator === "rboth";
}
