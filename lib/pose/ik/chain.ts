// Which joints a reach may move.
import { eulerHingesAt } from "../../model/euler_joints.ts";
import { cached } from "../../base/cached.ts";
import { length, vectorAt } from "../../math/vector.ts";
import { followersInOrder, type Joint } from "../../model/joints.ts";
import { type Model, skinJointsOf } from "../../model/model.ts";
import type { Reach } from "../../model/reach.ts";

/** The frames from the top of a reach's chain down to its end, and what may move on them. */
export interface Chain {
  nodes: number[];
  /** Of the joints that the model states. A follower is among them, and a quaternion is there by its qx. */
  coordinates: number[];
  /** The frames that have no joints and act as if they had one. */
  assumed: Map<number, "ball" | "free">;
}

/** A fork is a figure's hips, not a hand with fingers, if the bones below it are so many times longer than those above. */
const HIPS_RATIO = 2;

/** The frames of a path that count as ball joints: the bones of a skin, or all the frames of a tree with no joints. */
function ballNodes(model: Model, path: number[]): number[] {
  const { tree, joints } = model;
  const bones = skinJointsOf(model);
  const jointless = path.filter((node) => !joints.byNode.has(node));
  const firstBone = jointless.findIndex((node) => bones.has(node));
  if (firstBone >= 0) return jointless.slice(firstBone);
  if (jointless.length < path.length) return [];
  const inside = tree.subtrees([path[0]]);
  return [...joints.byNode.keys()].some((node) => inside[node]) ? [] : path;
}

/** The first of some ball joints from which the limbs of a figure branch, if there is one. */
function hipsAmong({ tree }: Model, balls: number[]): number | undefined {
  // From the leaves up, sum the bones below each node, and count its branches. A leaf, such as a mesh, is no branch.
  const boneLength = (node: number): number => length(vectorAt(tree.arcs, node * 16 + 12));
  const lengthBelow = new Float64Array(tree.size);
  const branches = new Uint32Array(tree.size);
  for (let node = tree.size - 1; node > balls[0]; node--) {
    const parent = tree.parents[node];
    if (parent < 0) continue;
    lengthBelow[parent] += lengthBelow[node] + boneLength(node);
    if (lengthBelow[node] > 0) branches[parent]++;
  }

  let lengthAbove = 0;
  for (const node of balls) {
    if (node !== balls[0]) lengthAbove += boneLength(node);
    if (branches[node] > 1) return lengthBelow[node] > HIPS_RATIO * lengthAbove ? node : undefined;
  }
  return undefined;
}

function isListed({ joints }: Model, { coordinate }: Joint): boolean {
  return !joints.coordinates[coordinate].unlisted;
}

/** Whether a frame's joints let it travel, as a floating base does. Slides alone, with one part on them, are a gantry. */
function travels(model: Model, node: number): boolean {
  const joints = model.joints.movingAt(node).filter((joint) => isListed(model, joint));
  if (joints.some(({ type }) => type === "free")) return true;
  const slides = joints.filter(({ type, coordinate }) => {
    return type === "slide" && model.joints.coordinates[coordinate].kind === "length";
  });
  if (slides.length < 2) return false;
  const childCount = model.tree.parents.subarray(0, model.tree.size).filter((parent) => parent === node).length;
  return joints.length > slides.length || childCount > 1;
}

/** The coordinates of a joint that may move. With `turnsOnly`, it may not travel. */
function freedomsOf({ type, coordinate }: Joint, turnsOnly: boolean): number[] {
  if (type === "free") return turnsOnly ? [coordinate + 3] : [0, 1, 2, 3].map((part) => coordinate + part);
  return type === "slide" && turnsOnly ? [] : [coordinate];
}

