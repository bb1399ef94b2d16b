// From a history to a script that makes the same scene.
import { quote, UsageError } from "../../base/errors.ts";
import { playTime } from "../../model/timeline.ts";
import { type Call, History } from "../edits/history.ts";
import { CALL } from "../internal.ts";
import type { Shape } from "../shape_type.ts";
import { MatrixSnapshot } from "../snapshot.ts";
import { type FunctionOfTime, KEY_HELPERS, KEY_RATE, keysCode, sourceCode, THREE_CLASSES } from "./functions.ts";
import { bracketed, type Imports, keyCode, matrixCode, numberCode, numbersCode, textCode } from "./literals.ts";
import { arcstackSpecifier, locationCode, THREE_SPECIFIER } from "./locations.ts";

/** A function is compared with its source at the times of its keys, but at no more than this many. */
const MOST_TEST_TIMES = 2000;

/** What is left out at the end of a call: an argument that was not given, or options of which none is set. */
function isOmitted(value: unknown): boolean {
  const isOptions = typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;
  return value === undefined ||
    (isOptions && !(CALL in value) && Object.values(value).every((one) => one === undefined));
}

export class ScriptWriter {
  /** The calls whose functions are written as keys. */
  readonly keyedCalls: string[] = [];
  readonly #imports: Imports = new Set();
  readonly #statements: string[] = [];
  /** Each function's source stays as it is, so it is put in after the code around it has been indented. */
  readonly #sources: string[] = [];
  readonly #duration: number;
  #partCount = 0;

  /** `path` is the script's, and absolute. */
  constructor(readonly history: History, readonly path: string) {
    this.#duration = playTime(history.model);
  }

  text(): string {
    this.#declare("scene", this.history);
    const helpers = Object.entries(KEY_HELPERS).filter(([name]) => this.#imports.has(name));
    const imported = [...this.#imports].filter((name) => !(name in KEY_HELPERS)).sort((a, b) =>
      a.localeCompare(b, "en")
    );
    const { three = [], ours = [] } = Object.groupBy(imported, (name) => name in THREE_CLASSES ? "three" : "ours");
    const importOf = (names: string[], specifier: string): string[] => {
      return names.length > 0 ? [`import { ${names.join(", ")} } from ${textCode(specifier)};`] : [];
    };
    const sections = [
      [...importOf(ours, arcstackSpecifier(this.path)), ...importOf(three, THREE_SPECIFIER)].join("\n"),
      this.#statements.join("\n").replace(/\0(\d+)\0/g, (_, index) => this.#sources[index]),
      "export default scene;",
      ...helpers.map(([, code]) => code),
    ];
    return `${sections.join("\n\n")}\n`;
  }

  /** Adds the statements that make a history's scene under a name. */
  #declare(variable: string, { origin, calls }: History): void {
    if (!origin) {
      throw new UsageError(
        "a script cannot make a scene that comes from simulate or fromThree. Save that one as .glb, and load it.",
        { file: this.path },
      );
    }
    if (origin.kind === "empty") {
      this.#imports.add("Scene");
      this.#statements.push(`const ${variable} = new Scene${this.#argumentsCode([origin.options], "Scene")};`);
    } else {
      if (origin.files.includes("-")) {
        throw new UsageError("a script cannot load standard input again. Name a file.", { file: this.path });
      }
      this.#imports.add("load");
      const files = origin.files.map((file) => locationCode(file, this.path));
      const options = isOmitted(origin.options) ? [] : [this.#valueCode(origin.options, "load")];
      this.#statements.push(`const ${variable} = await load${bracketed("(", [...files, ...options], ")")};`);
    }

    for (const call of [...origin.kind === "files" ? origin.flagCalls : [], ...calls]) {
      // A scene among the arguments adds its own statements first.
      const statement = this.#statementOf(variable, call);
      this.#statements.push(statement);
    }
  }

  #statementOf(variable: string, { name, args }: Call): string {
    if (name === "duration") return `${variable}.duration = ${args[0]};`;
    const what = typeof args[0] === "string" ? `${name}(${quote(args[0])})` : name;
    return `${variable}.${name}${this.#argumentsCode(args, what)};`;
  }

  #argumentsCode(args: unknown[], what: string): string {
    const given = args.slice(0, args.findLastIndex((argument) => !isOmitted(argument)) + 1);
    // The first argument is never optional.
    const needed = given.length === 0 && /^(set|weights)$/.test(what) ? args : given;
    return `(${needed.map((argument) => this.#valueCode(argument, what)).join(", ")})`;
  }

  #valueCode(value: unknown, what: string): string {
    if (typeof value === "string") return textCode(value);
    if (typeof value === "number") return numberCode(value, this.#imports);
    if (typeof value === "function") return this.#functionCode(value as FunctionOfTime, what);
    if (typeof value !== "object" || value === null) return String(value);
    if (value instanceof MatrixSnapshot) return matrixCode(value.elements, this.#imports);
    if (ArrayBuffer.isView(value)) return numbersCode(value as Float64Array);
    if (Array.isArray(value)) {
      const isNumbers = value.every((item) => typeof item === "number");
      return bracketed("[", value.map((item) => this.#valueCode(item, what)), "]", isNumbers);
    }
    if (value instanceof History) {
      const variable = `part${++this.#partCount}`;
      this.#declare(variable, value);
      return variable;
    }
    if (CALL in value) {
      const { name, args } = (value as Shape)[CALL];
      this.#imports.add(name);
      return name + this.#argumentsCode(args, name);
    }

    const entries = Object.entries(value).filter(([, entry]) => entry !== undefined);
    const fieldOf = ([name, entry]: [string, unknown]): string => {
      return `${keyCode(name)}: ${this.#valueCode(entry, what === "set" ? `set({ ${quote(name)} })` : what)}`;
    };
    return bracketed("{", entries.map(fieldOf), "}");
  }

  #functionCode(ofTime: FunctionOfTime, what: string): string {
    const count = Math.min(MOST_TEST_TIMES, Math.ceil(this.#duration * KEY_RATE) + 1);
    const times = Array.from({ length: count + 1 }, (_, i) => this.#duration * i / count);
    const source = sourceCode(ofTime, times, this.#imports);
    if (source !== undefined) return `\0${this.#sources.push(source) - 1}\0`;
    this.keyedCalls.push(what);
    return keysCode(ofTime, what, this.#duration, this.#imports);
  }
}
