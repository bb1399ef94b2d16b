// The joints that a user gives a frame.
import { ArcstackError, quote, UsageError } from "../../base/errors.ts";
import { warnOfIdle } from "../../base/idle_options.ts";
import { checkOptions, withDefaults } from "../../base/options.ts";
import { printWarning } from "../../io/messages.ts";
import { axisVector } from "../../math/axis.ts";
import { polynomialAt } from "../../math/polynomial.ts";
import { coordinatesFor } from "../../model/add_joints.ts";
import { findCoordinate } from "../../model/coordinate_names.ts";
import { coordinateName } from "../../model/joints.ts";
import type { Model } from "../../model/model.ts";
import type { LinkedSpec } from "../../model/set_joints.ts";
import type { JointOptions } from "../option_types.ts";
import { JOINT_OPTIONS } from "../options.ts";

export function toUserJoint(given: JointOptions): LinkedSpec {
  const options = checkOptions("a joint", JOINT_OPTIONS, given ?? null);
  const { name, range, locked, follows, polynomial } = options;
  const { type, axis, multiplier, offset } = withDefaults(JOINT_OPTIONS, options);
  const hasAxis = type === "hinge" || type === "slide";
  if (!hasAxis && (range || follows !== undefined)) {
    throw new UsageError(`a ${type} joint can have no range and no leader. Give the frame a list of hinges instead.`);
  }

  const noAxis = !hasAxis && `a ${type} joint has no single axis`;
  const noLeader = follows === undefined && "the joint follows no other";
  const notLinear = noLeader || (polynomial && "the polynomial says how it follows");
  warnOfIdle(JOINT_OPTIONS, options, [
    ["axis", noAxis],
    ["default", noAxis || (follows !== undefined && "a follower takes it from its leader")],
    ["polynomial", noLeader],
    ["multiplier", notLinear],
    ["offset", notLinear],
  ], printWarning);
  return {
    type,
    name,
    axis: axisVector(axis),
    range: range && [...range],
    default: options.default,
    locked,
    follows: follows === undefined ? undefined : { leader: follows, by: polynomial?.slice() ?? [offset, multiplier] },
  };
}

/** Refuses a name that a joint of another frame has, or that two of these have. */
function checkNames(model: Model, node: number, joints: LinkedSpec[], names: string[][]): void {
  const seen = new Set<string>();
  for (const [i, { name }] of joints.entries()) {
    for (const own of name === undefined ? [] : names[i]) {
      const other = model.joints.coordinates[model.joints.named(own) ?? -1];
      if (seen.has(own) || (other && other.node !== node)) {
        throw new ArcstackError(`there is already a coordinate ${quote(own)}. Give the joint another name.`);
      }
      seen.add(own);
    }
  }
}

/**
 * Checks the joints that are to replace those of a node, which may be yet to come. Returns them with the full name of
 * each leader, and with the default of each follower.
 */
export function resolveJoints(model: Model, node: number, frameName: string, joints: LinkedSpec[]): LinkedSpec[] {
  const { coordinates } = model.joints;
  const names = joints.map((joint) =>
    coordinatesFor(frameName, node, joint).map(({ stem, part }) => coordinateName(stem, part))
  );
  checkNames(model, node, joints, names);

  // A leader is one of the new joints, or else is on another frame.
  const newJointNamed = (name: string): LinkedSpec | undefined => joints[names.findIndex((own) => own[0] === name)];
  const leaderOf = (name: string): string => {
    const joint = newJointNamed(name);
    if (joint && (joint.type === "hinge" || joint.type === "slide")) return name;
    const leader = joint ? undefined : coordinates[findCoordinate(model, name)];
    if (leader && leader.kind !== "quaternion" && leader.node !== node) return leader.name;
    throw new ArcstackError(`a joint cannot follow ${quote(name)}. Name a hinge or a slide that the scene keeps.`);
  };

  // Walk up from a coordinate through its leaders, as they will be.
  const defaultOf = (name: string, visited: string[]): number => {
    if (visited.includes(name)) {
      const cycle = [...visited.slice(visited.indexOf(name)), name].map(quote).join(" -> ");
      throw new ArcstackError(`joints would follow each other in a cycle: ${cycle}. Break it.`);
    }
    const joint = newJointNamed(name);
    const old = coordinates[model.joints.named(name) ?? -1];
    const oldFollows = old?.follows && old.node !== node &&
      { ...old.follows, leader: coordinates[old.follows.leader].name };
    const follows = joint ? joint.follows : oldFollows;
    if (!follows) return (joint ?? old).default ?? 0;
    return polynomialAt(follows.by, defaultOf(joint ? leaderOf(follows.leader) : follows.leader, [...visited, name]));
  };

  return joints.map((joint, i) => {
    const { follows } = joint;
    if (!follows) return joint;
    const leader = leaderOf(follows.leader);
    return {
      ...joint,
      default: polynomialAt(follows.by, defaultOf(leader, [names[i][0]])),
      follows: { ...follows, leader },
    };
  });
}
