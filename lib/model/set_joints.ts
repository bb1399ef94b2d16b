// Gives a node joints in place of those that it has.
import { type Polynomial, polynomialAt } from "../math/polynomial.ts";
import { createJoint, type JointSpec, placeJoints } from "./add_joints.ts";
import { restArcOf } from "./joint_arcs.ts";
import { followersInOrder, type Joint, JointSet } from "./joints.ts";
import type { Model } from "./model.ts";
import { renumberParts, SAME_INDICES } from "./renumber.ts";

/** A joint whose leader is still a name. `setJoints` needs the full one. */
export type LinkedSpec = JointSpec & { follows?: { leader: string; by: Polynomial } };

/**
 * Swaps a node's coordinates for those of new joints, in the same place of the list. One that keeps its name keeps its
 * value, its keys and its followers.
 */
function replaceCoordinates(model: Model, node: number, specs: JointSpec[]): Joint[] {
  const old = model.joints;
  const { before, after } = old.byNode.get(node)!;

  // Make the new list. The others' names go in first, so that they keep them.
  const scratch = { ...model, joints: new JointSet() };
  for (const other of old.coordinates.filter((one) => one.node !== node)) scratch.joints.addCoordinate(other);
  const firstNew = scratch.joints.coordinates.length;
  const joints = specs.map((spec) => createJoint(scratch, node, spec));
  const fresh = scratch.joints.coordinates.slice(firstNew);
  const firstOld = old.coordinates.findIndex((one) => one.node === node);
  const place = firstOld < 0 ? firstNew : firstOld;
  const order = scratch.joints.coordinates.slice(0, firstNew).toSpliced(place, 0, ...fresh);
  const indexOf = new Map(order.map(({ name, kind }, index) => [`${kind} ${name}`, index]));
  const coordinate = (index: number) => indexOf.get(`${old.coordinates[index].kind} ${old.coordinates[index].name}`);

  // All that refers to a coordinate follows. The node's motions were made for the old joints.
  const { coordinates, jointedArcs, ...parts } = renumberParts(model, { ...SAME_INDICES, coordinate });
  Object.assign(model, parts);
  for (const clip of model.clips) clip.motions = clip.motions.filter((one) => one.node !== node || !one.movesJoints);
  model.joints = new JointSet();
  const others = coordinates.filter((one) => one.node !== node);
  for (const one of others.toSpliced(place, 0, ...fresh)) model.joints.addCoordinate(one);
  for (const [jointed, arc] of jointedArcs) model.joints.byNode.set(jointed, arc);
  model.joints.byNode.set(node, { before, after, joints: [] });
  return joints.map((joint) => ({ ...joint, coordinate: joint.coordinate - firstNew + place }));
}

/** A follower's default comes from its leader's, which may have changed. */
function updateFollowers({ joints, tree }: Model): void {
  const { coordinates } = joints;
  for (const index of followersInOrder(joints)) {
    const { leader, by } = coordinates[index].follows!;
    const value = polynomialAt(by, coordinates[leader].default);
    if (value === coordinates[index].default) continue;
    coordinates[index] = { ...coordinates[index], default: value };
    tree.arc(coordinates[index].node).set(restArcOf(joints, coordinates[index].node));
  }
}

/** The model's tree and joints may be changed. The leaders must exist by then, and form no cycle. */
export function setJoints(model: Model, node: number, specs: LinkedSpec[]): void {
  const hadJoints = model.joints.byNode.has(node);
  const joints = hadJoints
    ? replaceCoordinates(model, node, specs)
    : specs.map((spec) => createJoint(model, node, spec));
  placeJoints(model, node, joints);

  const { coordinates } = model.joints;
  for (const [i, { follows }] of specs.entries()) {
    if (!follows) continue;
    const { coordinate } = joints[i];
    const leader = model.joints.named(follows.leader)!;
    coordinates[coordinate] = { ...coordinates[coordinate], follows: { leader, by: follows.by } };
  }
  model.tree.arc(node).set(restArcOf(model.joints, node));
  if (joints.length === 0) model.joints.byNode.delete(node);
  if (hadJoints) updateFollowers(model);
}