export function chainOf(model: Model, reach: Reach): Chain {
  const { tree, joints } = model;
  const lineage = tree.lineage(reach.node);
  const path = lineage.slice(lineage.indexOf(reach.space) + 1);
  const balls = ballNodes(model, path);
  const listedAt = (node: number): Joint[] => joints.movingAt(node).filter((joint) => isListed(model, joint));

  // Find the root, which carries the whole figure.
  const movable = path.filter((node) => balls.includes(node) || listedAt(node).length > 0);
  let root = balls.length > 0 ? hipsAmong(model, balls) : undefined;
  if (movable.length > 0 && travels(model, movable[0])) root = movable[0];

  // The chain starts where the user said, or else below the root. The root moves if nothing else can.
  const isRootOnly = root !== undefined && root === movable.at(-1);
  const belowRoot = root === undefined ? movable[0] : movable[movable.indexOf(root) + 1];
  const named = path.includes(reach.from!) ? reach.from : undefined;
  const top = named ?? (isRootOnly ? root : belowRoot) ?? reach.node;
  const nodes = path.slice(path.indexOf(top));

  // Only the top of a chain may travel: a capture often gives every bone three slides, which would stretch it.
  const coordinates = nodes.flatMap((node) => {
    const own = movable.length === 0 && node === reach.node ? joints.movingAt(node) : listedAt(node);
    const turnsOnly = node !== top && travels(model, node);
    return own.flatMap((joint) => freedomsOf(joint, turnsOnly));
  });
  const assumed: Chain["assumed"] = new Map();
  for (const node of nodes) {
    if (balls.includes(node) && !reach.lockedNodes.includes(node)) {
      assumed.set(node, node === root && isRootOnly ? "free" : "ball");
    }
  }
  return { nodes, coordinates, assumed };
}

/** A coordinate, the one that it follows, and so on. */
function withLeaders({ joints }: Model, coordinate: number): number[] {
  const line = [coordinate];
  for (let follows = joints.coordinates[coordinate].follows; follows;) {
    line.push(follows.leader);
    follows = joints.coordinates[follows.leader].follows;
  }
  return line;
}

/** The coordinates that a reach changes by itself: the leaders of its chain, but for those that are locked. */
export function freeCoordinates(model: Model, reach: Reach, chain: Chain): number[] {
  const { coordinates } = model.joints;
  const isLocked = (index: number): boolean => {
    const parts = coordinates[index].kind === "quaternion" ? [0, 1, 2, 3] : [0];
    return Boolean(coordinates[index].locked) || parts.some((part) => reach.locks.includes(index + part));
  };
  const lines = chain.coordinates.map((coordinate) => withLeaders(model, coordinate));
  return lines.filter((line) => !line.some(isLocked)).map((line) => line[line.length - 1]);
}

/** What all the reaches of a model move. */
export interface ReachPlan {
  /** The coordinates that are solved for, in order. */
  free: number[];
  /** The coordinates that follow those, each after its leader. */
  followers: number[];
  assumed: Chain["assumed"];
  /** By node, three hinges that are solved as one ball, which has no gimbal lock. They are not among `free`. */
  eulerHinges: Map<number, Joint[]>;
  /** The nodes of all chains, and any others that a free coordinate or a follower moves. */
  moved: Set<number>;
}

export const reachPlanOf: (model: Model) => ReachPlan = cached((model: Model) => {
  const { coordinates } = model.joints;
  const free = new Set<number>();
  const assumed: Chain["assumed"] = new Map();
  const moved = new Set<number>();
  for (const reach of model.reaches) {
    const chain = chainOf(model, reach);
    for (const node of chain.nodes) moved.add(node);
    for (const coordinate of freeCoordinates(model, reach, chain)) free.add(coordinate);
    for (const [node, type] of chain.assumed) {
      if (assumed.get(node) !== "free") assumed.set(node, type);
    }
  }

  // A lock holds for all reaches, as they are solved together.
  for (const lock of model.reaches.flatMap(({ locks }) => locks)) free.delete(withLeaders(model, lock).at(-1)!);
  for (const node of model.reaches.flatMap(({ lockedNodes }) => lockedNodes)) assumed.delete(node);
  const isFollower = (index: number): boolean => free.has(withLeaders(model, index).at(-1)!);
  const followers = free.size > 0 ? followersInOrder(model.joints).filter(isFollower) : [];
  for (const coordinate of [...free, ...followers]) moved.add(coordinates[coordinate].node);

  // Three hinges make a ball if nothing limits them or depends on them.
  const leaders = new Set(followers.map((follower) => coordinates[follower].follows!.leader));
  const isUnbound = ({ coordinate }: Joint): boolean => {
    return free.has(coordinate) && !coordinates[coordinate].range && !leaders.has(coordinate);
  };
  const eulerHinges = new Map<number, Joint[]>();
  for (const node of moved) {
    const hinges = eulerHingesAt(model.joints, node);
    if (!hinges?.every(isUnbound)) continue;
    eulerHinges.set(node, hinges);
    for (const { coordinate } of hinges) free.delete(coordinate);
  }
  return { free: [...free].sort((a, b) => a - b), followers, assumed, eulerHinges, moved };
});
