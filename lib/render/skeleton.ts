// Which arcs of the tree make a stick figure.
import { cached } from "../core/cached.ts";
import { type Model, playingClips } from "../core/model.ts";
import { WORLD } from "../core/tree.ts";

export interface Bones {
  /** A bone runs from each of these nodes to its parent. */
  ends: number[];
  joints: number[];
}

function bonesTo(model: Model, wanted: (node: number, parent: number) => boolean): Bones {
  const { tree } = model, motions = playingClips(model).flatMap((clip) => clip.motions);
  const moving = tree.subtrees(new Set(motions.map(({ node }) => node)));
  const sliding = new Set(motions.filter((motion) => motion.translation || motion.matrix).map(({ node }) => node));
  const ends = [...tree.names.keys()].filter((node) => {
    const parent = tree.parents[node];
    // What travels freely under a fixed frame is a figure's root, not a limb tied to the origin.
    return parent !== WORLD && (moving[parent] || !sliding.has(node)) && wanted(node, parent);
  });
  return { ends, joints: [...new Set(ends.flatMap((node) => [tree.parents[node], node]))] };
}

/** Every arc or, inside a model with a skin, the arcs between its joints. */
export const allBones: (model: Model) => Bones = cached((model: Model) => {
  const joints = new Set(model.visuals.flatMap(({ skin }) => [...skin?.joints ?? []]));
  return bonesTo(model, (node, parent) => !joints.has(node) || joints.has(parent));
});

/** The limbs that no mesh shows. The groups, cameras and helpers in a model that has meshes are not limbs. */
export const bareBones: (model: Model) => Bones = cached((model: Model) => {
  const { tree, visuals } = model, dressed = new Uint8Array(tree.size), children = new Uint32Array(tree.size);
  const skinned = visuals.flatMap(({ skin }) => [...skin?.joints ?? []]);
  const covered = tree.subtrees(
    new Set([...skinned, ...visuals.flatMap(({ node, mesh }) => typeof mesh === "function" ? [node] : [])]),
  );
  for (const node of [...skinned, ...visuals.map(({ node }) => node)]) dressed[node] = 1;
  const dressedBelow = dressed.slice();
  for (let node = tree.size - 1; node >= 0; node--) {
    if (tree.parents[node] === WORLD) continue;
    dressedBelow[tree.parents[node]] |= dressedBelow[node];
    children[tree.parents[node]]++;
  }
  const turning = new Set([
    ...playingClips(model).flatMap((clip) => clip.motions).flatMap(({ node, rotation }) => rotation ? [node] : []),
    ...model.operations.flatMap(({ nodes, matrix }) => typeof matrix === "function" ? Array.from(nodes) : []),
  ]);
  const bones = bonesTo(model, (node, parent) => {
    if (covered[node] || dressed[parent]) return false;
    return !dressedBelow[parent] || turning.has(parent) && children[parent] === 1 && skinned.length === 0;
  });
  return visuals.length === 0 && bones.ends.length === 0 ? { ends: [], joints: [...tree.names.keys()] } : bones;
});
