// The five operations on an arc, as data. lib/pose/arcs.ts applies them.
import { type Mat4, multiplyInto } from "../math/matrix.ts";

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
  /** It is part of one frame's own matrix, such as a function of time: it comes first, and `clean` keeps it. */
  placesFrame?: boolean;
}

export function operandAt(matrix: Operand, time: number): Mat4 {
  return typeof matrix === "function" ? matrix(time) : matrix;
}

export function actsOn({ nodes }: Operation, node: number): boolean {
  return Array.prototype.includes.call(nodes, node);
}

export function replacesArc({ operator }: Operation): boolean {
  return operator === "rarc" || operator === "rboth";
}

export function replacesStack({ operator }: Operation): boolean {
  return operator === "rstack" || operator === "rboth";
}

/** left * right. It is a function of time only if one of the two is. */
export function productOf(left: Operand, right: Operand): Operand {
  const product = new Float64Array(16);
  const productAt = (time: number): Mat4 => {
    multiplyInto(product, 0, operandAt(left, time), 0, operandAt(right, time), 0);
    return product;
  };
  return typeof left === "function" || typeof right === "function" ? productAt : productAt(0);
}

/** The same operations, less those that a later one replaces. So a stream of `rarc` costs no more than its last. */
export function withoutReplaced(operations: Operation[]): Operation[] {
  if (operations.every(({ operator }) => operator === "rmul" || operator === "lmul")) return operations;

  // Go backwards, and note the nodes whose arc or stack is still to be replaced.
  const newArcs = new Set<number>();
  const newStacks = new Set<number>();
  const kept: Operation[] = [];
  for (const operation of operations.toReversed()) {
    const { operator, placesFrame } = operation;
    const changesArc = operator !== "rstack";
    const changesStack = replacesStack(operation);
    const hasEffect = (node: number): boolean =>
      (changesArc && !newArcs.has(node)) || (changesStack && !newStacks.has(node));
    const nodes = Array.from(operation.nodes).filter((node) => placesFrame || hasEffect(node));
    if (nodes.length > 0) kept.push(nodes.length === operation.nodes.length ? operation : { ...operation, nodes });
    for (const node of nodes) {
      if (replacesArc(operation)) newArcs.add(node);
      if (changesStack) newStacks.add(node);
    }
  }
  return kept.reverse();
}
