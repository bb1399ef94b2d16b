// Numbers, counts and tables as text for people.

/** Six significant digits, with rounding noise shown as 0. */
export function brief(value: number): string {
  return String(Math.abs(value) < 1e-10 ? 0 : Number(value.toPrecision(6)));
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

/** Names come from files: control characters in them must not reach the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, "\ufffd");
}

/** Aligns cells: the first column to the left, the others to the right. */
export function columns(rows: string[][]): string[] {
  const widths = rows[0].map((_, i) => rows.reduce((widest, row) => Math.max(widest, row[i]?.length ?? 0), 0));
  return rows.map((row) =>
    row.map((cell, i) => i === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[i])).join("  ").trimEnd()
  );
}
