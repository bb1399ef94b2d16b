// Changes a model's unit of length. Every length is multiplied, so no frame gets a scale and rotations stay rotations.
import { cached } from "../base/cached.ts";
import { IDENTITY, rescaleInPlace } from "../math/matrix.ts";
import { isSameUnit } from "../math/units.ts";
import { scaled } from "../math/vector.ts";
import type { Camera } from "./camera.ts";
import { type Arrow, type Clip, mapTracks, type Motion } from "./clip.ts";
import type { Mesh, MeshMaker, Skin, VertexCache, Visual } from "./geometry.ts";
import type { Keys } from "./keys.ts";
import { copyModel, type Model } from "./model.ts";
import type { Operand, Operation } from "./operation.ts";

/** Makes scaled copies. What the model shares, such as one mesh on many frames, stays shared. */
class Rescaler {
  constructor(readonly factor: number) {}

  readonly #lengths = <Numbers extends Float32Array | Float64Array>(values: Numbers): Numbers =>
    values.map((value) => value * this.factor) as Numbers;

  /** Tangents are lengths a second, so they scale as the values do. */
  readonly #lengthKeys = cached((keys: Keys): Keys => ({ ...keys, values: this.#lengths(keys.values) }));

  readonly #mesh = cached((mesh: Mesh): Mesh => {
    const scaledMesh = { ...mesh, positions: this.#lengths(mesh.positions) };
    if (mesh.morphs) {
      scaledMesh.morphs = mesh.morphs.map((target) => ({ ...target, positions: this.#lengths(target.positions) }));
    }
    return scaledMesh;
  });

  readonly #skin = cached((skin: Skin): Skin => ({ ...skin, inverseBinds: this.matrices(skin.inverseBinds) }));

  readonly operations = cached((list: Operation[]): Operation[] =>
    list.map((operation) => ({ ...operation, matrix: this.#operand(operation.matrix) }))
  );

  matrices(matrices: Float64Array): Float64Array {
    return matrices === IDENTITY ? IDENTITY : rescaleInPlace(matrices.slice(), this.factor);
  }

  visual(visual: Visual): Visual {
    const { mesh, matrix, skin } = visual;
    return {
      ...visual,
      mesh: typeof mesh === "function" ? this.#meshMaker(mesh) : this.#mesh(mesh),
      matrix: this.matrices(matrix),
      skin: skin && this.#skin(skin),
    };
  }

  clip(clip: Clip): Clip {
    return mapTracks(clip, {
      motions: (motion) => this.#motion(motion),
      scripts: ({ times, operations }) => ({ times, operations: operations.map(this.operations) }),
      weights: (track) => track,
      colors: (track) => track,
      caches: (track) => ({ ...track, cache: this.#cache(track.cache) }),
      points: (track) => ({ ...track, keys: this.#lengthKeys(track.keys) }),
      arrows: (arrow) => this.#arrow(arrow),
      cameras: (track) => ({ ...track, at: (time) => this.#camera(track.at(time)) }),
    });
  }

  #operand(operand: Operand): Operand {
    if (typeof operand !== "function") return this.matrices(operand);
    const matrix = new Float64Array(16);
    return (time) => {
      matrix.set(operand(time));
      return rescaleInPlace(matrix, this.factor);
    };
  }

  #meshMaker(make: MeshMaker): MeshMaker {
    return (world, node, factor = 1) => this.#mesh(make(world, node, factor * this.factor));
  }

  #motion(motion: Motion): Motion {
    const { translation, matrix } = motion;
    return {
      ...motion,
      translation: translation && this.#lengthKeys(translation),
      matrix: matrix && { ...matrix, values: this.matrices(matrix.values) },
    };
  }

  /** A cache may be on disk, so its samples are scaled as they are asked for. The two latest are kept. */
  #cache(cache: VertexCache): VertexCache {
    const latest = new Map<number, Float32Array>();
    const frame = (index: number): Float32Array => {
      const positions = latest.get(index) ?? this.#lengths(cache.frame(index));
      latest.delete(index);
      latest.set(index, positions);
      if (latest.size > 2) latest.delete(latest.keys().next().value!);
      return positions;
    };
    return { ...cache, frame };
  }

  /** The place where a force acts is a length. The force is not, but it is drawn as one. */
  #arrow(arrow: Arrow): Arrow {
    const values = arrow.keys.values.map((value, i) => i % 6 < 3 ? value * this.factor : value);
    return { ...arrow, keys: { ...arrow.keys, values }, scale: arrow.scale * this.factor };
  }

  #camera(camera: Camera): Camera {
    const { eye, target, projection, extent } = camera;
    return {
      ...camera,
      eye: scaled(eye, this.factor),
      target: scaled(target, this.factor),
      extent: projection === "orthographic" ? extent * this.factor : extent,
    };
  }
}

/** The same model in a unit that is `meters` long. A model whose unit is unknown, or is that one, is returned itself. */
export function inUnit(model: Model, meters: number): Model {
  if (model.metersPerUnit === undefined || isSameUnit(model.metersPerUnit, meters)) return model;
  const factor = model.metersPerUnit / meters;
  const rescaler = new Rescaler(factor);
  const tree = model.tree.copy();
  rescaleInPlace(tree.arcs, factor);
  return {
    ...copyModel(model),
    tree,
    metersPerUnit: meters,
    fileMetersPerUnit: model.fileMetersPerUnit ?? model.metersPerUnit,
    visuals: model.visuals.map((visual) => rescaler.visual(visual)),
    points: model.points.map((point) => ({ ...point, position: scaled(point.position, factor) })),
    clips: model.clips.map((clip) => rescaler.clip(clip)),
    operations: rescaler.operations(model.operations),
  };
}
