// Which arcs of the tree make a stick figure.
import { posedNodes } from "./coordinate_sources.ts";
import { cached } from "../base/cached.ts";
import { type Model, playingClips, skinJointsOf } from "./model.ts";
import { WORLD } from "./tree.ts";

export interface Bones {
  /** A bone runs from each of these nodes to its parent. */
  ends: number[];
  /** The nodes at either end of a bone. */
  joints: number[];
}

function bonesTo(model: Model, wanted: (node: number, parent: number) => boolean): Bones {
  const { tree } = model;
  const motions = playingClips(model).flatMap((clip) => clip.motions);
  const moving = tree.subtrees([...motions.map(({ node }) => node), ...posedNodes(model).keys()]);
  const sliding = new Set(motions.filter((motion) => motion.translation || motion.matrix).map(({ node }) => node));
  for (const node of posedNodes(model).keys()) {
    if (model.joints.movingAt(node).some(({ type }) => type === "slide" || type === "free")) sliding.add(node);
  }
  const ends = [...tree.names.keys()].filter((node) => {
    const parent = tree.parents[node];
    // What travels freely under a fixed frame is a figure's root, not a limb tied to the origin.
    return parent !== WORLD && (moving[parent] || !sliding.has(node)) && wanted(node, parent);
  });
  return { ends, joints: [...new Set(ends.flatMap((node) => [tree.parents[node], node]))] };
}

/** Every arc or, inside a model with a skin, the arcs between its joints. */
export const allBones: (model: Model) => Bones = cached((model: Model) => {
  const joints = skinJointsOf(model);
  return bonesTo(model, (node, parent) => !joints.has(node) || joints.has(parent));
});

/** The frames that a clip, a value or a function of time turns. */
function turningFrames(model: Model): Set<number> {
  return new Set([
    ...posedNodes(model).keys(),
    ...playingClips(model).flatMap((clip) => clip.motions).flatMap(({ node, rotation }) => rotation ? [node] : []),
    ...model.operations.flatMap(({ nodes, matrix }) => typeof matrix === "function" ? Array.from(nodes) : []),
  ]);
}

/** Flags the nodes that a skin or a boolean's mesh covers, with all below them. */
function coveredNodes({ tree, visuals }: Model, skinJoints: number[]): Uint8Array {
  const remeshed = visuals.filter(({ mesh }) => typeof mesh === "function").map(({ node }) => node);
  return tree.subtrees([...skinJoints, ...remeshed]);
}

/** The limbs that no mesh shows. The groups, cameras and helpers in a model that has meshes are not limbs. */
export const bareBones: (model: Model) => Bones = cached((model: Model) => {
  const { tree, visuals } = model;
  const skinJoints = [...skinJointsOf(model)];
  const turning = turningFrames(model);
  const covered = coveredNodes(model, skinJoints);

  // Flag the nodes that a mesh shows.
  const hasMesh = new Uint8Array(tree.size);
  for (const node of skinJoints) hasMesh[node] = 1;
  for (const { node } of visuals) hasMesh[node] = 1;

  // From the leaves up, count each node's children and note whether there is a mesh at or below it.
  const hasMeshBelow = hasMesh.slice();
  const childCounts = new Uint32Array(tree.size);
  for (let node = tree.size - 1; node >= 0; node--) {
    const parent = tree.parents[node];
    if (parent === WORLD) continue;
    hasMeshBelow[parent] |= hasMeshBelow[node];
    childCounts[parent]++;
  }

  // With many joints and few meshes, it is a stick figure that carries things. Otherwise a mesh on a fixed leaf shows
  // the frame above: in glTF that is how a mesh gets a matrix of its own.
  const isStickFigure = turning.size > 2 * visuals.length;
  if (!isStickFigure) {
    for (const { node } of visuals) {
      const isFixedLeaf = childCounts[node] === 0 && !turning.has(node);
      if (isFixedLeaf && tree.parents[node] !== WORLD) hasMesh[tree.parents[node]] = 1;
    }
  }

  const bones = bonesTo(model, (node, parent) => {
    if (covered[node] || hasMesh[parent]) return false;
    if (!hasMeshBelow[parent]) return true;
    return turning.has(parent) && skinJoints.length === 0 && (isStickFigure || childCounts[parent] === 1);
  });

  // A model with nothing else to draw gets a joint at each frame.
  if (visuals.length === 0 && bones.ends.length === 0) return { ends: [], joints: [...tree.names.keys()] };
  return bones;
});
