// The grammar of the specification, editamo and the add-on's line form: each line is a keyword and its record.
import { type AmoFile, COLUMNS, OBJECT_KEYWORDS } from "./records.ts";

/** The add-on's collision shapes and attachment points. */
export const GAME_DATA = ["bp", "bb", "ne", "cv", "ci", "rb", "ih", "hk"];

const SPACE = 32;
const SLASH = 47;
const TIMED_KEYS = { ap: ["time", "joint", "x", "y", "z"], ar: ["time", "joint", "x", "y", "z", "w"] };
const FRAMED_KEYS = { ap: ["joint", "x", "y", "z"], ar: ["joint", "w", "x", "y", "z"] };

function readCorner(amo: AmoFile): number[] {
  const { bytes, at } = amo;
  const indices = [amo.numberPrefix()];
  while (bytes[amo.at] === SLASH) {
    amo.at++;
    indices.push(amo.numberPrefix());
  }
  const isWhole = indices.every((index, i) => Number.isInteger(index) || (i > 0 && Number.isNaN(index)));
  // A copy has no spare capacity, and there may be millions.
  if (isWhole && indices.length <= COLUMNS.length && !(bytes[amo.at] > SPACE)) return indices.slice();
  amo.at = at;
  throw amo.expected("a corner such as 1/1/1/1/1");
}

function readFace(amo: AmoFile): void {
  const at = amo.at;
  const corners = [];
  while (amo.more()) corners.push(readCorner(amo));
  amo.addFace(corners.slice(), at);
}

/** The add-on follows the name with the clip's length. */
function readClip(amo: AmoFile): void {
  const { name, numbers: [milliseconds] } = amo.readName(amo.fromBlender ? 1 : 0);
  amo.openClip(name, milliseconds);
}

function readKey(amo: AmoFile, keyword: "ap" | "ar"): void {
  if (amo.fromBlender) {
    const [joint, ...values] = amo.readNumbers(FRAMED_KEYS[keyword]);
    amo.addFramedKey(joint, values);
  } else {
    const [time, joint, ...values] = amo.readNumbers(TIMED_KEYS[keyword]);
    amo.addKey(time, joint, values);
  }
}

/** Reads what follows a keyword on its line. */
export function readLineRecord(amo: AmoFile, keyword: string): void {
  const column = COLUMNS.indexOf(keyword);
  if (column >= 0) amo.readRow(column);
  else if (keyword === "f") readFace(amo);
  else if (keyword === "j") amo.readJoint();
  else if (keyword === "a") readClip(amo);
  else if (keyword === "k") amo.readKeyframe();
  else if (keyword === "ap" || keyword === "ar") readKey(amo, keyword);
  else if (keyword === "mtllib") amo.materialLibraries.push(amo.restOfLine());
  else if (keyword === "usemtl") amo.material = amo.restOfLine();
  else if (OBJECT_KEYWORDS.includes(keyword)) amo.readObject();
  else if (!GAME_DATA.includes(keyword)) amo.passOver(keyword, amo.warn);
}
