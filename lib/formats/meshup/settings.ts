// What a model tells the files that go with it: its axes, its joints and the look of its arrows.
import { fromColumns, type Mat4 } from "../../math/matrix.ts";
import { cross, dot, length, normalize, type Vec3 } from "../../math/vector.ts";
import type { Arrow } from "../../model/clip.ts";
import type { Model } from "../../model/model.ts";
import { LuaEntry } from "./entry.ts";
import type { RbdlJoint } from "./joints.ts";

export interface MeshUpSettings {
  /** Columns front, up and right: from MeshUp's viewer and mesh axes to the model's. */
  axes: Mat4;
  joints: RbdlJoint[];
  arrows: Record<Arrow["kind"], Pick<Arrow, "scale" | "threshold" | "color">>;
}

export function readAxes(configuration: LuaEntry): Mat4 {
  let front = configuration.field("axis_front").vector([1, 0, 0]);
  let right = configuration.field("axis_right").vector([0, 0, 1]);
  const up = configuration.field("axis_up").vector([0, 1, 0]);
  const volume = Math.abs(dot(cross(front, up), right));
  if (Math.abs(volume - 1) < 1e-3 && [front, up, right].every((axis) => Math.abs(length(axis) - 1) < 1e-3)) {
    if (dot(cross(front, up), right) < 0) {
      const rightHanded = cross(front, up).map((part) => Number(part.toFixed(6))).join(", ");
      configuration.warn(
        "has left-handed axes, so every angle is negated and meshes are mirrored, as in MeshUp. " +
          `For right-handed axes, write axis_right = { ${rightHanded} }.`,
      );
    }
    return fromColumns(front, up, right);
  }
  if (length(up) === 0) throw configuration.field("axis_up").error("has no direction.");
  right = normalize(
    [cross(front, up), cross(cross(up, right), up), cross([1, 0, 0], up), cross([0, 1, 0], up)].find(length)!,
  );
  front = normalize(cross(up, right));
  configuration.warn(
    `does not give three unit axes at right angles. Using axis_front {${front}} and axis_right {${right}}.`,
  );
  return fromColumns(front, normalize(up), right);
}

export function readArrowStyles(settings: LuaEntry): MeshUpSettings["arrows"] {
  const style = (kind: string, scale: number, threshold: number, color: Vec3): MeshUpSettings["arrows"]["force"] => {
    const [red, green, blue] = settings.field(`${kind}_color`).color(color);
    // MeshUp's default is 0.5. Ours is solid, as a solid arrow shows faintly through the parts that hide it.
    const transparency = settings.field(`${kind}_transparency`).number(0);
    const opacity = Math.min(1, Math.max(0, 1 - transparency));
    return {
      scale: settings.field(`${kind}_scale`).number(scale),
      threshold: settings.field(`${kind}_threshold`).number(threshold),
      color: [red, green, blue, opacity],
    };
  };
  return { force: style("force", 0.002, 1, [1, 0, 0]), torque: style("torque", 0.01, 0.1, [0, 1, 0]) };
}

/** A model of another format gets MeshUp's defaults, about its own up and front. */
export function meshUpSettingsOf(model: Model): MeshUpSettings {
  if (model.native?.format === "meshup") return model.native.data as MeshUpSettings;
  const axes = fromColumns(model.front, model.up, cross(model.front, model.up));
  return { axes, joints: [], arrows: readArrowStyles(new LuaEntry(undefined, "", {}, () => {})) };
}
