import { printable } from "../base/format_text.ts";
import { unitNamed } from "../math/units.ts";
import { add, cross, length, scaled, vectorAt } from "../math/vector.ts";
import type { Model } from "../model/model.ts";
import { checkSampleMemory, measuredTimes } from "../model/sample_times.ts";
import type { TraceOptions } from "./option_types.ts";
import { CENTER_OF_MASS, findTarget, hasUnitScale, ratesOf, type TraceTarget, vertexTarget } from "./probe.ts";
import { alignSign } from "./rates.ts";
import { fileMethods } from "./trace_files.ts";
import type { Trace } from "./trace_types.ts";

/** A trace's small arrays for one time, with the rates that they come from. */
const BYTES_PER_SAMPLE = 1600;

/** What the REPL prints in place of hundreds of rows. */
function summaryOf({ name, relativeTo = "the world", unit = "units", times, speed }: Trace): string {
  const fastest = speed.reduce((best, value, i) => value > speed[best] ? i : best, 0);
  const brief = (value: number): number => Number(value.toPrecision(6));
  return [
    printable(`Trace of ${name} relative to ${relativeTo}`),
    `  samples    ${times.length}, from ${brief(times[0])} to ${brief(times.at(-1)!)} s`,
    `  top speed  ${brief(speed[fastest])} ${unit}/s at ${brief(times[fastest])} s`,
    "  arrays     times, position, orientation, velocity, speed, acceleration, angularVelocity",
    "  methods    toCsv(), toSvg(), save(path)",
  ].join("\n");
}

/** `subject` is a path, or the centre of mass. */
export function traceModel(model: Model, subject: string | TraceTarget, options: TraceOptions = {}): Trace {
  const { offset, vertex, relativeTo } = options;
  let target = typeof subject === "object" ? subject : findTarget(model, subject);
  if (vertex !== undefined) target = vertexTarget(model, target, vertex);
  const base = relativeTo === undefined ? undefined : findTarget(model, relativeTo);
  const sampled = measuredTimes(model, options);
  checkSampleMemory(sampled.length, BYTES_PER_SAMPLE);
  const times = [...sampled];
  const samples = times.map(ratesOf(model, { ...target, offset: offset && [...offset] }, base));
  const angularVelocity = samples.map(({ value, first }) => {
    // Twice the quaternion's rate, times its conjugate.
    const axis = vectorAt(value, 3);
    const rate = vectorAt(first, 3);
    return scaled(add(add(scaled(rate, value[6]), scaled(axis, -first[6])), cross(axis, rate)), 2);
  });
  samples.forEach(({ value }, i) => i > 0 && alignSign(value, samples[i - 1].value));
  const trace: Trace = {
    name: target.name,
    relativeTo: base?.name,
    // Another frame may be scaled.
    unit: base && !hasUnitScale(model, base) ? undefined : unitNamed(model.metersPerUnit ?? NaN),
    times,
    position: samples.map(({ value }) => vectorAt(value)),
    orientation: samples.map(({ value }) => [...vectorAt(value, 3), value[6]]),
    velocity: samples.map(({ first }) => vectorAt(first)),
    speed: samples.map(({ first }) => length(vectorAt(first))),
    acceleration: samples.map(({ second }) => vectorAt(second)),
    angularVelocity,
    ...fileMethods(() => trace, model.sources),
  };
  return Object.defineProperty(trace, Symbol.for("Deno.customInspect"), { value: () => summaryOf(trace) });
}

export function traceCenterOfMass(model: Model, { offset: _offset, vertex: _vertex, ...options }: TraceOptions): Trace {
  return traceModel(model, CENTER_OF_MASS, options);
}
