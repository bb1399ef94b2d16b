// Traces as a table or a plot.
import { warnOfIdlePlot } from "./idle_options.ts";
import { outputPath, writeOutput } from "../io/output.ts";
import { checkArgumentCount } from "../io/extra_arguments.ts";
import { quote, UsageError } from "../base/errors.ts";
import { checkOptions } from "../base/options.ts";
import { suggestion } from "../base/suggestions.ts";
import { csvText } from "../codecs/text/escape.ts";
import { doubleText, linesOf } from "../codecs/text/number_text.ts";
import { eulerAngles } from "../math/euler.ts";
import { compose } from "../math/matrix.ts";
import { length, type Vec3 } from "../math/vector.ts";
import type { PlotOptions } from "./option_types.ts";
import { PLOT_OPTIONS } from "./options.ts";
import { type Panel, plotSvg } from "./plot.ts";
import { type Quantity, QUANTITY_NAMES } from "./quantities.ts";
import type { CoordinateTrace, Trace } from "./trace_types.ts";

export type AnyTrace = Trace | CoordinateTrace;

const DEGREES = 180 / Math.PI;

/** Degrees about the fixed x, y and z axes in that order, as in URDF, with no jumps of a whole turn. */
function rollPitchYaw({ orientation }: Trace): number[][] {
  let angles: Vec3 | undefined;
  return orientation.map((quaternion) => {
    angles = eulerAngles(compose([0, 0, 0], quaternion), [2, 1, 0], angles);
    return angles.map((angle) => angle * DEGREES).reverse();
  });
}

/** `#` in a unit stands for the unit of length. */
const QUANTITIES: Record<Quantity, { unit: string; parts: string[]; rows(trace: Trace): number[][] }> = {
  position: { unit: "#", parts: ["x", "y", "z"], rows: (trace) => trace.position },
  orientation: { unit: "degrees", parts: ["roll", "pitch", "yaw"], rows: rollPitchYaw },
  velocity: { unit: "#/s", parts: ["x", "y", "z"], rows: (trace) => trace.velocity },
  speed: { unit: "#/s", parts: [""], rows: (trace) => trace.speed.map((speed) => [speed]) },
  acceleration: { unit: "#/s²", parts: [""], rows: (trace) => trace.acceleration.map((vector) => [length(vector)]) },
  "angular-speed": {
    unit: "degrees/s",
    parts: [""],
    rows: (trace) => trace.angularVelocity.map((vector) => [length(vector) * DEGREES]),
  },
};

const COLUMNS: [names: string, rows: (trace: Trace) => number[][]][] = [
  ["x y z", QUANTITIES.position.rows],
  ["qx qy qz qw", (trace) => trace.orientation],
  ["roll_deg pitch_deg yaw_deg", rollPitchYaw],
  ["vx vy vz", QUANTITIES.velocity.rows],
  ["speed", QUANTITIES.speed.rows],
  ["ax ay az", (trace) => trace.acceleration],
  ["acceleration", QUANTITIES.acceleration.rows],
  ["angular_speed_deg", QUANTITIES["angular-speed"].rows],
];

function byKind(all: AnyTrace[]): [Trace[], CoordinateTrace[]] {
  return [all.filter((trace) => "position" in trace), all.filter((trace) => "values" in trace)];
}

/** Each coordinate's values, or their rates, with angles in degrees. */
function coordinateSeries(traces: CoordinateTrace[], order: "values" | "velocity" | "acceleration") {
  return traces.flatMap(({ names, kinds, [order]: lists }) => {
    return names.map((name, i) => {
      const factor = kinds[i] === "angle" ? DEGREES : 1;
      return { name, kind: kinds[i], values: lists[name].map((value) => value * factor) };
    });
  });
}

/** Traces with the same times, side by side. With several, a column's name starts with its trace's. */
export function* traceCsv(all: AnyTrace[]): Iterable<string> {
  const [traces, coordinateTraces] = byKind(all);
  const coordinates = coordinateSeries(coordinateTraces, "values");
  const names = COLUMNS.flatMap(([list]) => list.split(" "));
  const { times } = all[0];
  const header = [
    ...traces.flatMap((trace) => names.map((name) => all.length > 1 ? `${trace.name}.${name}` : name)),
    ...coordinates.map(({ name, kind }) => kind === "angle" ? `${name}_deg` : name),
  ];
  yield `time,${header.map(csvText).join(",")}\n`;
  const blocks = traces.flatMap((trace) => COLUMNS.map(([, rows]) => rows(trace)));
  const rowAt = (
    i: number,
  ): number[] => [times[i], ...blocks.flatMap((rows) => rows[i]), ...coordinates.map(({ values }) => values[i])];
  yield* linesOf(times.length, (i) => rowAt(i).map(doubleText).join(","));
}

