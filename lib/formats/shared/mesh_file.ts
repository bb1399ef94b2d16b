// A file of any format, used as a rigid mesh by a robot or a Lua model.
import { type Mat4, multiply, scaling } from "../../math/matrix.ts";
import { turnToYUp } from "../../math/axis.ts";
import type { InputFile } from "../../io/input.ts";
import type { Mesh } from "../../model/geometry.ts";
import type { Material } from "../../model/material.ts";
import type { Model } from "../../model/model.ts";
import { instantAt, meshAt, placementAt } from "../../pose/instant.ts";

/** These formats do not say which way is up. */
const WITHOUT_UP_AXIS = [".obj", ".amo", ".stl", ".ply", ".off", ".nff", ".enff"];

export interface MeshPart {
  /** The name of its frame in the file. */
  name: string;
  mesh: Mesh;
  /** From the mesh's coordinates to the file's axes, in metres if the file states its unit. */
  matrix: Mat4;
  materials: Material[];
}

/** The visuals of a model, where they are at time 0. */
export function meshPartsOf(model: Model): MeshPart[] {
  const instant = instantAt(model, 0);
  const unit = model.metersPerUnit ?? 1;
  return model.visuals.map(({ node, materials }, visual) => ({
    name: model.tree.names[node],
    mesh: meshAt(instant, visual),
    matrix: unit === 1
      ? placementAt(instant, visual)
      : multiply(scaling([unit, unit, unit]), placementAt(instant, visual)),
    materials,
  }));
}

/** The turn that takes the up axis which a file states to +Y; undefined if its format states none. */
export function statedTurnToYUp(file: InputFile, model: Model): Mat4 | undefined {
  return WITHOUT_UP_AXIS.includes(file.extension) ? undefined : turnToYUp(model.up);
}

/** Robots that each showed the next one twice would double at every step, so one is no mesh for another. */
export function isRobot({ native }: Model): boolean {
  return native?.format === "urdf" || native?.format === "meshup";
}
