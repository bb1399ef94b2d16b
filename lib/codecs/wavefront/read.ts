// The geometry of an OBJ file, for every format that keeps its meshes in one.
import type { Warn } from "../../base/errors.ts";
import { checkLimit } from "../../base/limits.ts";
import { placeIn, textSourceOf } from "../../io/byte_source.ts";
import type { InputFile } from "../../io/input.ts";
import { plainBytes } from "../../io/text.ts";
import { triangulateConcave } from "../../mesh/polygon.ts";
import type { Mesh } from "../../model/geometry.ts";
import { warnOfCutNumber } from "../text/cut_number.ts";
import { Scanner } from "../text/scanner.ts";
import { WavefrontParser } from "./parser.ts";

const LF = 10;
const BACKSLASH = 92;
const PIECE = 2 ** 20;

export interface Wavefront {
  /** Every `v` in order, polygons as triangles, and a group for each run of one material. */
  mesh: Mesh;
  /** Runs of triangles named by `o` or, in a file with none, by `g`. */
  objects: { name: string; start: number; count: number }[];
  /** By the groups' material numbers. Faces that come before any `usemtl` have the name "". */
  materialNames: string[];
  /** What follows each `mtllib`. */
  materialLibraries: string[];
}

export interface WavefrontReadOptions {
  file?: string;
  warn?: Warn;
  /** Splits every polygon as a fan from its first corner, even a concave one. */
  fan?: boolean;
}

function assemble(parser: WavefrontParser, fan?: boolean): Wavefront {
  const { file, warn } = parser;
  parser.checkIndices(parser.positions);
  if (parser.undrawn.size > 0) {
    warn?.(`${file}: lines, curves and free-form surfaces are left out (${[...parser.undrawn].join(", ")}).`);
  }
  const positions = parser.positions.rows.finish();
  const triangles = parser.positions.indices.finish();
  const uvs = parser.attribute(parser.uvs, [0, 0]);
  const normals = parser.attribute(parser.normals);
  if (!fan) triangulateConcave({ positions, triangles, uvs, normals }, parser.polygons.finish(), file);

  const runs = parser.runsOf("usemtl");
  const materialNames = [...new Set(runs.map(({ name }) => name))];
  const numbers = new Map(materialNames.map((name, number) => [name, number]));
  const groups = runs.map(({ name, start, count }) => ({ start, count, material: numbers.get(name)! }));
  const hasObjects = parser.runs.get("o")!.length > 0;
  return {
    mesh: {
      positions,
      triangles,
      uvs,
      normals,
      colors: parser.vertexColors(),
      groups: materialNames.length > 1 ? groups : undefined,
    },
    objects: parser.runsOf(hasObjects ? "o" : "g"),
    materialNames,
    materialLibraries: parser.libraries,
  };
}

/** Reads `plainBytes`. */
export function parseWavefront(bytes: Uint8Array, { file, warn, fan }: WavefrontReadOptions = {}): Wavefront {
  const parser = new WavefrontParser(file, (offset) => new Scanner(bytes, file).place(offset), warn);
  parser.parse(bytes);
  return assemble(parser, fan);
}

/** The length up to the last line end that no backslash continues; 0 if there is none. */
function wholeRecords(bytes: Uint8Array): number {
  for (let end = bytes.lastIndexOf(LF), start; end > 0; end = start) {
    start = bytes.lastIndexOf(LF, end - 1);
    if (!bytes.subarray(start + 1, end).includes(BACKSLASH)) return end + 1;
  }
  return 0;
}

/** The same for a file, which is read a piece at a time: its text is twice as large as its mesh. */
export async function readWavefront(file: InputFile, warn: Warn): Promise<Wavefront> {
  const source = await textSourceOf(file);
  const { name, size } = source;
  const buffer = new Uint8Array(Math.min(PIECE, size));
  const parser = new WavefrontParser(name, (offset) => placeIn(source, offset), warn);
  checkLimit("fileBytes", size, { file: name });
  for (let offset = 0; offset < size;) {
    const length = size - offset > PIECE ? wholeRecords(source.read(offset, buffer)) : 0;
    const piece = length > 0 ? buffer.subarray(0, length) : source.read(offset, new Uint8Array(size - offset));
    const text = plainBytes(piece, name);
    parser.parse(text, (offset += piece.length) - text.length);
    if (offset === size) warnOfCutNumber(text, { file: name, warn });
  }
  return assemble(parser);
}
