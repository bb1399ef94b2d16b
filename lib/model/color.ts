import { quote, UsageError } from "../base/errors.ts";
import { suggestion } from "../base/suggestions.ts";
import { COLOR_NAMES } from "../deps/color_name.ts";
import type { Rgba } from "./geometry.ts";

/** A CSS colour name, `#rgb`, `#rrggbb` or `#rrggbbaa`, a number like 0xff8800, or 3 or 4 numbers from 0 to 1. */
export type Color = string | number | readonly number[];

export function parseColor(color: Color): Rgba {
  if (Number.isInteger(color)) return parseColor(`#${color.toString(16).padStart(6, "0")}`);
  if (typeof color === "string") {
    const text = color.trim().toLowerCase();
    if (Object.hasOwn(COLOR_NAMES, text)) return parseColor(COLOR_NAMES[text].map((byte) => byte / 255));
    const digits = /^#([\da-f]{3,4})$/.exec(text)?.[1].replace(/./g, "$&$&") ??
      /^#((?:[\da-f]{2}){3,4})$/.exec(text)?.[1];
    if (digits) return parseColor(digits.match(/../g)!.map((byte) => parseInt(byte, 16) / 255));
    const advice = text.startsWith("#") ? " Write #rrggbb." : suggestion(text, Object.keys(COLOR_NAMES));
    throw new UsageError(`${quote(color)} is not a colour.${advice}`);
  }
  if (Array.isArray(color) && [3, 4].includes(color.length) && color.every((part) => part >= 0 && part <= 1)) {
    return [color[0], color[1], color[2], color[3] ?? 1];
  }
  throw new UsageError(`a colour is a name, "#rrggbb", or 3 or 4 numbers from 0 to 1; found ${JSON.stringify(color)}.`);
}
