// Gathers the warnings of one kind into one line. A robot with fifty meshes would otherwise repeat itself fifty times.
import type { Warn } from "../../base/errors.ts";
import { baseName } from "../../io/path.ts";

/** How many of the further cases a line names. */
const MOST_NAMED = 8;

const PLACE = /^(.+?)(?::(\d+))?: /;
const SUGGESTION = / Did you mean ".*"\?/;
/** What differs between warnings of one kind: quoted text, XML tags, paths in Lua tables, and numbers. */
const DETAIL = /"(?:[^"\\]|\\.)*"|<[\w:.-]+>|\b\w+\[\d+\][\w.[\]]*|(?<![\w.])-?\d+(?:\.\d+)?(?:e[-+]?\d+)?/g;

interface ParsedWarning {
  message: string;
  /** The message without its place, its details and its suggestion. */
  kind: string;
  file?: string;
  line?: string;
  details: string[];
}

function parse(message: string): ParsedWarning {
  const [place = "", file, line] = PLACE.exec(message) ?? [];
  const text = message.slice(place.length).replace(SUGGESTION, "");
  return { message, kind: text.replace(DETAIL, "*"), file, line, details: text.match(DETAIL) ?? [] };
}

/** The names that files in different folders have in common, so that only the whole path tells them apart. */
function sharedBaseNames(warnings: ParsedWarning[]): Set<string> {
  const files = new Set(warnings.flatMap(({ file }) => file ?? []));
  const shared = [...Map.groupBy(files, (file) => baseName(file))].filter(([, paths]) => paths.length > 1);
  return new Set(shared.map(([name]) => name));
}

/** What tells a warning from the first of its kind: its file, or else its details, or else its line. */
function labelOf({ file, line, details }: ParsedWarning, first: ParsedWarning, sharedNames: Set<string>): string {
  if (file !== undefined && file !== first.file) return sharedNames.has(baseName(file)) ? file : baseName(file);
  const differing = details.filter((detail, i) => detail !== first.details[i]);
  const names = differing.filter((detail) => !/^[-\d]/.test(detail));
  const name = names.find((detail) => detail.startsWith('"')) ?? names.at(0);

  // One name would hide that the rest differs too, so the line is given with it.
  if (names.length > 1 && line !== undefined) {
    return `${name} (line ${line})`;
  }
  return name ?? (line !== first.line ? `line ${line}` : differing.join(" "));
}

function lineOf([first, ...others]: ParsedWarning[]): string {
  if (others.length === 0) return first.message;
  const sharedNames = sharedBaseNames([first, ...others]);
  const labels = [...new Set(others.map((other) => labelOf(other, first, sharedNames)))].filter((label) =>
    label !== ""
  );
  const list = labels.slice(0, MOST_NAMED).join(", ") + (labels.length > MOST_NAMED ? ", ..." : ".");
  return `${first.message} The same goes for ${others.length} more${labels.length > 0 ? `: ${list}` : "."}`;
}

/** One line for each kind of message, in the order of their first appearance. */
export function gatherWarnings(messages: Iterable<string>): string[] {
  const parsed = [...new Set(messages)].map(parse);
  return [...Map.groupBy(parsed, ({ kind }) => kind).values()].map(lineOf);
}

/**
 * Holds back the warnings of `read` until it ends or fails, and then gives them gathered. A reader may keep its `warn`
 * for work that it puts off; such warnings pass straight through.
 */
export async function withGatheredWarnings<T>(warn: Warn, read: (warn: Warn) => Promise<T>): Promise<T> {
  const held = new Set<string>();
  let isReading = true;
  try {
    return await read((message) => isReading ? void held.add(message) : warn(message));
  } finally {
    isReading = false;
    for (const line of gatherWarnings(held)) warn(line);
  }
}
