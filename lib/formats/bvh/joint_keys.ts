import { Growing } from "../../base/growing.ts";
import { append, type Block, rotationsOf } from "../../codecs/text/parse_kernel.ts";
import type { Vec3 } from "../../math/vector.ts";
import type { Motion } from "../../model/clip.ts";
import { constantKeys, type Keys } from "../../model/keys.ts";
import type { BvhJoint } from "./hierarchy.ts";

const UNSCALED: Vec3 = [1, 1, 1];

/** A channel replaces its axis of `rest`; it is not added to it. */
function addVectors(list: Growing<Float64Array>, block: Block, channels: BvhJoint["positions"], rest: Vec3): void {
  const { doubles, table, frames, width } = block;
  const out = list.reserve(frames * 3);
  const start = list.length;
  for (let i = 0; i < frames * 3; i++) out[start + i] = rest[i % 3];
  for (const { axis, column } of channels) {
    for (let frame = 0; frame < frames; frame++) {
      out[start + frame * 3 + axis] = doubles[table / 8 + frame * width + column];
    }
  }
  list.length += frames * 3;
}

/** Collects one joint's keys as the frames are read. */
export class JointKeys {
  readonly #positions?: Growing<Float64Array>;
  readonly #rotations?: Growing<Float64Array>;
  readonly #scales?: Growing<Float64Array>;

  constructor(readonly joint: BvhJoint, expectedFrames: number) {
    if (joint.positions.length > 0) this.#positions = new Growing(Float64Array, expectedFrames * 3);
    if (joint.rotations.length > 0) this.#rotations = new Growing(Float64Array, expectedFrames * 4);
    if (joint.scales.length > 0) this.#scales = new Growing(Float64Array, expectedFrames * 3);
  }

  add(block: Block): void {
    const { offset, positions, rotations, scales } = this.joint;
    if (this.#positions) addVectors(this.#positions, block, positions, offset);
    if (this.#rotations) append(this.#rotations, rotationsOf(block, rotations));
    if (this.#scales) addVectors(this.#scales, block, scales, UNSCALED);
  }

  motion(times: Float64Array): Motion {
    const keysOf = (list?: Growing<Float64Array>): Keys | undefined =>
      list && { times, values: list.values.subarray(0, list.length), interpolation: "linear" };
    return {
      node: this.joint.node,
      operator: "rarc",
      movesJoints: true,
      translation: keysOf(this.#positions) ?? constantKeys(this.joint.offset),
      rotation: keysOf(this.#rotations),
      scale: keysOf(this.#scales),
    };
  }
}
