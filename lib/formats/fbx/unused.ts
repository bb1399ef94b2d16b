// Finds what would change a pose or a picture in the program that wrote the file, and is not honoured here.
import { breakTimes } from "../shared/time_function.ts";
import type { FbxDocument, FbxObject } from "./objects.ts";
import type { Omissions } from "./omissions.ts";
import { numbersIn } from "./records.ts";
import type { Numbers } from "./take.ts";

/** Notes a node whose translation, rotation or scale passes a limit that is switched on. */
export function checkLimitsOf(node: FbxObject, property: string, value: Numbers, omissions: Omissions): void {
  const part = /^Lcl (\w+)$/.exec(property)?.[1];
  if (!part || !node.number(`${part}Active`)) return;
  for (const [side, sign] of [["Min", -1], ["Max", 1]] as const) {
    [..."XYZ"].forEach((letter, axis) => {
      if (!node.number(part + side + letter)) return;
      const limit = node.vector(part + side)[axis];
      const isBeyond = (time: number): boolean => sign * (value.at(time)[axis] - limit) > 1e-3;
      if (breakTimes(value).some(isBeyond)) omissions.add("limit", node.name);
    });
  }
}

function changes(curveNode: FbxObject): boolean {
  return curveNode.sources.some(({ object }) => {
    const values = numbersIn(object.record, "KeyValueFloat");
    return values.some((value) => value !== values[0]);
  });
}

/** `played` has the curve nodes that the clips were made from. */
export function noteUnused({ objects, omissions }: FbxDocument, played: Set<FbxObject>): void {
  for (const object of objects) {
    // A character only names the joints of a skeleton.
    const isConstraint = object.kind === "Constraint" && !object.variety.startsWith("Character");
    if (isConstraint && object.number("Active", 1)) omissions.add("constraint", object.name);
    if (object.kind === "Model") {
      if (object.linked("Model", "LookAtProperty").length > 0) omissions.add("target", object.name);
      const isHidden = object.number("Visibility", 1) === 0 || object.number("Show", 1) === 0;
      if (isHidden && hasMesh(object)) omissions.add("hidden", object.name);
    }

    // A mesh may repeat the curves of its blend shapes as properties of its own.
    const channels = object.linked("BlendShape").flatMap((shapes) => shapes.linked("BlendShapeChannel"));
    for (const { object: source, property } of object.sources) {
      if (property === undefined || source.kind !== "AnimationCurveNode" || played.has(source)) continue;
      const isRepeat = channels.some(({ name }) => name.endsWith(property));
      if (!isRepeat && changes(source)) omissions.add("animation", property);
    }
  }
}

/** The cameras and lights, of which the model keeps only the frames: see `Model.unread`. */
export function camerasAndLights({ objects }: FbxDocument): string[] {
  const nodes = objects.filter(({ kind }) => kind === "Model");
  const parts: string[] = [];
  if (nodes.some(({ variety }) => variety === "Camera")) parts.push("cameras");
  if (nodes.some(({ variety }) => variety === "Light")) parts.push("lights");
  return parts;
}

/** Whether a node, or one below it, has a mesh. */
function hasMesh(top: FbxObject): boolean {
  const nodes = new Set([top]);
  for (const node of nodes) {
    if (node.linked("Geometry").some(({ variety }) => variety === "Mesh")) return true;
    for (const child of node.linked("Model")) nodes.add(child);
  }
  return false;
}
