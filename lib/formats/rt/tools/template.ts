// tabsub's templates: a text that is written once for each row, with the row's values in place of its @ marks.
import { ArcstackError, quote } from "../../../base/errors.ts";
import { parseNumber } from "../../../base/parse_number.ts";
import { suggestion } from "../../../base/suggestions.ts";
import { identity, type Mat4, multiply, rotation, translation } from "../../../math/matrix.ts";
import { DEGREE } from "../../../math/units.ts";
import { cross, dot, length, normalize, scaled, subtract, type Vec3, vectorAt } from "../../../math/vector.ts";
import { anglesMatrix, matrixText, numberText, orientationMatrix } from "../matrices.ts";
import { perpendicularAxes } from "../solids/surface.ts";

/** Enough for any key, and few enough to drop the noise of interpolating. */
const DIGITS = 12;

/** A channel that has no value is a dot. */
export function cellText(value: number): string {
  return Number.isNaN(value) ? "." : numberText(value, DIGITS);
}

function about(point: Vec3, turn: Mat4): Mat4 {
  return multiply(translation(point), turn, translation(scaled(point, -1)));
}

function aboutAxis(point: Vec3, direction: Vec3, degrees: number): Mat4 {
  return about(point, rotation(scaled(direction, 1 / length(direction)), degrees * DEGREE));
}

/** The least turn from one unit vector toward another. No direction at all is no turn. */
function turnToward(from: Vec3, to: Vec3): Mat4 {
  if (length(to) === 0) return identity();
  const normal = cross(from, to);
  const axis = length(normal) > 0 ? normalize(normal) : perpendicularAxes(from)[0];
  return rotation(axis, Math.atan2(length(normal), dot(from, to)));
}

const MACROS = new Map<string, [least: number, most: number, make: (values: number[]) => Mat4]>([
  ["rot", [3, 3, (v) => anglesMatrix(vectorAt(v))]],
  ["xlate", [3, 3, (v) => translation(vectorAt(v))]],
  ["rot_at", [6, 6, (v) => about(vectorAt(v), anglesMatrix(vectorAt(v, 3)))]],
  ["orient", [6, 7, (v) => multiply(translation(vectorAt(v)), anglesMatrix(vectorAt(v, 3))).fill(1 / (v[6] ?? 1), 15)]],
  ["ae", [2, 3, ([azimuth, elevation]) => multiply(anglesMatrix([0, 0, azimuth]), anglesMatrix([0, -elevation, 0]))]],
  ["quat", [4, 4, orientationMatrix]],
  // Its first word, such as +X, has become three numbers.
  ["fromto", [9, 9, (v) => turnToward(vectorAt(v), subtract(vectorAt(v, 6), vectorAt(v, 3)))]],
  ["arb_rot_pt", [7, 7, (v) => aboutAxis(vectorAt(v), subtract(vectorAt(v, 3), vectorAt(v)), v[6])]],
  ["arb_rot_dir", [7, 7, (v) => aboutAxis(vectorAt(v), vectorAt(v, 3), v[6])]],
]);

/** Gets a row, which starts with its time, and its index. */
type Filler<Result = string> = (row: number[], index: number) => Result;

function channelOf(digits: string, refuse: (cause: string) => Error): Filler<number> {
  return (row) => {
    if (Number.isFinite(row[Number(digits) + 1])) return row[Number(digits) + 1];
    throw refuse(`channel ${digits} has no value. The table has ${row.length - 1} channels after the time, from 0.`);
  };
}

function markOf(inside: string, refuse: (cause: string) => Error): Filler {
  const [first, ...words] = inside.trim().split(/\s+/);
  const name = first.toLowerCase();
  const macro = MACROS.get(name);
  if (words.length === 0 && name === "line") return (_, index) => String(index);
  if (words.length === 0 && name === "time") return (row) => cellText(row[0]);
  if (words.length === 0 && /^\d+$/.test(name)) {
    const channel = channelOf(name, refuse);
    return (row, index) => cellText(channel(row, index));
  }
  if (!macro) throw refuse(`there is no such mark.${suggestion(name, ["line", "time", ...MACROS.keys()])}`);
  if (name === "fromto") {
    const [, sign, axis] = /^([-+])([XYZ])$/.exec(words.shift()?.toUpperCase() ?? "") ?? [];
    if (!axis || words.length !== 6) throw refuse("expected an axis such as +X, then two points.");
    words.unshift(...[..."XYZ"].map((other) => other === axis ? `${sign}1` : "0"));
  }
  const [least, most, make] = macro;
  if (words.length < least || words.length > most) throw refuse(`expected ${least} values, found ${words.length}.`);
  const values = words.map((word): Filler<number> => {
    if (/^[@%]\d+$/.test(word)) return channelOf(word.slice(1), refuse);
    const value = parseNumber(word);
    if (!Number.isFinite(value)) throw refuse(`expected a number or a channel such as @0, found ${quote(word)}.`);
    return () => value;
  });
  return (row, index) => {
    const matrix = make(values.map((value) => value(row, index)));
    if (!matrix.every(Number.isFinite)) throw refuse(`at time ${row[0]} the scale is 0, or the axis has no length.`);
    return matrixText(matrix);
  };
}

export function compileTemplate(template: string, file?: string): Filler {
  let nextLine = 1;
  const pieces = template.split(/(@(?:\([^)]{0,400}\)|\d+|[^]|$))/).map((piece, i): Filler => {
    const line = nextLine;
    const refuse = (cause: string): Error => new ArcstackError(`${quote(piece)}: ${cause}`, { file, line });
    nextLine += piece.split("\n").length - 1;
    if (i % 2 === 0 || piece === "@@") return () => i % 2 === 0 ? piece : "@";
    if (/^@(\d+|\([^]*\))$/.test(piece)) return markOf(piece.replace(/^@\(?|\)$/g, ""), refuse);
    throw refuse('expected a channel\'s number or a mark in brackets after "@". Write @@ for the sign itself.');
  });
  const ending = template.endsWith("\n") ? "" : "\n";
  return (row, index) => pieces.map((piece) => piece(row, index)).join("") + ending;
}
