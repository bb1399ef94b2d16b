// MTL files, for OBJ and Animated OBJ.
import { ArcstackError, located, quote, type Warn } from "../../base/errors.ts";
import type { InputFile } from "../../io/input.ts";
import { findReferenced, warnIfUnavailable } from "../../io/references.ts";
import type { Rgba } from "../../model/color.ts";
import type { Material, Texture } from "../../model/material.ts";
import { DEFAULT_COLOR } from "../../model/model.ts";
import { readPicture } from "../image/texture.ts";
import { RecordScanner } from "../text/record_scanner.ts";
import type { Wavefront } from "./read.ts";

interface MaterialUse extends Pick<Wavefront, "materialNames" | "materialLibraries"> {
  /** Whether the vertices have colours, which a plain grey would darken. */
  hasColors?: boolean;
}

interface Entry {
  library: InputFile;
  diffuse?: number[];
  /** From `d`, which wins over `Tr`: exporters disagree on which way that counts. */
  opacity?: number;
  transparency?: number;
  /** What follows `map_Kd`. */
  map?: string;
}

const WHITE: Rgba = [1, 1, 1, 1];
/** The scale and the offset that leave a picture as it is. */
const NEUTRAL: Record<string, number> = { "-s": 1, "-o": 0 };
const MAP_OPTION =
  /^-(?:(?:o|s|t|mm|bm|boost|texres)(?:\s+[-+.\d]+(?=\s)){1,3}|(?:blend[uv]|cc|clamp|imfchan|type)\s+\S+)\s+/i;

function unquoted(name: string): string {
  return name.replace(/^"(.*)"$/, "$1");
}

async function readLibrary(library: InputFile, entries: Map<string, Entry>, warn: Warn): Promise<void> {
  const scanner = new RecordScanner(await library.plainBytes(), library.name);
  let entry: Entry = { library };
  let faults = 0;
  for (; scanner.skipSpace(); scanner.skipLine()) {
    const keyword = scanner.word().toLowerCase();
    try {
      if (keyword === "newmtl") entries.set(scanner.restOfLine(), entry = { library });
      else if (keyword === "kd") entry.diffuse = [scanner.value(), ...scanner.values()];
      else if (keyword === "d") entry.opacity = scanner.value();
      else if (keyword === "tr") entry.transparency = scanner.value();
      else if (keyword === "map_kd") entry.map = scanner.restOfLine();
    } catch (error) {
      if (!(error instanceof ArcstackError) || ++faults > 20) throw error;
      warn(`${error.message} The line is skipped.`);
    }
  }
}

async function readMap({ library, map = "" }: Entry, pictures: Map<string, Texture | undefined>, warn: Warn) {
  let isClamped = false;
  for (let option; (option = MAP_OPTION.exec(map)?.[0]); map = map.slice(option.length)) {
    const [name, ...values] = option.trim().toLowerCase().split(/\s+/);
    isClamped ||= name === "-clamp" && values[0] === "on";
    if (name in NEUTRAL && values.slice(0, 2).some((value) => Number(value) !== NEUTRAL[name])) {
      warn(located(`the texture option ${name} is ignored. Work it into the mesh's UVs.`, { file: library.name }));
    }
  }
  const key = `${library.name}\n${map}`;
  if (map && !pictures.has(key)) pictures.set(key, await readPicture(library, unquoted(map), { warn }));
  const texture = pictures.get(key);
  return texture && isClamped ? { ...texture, wrap: ["clamp", "clamp"] } satisfies Texture : texture;
}

/** One name with spaces, or several names. */
async function findLibraries(file: InputFile, line: string): Promise<InputFile[]> {
  const whole = await findReferenced(file, unquoted(line));
  if (whole) return [whole];
  const found = await Promise.all(line.split(/\s+/, 32).map((name) => findReferenced(file, name)));
  return found.filter((library) => library !== undefined);
}

/** Reads the files that one `mtllib` line names, and returns how many there were. */
async function readLibraries(file: InputFile, line: string, entries: Map<string, Entry>, warn: Warn): Promise<number> {
  const libraries = await findLibraries(file, line);
  for (const library of libraries) await readLibrary(library, entries, warn);
  return libraries.length;
}

/** The materials that the faces use, from the MTL files beside the OBJ. What is missing is only worth a warning. */
export async function readMtl(file: InputFile, use: MaterialUse, warn: Warn): Promise<Material[]> {
  const { hasColors, materialNames, materialLibraries } = use;
  const entries = new Map<string, Entry>();
  const plain = hasColors ? WHITE : DEFAULT_COLOR;
  const pictures = new Map<string, Texture | undefined>();
  let isComplete = materialLibraries.length > 0;
  for (const line of new Set(materialLibraries)) {
    const count = await readLibraries(file, line, entries, warn).catch(warnIfUnavailable("the material file", warn));
    if (count === 0) warn(`${file.name}: ${quote(line)} is missing, so its materials are plain grey.`);
    if (!count) isComplete = false;
  }
  const unknown = materialNames.filter((name) => name && name !== "(null)" && !entries.has(name));
  if (isComplete && unknown.length > 0) {
    warn(`${file.name}: no MTL file has the material ${quote(unknown.join(", "))}.`);
  }

  const materials: Material[] = [];
  for (const name of materialNames) {
    const entry = entries.get(name);
    const texture = entry && await readMap(entry, pictures, warn);
    // Maya writes a black Kd for a colour that comes from a picture.
    const isUnset = !entry?.diffuse || (entry.map && entry.diffuse.every((value) => value === 0));
    const [red, green = red, blue = red] = isUnset ? (texture ? WHITE : plain) : entry.diffuse!;
    const opacity = entry?.opacity ?? (1 - (entry?.transparency ?? 0) || 1);
    const color = [red, green, blue, opacity].map((value) => Math.min(1, Math.max(0, value))) as Rgba;
    materials.push({ name: name || undefined, color, texture });
  }
  return materials.length > 0 ? materials : [{ color: plain }];
}
