// A skin has a cluster for each joint, which lists the vertices that the joint moves.
import { ArcstackError, quote } from "../../base/errors.ts";
import { type Mat4, multiply } from "../../math/matrix.ts";
import type { Mesh, Skin } from "../../model/geometry.ts";
import { checkFinite } from "../shared/checks.ts";
import { influencesOf } from "../shared/polygons.ts";
import type { FbxDocument, FbxObject } from "./objects.ts";
import { child, numbersIn, textIn } from "./records.ts";
import { forEachListed } from "./vertex_lists.ts";

/** For each vertex, how much of it is skinned by dual quaternions. Undefined if none is. */
function dualQuaternionShares(skins: FbxObject[], count: number, document: FbxDocument): Float32Array | undefined {
  const shares = new Float32Array(count);
  for (const object of skins) {
    if (textIn(object.record, "SkinningType") === "DualQuaternion") shares.fill(1);
    const values = numbersIn(object.record, "BlendWeights");
    if (values.length === 0 || !child(object.record, "Indexes")) continue;
    forEachListed({ object, values, width: 1 }, count, document, (vertex, index) => {
      shares[vertex] = Math.min(1, Math.max(0, values[index]));
    });
  }
  return shares.some((share) => share > 0) ? shares : undefined;
}

/** A cluster with no joint, or with neither weights nor a bind matrix, plays no part. */
function isUsed(cluster: FbxObject): boolean {
  const hasContent = ["Weights", "Transform"].some((name) => numbersIn(cluster.record, name).length > 0);
  return hasContent && cluster.linked("Model").length > 0;
}

/** Gives a mesh the weights of its skins. Returns the cluster behind each joint. */
export function addInfluences(mesh: Mesh, geometry: FbxObject, document: FbxDocument): FbxObject[] {
  const skins = geometry.linked("Skin");
  const clusters = [...new Set(skins.flatMap((skin) => skin.linked("Cluster")))].filter(isUsed);
  if (clusters.length === 0) return clusters;
  const count = mesh.positions.length / 3;
  const lists = Array.from({ length: count }, () => [] as { joint: number; weight: number }[]);
  clusters.forEach((object, joint) => {
    const values = numbersIn(object.record, "Weights");
    forEachListed({ object, values, width: 1 }, count, document, (vertex, index) => {
      lists[vertex].push({ joint, weight: values[index] });
    });
  });

  // The link mode Total1 differs from the usual one only where the weights do not sum to 1.
  const modes = clusters.map(({ record }) => textIn(record, "Mode"));
  const sums = lists.map((list) => list.reduce((sum, { weight }) => sum + weight, 0));
  const isPartial = sums.some((sum) => sum !== 0 && Math.abs(sum - 1) > 1e-3);
  if (modes.includes("Additive") || (modes.includes("Total1") && isPartial)) {
    document.omissions.add("linkMode", geometry.name || clusters[0].name);
  }

  const context = { what: `the mesh ${quote(geometry.name)}`, file: geometry.file, warn: document.warn };
  mesh.influences = influencesOf(lists, clusters.length, context);
  const shares = dualQuaternionShares(skins, count, document);
  if (shares) mesh.influences.dualQuaternion = shares;
  return clusters;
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
