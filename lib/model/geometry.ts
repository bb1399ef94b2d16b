// What is drawn. The algorithms are in lib/mesh. Nothing here changes once it is in a model, so clones
// and instances share it and caches key on its identity.
import type { Mat4 } from "../math/matrix.ts";
import type { Material } from "./material.ts";

/** Values for each vertex or, with `indices`, picked for each triangle corner as OBJ does. */
export interface Attribute {
  values: Float32Array;
  /** As long as the mesh's `triangles`. */
  indices?: Uint32Array;
}

export interface MorphTarget {
  name: string;
  /** Offsets from the mesh's positions, three for each vertex. */
  positions: Float32Array;
  /** Offsets laid out like the mesh's `normals.values`. If any target has none, normals are recomputed. */
  normals?: Float32Array;
  /** Offsets from the directions of the mesh's tangents, three for each vertex. Only writers use them. */
  tangents?: Float32Array;
  /** With in-between shapes: the shapes that the mesh passes through as this target's weight rises. */
  stops?: MorphStop[];
}

export interface MorphStop {
  /** The weight at which the mesh has just this shape. */
  weight: number;
  /** An index into the mesh's `morphs`. Undefined stands for the mesh's own shape. */
  target?: number;
}

/** Sets one target's weight in a list of all. With in-between shapes, it is shared by the two stops around it. */
export function setMorphWeight(
  weights: number[] | Float64Array,
  morphs: MorphTarget[],
  target: number,
  weight: number,
): void {
  const stops = morphs[target]?.stops;
  if (!stops) {
    weights[target] = weight;
    return;
  }

  // Beyond the first stop and the last, the nearest two are extrapolated.
  let upper = 1;
  while (upper < stops.length - 1 && stops[upper].weight <= weight) upper++;
  const from = stops[upper - 1];
  const to = stops[upper] ?? from;
  const fraction = to.weight > from.weight ? (weight - from.weight) / (to.weight - from.weight) : 1;
  for (const stop of stops) {
    if (stop.target !== undefined) weights[stop.target] = stop === to ? fraction : stop === from ? 1 - fraction : 0;
  }
}

export interface Influences {
  perVertex: 4 | 8;
  /** `perVertex` for each vertex: indices into a skin's `joints`. */
  joints: Uint32Array;
  /** Each vertex's weights sum to 1. A vertex whose weights are all 0 moves rigidly with its visual. */
  weights: Float32Array;
  /**
   * For each vertex, from 0 to 1: how far it goes from its linear blend to its dual-quaternion blend. The heaviest
   * joint of each vertex must then come first.
   */
  dualQuaternion?: Float32Array;
}

export interface Mesh {
  /** x, y and z for each vertex, in the file's order. */
  positions: Float32Array;
  /** Three vertex indices each, counter-clockwise from outside. A mesh with none is drawn as points. */
  triangles: Uint32Array;
  /** Three each. Without them the mesh is shaded smooth, with sharp edges kept. */
  normals?: Attribute;
  /** Two each, from the picture's top left as in glTF. */
  uvs?: Attribute;
  /** Further sets of texture coordinates, after `uvs`. Each has two for each vertex. */
  moreUvs?: Float32Array[];
  /** Four for each vertex, as in glTF: the direction of a normal map's red, then 1 or -1 for the side of its green. */
  tangents?: Float32Array;
  /** An `Rgba` for each vertex, multiplied with the material's. */
  colors?: Float32Array;
  /** Runs of triangles, counted in triangles, that cover the mesh. Without them all use material 0. */
  groups?: { start: number; count: number; material: number }[];
  morphs?: MorphTarget[];
  /** Whether morph weights are held to 0..1. */
  clampWeights?: boolean;
  influences?: Influences;
}

/** A vertex goes to the weighted blend of world(joint) * inverseBind * vertex; the visual's own node plays no part. */
export interface Skin {
  /** The node of each joint. */
  joints: Int32Array;
  /** A matrix for each joint: 16 numbers, column by column. */
  inverseBinds: Float64Array;
}

/**
 * Makes a mesh when it is first needed, and may depend on the pose. It returns the same object while nothing that
 * matters has moved. It gets its visual's node and must reach others by their distance from it, as indices shift when
 * models are joined. If the model's unit was changed, `factor` is how many times longer the lengths in `world` are.
 */
export type MeshMaker = (world: Float64Array, node: number, factor?: number) => Mesh;

/** A mesh on a node. A vertex goes to world(node) * matrix * vertex, unless there is a skin. */
export interface Visual {
  node: number;
  mesh: Mesh | MeshMaker;
  /** From the mesh's coordinates to the node's. */
  matrix: Mat4;
  /** At least one. */
  materials: Material[];
  skin?: Skin;
  /** Morph weights where no clip sets them; 0 by default. */
  weights?: number[];
}

/** Positions that replace a mesh's own, blended linearly between samples. Morphs and skin then play no part. */
export interface VertexCache {
  /** Seconds, one for each sample. */
  times: Float64Array;
  /** One sample: x, y and z for each vertex. May come from disk; the two latest results stay valid. */
  frame(index: number): Float32Array;
}
