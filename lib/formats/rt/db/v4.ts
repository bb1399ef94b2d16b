// The older form of a database: a record on each line, told by its first letter.
import { quote } from "../../../base/errors.ts";
import { transposed } from "../../../math/matrix.ts";
import { add, length, vectorAt } from "../../../math/vector.ts";
import type { Booleans, Combination, Database } from "./objects.ts";
import { Records, type Values } from "./v4_records.ts";

/** The kinds of `S` record, and the fields that their numbers fill in order: capitals take three, the others one. */
const SOLIDS = new Map([
  [16, "tor V H A"],
  [18, "tgc V H A B C D"],
  [19, "ell V A B C"],
  [20, "arb8 V1 V2 V3 V4 V5 V6 V7 V8"],
  [24, "half N d"],
  [26, "rpc V H B r"],
  [27, "rhc V H B r c"],
  [28, "epa V H A r_1 r_2"],
  [29, "ehy V H A r_1 r_2 c"],
  [30, "eto V N C r r_d"],
]);

/** Records that we cannot mesh: their kind, and which word is their name. */
const OTHERS = new Map<string, [kind: string, name: number]>([
  ["N", ["nmg", 2]],
  ["b", ["spline", 1]],
  ["c", ["cline", 1]],
  ["d", ["sketch", 1]],
  ["e", ["extrude", 1]],
]);

function solid(records: Records): void {
  const [type] = records.numbers(1, 1, "the solid's type");
  const name = records.name(2);
  const [kind, ...keys] = SOLIDS.get(type)?.split(" ") ?? [`solid of type ${type}`];
  records.primitive(kind, name, () => {
    const values = records.fields(4, keys, name);
    if (kind === "arb8") {
      for (const key of keys.slice(1)) values[key] = add(vectorAt(values[key]), vectorAt(values.V1));
    }
    if (kind !== "tor") return values;
    return { ...values, r_a: [length(vectorAt(values.A))], r_h: [length(vectorAt(values.H))] };
  });
}

/** Tell a member, and any record, from the line of a shader. */
const MEMBER = /^M\s/;
const RECORD = /^([SCMAPmtwpn]\s+\S+\s+\S|[Pw]\s+\S+$)/;

function combination(records: Records): void {
  const { words, line, database } = records;
  const name = records.name(2);
  const what = `combination ${quote(name)}`;
  const [regionId, air, count] = records.numbers(3, 3, what);
  const [colored] = records.numbers(9, 1, what);
  const color = colored ? database.color(words.slice(10), what, line) : undefined;
  const [hasShader, hasParameters, inherit] = [13, 14, 15].map((at) => parseInt(words[at]) || 0);
  // A flagged line may be empty, and is then skipped as any blank line is.
  const shader = [hasShader, hasParameters].flatMap((flagged) =>
    flagged && records.peek() !== "" && !RECORD.test(records.peek()) ? records.next("a shader") : []
  ).join(" ");
  const members: Combination["members"] = [];
  const terms: Booleans[] = [];
  while (MEMBER.test(records.peek())) {
    const [, sign] = records.next("a member");
    const member = records.name(2);
    const matrix = transposed(records.numbers(3, 16, `the matrix of ${quote(member)}`));
    const operand = members.push({ name: member, matrix }) - 1;
    if (operand === 0 || sign.toLowerCase() === "u") {
      terms.push(operand);
      continue;
    }
    if (sign !== "-" && sign !== "+") throw records.error(`expected u, - or +, found ${quote(sign)}.`);
    // Union binds loosest; the other two apply from left to right.
    const operator = sign === "-" ? "difference" : "intersection";
    const term = terms[terms.length - 1];
    if (typeof term !== "number" && term.operator === operator) term.operands.push(operand);
    else terms[terms.length - 1] = { operator, operands: [term, operand] };
  }
  if (members.length < count && records.peek() === "") {
    database.source.warn(`${what} has ${members.length} of its ${count} members. Is the file cut short?`, line);
  }
  const booleans: Booleans = { operator: "union", operands: terms };
  const region = /^[YRPV]$/i.test(words[1]);
  database.add({
    name,
    line,
    members,
    booleans,
    region,
    regionId,
    air: air !== 0,
    color,
    shader,
    inherit: inherit !== 0,
  });
}

function bot(records: Records): void {
  const name = records.name(1);
  const [, , mode, orient] = records.words;
  const counts = [records.count(5, "a count of vertices"), records.count(6, "a count of faces")];
  records.primitive("bot", name, () => {
    const [V, F] = ["vertex", "face"].map((what, list) => {
      const values: number[] = [];
      for (let i = 0; i < counts[list]; i++) {
        const expected = `${what} ${i} of ${quote(name)}`;
        const [label] = records.next(expected);
        if (label !== `${i}:`) throw records.error(`expected ${expected}, found ${quote(label)}.`);
        values.push(...records.numbers(1, 3, expected));
      }
      return values;
    });
    // A plate's faces are followed by a line of flags.
    if (Number(mode) >= 3 && /^[\da-f]+$/i.test(records.peek())) records.next("flags");
    return { V, F };
  }, { orient });
}

