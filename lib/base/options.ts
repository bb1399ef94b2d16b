// Each option is declared once, as an entry of a table in a file named options.ts. From the tables come the checks on a
// call, the defaults, the command line's flags (cli/option_flags.ts) and the public types (tools/build_option_types.ts).
import { quote, UsageError } from "./errors.ts";
import { inspectBriefly } from "./format_text.ts";
import { isPlainObject } from "./plain_object.ts";
import { suggestion } from "./suggestions.ts";

/** The values that an option takes. option_rules.ts has the usual ones. */
export interface Rule {
  /** The TypeScript type. */
  type: string;
  /** Completes the sentence "The option must be ...". */
  expected: string;
  holds(value: unknown): boolean;
  /** From a flag's text to a value, which `holds` then checks. `earlier` is the value so far, if the flag repeats. */
  parse?(text: string, earlier: unknown): unknown;
  /** Stands in for `expected` if the flag is written in another way, such as in degrees. */
  expectedInFlag?: string;
  /** All the texts that the flag takes, if they are few. */
  choices?: readonly string[];
}

export interface Flag {
  /** Such as `--fps <rate>` or `--no-grid`. */
  usage: string;
  /** Stands in for the option's help, where that does not fit the flag. */
  help?: string;
  /** Adds the flag's `--no-` form, with this help. */
  negation?: string;
  /** The name of a flag that cannot be given with this one. */
  conflicts?: string;
}

export interface OptionEntry {
  rule: Rule;
  /** One or more sentences, for doc comments, `help()` and `--help`. */
  help: string;
  default?: unknown;
  /** The default in words, if its value reads badly. */
  defaultInWords?: string;
  /** A flag, or just its `usage`. */
  flag?: Flag | string;
  required?: boolean;
  /** `null` is a value of its own, and does not count as not set. */
  nullable?: boolean;
  /** Accepted, but left out of the public type. */
  unlisted?: boolean;
}

type Entries = Record<string, OptionEntry>;

interface TableDeclaration<Own extends Entries, Included extends OptionTable[]> {
  /** The name and the doc comment of the public type, if the table has one. */
  type?: { name: string; help: string };
  /** Tables whose options this one has too. */
  includes?: [...Included];
  options: Own;
}

export interface OptionTable<All extends Entries = Entries> extends TableDeclaration<Entries, OptionTable[]> {
  /** Its own options, and the included ones. */
  all: All;
}

type AllOf<Tables> = Tables extends [OptionTable<infer First>, ...infer Rest] ? First & AllOf<Rest> : unknown;

export function optionTable<const Own extends Entries, Included extends OptionTable[] = []>(
  declaration: TableDeclaration<Own, Included>,
): OptionTable<Own & AllOf<Included>> {
  const included = (declaration.includes ?? []).map((table) => table.all);
  return { ...declaration, all: Object.assign({}, ...included, declaration.options) };
}

type NamesWithDefaults<All> = { [Name in keyof All]: All[Name] extends { default: unknown } ? Name : never }[keyof All];

/** Options in which all that have a default in the table are set. */
export type WithDefaults<Table extends OptionTable, Options> =
  & Omit<Options, NamesWithDefaults<Table["all"]>>
  & Required<Pick<Options, NamesWithDefaults<Table["all"]> & keyof Options>>;

/** A copy of the options, with the table's default for each that is left out. */
export function withDefaults<Table extends OptionTable, Options extends object>(
  table: Table,
  options: Options,
): WithDefaults<Table, Options> {
  const filled = { ...options } as Record<string, unknown>;
  for (const [name, entry] of Object.entries(table.all)) {
    if (entry.default !== undefined) filled[name] ??= entry.default;
  }
  return filled as WithDefaults<Table, Options>;
}

/** The options that are set and that belong to the table. `null` mostly counts as not set. */
export function pickOptions<Options extends object>(table: OptionTable, options: Options): Options {
  const picked: Record<string, unknown> = {};
  for (const name in table.all) {
    const value = options[name as keyof Options];
    if (value !== undefined && (value !== null || table.all[name].nullable)) picked[name] = value;
  }
  return picked as Options;
}

/** An option's flag, if it has one. */
export function flagOf({ flag }: OptionEntry): Flag | undefined {
  return typeof flag === "string" ? { usage: flag } : flag;
}

/** How a default is written in help, if there is one. */
export function defaultText(entry: OptionEntry): string | undefined {
  return entry.defaultInWords ?? (entry.default === undefined ? undefined : JSON.stringify(entry.default));
}

/** Returns a value that follows the rule, and refuses any other. */
export function checkValue<T>(name: string, rule: Rule, value: T): T {
  if (rule.holds(value)) return value;
  throw new UsageError(`${name} must be ${rule.expected}; found ${Deno.inspect(value)}.`);
}

/** False for a list, a Blob or a promise, and for a matrix or a shape that was passed without the braces around it. */
function isOptionsObject(value: unknown): value is object {
  if (typeof value !== "object" || value === null) return false;
  const hasOnlySymbols = Object.keys(value).length === 0 && Object.getOwnPropertySymbols(value).length > 0;
  return isPlainObject(value) && !(Symbol.iterator in value || "elements" in value || hasOnlySymbols);
}

/**
 * Checks what a user passed to a call, since the REPL and plain JavaScript check no types. Returns the options that are
 * set, without defaults. `advise` may give a sentence about an unknown name, in place of the nearest known one.
 *
 * @throws UsageError for an unknown option, or a value that breaks its rule.
 */
export function checkOptions<Options extends object>(
  call: string,
  table: OptionTable,
  options: Options = {} as Options,
  advise?: (name: string) => string | undefined,
): Options {
  const known = Object.keys(table.all).filter((name) => !table.all[name].unlisted);
  if (!isOptionsObject(options)) {
    const found = inspectBriefly(options);
    throw new UsageError(`${call}: expected options such as { ${known.slice(0, 2).join(", ")} }, found ${found}.`);
  }

  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || Object.hasOwn(table.all, name)) continue;
    const advice = advise?.(name);
    throw new UsageError(`${call} has no option ${quote(name)}.${advice ? ` ${advice}` : suggestion(name, known)}`);
  }

  const picked = pickOptions(table, options);
  for (const [name, value] of Object.entries(picked)) checkValue(name, table.all[name].rule, value);
  return picked;
}
