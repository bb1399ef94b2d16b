import { ArcstackError, located, quote } from "../../base/errors.ts";
import { Renamer } from "../../codecs/text/escape.ts";
import { doubleText, linesOf } from "../../codecs/text/number_text.ts";
import type { Output } from "../../io/output.ts";
import { eulerAngles } from "../../math/euler.ts";
import { composeInto, identity } from "../../math/matrix.ts";
import { TRS_PARTS } from "../../math/trs.ts";
import type { Vec3 } from "../../math/vector.ts";
import type { Model } from "../../model/model.ts";
import { instantAt } from "../../pose/instant.ts";
import { featuresIn, warnOfLosses } from "../shared/losses.ts";
import { reachOf, Skeleton, varies } from "../shared/skeleton.ts";
import { refuseUnevenTimes } from "../shared/takes.ts";
import { turnOf, type WriteContext } from "../shared/writing.ts";
import { chooseTops } from "./roots.ts";

/** A deep chain's indentation would otherwise grow with the square of its length. */
const DEEPEST_INDENT = 40;

const POSITION_CHANNELS = "Xposition Yposition Zposition";
const ROTATION_CHANNELS = "Zrotation Xrotation Yrotation";

/** Without an exponent, which not every reader of BVH takes. */
function decimal(value: number): string {
  return Math.abs(value) < 1e-6 ? value.toFixed(14).replace(/\.?0+$/, "").replace(/^-0$/, "0") : doubleText(value);
}

/** A name for an added root that no frame has, in any letter case. */
function freeRootName(names: string[]): string {
  const taken = new Set(names.map((name) => name.toLowerCase()));
  let name = "world";
  for (let repeat = 2; taken.has(name); repeat++) name = `world_${repeat}`;
  return name;
}

/**
 * The root, and the joints that slide, get position channels, which hold the whole translation; their offset is 0, so that
 * readers which add the two agree with those that take the channels alone.
 */
export function writeBvh(model: Model, context: WriteContext): Output[] {
  const { tree } = model;
  const { path, times, fps } = context;
  if (tree.size === 0) throw new ArcstackError("the scene has no frames, and BVH holds nothing else.", { file: path });
  refuseUnevenTimes(context, "BVH");
  const skeleton = new Skeleton(instantAt(model, times[0]), { turn: turnOf(model, context, true) });
  const tracks = skeleton.tracks(model, times);
  const tolerance = 1e-7 * reachOf(tracks);
  const changesPlace = tracks.map((track) => varies(track, TRS_PARTS.translation, tolerance));
  const tops = chooseTops(model, (node) => changesPlace[node] || varies(tracks[node], TRS_PARTS.rotation, 1e-7));
  const addedRoot = tops.kept.length > 1 ? freeRootName(tree.names) : undefined;
  const slides = addedRoot ? changesPlace : changesPlace.with(tops.kept[0], true);
  const children = Map.groupBy(tree.names.keys(), (node) => tree.parents[node]);
  // The reader names an End Site for its joint, and it goes back as one.
  const isEndSite = (node: number): boolean =>
    tree.names[node] === `${tree.names[tree.parents[node]]}_end` && !children.has(node) && !slides[node] &&
    tracks[node].every((value, i) => i % 10 < 3 || i % 10 > 5 || Math.abs(value) < 1e-9);
  const names = new Renamer((name) => name.replace(/[\s\p{Cc}{}]+/gu, "_"));

  const lines = ["HIERARCHY"];
  const order: number[] = [];
  const pending: (number | "}")[] = tops.kept.toReversed();
  let depth = 0;
  const write = (line: string): void => {
    if (line === "}") depth--;
    lines.push("\t".repeat(Math.min(depth, DEEPEST_INDENT)) + line);
    if (line === "{") depth++;
  };
  if (addedRoot) {
    [`ROOT ${addedRoot}`, "{", "OFFSET 0 0 0", `CHANNELS 6 ${POSITION_CHANNELS} ${ROTATION_CHANNELS}`].forEach(write);
    pending.unshift("}");
    const cause = `the scene has ${tops.kept.length} top frames, but most programs read only one ROOT`;
    context.warn(located(`${cause}, so they are put below a new one, ${quote(addedRoot)}.`, { file: path }));
  }

  // Write the joints depth first. A "}" among the pending nodes closes a joint.
  while (pending.length > 0) {
    const node = pending.pop()!;
    if (node === "}") {
      write("}");
      continue;
    }
    const offset = slides[node] ? "0 0 0" : Array.from(tracks[node].subarray(0, 3), decimal).join(" ");
    const channels = slides[node] ? `6 ${POSITION_CHANNELS} ${ROTATION_CHANNELS}` : `3 ${ROTATION_CHANNELS}`;
    if (isEndSite(node)) {
      ["End Site", "{", `OFFSET ${offset}`, "}"].forEach(write);
      continue;
    }
    [
      `${depth === 0 ? "ROOT" : "JOINT"} ${names.rename(tree.names[node])}`,
      "{",
      `OFFSET ${offset}`,
      `CHANNELS ${channels}`,
    ].forEach(write);
    if (!children.has(node)) ["End Site", "{", "OFFSET 0 0 0", "}"].forEach(write);
    order.push(node);
    pending.push("}");
    for (const child of children.get(node)?.toReversed() ?? []) pending.push(child);
  }
  lines.push(
    "MOTION",
    `Frames: ${times.length}`,
    `Frame Time: ${decimal(times.length > 1 ? (times.at(-1)! - times[0]) / (times.length - 1) : 1 / fps)}\n`,
  );

  const angles: Vec3[] = [];
  const matrix = identity();
  const addedRootValues = addedRoot ? "0 0 0 0 0 0 " : "";
  const row = (frame: number): string =>
    addedRootValues + order.flatMap((node) => {
      const trs = tracks[node].subarray(frame * 10);
      composeInto(matrix, 0, trs);
      angles[node] = eulerAngles(matrix, [2, 0, 1], angles[node]);
      return [...slides[node] ? trs.subarray(0, 3) : [], ...angles[node].map((angle) => angle * 180 / Math.PI)];
    }).map(decimal).join(" ");
  const leftOut = tops.leftOut.slice(0, 5).map((node) => quote(tree.names[node]));
  if (tops.leftOut.length > leftOut.length) leftOut.push("...");
  warnOfLosses(context, "BVH", [
    ...featuresIn(model, ["meshes", "the other clips", "points", "force arrows", "the camera"]),
    ...skeleton.inexact ? ["changes of scale and shear (joints still get to the right places)"] : [],
    ...leftOut.length > 0 ? [`top frames outside the skeleton (${leftOut.join(", ")})`] : [],
    ...names.losses,
  ]);
  function* content(): Iterable<string> {
    yield lines.join("\n");
    yield* linesOf(times.length, row);
  }
  return [{ path, content: content() }];
}
