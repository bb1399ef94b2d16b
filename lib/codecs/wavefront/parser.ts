// The records of an OBJ file, as lists of numbers.
import { located, type Place, type Warn } from "../../base/errors.ts";
import { Growing } from "../../base/growing.ts";
import { checkLimit } from "../../base/limits.ts";
import type { Attribute } from "../../model/geometry.ts";
import { ADDRESS, append, kernel, memoryFor, TextWindow } from "../text/parse_kernel.ts";
import { RecordScanner } from "../text/record_scanner.ts";

const SPACE = 32;
const HASH = 35;
const MINUS = 45;
const SLASH = 47;
const ZERO = 48;
const BACKSLASH = 92;
const F = 102;
const N = 110;
const T = 116;
const V = 118;
const LOWER_CASE = 32;
/** In place of the index that a corner leaves out. */
const ABSENT = 0xffffffff;
const UNDRAWN = new Set(["l", "curv", "curv2", "surf"]);

/** Words of the state that the kernel keeps while it reads; the first three hold one for each column. */
const COUNTS = 0;
const ROWS = 3;
const INDICES = 6;
const POLYGONS = 9;
const CORNERS = 10;
/** Room for each of the kernel's lists: two bytes of a face make at most a triangle. */
const LIST_BYTES = TextWindow.SIZE * 6;

/** Colours as `v` lines have them, up to 1 or up to 255 and with NaN for full intensity, from 0 to 1. */
export function scaledColors(colors: Float32Array): Float32Array {
  const scale = colors.some((value) => value > 2) ? 255 : 1;
  return colors.map((value) => Number.isNaN(value) ? 1 : Math.min(1, Math.max(0, value / scale)));
}

/** The rows of `v`, `vt` or `vn`, and each triangle corner's index into them. */
class Column {
  readonly rows = new Growing(Float32Array);
  readonly indices = new Growing(Uint32Array);
  count = 0;
  /** Whether some corners leave this index out. */
  hasGaps = false;
  /** Where the first value stands that is not a number. */
  undefinedAt?: number;
  /** A face may name a row that comes later, so the highest such index is checked at the end. */
  highest = 0;
  highestAt = 0;

  constructor(readonly keyword: string) {}

  /** Gives the corners so far that have no index yet the mark for that. */
  padTo(corners: number): void {
    const { indices } = this;
    if (indices.length === corners) return;
    this.hasGaps = true;
    indices.reserve(corners - indices.length).fill(ABSENT, indices.length, corners);
    indices.length = corners;
  }
}

export class WavefrontParser extends RecordScanner {
  /** The piece that is being read, and its offset in the file. */
  declare bytes: Uint8Array;
  #base = 0;
  readonly positions = new Column("v");
  readonly uvs = new Column("vt");
  readonly normals = new Column("vn");
  readonly columns = [this.positions, this.uvs, this.normals];
  readonly colors = new Growing(Float32Array);
  readonly polygons = new Growing(Uint32Array);
  readonly runs = new Map(["o", "g", "usemtl"].map((keyword) => [keyword, [] as { name: string; start: number }[]]));
  readonly libraries: string[] = [];
  readonly undrawn = new Set<string>();

  /** `placeOf` tells the line of an offset in the file. */
  constructor(file: string | undefined, readonly placeOf: (offset: number) => Place, readonly warn?: Warn) {
    super(new Uint8Array(), file);
  }

