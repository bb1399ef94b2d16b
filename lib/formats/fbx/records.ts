// The tree of records that both the binary and the text form of FBX hold.
import { inflateSync } from "node:zlib";
import { ArcstackError, quote } from "../../base/errors.ts";
import { Growing } from "../../base/growing.ts";
import { checkLimit, limits } from "../../base/limits.ts";
import { Scanner } from "../../codecs/text/scanner.ts";
import { decodePiece, plainBytes } from "../../io/text.ts";

/** An object's id may need all 64 bits, so whole numbers beyond 2^53 are strings. */
export type Value = number | string | Float64Array | Uint8Array;

export interface FbxRecord {
  name: string;
  values: Value[];
  children: FbxRecord[];
}

const MAGIC = "Kaydara FBX Binary";
const ARRAYS = { f: Float32Array, d: Float64Array, l: BigInt64Array, i: Int32Array, b: Uint8Array, c: Uint8Array };

function wholeNumber(value: bigint): number | string {
  return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
}

class BinaryReader {
  readonly #view: DataView;
  #at = 23;
  #unpacked = 0;
  readonly #isWide: boolean;

  constructor(readonly bytes: Uint8Array, readonly file: string) {
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#isWide = this.#count() >= 7500;
  }

  #damaged(): ArcstackError {
    return new ArcstackError(`the file is damaged or cut short, near byte ${this.#at}.`, this);
  }

  /** Passes some bytes, and returns where they begin. */
  #take(size: number): number {
    if (this.#at + size > this.bytes.length) throw this.#damaged();
    return (this.#at += size) - size;
  }

  #bytes(size: number): Uint8Array {
    return this.bytes.subarray(this.#take(size), this.#at);
  }

  #count(isWide = false): number {
    return isWide ? Number(this.#view.getBigUint64(this.#take(8), true)) : this.#view.getUint32(this.#take(4), true);
  }

  #array(type: typeof ARRAYS[keyof typeof ARRAYS]): Float64Array {
    const count = this.#count();
    const size = count * type.BYTES_PER_ELEMENT;
    const isPacked = this.#count() === 1;
    let bytes = this.#bytes(this.#count());
    checkLimit("fileBytes", this.#unpacked += count * 8, this);
    try {
      if (isPacked) bytes = inflateSync(bytes, { maxOutputLength: size + 1 });
    } catch {
      throw this.#damaged();
    }
    if (bytes.length !== size) throw this.#damaged();
    const values = new type(new Uint8Array(bytes).buffer);
    return values instanceof BigInt64Array ? Float64Array.from(values, Number) : new Float64Array(values);
  }

  #value(): Value {
    const view = this.#view;
    const code = String.fromCharCode(this.bytes[this.#take(1)]);
    if (code === "C" || code === "B" || code === "Z") return view.getUint8(this.#take(1));
    if (code === "Y") return view.getInt16(this.#take(2), true);
    if (code === "I") return view.getInt32(this.#take(4), true);
    if (code === "F") return view.getFloat32(this.#take(4), true);
    if (code === "D") return view.getFloat64(this.#take(8), true);
    if (code === "L") return wholeNumber(view.getBigInt64(this.#take(8), true));
    if (code === "R") return this.#bytes(this.#count());
    // The text form's "Class::Name" is stored as name, 0, 1, class.
    if (code === "S") return decodePiece(this.#bytes(this.#count())).split("\0\x01").reverse().join("::");
    if (code in ARRAYS) return this.#array(ARRAYS[code as keyof typeof ARRAYS]);
    throw this.#damaged();
  }

  /** The records up to `end`, or up to the empty one that closes a list. */
  records(end = Infinity, depth = 0): FbxRecord[] {
    const records: FbxRecord[] = [];
    checkLimit("nesting", depth, this);
    while (this.#at < end) {
      const next = this.#count(this.#isWide);
      const count = this.#count(this.#isWide);
      this.#count(this.#isWide);
      const name = decodePiece(this.#bytes(this.bytes[this.#take(1)]));
      const values: Value[] = [];
      if (next === 0) break;
      while (values.length < count) values.push(this.#value());
      records.push({ name, values, children: this.records(next, depth + 1) });
      if (this.#at !== next) throw this.#damaged();
    }
    return records;
  }
}

const LF = 10;
const QUOTE = 34;
const STAR = 42;
const COMMA = 44;
const COLON = 58;
const SEMICOLON = 59;
const OPEN = 123;
const CLOSE = 125;

class TextReader extends Scanner {
  /** The next byte that is not white space or in a comment. */
  #peek(): number | undefined {
    while (this.skipSpace() && this.bytes[this.at] === SEMICOLON) this.skipLine();
    return this.bytes[this.at];
  }

  #token(): string {
    const { bytes, at } = this;
    while (bytes[this.at] > 32 && ![COMMA, COLON, OPEN, CLOSE].includes(bytes[this.at])) this.at++;
    return decodePiece(bytes.subarray(at, this.at));
  }

  /** `*3 { a: 1,2,3 }` */
  #array(): Float64Array {
    const start = this.at++;
    const count = this.numberPrefix();
    const values = new Growing(Float64Array);
    if (this.#peek() !== OPEN) throw this.expected("{");
    this.at++;
    if (this.#peek() !== CLOSE) this.at += 2;
    for (let next = this.#peek(); next !== CLOSE; next = this.#peek()) {
      const value = next === COMMA ? this.at++ : this.numberPrefix();
      if (Number.isNaN(value)) throw this.expected("a number");
      if (next !== COMMA) values.push(value);
    }
    this.at++;
    if (values.length !== count) throw this.error(`expected ${count} numbers, found ${values.length}.`, start);
    return values.finish();
  }

  #value(): Value {
    const { bytes, at } = this;
    if (bytes[at] === STAR) return this.#array();
    if (bytes[at] !== QUOTE) {
      const token = this.#token();
      return /^-?\d+$/.test(token) ? wholeNumber(BigInt(token)) : Number.isNaN(Number(token)) ? token : Number(token);
    }
    this.at = bytes.indexOf(QUOTE, at + 1) + 1;
    if (this.at === 0) throw this.error("the quoted text never ends. Is the file cut short?", at);
    return decodePiece(bytes.subarray(at + 1, this.at - 1)).replaceAll("&quot;", '"');
  }

  records(depth = 0): FbxRecord[] {
    const records: FbxRecord[] = [];
    if (depth > limits.nesting) checkLimit("nesting", depth, this.place());
    for (let next = this.#peek(); next !== (depth > 0 ? CLOSE : undefined); next = this.#peek()) {
      if (next === undefined) throw this.expected("}");
      const name = this.#token();
      const values: Value[] = [];
      if (this.bytes[this.at] !== COLON) throw this.error(`expected "Name:" as in FBX, found ${quote(name)}.`);
      this.at++;
      if (![LF, OPEN, COMMA].includes(this.skipBlanks())) values.push(this.#value());
      while (this.#peek() === COMMA) {
        this.at++;
        if (this.#peek() !== CLOSE) values.push(this.#value());
      }
      const opens = this.#peek() === OPEN;
      this.at += +opens;
      records.push({ name, values, children: opens ? this.records(depth + 1) : [] });
      this.at += +opens;
    }
    return records;
  }
}

export function parseRecords(bytes: Uint8Array, file: string): FbxRecord {
  const isBinary = String.fromCharCode(...bytes.subarray(0, MAGIC.length)) === MAGIC;
  const reader = isBinary ? new BinaryReader(bytes, file) : new TextReader(plainBytes(bytes, file), file);
  return { name: "", values: [], children: reader.records() };
}

export function child(record: FbxRecord | undefined, name: string): FbxRecord | undefined {
  return record?.children.find((other) => other.name === name);
}

export function textIn(record: FbxRecord | undefined, name: string): string {
  const value = child(record, name)?.values[0];
  return typeof value === "string" ? value : "";
}

export function numbersIn(record: FbxRecord | undefined, name: string): Float64Array {
  const values = child(record, name)?.values ?? [];
  return values[0] instanceof Float64Array ? values[0] : Float64Array.from(values, Number);
}
