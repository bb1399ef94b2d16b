import { ArcstackError, quote } from "../../base/errors.ts";
import { checkLimit } from "../../base/limits.ts";
import { type Mat4, multiply } from "../../math/matrix.ts";
import type { Mesh, MorphTarget, Skin } from "../../model/geometry.ts";
import { checkFinite } from "../shared/checks.ts";
import { type CornerAttribute, influencesOf, type MeshContext, meshOfPolygons } from "../shared/polygons.ts";
import type { FbxDocument, FbxObject } from "./objects.ts";
import { child, type FbxRecord, numbersIn, textIn } from "./records.ts";

export interface FbxGeometry {
  mesh: Mesh;
  /** Behind each morph target, and each joint. */
  channels: FbxObject[];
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

/** The vertices that a shape or cluster lists, which has `width` values for each. */
function listedVertices(object: FbxObject, values: Float64Array, width: number, count: number): Float64Array {
  const vertices = numbersIn(object.record, "Indexes");
  const what = quote(object.name);
  checkFinite(values, what, object.file);
  if (values.length === vertices.length * width && vertices.every((i) => Number.isInteger(i) && i >= 0 && i < count)) {
    return vertices;
  }
  throw new ArcstackError(`the deformer ${what} does not fit its mesh of ${count} vertices.`, object);
}

function morphOf(channel: FbxObject, count: number, { file, warn }: MeshContext): MorphTarget {
  const shapes = channel.linked("Shape");
  const shape = shapes.at(-1);
  const positions = new Float32Array(count * 3);
  if (shapes.length > 1) warn(`${file}: the in-between shapes of ${quote(channel.name)} are left out.`);
  if (shape) {
    const offsets = numbersIn(shape.record, "Vertices");
    listedVertices(shape, offsets, 3, count).forEach((vertex, i) =>
      positions.set(offsets.subarray(i * 3, i * 3 + 3), vertex * 3)
    );
  }
  return { name: channel.name, positions };
}

export function readFbxGeometry(geometry: FbxObject, materialCount: number, { file, warn }: FbxDocument): FbxGeometry {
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

  const count = mesh.positions.length / 3;
  const channels = geometry.linked("BlendShape").flatMap((shapes) => shapes.linked("BlendShapeChannel"));
  checkLimit("fileBytes", channels.length * mesh.positions.byteLength, origin);
  if (channels.length > 0) mesh.morphs = channels.map((channel) => morphOf(channel, count, origin));
  const clusters = geometry.linked("Skin").flatMap((skin) => skin.linked("Cluster")).filter((it) =>
    it.linked("Model").length > 0
  );
  if (clusters.length > 0) {
    const lists = Array.from({ length: count }, () => [] as { joint: number; weight: number }[]);
    clusters.forEach((cluster, joint) => {
      const weights = numbersIn(cluster.record, "Weights");
      listedVertices(cluster, weights, 1, count).forEach((vertex, i) =>
        lists[vertex].push({ joint, weight: weights[i] })
      );
    });
    mesh.influences = influencesOf(lists, clusters.length, origin);
  }
  return { mesh, channels, clusters };
}

/** A cluster's Transform takes the mesh's node to the joint, both as they were bound. */
export function skinOf(clusters: FbxObject[], geometric: Mat4, nodeOf: (joint: FbxObject) => number): Skin {
  const inverseBinds = clusters.flatMap(({ record, name, file }) => {
    const matrix = checkFinite(numbersIn(record, "Transform"), quote(name), file);
    if (matrix.length !== 16) throw new ArcstackError(`the cluster ${quote(name)} has no bind matrix.`, { file });
    return [...multiply(matrix, geometric)];
  });
  return {
    joints: Int32Array.from(clusters, (cluster) => nodeOf(cluster.linked("Model")[0])),
    inverseBinds: Float64Array.from(inverseBinds),
  };
}
