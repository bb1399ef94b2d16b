// A shape, a cluster or a skin lists some of its mesh's vertices, and has values for each.
import { ArcstackError, quote } from "../../base/errors.ts";
import { checkFinite } from "../shared/checks.ts";
import type { FbxDocument, FbxObject } from "./objects.ts";
import { numbersIn } from "./records.ts";

export interface VertexList {
  object: FbxObject;
  /** `width` numbers for each of the object's Indexes. */
  values: Float64Array;
  width: number;
}

/** Calls `visit` with each listed vertex that a mesh of `count` has, and with its place in the list. */
export function forEachListed(
  { object, values, width }: VertexList,
  count: number,
  { omissions }: FbxDocument,
  visit: (vertex: number, index: number) => void,
): void {
  const vertices = numbersIn(object.record, "Indexes");
  const what = `the deformer ${quote(object.name)}`;
  checkFinite(values, what, object.file);
  if (values.length !== vertices.length * width) {
    throw new ArcstackError(
      `${what} lists ${vertices.length} vertices, but values for ${values.length / width}.`,
      object,
    );
  }
  vertices.forEach((vertex, index) => {
    if (Number.isInteger(vertex) && vertex >= 0 && vertex < count) visit(vertex, index);
    else omissions.add("strayVertex", object.name);
  });
}
