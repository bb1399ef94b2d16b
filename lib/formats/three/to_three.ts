import { instantAt, rigOf } from "../../core/instant.ts";
import type { Model } from "../../core/model.ts";
import { Object3D } from "../../deps/three.ts";

export function toThree(model: Model): Object3D {
  const root = new Object3D(), { tree } = model, { matrices } = instantAt(model, 0), objects: Object3D[] = [];
  rigOf(model).arcsInto(matrices, 0);
  tree.names.forEach((name, node) => {
    const object = objects[node] = Object.assign(new Object3D(), { name });
    object.matrix.fromArray(matrices, node * 16).decompose(object.position, object.quaternion, object.scale);
    (objects[tree.parents[node]] ?? root).add(object);
  });
  return root;
}
