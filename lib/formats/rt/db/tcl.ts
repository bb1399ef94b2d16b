// As much Tcl as g2asc writes: commands of words, which braces group and nest. Nothing is ever evaluated.
import { checkLimit } from "../../../base/limits.ts";
import { unescaped } from "../commands.ts";
import type { Database } from "./objects.ts";

/** A word in braces is both a text and a list. */
export type Word = string | { text: string; items: Word[] };

export function textOf(word: Word): string {
  return typeof word === "string" ? word : word.text;
}

export function itemsOf(word: Word): Word[] {
  return typeof word === "string" ? word.match(/\S+/g) ?? [] : word.items;
}

export function* tclCommands(text: string, database: Database): Generator<{ words: Word[]; line: number }> {
  const open: { start: number; items: Word[] }[] = [];
  const outerWord = /"(?:\\[^]|[^"\\\n])*"|(?:\\.|[^\s;\\])+|[^]/y;
  const innerWord = /(?:\\.|[^\s{}\\])+|[^]/y;
  let words: Word[] = [];
  let line = 1;
  let firstLine = 1;
  for (let at = 0; at <= text.length;) {
    const character = text[at] ?? "\n";
    if (words.length === 0 && open.length === 0) firstLine = line;
    if (character === "\\" && text[at + 1] === "\n") {
      at += 2;
      line++;
    } else if (open.length === 0 && (character === "\n" || character === ";")) {
      if (words.length > 0) yield { words, line: firstLine };
      words = [];
      at++;
      if (character === "\n") line++;
    } else if (character <= " " || character === "\u00a0") {
      at++;
      if (character === "\n") line++;
    } else if (character === "#" && words.length === 0 && open.length === 0) {
      at = text.indexOf("\n", at) < 0 ? text.length : text.indexOf("\n", at);
    } else if (character === "{") {
      // A list of members is written as a chain, a brace deeper for each. The readers limit true nesting.
      checkLimit("nodes", open.push({ start: ++at, items: words }), database.place(line));
      words = [];
    } else if (character === "}") {
      const outer = open.pop();
      if (!outer) throw database.error('this "}" closes nothing.', line);
      outer.items.push({ text: text.slice(outer.start, at++), items: words });
      words = outer.items;
    } else {
      const pattern = open.length === 0 ? outerWord : innerWord;
      pattern.lastIndex = at;
      const [word] = pattern.exec(text)!;
      const bare = pattern === outerWord && /^".*"$/s.test(word) ? word.slice(1, -1) : word;
      words.push(bare.includes("\\") ? unescaped(bare) : bare);
      at += word.length;
    }
  }
  if (open.length > 0) throw database.error('a "{" of this command is never closed. Is the file cut short?', firstLine);
}
