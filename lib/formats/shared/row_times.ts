// From the times in a table's rows to the times of a motion.
import { located, type Place } from "../../base/errors.ts";
import type { ReadContext } from "./reading.ts";

/** A wait of more seconds than this, before the first row, is worth a warning however long the motion is. */
const LONG_WAIT = 10;
/** A wait of up to this many seconds never is. */
const SHORT_WAIT = 2;

/** Whether a column is the `%time` of `rostopic echo -p`: whole nanoseconds. MATLAB's comments also start with `%`. */
export function isRosTime(name: string | undefined, times: Float64Array): boolean {
  return name?.toLowerCase() === "%time" && times.every(Number.isInteger);
}

export interface RowTimeSettings {
  place: Place;
  /** The column's unit, and how many seconds that is. By default seconds. */
  unit?: { name: string; seconds: number };
  /** Whether the times are a clock's readings, so that the motion starts at the first row. */
  isClock?: boolean;
  /** Until when, in seconds, something else already moves. */
  busyUntil?: number;
}

/** Seconds from the start of the motion, for times that do not decrease. */
export function secondsOfRows(times: Float64Array, settings: RowTimeSettings, context: ReadContext): Float64Array {
  const { place, unit = { name: "s", seconds: 1 }, isClock, busyUntil = 0 } = settings;
  const { timeOrigin } = context;
  const warn = (message: string): void => context.warn(located(message, place));
  if (isClock && timeOrigin === undefined) {
    warn(`the times are a clock's, in ${unit.name}, so the first row is taken as time 0.`);
    return times.map((time) => (time - times[0]) * unit.seconds);
  }

  const seconds = times.map((time) => time * unit.seconds - (timeOrigin ?? 0));
  const [first] = seconds;
  const last = seconds[seconds.length - 1];
  const wait = first - busyUntil;
  const remedy = `To start at the first row, give --time-origin ${times[0] * unit.seconds} (\`timeOrigin\` in code).`;
  if (wait > LONG_WAIT || (wait > SHORT_WAIT && last > first && wait > last - first)) {
    warn(`nothing moves until ${first} s. ${remedy}`);
  } else if (timeOrigin !== undefined && last < 0) {
    warn(`all rows come before the time origin, so nothing moves. ${remedy}`);
  }
  return seconds;
}

/** The same for MeshUp's files, whose first column is in seconds unless ROS wrote it. */
export function secondsOfFirstColumn(
  times: Float64Array,
  settings: RowTimeSettings & { names?: string[] },
  context: ReadContext,
): Float64Array {
  const isRos = isRosTime(settings.names?.[0], times);
  return secondsOfRows(
    times,
    { ...settings, ...isRos && { unit: { name: "ns", seconds: 1e-9 }, isClock: true } },
    context,
  );
}
