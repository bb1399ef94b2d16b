// PLY's tables, in text and in either byte order.
import { ArcstackError, quote, type Warn } from "../../base/errors.ts";
import { Growing } from "../../base/growing.ts";
import { checkLimit } from "../../base/limits.ts";
import { warnOfCutNumber } from "../../codecs/text/cut_number.ts";
import { RecordScanner } from "../../codecs/text/record_scanner.ts";
import { isWideText, plainBytes } from "../../io/text.ts";

type Kind = "Int8" | "Uint8" | "Int16" | "Uint16" | "Int32" | "Uint32" | "Float32" | "Float64";

const KINDS = new Map(
  Object.entries({
    char: "Int8",
    uchar: "Uint8",
    short: "Int16",
    ushort: "Uint16",
    int: "Int32",
    uint: "Uint32",
    float: "Float32",
    double: "Float64",
  }).flatMap(([name, kind]) => [[name, kind as Kind], [kind.toLowerCase(), kind as Kind]]),
);
const SIZES = { Int8: 1, Uint8: 1, Int16: 2, Uint16: 2, Int32: 4, Uint32: 4, Float32: 4, Float64: 8 };
const FORMS = ["ascii", "binary_little_endian", "binary_big_endian"];

/** One property of every row. A list's values are run together, and `sizes` has each one's length. */
export interface PlyProperty {
  kind: Kind;
  values: Float64Array;
  sizes?: Float64Array;
}

export interface Ply {
  /** By element, then by property, in lower case. */
  tables: Map<string, Map<string, PlyProperty>>;
  textureName?: string;
}

interface Element {
  name: string;
  count: number;
  properties: { name: string; kind: Kind; sizeKind?: Kind }[];
}

interface Header {
  form: string;
  elements: Element[];
  textureName?: string;
}

function readProperty(scanner: RecordScanner): Element["properties"][number] {
  const kindOf = (word: string): Kind => {
    if (KINDS.has(word)) return KINDS.get(word)!;
    throw scanner.error(`expected a type such as float or uchar, found ${quote(word)}.`);
  };
  const word = (): string => scanner.word().toLowerCase();
  const first = word();
  if (first === "list") return { sizeKind: kindOf(word()), kind: kindOf(word()), name: word() };
  return { kind: kindOf(first), name: word() };
}

function readHeader(scanner: RecordScanner): Header {
  const header: Header = { form: "", elements: [] };
  const { elements } = header;
  const word = (): string => scanner.word().toLowerCase();
  scanner.skipSpace();
  if (word() !== "ply") throw scanner.error('expected "ply". Is this a PLY file?');
  for (let keyword = ""; keyword !== "end_header"; scanner.skipLine()) {
    if (!scanner.skipSpace()) throw scanner.expected("end_header");
    keyword = word();
    if (keyword === "format") header.form = word();
    else if (keyword === "comment" && word() === "texturefile") header.textureName ??= scanner.restOfLine();
    else if (keyword === "property" && elements.length > 0) elements.at(-1)!.properties.push(readProperty(scanner));
    else if (keyword === "element") {
      const name = word();
      const count = scanner.number("a count");
      if (!Number.isInteger(count) || count < 0) throw scanner.error(`expected a count, found ${count}.`);
      checkLimit("vertices", name === "vertex" ? count : 0, scanner);
      elements.push({ name, count, properties: [] });
    }
  }
  if (FORMS.includes(header.form)) return header;
  throw new ArcstackError(`expected the format ${FORMS.join(" or ")}, found ${quote(header.form)}.`, scanner);
}

/** Gives the next value of the body each time that it is called. */
function valueReader(scanner: RecordScanner, form: string): (kind: Kind) => number {
  if (form === "ascii") return () => scanner.value();
  const { bytes } = scanner;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const isLittle = form === "binary_little_endian";
  return (kind) => {
    const { at } = scanner;
    scanner.at += SIZES[kind];
    if (scanner.at <= bytes.length) return view[`get${kind}`](at, isLittle);
    throw new ArcstackError("the file ends before all that its header counts. Is it cut short?", scanner);
  };
}

function readTable(scanner: RecordScanner, form: string, { count, properties }: Element): Map<string, PlyProperty> {
  const next = valueReader(scanner, form);
  const isText = form === "ascii";
  const columns = properties.map((property) => ({
    ...property,
    values: new Growing(Float64Array, 16),
    sizes: new Growing(Float64Array, 16),
  }));
  for (let row = 0; row < count && columns.length > 0; row++) {
    if (isText && !scanner.skipSpace()) throw scanner.expected(`${count} rows`);
    for (const { kind, sizeKind, values, sizes } of columns) {
      // Some writers leave out a list that is empty.
      const size = !sizeKind ? 1 : isText && !scanner.more() ? 0 : next(sizeKind);
      if (!Number.isInteger(size) || size < 0) throw new ArcstackError(`a list has ${size} entries.`, scanner);
      if (sizeKind) sizes.push(size);
      for (let i = 0; i < size; i++) values.push(next(kind));
    }
    if (isText && scanner.more()) throw scanner.expected("the end of the line");
  }
  return new Map(columns.map(({ name, kind, sizeKind, values, sizes }) => [
    name,
    { kind, values: values.finish(), sizes: sizeKind && sizes.finish() },
  ]));
}

export function parsePly(bytes: Uint8Array, file: string, warn: Warn): Ply {
  const head = String.fromCharCode(...bytes.subarray(0, 4096));
  const isBinary = !isWideText(bytes) && /^\s*format\s+binary/im.test(head);
  const scanner = new RecordScanner(isBinary ? bytes : plainBytes(bytes, file), file);
  const { form, elements, textureName } = readHeader(scanner);
  const tables = new Map(elements.map((element) => [element.name, readTable(scanner, form, element)]));
  if (scanner.skipSpace()) warn(`${file}: there is more than the header counts. The rest is ignored.`);
  if (!isBinary) warnOfCutNumber(scanner.bytes, { file, warn });
  return { tables, textureName };
}
