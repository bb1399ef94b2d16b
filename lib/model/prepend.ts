// Multiplies a node's arc on the left for good, as a change of its parent needs.
import { inverse, type Mat4, multiply } from "../math/matrix.ts";
import type { Model } from "./model.ts";
import { actsOn, type Operation, productOf, replacesStack } from "./operation.ts";

type Step = Pick<Operation, "operator" | "matrix">;

/** Takes one node out of an operation, and gives it other steps instead. `steps` may return undefined for no change. */
function withStepsFor(
  operation: Operation,
  node: number,
  steps: (operation: Operation) => Step[] | undefined,
): Operation[] {
  const own = actsOn(operation, node) ? steps(operation) : undefined;
  if (!own) return [operation];
  const others = Array.from(operation.nodes).filter((other) => other !== node);
  return [
    ...others.length > 0 ? [{ ...operation, nodes: others }] : [],
    ...own.map((step) => ({ ...step, nodes: [node] })),
  ];
}

/**
 * From now on the node's arc is `change` times what it was, whatever moves it. Where its stack is replaced, its world
 * matrix stays the same. The model's tree, joints and clips may be changed.
 */
export function prependToArc(model: Model, node: number, change: Mat4): void {
  const back = inverse(change)!;

  // The user's operations will apply after the change, so they are rewritten for it.
  const userSteps = ({ operator, matrix, placesFrame }: Operation): Step[] | undefined => {
    if (placesFrame || operator === "rmul") return undefined;
    if (operator === "lmul") return [{ operator, matrix: productOf(productOf(change, matrix), back) }];
    if (operator === "rarc") return [{ operator, matrix: productOf(change, matrix) }];
    const stack: Step = { operator: "rstack", matrix: productOf(matrix, back) };
    return operator === "rstack" ? [stack] : [stack, { operator: "rarc", matrix: change }];
  };
  model.operations = model.operations.flatMap((operation) => withStepsFor(operation, node, userSteps));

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
  const scriptSteps = (operation: Operation): Step[] | undefined => {
    const { operator, matrix } = operation;
    return replacesStack(operation) ? [{ operator, matrix: productOf(matrix, back) }] : undefined;
  };
  for (const script of isScripted ? scripts : []) {
    script.operations = script.operations.map((list) => list.flatMap((one) => withStepsFor(one, node, scriptSteps)));
  }
}
