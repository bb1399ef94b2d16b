import { ArcstackError } from "../../base/errors.ts";
import { readPicture } from "../../codecs/image/texture.ts";
import type { Material } from "../../model/material.ts";
import { createModel, createVisual, DEFAULT_COLOR } from "../../model/model.ts";
import { WORLD } from "../../model/tree.ts";
import { checkFinite } from "../shared/checks.ts";
import { type CornerAttribute, meshOfPolygons, stripCorners } from "../shared/polygons.ts";
import type { ModelReader } from "../shared/reading.ts";
import { parsePly, type Ply, type PlyProperty } from "./elements.ts";

type Table = Map<string, PlyProperty>;

/** The first of several spellings that the table has in full. */
function columnsOf(table: Table, ...spellings: string[]): PlyProperty[] | undefined {
  return spellings.map((names) => names.split(" ").map((name) => table.get(name)))
    .find((columns): columns is PlyProperty[] => columns.every((column) => column && !column.sizes));
}

function rowsOf(columns: PlyProperty[]): Float32Array {
  const width = columns.length;
  return new Float32Array(columns[0].values.length * width).map((_, i) =>
    columns[i % width].values[Math.floor(i / width)]
  );
}

function colorsOf(table: Table): Float32Array | undefined {
  const columns = columnsOf(table, "red green blue", "r g b", "diffuse_red diffuse_green diffuse_blue");
  if (!columns) return undefined;
  const full = ({ kind }: PlyProperty): number => kind.startsWith("Float") ? 1 : kind === "Uint16" ? 65535 : 255;
  const count = columns[0].values.length;
  const colors = new Float32Array(count * 4).fill(1);

  // Scanners write an alpha of 0 throughout where they mean none.
  const [alpha] = columnsOf(table, "alpha", "diffuse_alpha") ?? [];
  const channels = alpha?.values.some((value) => value > 0) ? [...columns, alpha] : columns;
  for (const [channel, column] of channels.entries()) {
    for (let vertex = 0; vertex < count; vertex++) {
      colors[vertex * 4 + channel] = Math.min(1, Math.max(0, column.values[vertex] / full(column) || 0));
    }
  }
  return colors;
}

/** The vertex at each polygon corner, and the number of corners of each polygon. */
function facesOf({ tables }: Ply, file: string): { rows: Float64Array; sizes: Float64Array } {
  const listOf = (name: string) => tables.get(name)?.get("vertex_indices") ?? tables.get(name)?.get("vertex_index");
  const faces = listOf("face");
  const strips = listOf("tristrips");
  if (faces?.sizes?.length) return { rows: faces.values, sizes: faces.sizes };
  if (!faces?.sizes && tables.get("face")?.values().some(({ values }) => values.length > 0)) {
    throw new ArcstackError("the faces have no list called vertex_indices.", { file });
  }
  const corners: number[] = [];
  let start = 0;
  for (const size of strips?.sizes ?? []) {
    // Within a list, -1 starts a new strip.
    for (let at = start, end = start + size; at <= end; at++) {
      if (at < end && strips!.values[at] !== -1) continue;
      for (const corner of stripCorners(at - start)) corners.push(strips!.values[start + corner]);
      start = Math.min(end, at + 1);
    }
  }
  return { rows: Float64Array.from(corners), sizes: new Float64Array(corners.length / 3).fill(3) };
}

export const readPly: ModelReader = async (file, { warn }) => {
  const ply = parsePly(await file.bytes(), file.name, warn);
  const vertices: Table = ply.tables.get("vertex") ?? new Map();
  const { rows, sizes } = facesOf(ply, file.name);
  const layer = (...spellings: string[]): CornerAttribute | undefined => {
    const columns = columnsOf(vertices, ...spellings);
    return columns && { values: rowsOf(columns), rows };
  };
  const positions = layer("x y z");
  const cornerUvs = ply.tables.get("face")?.get("texcoord")?.values;
  if (!positions?.values.length) throw new ArcstackError("there are no vertices with x, y and z.", { file: file.name });
  const uvs = cornerUvs
    ? { values: Float32Array.from(cornerUvs), rows: rows.map((_, corner) => corner) }
    : layer("s t", "u v", "texture_u texture_v");
  const surface = rows.length === 0
    ? { positions: checkFinite(positions.values, "the points", file.name), triangles: new Uint32Array() }
    : meshOfPolygons(
      { positions, sizes, materials: new Uint8Array(sizes.length), normals: layer("nx ny nz"), uvs },
      { what: "the mesh", file: file.name, warn },
    );
  const mesh = { ...surface, colors: colorsOf(vertices) };
  const model = createModel();
  const texture = uvs && ply.textureName ? await readPicture(file, ply.textureName, { warn }) : undefined;
  const material: Material = { color: texture || mesh.colors ? [1, 1, 1, 1] : DEFAULT_COLOR, texture };
  model.visuals.push(createVisual(model.tree.add(file.stem, WORLD), mesh, { materials: [material] }));
  return model;
};
