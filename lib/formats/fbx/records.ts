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
  readonly #isLittleEndian: boolean;
  /** Such as 7400 for FBX 7.4. */
  readonly version: number;

  constructor(readonly bytes: Uint8Array, readonly file: string) {
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#isLittleEndian = bytes[22] === 0;
    this.version = this.#count();
  }

  #damaged(): ArcstackError {
    return new ArcstackError(`the file is damaged or cut short, near byte ${this.#at}.`, this);
  }

  /** Passes some bytes, and returns where they begin. */
  #take(size: number): number {
    if (this.#at + size > this.bytes.length) throw this.#damaged();
    this.#at += size;
    return this.#at - size;
  }

  #bytes(size: number): Uint8Array {
    return this.bytes.subarray(this.#take(size), this.#at);
  }

  #count(isWide = false): number {
    if (isWide) return Number(this.#view.getBigUint64(this.#take(8), this.#isLittleEndian));
    return this.#view.getUint32(this.#take(4), this.#isLittleEndian);
  }

  #array(type: typeof ARRAYS[keyof typeof ARRAYS]): Float64Array {
    const count = this.#count();
    const size = count * type.BYTES_PER_ELEMENT;
    const isPacked = this.#count() === 1;
    let bytes = this.#bytes(this.#count());
    this.#unpacked += count * 8;
    checkLimit("fileBytes", this.#unpacked, this);
    try {
      if (isPacked) bytes = inflateSync(bytes, { maxOutputLength: size + 1 });
    } catch {
      throw this.#damaged();
    }
    if (bytes.length !== size) throw this.#damaged();
    const copy = new Uint8Array(bytes);
    if (!this.#isLittleEndian) {
      for (let at = 0; at < size; at += type.BYTES_PER_ELEMENT) {
        copy.subarray(at, at + type.BYTES_PER_ELEMENT).reverse();
      }
    }
    const values = new type(copy.buffer);
    return values instanceof BigInt64Array ? Float64Array.from(values, Number) : new Float64Array(values);
  }

  #value(): Value {
    const view = this.#view;
    const code = String.fromCharCode(this.bytes[this.#take(1)]);
    if (code === "C" || code === "B" || code === "Z") return view.getUint8(this.#take(1));
    if (code === "Y") return view.getInt16(this.#take(2), this.#isLittleEndian);
    if (code === "I") return view.getInt32(this.#take(4), this.#isLittleEndian);
    if (code === "F") return view.getFloat32(this.#take(4), this.#isLittleEndian);
    if (code === "D") return view.getFloat64(this.#take(8), this.#isLittleEndian);
    if (code === "L") return wholeNumber(view.getBigInt64(this.#take(8), this.#isLittleEndian));
    if (code === "R") return this.#bytes(this.#count());
    // The text form's "Class::Name" is stored as name, 0, 1, class.
    if (code === "S") return decodePiece(this.#bytes(this.#count())).split("\0\x01").reverse().join("::");
    if (code in ARRAYS) return this.#array(ARRAYS[code as keyof typeof ARRAYS]);
    throw this.#damaged();
  }

  /** The records up to `end`, or up to the empty one that closes a list. */
  records(end = Infinity, depth = 0): FbxRecord[] {
    const records: FbxRecord[] = [];
    const isWide = this.version >= 7500;
    checkLimit("nesting", depth, this);
    while (this.#at < end) {
      const next = this.#count(isWide);
      const count = this.#count(isWide);
      this.#count(isWide);
      const name = decodePiece(this.#bytes(this.bytes[this.#take(1)]));
      const values: Value[] = [];
      if (next === 0 && name === "") break;
      while (values.length < count) values.push(this.#value());
      records.push({ name, values, children: this.records(next, depth + 1) });

      // Maya sometimes writes 0 for the end of a record that has no children.
      if (this.#at !== next && next !== 0) throw this.#damaged();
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

  /** Whether the next word is the name of a record. */
  #isAtName(): boolean {
    const { at } = this;
    const isName = this.bytes[at] !== QUOTE && this.#token() !== "" && this.bytes[this.at] === COLON;
    this.at = at;
    return isName;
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
      if (/^-?\d{16,}$/.test(token)) return wholeNumber(BigInt(token));
      return Number.isNaN(Number(token)) ? token : Number(token);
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

      // The values may start on a later line, as Blender's keys do in FBX 6.
      const isOnSameLine = ![LF, SEMICOLON].includes(this.skipBlanks());
      const hasValue = ![undefined, OPEN, CLOSE, COMMA].includes(this.#peek()) && (isOnSameLine || !this.#isAtName());
      if (hasValue) values.push(this.#value());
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

export interface FbxFile {
  root: FbxRecord;
  /** Such as 7400 for FBX 7.4. */
  version: number;
  isText: boolean;
}

const OLDEST_VERSION = 6000;

function statedVersion(root: FbxRecord): number | undefined {
  return numbersIn(child(root, "FBXHeaderExtension"), "FBXVersion")[0];
}

/** FBX 5 starts as FBX 3 does, and has its own number in a record. */
function oldVersionOf(reader: BinaryReader): number {
  try {
    const stated = statedVersion(recordOf("", [], reader.records()));
    return stated !== undefined && stated < OLDEST_VERSION ? stated : reader.version;
  } catch (error) {
    if (error instanceof ArcstackError) return reader.version;
    throw error;
  }
}

function checkVersion(version: number, file: string): void {
  if (!(version < OLDEST_VERSION)) return;
  throw new ArcstackError(`this is FBX ${version / 1000}, which is not read. Save it as FBX 6.1 (2006) or later.`, {
    file,
  });
}

export function parseRecords(bytes: Uint8Array, file: string): FbxFile {
  if (String.fromCharCode(...bytes.subarray(0, MAGIC.length)) === MAGIC) {
    const reader = new BinaryReader(bytes, file);
    checkVersion(reader.version < OLDEST_VERSION ? oldVersionOf(reader) : reader.version, file);
    return { root: recordOf("", [], reader.records()), version: reader.version, isText: false };
  }

  // Old text files state their version only in the comment on their first line.
  const text = plainBytes(bytes, file);
  const [, major, minor] = /^\s*; FBX (\d)\.(\d)/.exec(decodePiece(text.subarray(0, 40))) ?? [];
  const inComment = Number(major) * 1000 + Number(minor) * 100;
  checkVersion(inComment, file);
  const root = recordOf("", [], new TextReader(text, file).records());
  const version = statedVersion(root) ?? (inComment || 7000);
  checkVersion(version, file);
  return { root, version, isText: true };
}

export function recordOf(name: string, values: Value[], children: FbxRecord[] = []): FbxRecord {
  return { name, values, children };
}

export function childrenNamed(record: FbxRecord | undefined, name: string): FbxRecord[] {
  return record?.children.filter((other) => other.name === name) ?? [];
}

/** A value that stands for one letter: the letter itself in a text file, and its code in a binary one. */
export function letterOf(value: Value | undefined): string {
  return typeof value === "number" ? String.fromCharCode(value) : String(value);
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
