// An AnimationCurve: keys for one number, in runs that share their flags and tangents.
import { quote } from "../../base/errors.ts";
import { checkKeys } from "../shared/checks.ts";
import { type Curve, curveOf, type Stretch } from "../shared/curves.ts";
import { extrapolated } from "./extrapolation.ts";
import { KEY_FLAGS } from "./key_flags.ts";
import type { FbxDocument, FbxObject } from "./objects.ts";
import { child, numbersIn } from "./records.ts";
import { attributesOf, slopesOf } from "./tangents.ts";

/** The part of the file's timeline that a take plays. */
export interface TakeSpan {
  /** The tick that is time 0. */
  start: number;
  /** Seconds. */
  duration: number;
}

/** Undefined for a curve with no keys. */
export function readCurve(curve: FbxObject, span: TakeSpan, document: FbxDocument): Curve | undefined {
  const { record, name, file } = curve;
  const values = numbersIn(record, "KeyValueFloat");
  const times = numbersIn(record, "KeyTime").map((ticks) => (ticks - span.start) / document.ticksPerSecond);
  if (times.length === 0) return undefined;
  checkKeys({ times, values, interpolation: "linear" }, 1, `the curve ${quote(name)}`, file);
  const attributes = attributesOf(record, times.length, document.isText);
  const { arriving, leaving } = slopesOf(times, values, attributes);

  // A handle lies on its key's tangent, as far along the stretch as its weight says.
  const stretchAfter = (key: number): Stretch => {
    const { flags, weights } = attributes[key];
    if (flags & KEY_FLAGS.constant) return flags & KEY_FLAGS.takesNext ? "next" : "held";
    if (!(flags & KEY_FLAGS.cubic)) return "straight";
    const next = key + 1;
    const [forward, back] = weights.map((weight) => weight * (times[next] - times[key]));
    return {
      leaving: [times[key] + forward, values[key] + leaving[key] * forward],
      arriving: [times[next] - back, values[next] - arriving[next] * back],
    };
  };

  const last = times.length - 1;
  const before = { near: times[0], far: times[last], horizon: 0, direction: -1, slope: leaving[0] };
  const after = { near: times[last], far: times[0], horizon: span.duration, direction: 1, slope: arriving[last] };
  return extrapolated(
    curveOf(times, values, stretchAfter),
    { ...before, record: child(record, "Pre-Extrapolation") },
    { ...after, record: child(record, "Post-Extrapolation") },
    file,
  );
}
