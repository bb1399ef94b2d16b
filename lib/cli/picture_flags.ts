// The flags that say how a scene looks, shared by the commands that draw.
import { type Command, InvalidArgumentError, Option } from "../deps/commander.ts";
import type { Vec3 } from "../math/vector.ts";
import { DEGREE, type ViewName, VIEWS } from "../render/camera/framing.ts";
import type { PictureOptions } from "../render/options.ts";
import { integerFlag, numberFlag, numbersFlag, positiveFlag, repeatedFlag } from "./flags.ts";

export interface PictureFlags extends Omit<PictureOptions, "orthographic" | "trails"> {
  ortho?: boolean;
  trail?: string[];
}

function viewFlag(text: string): PictureOptions["view"] {
  if (Object.hasOwn(VIEWS, text)) return text as ViewName;
  if (/^[^,]+,[^,]+$/.test(text)) return numbersFlag(text).map((angle) => angle * DEGREE) as [number, number];
  throw new InvalidArgumentError(`Expected ${Object.keys(VIEWS).join(", ")}, or AZIMUTH,ELEVATION in degrees.`);
}

function placeFlag(text: string): Vec3 {
  if (numbersFlag(text).length !== 3) throw new InvalidArgumentError("Expected X,Y,Z.");
  return numbersFlag(text) as Vec3;
}

function fovFlag(text: string): number {
  if (!(numberFlag(text) > 0 && numberFlag(text) < 180)) {
    throw new InvalidArgumentError("Expected degrees between 0 and 180.");
  }
  return numberFlag(text) * DEGREE;
}

export function withPictureFlags(command: Command): Command {
  return command
    .option("--size <WxH>", "width and height in pixels (default: 1280x720)")
    .option("--view <side>", `${Object.keys(VIEWS).join(", ")}, or AZIMUTH,ELEVATION in degrees`, viewFlag)
    .addOption(new Option("--eye <x,y,z>", "the camera's position").argParser(placeFlag).conflicts("view"))
    .option("--target <x,y,z>", "the point in the middle of the picture", placeFlag)
    .option("--ortho", "a parallel projection")
    .option("--fov <degrees>", "the vertical angle of view (default: 30)", fovFlag)
    .option("--zoom <factor>", "magnify the picture", positiveFlag)
    .option("--follow <path>", "move the camera with a frame or a point")
    .addOption(new Option("--fit <what>", "what fills the picture (default: motion)").choices(["motion", "pose"]))
    .option("--background <colour>", "a name or #rrggbb (default: white)")
    .option("--transparent", "leave the background clear")
    .option("--no-grid", "no ground grid")
    .option("--no-shadow", "no shadows")
    .option("--no-points", "no named points")
    .option("--no-forces", "no force and torque arrows")
    .option("--no-antialias", "hard edges")
    .option("--axes", "each frame's x, y and z in red, green and blue")
    .option("--skeleton", "a stick for every frame, over the meshes")
    .option("--no-skeleton", "no sticks, even for frames that have no visuals")
    .option("--wireframe", "the edges of the triangles")
    .option("--trail <path>", "the track of a frame or a point; may repeat", repeatedFlag)
    .option("--ghosts <count>", "earlier poses, drawn faintly", integerFlag)
    .option("--ghost-step <seconds>", "the time between those poses (default: they span the motion)", positiveFlag);
}

export function pictureOptions(flags: PictureFlags): PictureOptions {
  const { size, view, eye, target, fov, zoom, follow, fit, background, transparent } = flags;
  const { grid, shadow, points, forces, antialias, axes, skeleton, wireframe, ghosts, ghostStep } = flags;
  return {
    ...{ size, view, eye, target, fov, zoom, follow, fit, background, transparent, orthographic: flags.ortho },
    ...{ grid, shadow, points, forces, antialias, axes, skeleton, wireframe, ghosts, ghostStep, trails: flags.trail },
  };
}
