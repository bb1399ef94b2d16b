// MTL files, for OBJ and Animated OBJ.
import { ArcstackError, quote, type Warn } from "../../base/errors.ts";
import type { InputFile } from "../../io/input.ts";
import { findReferenced, warnIfUnavailable } from "../../io/references.ts";
import { clampToUnit } from "../../math/clamp.ts";
import { toLinear } from "../../math/srgb.ts";
import type { Vec3 } from "../../math/vector.ts";
import type { Rgba } from "../../model/color.ts";
import { isEmissive, type Material, MATTE, type Pbr } from "../../model/material.ts";
import { DEFAULT_COLOR } from "../../model/model.ts";
import { RecordScanner } from "../text/record_scanner.ts";
import { MtlMaps, unquoted } from "./maps.ts";
import { lostPhongSettings, PHONG_KEYWORDS, phongNumbers } from "./phong.ts";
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
  emission?: number[];
  roughness?: number;
  metallic?: number;
  /** What follows each keyword that names a picture, by the keyword in lower case. */
  maps: Map<string, string>;
  /** The numbers that follow each of `PHONG_KEYWORDS`. */
  phong: Map<string, number[]>;
}

function emptyEntry(library: InputFile): Entry {
  return { library, maps: new Map(), phong: new Map() };
}

const WHITE: Rgba = [1, 1, 1, 1];
const MAP_KEYWORD = /^(map_\w+|bump|decal|disp|norm|refl)$/;
const READ_MAPS = new Set(["map_kd", "map_d", "map_ke", "map_pr", "map_pm", "norm"]);

async function readLibrary(library: InputFile, entries: Map<string, Entry>, warn: Warn): Promise<void> {
  const scanner = new RecordScanner(await library.plainBytes(), library.name);
  let entry = emptyEntry(library);
  let faults = 0;
  for (; scanner.skipSpace(); scanner.skipLine()) {
    const keyword = scanner.word().toLowerCase();
    try {
      if (keyword === "newmtl") {
        entry = emptyEntry(library);
        entries.set(scanner.restOfLine(), entry);
      } else if (keyword === "kd") entry.diffuse = [scanner.value(), ...scanner.values()];
      else if (keyword === "d") entry.opacity = scanner.value();
      else if (keyword === "tr") entry.transparency = scanner.value();
      else if (keyword === "ke") entry.emission = [scanner.value(), ...scanner.values()];
      else if (keyword === "pr") entry.roughness = scanner.value();
      else if (keyword === "pm") entry.metallic = scanner.value();
      else if (PHONG_KEYWORDS.has(keyword)) {
        entry.phong.set(keyword, phongNumbers(scanner.restOfLine()));
      } else if (MAP_KEYWORD.test(keyword)) entry.maps.set(keyword, scanner.restOfLine());
    } catch (error) {
      if (!(error instanceof ArcstackError) || ++faults > 20) throw error;
      warn(`${error.message} The line is skipped.`);
    }
  }
}

/** Undefined if the entry has no more than a colour and a texture. */
async function readPbr(entry: Entry, maps: MtlMaps, alphaMode: Pbr["alphaMode"]): Promise<Pbr | undefined> {
  const read = (keyword: string) => maps.read(entry.library, entry.maps.get(keyword));
  const emissive = await read("map_ke");
  const normal = await read("norm");
  const roughness = await read("map_pr");
  const metallic = await read("map_pm");
  const metallicRoughness = await maps.pack([undefined, roughness, metallic], "map_Pm");

  // A map stands alone where its factor is absent or, for emission, black.
  const isUnset = !entry.emission?.some((value) => value > 0);
  const [red, green = red, blue = red] = isUnset ? [emissive ? 1 : 0] : entry.emission!;
  const pbr: Pbr = {
    ...MATTE,
    metallic: clampToUnit(entry.metallic ?? (metallic && metallicRoughness ? 1 : MATTE.metallic)),
    roughness: clampToUnit(entry.roughness ?? (roughness && metallicRoughness ? 1 : MATTE.roughness)),
    // A value above 1 is no sRGB colour, but a strength.
    emissive: [red, green, blue].map((value) => value > 1 ? value : toLinear(Math.max(0, value))) as Vec3,
    normalScale: normal?.strength ?? 1,
    maps: { metallicRoughness, normal: normal?.texture, emissive: emissive?.texture },
    alphaMode,
  };
  const hasFactors = pbr.metallic !== MATTE.metallic || pbr.roughness !== MATTE.roughness || isEmissive(pbr);
  return hasFactors || metallicRoughness || normal ? pbr : undefined;
}

/** `plain` is the colour of a material that states none. */
async function readMaterial(entry: Entry, maps: MtlMaps, plain: Rgba): Promise<Material> {
  const { library, diffuse } = entry;
  const colorMap = await maps.read(library, entry.maps.get("map_kd"));
  const opacityMap = await maps.read(library, entry.maps.get("map_d"));
  const blended = opacityMap && await maps.withOpacity(colorMap, opacityMap);
  const texture = blended ?? colorMap?.texture;

  // Exporters often repeat the colour's picture for the ambient light, which loses nothing.
  for (const [keyword, line] of entry.maps) {
    const isRepeat = keyword === "map_ka" && line === entry.maps.get("map_kd");
    if (line && !READ_MAPS.has(keyword) && !isRepeat) maps.ignored.add(keyword);
  }

  // Maya writes a black Kd for a colour that comes from a picture.
  const isUnset = !diffuse || (entry.maps.get("map_kd") && diffuse.every((value) => value === 0));
  const [red, green = red, blue = red] = isUnset ? (colorMap ? WHITE : plain) : diffuse;
  const opacity = entry.opacity ?? (1 - (entry.transparency ?? 0) || 1);
  const color = [red, green, blue, opacity].map(clampToUnit) as Rgba;

  // Without `map_d`, the alpha of a PNG cuts holes.
  const cutoutMode = texture?.mimeType === "image/png" ? "mask" : "opaque";
  const alphaMode = blended ? "blend" : cutoutMode;
  const pbr = await readPbr(entry, maps, alphaMode);
  if (pbr || blended || texture?.transform) return { color, texture, pbr: pbr ?? { ...MATTE, alphaMode } };
  return { color, texture };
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
  let isComplete = materialLibraries.length > 0;
  for (const line of new Set(materialLibraries)) {
    const count = await readLibraries(file, line, entries, warn).catch(warnIfUnavailable("the material file", warn));
    if (count === 0) warn(`${file.name}: ${quote(line)} is missing, so its materials are left out.`);
    if (!count) isComplete = false;
  }
  const unknown = materialNames.filter((name) => name && name !== "(null)" && !entries.has(name));
  if (isComplete && unknown.length > 0) {
    warn(`${file.name}: no MTL file has the material ${quote(unknown.join(", "))}.`);
  }

  const materials: Material[] = [];
  const maps = new MtlMaps(file, warn);
  for (const name of materialNames) {
    const entry = entries.get(name) ?? emptyEntry(file);
    const material: Material = { name: name || undefined, ...await readMaterial(entry, maps, plain) };
    const unread = lostPhongSettings(entry.phong, entry.diffuse);
    if (unread.length > 0) material.unread = unread;
    materials.push(material);
  }
  if (maps.ignored.size > 0) {
    warn(`${file.name}: these maps and options of its materials are ignored: ${quote([...maps.ignored].join(", "))}.`);
  }
  return materials.length > 0 ? materials : [{ color: plain }];
}
