// Users' text, made safe for the files that we write.
import { quote } from "../../base/errors.ts";
import { printable } from "../../base/format_text.ts";

/** For XML text and attributes. A character that XML cannot hold at all becomes U+FFFD. */
export function escapeXml(text: string): string {
  const entities: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&apos;" };
  return text.toWellFormed().replace(
    /[&<>"'\p{Cc}\ufffe\uffff]/gu,
    (found) => entities[found] ?? ("\t\n\r".includes(found) ? `&#${found.charCodeAt(0)};` : "\ufffd"),
  );
}

/** A CSV cell that a spreadsheet shows as text, never as a formula, and that is safe for a terminal too. */
export function csvText(text: string): string {
  text = printable(text, "\n\t");
  if (/^\s*[-+=@]/.test(text)) text = `'${text}`;
  return /[",;\s]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** For a name that runs to the end of its line, where a last backslash would join the next. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]+/gu, " ").trim().replace(/\\$/, "_") || "_";
}

/** Returns a function that gives back each name it is passed, with `_2`, `_3`... on repeats. */
export function uniqueNamer(reserved: Iterable<string> = []): (name: string) => string {
  const taken = new Set(reserved);
  const repeats = new Map<string, number>();
  return (name) => {
    let unique = name;
    let repeat = repeats.get(name) ?? 1;
    while (taken.has(unique)) unique = `${name}_${++repeat}`;
    repeats.set(name, repeat);
    taken.add(unique);
    return unique;
  };
}

/** Makes names fit a format, keeps them apart, and remembers that it had to. */
export class Renamer {
  readonly #unique: (name: string) => string;
  readonly #changes: string[] = [];

  constructor(readonly fit: (name: string) => string, reserved?: string[]) {
    this.#unique = uniqueNamer(reserved);
  }

  rename(name: string): string {
    const fitted = this.#unique(this.fit(name));
    if (fitted !== name) this.#changes.push(`${quote(name)} is now ${quote(fitted)}`);
    return fitted;
  }

  /** For the warning of what a format cannot hold. */
  get losses(): string[] {
    const [first, ...others] = this.#changes;
    return first ? [`some names (${first}${others.length > 0 ? `, and ${others.length} more` : ""})`] : [];
  }
}
