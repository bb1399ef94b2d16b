import { quote } from "../../base/errors.ts";
import type { XmlElement } from "../../codecs/xml/parse.ts";
import type { Mesh } from "../../model/geometry.ts";
import { type CornerAttribute, type MeshContext, meshOfPolygons, stripCorners } from "../shared/polygons.ts";
import { childOf, childrenOf, type Collada, inputOf } from "./document.ts";

const SURFACES = new Set(["triangles", "polylist", "polygons", "tristrips", "trifans"]);

export interface ColladaGeometry {
  mesh: Mesh;
  /** The symbol of each material number. */
  symbols: string[];
}

/** A primitive's indices, `stride` to a corner, and the number of corners of each polygon. */
interface Primitive {
  element: XmlElement;
  indices: ArrayLike<number>;
  stride: number;
  sizes: number[];
}

export function meshContextOf({ file, warn }: Collada, { attributes }: XmlElement): MeshContext {
  return { what: `the mesh ${quote(attributes.name ?? attributes.id ?? "")}`, file, warn };
}

function primitiveOf(collada: Collada, element: XmlElement): Primitive {
  const stride =
    childrenOf(element, "input").reduce((most, input) => Math.max(most, collada.count(input, "offset", 0)), 0) + 1;
  const holed = childrenOf(element, "ph").flatMap((polygon) => childrenOf(polygon, "p"));
  if (holed.length > 0) collada.warn(`${collada.file}:${element.line}: the holes in these polygons are filled.`);
  let lists = [...childrenOf(element, "p"), ...holed].map(collada.numbers);
  if (element.name === "tristrips") {
    lists = lists.map((list) =>
      Float64Array.from(
        stripCorners(list.length / stride).flatMap((at) => [...list.subarray(at * stride, (at + 1) * stride)]),
      )
    );
  }
  const isTriangles = element.name === "triangles" || element.name === "tristrips";
  const indices = lists.length === 1 ? lists[0] : lists.flatMap((list) => Array.from(list));
  const counts = childOf(element, "vcount");
  const sizes = isTriangles
    ? new Array(Math.floor(indices.length / stride / 3)).fill(3)
    : counts
    ? [...collada.numbers(counts)]
    : lists.map(({ length }) => length / stride);
  const declared = element.name === "tristrips" ? 0 : collada.count(element, "count", 0);
  const corners = sizes.reduce((sum, size) => Number.isInteger(size) && size >= 0 ? sum + size : NaN, 0);
  if (corners * stride !== indices.length || sizes.length < declared) {
    throw collada.error(`the ${indices.length} indices of this <${element.name}> do not fit its counts.`, element);
  }
  return { element, indices, stride, sizes };
}

/** `width` numbers of each row, with 1 for those that the source lacks. */
function rowsOf(collada: Collada, source: XmlElement, width: number): Float32Array {
  const { values, width: stride } = collada.source(source);
  const out = new Float32Array(values.length / stride * width);
  return out.map((_, i) => i % width < stride ? values[Math.floor(i / width) * stride + i % width] : 1);
}

/** One table from the sources that the primitives use for a semantic. */
function layerOf(
  collada: Collada,
  primitives: Primitive[],
  semantic: string,
  width: number,
): CornerAttribute | undefined {
  const starts = new Map<XmlElement, number>();
  const tables: Float32Array[] = [];
  const rows: number[] = [];
  let total = 0;
  for (const { element, indices, stride } of primitives) {
    const byVertex = inputOf(element, "VERTEX");
    const own = inputOf(element, semantic);
    if (!byVertex) throw collada.error(`<${element.name}> has no VERTEX input.`, element);
    const input = own ?? inputOf(collada.follow(byVertex, "vertices"), semantic);
    const source = input && collada.follow(input, "source");
    if (source && !starts.has(source)) {
      starts.set(source, total);
      total += tables[tables.push(rowsOf(collada, source, width)) - 1].length / width;
    }
    const start = source && starts.get(source);
    for (let at = collada.count(own ?? byVertex, "offset", 0); at < indices.length; at += stride) {
      rows.push(start === undefined || indices[at] < 0 ? -1 : start + indices[at]);
    }
  }
  const values = new Float32Array(total * width);
  let at = 0;
  for (const table of tables) {
    values.set(table, at);
    at += table.length;
  }
  return tables.length > 0 ? { values, rows } : undefined;
}

export function positionsOf(collada: Collada, geometry: XmlElement): Float32Array {
  const vertices = childOf(geometry, "mesh", "vertices");
  return vertices ? rowsOf(collada, collada.input(vertices, "POSITION"), 3) : new Float32Array();
}

export function readColladaGeometry(collada: Collada, geometry: XmlElement): ColladaGeometry {
  const elements = childOf(geometry, "mesh")?.children ?? [];
  const origin = meshContextOf(collada, geometry);
  if (elements.length === 0 || elements.some(({ name }) => name.startsWith("line"))) {
    collada.warn(`${collada.file}:${geometry.line}: the lines and curves of ${origin.what} are left out.`);
  }
  const primitives = elements.filter(({ name, children }) => SURFACES.has(name) && children.length > 0)
    .map((element) => primitiveOf(collada, element));
  const symbolOf = ({ element }: Primitive): string => element.attributes.material ?? "";
  const symbols = [...new Set(primitives.map(symbolOf))];
  const mesh = meshOfPolygons({
    positions: layerOf(collada, primitives, "POSITION", 3) ?? { values: positionsOf(collada, geometry), rows: [] },
    sizes: primitives.flatMap(({ sizes }) => sizes),
    materials: primitives.flatMap((primitive) =>
      new Array(primitive.sizes.length).fill(symbols.indexOf(symbolOf(primitive)))
    ),
    normals: layerOf(collada, primitives, "NORMAL", 3),
    uvs: layerOf(collada, primitives, "TEXCOORD", 2),
    colors: layerOf(collada, primitives, "COLOR", 4),
  }, origin);
  return { mesh, symbols };
}
