// An AnimationCurve: keys for one number, in runs that share their flags and tangents.
import { quote } from "../../base/errors.ts";
import { checkKeys } from "../shared/checks.ts";
import { type Curve, curveOf } from "../shared/curves.ts";
import type { FbxObject } from "./objects.ts";
import { numbersIn } from "./records.ts";

export const TICKS_PER_SECOND = 46_186_158_000;
/** Keys closer than this are sampled motion, which is blended straight and turns the short way. */
export const SAMPLED_SECONDS = 0.09;

const CONSTANT = 0x2;
const CUBIC = 0x8;
const TAKES_NEXT = 0x100;
const USER_TANGENT = 0x400;
const CLAMPED = 0x1000;
const PROGRESSIVE = 0x4000;
const WEIGHTED_RIGHT = 0x1000000;
const WEIGHTED_NEXT_LEFT = 0x2000000;

interface Attributes {
  flags: number;
  /** Leaving this key, then arriving at the next: the slopes, and how far the handles reach across the stretch. */
  slopes: number[];
  reaches: number[];
}

function attributesOf({ record }: FbxObject, count: number): Attributes[] {
  const flags = numbersIn(record, "KeyAttrFlags");
  const data = numbersIn(record, "KeyAttrDataFloat");
  // Text files write the bits of these floats as integers, which shows in the packed weights.
  const areBits = data.some((value, i) => i % 4 === 2 && Number.isInteger(value) && Math.abs(value) > 0xffff);
  const { buffer } = areBits ? Int32Array.from(data) : Float32Array.from(data);
  const floats = new Float32Array(buffer);
  const shorts = new Uint16Array(buffer);
  const all: Attributes[] = [];
  numbersIn(record, "KeyAttrRefCount").forEach((length, run) => {
    const attributes = {
      flags: flags[run],
      slopes: [0, 1].map((side) => floats[run * 4 + side]),
      reaches: [WEIGHTED_RIGHT, WEIGHTED_NEXT_LEFT].map((flag, side) =>
        flags[run] & flag ? shorts[run * 8 + 4 + side] / 9999 : 1 / 3
      ),
    };
    for (let i = 0; i < length && all.length < count; i++) all.push(attributes);
  });
  return all;
}

/** The slope that a key takes from its neighbours, when the file stores none. */
function automaticSlope(times: Float64Array, values: Float64Array, key: number, flags: number): number {
  const before = Math.max(0, key - 1);
  const after = Math.min(times.length - 1, key + 1);
  const chord = (from: number, to: number): number => (values[to] - values[from]) / (times[to] - times[from]) || 0;
  const slope = chord(before, after);
  const left = chord(before, key);
  const right = chord(key, after);
  if (flags & PROGRESSIVE) {
    // Flat at the ends and at a turn, and never so steep as to overshoot.
    const steepest = left * right > 0 ? 3 * Math.min(Math.abs(left), Math.abs(right)) : 0;
    return Math.sign(slope) * Math.min(Math.abs(slope), steepest);
  }
  return flags & CLAMPED && before < key && key < after && left * right === 0 ? 0 : slope;
}

/** With `start`, in ticks, as time 0. */
export function readCurve(curve: FbxObject, start: number): Curve | undefined {
  const { record, name, file } = curve;
  const values = numbersIn(record, "KeyValueFloat");
  const times = numbersIn(record, "KeyTime").map((ticks) => (ticks - start) / TICKS_PER_SECOND);
  if (times.length === 0) return undefined;
  checkKeys({ times, values, interpolation: "linear" }, 1, `the curve ${quote(name)}`, file);
  const attributes = attributesOf(curve, times.length);
  return curveOf({ times, values, file }, (key) => {
    if (!attributes[key]) return "straight";
    const { flags, slopes, reaches } = attributes[key];
    const span = times[key + 1] - times[key];
    if (flags & CONSTANT) return flags & TAKES_NEXT ? "next" : "held";
    if (!(flags & CUBIC) || span < SAMPLED_SECONDS) return "straight";
    const [leaving, arriving] = [key, key + 1].map((end, side): [number, number] => {
      const own = attributes[end]?.flags & CUBIC ? attributes[end].flags : flags;
      const slope = own & USER_TANGENT ? slopes[side] : automaticSlope(times, values, end, own);
      const reach = reaches[side] * (side === 0 ? span : -span);
      return [times[end] + reach, values[end] + slope * reach];
    });
    return { leaving, arriving };
  });
}
