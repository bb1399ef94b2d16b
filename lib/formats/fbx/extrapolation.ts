// What a curve does before its first key and after its last.
import { checkLimit } from "../../base/limits.ts";
import { mergeTimes } from "../../model/sample_times.ts";
import type { Curve } from "../shared/curves.ts";
import { JUMP } from "../shared/time_function.ts";
import { child, type FbxRecord, letterOf, numbersIn } from "./records.ts";

const MODES = new Map(
  [["K", "slope"], ["R", "repeat"], ["M", "mirror"], ["A", "accumulate"]] as const,
) as Map<string, "slope" | "repeat" | "mirror" | "accumulate">;

/** One end of a curve. */
export interface CurveEnd {
  /** Its Pre-Extrapolation or Post-Extrapolation, if it has one. */
  record?: FbxRecord;
  /** Seconds: the key at this end, the key at the other end, and the furthest time that is played. */
  near: number;
  far: number;
  horizon: number;
  /** -1 before the keys, and 1 after them. */
  direction: number;
  /** At the key, in units a second. */
  slope: number;
}

/** A curve beyond one of its ends. */
interface Extension {
  at(time: number): number;
  breaks: number[];
}

function extensionOf(curve: Curve, end: CurveEnd, file: string): Extension | undefined {
  const { record, near, far, horizon, direction, slope } = end;
  const mode = MODES.get(letterOf(child(record, "Type")?.values[0]));
  const reach = (horizon - near) * direction;
  if (!mode || !(reach > 0)) return undefined;
  const nearValue = curve.at(near);
  if (mode === "slope") return { at: (time) => nearValue + slope * (time - near), breaks: [horizon] };

  // The other modes play the keys again in cycles. A negative count means no end.
  const period = Math.abs(far - near);
  const [repetitions = -1] = numbersIn(record, "Repetition");
  const most = repetitions >= 0 ? Math.floor(repetitions) : Infinity;
  if (period === 0 || most === 0 || curve.range === 0) return undefined;
  const gain = mode === "accumulate" ? nearValue - curve.at(far) : 0;
  const isMirrored = (cycle: number): boolean => mode === "mirror" && cycle % 2 === 0;
  const at = (time: number): number => {
    // A time on the border of two cycles belongs to the outer one, even if it was rounded.
    const distance = Math.abs(time - near);
    const cycle = Math.min(most - 1, Math.floor((distance + JUMP / 4) / period));
    const within = Math.min(period, Math.max(0, distance - cycle * period));
    return curve.at(isMirrored(cycle) ? near - direction * within : far + direction * within) + gain * (cycle + 1);
  };

  // Each cycle has the breaks of the keys. A plain repeat also jumps where it starts.
  const [own] = curve.breaks;
  const cycles = Math.min(most, Math.floor((reach + JUMP) / period) + 1);
  checkLimit("frames", cycles * (own.length + 1), { file });
  const distances = [Math.min(reach, cycles * period)];
  for (let cycle = 0; cycle < cycles; cycle++) {
    if (mode === "repeat") distances.push(cycle === 0 ? JUMP : cycle * period - JUMP);
    const origin = isMirrored(cycle) ? near : far;
    for (const time of own) distances.push(cycle * period + Math.abs(time - origin));
  }
  const played = distances.filter((distance) => distance > JUMP / 2 && distance <= reach);
  return { at, breaks: played.map((distance) => near + direction * distance) };
}

/** The curve, continued from both ends as far as their horizons. */
export function extrapolated(curve: Curve, first: CurveEnd, last: CurveEnd, file: string): Curve {
  const before = extensionOf(curve, first, file);
  const after = extensionOf(curve, last, file);
  if (!before && !after) return curve;
  const at = (time: number): number => {
    if (before && time < first.near - JUMP / 4) return before.at(Math.max(time, first.horizon));
    if (after && time > last.near + JUMP / 4) return after.at(Math.min(time, last.horizon));
    return curve.at(time);
  };
  const breaks = mergeTimes([before?.breaks ?? [], curve.breaks[0], after?.breaks ?? []], JUMP / 100);
  return { ...curve, at, breaks: [breaks] };
}
