// Traces as a table or a plot.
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
import type { Trace } from "./trace_types.ts";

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

/** Traces with the same times, side by side. With several, a column's name starts with its trace's. */
export function* traceCsv(traces: Trace[]): Iterable<string> {
  const names = COLUMNS.flatMap(([list]) => list.split(" "));
  const { times } = traces[0];
  const header = traces.flatMap((trace) => names.map((name) => traces.length > 1 ? `${trace.name}.${name}` : name));
  yield `time,${header.map(csvText).join(",")}\n`;
  const blocks = traces.flatMap((trace) => COLUMNS.map(([, rows]) => rows(trace)));
  yield* linesOf(times.length, (i) => [times[i], ...blocks.flatMap((rows) => rows[i])].map(doubleText).join(","));
}

export function traceSvg(traces: Trace[], given?: PlotOptions): string {
  const options = checkOptions("a plot", PLOT_OPTIONS, given);
  const { unit = traces[0].unit ?? "model units" } = options;
  const lastNames = traces.map(({ name }) => name.replace(/^\/(.*[^\\]\/)?/, ""));
  const labels = new Set(lastNames).size === traces.length ? lastNames : traces.map(({ name }) => name);
  const plot: Quantity[] = options.plot?.length ? [options.plot].flat() : [...PLOT_OPTIONS.all.plot.default];
  const panels = plot.map((quantity): Panel => {
    if (!QUANTITY_NAMES.includes(quantity)) {
      throw new UsageError(`cannot plot ${quote(String(quantity))}.${suggestion(String(quantity), QUANTITY_NAMES)}`);
    }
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
  const subject = labels.length > 4 ? `${labels.length} paths` : labels.join(", ");
  const { relativeTo, times } = traces[0];
  return plotSvg(panels, { title: `${subject} ${relativeTo ? `relative to ${relativeTo}` : "in the world"}`, times });
}

/** The content of a file, by its extension. */
export function traceFile(traces: Trace[], path: string, options?: PlotOptions): Iterable<string> {
  checkOptions("a trace's save", PLOT_OPTIONS, options);
  if (/\.csv$/i.test(path)) return traceCsv(traces);
  if (/\.svg$/i.test(path)) return [traceSvg(traces, options)];
  throw new UsageError("a trace is written as .csv or .svg. Use one of those extensions.", { file: path });
}
