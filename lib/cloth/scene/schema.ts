// The keys of a scene and what each expects. A key here is the file's key in camel case.
import { z } from "../../deps/zod.ts";

const number = z.number("a number");
const positive = z.number("a number above 0").positive();
const notNegative = z.number("a number, 0 or more").nonnegative();
const flag = z.boolean("true or false");
const text = (meaning: string) => z.string(meaning).min(1);
const fileName = text("the path of an OBJ file");
const whole = (least: number) => z.int(`a whole number, ${least} or more`).min(least);
const between = (least: number, most: number) => z.int(`a whole number from ${least} to ${most}`).min(least).max(most);
const vector = z.tuple([number, number, number], "three numbers, [x, y, z]");
const direction = vector.refine((v) => Math.hypot(...v) > 1e-100 && Math.hypot(...v) < 1e100, "a direction, not zero");
const vertices = z.array(whole(0), "a list of vertex indices, from 0");
const paths = z.array(text("a path"), "a list of paths").min(1);
const object = <Shape extends z.ZodRawShape>(shape: Shape) => z.object(shape, "an object, { ... }");

const body = { materialIdentifier: whole(0), name: text("a name").optional(), color: text("a colour").optional() };
const obstacle = <Type extends string, Shape extends z.ZodRawShape>(type: Type, shape: Shape) =>
  object({ type: z.literal(type), ...shape, ...body });

const OBSTACLES = [
  obstacle("Sphere", { position: vector, radius: positive }),
  obstacle("Plane", { point: vector, normal: direction }),
  obstacle("Axis Aligned Box", {
    position: vector,
    size: z.tuple([notNegative, notNegative, notNegative], "three lengths, [x, y, z]"),
    anchor: z.enum(["center", "centre", "corner"], '"center" or "corner"').optional(),
  }),
  obstacle("Mesh", { path: fileName, threshold: notNegative }),
  obstacle("Moving Mesh", {
    objPrefix: z.string("the start of the files' paths"),
    objSuffix: z.unknown().optional(),
    suffixSize: between(0, 32),
    numberFrame: whole(2),
    timeBetweenFrame: positive,
    collisionTolerance: notNegative,
  }),
  obstacle("Rotating Sphere", {
    position: vector,
    radius: positive,
    rotationAxe: direction,
    radialSpeed: number,
    rotationStartTime: number,
  }),
  obstacle("Scene", {
    files: paths,
    clip: text("the name of a clip").optional(),
    objects: paths.optional(),
    parts: paths.optional(),
    collisionTolerance: positive,
  }),
] as const;

export const SCENE = object({
  parameters: object({
    frameNumber: whole(1),
    stepsPerFrame: whole(1),
    timestep: positive,
    localGlobal: between(1, 100_000),
    gravity: vector,
    selfCollision: flag,
    selfCollisionTolerance: notNegative.optional(),
    airDamping: number.optional(),
    // Found in real scenes, and without effect in ProjectiveFriction too.
    type: z.unknown().optional(),
    factorDiagonal: z.unknown().optional(),
    startFromFrame: z.unknown().optional(),
  }),
  meshes: z.array(
    object({
      objFilename: fileName.optional(),
      geometry: object({ positions: z.array(number, "a list of numbers"), triangles: vertices }).optional(),
      currentStateObjFilename: fileName.optional(),
      areaDensity: positive,
      stretching: notNegative,
      bending: notNegative,
      ...body,
      initialVelocity: vector.optional(),
      restCurvature: flag.optional(),
      pins: z.array(
        object({
          vertices: vertices.optional(),
          box: z.tuple([vector, vector], "a low and a high corner, [[x, y, z], [x, y, z]]").optional(),
          path: text("the path of a frame").optional(),
        }),
        "a list of pins",
      ).optional(),
    }),
    "a list of at least one cloth",
  ).min(1),
  obstacles: z.array(
    z.discriminatedUnion(
      "type",
      OBSTACLES,
      `one of ${OBSTACLES.map(({ shape }) => `"${shape.type.value}"`).join(", ")}`,
    ),
    "a list of obstacles, which may be empty",
  ),
  frictionCoefficients: z.array(z.array(notNegative, "a row of numbers"), "a square table, such as [[0.3]]").min(1),
  log: z.array(
    object({ type: z.enum(["position", "velocity"], '"position" or "velocity"'), vertices }),
    "a list of what to log",
  ).optional(),
});

export type ClothSettings = z.infer<typeof SCENE>;
export type MeshSettings = ClothSettings["meshes"][number];
export type ObstacleSettings = ClothSettings["obstacles"][number];

/** Misspellings in ProjectiveFriction's manual, and one in its program. */
export const ALIASES: Record<string, string> = {
  obstacle: "obstacles",
  materialidenfier: "materialIdentifier",
  rotationaxis: "rotationAxe",
  colour: "color",
};

/** ProjectiveFriction's spellings where they are not just the words, with a capital on the first. */
const SPELLINGS = [
  "LocalGlobal",
  "Self-collision",
  "Self-collision tolerance",
  "Area Density",
  "Material Identifier",
  "Obj Prefix",
  "Suffix Size",
  "Number Frame",
  "Time Between Frame",
  "Rotation Axe",
  "Radial Speed",
  "Rotation Start Time",
  "log",
];

/** Letter case, spaces, hyphens and underscores do not count. */
export function fold(key: string): string {
  return key.toLowerCase().replace(/[\s_-]/g, "");
}

/** A key as scene files write it. */
export function spelling(key: string): string {
  return SPELLINGS.find((known) => fold(known) === fold(key)) ??
    key[0].toUpperCase() + key.slice(1).replace(/[A-Z]/g, " $&").toLowerCase();
}
