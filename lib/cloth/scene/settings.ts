// From a parsed scene to checked settings, with messages that name the key and its line.
import { ArcstackError, located, quote, type Warn } from "../../base/errors.ts";
import { checkLimit } from "../../base/limits.ts";
import { nearestNames } from "../../base/suggestions.ts";
import { z } from "../../deps/zod.ts";
import { entriesOf, type JsonEntry } from "./json.ts";
import { ALIASES, type ClothSettings, fold, SCENE, spelling } from "./schema.ts";

export type KeyPath = readonly (string | number)[];

/** Makes messages about the keys of one scene. */
export class KeyReporter {
  readonly #lines = new Map<string, number | undefined>();

  constructor(readonly file: string | undefined, readonly onWarning: Warn) {}

  note(path: KeyPath, line: number | undefined): void {
    if (line !== undefined) this.#lines.set(path.join(), line);
  }

  error(path: KeyPath, message: string): ArcstackError {
    return new ArcstackError(`${nameOf(path)} ${message}`, this.place(path));
  }

  warn(path: KeyPath, message: string, line?: number): void {
    this.onWarning(located(`${nameOf(path)} ${message}`, { ...this.place(path), ...line && { line } }));
  }

  /** The line of a key or, if it is missing, of what should hold it. */
  place(path: KeyPath): { file?: string; line?: number } {
    const line = this.#lines.get(path.join());
    return line === undefined && path.length > 0 ? this.place(path.slice(0, -1)) : { file: this.file, line };
  }

  /** Runs an action for a key, and puts the key in front of an error that names no file of its own. */
  async blame<T>(path: KeyPath, action: () => T | Promise<T>): Promise<T> {
    try {
      return await action();
    } catch (error) {
      throw error instanceof ArcstackError && !error.file ? this.error(path, `is wrong: ${error.message}`) : error;
    }
  }
}

/** Such as `"Area Density" in Meshes[0]`. */
function nameOf(path: KeyPath): string {
  const last = path.findLastIndex((key) => typeof key === "string");
  if (last < 0) return "the scene";
  const write = (keys: KeyPath) =>
    keys.map((key, i) => typeof key === "number" ? `[${key}]` : `${i > 0 ? "." : ""}${spelling(key)}`).join("");
  const own = last < path.length - 1 ? write(path.slice(last)) : `"${write(path.slice(last))}"`;
  return last > 0 ? `${own} in ${write(path.slice(0, last))}` : own;
}

const isObject = (value: unknown): value is object => typeof value === "object" && value !== null;

function choose(known: readonly unknown[], value: unknown): unknown {
  return typeof value === "string" && known.find((word) => fold(String(word)) === fold(value)) || value;
}

/** Rewrites keys and keywords to the schema's own, and warns of those that it does not have. */
function canonical(value: unknown, schema: z.core.$ZodType, path: KeyPath, keys: KeyReporter): unknown {
  if (schema instanceof z.ZodOptional) return canonical(value ?? undefined, schema.unwrap(), path, keys);
  if (schema instanceof z.ZodLiteral) return choose([schema.value], value);
  if (schema instanceof z.ZodEnum) return choose(schema.options, value);
  if (!isObject(value)) return value;
  if (ArrayBuffer.isView(value)) return Array.from(value as Float64Array);
  if (schema instanceof z.ZodArray && Array.isArray(value)) {
    return entriesOf(value).map(({ key, value, line }) => {
      if (!isObject(value)) return value;
      keys.note([...path, key], line);
      return canonical(value, schema.element, [...path, key], keys);
    });
  }
  if (Array.isArray(value)) return value;
  if (schema instanceof z.ZodDiscriminatedUnion) {
    const type = entriesOf(value).find(({ key }) => fold(String(key)) === "type");
    const option = (schema.options as z.ZodObject[])
      .find(({ shape }) => shape.type.value === choose([shape.type.value], type?.value));
    keys.note([...path, "type"], type?.line);
    return option ? canonical(value, option, path, keys) : { type: type?.value };
  }
  return schema instanceof z.ZodObject ? canonicalObject(value, schema.shape, path, keys) : value;
}