/** What a quantity means for a coordinate, and what goes after its unit. */
const COORDINATE_QUANTITIES: Partial<Record<Quantity, { order: "values" | "velocity" | "acceleration"; per: string }>> =
  {
    position: { order: "values", per: "" },
    velocity: { order: "velocity", per: "/s" },
    acceleration: { order: "acceleration", per: "/s²" },
  };

/** A panel for each quantity and each kind of coordinate. */
function coordinatePanels(traces: CoordinateTrace[], plot: Quantity[], lengthUnit: string): Panel[] {
  const units = { angle: "degrees", length: lengthUnit, quaternion: "1" };
  return plot.flatMap((quantity) => {
    const meaning = COORDINATE_QUANTITIES[quantity];
    if (!meaning) {
      throw new UsageError(`cannot plot the ${quantity} of a coordinate. Use position, velocity or acceleration.`);
    }
    return [...Map.groupBy(coordinateSeries(traces, meaning.order), ({ kind }) => kind)].map(([kind, own]) => ({
      label: quantity === "position" ? kind : quantity,
      unit: units[kind] + meaning.per,
      series: own.map(({ name, values }, index) => ({ label: name, color: index, dash: 0, values })),
    }));
  });
}

function traceSvg(all: AnyTrace[], given?: PlotOptions): string {
  const [traces, coordinateTraces] = byKind(all);
  const options = checkOptions("a plot", PLOT_OPTIONS, given);
  const { unit = all[0].unit ?? "model units" } = options;
  const lastNames = traces.map(({ name }) => name.replace(/^\/(.*[^\\]\/)?/, ""));
  const labels = new Set(lastNames).size === traces.length ? lastNames : traces.map(({ name }) => name);
  const chosen = options.plot?.length ? [options.plot].flat() : undefined;
  for (const quantity of chosen ?? []) {
    if (QUANTITY_NAMES.includes(quantity)) continue;
    throw new UsageError(`cannot plot ${quote(String(quantity))}.${suggestion(String(quantity), QUANTITY_NAMES)}`);
  }
  if (traces.length === 0) {
    return plotSvg(coordinatePanels(coordinateTraces, chosen ?? ["position"], unit), {
      title: "coordinates",
      times: all[0].times,
    });
  }

  const panels = (chosen ?? PLOT_OPTIONS.all.plot.default).map((quantity): Panel => {
    const { parts, rows, unit: pattern } = QUANTITIES[quantity];
    const several = traces.length > 1;
    const series = traces.flatMap((trace, index) => {
      const values = rows(trace);
      return parts.map((part, i) => ({
        label: several ? `${labels[index]} ${part}`.trim() : part || labels[index],
        color: several ? index : part ? i : 3,
        dash: several ? i : 0,
        values: values.map((row) => row[i]),
      }));
    });
    return { label: quantity.replace("-", " "), unit: pattern.split("#").join(unit), series };
  });
  panels.push(...coordinatePanels(coordinateTraces, ["position"], unit));
  const subject = labels.length > 4 ? `${labels.length} paths` : labels.join(", ");
  const { relativeTo, times } = traces[0];
  return plotSvg(panels, { title: `${subject} ${relativeTo ? `relative to ${relativeTo}` : "in the world"}`, times });
}

/** The content of a file, by its extension. */
export function traceFile(traces: AnyTrace[], path: string, options?: PlotOptions): Iterable<string> {
  checkOptions("a trace's save", PLOT_OPTIONS, options);
  if (/\.csv$/i.test(path)) return traceCsv(traces);
  if (/\.svg$/i.test(path)) return [traceSvg(traces, options)];
  throw new UsageError("a trace is written as .csv or .svg. Use one of those extensions.", { file: path });
}

/** The methods that every trace has. `sources` are the files that it must not overwrite. */
export function fileMethods(trace: () => AnyTrace, sources: string[]): Pick<Trace, "toCsv" | "toSvg" | "save"> {
  return {
    toCsv() {
      checkArgumentCount("toCsv", 0, arguments);
      return [...traceCsv([trace()])].join("");
    },
    toSvg(plot) {
      checkArgumentCount("toSvg", 1, arguments);
      return traceSvg([trace()], plot);
    },
    async save(output, plot) {
      checkArgumentCount("save", 2, arguments);
      const file = outputPath(output, "foot.csv");
      await writeOutput(file, traceFile([trace()], file, plot), sources);
      warnOfIdlePlot(plot ?? {}, file);
    },
  };
}
