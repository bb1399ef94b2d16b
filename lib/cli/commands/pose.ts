import { coordinatesInUse } from "../../model/coordinate_names.ts";
import { centerOfMassAt } from "../../pose/center_of_mass.ts";
import { DEGREE } from "../../math/units.ts";
import type { ModelCoordinate } from "../../model/joints.ts";
import { outline } from "../../api/describe.ts";
import { brief, columns, printable } from "../../base/format_text.ts";
import type { Command } from "../../deps/commander.ts";
import { transposed } from "../../math/matrix.ts";
import { sceneBounds, visualBounds } from "../../mesh/bounds.ts";
import { coordinatesAt, type Instant, instantAt, isShown, pointAt, worldOf } from "../../pose/instant.ts";
import { type InputFlags, withExamples, withInputFlags } from "../flags.ts";
import { chosenTimes, loadWithFlags } from "../input.ts";
import { emit, print } from "../print.ts";

function rowByRow(instant: Instant, node: number): number[] {
  return [...transposed(worldOf(instant, node))];
}

function coordinatesOf(instant: Instant): [ModelCoordinate, number][] {
  const { model } = instant;
  const q = coordinatesAt(instant);
  return coordinatesInUse(model).map((index) => [model.joints.coordinates[index], q[index]]);
}

function asJson(instant: Instant): unknown {
  const { tree: { paths }, points, visuals, bodies } = instant.model;
  const boxes = visualBounds(instant);
  const seen = new Int32Array(paths.length);
  return {
    time: instant.time,
    world: Object.fromEntries(paths.map((path, node) => [path, rowByRow(instant, node)])),
    points: Object.fromEntries(
      points.flatMap(({ name, node }, point) => isShown(instant, node) ? [[name, pointAt(instant, point)]] : []),
    ),
    visuals: visuals.map(({ node }, visual) => ({ path: paths[node], index: seen[node]++, ...boxes[visual] }))
      .filter(({ min }) => min),
    bounds: sceneBounds(instant, boxes) ?? null,
    coordinates: Object.fromEntries(coordinatesOf(instant).map(([{ name }, value]) => [name, value])),
    centerOfMass: bodies.size > 0 ? centerOfMassAt(instant) : null,
  };
}

function asText(instant: Instant): string {
  const { tree, points, bodies } = instant.model;
  const bounds = sceneBounds(instant);
  const frames = outline(tree).map(({ node, text }) => [
    text,
    ...rowByRow(instant, node).map((value, i) => (i > 0 && i % 4 === 0 ? "| " : "") + brief(value)),
  ]);
  const places = [
    ...points.map(({ name }, point) => [`point ${printable(name)}`, ...pointAt(instant, point).map(brief)]),
    ...bodies.size > 0 ? [["centre of mass", ...centerOfMassAt(instant).map(brief)]] : [],
    ...bounds ? [["bounds min", ...bounds.min.map(brief)], ["bounds max", ...bounds.max.map(brief)]] : [],
  ];
  const coordinates = coordinatesOf(instant).map(([{ name, kind }, value]) => {
    return [
      `coordinate ${printable(name)}`,
      brief(value),
      kind === "angle" ? `(${brief(value / DEGREE)} degrees)` : "",
    ];
  });
  const tables = [frames, coordinates, places].flatMap((rows) => rows.length > 0 ? columns(rows) : []);
  return [`World matrices at ${brief(instant.time)} s, row by row`, ...tables].join("\n");
}

async function pose(files: string[], flags: InputFlags): Promise<void> {
  const model = await loadWithFlags(files, flags);
  (chosenTimes(model, flags) ?? [0]).forEach((time, index) => {
    const instant = instantAt(model, time);
    if (flags.json) emit((index === 0 ? "[" : ",\n") + printable(JSON.stringify(asJson(instant))));
    else print((index === 0 ? "" : "\n") + asText(instant));
  });
  if (flags.json) print("]");
}

export function define(command: Command): void {
  withInputFlags(command.argument("<files...>", "models, each followed by its motions")).action(pose);
  withExamples(
    command,
    "pose examples/walker.lua examples/walk.csv --time=0,0.5 --json",
    "pose examples/gripper.urdf --set elbow=90",
    'pose examples/walker.lua --anim "thigh_r matrix rmul rot 0 -30 0"',
  );
}
