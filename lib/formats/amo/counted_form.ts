// The grammar of the add-on's last version: a keyword and a count, and then that many bare rows.
import { type AmoFile, COLUMNS, OBJECT_KEYWORDS } from "./records.ts";

const KEY = ["joint", "x", "y", "z", "qw", "qx", "qy", "qz"];

/** Reads as many following lines as this one's next number says. */
function readEach(amo: AmoFile, what: string, read: () => void, count = amo.value()): void {
  if (!Number.isInteger(count) || count < 0) throw amo.error(`expected the number of ${what}, found ${count}.`);
  for (let done = 0; done < count; done++) {
    do amo.skipLine(); while (amo.skipSpace() && !amo.more());
    if (amo.done) throw amo.error(`the file ends after ${done} of ${count} ${what}. Is it cut short?`);
    read();
  }
}

function expectKeyword(amo: AmoFile, keyword: string): void {
  const at = amo.at;
  if (amo.word().toLowerCase() === keyword) return;
  amo.at = at;
  throw amo.expected(`"${keyword}"`);
}

function readFace(amo: AmoFile): void {
  const at = amo.at;
  const indices = amo.values();
  const width = indices.length / 3;
  if (width !== 3 && width !== 5) throw amo.error(`expected 9 or 15 indices, found ${indices.length}.`, at);
  amo.addFace([0, 1, 2].map((corner) => indices.slice(corner * width, (corner + 1) * width)), at);
}

function readKeyframe(amo: AmoFile): void {
  expectKeyword(amo, "k");
  amo.readKeyframe();
  readEach(amo, "keys", () => {
    const [joint, ...values] = amo.readNumbers(KEY);
    amo.addFramedKey(joint, values.slice(0, 3));
    amo.addFramedKey(joint, values.slice(3));
  });
}

function readClip(amo: AmoFile): void {
  expectKeyword(amo, "an");
  const { name, numbers: [milliseconds, keyframes = NaN] } = amo.readName(2);
  amo.openClip(name, milliseconds);
  readEach(amo, "keyframes", () => readKeyframe(amo), keyframes);
}

/** Reads what follows a keyword: its count and its rows. Game data is passed over, a row at a time. */
export function readCountedRecord(amo: AmoFile, keyword: string): void {
  const column = COLUMNS.indexOf(keyword);
  if (column >= 0) readEach(amo, `"${keyword}" rows`, () => amo.readRow(column));
  else if (keyword === "f") readEach(amo, "faces", () => readFace(amo));
  else if (keyword === "j") readEach(amo, "joints", () => amo.readJoint());
  else if (keyword === "a") readEach(amo, "clips", () => readClip(amo));
  else if (OBJECT_KEYWORDS.includes(keyword)) amo.readObject();
  else if (keyword === "an" || keyword === "k") throw amo.error(`there are more "${keyword}" lines than announced.`);
}
