import { ArcstackError, quote } from "../../base/errors.ts";
import type { Mesh } from "../../model/geometry.ts";
import { type CornerAttribute, meshOfPolygons } from "../shared/polygons.ts";
import { addBlendShapes } from "./blend_shapes.ts";
import type { FbxDocument, FbxObject } from "./objects.ts";
import { child, type FbxRecord, numbersIn, textIn } from "./records.ts";
import { addInfluences } from "./skin.ts";

export interface FbxGeometry {
  mesh: Mesh;
  /** Behind each of the first morph targets. In-between shapes come after those. */
  channels: FbxObject[];
  /** Behind each joint. */
  clusters: FbxObject[];
}

/** For each polygon corner, its vertex and its polygon. */
interface Corners {
  vertices: Float64Array;
  polygons: Float64Array;
}

function layerOf(
  element: FbxRecord | undefined,
  name: string,
  indexName: string,
  corners: Corners,
): CornerAttribute | undefined {
  if (!element) return undefined;
  const mapping = textIn(element, "MappingInformationType");
  const indices = numbersIn(element, indexName);
  const owners = /^ByVert/.test(mapping) ? corners.vertices : mapping === "ByPolygon" ? corners.polygons : undefined;
  const isIndexed = textIn(element, "ReferenceInformationType").startsWith("Index") && indices.length > 0;
  const rows = corners.vertices.map((_, corner) => {
    const owner = mapping === "AllSame" ? 0 : owners?.[corner] ?? corner;
    return isIndexed ? indices[owner] : owner;
  });
  return { values: Float32Array.from(numbersIn(element, name)), rows };
}

export function readFbxGeometry(geometry: FbxObject, materialCount: number, document: FbxDocument): FbxGeometry {
  const { file, warn } = document;
  const { record } = geometry;
  const origin = { what: `the mesh ${quote(geometry.name)}`, file: file.name, warn };
  const written = numbersIn(record, "PolygonVertexIndex");
  const sizes: number[] = [];
  if (written.at(-1)! >= 0) throw new ArcstackError(`the last polygon of ${origin.what} never ends.`, origin);
  // The last corner of a polygon is written as -index - 1.
  let size = 0;
  const polygons = written.map((index) => {
    size++;
    if (!(index < 0)) return sizes.length;
    sizes.push(size);
    size = 0;
    return sizes.length - 1;
  });
  const corners = { vertices: written.map((index) => index < 0 ? -index - 1 : index), polygons };
  const materials = numbersIn(child(record, "LayerElementMaterial"), "Materials");
  const mesh = meshOfPolygons({
    positions: { values: Float32Array.from(numbersIn(record, "Vertices")), rows: corners.vertices },
    sizes,
    materials: sizes.map((_, polygon) => materials[polygon] ?? materials[0])
      .map((material) => Number.isInteger(material) && material > 0 && material < materialCount ? material : 0),
    normals: layerOf(child(record, "LayerElementNormal"), "Normals", "NormalsIndex", corners),
    uvs: layerOf(child(record, "LayerElementUV"), "UV", "UVIndex", corners),
    colors: layerOf(child(record, "LayerElementColor"), "Colors", "ColorIndex", corners),
  }, origin);

  const channels = addBlendShapes(mesh, geometry, document);
  const clusters = addInfluences(mesh, geometry, document);
  return { mesh, channels, clusters };
}
