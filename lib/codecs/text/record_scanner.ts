import { located, quote, type Warn } from "../../base/errors.ts";
import { Scanner } from "./scanner.ts";

const LF = 10;
const SPACE = 32;
const HASH = 35;
const COMMA = 44;
const BACKSLASH = 92;
const FLOAT32_MAX = 3.4028234e38;
/** OBJ's keywords that have no effect on a mesh here. */
const HARMLESS =
  /^(s|g|p|vp|mg|lod|bevel|[cd]_interp|usemap|maplib|\w+_obj|[cs]tech|cstype|deg|bmat|step|parm|trim|hole|scrv|sp|con|end)$/;
/** What cloth simulators add to their meshes. */
const CLOTH_DATA = /^(adj[ef]|e|n[vy]|scale)$/;

/** For OBJ and its relatives: a record to a line, `#` before a comment, and `\` to continue on the next line. */
export class RecordScanner extends Scanner {
  #hasSkipped = false;

  /** Moves to the record's next word, if it has one. */
  more(): boolean {
    for (let next = this.skipBlanks();; next = this.skipBlanks()) {
      if (next !== BACKSLASH) return next !== LF && next !== HASH;
      this.skipLine();
    }
  }

  /** A number with a decimal point, or with the comma that some exporters take from the locale. NaN if there is none. */
  decimal(): number {
    const { at } = this;
    const value = this.numberPrefix();
    if (this.bytes[this.at] !== COMMA) return value;
    this.at = at;
    const withComma = this.numberPrefix(COMMA);
    return this.bytes[this.at - 1] === COMMA ? NaN : withComma;
  }

  /** The record's next word, which must be a number that 32 bits can hold. */
  value(): number {
    this.more();
    const { at } = this;
    const value = this.decimal();
    const next = this.bytes[this.at];
    if (Math.abs(value) <= FLOAT32_MAX && (!(next > SPACE) || next === HASH || next === BACKSLASH)) return value;
    this.at = at;
    throw this.expected("a number");
  }

  /** Warns of the first record that is not known. One whose keyword is only hidden must not be lost, and is refused. */
  passOver(keyword: string, warn?: Warn): void {
    if (/^(v[tn]?|f)$|^\s*[a-z]{1,2}\s|^\s+[a-z]/.test(keyword)) {
      throw this.error("the line has an invisible character, such as a no-break space. Use plain spaces.");
    }
    if (this.#hasSkipped || HARMLESS.test(keyword) || CLOTH_DATA.test(keyword) || keyword.startsWith("#")) return;
    this.#hasSkipped = true;
    warn?.(
      located(`${quote(keyword)} is not a known keyword. This line and any others like it are skipped.`, this.place()),
    );
  }

  /** The numbers that are left in the record. */
  values(): number[] {
    const values = [];
    while (this.more()) values.push(this.value());
    return values;
  }
}
