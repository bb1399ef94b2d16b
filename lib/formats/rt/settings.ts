// rt's options, from its command line or from a script's `opt` and `set`.
import { type Place, quote } from "../../base/errors.ts";
import { checkLimit } from "../../base/limits.ts";
import { parseNumber } from "../../base/parse_number.ts";
import { type Vec3, vectorAt } from "../../math/vector.ts";
import type { ScriptCommand } from "./commands.ts";

export interface RtSettings {
  width: number;
  height: number;
  /** Degrees across the picture; 0 for an orthographic view. */
  perspective: number;
  /** Width over height of what is seen. rt takes 1 if it is not set, whatever the pixel counts. */
  aspect?: number;
  /** For the view that rt chooses when it is given no rotation. */
  azimuth?: number;
  elevation?: number;
  /** From 0 to 255. */
  background: Vec3;
  output?: string;
  first: number;
  last: number;
}

export const DEFAULT_SETTINGS: RtSettings = {
  width: 512,
  height: 512,
  perspective: 0,
  background: [0, 0, 1],
  first: 0,
  last: Infinity,
};

/** The flags that only matter to a ray tracer or to rt's own debugging. */
export const IGNORED_FLAGS = { withValue: ".,@!+bdfghjklmquvxzAEFGHJNOPQTUX", alone: "irtBIRS" };

/** Gets what was expected of a value, and returns the error to throw. */
type Refuse = (expected: string) => Error;

function numberIn(text: string, least: number, most: number, expected: string, refuse: Refuse): number {
  const value = parseNumber(text.trim());
  if (Number.isFinite(value) && value >= least && value <= most) return value;
  throw refuse(expected);
}

function pixels(text: string, refuse: Refuse): number {
  return Math.trunc(numberIn(text, 1, Infinity, "a number of pixels", refuse));
}

export function checkPictureSize({ width, height }: RtSettings, place?: Place): void {
  checkLimit("imageSide", Math.max(width, height), place);
}

function color(text: string, full: number, refuse: Refuse): Vec3 {
  const hex = /^#(..)(..)(..)$/.exec(text)?.slice(1).map((pair) => String(Number(`0x${pair}`) / 255 * full));
  const parts = hex ?? text.trim().split(/[\s/,]+/);
  const expected = `red/green/blue, each from 0 to ${full}`;
  if (parts.length !== 3) throw refuse(expected);
  return vectorAt(parts.map((part) => Math.round(numberIn(part, 0, full, expected, refuse) / full * 255)));
}

function aspect(text: string, refuse: Refuse): number {
  const parts = text.split(/[:/x]/);
  const expected = "a ratio such as 1.33 or 4:3";
  if (parts.length > 2) throw refuse(expected);
  const [across, upward = 1] = parts.map((part) => numberIn(part, 1e-6, 1e6, expected, refuse));
  return across / upward;
}

const anyNumber = (text: string, refuse: Refuse): number => numberIn(text, -Infinity, Infinity, "a number", refuse);

/** What each flag with a value sets. */
export const FLAGS: Record<string, (text: string, refuse: Refuse) => Partial<RtSettings>> = {
  s: (text, refuse) => ({ width: pixels(text, refuse), height: pixels(text, refuse) }),
  w: (text, refuse) => ({ width: pixels(text, refuse) }),
  n: (text, refuse) => ({ height: pixels(text, refuse) }),
  p: (text, refuse) => ({ perspective: numberIn(text, 0, 179, "an angle from 0 to 179", refuse) }),
  a: (text, refuse) => ({ azimuth: anyNumber(text, refuse) }),
  e: (text, refuse) => ({ elevation: anyNumber(text, refuse) }),
  V: (text, refuse) => ({ aspect: aspect(text, refuse) }),
  C: (text, refuse) => ({ background: color(text, 255, refuse) }),
  D: (text, refuse) => ({ first: anyNumber(text, refuse) }),
  K: (text, refuse) => ({ last: anyNumber(text, refuse) }),
  o: (text) => ({ output: text }),
};

export const WHITE_BACKGROUND: Partial<RtSettings> = { background: [255, 255, 255] };

function refusal(command: ScriptCommand, name: string, text: string): Refuse {
  return (expected) => command.error(`${name} takes ${expected}, found ${quote(text)}.`);
}

/** The changes that an `opt` command makes. */
export function optionsOf(command: ScriptCommand): Partial<RtSettings> {
  const words = command.texts(1);
  const changes: Partial<RtSettings> = {};
  for (let i = 0; i < words.length; i++) {
    const word = words[i];
    if (!/^-./.test(word)) throw command.error(`expected a flag such as -s, found ${quote(word)}.`);
    for (let at = 1; at < word.length; at++) {
      const flag = word[at];
      if (flag === "W") Object.assign(changes, WHITE_BACKGROUND);
      if (`WM${IGNORED_FLAGS.alone}`.includes(flag)) continue;
      if (!FLAGS[flag] && !`c${IGNORED_FLAGS.withValue}`.includes(flag)) {
        throw command.error(`rt has no flag ${quote(`-${flag}`)}.`);
      }
      const text = word.slice(at + 1) || words[++i];
      if (text === undefined) throw command.error(`-${flag} needs a value.`);
      if (flag === "o" || flag === "c") command.warn(`-${flag} is only taken from the command line.`);
      else Object.assign(changes, FLAGS[flag]?.(text, refusal(command, `-${flag}`, text)));
      break;
    }
  }
  return changes;
}

const VARIABLES = new Map<string, typeof FLAGS[string]>([
  ["width", FLAGS.w],
  ["height", FLAGS.n],
  ["perspective", FLAGS.p],
  ["angle", FLAGS.p],
  ["background", (text, refuse) => ({ background: color(text, 1, refuse) })],
]);

/** The changes that a `set` command makes. */
export function variablesOf(command: ScriptCommand): Partial<RtSettings> {
  const changes: Partial<RtSettings> = {};
  for (const word of command.texts(1)) {
    const [, name, text] = /^([^=]+)=([^]*)$/.exec(word) ?? [];
    if (name === undefined) throw command.error(`expected name=value with no blanks, found ${quote(word)}.`);
    const variable = VARIABLES.get(name.toLowerCase());
    if (variable) Object.assign(changes, variable(text, refusal(command, name, text)));
    else command.warn(`${quote(name)} has no effect on a preview.`);
  }
  return changes;
}
