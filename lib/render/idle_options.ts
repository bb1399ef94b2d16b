// The options for pictures that have no effect together with others.
import type { IdleOption } from "../base/idle_options.ts";
import type { PictureOptions, RenderOptions } from "./option_types.ts";

function idleLookOptions({ eye, target, orthographic, fit, ghosts }: PictureOptions): IdleOption[] {
  return [
    ["view", eye && "the eye says where the camera is"],
    ["fit", eye && target && !orthographic && "the eye and the target fix the camera"],
    ["fov", orthographic && "a parallel projection has no angle of view"],
    ["follow", fit === "pose" && "fitting each pose already moves the camera"],
    ["ghostStep", !ghosts && "there are no ghosts"],
  ];
}

/** `kind` is what the file's name asks for. */
export function idleRenderOptions(options: RenderOptions, kind: "picture" | "series" | "video"): IdleOption[] {
  const { sheet, frames, time } = options;
  const usesRate = kind === "video" || (time === undefined && (kind === "series" || sheet || frames));
  return [
    ...idleLookOptions(options),
    ["force", kind !== "series" && "only a numbered series keeps pictures"],
    ["fps", !usesRate && "the time of each picture is already chosen"],
  ];
}
