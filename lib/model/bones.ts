// Which arcs of the tree make a stick figure.
import { cached } from "../base/cached.ts";
import { type Model, playingClips } from "./model.ts";
import { WORLD } from "./tree.ts";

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

/** The frames that a clip or a function of time turns. */
function turningFrames(model: Model): Set<number> {
  return new Set([
    ...playingClips(model).flatMap((clip) => clip.motions).flatMap(({ node, rotation }) => rotation ? [node] : []),
    ...model.operations.flatMap(({ nodes, matrix }) => typeof matrix === "function" ? Array.from(nodes) : []),
  ]);
}

/** The limbs that no mesh shows. The groups, cameras and helpers in a model that has meshes are not limbs. */
export const bareBones: (model: Model) => Bones = cached((model: Model) => {
  const { tree, visuals } = model, dressed = new Uint8Array(tree.size), children = new Uint32Array(tree.size);
  const skinned = visuals.flatMap(({ skin }) => [...skin?.joints ?? []]), turning = turningFrames(model);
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
  // With many joints and few meshes it is a stick figure that carries props.
  const carriesProps = turning.size > 2 * visuals.length;
  // Otherwise a mesh on a fixed leaf shows the frame above: in glTF that is how a mesh gets a matrix of its own.
  for (const { node } of carriesProps ? [] : visuals) {
    if (children[node] === 0 && !turning.has(node) && tree.parents[node] !== WORLD) dressed[tree.parents[node]] = 1;
  }
  const bones = bonesTo(model, (node, parent) => {
    if (covered[node] || dressed[parent]) return false;
    if (!dressedBelow[parent]) return true;
    return turning.has(parent) && skinned.length === 0 && (carriesProps || children[parent] === 1);
  });
  return visuals.length === 0 && bones.ends.length === 0 ? { ends: [], joints: [...tree.names.keys()] } : bones;
});
