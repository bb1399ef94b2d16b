// Animated OBJ as its specification has it. The format has no bind pose, so a first clip of one key holds that.
import { oneLine, Renamer } from "../../codecs/text/escape.ts";
import { doubleText, linesOf, singleText } from "../../codecs/text/number_text.ts";
import { vertexLines } from "../../codecs/wavefront/write.ts";
import type { Output } from "../../io/output.ts";
import { IDENTITY, inverse, multiply } from "../../math/matrix.ts";
import { toTrs, TRS_PARTS } from "../../math/trs.ts";
import type { Model } from "../../model/model.ts";
import { DEFAULT_FPS } from "../../model/timeline.ts";
import { instantAt } from "../../pose/instant.ts";
import { stemOf } from "../shared/file_names.ts";
import { BEYOND_COLORS, featuresIn, warnOfLosses } from "../shared/losses.ts";
import { reachOf, Skeleton, varies } from "../shared/skeleton.ts";
import { atRest, keyTimesOf, takesOf } from "../shared/takes.ts";
import { turnOf, type WriteContext } from "../shared/writing.ts";
import { Binding, type BoundMesh } from "./write_skin.ts";

/** A name is followed by numbers, so its own words may not look like them, but for one whole number at its end. */
function fit(name: string): string {
  return oneLine(name).replace(/\s+/g, " ").replaceAll("#", "_").replace(/ (?![1-9]\d{0,8}$)(?=[-+.,\d])/g, "_");
}

/** Every corner has all five indices, so a mesh without texture coordinates or normals gets one of each. */
function* meshLines(meshes: BoundMesh[]): Iterable<string> {
  const first = { vertex: 1, uv: 1, normal: 1, influence: 1 };
  for (const { mesh, influences } of meshes) {
    const { positions, triangles } = mesh;
    const count = positions.length / 3;
    const same = new Uint32Array(triangles.length);
    const {
      uvs = { values: Float32Array.of(0, 1), indices: same },
      normals = { values: Float32Array.of(0, 1, 0), indices: same },
    } = mesh;
    yield* vertexLines({ positions, triangles, uvs, normals });
    const slots = (vertex: number, text: (joint: number, weight: number) => string): string =>
      [...influences(vertex).map((pair) => text(...pair)), "0", "0", "0"].slice(0, 4).join(" ");
    yield* linesOf(count, (vertex) => `vj ${slots(vertex, (joint) => String(joint + 1))}`);
    yield* linesOf(count, (vertex) => `vw ${slots(vertex, (_, weight) => singleText(weight))}`);
    const corner = (at: number): string => {
      const vertex = triangles[at] + first.vertex;
      return `${vertex}/${(uvs.indices ?? triangles)[at] + first.uv}/${
        (normals.indices ?? triangles)[at] + first.normal
      }/${vertex}/${vertex}`;
    };
    yield* linesOf(triangles.length / 3, (i) => `f ${corner(i * 3)} ${corner(i * 3 + 1)} ${corner(i * 3 + 2)}`);
    first.vertex += count;
    first.uv += uvs.values.length / 2;
    first.normal += normals.values.length / 3;
  }
}

/** Every joint is keyed at time 0, as the specification demands; only those that move are keyed again. */
function* clipLines(name: string, times: ArrayLike<number>, tracks: Float64Array[]): Iterable<string> {
  yield `a ${name}\n`;
  const parts = [["ap", TRS_PARTS.translation, 1e-12 * reachOf(tracks)], ["ar", TRS_PARTS.rotation, 1e-12]] as const;
  for (const [joint, track] of tracks.entries()) {
    for (const [keyword, [from, to], tolerance] of parts) {
      // The first joint carries the clip's length, even if nothing moves.
      const isKeyed = varies(track, [from, to], tolerance) || (joint === 0 && keyword === "ap");
      yield* linesOf(isKeyed ? times.length : 1, (key) => {
        const values = Array.from(track.subarray(key * 10 + from, key * 10 + to), doubleText);
        return `${keyword} ${doubleText(times[key] - times[0])} ${joint + 1} ${values.join(" ")}`;
      });
    }
  }
}

export function writeAmo(model: Model, context: WriteContext): Output[] {
  const takes = takesOf(model, context);
  const rest = instantAt(atRest(model), 0);
  const { tree } = model;
  const skeleton = new Skeleton(rest, { turn: turnOf(model, context, false) });
  const binding = new Binding(rest, skeleton);
  const { parents, binds } = binding;
  const jointNames = new Renamer(fit);
  const clipNames = new Renamer(fit, ["bind"]);
  function* content(): Iterable<string> {
    yield `ao ${fit(stemOf(context.path))}\n`;
    yield* meshLines(binding.meshes);
    yield* linesOf(parents.length, (joint) => {
      const name = jointNames.rename(tree.names[joint] ?? `${tree.names[parents[joint]]} (bind ${joint + 1})`);
      return `j ${name} ${parents[joint] < 0 ? -1 : parents[joint] + 1}`;
    });
    const bindPose = binds.map((bind, joint) => toTrs(multiply(inverse(binds[parents[joint]] ?? IDENTITY)!, bind)));
    yield* clipLines("bind", [0], bindPose);
    for (const take of takes) {
      const times = keyTimesOf(take, DEFAULT_FPS);
      const tracks = skeleton.tracks(take.model, times);
      yield* clipLines(clipNames.rename(take.name), times, parents.map((_, joint) => tracks[joint] ?? toTrs(IDENTITY)));
    }
    warnOfLosses(context, "Animated OBJ", [
      ...featuresIn(model, [
        "colours",
        "vertex colours",
        ...BEYOND_COLORS,
        "morph targets",
        "dual-quaternion skinning",
        "vertex caches",
        "points",
        "force arrows",
        "the camera",
        !context.yUp && "which way is up",
      ]),
      ...skeleton.inexact ? ["changes of scale and shear"] : [],
      ...binding.losses,
      ...jointNames.losses,
      ...clipNames.losses,
    ]);
  }
  return [{ path: context.path, content: content() }];
}
