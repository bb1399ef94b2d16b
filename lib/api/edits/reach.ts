// The edit that gives a frame or a point a target to reach for.
import { ArcstackError, quote, UsageError } from "../../base/errors.ts";
import { brief, inspectBriefly } from "../../base/format_text.ts";
import { printWarning } from "../../io/messages.ts";
import { DEGREE, unitNamed } from "../../math/units.ts";
import type { Vec3 } from "../../math/vector.ts";
import { findCoordinates } from "../../model/coordinate_names.ts";
import type { Model } from "../../model/model.ts";
import { coordinatesOfJoint } from "../../model/joints.ts";
import { findNode, findNodes, matchPattern, parsePath } from "../../model/paths.ts";
import type { Goal, Miss, Reach } from "../../model/reach.ts";
import { WORLD } from "../../model/tree.ts";
import { findTarget } from "../../measure/probe.ts";
import { chainOf, freeCoordinates } from "../../pose/ik/chain.ts";
import { callAt, type Matrix, toMat4 } from "../matrix_argument.ts";
import type { ReachOptions } from "../option_types.ts";
import type { Vector3 } from "../three_types.ts";
import type { Change, History } from "./history.ts";
import { determinant } from "../../math/matrix.ts";

/** A position in the world, or a matrix for a position and an orientation. */
export type Target = Vec3 | Vector3 | Matrix;

function toGoal(target: Target, what: string): Goal {
  const isMatrix = (target as { elements?: unknown })?.elements !== undefined || (target as number[])?.length === 16;
  if (isMatrix) {
    const matrix = toMat4(target as Matrix, what);
    if (determinant(matrix) * matrix[15] !== 0) return matrix;
    throw new UsageError(`${what}: the matrix is singular, so it has no orientation.`);
  }
  const numbers = Symbol.iterator in Object(target) ? [...target as Iterable<number>] : [];
  if (numbers.length === 3 && numbers.every(Number.isFinite)) return Float64Array.from(numbers);
  throw new UsageError(
    `${what}: expected three finite numbers, a Vector3 or a Matrix4, found ${inspectBriefly(target)}.`,
  );
}

function missWarning(path: string, { time, distance, angle }: Miss, metersPerUnit = NaN): string {
  const gap = `${Number(distance.toPrecision(4))} ${unitNamed(metersPerUnit) ?? "units"}`;
  const turn = angle > 1e-6 ? ` and ${Number((angle / DEGREE).toPrecision(3))} degrees` : "";
  return `${quote(path)} cannot reach its target at ${brief(time)} s. It takes the nearest pose, ${gap}${turn} away.`;
}

/** A name locks the frames that it matches, with all their joints, or else the coordinates. */
function findLocks(model: Model, names: string[]): Pick<Reach, "locks" | "lockedNodes"> {
  const { joints, tree } = model;
  const lockedNodes: number[] = [];
  const locks = names.flatMap((name) => {
    const frames = joints.coordinates.length === 0 ? findNodes(model, name) : matchPattern(tree, parsePath(name));
    if (frames.length === 0 || joints.named(name) !== undefined) return findCoordinates(model, name);
    for (const frame of frames) lockedNodes.push(frame);
    return frames.flatMap((frame) => joints.movingAt(frame)).flatMap(coordinatesOfJoint);
  });
  return { locks, lockedNodes };
}

/** Refuses a reach that can move nothing, and warns of an operation that will move it off its target. */
function checkChain(model: Model, reach: Reach, path: string, history: History): void {
  const { tree } = model;
  const { node, from } = reach;
  if (from !== undefined && !tree.lineage(node).includes(from)) {
    const choices = tree.lineage(node).slice(-6).map((above) => quote(tree.labels[above])).join(", ");
    throw new ArcstackError(`reach: ${quote(tree.labels[from])} is not above ${quote(path)}. Use one of ${choices}.`);
  }

  const chain = chainOf(model, reach);
  if (chain.assumed.size === 0 && freeCoordinates(model, reach, chain).length === 0) {
    const where = from === undefined ? "above it" : `between it and ${quote(tree.labels[from])}`;
    throw new ArcstackError(
      `reach: nothing can move ${quote(path)}, as no joint ${where} is free. Place it with rboth.`,
    );
  }

  const inChain = (some: ArrayLike<number>): number | undefined =>
    Array.from(some).find((one) => chain.nodes.includes(one));
  const operation = model.operations.find(({ nodes, placesFrame }) => !placesFrame && inChain(nodes) !== undefined);
  if (!operation) return;
  const what = `the ${operation.operator} on ${quote(tree.labels[inChain(operation.nodes)!])}`;
  history.warnOnce(`${what} and ${path}`, () => {
    return `${what} applies after the reach, and may move ${quote(path)} off its target. Use set, or start the chain ` +
      "below that frame with `from`.";
  });
}

export function reachEdit(
  path: string,
  target: Target | ((time: number) => Target) | null,
  { from, lock = [] }: ReachOptions = {},
): Change {
  const what = `reach(${quote(String(path))})`;
  const lockNames = [lock].flat();
  const goal = typeof target === "function"
    ? (time: number): Goal => toGoal(callAt(time, target, what), `${what} at time ${time}`)
    : target === null
    ? null
    : toGoal(target, what);
  let hasWarned = false;

  return (model, history) => {
    const { node, point } = findTarget(model, path);
    const others = model.reaches.filter((other) => other.node !== node || other.point !== point);
    if (goal === null) {
      model.reaches = others;
      return;
    }

    const { metersPerUnit } = model;
    const onMiss = (miss: Miss): void => {
      if (!hasWarned) printWarning(missWarning(path, miss, metersPerUnit));
      hasWarned = true;
    };
    const top = from === undefined ? undefined : findNode(model, from);
    const reach: Reach = { node, point, from: top, ...findLocks(model, lockNames), goal, space: WORLD, onMiss };
    checkChain(model, reach, path, history);
    model.reaches = [...others, reach];
  };
}
