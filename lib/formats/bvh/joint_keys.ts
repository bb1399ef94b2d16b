import type { Motion } from "../../core/clip.ts";
import { constantKeys, type Keys } from "../../core/keys.ts";
import type { Vec3 } from "../../core/vector.ts";
import { Growing } from "../../io/growing.ts";
import { append, kernel } from "../../io/parse_kernel.ts";
import type { Joint } from "./hierarchy.ts";

/** Some frames of the MOTION block, in the kernel's memory. `table` and `scratch` are addresses. */
interface Block {
  doubles: Float64Array;
  table: number;
  frames: number;
  width: number;
  scratch: number;
}

const UNSCALED: Vec3 = [1, 1, 1];

/** A channel replaces its axis of `rest`; it is not added to it. */
function addVectors(list: Growing<Float64Array>, block: Block, channels: Joint["positions"], rest: Vec3): void {
  const { doubles, table, frames, width } = block, out = list.reserve(frames * 3), start = list.length;
  for (let i = 0; i < frames * 3; i++) out[start + i] = rest[i % 3];
  for (const { axis, column } of channels) {
    for (let frame = 0; frame < frames; frame++) {
      out[start + frame * 3 + axis] = doubles[table / 8 + frame * width + column];
    }
  }
  list.length += frames * 3;
}

/** The turns are multiplied in the order of the joint's own channels. */
function addRotations(list: Growing<Float64Array>, block: Block, channels: Joint["rotations"]): void {
  const { doubles, table, frames, width, scratch } = block;
  kernel.clearRotations(scratch, frames);
  for (const { axis, column } of channels) kernel.turn(scratch, frames, axis, table + column * 8, width * 8);
  kernel.finishRotations(scratch, frames);
  append(list, doubles.subarray(scratch / 8, scratch / 8 + frames * 4));
}

/** Collects one joint's keys as the frames are read. */
export class JointKeys {
  readonly #positions?: Growing<Float64Array>;
  readonly #rotations?: Growing<Float64Array>;
  readonly #scales?: Growing<Float64Array>;

  constructor(readonly joint: Joint, expectedFrames: number) {
    if (joint.positions.length > 0) this.#positions = new Growing(Float64Array, expectedFrames * 3);
    if (joint.rotations.length > 0) this.#rotations = new Growing(Float64Array, expectedFrames * 4);
    if (joint.scales.length > 0) this.#scales = new Growing(Float64Array, expectedFrames * 3);
  }

  add(block: Block): void {
    const { offset, positions, rotations, scales } = this.joint;
    if (this.#positions) addVectors(this.#positions, block, positions, offset);
    if (this.#rotations) addRotations(this.#rotations, block, rotations);
    if (this.#scales) addVectors(this.#scales, block, scales, UNSCALED);
  }

  motion(times: Float64Array): Motion {
    const keysOf = (list?: Growing<Float64Array>): Keys | undefined =>
      list && { times, values: list.values.subarray(0, list.length), interpolation: "linear" };
    return {
      node: this.joint.node,
      operator: "rarc",
      translation: keysOf(this.#positions) ?? constantKeys(this.joint.offset),
      rotation: keysOf(this.#rotations),
      scale: keysOf(this.#scales),
    };
  }
}
