import type { Attribute } from "../../model/geometry.ts";
import { oneLine } from "../text/escape.ts";
import { doubleText, linesOf, singlesText } from "../text/number_text.ts";

/** One object of an OBJ file. Its indices count from 0 within the part. */
export interface WavefrontPart {
  /** Without one there is no `o` line. */
  name?: string;
  /** Written with twelve digits if they are a Float64Array, else with all that 32 bits hold. */
  positions: ArrayLike<number>;
  triangles: ArrayLike<number>;
  normals?: Attribute;
  /** From the picture's top left, as in a `Mesh`. */
  uvs?: Attribute;
  /** Four for each vertex; red, green and blue follow its position. */
  colors?: ArrayLike<number>;
  /** Runs of triangles that cover the part, with the names of their materials. */
  groups?: { start: number; count: number; material: string }[];
}

export interface WavefrontWriteOptions {
  /** The file to name in `mtllib`. */
  materialLibrary?: string;
}

/** A part's `v`, `vt` and `vn` lines. */
export function* vertexLines({ positions, colors, uvs, normals }: WavefrontPart): Iterable<string> {
  const position = positions instanceof Float64Array
    ? (at: number) => Array.from(positions.subarray(at, at + 3), doubleText).join(" ")
    : (at: number) => singlesText(positions, at, 3);
  yield* linesOf(
    positions.length / 3,
    (i) => `v ${position(i * 3)}${colors ? ` ${singlesText(colors, i * 4, 3)}` : ""}`,
  );
  if (uvs) {
    const upright = uvs.values.map((value, i) => i % 2 ? 1 - value : value);
    yield* linesOf(upright.length / 2, (i) => `vt ${singlesText(upright, i * 2, 2)}`);
  }
  if (normals) yield* linesOf(normals.values.length / 3, (i) => `vn ${singlesText(normals.values, i * 3, 3)}`);
}

/** An OBJ file in pieces. Vertices and triangles keep their order. */
export function* wavefrontText(parts: Iterable<WavefrontPart>, options: WavefrontWriteOptions = {}): Iterable<string> {
  if (options.materialLibrary) yield `mtllib ${options.materialLibrary}\n`;
  let firstVertex = 1;
  let firstUv = 1;
  let firstNormal = 1;
  for (const part of parts) {
    const { name, positions, triangles, uvs, normals } = part;
    const corner = (at: number): string => {
      const uv = uvs ? `/${(uvs.indices ?? triangles)[at] + firstUv}` : normals ? "/" : "";
      const normal = normals ? `/${(normals.indices ?? triangles)[at] + firstNormal}` : "";
      return `${triangles[at] + firstVertex}${uv}${normal}`;
    };
    if (name !== undefined) yield `o ${oneLine(name)}\n`;
    yield* vertexLines(part);
    for (const { start, count, material } of part.groups ?? [{ start: 0, count: triangles.length / 3, material: "" }]) {
      if (material) yield `usemtl ${material}\n`;
      yield* linesOf(count, (i) => {
        const at = (start + i) * 3;
        return `f ${corner(at)} ${corner(at + 1)} ${corner(at + 2)}`;
      });
    }
    firstVertex += positions.length / 3;
    firstUv += (uvs?.values.length ?? 0) / 2;
    firstNormal += (normals?.values.length ?? 0) / 3;
  }
}