  override place(at = this.at): Place {
    return this.placeOf(this.#base + Math.min(at, this.bytes.length - 1));
  }

  /** Reads a piece of the file that holds whole records. */
  parse(bytes: Uint8Array, offset = 0): void {
    this.bytes = bytes;
    this.#base = offset;
    this.at = 0;
    const window = new TextWindow(this);
    while (this.skipSpace()) {
      checkLimit("vertices", this.positions.count, this);
      if (this.#usualLines(window)) continue;
      const at = this.at;
      const first = bytes[at] | LOWER_CASE;
      const second = bytes[at + 1] | 0;
      if (first === V && second <= SPACE) this.#vertex();
      else if (first === F && second <= SPACE) this.#face();
      else if (first === V && (second | LOWER_CASE) === T && !(bytes[at + 2] > SPACE)) this.#uv();
      else if (first === V && (second | LOWER_CASE) === N && !(bytes[at + 2] > SPACE)) this.#normal();
      else if (bytes[at] !== HASH) this.#other();
      this.skipLine();
    }
    checkLimit("vertices", this.positions.count, this);
  }

  /** Lets the kernel read as many lines as it can. False if it read none. */
  #usualLines(window: TextWindow): boolean {
    const first = this.bytes[this.at];
    if (first !== V && first !== F) return false;
    const { columns } = this;
    const corners = this.positions.indices.length;
    const { words, floats } = memoryFor(LIST_BYTES * 7);
    const state = ADDRESS.state / 4;
    const listAt = (word: number): number => ADDRESS.results + (word - ROWS) * LIST_BYTES;
    for (let word = ROWS; word <= POLYGONS; word++) words[state + word] = listAt(word);
    for (let i = 0; i < 3; i++) words[state + COUNTS + i] = columns[i].count;
    words[state + CORNERS] = corners;
    if (!window.readLines((at, end) => kernel.objLines(at, end, ADDRESS.state))) return false;

    const collect = <T extends Float32Array | Uint32Array>(list: Growing<T>, from: T, word: number): void => {
      const start = listAt(word) / 4;
      const end = words[state + word] / 4;
      if (end > start) append(list, from.subarray(start, end));
    };
    columns.forEach((column, i) => {
      column.count = words[state + COUNTS + i];
      collect(column.rows, floats, ROWS + i);
      if (words[state + INDICES + i] > listAt(INDICES + i)) column.padTo(corners);
      collect(column.indices, words, INDICES + i);
    });
    collect(this.polygons, words, POLYGONS);
    return true;
  }

  /** Exporters print `nan` or `-1.#IND` for the normal or UV of a face with no area. That counts as 0. */
  #valueOrZero(column: Column): number {
    this.more();
    const { at } = this;
    if (Number.isNaN(this.decimal()) || this.bytes[this.at] === HASH) {
      this.at = at;
      if (/^[-+]?(nan|1[.,]#(ind|qnan))/i.test(this.word())) {
        column.undefinedAt ??= this.#base + at;
        return 0;
      }
    }
    this.at = at;
    return this.value();
  }

  #normal(): void {
    this.at += 2;
    for (let i = 0; i < 3; i++) this.normals.rows.push(this.#valueOrZero(this.normals));
    this.normals.count++;
  }

  #vertex(): void {
    this.at++;
    for (let i = 0; i < 3; i++) this.positions.rows.push(this.value());
    this.positions.count++;
    if (!this.more()) return;
    const extra = this.values();
    // One more number is the weight of a rational curve; three or four are a colour.
    if (extra.length < 3) return;
    this.#whitenTo(this.positions.count - 1);
    for (let i = 0; i < 4; i++) this.colors.push(extra[i] ?? NaN);
  }

