// The slopes with which a curve arrives at each key and leaves it. The file stores some. The others come from the
// neighbouring keys, by rules that the ufbx project found in Autodesk's programs.
import { KEY_FLAGS, WEIGHT_PARTS } from "./key_flags.ts";
import { type FbxRecord, numbersIn } from "./records.ts";

/** What a run of keys shares. */
export interface KeyAttributes {
  flags: number;
  /**
   * For a user's tangents, the slopes that leave this key and arrive at the next. For automatic ones, the biases of
   * those two sides in per cent. For TCB, the tension, the continuity and the bias.
   */
  data: number[];
  /** How far the two handles of the stretch after the key reach across it, from 0 to 1. */
  weights: number[];
}

const LINEAR: KeyAttributes = { flags: KEY_FLAGS.linear, data: [0, 0, 0], weights: [1 / 3, 1 / 3] };

/** The attributes of each of a curve's keys. A tangent's velocity is not read: its weight and bias already hold it. */
export function attributesOf(record: FbxRecord, count: number, isText: boolean): KeyAttributes[] {
  const flags = numbersIn(record, "KeyAttrFlags");
  const data = numbersIn(record, "KeyAttrDataFloat");

  // Most text files write the bits of these floats as integers. Those of any usual float are 2^23 or more.
  const areBits = isText && data.every(Number.isInteger) && data.some((value) => Math.abs(value) >= 2 ** 23);
  const { buffer } = areBits ? Int32Array.from(data) : Float32Array.from(data);
  const floats = new Float32Array(buffer);
  const shorts = new Uint16Array(buffer);

  const all: KeyAttributes[] = [];
  numbersIn(record, "KeyAttrRefCount").forEach((length, run) => {
    // The third float holds two weights, unless it is the bias of a TCB key.
    const weightOf = (flag: number, side: number): number =>
      flags[run] & flag && !(flags[run] & KEY_FLAGS.tcb) ? (shorts[run * 8 + 4 + side] ?? 0) / WEIGHT_PARTS : 1 / 3;
    const attributes = {
      flags: flags[run],
      data: [0, 1, 2].map((i) => Number.isFinite(floats[run * 4 + i]) ? floats[run * 4 + i] : 0),
      weights: [KEY_FLAGS.weightedRight, KEY_FLAGS.weightedNextLeft].map(weightOf),
    };
    for (let i = 0; i < length && all.length < count; i++) all.push(attributes);
  });
  while (all.length < count) all.push(LINEAR);
  return all;
}

/** The stretch on one side of a key. */
interface Side {
  seconds: number;
  /** The slope of the straight line between its two keys. */
  chord: number;
  /** How far the key's handle reaches across it, from 0 to 1. */
  weight: number;
}

/** The slope that a bias beyond 500 per cent adds, whatever the neighbours are. */
function extraSlope(percent: number): number {
  return 40 * Math.max(0, Math.abs(percent) / 100 - 5) ** 2;
}

/** A positive bias leans the tangent towards the chord after the key, and a negative one towards that before it. */
function automaticSlope(flags: number, percent: number, before?: Side, after?: Side): number {
  if (flags & KEY_FLAGS.clamped && (before?.chord === 0 || after?.chord === 0)) return 0;
  const hasBias = !(flags & KEY_FLAGS.timeIndependent);

  // The first key and the last have one chord to follow.
  if (!before || !after) {
    const side = before ?? after;
    if (!side || flags & KEY_FLAGS.progressive) return 0;
    return side.chord + (hasBias ? Math.sign(percent) * extraSlope(percent) : 0);
  }

  // Average the chords: by their lengths, which gives the line between the neighbours, or else equally.
  const share = hasBias ? 0.5 : before.seconds / (before.seconds + after.seconds);
  let slope = share * before.chord + (1 - share) * after.chord;
  if (hasBias) slope = withBias(slope, percent, before, after);
  if (!(flags & KEY_FLAGS.progressive)) return slope;

  // Keep each handle between the values of its two keys.
  const sign = Math.sign(slope);
  const steepest = ({ chord, weight }: Side): number => weight > 0 ? Math.max(0, sign * chord / weight) : 0;
  return sign * Math.min(Math.abs(slope), steepest(before), steepest(after));
}

function withBias(slope: number, percent: number, before: Side, after: Side): number {
  const lean = (percent > 0 ? after : before).chord - slope;
  const direction = Math.sign(Math.abs(lean) > 1e-5 ? lean : percent);
  return slope + lean * Math.abs(percent) / 100 + direction * extraSlope(percent);
}

/** Kochanek and Bartels' tangents: the slope that arrives, and the one that leaves. */
function tcbSlopes([tension, continuity, bias]: number[], before?: Side, after?: Side): number[] {
  const factor = (1 - tension) * (before && after ? 0.5 : 1);
  const incoming = factor * (1 + bias) * (before?.chord ?? 0);
  const outgoing = factor * (1 - bias) * (after?.chord ?? 0);
  return [-continuity, continuity].map((corner) => (1 + corner) * incoming + (1 - corner) * outgoing);
}

/** For each key, in units a second. */
export interface Slopes {
  arriving: Float64Array;
  leaving: Float64Array;
}

export function slopesOf(times: Float64Array, values: Float64Array, attributes: KeyAttributes[]): Slopes {
  const arriving = new Float64Array(times.length + 1);
  const leaving = new Float64Array(times.length);
  const sideOf = (start: number, handle: number): Side | undefined => {
    const seconds = times[start + 1] - times[start];
    if (!(seconds > 0)) return undefined;
    return { seconds, chord: (values[start + 1] - values[start]) / seconds, weight: weightOf(start, handle) };
  };
  const weightOf = (key: number, handle: number): number =>
    attributes[key].flags & KEY_FLAGS.cubic ? attributes[key].weights[handle] : 1 / 3;

  // A key sets the slope that arrives at the next one. That key may then replace it.
  attributes.forEach(({ flags, data }, key) => {
    if (flags & KEY_FLAGS.constant) return;
    const after = sideOf(key, 0);
    if (!(flags & KEY_FLAGS.cubic)) {
      leaving[key] = after?.chord ?? 0;
      arriving[key + 1] = leaving[key];
    } else if (flags & KEY_FLAGS.tcb) {
      [arriving[key], leaving[key]] = tcbSlopes(data, sideOf(key - 1, 1), after);
    } else if (flags & KEY_FLAGS.user) {
      leaving[key] = data[0];
      arriving[key + 1] = data[1];
    } else {
      // What the key before stored is the bias of this key's arriving side, with its sign reversed.
      const before = sideOf(key - 1, 1);
      arriving[key] = automaticSlope(flags, -arriving[key], before, after);
      leaving[key] = automaticSlope(flags, data[0], before, after);
      arriving[key + 1] = data[1];
    }
  });
  return { arriving: arriving.subarray(0, times.length), leaving };
}
