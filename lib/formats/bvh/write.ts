import { ArcstackError } from "../../base/errors.ts";
import { Renamer } from "../../codecs/text/escape.ts";
import { doubleText, linesOf } from "../../codecs/text/number_text.ts";
import type { Output } from "../../io/output.ts";
import { eulerAngles } from "../../math/euler.ts";
import { composeInto, identity } from "../../math/matrix.ts";
import { TRS_PARTS } from "../../math/trs.ts";
import type { Vec3 } from "../../math/vector.ts";
import type { Model } from "../../model/model.ts";
import { WORLD } from "../../model/tree.ts";
import { instantAt } from "../../pose/instant.ts";
import { featuresIn, warnOfLosses } from "../shared/losses.ts";
import { reachOf, Skeleton, varies } from "../shared/skeleton.ts";
import { refuseUnevenTimes } from "../shared/takes.ts";
import { turnOf, type WriteContext } from "../shared/writing.ts";

/** A deep chain's indentation would otherwise grow with the square of its length. */
const DEEPEST_INDENT = 40;

/** Without an exponent, which not every reader of BVH takes. */
function decimal(value: number): string {
  return Math.abs(value) < 1e-6 ? value.toFixed(14).replace(/\.?0+$/, "").replace(/^-0$/, "0") : doubleText(value);
}

/**
 * Top joints, and those that slide, get position channels, which hold the whole translation; their offset is 0, so that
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
  const slides = tracks.map((track, node) =>
    tree.parents[node] === WORLD || varies(track, TRS_PARTS.translation, tolerance)
  );
  const children = Map.groupBy(tree.names.keys(), (node) => tree.parents[node]);
  // The reader names an End Site for its joint, and it goes back as one.
  const isEndSite = (node: number): boolean =>
    tree.names[node] === `${tree.names[tree.parents[node]]}_end` && !children.has(node) && !slides[node] &&
    tracks[node].every((value, i) => i % 10 < 3 || i % 10 > 5 || Math.abs(value) < 1e-9);
  const names = new Renamer((name) => name.replace(/[\s\p{Cc}{}]+/gu, "_"));

  const lines = ["HIERARCHY"];
  const order: number[] = [];
  const pending: (number | "}")[] = children.get(WORLD)!.toReversed();
  let depth = 0;
  const write = (line: string): void => {
    if (line === "}") depth--;
    lines.push("\t".repeat(Math.min(depth, DEEPEST_INDENT)) + line);
    if (line === "{") depth++;
  };
  for (let node; (node = pending.pop()) !== undefined;) {
    if (node === "}") {
      write("}");
      continue;
    }
    const offset = slides[node] ? "0 0 0" : Array.from(tracks[node].subarray(0, 3), decimal).join(" ");
    const channels = `${slides[node] ? "6 Xposition Yposition Zposition" : "3"} Zrotation Xrotation Yrotation`;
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
  const row = (frame: number): string =>
    order.flatMap((node) => {
      const trs = tracks[node].subarray(frame * 10);
      composeInto(matrix, 0, trs);
      angles[node] = eulerAngles(matrix, [2, 0, 1], angles[node]);
      return [...slides[node] ? trs.subarray(0, 3) : [], ...angles[node].map((angle) => angle * 180 / Math.PI)];
    }).map(decimal).join(" ");
  warnOfLosses(context, "BVH", [
    ...featuresIn(model, ["meshes", "the other clips", "points", "force arrows", "the camera"]),
    ...skeleton.inexact ? ["changes of scale and shear (joints still get to the right places)"] : [],
    ...names.losses,
  ]);
  function* content(): Iterable<string> {
    yield lines.join("\n");
    yield* linesOf(times.length, row);
  }
  return [{ path, content: content() }];
}
