// Changes a model's unit of length. Every length is multiplied, so no frame gets a scale and rotations stay rotations.
import { rescalePolynomial } from "../math/polynomial.ts";
import { type Joint, JointSet } from "./joints.ts";
import type { Goal, Reach } from "./reach.ts";
import { cached } from "../base/cached.ts";
import { IDENTITY, rescaleInPlace } from "../math/matrix.ts";
import { isSameUnit } from "../math/units.ts";
import { scaled, type Vec3 } from "../math/vector.ts";
import type { Camera } from "./camera.ts";
import { type Arrow, type Clip, type CoordinateTrack, mapTracks, type Motion } from "./clip.ts";
import type { Mesh, MeshMaker, Skin, VertexCache, Visual } from "./geometry.ts";
import type { Keys } from "./keys.ts";
import { copyModel, type JointValue, type Model } from "./model.ts";
import type { Operand, Operation } from "./operation.ts";

/** Makes scaled copies. What the model shares, such as one mesh on many frames, stays shared. */
class Rescaler {
  constructor(readonly factor: number, readonly original: JointSet) {}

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
      coordinates: (track) => this.#coordinateTrack(track),
      scripts: ({ times, operations }) => ({ times, operations: operations.map(this.operations) }),
      weights: (track) => track,
      colors: (track) => track,
      caches: (track) => ({ ...track, cache: this.#cache(track.cache) }),
      points: (track) => ({ ...track, keys: this.#lengthKeys(track.keys) }),
      arrows: (arrow) => this.#arrow(arrow),
      cameras: (track) => ({ ...track, at: (time) => this.#camera(track.at(time)) }),
    });
  }

  joints(): JointSet {
    const joints = new JointSet();
    for (const [index, coordinate] of this.original.coordinates.entries()) {
      const factor = this.#factorOf(index);
      const { range, follows } = coordinate;
      joints.addCoordinate({
        ...coordinate,
        default: coordinate.default * factor,
        range: range && [range[0] * factor, range[1] * factor],
        follows: follows && { ...follows, by: rescalePolynomial(follows.by, this.#factorOf(follows.leader), factor) },
      });
    }
    for (const [node, arc] of this.original.byNode) {
      joints.byNode.set(node, {
        before: this.matrices(arc.before),
        joints: arc.joints.map((joint) => this.#joint(joint)),
        after: arc.after && this.matrices(arc.after),
      });
    }
    return joints;
  }

  jointValue(coordinate: number, value: JointValue): JointValue {
    const factor = this.#factorOf(coordinate);
    return typeof value === "function" ? (time) => value(time) * factor : value * factor;
  }

  reach(reach: Reach): Reach {
    const { goal } = reach;
    const scaledGoal = (given: Goal): Goal => given.length === 3 ? this.#lengths(given) : this.matrices(given);
    return {
      ...reach,
      goal: typeof goal === "function" ? (time) => scaledGoal(goal(time)) : scaledGoal(goal),
      // The user gave the goal in the old unit.
      onMiss: (miss) => reach.onMiss({ ...miss, distance: miss.distance / this.factor }),
    };
  }

  #factorOf(coordinate: number): number {
    return this.original.coordinates[coordinate].kind === "length" ? this.factor : 1;
  }

  /** A screw has a slide that is driven by an angle, so the two ends of a drive may scale differently. */
  #joint(joint: Joint): Joint {
    const { type, coordinate, drive } = joint;
    if (!drive) return joint;
    const outputFactor = type === "slide" ? this.factor : 1;
    return { ...joint, drive: rescalePolynomial(drive, this.#factorOf(coordinate), outputFactor) };
  }

  #coordinateTrack(track: CoordinateTrack): CoordinateTrack {
    const columns = track.columns.map((column) => {
      const factor = this.#factorOf(column.coordinate);
      return { ...column, factor: column.factor * factor, offset: column.offset * factor };
    });
    return { ...track, columns };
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
  const rescaler = new Rescaler(factor, model.joints);
  const tree = model.tree.copy();
  rescaleInPlace(tree.arcs, factor);
  const place = (position: Vec3): Vec3 => scaled(position, factor);
  return {
    ...copyModel(model),
    tree,
    joints: rescaler.joints(),
    bodies: new Map([...model.bodies].map(([node, body]) => [node, { ...body, center: place(body.center) }])),
    metersPerUnit: meters,
    fileMetersPerUnit: model.fileMetersPerUnit ?? model.metersPerUnit,
    visuals: model.visuals.map((visual) => rescaler.visual(visual)),
    points: model.points.map((point) => ({ ...point, position: place(point.position) })),
    lines: model.lines.map((line) => ({ ...line, positions: line.positions.map(place) })),
    clips: model.clips.map((clip) => rescaler.clip(clip)),
    jointValues: new Map([...model.jointValues].map(([index, value]) => [index, rescaler.jointValue(index, value)])),
    reaches: model.reaches.map((reach) => rescaler.reach(reach)),
    operations: rescaler.operations(model.operations),
  };
}
