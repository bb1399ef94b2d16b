// A file cut inside its last number looks like one with no last newline. Only the lines above can tell them apart.
import { located, quote, type Warn } from "../../base/errors.ts";
import { decodePiece } from "../../io/text.ts";

const LF = 10;
const SPACE = 32;
const FEWEST_LINES = 3;
const MOST_LINES = 16;
const FEWEST_DECIMALS = 2;
const LONGEST_NUMBER = 40;

/** The end of each of the last lines, last first. */
function lineEnds(bytes: Uint8Array): string[] {
  const ends: string[] = [];
  for (let end = bytes.length; end > 0 && ends.length <= MOST_LINES;) {
    const start = bytes.lastIndexOf(LF, end - 1) + 1;
    ends.push(decodePiece(bytes.subarray(Math.max(start, end - LONGEST_NUMBER), end)).trimEnd());
    end = start - 1;
  }
  return ends;
}

interface Spelling {
  text: string;
  /** From the decimal mark on: `.000e+00` for 1.234E-05. */
  form: string;
  isPadded: boolean;
}

function lastNumber(text: string, mark: string): Spelling | undefined {
  const match = new RegExp(`(?<![^\\s,;])[-+]?\\d+(\\${mark}\\d*)?([de][-+]?\\d*)?$`, "i").exec(text);
  if (!match) return undefined;
  const [, fraction = "", exponent = ""] = match;
  return {
    text: match[0],
    form: (fraction + exponent).replace(/\d/g, "0").replace("-", "+").toLowerCase(),
    isPadded: fraction.length > FEWEST_DECIMALS && fraction.endsWith("0"),
  };
}

interface Context {
  file?: string;
  warn: Warn;
  decimalComma?: boolean;
}

/** Warns if the lines end in numbers of a fixed form, and the file stops part-way through that form. */
export function warnOfCutNumber(bytes: Uint8Array, { file, warn, decimalComma }: Context): void {
  if (!(bytes.at(-1)! > SPACE)) return;
  const [last, ...above] = lineEnds(bytes).map((text) => lastNumber(text, decimalComma ? "," : "."));
  const other = above.findIndex((number) => !number || number.form !== above[0]?.form);
  const run = above.slice(0, other < 0 ? undefined : other) as Spelling[];
  // A zero at the end of a fraction shows that the writer pads, and so would not have written fewer digits.
  if (!last || run.length < FEWEST_LINES || !run.some(({ isPadded }) => isPadded)) return;
  const { form, text } = run[0];
  if (form === last.form || !form.startsWith(last.form)) return;
  const cause = `the last number, ${quote(last.text)}, has fewer digits than those above it, such as ${quote(text)}`;
  warn(located(`${cause}. Is the file cut short? If it is whole, end its last line.`, { file }));
}
