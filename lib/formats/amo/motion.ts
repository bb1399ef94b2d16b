import { located } from "../../base/errors.ts";
import { checkLimit } from "../../base/limits.ts";
import type { Motion } from "../../model/clip.ts";
import { constantKeys, type Keys } from "../../model/keys.ts";
import { unitRotations } from "../shared/checks.ts";
import type { AmoClip, AmoFile, AmoKey } from "./records.ts";

/** A joint's keys in one clip. */
export type Channels = Pick<Motion, "translation" | "rotation">;

function timedKeys(amo: AmoFile, keys: AmoKey[], warnings: AmoKey[]): Keys {
  const early = keys.find((key, i) => i > 0 && key.time < keys[i - 1].time);
  if (early && warnings.push(early) === 1) {
    amo.warn(located("this joint's keys are out of order; they are sorted by time.", amo.place(early.at)));
  }
  const sorted = keys.toSorted((a, b) => a.time - b.time);
  return {
    times: Float64Array.from(sorted, ({ time }) => time),
    values: Float64Array.from(sorted.flatMap(({ values }) => values)),
    interpolation: "linear",
  };
}

/** A joint that a keyframe leaves out is at rest there. The authors' engine blends rotations without slerp. */
function framedKeys(keys: AmoKey[], times: Float64Array): Keys {
  const rest = keys[0].values.length === 3 ? [0, 0, 0] : [0, 0, 0, 1];
  const given = new Map(keys.map(({ time, values }) => [time, values]));
  return {
    times,
    values: Float64Array.from([...times].flatMap((time) => given.get(time) ?? rest)),
    interpolation: "nlerp",
  };
}

/** A clip's keys by joint. `shift` takes the numbers that it writes to places in the file's list of joints. */
export function channelsOf(amo: AmoFile, clip: AmoClip, shift: number): Map<number, Channels> {
  const times = Float64Array.from(clip.keyframes);
  const warnings: AmoKey[] = [];
  const keysOf = (all: AmoKey[], width: number): Keys | undefined => {
    const keys = all.filter(({ values }) => values.length === width);
    if (keys.length > 0) return amo.fromBlender ? framedKeys(keys, times) : timedKeys(amo, keys, warnings);
  };
  const byJoint = Map.groupBy(clip.keys, ({ joint }) => joint + shift);
  checkLimit("frames", byJoint.size * times.length, amo);
  return new Map([...byJoint].map(([joint, keys]) => {
    if (!(joint in amo.joints)) {
      throw amo.error(`the key moves joint ${keys[0].joint}, but the file has ${amo.joints.length}.`, keys[0].at);
    }
    const rotation = keysOf(keys, 4);
    return [joint, { translation: keysOf(keys, 3), rotation: rotation && unitRotations(rotation) }];
  }));
}

/** The earliest key of each channel, held. */
export function firstKeys({ translation, rotation }: Channels = {}): Required<Channels> {
  return {
    translation: constantKeys(translation?.values.subarray(0, 3) ?? [0, 0, 0]),
    rotation: constantKeys(rotation?.values.subarray(0, 4) ?? [0, 0, 0, 1]),
  };
}
