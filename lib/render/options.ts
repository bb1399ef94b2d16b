// What a user may ask of a picture, and the checks on it.
import { UsageError } from "../base/errors.ts";
import { checkLimit } from "../base/limits.ts";
import { checkOptionNames } from "../base/option_names.ts";
import type { Size } from "../codecs/image/image.ts";
import { type Color, parseColor } from "../model/color.ts";
import type { Rgba } from "../model/geometry.ts";
import { type CameraOptions, VIEWS } from "./camera/framing.ts";
import { type Display, DISPLAY_DEFAULTS, type Toggles } from "./drawing/display.ts";

/** How a scene looks, in a picture or in the window. */
export interface PictureOptions extends Toggles, CameraOptions {
  /** Width and height in pixels, as two numbers or as in `"1280x720"`, which is the default. */
  size?: [number, number] | string;
  /** White by default. */
  background?: Color;
  /** Leaves the background clear, in a PNG, a GIF or a WebM. */
  transparent?: boolean;
}

/** What `render` draws, and how. */
export interface RenderOptions extends PictureOptions {
  /** The time to draw in seconds, or several. Several in one PNG make a contact sheet. */
  time?: number | number[];
  /** Frames a second; 30 by default. Without it an rt script gives its own frames. */
  fps?: number;
  /** Seconds to play, in place of the scene's duration. */
  duration?: number;
  /** The first and the last frame to draw, both included. */
  frames?: [number, number];
  /** Part I of N: every Nth frame of a numbered series. Parts count from 1, and 0 stands for N. */
  shard?: [number, number];
  /** Makes a contact sheet of evenly spaced poses: their number, columns and rows, or true for 12. */
  sheet?: boolean | number | [number, number];
  /** Draws every frame of a numbered series, even one that is already there and up to date. */
  force?: boolean;
  /** Shows no progress and no notes. */
  quiet?: boolean;
}

type Rule = [expected: string, holds: (value: unknown) => boolean];

const MOST_GHOSTS = 200, MOST_CELLS = 1024;

const isNumber = (value: unknown): value is number => Number.isFinite(value);
const isCount = (value: unknown): value is number => Number.isInteger(value) && value as number > 0;
const isList = (value: unknown, length: number, holds: (item: unknown) => boolean): value is number[] =>
  Array.isArray(value) && value.length === length && value.every(holds);
const SWITCH: Rule = ["true or false", (value) => typeof value === "boolean"];
const POSITIVE: Rule = ["a number above 0", (value) => isNumber(value) && value > 0];
const PLACE: Rule = ["three numbers", (value) => isList(value, 3, isNumber)];
const CHECKED_WHEN_USED: Rule = ["", () => true];

const RULES: Record<keyof RenderOptions | "camera", Rule> = {
  size: CHECKED_WHEN_USED,
  time: ["seconds, or a list of them", (value) => [value].flat().length > 0 && [value].flat().every(isNumber)],
  grid: SWITCH,
  shadow: SWITCH,
  points: SWITCH,
  forces: SWITCH,
  antialias: SWITCH,
  axes: SWITCH,
  wireframe: SWITCH,
  skeleton: SWITCH,
  orthographic: SWITCH,
  transparent: SWITCH,
  force: SWITCH,
  quiet: SWITCH,
  trails: ["a list of paths", (value) => Array.isArray(value) && value.every((path) => typeof path === "string")],
  ghosts: [`a whole number up to ${MOST_GHOSTS}`, (value) => value === 0 || isCount(value) && value <= MOST_GHOSTS],
  ghostStep: POSITIVE,
  view: [
    `${Object.keys(VIEWS).join(", ")}, or an azimuth and an elevation`,
    (value) => typeof value === "string" ? Object.hasOwn(VIEWS, value) : isList(value, 2, isNumber),
  ],
  eye: PLACE,
  target: PLACE,
  fov: [
    "an angle in radians, above 0 and below a half turn",
    (value) => isNumber(value) && value > 0 && value < Math.PI,
  ],
  zoom: POSITIVE,
  follow: ["a path", (value) => typeof value === "string"],
  fit: ['"motion" or "pose"', (value) => value === "motion" || value === "pose"],
  background: CHECKED_WHEN_USED,
  camera: [
    "left out: set view, eye, target or follow",
    (value) => isList((value as { eye: unknown })?.eye, 3, isNumber),
  ],
  fps: POSITIVE,
  duration: ["0 or more seconds", (value) => isNumber(value) && value >= 0],
  frames: [
    "a first and a last frame, in order",
    (value) =>
      isList(value, 2, (end) => Number.isInteger(end) || Math.abs(end as number) === Infinity) && value[0] <= value[1],
  ],
  shard: [
    "part I of N, with I at most N",
    (value) => isList(value, 2, Number.isInteger) && value[0] >= 0 && value[0] <= value[1] && value[1] > 0,
  ],
  sheet: [
    `a number of poses up to ${MOST_CELLS}, or columns and rows`,
    (value) =>
      typeof value === "boolean" ||
      (isCount(value) ? value : isList(value, 2, isCount) ? value[0] * value[1] : Infinity) <= MOST_CELLS,
  ],
};

/** Refuses a misspelt option or a value of the wrong kind, either of which would give a wrong picture in silence. */
export function checkOptions(options: RenderOptions): void {
  checkOptionNames("render", options, {
    known: Object.keys(RULES),
    advise: (name) => /^(width|height)$/.test(name) ? "Use size: [width, height]." : undefined,
  });
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    const [expected, holds] = RULES[name as keyof RenderOptions];
    if (!holds(value)) throw new UsageError(`${name} must be ${expected}; found ${Deno.inspect(value)}.`);
  }
}

export function sizeOf({ size = [1280, 720] }: PictureOptions): Size {
  const sides = typeof size === "string" ? size.toLowerCase().split("x").map(Number) : size;
  if (!isList(sides, 2, isCount)) {
    throw new UsageError(`size must be a width and a height in pixels, such as 1280x720; found ${Deno.inspect(size)}.`);
  }
  checkLimit("imageSide", Math.max(...sides));
  return { width: sides[0], height: sides[1] };
}

export function displayOf(options: PictureOptions): Display {
  const { grid, shadow, points, forces, antialias, axes, wireframe, skeleton, trails, ghosts, ghostStep } = options;
  const toggles = { grid, shadow, points, forces, antialias, axes, wireframe, skeleton, trails, ghosts, ghostStep };
  const color = options.background === undefined ? DISPLAY_DEFAULTS.background : parseColor(options.background);
  return {
    ...Object.fromEntries(Object.entries(toggles).filter(([, value]) => value !== undefined)),
    background: options.transparent ? color.with(3, 0) as Rgba : color,
  };
}
