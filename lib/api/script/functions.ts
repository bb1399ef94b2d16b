// A user's function of time as code: its own source if that is enough, and otherwise keys.
import { ArcstackError } from "../../base/errors.ts";
import { doubleText } from "../../codecs/text/number_text.ts";
import { Matrix4, Quaternion, Vector3 } from "../../deps/three.ts";
import { isAffine, transposed } from "../../math/matrix.ts";
import { hasShear, toTrs, type Trs } from "../../math/trs.ts";
import { callAt } from "../matrix_argument.ts";
import { MatrixSnapshot, snapshot } from "../snapshot.ts";
import * as transforms from "../transforms.ts";
import { bracketed, type Imports } from "./literals.ts";

export type FunctionOfTime = (time: number) => unknown;

export const THREE_CLASSES = { Matrix4, Quaternion, Vector3 };
/** What a script can import for a function. */
const IMPORTABLE: Record<string, unknown> = { ...transforms, ...THREE_CLASSES };
/** The globals that do the same on any day. */
const BUILT_INS = "Math Number Array Object Float32Array Float64Array Infinity NaN undefined isFinite isNaN".split(" ");

/** From a second to a day, each a fifth later than the one before; and one before the start. */
const OUTSIDE_TIMES = [-1, ...Array.from({ length: 63 }, (_, i) => 1.2 ** i)];

/** Keys a second. */
export const KEY_RATE = 60;

/** The functions that a script defines if it has keys. Each needs those before it. */
export const KEY_HELPERS = {
  keyed: `/** A function of time that goes straight from row to row. There are ${KEY_RATE} rows a second. */
function keyed(rows: number[][]): (time: number) => number[] {
  return (time) => {
    const place = Math.min(Math.max(time * ${KEY_RATE}, 0), rows.length - 1);
    const before = Math.floor(place);
    return rows[before].map((value, i) => value + (place - before) * (rows[Math.ceil(place)][i] - value));
  };
}`,
  keyedNumber: `function keyedNumber(values: number[]): (time: number) => number {
  const rowAt = keyed(values.map((value) => [value]));
  return (time) => rowAt(time)[0];
}`,
  keyedMatrix: `/** A row is a translation, a quaternion and a scale. */
function keyedMatrix(rows: number[][]): (time: number) => Matrix4 {
  const rowAt = keyed(rows);
  return (time) => {
    const [x, y, z, qx, qy, qz, qw, ...scale] = rowAt(time);
    const turn = new Quaternion(qx, qy, qz, qw).normalize();
    return new Matrix4().compose(new Vector3(x, y, z), turn, new Vector3(...scale));
  };
}`,
};

/** A function's result as a list: one number, a position, or a matrix row by row. */
function numbersOf(result: unknown): number[] {
  const value = snapshot(result);
  if (value instanceof MatrixSnapshot) return [...transposed(value.elements)];
  return typeof value === "number" ? [value] : Array.from(value as ArrayLike<number>);
}

/** A function's result as text, or a word for its failure. */
function outcomeOf(ofTime: FunctionOfTime, time: number): string {
  try {
    return String(numbersOf(ofTime(time)));
  } catch {
    return "failed";
  }
}

/**
 * Makes the function again from its source, with nothing in scope but what a script can import. It adds those that it
 * uses to `used`, and throws for any other name.
 */
function inIsolation(source: string, used: Imports): FunctionOfTime {
  const scope = new Proxy({}, {
    has: () => true,
    get(_, name) {
      if (typeof name !== "string") return undefined;
      if (BUILT_INS.includes(name)) return (globalThis as Record<string, unknown>)[name];
      if (!Object.hasOwn(IMPORTABLE, name)) throw new ReferenceError(`${name} is not defined`);
      used.add(name);
      return IMPORTABLE[name];
    },
    set: () => false,
  });
  // The source is that of a function which the user's own program is already running.
  return new Function("scope", `with (scope) return (function () { "use strict"; return (${source}\n); })();`)(scope);
}

/** The function's source, if by itself it gives the same values at the times. Its imports are added. */
export function sourceCode(ofTime: FunctionOfTime, times: number[], imports: Imports): string | undefined {
  const source = Function.prototype.toString.call(ofTime);
  const used: Imports = new Set();
  try {
    const copy = inIsolation(source, used);
    const isSame = times.every((time) => String(numbersOf(copy(time))) === String(numbersOf(ofTime(time))));
    if (!isSame) return undefined;

    // The script may be asked for a time outside the motion, and the function may take another branch there.
    for (const time of OUTSIDE_TIMES) {
      if (outcomeOf(copy, time) !== outcomeOf(ofTime, time)) return undefined;
    }
  } catch {
    return undefined;
  }

  // A branch that none of the times took may need a name too.
  for (const name of Object.keys(IMPORTABLE)) {
    if (used.has(name) || new RegExp(`(?<![.\\w$])${name}\\(`).test(source)) imports.add(name);
  }
  return source;
}

/** The function's values, up to a duration, as a call of one of the helpers. Those that it needs are added. */
export function keysCode(ofTime: FunctionOfTime, what: string, duration: number, imports: Imports): string {
  const count = Math.ceil(duration * KEY_RATE - 1e-9) + 1;
  let rows = Array.from(
    { length: count },
    (_, key) => numbersOf(callAt(Math.min(key / KEY_RATE, duration), ofTime, what)),
  );
  if (!rows.every((row) => row.length === rows[0].length && row.every(Number.isFinite))) {
    throw new ArcstackError(`${what} cannot be written as keys, as it does not always give one kind of finite value.`);
  }

  // The last key holds for ever, so repeats of it are not needed.
  const last = String(rows[rows.length - 1]);
  rows = rows.slice(0, rows.findLastIndex((row) => String(row) !== last) + 2);

  imports.add("keyed");
  if (rows[0].length === 1) {
    imports.add("keyedNumber");
    return `keyedNumber(${bracketed("[", rows.map(([value]) => doubleText(value)), "]", true)})`;
  }

  // A matrix is blended in its parts, so that a turn stays one.
  const matrices = rows[0].length === 16 ? rows.map((row) => transposed(row)) : [];
  const hasParts = matrices.length > 0 && matrices.every((matrix) => isAffine(matrix) && !hasShear(matrix));
  if (hasParts) {
    for (const name of ["keyedMatrix", ...Object.keys(THREE_CLASSES)]) imports.add(name);
    let previous: Trs | undefined;
    rows = matrices.map((matrix) => {
      previous = toTrs(matrix, previous);
      return [...previous];
    });
  }
  const lines = rows.map((row) => `[${row.map(doubleText).join(", ")}]`);
  return `${hasParts ? "keyedMatrix" : "keyed"}(${bracketed("[", lines, "]")})`;
}