function canonicalObject(value: object, shape: z.ZodRawShape, path: KeyPath, keys: KeyReporter): object {
  const known = Object.keys(shape);
  const chosen = new Map<string, JsonEntry>();
  for (const entry of entriesOf(value)) {
    const written = String(entry.key);
    const folded = fold(written);
    const key = known.find((key) => fold(key) === folded || key === ALIASES[folded]);
    if (key === undefined) {
      const [nearest] = nearestNames(written, known.map(spelling), 1);
      keys.warn(
        path,
        `has the unknown key ${quote(written)}, which is ignored. Did you mean "${nearest}"?`,
        entry.line,
      );
      continue;
    }
    const earlier = chosen.get(key);
    if (earlier && JSON.stringify(earlier.value) !== JSON.stringify(entry.value)) {
      // Of two spellings, ProjectiveFriction reads only its own.
      if ((earlier.key === spelling(key)) === (written === spelling(key))) {
        keys.note([...path, key], entry.line);
        throw keys.error([...path, key], "is given twice, with different values. Remove one.");
      }
      keys.warn([...path, key], "is given in two spellings. This one counts.");
      if (earlier.key === spelling(key)) continue;
    }
    chosen.set(key, entry);
    keys.note([...path, key], entry.line);
  }
  return Object.fromEntries(
    [...chosen].map(([key, { value }]) => [key, canonical(value, shape[key], [...path, key], keys)]),
  );
}

function describe(value: unknown): string {
  if (typeof value === "string") return `the text ${quote(value)}`;
  const text = typeof value === "number" ? String(value) : JSON.stringify(value) ?? typeof value;
  return text.length > 60 ? `${text.slice(0, 57)}...` : text;
}

/** Checks all that can be checked without opening another file. */
export function readSettings(scene: unknown, keys: KeyReporter): ClothSettings {
  const value = canonical(scene, SCENE, [], keys);
  const result = SCENE.safeParse(value);
  if (!result.success) {
    const issue = result.error.issues[0];
    const path = issue.path as KeyPath;
    const found = path.reduce((part, key) => (part as Record<string, unknown> | undefined)?.[key], value);
    const state = found === undefined ? "is missing" : `is ${describe(found)}`;
    throw keys.error(path, `${state}: expected ${issue.message}.`);
  }
  const settings = result.data;
  const { parameters, frictionCoefficients: table } = settings;
  checkLimit("frames", parameters.frameNumber, keys.place(["parameters", "frameNumber"]));
  if (parameters.selfCollision && parameters.selfCollisionTolerance === undefined) {
    throw keys.error(
      ["parameters", "selfCollisionTolerance"],
      'is missing: expected a distance, as "Self-collision" is on.',
    );
  }
  if (parameters.airDamping! < 0) keys.warn(["parameters", "airDamping"], "is negative, and counts as 0.");
  if (parameters.startFromFrame) {
    keys.warn(
      ["parameters", "startFromFrame"],
      "is ignored, as in ProjectiveFriction. To go on with a run, use --resume.",
    );
  }
  table.forEach((row, i) => {
    if (row.length === table.length) return;
    const message = `has ${row.length} numbers: expected ${table.length}, as the table must be square.`;
    throw keys.error(["frictionCoefficients", i], message);
  });
  for (const list of ["meshes", "obstacles"] as const) {
    settings[list].forEach(({ materialIdentifier: material }, i) => {
      if (material < table.length) return;
      const message = `is ${material}: expected 0 to ${table.length - 1}, a row of "Friction coefficients".`;
      throw keys.error([list, i, "materialIdentifier"], message);
    });
  }
  return settings;
}
