// The `joint` tables, which give the columns of an animation that has no header.
import { length, normalize, type Vec3, vectorAt } from "../../math/vector.ts";
import type { MeshUpChannel } from "./channels.ts";
import type { LuaEntry } from "./entry.ts";

export interface RbdlJoint {
  node: number;
  name?: string;
  /** For each column, what it drives. */
  columns: Omit<MeshUpChannel, "column" | "node">[][];
  /** The name of a type that RBDL gives columns but MeshUp does not, or that neither knows. */
  beyondMeshUp?: string;
}

export function coordinateAxis(letter: string): Vec3 {
  return [..."xyz"].map((axis) => axis === letter.toLowerCase() ? 1 : 0) as Vec3;
}

function along(kind: MeshUpChannel["kind"], letters: string): RbdlJoint["columns"] {
  return [...letters].map((letter) => [{ kind, axis: coordinateAxis(letter), factor: 1 }]);
}

function namedJoint(type: string): Omit<RbdlJoint, "node"> {
  const euler = /^JointTypeEuler(ZYX|XYZ|YXZ)$/.exec(type)?.[1];
  if (euler) return { columns: along("rotation", euler) };
  if (type === "JointTypeTranslationXYZ") return { columns: along("translation", "xyz") };
  if (type === "JointTypeFixed") return { columns: [] };
  const turns = /^JointType(?:Euler|Revolute)([XYZ]+)$/.exec(type)?.[1] ?? "";
  const floats = type === "JointTypeFloatingBase";
  const ball = floats || type === "JointTypeSpherical" ? along("quaternion", "xyz") : [];
  return {
    columns: [...along("translation", floats ? "xyz" : ""), ...ball, ...along("rotation", turns)],
    beyondMeshUp: type,
  };
}

export function readJoint(joint: LuaEntry, node: number): RbdlJoint {
  const items = joint.items();
  const name = joint.field("name").exists ? joint.field("name").text() : undefined;
  if (typeof items[0]?.value === "string") return { node, name, ...namedJoint(items[0].value) };
  const columns = items.map((item) => {
    const spatial = item.numbers(6);
    return (["rotation", "translation"] as const).map((kind, half) => {
      const vector = vectorAt(spatial, half * 3);
      return { kind, axis: normalize(vector), factor: length(vector) };
    }).filter(({ factor }) => factor > 0);
  });
  return { node, name, columns };
}

/** Column 0 is the time. RBDL puts the w of each quaternion after all the other columns. */
export function jointChannels(joints: RbdlJoint[]): { channels: MeshUpChannel[]; columns: number } {
  let column = 0;
  const channels = joints.flatMap(({ node, columns }) =>
    columns.flatMap((parts) => (column++, parts.map((part): MeshUpChannel => ({ ...part, node, column }))))
  );
  for (const { node, coordinate } of channels.filter(({ kind, axis }) => kind === "quaternion" && axis[2] === 1)) {
    channels.push({
      kind: "quaternion",
      axis: [0, 0, 0],
      factor: 1,
      node,
      column: ++column,
      coordinate: coordinate! + 1,
    });
  }
  return { channels, columns: column + 1 };
}
