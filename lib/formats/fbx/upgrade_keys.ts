// The keys of FBX 6, as the arrays that a curve has in FBX 7.
import { ArcstackError, quote } from "../../base/errors.ts";
import { KEY_FLAGS, WEIGHT_PARTS } from "./key_flags.ts";
import type { Omissions } from "./omissions.ts";
import { child, type FbxRecord, letterOf, numbersIn, recordOf, type Value } from "./records.ts";

export interface UpgradeContext {
  file: string;
  omissions: Omissions;
}

const AUTOMATIC = KEY_FLAGS.cubic | KEY_FLAGS.timeIndependent | KEY_FLAGS.progressive;

/**
 * By the letter of a cubic key's tangent: how many numbers follow it, and then how many sets of weights in KeyVer
 * 4003, in 4004, and in later ones. Only `s` and `b` store slopes.
 */
const TANGENTS = new Map([
  ["s", { numbers: 2, weightSets: [0, 1, 1] }],
  ["b", { numbers: 2, weightSets: [0, 1, 1] }],
  ["a", { numbers: 0, weightSets: [0, 0, 1] }],
  ["p", { numbers: 2, weightSets: [1, 1, 2] }],
  ["q", { numbers: 2, weightSets: [1, 1, 2] }],
  ["t", { numbers: 3, weightSets: [0, 0, 0] }],
  ["d", { numbers: 1, weightSets: [1, 1, 1] }],
]);

/** By the letter of a set of weights, the sides that it has one for: 0 leaves this key, and 1 arrives at the next. */
const WEIGHT_SIDES = new Map([["n", []], ["c", []], ["r", [0]], ["l", [1]], ["a", [0, 1]]]);

interface OldKey {
  ticks: number;
  value: number;
  flags: number;
  /** For each of the two sides. */
  slopes: number[];
  weights: number[];
}

/** Reads one list in which times, values and letters are mixed. */
class KeyReader {
  #at = 0;

  constructor(
    readonly values: Value[],
    readonly keyVersion: number,
    readonly owner: string,
    readonly context: UpgradeContext,
  ) {}

  get isDone(): boolean {
    return this.#at >= this.values.length;
  }

  #unexpected(wanted: string): ArcstackError {
    const value = this.values[this.#at - 1];
    const found = value === undefined ? "their end" : quote(String(value));
    return new ArcstackError(`expected ${wanted} in the keys of ${quote(this.owner)}, found ${found}.`, this.context);
  }

  #next(): Value | undefined {
    this.#at++;
    return this.values[this.#at - 1];
  }

  #number(): number {
    const value = Number(this.#next());
    if (!Number.isFinite(value)) throw this.#unexpected("a number");
    return value;
  }

  #readTangent(key: OldKey): void {
    const letter = letterOf(this.#next());
    const tangent = TANGENTS.get(letter);
    if (!tangent) throw this.#unexpected("a kind of tangent");
    const numbers = Array.from({ length: tangent.numbers }, () => this.#number());
    const hasSlopes = letter === "s" || letter === "b";
    key.flags = hasSlopes ? KEY_FLAGS.cubic | KEY_FLAGS.user : AUTOMATIC;
    if (hasSlopes) key.slopes = numbers;
    if (letter === "t") this.context.omissions.add("oldTangent", this.owner);

    const sets = tangent.weightSets[this.keyVersion - 4003] ?? tangent.weightSets[this.keyVersion < 4003 ? 1 : 2];
    for (let set = 0; set < sets; set++) {
      const sides = WEIGHT_SIDES.get(letterOf(this.#next()));
      if (!sides) throw this.#unexpected("a kind of weight");
      for (const side of sides) key.weights[side] = this.#number();
    }
    key.flags |= KEY_FLAGS.weightedRight | KEY_FLAGS.weightedNextLeft;
  }

  key(): OldKey {
    const ticks = this.#number();
    const value = this.#number();
    const key = { ticks, value, flags: KEY_FLAGS.linear, slopes: [0, 0], weights: [1 / 3, 1 / 3] };
    const letter = letterOf(this.#next());
    if (letter === "U") {
      this.#readTangent(key);
    } else if (letter === "C") {
      const takesNext = this.keyVersion >= 4004 && letterOf(this.#next()) === "n";
      key.flags = KEY_FLAGS.constant | (takesNext ? KEY_FLAGS.takesNext : 0);
    } else if (letter !== "L") {
      throw this.#unexpected("U, L or C");
    }
    return key;
  }
}

/** The children of the AnimationCurve for a Channel that has keys. `owner` names the object that it moves. */
export function upgradedKeys(channel: FbxRecord, owner: string, context: UpgradeContext): FbxRecord[] {
  const [keyVersion = 4005] = numbersIn(channel, "KeyVer");
  const reader = new KeyReader(child(channel, "Key")?.values ?? [], keyVersion, owner, context);
  const keys: OldKey[] = [];
  while (!reader.isDone) keys.push(reader.key());
  const [count = keys.length] = numbersIn(channel, "KeyCount");
  if (count !== keys.length) {
    throw new ArcstackError(`expected ${count} keys for ${quote(owner)}, found ${keys.length}.`, context);
  }

  // Each key has four floats: two slopes, the bits of two weights, and one that is not used.
  const data = new Float32Array(keys.length * 4);
  const shorts = new Uint16Array(data.buffer);
  keys.forEach(({ slopes, weights }, key) => {
    data.set(slopes, key * 4);
    shorts.set(weights.map((weight) => Math.round(Math.min(1, Math.max(0, weight)) * WEIGHT_PARTS)), key * 8 + 4);
  });
  return [
    recordOf("KeyTime", [Float64Array.from(keys, ({ ticks }) => ticks)]),
    recordOf("KeyValueFloat", [Float64Array.from(keys, ({ value }) => value)]),
    recordOf("KeyAttrFlags", [Float64Array.from(keys, ({ flags }) => flags)]),
    recordOf("KeyAttrDataFloat", [Float64Array.from(data)]),
    recordOf("KeyAttrRefCount", [new Float64Array(keys.length).fill(1)]),
    ...channel.children.filter(({ name }) => name.endsWith("-Extrapolation")),
  ];
}
