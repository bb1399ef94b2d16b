import { ArcstackError, type Place, quote } from "../../base/errors.ts";
import { decodePiece } from "../../io/text.ts";
import { longDecimal, POWERS_OF_TEN } from "./long_decimal.ts";

const LF = 10;
const SPACE = 32;
const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;

/** Reads words and numbers from `plainBytes` without making strings. Any byte up to a space is white space. */
export class Scanner {
  /** The index of the next byte. */
  at = 0;

  constructor(readonly bytes: Uint8Array, readonly file?: string) {}

  get done(): boolean {
    return this.at >= this.bytes.length;
  }

  /** The file and line of a byte. Lines are counted only when asked for, so keep this out of loops. */
  place(at = this.at): Place {
    let line = 1;
    const before = this.bytes.subarray(0, Math.min(at, this.bytes.length - 1));
    for (let i = before.indexOf(LF); i >= 0; i = before.indexOf(LF, i + 1)) line++;
    return { file: this.file, line };
  }

  error(message: string, at = this.at): ArcstackError {
    return new ArcstackError(message, this.place(at));
  }

  /** An error that says what was expected here and what stands here instead. */
  expected(what: string): ArcstackError {
    const at = this.at;
    const word = this.word();
    const found = word ? quote(word) : this.done ? "the end of the file. Is it cut short?" : "the end of the line";
    return this.error(`expected ${what}, found ${found}${found.endsWith("?") ? "" : "."}`, at);
  }

  /** Skips white space within the line and returns the next byte: LF at the end of the line or of the file. */
  skipBlanks(): number {
    const { bytes } = this;
    for (let at = this.at; at < bytes.length; at++) {
      if (bytes[at] > SPACE || bytes[at] === LF) return bytes[this.at = at];
    }
    this.at = bytes.length;
    return LF;
  }

  /** Skips white space and line ends. False if the file is at its end. */
  skipSpace(): boolean {
    const { bytes } = this;
    let at = this.at;
    while (at < bytes.length && bytes[at] <= SPACE) at++;
    return (this.at = at) < bytes.length;
  }

  /** Moves to the start of the next line. */
  skipLine(): void {
    const { bytes } = this;
    let at = this.at;
    while (at < bytes.length && bytes[at] !== LF) at++;
    this.at = Math.min(at + 1, bytes.length);
  }

  /** The next word on this line; empty if there is none. */
  word(): string {
    this.skipBlanks();
    const start = this.at;
    while (this.at < this.bytes.length && this.bytes[this.at] > SPACE) this.at++;
    return decodePiece(this.bytes.subarray(start, this.at));
  }

  /** What is left of this line, trimmed. Stops before the line's end. */
  restOfLine(): string {
    const start = this.at;
    const end = this.bytes.indexOf(LF, start);
    this.at = end < 0 ? this.bytes.length : end;
    return decodePiece(this.bytes.subarray(start, this.at)).trim();
  }

  /** The next word on this line, which must be a finite number. */
  number(what = "a number"): number {
    this.skipBlanks();
    const start = this.at;
    const value = this.numberPrefix();
    if (value - value === 0 && (this.at === this.bytes.length || this.bytes[this.at] <= SPACE)) return value;
    this.at = start;
    throw this.expected(what);
  }

  /**
   * The longest number that starts right here, correctly rounded; NaN, without moving, if there is none. Fortran's
   * `1.5D-3` counts. `point` is the decimal mark.
   */
  numberPrefix(point = POINT): number {
    const { bytes } = this;
    const end = bytes.length;
    const start = this.at;
    let at = start;
    let digit = 0;
    let mantissa = 0;
    let exponent = 0;
    if (at >= end) return NaN;
    const negative = bytes[at] === MINUS;
    if (negative || bytes[at] === PLUS) at++;
    let digits = -at;
    for (; at < end && (digit = bytes[at] - ZERO) >>> 0 < 10; at++) mantissa = mantissa * 10 + digit;
    if (at < end && bytes[at] === point) {
      const first = ++at;
      for (; at < end && (digit = bytes[at] - ZERO) >>> 0 < 10; at++) mantissa = mantissa * 10 + digit;
      exponent = first - at;
      digits--;
    }
    if (digits + at === 0) return NaN;
    this.at = at;
    if (at < end && (bytes[at] | 33) === 101) exponent += this.#exponent();
    // A mantissa and a power of ten that are both exact give a correctly rounded quotient or product.
    if (mantissa >= 2 ** 53 || exponent < -22 || exponent > 22) {
      const long = longDecimal(bytes, start, at, exponent);
      return Number.isNaN(long) ? this.#slowNumber(start) : negative ? -long : long;
    }
    const value = exponent < 0 ? mantissa / POWERS_OF_TEN[-exponent] : mantissa * POWERS_OF_TEN[exponent];
    return negative ? -value : value;
  }

  /** At an E or D: reads the exponent if digits follow. */
  #exponent(): number {
    const { bytes } = this;
    const sign = bytes[this.at + 1];
    let at = this.at + (sign === MINUS || sign === PLUS ? 2 : 1);
    let value = 0;
    for (; bytes[at] >= ZERO && bytes[at] <= ZERO + 9; this.at = ++at) value = value * 10 + bytes[at] - ZERO;
    return sign === MINUS ? -value : value;
  }

  #slowNumber(start: number): number {
    let text = "";
    for (let at = start; at < this.at; at++) {
      const byte = this.bytes[at];
      text += byte === 44 ? "." : byte > 57 ? "e" : String.fromCharCode(byte);
    }
    return Number(text);
  }
}
