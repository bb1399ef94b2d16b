// Tells a joint table from a MeshUp animation with no COLUMNS: section. Both are rows of numbers in a .csv file.
import { missingJoints } from "./missing_joints.ts";
import { ArcstackError } from "../../base/errors.ts";
import type { InputFile } from "../../io/input.ts";
import { plainBytes } from "../../io/text.ts";
import type { Model } from "../../model/model.ts";
import { type Heading, headingReader, UNITS } from "./columns.ts";
import { findHeader } from "./header.ts";

/** Enough for the header and some rows. */
const START_BYTES = 1 << 20;

async function namesIn(file: InputFile, model: Model): Promise<string[]> {
  try {
    return findHeader(plainBytes(await file.head(START_BYTES), file.name), file.name, headingReader(model)).names;
  } catch (error) {
    // The reader that gets the file will say what is wrong with it.
    if (error instanceof ArcstackError) return [];
    throw error;
  }
}

/** Whether MeshUp, which ignores the header, would read the column as its name says. */
function isInMeshUpPlace({ group, part, kind, unit }: Heading, column: number): boolean {
  const isPlainUnit = unit === undefined || UNITS[kind].get(unit) === 1;
  return isPlainUnit && column === (group ? group.parts.get(part)! + 1 : 0);
}

export async function isJointTable(file: InputFile, model: Model): Promise<boolean> {
  const { joints, native } = model;
  if (native?.format === "urdf") return true;

  const names = await namesIn(file, model);
  if (missingJoints(model, names).length > 0) return true;
  if (joints.coordinates.length === 0) return false;

  // Names such as `knee:r:y` are MeshUp's.
  const headings = names.map(headingReader(model));
  if (!headings.some((heading) => heading?.group)) {
    return native?.format !== "meshup" && names.length > 0 && !names.some((name) => /:.*:/.test(name));
  }
  if (native?.format !== "meshup") return true;

  // A Lua model's own animation may have names above its columns. It stays one if they agree with the model's order.
  const hasOurNames = names.some((name) => name.includes(".") && joints.named(name) !== undefined);
  const agrees = headings.every((heading, column) => !heading || isInMeshUpPlace(heading, column));
  return hasOurNames || !agrees || names.length <= joints.listed.length;
}
