// The Tcl form of a database: `put` makes an object, and `attr set` gives it its colour and the rest.
import { quote } from "../../../base/errors.ts";
import { checkLimit } from "../../../base/limits.ts";
import { IDENTITY, transposed } from "../../../math/matrix.ts";
import { type Booleans, type Combination, type Database, isCombination, NOTHING } from "./objects.ts";
import { addPrimitive } from "./primitives.ts";
import { itemsOf, tclCommands, textOf, type Word } from "./tcl.ts";

type Operator = Exclude<Booleans, number>["operator"];

const OPERATORS = new Map<string, Operator>([
  ["u", "union"],
  ["-", "difference"],
  ["n", "intersection"],
  ["+", "intersection"],
]);

function numbersOf(database: Database, word: Word, what: string, line: number): number[] {
  const values: number[] = [];
  const collect = (list: Word, depth: number): void => {
    checkLimit("nesting", depth, database.place(line));
    for (const item of itemsOf(list)) {
      if (typeof item === "string") values.push(database.number(item, what, line));
      else collect(item, depth + 1);
    }
  };
  collect(word, 1);
  return values;
}

/** The operator at the top of a tree, if it has its two operands. */
function operatorOf(tree: Word): Operator | undefined {
  const items = itemsOf(tree);
  return items.length === 3 ? OPERATORS.get(textOf(items[0]).toLowerCase()) : undefined;
}

/** Adds the member that a leaf names, and returns its index. */
function addMember(database: Database, { name, line, members }: Combination, leaf: Word): number {
  const [head = "", member, matrix, surplus] = itemsOf(leaf);
  if (textOf(head).toLowerCase() !== "l" || member === undefined || surplus !== undefined) {
    const found = quote(textOf(leaf));
    throw database.error(`${quote(name)}: expected {l NAME} or u, - or n with two operands, found ${found}.`, line);
  }
  const what = `the matrix of ${quote(textOf(member))}`;
  const values = matrix && numbersOf(database, matrix, what, line);
  if (values && values.length !== 16) throw database.error(`${what} has ${values.length} numbers, not 16.`, line);
  return members.push({ name: textOf(member), matrix: values ? transposed(values) : IDENTITY }) - 1;
}

/** A chain of one operator, which may be thousands long, becomes one list of operands. */
function booleansOf(database: Database, combination: Combination, tree: Word, depth = 1): Booleans {
  const operator = operatorOf(tree);
  const operands: Booleans[] = [];
  const pending = [tree];
  if (!operator) return addMember(database, combination, tree);
  checkLimit("nesting", depth, database.place(combination.line));
  while (pending.length > 0) {
    const next = pending.pop()!;
    const [, left, right] = itemsOf(next);
    if (operatorOf(next) === operator && (operator !== "difference" || operands.length === 0)) {
      pending.push(right, left);
    } else {
      operands.push(booleansOf(database, combination, next, depth + 1));
    }
  }
  return { operator, operands };
}

/** Keys in lower case, with their values. */
function pairsOf(database: Database, words: Word[], line: number): Map<string, Word> {
  const pairs = new Map<string, Word>();
  for (let i = 0; i < words.length; i += 2) {
    if (i + 1 === words.length) {
      throw database.error(`${quote(textOf(words[i]))} has no value. Is the file cut short?`, line);
    }
    pairs.set(textOf(words[i]).toLowerCase(), words[i + 1]);
  }
  return pairs;
}

/** Unlike `pairsOf`, keeps every value of a key that is repeated. */
function listsUnder(key: string, words: Word[]): Word[][] {
  return words.filter((_, i) => i % 2 === 1 && textOf(words[i - 1]).toLowerCase() === key.toLowerCase()).map(itemsOf);
}

function setAttributes(database: Database, combination: Combination, pairs: Map<string, Word>, line: number): void {
  for (const [key, word] of pairs) {
    const value = textOf(word).trim();
    const yes = !/^(0*|no?|false|off)$/i.test(value);
    if (key === "region") combination.region = yes;
    else if (key === "inherit") combination.inherit = yes;
    else if (key === "air" || key === "aircode") combination.air = yes;
    else if (key === "id" || key === "region_id") combination.regionId = parseInt(value);
    else if (key === "shader" || key === "oshader") combination.shader = value;
    else if ((key === "rgb" || key === "color") && /\d/.test(value)) {
      combination.color = database.color(value.split(/[\s/,]+/), `the colour of ${quote(combination.name)}`, line);
    }
  }
}

function put(database: Database, words: Word[], line: number): void {
  if (words.length < 3) throw database.error("expected a name, a kind and its values. Is the file cut short?", line);
  const name = textOf(words[0]);
  const kind = textOf(words[1]).toLowerCase();
  if (kind !== "comb") {
    // Kinds that we do not mesh need not come in pairs.
    let pairs: Map<string, Word> | undefined;
    const get = (key: string): Word | undefined =>
      (pairs ??= pairsOf(database, words.slice(2), line)).get(key.toLowerCase());
    return addPrimitive(database, { name, kind, line }, {
      has: (key) => get(key) !== undefined,
      numbers: (key) => numbersOf(database, get(key)!, `${key} of ${quote(name)}`, line),
      text: (key) => get(key) && textOf(get(key)!),
      lists: (key) => listsUnder(key, words.slice(2)),
    });
  }
  const pairs = pairsOf(database, words.slice(2), line);
  const tree = pairs.get("tree");
  const combination: Combination = {
    name,
    line,
    members: [],
    booleans: NOTHING,
    region: false,
    regionId: 0,
    air: false,
  };
  if (tree && itemsOf(tree).length > 0) combination.booleans = booleansOf(database, combination, tree);
  setAttributes(database, combination, pairs, line);
  database.add(combination);
}

function attr(database: Database, [action = "", target = "", ...rest]: Word[], line: number): void {
  if (textOf(action).toLowerCase() !== "set" || target === "") {
    throw database.error('expected "attr set NAME KEY VALUE...". Is the file cut short?', line);
  }
  const name = textOf(target);
  const pairs = pairsOf(database, rest, line);
  const object = database.objects.get(name);
  if (name === "_GLOBAL") {
    for (const range of itemsOf(pairs.get("regionid_colortable") ?? "")) {
      database.addColorRange(itemsOf(range).map(textOf), line);
    }
  } else if (!object) {
    database.source.warn(`these attributes are skipped: ${quote(name)} is not defined before them.`, line);
  } else if (isCombination(object)) {
    setAttributes(database, object, pairs, line);
  }
}

export function readV5(text: string, database: Database): void {
  for (const { words, line } of tclCommands(text, database)) {
    const [name, ...rest] = textOf(words[0]).toLowerCase() === "db" && words.length > 1 ? words.slice(1) : words;
    const command = textOf(name).toLowerCase();
    if (command === "put") put(database, rest, line);
    else if (command === "attr") attr(database, rest, line);
    else if (command === "color") database.addColorRange(rest.map(textOf), line);
    else if (command !== "title" && command !== "units") {
      throw database.error(`expected title, units, put, attr or color, found ${quote(textOf(name))}.`, line);
    }
  }
}
