// The rules and entries that several option tables share.
import type { OptionEntry, Rule } from "./options.ts";
import { parseNumber } from "./parse_number.ts";

export function isNumber(value: unknown): value is number {
  return Number.isFinite(value);
}

export function isCount(value: unknown): value is number {
  return Number.isInteger(value) && (value as number) > 0;
}

export function isText(value: unknown): value is string {
  return typeof value === "string";
}

/** Whether a value is an array of so many numbers, which all pass a test. */
export function isTuple(value: unknown, length: number, holds: (item: unknown) => boolean): value is number[] {
  return Array.isArray(value) && value.length === length && value.every(holds);
}

/** Numbers with commas between. One that cannot be read is NaN. */
export function parseNumbers(text: string): number[] {
  return text.split(",").map((word) => parseNumber(word.trim()));
}

/** Splits NAME=VALUE at its first equals sign. */
export function parseAssignment(text: string): [name: string, value: string] | undefined {
  const match = /^([^=]+)=(.+)$/.exec(text);
  return match ? [match[1], match[2]] : undefined;
}

/** For a value that is checked where it is converted, with a message that knows more. */
export function checkedInUse(type: string): Rule {
  return { type, expected: type, holds: () => true };
}

export function numberRule(expected: string, holds: (value: number) => boolean): Rule {
  return {
    type: "number",
    expected,
    holds: (value) => isNumber(value) && holds(value),
    parse: (text) => parseNumber(text.trim()),
  };
}

export function oneOf(...choices: string[]): Rule {
  const quoted = choices.map((choice) => `"${choice}"`);
  return {
    type: quoted.join(" | "),
    expected: `${quoted.slice(0, -1).join(", ")} or ${quoted.at(-1)}`,
    holds: (value) => choices.includes(value as string),
    choices,
  };
}

/** A list of texts. Its flag gives one, and may repeat. */
export function textList(expected: string): Rule {
  return {
    type: "string[]",
    expected,
    holds: (value) => Array.isArray(value) && value.every(isText),
    parse: (text, earlier = []) => [...earlier as string[], text],
  };
}

export function textRule(expected: string): Rule {
  return { type: "string", expected, holds: isText };
}

export function functionRule(type: string): Rule {
  return { type, expected: "a function", holds: (value) => typeof value === "function" };
}

export const BOOLEAN: Rule = {
  type: "boolean",
  expected: "true or false",
  holds: (value) => typeof value === "boolean",
};

/** For the switches that have always taken any value, by its truth. A new one is `BOOLEAN`. */
export const TRUTH_VALUE: Rule = checkedInUse("boolean");

export const ANY_NUMBER: Rule = numberRule("a number", () => true);
export const POSITIVE: Rule = numberRule("a number above 0", (value) => value > 0);
export const WHOLE_NUMBER: Rule = numberRule("a whole number", Number.isInteger);
export const SECONDS: Rule = numberRule("0 or more seconds", (value) => value >= 0);
export const PATH: Rule = textRule("a path");

export const XYZ: Rule = {
  type: "Vec3",
  expected: "three numbers",
  expectedInFlag: "X,Y,Z",
  holds: (value) => isTuple(value, 3, isNumber),
  parse: parseNumbers,
};

export const AXIS: Rule = { ...checkedInUse("Axis | Vec3"), choices: ["x", "y", "z", "-x", "-y", "-z"] };

export const ON_WARNING: OptionEntry = {
  rule: functionRule("(message: string) => void"),
  help: "Receives each warning. By default they are printed to standard error.",
};
