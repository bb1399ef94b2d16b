// Numbers, texts and matrices as TypeScript that gives just the same values.
import { printable } from "../../base/format_text.ts";
import { singleText } from "../../codecs/text/number_text.ts";
import { transposed } from "../../math/matrix.ts";
import { deg, rotateX, rotateY, rotateZ, translate } from "../transforms.ts";

const WIDTH = 120;
const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

/** The names that a piece of code needs from arcstack or from three. */
export type Imports = Set<string>;

export function textCode(text: string): string {
  return printable(JSON.stringify(text));
}

/** A plain `__proto__` would set the object's prototype. */
export function keyCode(name: string): string {
  if (name === "__proto__") return `[${textCode(name)}]`;
  return IDENTIFIER.test(name) ? name : textCode(name);
}

/** A number that is a round angle is written with `deg`. */
export function numberCode(value: number, imports: Imports): string {
  const plain = String(value);
  const degrees = Number((value * 180 / Math.PI).toFixed(3));
  if (plain.length < 12 || deg(degrees) !== value) return plain;
  imports.add("deg");
  return `deg(${degrees})`;
}

/** Items between brackets: on one line if they fit, and otherwise indented. `fills` puts several on a line. */
export function bracketed(open: string, items: string[], close: string, fills = false): string {
  const padding = open === "{" && items.length > 0 ? " " : "";
  const oneLine = open + padding + items.join(", ") + padding + close;
  if (oneLine.length <= WIDTH - 30 && !oneLine.includes("\n")) return oneLine;

  const lines: string[] = [];
  for (const item of items) {
    const joinsLast = fills && lines.length > 0 && lines[lines.length - 1].length + item.length < WIDTH - 12;
    if (joinsLast) lines[lines.length - 1] += ` ${item},`;
    else lines.push(`${item},`);
  }
  return [open, ...lines.map((line) => `  ${line}`.replaceAll("\n", "\n  ")), close].join("\n");
}

export function numbersCode(numbers: ArrayLike<number>): string {
  const textOf = numbers instanceof Float32Array ? singleText : String;
  return bracketed("[", Array.from(numbers, (value) => textOf(value)), "]", true);
}

/** The turn about x, y or z that is the upper 3x3 part of a matrix, if there is one, with the roundest angle that fits. */
function turnOf(m: number[]): { name: string; angle: number } | undefined {
  const turns = [
    { name: "rotateX", rotate: rotateX, exact: Math.atan2(m[6], m[5]) },
    { name: "rotateY", rotate: rotateY, exact: Math.atan2(m[8], m[0]) },
    { name: "rotateZ", rotate: rotateZ, exact: Math.atan2(m[1], m[0]) },
  ];
  for (const { name, rotate, exact } of turns) {
    const angles = [deg(Number((exact * 180 / Math.PI).toFixed(3))), Number(exact.toPrecision(10)), exact];
    const angle = angles.find((candidate) => isSameLinearPart(rotate(candidate).elements, m));
    if (angle !== undefined) return { name, angle };
  }
  return undefined;
}

function isSameLinearPart(a: number[], b: number[]): boolean {
  return a.every((value, i) => (i >= 12 && i < 15) || Math.abs(value - b[i]) <= 4e-16);
}

/** A matrix, given column by column, as the calls that make it. Failing that, as 16 numbers row by row. */
export function matrixCode(m: number[], imports: Imports): string {
  const call = (name: string, args: string): string => {
    imports.add(name);
    return `${name}(${args})`;
  };
  const place = m.slice(12, 15);
  if (isSameLinearPart(translate(0, 0, 0).elements, m)) return call("translate", place.join(", "));

  const factors = [m[0], m[5], m[10]];
  const isScale = m.every((value, i) => i % 5 === 0 || (i >= 12 && i < 15) || value === 0) && m[15] === 1;
  const turn = turnOf(m);
  if (!turn && !isScale) return numbersCode([...transposed(m)]);
  const linear = turn
    ? call(turn.name, numberCode(turn.angle, imports))
    : call("scale", new Set(factors).size === 1 ? `${m[0]}` : factors.join(", "));
  return place.every((part) => part === 0) ? linear : `${call("translate", place.join(", "))}.multiply(${linear})`;
}
