// Any model's motion and camera as a script for `rt -M`.
import { ArcstackError, quote, type Warn } from "../../base/errors.ts";
import { unitText } from "../../math/units.ts";
import type { NumberedSamples } from "../../model/clip.ts";
import { type Model, playingClips } from "../../model/model.ts";
import { DEFAULT_FPS } from "../../model/timeline.ts";
import { cameraAt, hiddenNodes, type Instant, instantAt, materialsAt } from "../../pose/instant.ts";
import type { WriteContext, Writer } from "../shared/writing.ts";
import { inheritAppearance } from "./appearance.ts";
import { ScriptSource } from "./commands.ts";
import { assemblyOf } from "./db/assembly.ts";
import { numberText } from "./matrices.ts";
import { viewCommands, viewOf } from "./view.ts";
import { ArcWriter } from "./write_arcs.ts";

function warnOfLosses(model: Model, warn: Warn): void {
  const has = (kind: "weights" | "caches" | "points" | "arrows"): boolean =>
    playingClips(model).some((clip) => clip[kind].length > 0);
  const lost = [
    (has("weights") || model.weights.size > 0) && "morph weights",
    has("caches") && "cached vertices",
    has("points") && "moving points",
    has("arrows") && "forces and torques",
    hiddenNodes(model).includes(1) && "which frames are hidden",
    model.clips.length > model.playing.length && "the clips that are not playing",
  ].filter(Boolean);
  if (lost.length > 0) warn(`an rt script cannot hold ${lost.join(", ")}.`);
}

/** Gives the camera's commands for each frame in turn. */
function cameraWriter(): (instant: Instant) => string[] {
  let perspective = 0;
  let aspect: number | undefined;
  return (instant) => {
    const camera = cameraAt(instant);
    const view = camera && viewOf(camera);
    if (!view) return [];
    const commands = viewCommands(view);
    // Repeated in every frame, so that a run that starts with -D has them too.
    if (view.perspective > 0 || perspective > 0) commands.push(`set perspective=${numberText(view.perspective)};`);
    if (view.aspect ?? aspect) commands.push(`opt -V${numberText(view.aspect ?? 1)};`);
    ({ perspective, aspect } = view);
    return commands;
  };
}

/** Colour anims for the visuals that a clip or the user has coloured. */
function colorWriter(model: Model, arcs: ArcWriter, source: ScriptSource): (instant: Instant) => string[] {
  const { tree, visuals } = model;
  const assembly = assemblyOf(model);
  const tracked = new Set(playingClips(model).flatMap((clip) => clip.colors.map(({ visual }) => visual)));
  const chosen = [...visuals.keys()].filter((visual) => tracked.has(visual) || model.colors.has(visuals[visual].node));
  const mark = { kind: "color" as const, color: [0, 0, 0] as [number, number, number] };
  const open = chosen.filter((visual) => {
    const { node } = visuals[visual];
    const reaches = !assembly || inheritAppearance(tree, node, assembly.lookOf, new Map([[node, [mark]]])).colorBy;
    if (!reaches) {
      source.warn(
        `rt does not let a script recolour ${quote(tree.paths[node])}: it has its own colour.`,
        undefined,
        "colour",
      );
    }
    return reaches;
  }).sort((a, b) => visuals[a].node - visuals[b].node);
  return (instant) => {
    const commands = open.flatMap((visual) => {
      const { node, materials } = visuals[visual];
      const { color } = materialsAt(instant, visual)[0];
      if (!model.colors.has(node) && color.every((value, i) => value === materials[0].color[i])) return [];
      const path = arcs.pathOf(node);
      const bytes = color.slice(0, 3).map((value) => Math.floor(value * 255 + 0.25));
      const fade = `anim ${path} material replace plastic tr=${numberText(1 - color[3], 6)};`;
      return [`anim ${path} color ${bytes.join(" ")};`, ...color[3] === materials[0].color[3] ? [] : [fade]];
    });
    return [...new Set(commands)];
  };
}

/** A script that is written again keeps its frames and their numbers, up to the end of the scene's duration. */
function keptFrames(model: Model, { times, resample }: WriteContext): NumberedSamples | undefined {
  const script = playingClips(model).find((clip) => clip.frames?.numbers && clip.motions.length === 0)?.frames;
  if (resample || !script || script.times.at(-1)! < times.at(-1)! - 1e-9) return undefined;
  const end = model.duration ?? Infinity;
  const firstAtEnd = script.times.findIndex((time) => time >= end - 1e-9);
  return firstAtEnd < 0 ? script : { ...script, times: script.times.subarray(0, firstAtEnd + 1) };
}

/** A script is played on the model's own file, so it has to keep the axes and the unit of that file. */
function warnOfMisfit({ metersPerUnit, fileMetersPerUnit }: Model, { path, warn, yUp }: WriteContext): void {
  if (yUp) warn(`${path}: --y-up (\`yUp\` in code) is ignored: a script keeps the axes of its model.`);
  if (fileMetersPerUnit === undefined) return;
  warn(
    `${path}: the script is in ${unitText(metersPerUnit!)}, but the model's file is in ${
      unitText(fileMetersPerUnit)
    }. ` +
      "To play it on that file, write it without --units.",
  );
}

function* scriptText(model: Model, context: WriteContext): Generator<string> {
  const { warn, listed } = context;
  warnOfMisfit(model, context);
  const kept = keptFrames(model, context);
  const times = kept?.times ?? context.times;

  // The first of the times that the user listed becomes time 0, as in every other format.
  const start = listed ? times[0] : 0;
  const stamped = times.some((time, frame) => time - start !== frame / DEFAULT_FPS);
  const source = new ScriptSource(undefined, warn);
  const arcs = new ArcWriter(model, source);
  const camera = cameraWriter();
  const colors = colorWriter(model, arcs, source);
  let instant: Instant | undefined;
  for (const [frame, time] of times.entries()) {
    instant = instantAt(model, time, instant);
    if (!instant.matrices.every(Number.isFinite)) throw new ArcstackError(`a matrix at time ${time} is not finite.`);
    yield [
      ...stamped ? [`# time ${time - start}`] : [],
      `start ${kept?.numbers?.[frame] ?? frame};`,
      "clean;",
      ...camera(instant),
      ...arcs.commands(instant),
      ...colors(instant),
      "end;\n",
    ].join("\n");
  }
}

export const writeScript: Writer = (model, context) => {
  warnOfLosses(model, context.warn);
  return [{ path: context.path, content: scriptText(model, context) }];
};