  /** NaN stands for full intensity until the scale of the colours is known. */
  #whitenTo(vertices: number): void {
    while (this.colors.length < vertices * 4) this.colors.push(NaN);
  }

  #uv(): void {
    this.at += 2;
    this.uvs.rows.push(this.#valueOrZero(this.uvs));
    this.uvs.rows.push(this.more() ? 1 - this.#valueOrZero(this.uvs) : 1);
    this.uvs.count++;
  }

  #index(column: Column): number {
    const { bytes } = this;
    const start = this.at;
    const negative = bytes[start] === MINUS;
    let at = negative || bytes[start] === 43 ? start + 1 : start;
    let value = 0;
    for (let digit = 0; (digit = bytes[at] - ZERO) >= 0 && digit < 10; at++) value = value * 10 + digit;
    if (value === 0 || (bytes[at] > SPACE && bytes[at] !== SLASH && bytes[at] !== HASH && bytes[at] !== BACKSLASH)) {
      throw this.expected(`the number of a "${column.keyword}" line, counted from 1`);
    }
    this.at = at;
    if (negative) {
      if (value <= column.count) return column.count - value;
      throw this.error(`the face counts back ${value} "${column.keyword}" lines, but ${column.count} come before it.`);
    }
    if (value > column.highest) {
      column.highest = value;
      column.highestAt = this.#base + start;
    }
    return value - 1;
  }

  /** Adds a corner to the fan that starts at `start`. */
  #corner(column: Column, start: number, corner: number, index: number): void {
    const { indices } = column;
    if (indices.length < start) column.padTo(start);
    const values = indices.reserve(3);
    if (corner > 2) {
      values[indices.length] = values[start];
      values[indices.length + 1] = values[indices.length - 1];
      indices.length += 2;
    }
    values[indices.length++] = index;
  }

  #face(): void {
    const { bytes, positions, uvs, normals } = this;
    const start = positions.indices.length;
    let corners = 0;
    let form = 0;
    for (this.at++; this.more(); corners++) {
      let found = 0;
      this.#corner(positions, start, corners, this.#index(positions));
      if (bytes[this.at] === SLASH && bytes[++this.at] > SPACE && bytes[this.at] !== SLASH) {
        this.#corner(uvs, start, corners, this.#index(uvs));
        found |= 1;
      }
      if (bytes[this.at] === SLASH && bytes[++this.at] > SPACE) {
        this.#corner(normals, start, corners, this.#index(normals));
        found |= 2;
      }
      if (bytes[this.at] === SLASH) {
        throw this.error("a corner has more than three indices. If this is an Animated OBJ, name it .amo.");
      }
      if (corners > 0 && found !== form) {
        throw this.error("the corners of this face do not all have the same indices. Is the file cut short?");
      }
      form = found;
    }
    if (corners < 3) throw this.error(`a face needs at least 3 corners, found ${corners}. Is the file cut short?`);
    if (corners > 3) {
      this.polygons.push(start);
      this.polygons.push(corners);
    }
  }

  #other(): void {
    const keyword = this.word().toLowerCase();
    if (keyword === "mtllib") this.libraries.push(this.restOfLine());
    else if (UNDRAWN.has(keyword)) this.undrawn.add(keyword);
    else if (!this.runs.has(keyword)) this.passOver(keyword, this.warn);
    else this.runs.get(keyword)!.push({ name: this.restOfLine(), start: this.positions.indices.length / 3 });
  }

  /** The runs of triangles that lines with this keyword name, leaving out the empty ones. */
  runsOf(keyword: string): { name: string; start: number; count: number }[] {
    const starts = [{ name: "", start: 0 }, ...this.runs.get(keyword)!];
    const end = this.positions.indices.length / 3;
    return starts.map((run, i) => ({ ...run, count: (starts[i + 1]?.start ?? end) - run.start }))
      .filter(({ count }) => count > 0);
  }

  checkIndices({ keyword, count, highest, highestAt }: Column): void {
    if (highest <= count) return;
    throw this.error(`the face names "${keyword}" line ${highest}, but the file has ${count}.`, highestAt - this.#base);
  }

  /** Undefined unless faces use it. Corners that leave it out get `filler`; without one, it is dropped for all. */
  attribute(column: Column, filler?: number[]): Attribute | undefined {
    if (column.indices.length === 0) return undefined;
    if (column.count === 0) {
      this.warn?.(`${this.file}: faces name "${column.keyword}" lines, but the file has none.`);
      return undefined;
    }
    this.checkIndices(column);
    if (column.undefinedAt !== undefined) {
      const remedy = filler ? "it is taken as 0" : "the normals are recomputed";
      this.warn?.(
        located(`a "${column.keyword}" value is not a number, so ${remedy}.`, this.placeOf(column.undefinedAt)),
      );
      if (!filler) return undefined;
    }
    column.padTo(this.positions.indices.length);
    let indices = column.indices.finish();
    if (column.hasGaps) {
      if (!filler) return undefined;
      for (const value of filler) column.rows.push(value);
      indices = indices.map((index) => Math.min(index, column.count));
    }
    return { values: column.rows.finish(), indices };
  }

  vertexColors(): Float32Array | undefined {
    if (this.colors.length === 0) return undefined;
    this.#whitenTo(this.positions.count);
    return scaledColors(this.colors.finish());
  }
}
