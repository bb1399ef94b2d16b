// Multiplies a node's arc on the left for good, as a change of its parent needs.
import { inverse, type Mat4, multiply } from "../math/matrix.ts";
import type { Model } from "./model.ts";
import { type Operand, type Operation, productOf, replacesStack } from "./operation.ts";

function actsOn({ nodes }: Operation, node: number): boolean {
  return Array.prototype.includes.call(nodes, node);
}

/** Gives an operation another matrix for one of its nodes, unless `newMatrix` returns the old one. */
function withMatrixFor(operation: Operation, node: number, newMatrix: (operation: Operation) => Operand): Operation[] {
  const matrix = actsOn(operation, node) ? newMatrix(operation) : operation.matrix;
  if (matrix === operation.matrix) return [operation];
  const others = Array.from(operation.nodes).filter((other) => other !== node);
  return [...others.length > 0 ? [{ ...operation, nodes: others }] : [], { ...operation, nodes: [node], matrix }];
}

/**
 * From now on the node's arc is `change` times what it was, whatever moves it. Where its stack is replaced, its world
 * matrix stays the same. The model's tree, joints and clips may be changed.
 */
export function prependToArc(model: Model, node: number, change: Mat4): void {
  const back = inverse(change)!;

  // The user's operations will apply after the change, so they are rewritten for it.
  model.operations = model.operations.flatMap((operation) => {
    return withMatrixFor(operation, node, ({ operator, matrix, placesFrame }) => {
      if (placesFrame) return matrix;
      if (operator === "lmul") return productOf(productOf(change, matrix), back);
      if (operator === "rarc") return productOf(change, matrix);
      return operator === "rstack" ? productOf(matrix, back) : matrix;
    });
  });

  // If the arc always starts with its rest matrix, the change becomes part of that.
  const motions = model.clips.flatMap((clip) => clip.motions).filter((motion) => motion.node === node);
  const scripts = model.clips.flatMap((clip) => clip.scripts);
  const isScripted = scripts.some(({ operations }) => operations.flat().some((operation) => actsOn(operation, node)));
  const lastPlacing = model.operations.findLastIndex((operation) => operation.placesFrame && actsOn(operation, node));
  if (!isScripted && lastPlacing < 0 && motions.every(({ operator }) => operator === "rmul")) {
    const jointed = model.joints.byNode.get(node);
    if (jointed) model.joints.byNode.set(node, { ...jointed, before: multiply(change, jointed.before) });
    model.tree.arc(node).set(multiply(change, model.tree.arc(node)));
    return;
  }

  // Otherwise it applies after the clips and their scripts, so a stack that a script gives must take it back.
  model.operations.splice(lastPlacing + 1, 0, { operator: "lmul", nodes: [node], matrix: change, placesFrame: true });
  const scriptMatrix = (operation: Operation): Operand => {
    return replacesStack(operation) ? productOf(operation.matrix, back) : operation.matrix;
  };
  for (const script of isScripted ? scripts : []) {
    script.operations = script.operations.map((list) => list.flatMap((one) => withMatrixFor(one, node, scriptMatrix)));
  }
}
