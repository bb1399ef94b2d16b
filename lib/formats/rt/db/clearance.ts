// By how much each primitive of a boolean grows, so that surfaces which coincide leave no skin and no crack.
import type { Booleans } from "./objects.ts";

/** A use of a primitive in a boolean tree. */
interface Use {
  /** How many clearances it grows by. */
  steps: number;
  /** Whether it takes material away: it is on the right of an odd number of subtractions. */
  removes: boolean;
  /** Whether something is subtracted from it. */
  isCut: boolean;
}

/** Each pass settles one more level of cutters that share primitives. Rules that contradict each other never settle. */
const PASSES = 4;

/**
 * The number of clearances for each leaf. `shapeOf` gives leaves that fill the same space the same key. The rules are:
 *
 * 1. What is subtracted grows more than what it is subtracted from.
 * 2. A shape grows more where it removes material than where it leaves some. In (A - D) - (B - D) the second D leaves
 *    material, and none of that may lie outside the first D.
 * 3. A cutter from which nothing is subtracted grows more than all that leaves material, as it may share a face with it.
 */
export function clearanceSteps(booleans: Booleans, shapeOf: (leaf: number) => string): Map<number, number> {
  const uses = new Map<number, Use>();
  // For each shape, its most steps where it leaves material.
  const leaving = new Map<string, number>();

  /** Applies rules 1 and 2. Returns the most steps among the leaves that make up the operand's outside. */
  const visit = (operand: Booleans, use: Use): number => {
    if (typeof operand === "number") {
      const shape = shapeOf(operand);
      const mostLeaving = leaving.get(shape) ?? 0;
      const steps = use.removes ? Math.max(use.steps, mostLeaving + 1) : use.steps;
      if (!use.removes) leaving.set(shape, Math.max(mostLeaving, steps));
      uses.set(operand, { ...use, steps });
      return steps;
    }
    if (operand.operator !== "difference") {
      return operand.operands.reduce<number>((most, part) => Math.max(most, visit(part, use)), use.steps);
    }
    const [first, ...cutters] = operand.operands;
    const steps = visit(first, { ...use, isCut: true });
    for (const cutter of cutters) visit(cutter, { steps: steps + 1, removes: !use.removes, isCut: false });
    return steps;
  };
  for (let pass = 0; pass < PASSES; pass++) visit(booleans, { steps: 0, removes: false, isCut: false });

  // Apply rule 3.
  const aboveLeaving = leaving.values().reduce((most, steps) => Math.max(most, steps), 0) + 1;
  const stepsOf = ({ steps, removes, isCut }: Use): number => removes && !isCut ? Math.max(steps, aboveLeaving) : steps;
  return new Map(uses.entries().map(([leaf, use]) => [leaf, stepsOf(use)]));
}
