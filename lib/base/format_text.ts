// Numbers, counts and tables as text for people.

/** Six significant digits, with rounding noise shown as 0. */
export function brief(value: number): string {
  return String(Math.abs(value) < 1e-10 ? 0 : Number(value.toPrecision(6)));
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

/** Control characters, line separators, and the marks that reorder the text around them. */
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/**
 * Names come from files, and a terminal would obey the escape codes in them. This shows each such character as text,
 * such as `\u001b`, which is also how JSON writes it. The characters in `kept` stay.
 */
export function printable(text: string, kept = ""): string {
  return text.replace(UNPRINTABLE, (character) => {
    if (kept.includes(character)) return character;
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
}

/** Aligns cells: the first column to the left, the others to the right. */
export function columns(rows: string[][]): string[] {
  const widths = rows[0].map((_, i) => rows.reduce((widest, row) => Math.max(widest, row[i]?.length ?? 0), 0));
  return rows.map((row) =>
    row.map((cell, i) => i === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[i])).join("  ").trimEnd()
  );
}

/** Any value on one short line, for a message. */
export function inspectBriefly(value: unknown): string {
  return Deno.inspect(value, { depth: 0, compact: true, breakLength: Infinity, iterableLimit: 3 });
}
