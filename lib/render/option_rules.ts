// The rules of the options for pictures that take more than a plain number, switch or name.
import { isCount, isNumber, isText, isTuple, numberRule, parseNumbers } from "../base/option_rules.ts";
import type { Rule } from "../base/options.ts";
import { parseNumber } from "../base/parse_number.ts";
import { DEGREE } from "../math/units.ts";
import { VIEWS } from "./camera/views.ts";

const MOST_GHOSTS = 200;
const MOST_POSES_ON_A_SHEET = 1024;

/** Width and height, from two numbers or from a text such as "1280x720". */
export function sidesOf(size: string | number[]): number[] {
  return typeof size === "string" ? size.toLowerCase().split("x").map(Number) : size;
}

export const SIZE_RULE: Rule = {
  type: "[number, number] | string",
  expected: "a width and a height in pixels, such as 1280x720",
  holds: (value) => isTuple(sidesOf(value as string), 2, isCount),
};

export const VIEW_RULE: Rule = {
  type: "ViewName | [number, number]",
  expected: `${Object.keys(VIEWS).join(", ")}, or an azimuth and an elevation`,
  expectedInFlag: `${Object.keys(VIEWS).join(", ")}, or AZIMUTH,ELEVATION in degrees`,
  holds: (value) => isText(value) ? Object.hasOwn(VIEWS, value) : isTuple(value, 2, isNumber),
  parse: (text) => text.includes(",") ? parseNumbers(text).map((angle) => angle * DEGREE) : text,
};

export const FOV_RULE: Rule = {
  ...numberRule("an angle in radians, above 0 and below a half turn", (angle) => angle > 0 && angle < Math.PI),
  expectedInFlag: "degrees between 0 and 180",
  parse: (text) => parseNumber(text.trim()) * DEGREE,
};

export const GHOSTS_RULE: Rule = numberRule(
  `a whole number up to ${MOST_GHOSTS}`,
  (count) => Number.isInteger(count) && count >= 0 && count <= MOST_GHOSTS,
);

export const TIMES_RULE: Rule = {
  type: "number | number[]",
  expected: "seconds, or a list of them",
  holds(value) {
    const times = [value].flat();
    return times.length > 0 && times.every(isNumber);
  },
};

export const FRAME_RANGE_RULE: Rule = {
  type: "[number, number]",
  expected: "a first and a last frame, in order",
  expectedInFlag: "FIRST:LAST in order, such as 0:99. Either may be left out",
  holds(value) {
    const isEnd = (end: unknown): boolean => Number.isInteger(end) || end === Infinity || end === -Infinity;
    return isTuple(value, 2, isEnd) && value[0] <= value[1];
  },
  parse(text) {
    if (/^\d+$/.test(text)) return [Number(text), Number(text)];
    const match = /^(\d*):(\d*)$/.exec(text);
    if (!match) return undefined;
    const [, first, last] = match;
    return [first ? Number(first) : -Infinity, last ? Number(last) : Infinity];
  },
};

export const SHARD_RULE: Rule = {
  type: "[number, number]",
  expected: "part I of N, with I at most N",
  expectedInFlag: "I/N, such as 2/8, with I at most N",
  holds: (value) => isTuple(value, 2, Number.isInteger) && value[0] >= 0 && value[0] <= value[1] && value[1] > 0,
  parse: (text) => /^\d+\/\d+$/.test(text) ? text.split("/").map(Number) : undefined,
};

export const SHEET_RULE: Rule = {
  type: "boolean | number | [number, number]",
  expected: `a number of poses up to ${MOST_POSES_ON_A_SHEET}, or columns and rows`,
  expectedInFlag: `a number of poses up to ${MOST_POSES_ON_A_SHEET}, or COLUMNSxROWS`,
  holds(value) {
    if (isTuple(value, 2, isCount)) return value[0] * value[1] <= MOST_POSES_ON_A_SHEET;
    return typeof value === "boolean" || (isCount(value) && value <= MOST_POSES_ON_A_SHEET);
  },
  parse(text) {
    if (/^\d+$/.test(text)) return Number(text);
    return /^\d+x\d+$/i.test(text) ? sidesOf(text) : undefined;
  },
};

export const EXACT_CAMERA_RULE: Rule = {
  type: "Camera",
  expected: "left out: set view, eye, target or follow",
  holds: (value) => isTuple((value as { eye: unknown }).eye, 3, isNumber),
};
