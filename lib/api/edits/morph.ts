// The edits that add and weigh morph targets.
import { ArcstackError, quote, UsageError } from "../../base/errors.ts";
import { isPlainObject } from "../../base/plain_object.ts";
import { suggestion } from "../../base/suggestions.ts";
import { withMorphTargets } from "../../mesh/morph_targets.ts";
import type { Mesh } from "../../model/geometry.ts";
import type { Model } from "../../model/model.ts";
import { findNodes } from "../../model/paths.ts";
import { callAt } from "../matrix_argument.ts";
import { toPositions } from "../shapes.ts";
import { type Change, History } from "./history.ts";

/** Morph weights by target name: numbers, or functions of time. */
export type Weights = Record<string, number | ((time: number) => number)>;

function meshesAt(model: Model, path: string): { visual: number; mesh: Mesh }[] {
  const inside = model.tree.subtrees(findNodes(model, path));
  return model.visuals.flatMap(({ node, mesh }, visual) =>
    inside[node] && typeof mesh !== "function" ? [{ visual, mesh }] : []
  );
}

/** Every morph target of this name at or below a path. None is an error. */
export function findTargets(model: Model, path: string, name: string): { visual: number; target: number }[] {
  const all = meshesAt(model, path).flatMap(({ visual, mesh }) =>
    (mesh.morphs ?? []).map((morph, target) => ({ visual, target, name: morph.name }))
  );
  const found = all.filter((target) => target.name === name);
  if (found.length > 0) return found;
  const advice = suggestion(name, all.map((target) => target.name)) || ` ${quote(path)} has none.`;
  throw new ArcstackError(`there is no morph target ${quote(name)}.${advice}`);
}

export function weightsEdit(...args: [weights: Weights] | [path: string, weights: Weights]): Change {
  const [path, weights] = args.length === 1 ? ["**", args[0]] : args;
  // A list has no names, and a Map or a promise would pass for an object with no entries.
  if (!isPlainObject(weights)) {
    throw new UsageError(`expected weights by name, such as { smile: 0.5 }, found ${Deno.inspect(weights)}.`);
  }
  const entries = Object.entries(weights).map(([name, weight]) => {
    const what = `the weight of ${quote(name)}`;
    if (typeof weight === "function") return [name, (time: number) => callAt(time, weight, what)] as const;
    if (!Number.isFinite(weight)) {
      throw new UsageError(`${what} must be a finite number, found ${Deno.inspect(weight)}.`);
    }
    return [name, weight] as const;
  });
  return (model) => {
    const changes = entries.flatMap(([name, weight]) =>
      findTargets(model, path, name).map((at) => ({ ...at, weight }))
    );
    for (const { visual, target, weight } of changes) {
      // Earlier models share the inner map, so it is copied.
      const byTarget = new Map(model.weights.get(visual));
      byTarget.set(target, weight);
      model.weights.set(visual, byTarget);
    }
  };
}

/** The one mesh at or below a path. */
function soleMesh(model: Model, path: string): { visual: number; mesh: Mesh } {
  const meshes = meshesAt(model, path);
  if (meshes.length === 1) return meshes[0];
  throw new ArcstackError(`a blend shape needs exactly one mesh, but ${quote(path)} has ${meshes.length}.`);
}

/** Each target is a scene with one mesh, or the positions of its vertices. */
export function morphEdit(path: string, targets: Record<string, History | ArrayLike<number>>): Change {
  const meshOf = (shape: History | ArrayLike<number>): Mesh => {
    if (shape instanceof History) return soleMesh(shape.model, "**").mesh;
    return { positions: toPositions(shape), triangles: new Uint32Array() };
  };
  const poses = Object.entries(targets).map(([name, shape]) => ({ name, pose: meshOf(shape) }));
  return (model) => {
    const { visual, mesh } = soleMesh(model, path);
    model.visuals[visual] = { ...model.visuals[visual], mesh: withMorphTargets(mesh, poses) };
  };
}
