// The records of an Animated OBJ, with their numbers as written, and the ways of reading them that all dialects share.
import type { Warn } from "../../base/errors.ts";
import { checkLimit } from "../../base/limits.ts";
import { parseNumber } from "../../base/parse_number.ts";
import { RecordScanner } from "../../codecs/text/record_scanner.ts";

export type Dialect = "specification" | "editamo" | "add-on" | "counted";

/** In the order of a corner's indices. */
export const COLUMNS = ["v", "vt", "vn", "vj", "vw"];
export const [POSITION, UV, NORMAL, JOINTS, WEIGHTS] = COLUMNS.keys();
/** The fewest numbers in a row of each column. */
const LEAST_NUMBERS = [3, 1, 3, 1, 1];

export const OBJECT_KEYWORDS = ["ao", "o", "cl"];

/** Each `at` is a byte offset, for messages. */
export interface AmoObject {
  name: string;
  /** For each column, the rows that belong to this object. */
  own: { start: number; end: number }[];
  /** Five indices a corner, NaN where one is left out. `counts` are the rows so far, for negative indices. */
  faces: { at: number; corners: number[][]; counts?: number[]; material: number }[];
}

export interface AmoJoint {
  at: number;
  owner: AmoObject;
  name: string;
  parent: number;
  rest?: number[];
}

export interface AmoKey {
  at: number;
  time: number;
  joint: number;
  /** Three numbers for a position, four for a rotation as x y z w. */
  values: number[];
}

export interface AmoClip {
  owner: AmoObject;
  name: string;
  seconds?: number;
  /** The times of the `k` lines. */
  keyframes: number[];
  keys: AmoKey[];
}

export interface AmoSettings {
  file: string;
  dialect: Dialect;
  warn: Warn;
  /** For `k` lines that count frames. */
  fps: number;
}

export class AmoFile extends RecordScanner {
  readonly dialect: Dialect;
  readonly warn: Warn;
  readonly #fps: number;
  readonly rows: number[][][] = COLUMNS.map(() => []);
  readonly objects: AmoObject[] = [];
  readonly joints: AmoJoint[] = [];
  readonly clips: AmoClip[] = [];
  readonly materialLibraries: string[] = [];
  /** The number of each name after `usemtl`. Faces that come before any have the name "". */
  readonly materials = new Map<string, number>();
  /** The name after the latest `usemtl`. */
  material = "";

  constructor(bytes: Uint8Array, { file, dialect, warn, fps }: AmoSettings) {
    super(bytes, file);
    this.dialect = dialect;
    this.warn = warn;
    this.#fps = fps;
  }

  get fromBlender(): boolean {
    return this.dialect === "add-on" || this.dialect === "counted";
  }

  /** The latest object. Records that come before any go to one with no name. */
  get #object(): AmoObject {
    if (this.objects.length === 0) this.#openObject("");
    return this.objects.at(-1)!;
  }

  /** The latest object's latest clip. Keys that come before any go to one with no name. */
  get clip(): AmoClip {
    if (this.clips.at(-1)?.owner !== this.#object) this.openClip("");
    return this.clips.at(-1)!;
  }

  #openObject(name: string): void {
    const own = this.rows.map(({ length }) => ({ start: length, end: length }));
    this.objects.push({ name, own, faces: [] });
  }

  openClip(name: string, milliseconds?: number): void {
    if (milliseconds !== undefined && milliseconds < 0) throw this.error(`a clip cannot last ${milliseconds} ms.`);
    const seconds = milliseconds === undefined ? undefined : milliseconds / 1000;
    this.clips.push({ owner: this.#object, name, seconds, keyframes: [], keys: [] });
  }

  /** The rest of the line as a name followed by at most `count` numbers. */
  readName(count: number): { name: string; numbers: number[] } {
    const words = this.restOfLine().replace(/\s#.*/, "").trim().split(/\s+/);
    const numbers: number[] = [];
    while (words.length > 1 && numbers.length < count) {
      const number = parseNumber(words.at(-1)!.replace(",", "."));
      if (!Number.isFinite(number)) break;
      numbers.unshift(number);
      words.pop();
    }
    return { name: words.join(" "), numbers };
  }

  /** The rest of the line, which must be one number for each word of `form`. */
  readNumbers(form: string[]): number[] {
    const at = this.at;
    const values = this.values();
    if (values.length === form.length) return values;
    throw this.error(`expected ${form.length} numbers, "${form.join(" ")}", found ${values.length}.`, at);
  }

  /** The add-on follows the name with a mask of what the object holds, which the content tells better. */
  readObject(): void {
    this.#openObject(this.readName(this.fromBlender ? 1 : 0).name);
  }

  readRow(column: number): void {
    const values = this.values();
    const { own } = this.#object;
    if (values.length < LEAST_NUMBERS[column]) throw this.expected("a number");
    own[column].end = this.rows[column].push(values.slice());
    if (column === POSITION) checkLimit("vertices", own[column].end, this);
  }

  readJoint(): void {
    const at = this.at;
    const { name, numbers } = this.readName(17);
    const hasRest = numbers.length === 17;
    if (numbers.length === 0 || (numbers.length > 2 && !hasRest)) {
      throw this.error(
        `expected a joint's name, its parent and perhaps 16 numbers; found ${numbers.length} numbers.`,
        at,
      );
    }
    // A name may end in a number.
    const fullName = numbers.length === 2 ? `${name} ${numbers.shift()}` : name;
    const [parent, ...rest] = numbers;
    this.joints.push({ at, owner: this.#object, name: fullName, parent, rest: hasRest ? rest : undefined });
  }

  addFace(corners: number[][], at: number): void {
    if (corners.length < 3) throw this.error(`a face needs 3 corners, found ${corners.length}. Is it cut short?`, at);
    if (corners.some((corner) => corner.length !== corners[0].length)) {
      throw this.error("the corners of this face do not all have the same indices. Is the file cut short?", at);
    }
    const isRelative = corners.some((corner) => corner.some((index) => index < 0));
    const counts = isRelative ? this.rows.map(({ length }) => length) : undefined;
    if (!this.materials.has(this.material)) this.materials.set(this.material, this.materials.size);
    this.#object.faces.push({ at, corners, counts, material: this.materials.get(this.material)! });
  }

  /** Opens a keyframe, at a part of the clip's length or, if it has none, at a frame. */
  readKeyframe(): void {
    const { seconds, keyframes } = this.clip;
    const progress = this.value();
    const time = seconds === undefined ? progress / this.#fps : progress * seconds;
    if (time < keyframes.at(-1)!) throw this.error(`the keyframes are out of order: ${progress} comes too late.`);
    keyframes.push(time);
  }

  addKey(time: number, joint: number, values: number[]): void {
    if (values.length === 4 && values.every((value) => value === 0)) {
      throw this.error("the quaternion is all zeros, which is no rotation.");
    }
    this.clip.keys.push({ at: this.at, time, joint, values });
  }

  /** Adds a key to the open keyframe, where quaternions are w x y z. */
  addFramedKey(joint: number, values: number[]): void {
    const time = this.clip.keyframes.at(-1);
    if (time === undefined) throw this.error('expected a "k" line before this key.');
    this.addKey(time, joint, values.length === 4 ? [...values.slice(1), values[0]] : values);
  }
}
