import { Scanner } from "./scanner.ts";

const LF = 10, SPACE = 32, HASH = 35, COMMA = 44, BACKSLASH = 92;
const FLOAT32_MAX = 3.4028234e38;

/** For OBJ and its relatives: a record to a line, `#` before a comment, and `\` to continue on the next line. */
export class RecordScanner extends Scanner {
  /** Moves to the record's next word, if it has one. */
  more(): boolean {
    for (let next = this.skipBlanks();; next = this.skipBlanks()) {
      if (next !== BACKSLASH) return next !== LF && next !== HASH;
      this.skipLine();
    }
  }

  /** A number with a decimal point, or with the comma that some exporters take from the locale. NaN if there is none. */
  decimal(): number {
    const { at } = this, value = this.numberPrefix();
    if (this.bytes[this.at] !== COMMA) return value;
    this.at = at;
    const withComma = this.numberPrefix(COMMA);
    return this.bytes[this.at - 1] === COMMA ? NaN : withComma;
  }

  /** The record's next word, which must be a number that 32 bits can hold. */
  value(): number {
    this.more();
    const { at } = this, value = this.decimal(), next = this.bytes[this.at];
    if (Math.abs(value) <= FLOAT32_MAX && (!(next > SPACE) || next === HASH || next === BACKSLASH)) return value;
    this.at = at;
    throw this.expected("a number");
  }

  /** The numbers that are left in the record. */
  values(): number[] {
    const values = [];
    while (this.more()) values.push(this.value());
    return values;
  }
}
