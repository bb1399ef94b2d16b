// A motion's own keys as a node's channels, where that loses nothing.
import { checkLimit } from "../../../base/limits.ts";
import { isAffine, type Mat4, multiply, transformDirection } from "../../../math/matrix.ts";
import { hasShear, toTrs, type TrsPart } from "../../../math/trs.ts";
import { add, cross, dot, scaled, type Vec3, vectorAt } from "../../../math/vector.ts";
import { keysOf, type Motion } from "../../../model/clip.ts";
import { constantKeys, type Keys, keyWidth } from "../../../model/keys.ts";

/** Whether glTF can hold these keys as they are. three only can if they are not cubic. */
export function canKeep({ times, interpolation }: Keys, cubic: boolean): boolean {
  return times[0] >= 0 && (interpolation === "cubic" ? cubic && times.length > 1 : interpolation !== "nlerp");
}

/** A hinge's angles as quaternions, with keys added so that none is more than a quarter turn from the next. */
function hingeQuaternions({ times, values, interpolation }: Keys, axis: Vec3): Keys {
  const at: number[] = [];
  const quaternions: number[] = [];
  times.forEach((time, i) => {
    const isLast = i + 1 === times.length || interpolation === "step";
    const [span, turn] = isLast ? [0, 0] : [times[i + 1] - time, values[i + 1] - values[i]];
    const steps = span > 0 ? Math.max(1, Math.ceil(Math.abs(turn) / (Math.PI / 2))) : 1;
    checkLimit("frames", at.length + steps);
    for (let step = 0; step < steps; step++) {
      const half = (values[i] + turn * step / steps) / 2;
      at.push(time + span * step / steps);
      quaternions.push(...scaled(axis, Math.sin(half)), Math.cos(half));
    }
  });
  const shared = at.length === times.length ? times : Float64Array.from(at);
  return { times: shared, values: Float64Array.from(quaternions), interpolation };
}

/** Applies a linear map to every value and tangent, and adds `offset` to the values. */
function mapKeys(keys: Keys, map: (value: Float64Array) => number[], offset?: Vec3): Keys {
  const width = keyWidth(keys);
  const values = new Float64Array(keys.values.length);
  for (let at = 0; at < values.length; at += width) {
    values.set(map(keys.values.subarray(at, at + width)), at);
    if (offset && (keys.interpolation !== "cubic" || at / width % 3 === 1)) {
      values.set(add(vectorAt(values, at), offset), at);
    }
  }
  return { ...keys, values };
}

/** The channels for `turn` times the arc that one motion gives; undefined if it has to be sampled. */
export function ownKeys(
  motion: Motion,
  frame: { rest: Mat4; turn: Mat4; cubic: boolean },
): Record<TrsPart, Keys> | undefined {
  const { operator, axis, translation, rotation, scale, matrix } = motion;
  if (operator === "lmul" || matrix || !keysOf(motion).every((keys) => canKeep(keys, frame.cubic))) return undefined;
  if (axis && rotation?.interpolation === "cubic") return undefined;
  const before = operator === "rmul" ? multiply(frame.turn, frame.rest) : frame.turn;
  if (!isAffine(before) || hasShear(before)) return undefined;
  const trs = toTrs(before);
  const size = trs[7];
  const vector = vectorAt(trs, 3);
  const w = trs[6];
  if (!(size > 0) || Math.abs(trs[8] - size) + Math.abs(trs[9] - size) > 1e-6 * size) return undefined;
  const quaternions = rotation && axis ? hingeQuaternions(rotation, axis) : rotation;
  return {
    translation: mapKeys(
      translation ?? constantKeys([0, 0, 0]),
      (t) => transformDirection(before, vectorAt(t)),
      vectorAt(trs),
    ),
    rotation: mapKeys(quaternions ?? constantKeys([0, 0, 0, 1]), (q) => {
      const other = vectorAt(q);
      return [...add(add(scaled(other, w), scaled(vector, q[3])), cross(vector, other)), w * q[3] - dot(vector, other)];
    }),
    scale: mapKeys(scale ?? constantKeys([1, 1, 1]), (s) => [s[0] * trs[7], s[1] * trs[8], s[2] * trs[9]]),
  };
}
