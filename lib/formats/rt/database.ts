import { ArcstackError, quote } from "../../base/errors.ts";
import { decodeText, isWideText } from "../../io/text.ts";
import { createModel } from "../../model/model.ts";
import type { ModelReader } from "../shared/reading.ts";
import { ScriptSource } from "./commands.ts";
import { Assembly, attachAssembly } from "./db/assembly.ts";
import { Database, type DatabaseObject, isCombination } from "./db/objects.ts";
import { readV4 } from "./db/v4.ts";
import { readV5 } from "./db/v5.ts";

function isBinary(bytes: Uint8Array): boolean {
  const startsAsV5 = bytes[0] === 0x76 && bytes[7] === 0x35;
  const startsAsV4 = bytes[0] === 0x49 && bytes[2] === 0x76;
  return startsAsV5 || startsAsV4 || (!isWideText(bytes) && bytes.subarray(0, 256).includes(0));
}

function isVersion4(text: string): boolean {
  const [firstRecord = ""] = /^[^\S\n]*[^#\s].*/m.exec(text) ?? [];
  return /^\s*I\s/.test(firstRecord);
}

function list(objects: DatabaseObject[]): string {
  return objects.slice(0, 8).map(({ name }) => quote(name)).join(", ") +
    (objects.length > 8 ? ` and ${objects.length - 8} more` : "");
}

/** The combinations that nothing uses or, if there are none, the primitives. */
function topNames({ database, layouts }: Assembly): string[] {
  const all = [...database.objects.values()].filter((object) => !("bytes" in object || "outlines" in object));
  const combinations = all.filter(isCombination);
  // A cycle has no top, and would be left out in silence.
  for (const combination of combinations) layouts.of(combination);
  const used = new Set(combinations.flatMap(({ members }) => members.map(({ name }) => name)));
  const tops = all.filter(({ name }) => !used.has(name));
  if (combinations.length === 0) return tops.map(({ name }) => name);
  const loaded = tops.filter(isCombination);
  const spare = tops.filter((top) => !isCombination(top));
  if (tops.length > 1) {
    database.source.warn(
      `loading ${list(loaded)}${spare.length > 0 ? `, but not the unused primitives ${list(spare)}` : ""}. ` +
        "Choose with --object NAME, or `objects` in code.",
    );
  }
  return loaded.map(({ name }) => name);
}

/** Reads an ASCII database of either version. Regions are meshed when they are first asked for. */
export const readDatabase: ModelReader = async (file, { objects, warn }) => {
  const bytes = await file.bytes();
  const database = new Database(new ScriptSource(file.name, warn));
  const place = { file: file.name };
  if (isBinary(bytes)) {
    const line = `g2asc ${file.baseName} ${file.stem}${file.extension === ".asc" ? "-text" : ""}.asc`;
    throw new ArcstackError(`this is a binary database. Convert it with BRL-CAD's g2asc: ${line}`, place);
  }
  const text = decodeText(bytes, file.name);
  if (isVersion4(text)) readV4(text, database);
  else readV5(text, database);
  if (database.objects.size === 0) throw new ArcstackError("the database holds no objects.", place);
  for (const object of database.objects.values()) {
    if (!isCombination(object) && object.finish) object.shape = await object.finish(file);
  }
  // A mesh is made without waiting, so the kernel has to be ready beforehand.
  const hasBooleans = [...database.objects.values()].some((object) =>
    isCombination(object) && object.members.length > 1
  );
  const kernel = hasBooleans ? await (await import("../../deps/manifold.ts")).startManifold() : undefined;
  const assembly = new Assembly(database, { ...createModel([0, 0, 1]), metersPerUnit: 0.001 }, kernel);
  assembly.chosen = Boolean(objects?.length);
  for (const name of new Set(assembly.chosen ? objects : topNames(assembly))) assembly.add(name, place);
  if (assembly.model.tree.size === 0) throw new ArcstackError("the database holds no solids.", place);
  attachAssembly(assembly);
  return assembly.model;
};
