import { quote } from "../../base/errors.ts";
import { checkLimit, limits } from "../../base/limits.ts";
import { RecordScanner } from "../../codecs/text/record_scanner.ts";
import { decodePiece } from "../../io/text.ts";
import { translation } from "../../math/matrix.ts";
import type { Vec3 } from "../../math/vector.ts";
import { type Tree, WORLD } from "../../model/tree.ts";

interface Channel {
  axis: number;
  column: number;
}

export interface BvhJoint {
  node: number;
  offset: Vec3;
  positions: Channel[];
  rotations: Channel[];
  scales: Channel[];
}

const LF = 10;
const SPACE = 32;
const COLON = 58;
const OPEN = 123;
const CLOSE = 125;

export class BvhScanner extends RecordScanner {
  /** The next word on any line, in lower case. A brace or a colon is a word by itself. */
  keyword(): string {
    this.skipSpace();
    const { bytes, at } = this;
    const isMark = (byte: number): boolean => byte === OPEN || byte === CLOSE || byte === COLON;
    if (isMark(bytes[at])) this.at++;
    else while (bytes[this.at] > SPACE && !isMark(bytes[this.at])) this.at++;
    return decodePiece(bytes.subarray(at, this.at)).toLowerCase();
  }

  /** Passes a word that must come next, and any colon after it. */
  label(word: string): void {
    this.skipSpace();
    const at = this.at;
    if (this.keyword() !== word.toLowerCase()) this.refuse(quote(word), at);
    if (this.skipBlanks() === COLON) this.at++;
  }

  refuse(expected: string, at: number): never {
    this.at = at;
    this.skipSpace();
    throw this.expected(expected);
  }

  /** The next word on any line, which must be a number. */
  override value(): number {
    this.skipSpace();
    const { at } = this;
    const value = this.decimal();
    const next = this.bytes[this.at];
    return Number.isFinite(value) && (!(next > SPACE) || next === CLOSE) ? value : this.refuse("a number", at);
  }

  count(what: string): number {
    const at = this.at;
    const value = this.value();
    return Number.isInteger(value) && value >= 0 ? value : this.refuse(what, at);
  }

  /** A name, which may hold spaces, and the brace that opens its block. */
  blockName(): string {
    const start = this.at;
    while (!this.done && this.bytes[this.at] !== LF && this.bytes[this.at] !== OPEN) this.at++;
    const name = decodePiece(this.bytes.subarray(start, this.at)).trim();
    this.label("{");
    return name;
  }
}

/** Reads a CHANNELS line, and returns the number of columns so far. */
function readChannels(scanner: BvhScanner, joint: BvhJoint, columns: number): number {
  for (let left = scanner.count("the number of channels"); left > 0; left--) {
    const at = scanner.at;
    const [, axis, kind] = /^([xyz])(position|rotation|scale)$/.exec(scanner.keyword()) ?? [];
    if (!kind) scanner.refuse("a channel such as Xposition or Zrotation", at);
    joint[`${kind as "position" | "rotation" | "scale"}s`].push({ axis: "xyz".indexOf(axis), column: columns++ });
  }
  return columns;
}

/** Adds the skeleton to a tree, and stops after the word MOTION. An End Site is named for its joint, with `_end`. */
export function readHierarchy(
  scanner: BvhScanner,
  tree: Tree,
): { joints: BvhJoint[]; columns: number; hasMotion: boolean } {
  const joints: BvhJoint[] = [];
  const open: BvhJoint[] = [];
  let columns = 0;
  // Comments may come first.
  while (scanner.skipSpace() && !scanner.more()) scanner.skipLine();
  scanner.label("HIERARCHY");
  while (true) {
    const at = scanner.at;
    const word = scanner.keyword();
    const joint = open.at(-1);
    if (word === "root" || word === "joint" || (joint && (word === "end" || word === "endsite"))) {
      const name = scanner.blockName();
      const parent = joint?.node ?? WORLD;
      const node = tree.add(word.startsWith("end") ? `${tree.names[parent]}_end` : name, parent);
      joints.push({ node, offset: [0, 0, 0], positions: [], rotations: [], scales: [] });
      if (open.push(joints[node]) > limits.nesting) checkLimit("nesting", open.length, scanner.place());
    } else if (!joint) {
      if (joints.length > 0 && (word === "motion" || word === "")) return { joints, columns, hasMotion: word !== "" };
      scanner.refuse(joints.length > 0 ? "ROOT or MOTION" : "ROOT", at);
    } else if (word === "offset") {
      joint.offset = [scanner.value(), scanner.value(), scanner.value()];
      tree.arc(joint.node).set(translation(joint.offset));
    } else if (word === "channels") {
      columns = readChannels(scanner, joint, columns);
    } else if (word === "}") {
      open.pop();
    } else {
      scanner.refuse(`OFFSET, CHANNELS, JOINT, End Site or the } of ${quote(tree.names[joint.node])}`, at);
    }
  }
}
