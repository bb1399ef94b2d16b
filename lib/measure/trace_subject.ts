// From what a user passes to `trace` to the right kind of trace.
import { UsageError } from "../base/errors.ts";
import { checkOptions } from "../base/options.ts";
import type { Model } from "../model/model.ts";
import { warnOfIdlePlaces, warnOfIdleRate } from "./idle_options.ts";
import type { TraceOptions, TraceSubject } from "./option_types.ts";
import { TRACE_OPTIONS, TRACE_SUBJECT } from "./options.ts";
import { traceCenterOfMass, traceModel } from "./trace.ts";
import { traceCoordinates } from "./trace_coordinates.ts";
import type { CoordinateTrace, Trace } from "./trace_types.ts";

export function traceSubject(
  model: Model,
  subject: string | TraceSubject,
  given?: TraceOptions,
): Trace | CoordinateTrace {
  const isPath = typeof subject !== "object";
  const { coordinates, centerOfMass = false, ...inSubject } = isPath
    ? {}
    : checkOptions("trace", TRACE_SUBJECT, subject);
  const options: TraceOptions = { ...inSubject, ...checkOptions("trace", TRACE_OPTIONS, given) };
  warnOfIdleRate(options);
  if (isPath) return traceModel(model, subject, options);

  if (centerOfMass === (coordinates !== undefined)) {
    throw new UsageError('trace takes one of these: a path, { coordinates: "name" } or { centerOfMass: true }.');
  }
  warnOfIdlePlaces(options, centerOfMass);
  return centerOfMass ? traceCenterOfMass(model, options) : traceCoordinates(model, [coordinates!].flat(), options);
}
