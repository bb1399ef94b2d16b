// The values of coordinates over time.
import { brief, columns, printable } from "../base/format_text.ts";
import type { SamplingOptions } from "../formats/option_types.ts";
import { unitNamed } from "../math/units.ts";
import { coordinatesInUse, findCoordinates } from "../model/coordinate_names.ts";
import { coordinateSources } from "../model/coordinate_sources.ts";
import type { Model } from "../model/model.ts";
import { checkSampleMemory, measuredTimes } from "../model/sample_times.ts";
import { coordinatesAt, instantAt } from "../pose/instant.ts";
import { ratesAlong, tracksMoving } from "./probe.ts";
import { fileMethods } from "./trace_files.ts";
import type { CoordinateTrace } from "./trace_types.ts";

/** A value and two rates, in typed arrays and then in lists. */
const BYTES_PER_VALUE = 48;
const MOST_NAMES_SHOWN = 20;

/** What the REPL prints in place of hundreds of rows. */
function summaryOf({ names, times, values }: CoordinateTrace): string {
  const spans = names.slice(0, MOST_NAMES_SHOWN).map((name) => {
    const ends = [Math.min, Math.max].map((pick) => brief(values[name].reduce((a, b) => pick(a, b))));
    return [`  ${printable(name)}`, ends[0], "to", ends[1]];
  });
  return [
    `Trace of coordinates: ${times.length} samples, from ${brief(times[0])} to ${brief(times.at(-1)!)} s`,
    ...columns(spans),
    ...names.length > MOST_NAMES_SHOWN ? [`  ... and ${names.length - MOST_NAMES_SHOWN} more`] : [],
    "  It has times, values, velocity and acceleration, and toCsv(), toSvg() and save(path).",
  ].join("\n");
}

export function traceCoordinates(model: Model, patterns: string[], options: SamplingOptions): CoordinateTrace {
  const inUse = coordinatesInUse(model);
  const indices = [...new Set(patterns.flatMap((pattern) => findCoordinates(model, pattern, inUse)))];
  const coordinates = indices.map((index) => model.joints.coordinates[index]);
  const times = [...measuredTimes(model, options)];
  checkSampleMemory(times.length, indices.length * BYTES_PER_VALUE);

  // A coordinate bends at the keys of its track. One that a reach moves may bend at any.
  const { sources } = coordinateSources(model);
  const ownKeys = indices.map((index) => sources[index]).flatMap((source) =>
    typeof source === "object" ? source.keys : []
  );
  const tracks = model.reaches.length > 0 ? tracksMoving(model, []) : ownKeys.filter((keys) => keys.times.length > 1);

  const instant = instantAt(model, times[0]);
  const probe = (time: number): Float64Array => {
    const q = coordinatesAt(instantAt(model, time, instant));
    return Float64Array.from(indices, (index) => q[index]);
  };
  const ratesAt = ratesAlong(model, probe, tracks);
  const samples = times.map((time) => ({ ...ratesAt(time), value: probe(time) }));
  const byName = (order: "value" | "first" | "second"): Record<string, number[]> => {
    return Object.fromEntries(coordinates.map(({ name }, i) => [name, samples.map((sample) => sample[order][i])]));
  };

  const trace: CoordinateTrace = {
    names: coordinates.map(({ name }) => name),
    kinds: coordinates.map(({ kind }) => kind),
    unit: unitNamed(model.metersPerUnit ?? NaN),
    times,
    values: byName("value"),
    velocity: byName("first"),
    acceleration: byName("second"),
    ...fileMethods(() => trace, model.sources),
  };
  return Object.defineProperty(trace, Symbol.for("Deno.customInspect"), { value: () => summaryOf(trace) });
}
