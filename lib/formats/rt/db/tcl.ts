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

/** The index after the quoted word that starts at `start`; undefined if none does. It may run over several lines. */
function endOfQuoted(text: string, start: number): number | undefined {
  if (text[start] !== '"') return undefined;
  let isOneLine = true;
  for (let at = start + 1; at < text.length; at++) {
    if (text[at] === "\\") at++;
    else if (text[at] === "\n") isOneLine = false;
    else if (text[at] === '"') {
      // A quote mark on a later line closes this word only if a word ends there. Otherwise the first one is a stray.
      const endsWord = /[\s;]/.test(text[at + 1] ?? "\n");
      return isOneLine || endsWord ? at + 1 : undefined;
    }
  }
  return undefined;
}

export function* tclCommands(text: string, database: Database): Generator<{ words: Word[]; line: number }> {
  const open: { start: number; items: Word[] }[] = [];
  const outerWord = /(?:\\.|[^\s;\\])+|[^]/y;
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
      const quotedEnd = open.length === 0 ? endOfQuoted(text, at) : undefined;
      const pattern = open.length === 0 ? outerWord : innerWord;
      pattern.lastIndex = at;
      const word = quotedEnd ? text.slice(at + 1, quotedEnd - 1) : pattern.exec(text)![0];
      words.push(word.includes("\\") ? unescaped(word) : word);
      if (quotedEnd) line += word.split("\n").length - 1;
      at = quotedEnd ?? at + word.length;
    }
  }
  if (open.length > 0) throw database.error('a "{" of this command is never closed. Is the file cut short?', firstLine);
}
