import { quote, UsageError } from "../base/errors.ts";
import { suggestion } from "../base/suggestions.ts";
import { COLOR_NAMES } from "../deps/color_name.ts";

/** A CSS colour name, `#rgb`, `#rrggbb` or `#rrggbbaa`, a number like 0xff8800, or 3 or 4 numbers from 0 to 1. */
export type Color = string | number | readonly number[];

function colorOfBytes(bytes: readonly number[]): Rgba {
  const [red, green, blue, alpha = 1] = bytes.map((byte) => byte / 255);
  return [red, green, blue, alpha];
}

function colorOfText(given: string): Rgba {
  const text = given.trim().toLowerCase();
  if (Object.hasOwn(COLOR_NAMES, text)) return colorOfBytes(COLOR_NAMES[text]);

  // In the short forms each digit stands for two.
  const isShort = /^#[\da-f]{3,4}$/.test(text);
  const long = isShort ? text.replace(/\w/g, "$&$&") : text;
  if (/^#([\da-f]{2}){3,4}$/.test(long)) return colorOfBytes(long.match(/\w\w/g)!.map((pair) => parseInt(pair, 16)));

  const advice = text.startsWith("#") ? " Write #rrggbb." : suggestion(text, Object.keys(COLOR_NAMES));
  throw new UsageError(`${quote(given)} is not a colour.${advice}`);
}

export function parseColor(color: Color): Rgba {
  if (typeof color === "string") return colorOfText(color);
  if (Number.isInteger(color)) return colorOfText(`#${color.toString(16).padStart(6, "0")}`);
  if (Array.isArray(color) && [3, 4].includes(color.length) && color.every((part) => part >= 0 && part <= 1)) {
    return [color[0], color[1], color[2], color[3] ?? 1];
  }
  throw new UsageError(`a colour is a name, "#rrggbb", or 3 or 4 numbers from 0 to 1; found ${JSON.stringify(color)}.`);
}

/** Red, green and blue in sRGB, then opacity, each from 0 to 1. */
export type Rgba = [number, number, number, number];
