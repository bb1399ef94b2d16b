// A model, its meshes and its animation, in the strict form that MeshUp itself reads.
import { Renamer, uniqueNamer } from "../../codecs/text/escape.ts";
import { doubleText } from "../../codecs/text/number_text.ts";
import { wavefrontText } from "../../codecs/wavefront/write.ts";
import type { Output } from "../../io/output.ts";
import { folderOf } from "../../io/path.ts";
import { fromColumns, transformDirection, transformPoint, transposed } from "../../math/matrix.ts";
import { matrixOf } from "../../math/trs.ts";
import { cross, type Vec3, vectorAt } from "../../math/vector.ts";
import type { Model } from "../../model/model.ts";
import { DEFAULT_FPS } from "../../model/timeline.ts";
import { WORLD } from "../../model/tree.ts";
import { hiddenNodes, instantAt, meshAt } from "../../pose/instant.ts";
import { companionPath, plainFileName, stemOf } from "../shared/file_names.ts";
import { BEYOND_COLORS, featuresIn, warnOfLosses } from "../shared/losses.ts";
import { keptVisuals } from "../shared/obj_files.ts";
import { Skeleton } from "../shared/skeleton.ts";
import { atRest, keyTimesOf, takesOf } from "../shared/takes.ts";
import { turnOf, type WriteContext } from "../shared/writing.ts";
import { ANIMATION_MARK, type AnimationLayout, animationText } from "./write_animation.ts";
import { piecesOf } from "./write_meshes.ts";

/** The base frame has these. */
const RESERVED = ["ROOT", "BASE"];

/**
 * MeshUp refuses some characters and names of only digits, and takes some words for keywords. A spreadsheet would take
 * other characters for quoting or a formula.
 */
function fitName(name: string): string {
  return name.toWellFormed().replace(/[\s\p{Cc}{}[\],;:#"]/gu, "_").replace(
    /^(?=[-+=@]|\d+$|(columns|data|data_from)$)/i,
    "_",
  );
}

/** The text has no control characters by now. */
function luaString(text: string): string {
  return `"${text.replace(/["\\]/g, "\\$&")}"`;
}

function luaList(values: number[]): string {
  return `{ ${values.map((value) => doubleText(Math.abs(value) < 1e-15 ? 0 : value)).join(", ")} }`;
}

function section(name: string, entries: string[], indent: string): string {
  return entries.length === 0
    ? ""
    : `${indent}${name} = {\n${entries.map((entry) => `${indent}  ${entry},\n`).join("")}${indent}},\n`;
}

function modelText(
  model: Model,
  { skeleton, frameNames, pointNames, axes }: AnimationLayout,
  visuals: string[][],
): string {
  const points = Map.groupBy(model.points.keys(), (point) => model.points[point].node);
  const frames = frameNames.map((name, node) => {
    const joint = matrixOf(skeleton.reference.locals[node]);
    const rows = [0, 4, 8].map((at) => luaList(vectorAt(joint, at)));
    const entries = (hiddenNodes(model)[node] ? [] : points.get(node) ?? []).map((point) => {
      const { position, color, lineWidth } = model.points[point];
      const line = lineWidth > 0 ? `, draw_line = true, line_width = ${lineWidth}` : "";
      const place = luaList(transformPoint(skeleton.residuals[node], position));
      return `[${luaString(pointNames[point])}] = { coordinates = ${place}, color = ${
        luaList(vectorAt(color))
      }${line} }`;
    });
    return `{\n      name = ${luaString(name)},\n      parent = ${
      luaString(frameNames[model.tree.parents[node]] ?? "ROOT")
    },\n` +
      `      joint_frame = {\n        r = ${luaList(vectorAt(joint, 12))},\n        E = { ${
        rows.join(", ")
      } },\n      },\n` +
      `${section("visuals", visuals[node], "      ")}${section("points", entries, "      ")}    }`;
  });
  const configuration = ["front", "up", "right"].map((name, i) => `axis_${name} = ${luaList(axes[i])}`);
  return `return {\n${section("configuration", configuration, "  ")}${
    section("frames", frames, "  ") || "  frames = {},\n"
  }}\n`;
}

export function* writeMeshUp(model: Model, context: WriteContext): Iterable<Output> {
  const { path } = context;
  const turn = turnOf(model, context, false);
  const isStill = context.listed && context.times.length === 1;
  const rest = isStill ? instantAt(model, context.times[0]) : instantAt(atRest(model), 0);
  const [take] = isStill ? [] : takesOf(model, context);
  const [front, up] = [model.front, model.up].map((axis) => transformDirection(turn, axis));
  const axes: Vec3[] = [front, up, cross(front, up)];
  const names = new Renamer(fitName, RESERVED);
  const skeleton = new Skeleton(rest, { turn, scales: axes.flat().every(Number.isInteger) });
  const frameNames = model.tree.names.map((name) => names.rename(name));
  const layout = { skeleton, axes, frameNames, pointNames: model.points.map(({ name }) => names.rename(name)) };

  // File names must differ in more than case, for the systems that ignore it.
  const uniqueFile = uniqueNamer();
  const toMeshAxes = transposed(fromColumns(front, up, axes[2]));
  const kept = keptVisuals(model);
  const visuals = frameNames.map((): string[] => []);
  const meshes = kept.flatMap((visual) => piecesOf(rest, visual, { skeleton, toMeshAxes })).map(
    ({ node, color, mesh }): Output => {
      const name = `${plainFileName(stemOf(path))}_meshes/${
        uniqueFile(plainFileName(frameNames[node]).toLowerCase())
      }.obj`;
      const file = companionPath(model, path, name);
      const { positions, triangles, normals } = mesh;
      visuals[node].push(
        `{ src = ${luaString(file.slice(folderOf(path).length))}, color = ${luaList(vectorAt(color))} }`,
      );
      return { path: file, content: wavefrontText([{ positions, triangles, normals }]) };
    },
  );
  yield { path, content: modelText(model, layout, visuals) };
  if (take) {
    const content = animationText(model, layout, keyTimesOf(take, DEFAULT_FPS));
    yield { path: companionPath(model, path, `${stemOf(path)}.csv`, ANIMATION_MARK), content };
  }
  yield* meshes;
  warnOfLosses(context, "a MeshUp model", [
    ...featuresIn(model, [
      "the other clips",
      ...BEYOND_COLORS,
      "vertex colours",
      "opacity",
      "changing colours",
      "morph targets",
      "vertex caches",
      "force arrows",
      "the camera",
    ]),
    ...model.visuals.some(({ skin }) => skin) ? ["skins (each triangle follows the joint that weighs most on it)"] : [],
    ...kept.some((visual) => meshAt(rest, visual).triangles.length === 0) ? ["meshes with no faces"] : [],
    ...model.points.some(({ node }) => node === WORLD) ? ["points that are on no frame"] : [],
    ...skeleton.inexact ? ["changes of shear"] : [],
    ...names.losses,
  ]);
}