function pipe(records: Records): Values {
  const values: Values = {};
  for (let i = 0; records.next("END_PIPE")[0] !== "END_PIPE"; i++) {
    const [inner, outer, bend, ...at] = records.numbers(0, 6, "a point of a pipe");
    Object.assign(values, { [`I${i}`]: [inner], [`O${i}`]: [outer], [`R${i}`]: [bend], [`V${i}`]: at });
  }
  return values;
}

function planes(records: Records): Values {
  const values: Values = {};
  for (let i = 0, count = records.count(2, "a count of planes"); i < count; i++) {
    records.next("a plane");
    values[`P${i}`] = records.numbers(1, 4, "a plane");
  }
  return values;
}

function polygons(records: Records): Values {
  const values: Values = {};
  for (let i = 0; /^Q\s/.test(records.peek()); i++) {
    records.next("a polygon");
    values[`F${i}`] = records.numbers(2, 3 * Math.min(5, records.count(1, "a count of corners")), "a polygon");
  }
  return values;
}

/** Each curve comes eight points to a line. All but the very first point are offsets from that one. */
function curves(records: Records): Values {
  const count = records.count(3, "a count of curves");
  const points = records.count(4, "a count of points");
  const values: Values = {};
  for (let i = 0; i < count && points > 0; i++) {
    const curve: number[] = values[`C${i}`] = [];
    while (curve.length < 3 * points) {
      if (records.next("a B record")[0] !== "B") throw records.error("expected a B record.");
      for (const value of records.numbers(4, Math.min(24, 3 * points - curve.length), "a point")) {
        curve.push(value + (i > 0 || curve.length > 2 ? values.C0[curve.length % 3] : 0));
      }
    }
  }
  return values;
}

/** `s KIND NAME key=value...` */
function described(records: Records): void {
  const pairs = [...records.words.slice(3).join(" ").matchAll(/(?<!\w)(\w+)=(?:"([^"]*)"|(\S*))/g)];
  const texts = Object.fromEntries(pairs.map(([, key, quoted, bare]) => [key, quoted ?? bare]));
  const numbers = (key: string): number[] =>
    texts[key].split(/[\s,/]+/).map((word) => records.database.number(word, key, records.line));
  const read = (): Values =>
    Object.fromEntries(["w", "n", "stom"].filter((key) => key in texts).map((key) => [key, numbers(key)]));
  records.primitive(records.name(1), records.name(2), read, texts);
}

/** Keeps only the name of a primitive that we cannot mesh. A sketch's segments start with letters, as records do. */
function skipped(records: Records, kind: string, nameAt: number): void {
  const isData = (line: string): boolean =>
    !/^[SCAPmtwpnsNbcde]\s+\S/.test(line) || (kind === "sketch" && /^[AN](\s+[-+.\de]+)+$/.test(line));
  records.primitive(`version 4 ${kind}`, records.name(nameAt), () => ({}));
  while (records.peek() !== "" && isData(records.peek())) records.next("its data");
}

/** How the records that can follow a title start. Some are told by their second line. */
const FIRST_RECORDS = [
  /^[SCAmtp]( \S+){1,2}( [-+.\d]\S*){3}/,
  /^s \w+ \S+ \w+=/,
  /^n \S+ \d+\nn /,
  /^w \S+\n[-+.\d]|^P \S+\nQ /,
];

/** A title may be any text, or blank: then the next line is already a record. */
function title(records: Records): void {
  const ahead = [records.peek(), records.peek(1)].map((line) => line.replace(/\s+/g, " ")).join("\n");
  if (records.peek() !== "" && !FIRST_RECORDS.some((start) => start.test(ahead))) records.next("a title");
}

const READERS = new Map<string, (records: Records) => void>(Object.entries(
  {
    S: solid,
    C: combination,
    t: bot,
    s: described,
    w: (records) => records.primitive("pipe", records.name(1), () => pipe(records)),
    n: (records) => records.primitive("arbn", records.name(1), () => planes(records)),
    P: (records) => records.primitive("poly", records.name(1), () => polygons(records)),
    A: (records) => records.primitive("ars", records.name(2), () => curves(records)),
    p: (records) =>
      records.primitive("part", records.name(1), () => records.fields(2, ["V", "H", "r_v", "r_h"], records.name(1))),
    m: (records) => records.database.addColorRange(records.words.slice(2), records.line),
    F: () => {},
    I: title,
  } satisfies Record<string, (records: Records) => void>,
));

export function readV4(text: string, database: Database): void {
  const records = new Records(text, database);
  while (records.peek() !== "") {
    const [letter] = records.next("a record");
    const reader = READERS.get(letter);
    const other = OTHERS.get(letter);
    if (reader) {
      reader(records);
    } else if (other) {
      skipped(records, ...other);
    } else if (!letter.startsWith("#")) {
      const cause = letter === "M" ? "this member follows no combination" : `${quote(letter)} starts no known record`;
      throw records.error(`${cause}.`);
    }
  }
}
