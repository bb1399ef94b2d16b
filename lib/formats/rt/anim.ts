// The `anim` command's arguments.
import { quote } from "../../base/errors.ts";
import { type Mat4, translation, transposed } from "../../math/matrix.ts";
import { type Vec3, vectorAt } from "../../math/vector.ts";
import { type Operator, OPERATORS } from "../../model/operation.ts";
import type { ScriptCommand } from "./commands.ts";
import { anglesMatrix, scaleMatrix } from "./matrices.ts";

export type AnimChange =
  | { kind: "matrix"; operator: Operator; matrix: Mat4 }
  | { kind: "color"; color: Vec3 }
  | { kind: "material"; append: boolean; shader: string }
  | { kind: "temperature" };

const FORMS = new Map<string, [count: number, make: (values: number[]) => Mat4]>([
  ["translate", [3, (values) => translation(vectorAt(values))]],
  ["xlate", [3, (values) => translation(vectorAt(values))]],
  ["rot", [3, (values) => anglesMatrix(vectorAt(values))]],
  ["scale", [1, (values) => scaleMatrix(values[0])]],
  ["scale_about", [4, (values) => scaleMatrix(values[3], vectorAt(values))]],
]);

function valuesOf(command: ScriptCommand, from: number, count: number): number[] {
  const found = command.words.length - from;
  if (found < count) {
    throw command.error(`expected ${count} numbers after ${quote(command.words[from - 1])}, found ${found}.`);
  }
  if (found > count) {
    const surplus = quote(command.words.slice(from + count).join(" "));
    command.warn(`${surplus} is left over and, as in rt, ignored. Is a ";" missing?`, "surplus");
  }
  return command.numbers(from, count);
}

function matrixOf(command: ScriptCommand): Mat4 {
  const form = FORMS.get(command.keyword(4));
  if (!form && command.words.length < 20 && /^[a-z]/.test(command.keyword(4))) {
    const forms = [...FORMS.keys()].join(", ");
    throw command.error(`expected 16 numbers or one of ${forms}, found ${quote(command.words[4])}.`);
  }
  const matrix = form ? form[1](valuesOf(command, 5, form[0])) : transposed(valuesOf(command, 4, 16));
  if (!matrix.every(Number.isFinite)) throw command.error("the scale must not be 0.");
  if (matrix[15] === 0) {
    command.warn(
      "the matrix's last element (15) is 0, which hides everything below that arc. It is 1/scale: write 1 for no scaling.",
      `zero ${command.words[1]}`,
    );
  }
  return matrix;
}

/** Reads what follows `anim PATH`. */
export function changeOf(command: ScriptCommand): AnimChange {
  command.expect(3, Infinity, "a path, then matrix, color, material or temperature and its values");
  const operator = command.keyword(3);
  switch (command.keyword(2)) {
    case "matrix": {
      const known = OPERATORS.find((name) => name === operator);
      if (!known) throw command.error(`expected one of ${OPERATORS.join(", ")}, found ${quote(command.words[3])}.`);
      return { kind: "matrix", operator: known, matrix: matrixOf(command) };
    }
    case "color": {
      const values = valuesOf(command, 3, 3);
      if (values.some((value) => value < 0 || value > 255 || !Number.isInteger(value))) {
        command.warn("a colour is three whole numbers from 0 to 255; these are cut to that.");
      }
      const channel = (value: number): number => Math.min(1, Math.max(0, (Math.trunc(value) + 0.5) / 255));
      return { kind: "color", color: vectorAt(values.map(channel)) };
    }
    case "material":
      if (!["replace", "rboth", "append"].includes(operator)) {
        throw command.error(`expected replace, rboth or append, found ${quote(command.words[3])}.`);
      }
      return { kind: "material", append: operator === "append", shader: command.texts(4).join(" ") };
    case "temperature":
    case "temp":
      valuesOf(command, 3, 1);
      command.warn("temperature is not shown in a preview.");
      return { kind: "temperature" };
    default:
      throw command.error(`expected matrix, color, material or temperature, found ${quote(command.words[2])}.`);
  }
}
