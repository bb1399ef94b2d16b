import { ArcstackError, type Warn } from "../../base/errors.ts";
import type { InputFile } from "../../io/input.ts";
import { IDENTITY } from "../../math/matrix.ts";
import { type Clip, createClip } from "../../model/clip.ts";
import type { Mesh, VertexCache } from "../../model/geometry.ts";
import { createVisual, type Model } from "../../model/model.ts";
import { WORLD } from "../../model/tree.ts";

/** No bake but MDD states a rate. */
export const BAKE_FPS = 24;

export interface Bake extends VertexCache {
  vertices: number;
  /** The file's own frame numbers. */
  numbers?: Float64Array;
  /** Whether the values are offsets from the mesh. */
  isRelative?: boolean;
}

/** Seconds from the first frame. */
export function timesOf(numbers: Float64Array, fps = BAKE_FPS): Float64Array {
  return numbers.map((number) => (number - numbers[0]) / fps);
}

/** The one mesh with the bake's number of vertices, or else all of them if they have that many together. */
function targetsOf(model: Model, { vertices }: Bake, file: string): { visual: number; mesh: Mesh }[] {
  const meshes = model.visuals.flatMap(({ mesh }, visual) => typeof mesh === "function" ? [] : [{ visual, mesh }]);
  const total = meshes.reduce((sum, { mesh }) => sum + mesh.positions.length / 3, 0);
  const matches = meshes.filter(({ mesh }) => mesh.positions.length === vertices * 3);
  if (total === vertices) return meshes;
  if (matches.length === 1) return matches;
  const found = matches.length > 1
    ? `${matches.length} meshes have that many. Load the one that it belongs to by itself.`
    : `the ${meshes.length === 1 ? "mesh has" : `${meshes.length} meshes have`} ${total}. ` +
      "Export both from the same mesh, with its vertex order kept.";
  throw new ArcstackError(`the bake has ${vertices} vertices, but ${found}`, { file });
}

function isPlaced({ tree, visuals }: Model, visual: number): boolean {
  const matrices = [visuals[visual].matrix];
  for (let node = visuals[visual].node; node !== WORLD; node = tree.parents[node]) matrices.push(tree.arc(node));
  return matrices.some((matrix) => matrix.some((value, i) => value !== IDENTITY[i]));
}

/** A clip that plays a bake on a model's mesh. A model with none gets one of points. */
export function attachBake(bake: Bake, model: Model, { file, warn }: { file: InputFile; warn: Warn }): Clip {
  const { times, numbers, vertices, isRelative } = bake;
  if (times.length === 0 || vertices === 0) {
    throw new ArcstackError(`the bake has no ${vertices ? "frames" : "vertices"}. Export it again.`, {
      file: file.name,
    });
  }
  if (model.visuals.length === 0) {
    if (isRelative) warn(`${file.name}: the values are offsets from a mesh. Name that mesh before the bake.`);
    const positions = isRelative ? new Float32Array(vertices * 3) : bake.frame(0).slice();
    model.visuals.push(createVisual(model.tree.add(file.stem, WORLD), { positions, triangles: new Uint32Array() }));
  }
  const targets = targetsOf(model, bake, file.name);
  if (targets.some(({ visual }) => isPlaced(model, visual))) {
    warn(`${file.name}: the positions are taken in the mesh's own frame, which the model moves or turns.`);
  }
  let end = 0;
  const caches = targets.map(({ visual, mesh: { positions } }) => {
    const start = end;
    end += positions.length;
    const frame = (index: number): Float32Array => {
      const values = bake.frame(index).subarray(start, start + positions.length);
      return isRelative ? values.map((offset, i) => positions[i] + offset) : values;
    };
    return { visual, cache: { times, frame } };
  });
  return createClip(file.stem, { caches, frames: { times, numbers } });
}
