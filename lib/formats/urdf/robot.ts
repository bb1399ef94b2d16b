// A URDF's links and joints, checked to form a tree.
import { quote, type Warn } from "../../base/errors.ts";
import { parseNumber } from "../../base/parse_number.ts";
import { suggestion } from "../../base/suggestions.ts";
import type { Element } from "../../codecs/xml/element.ts";
import type { Mat4 } from "../../math/matrix.ts";
import { length, normalize, type Vec3 } from "../../math/vector.ts";
import { originIn } from "./origin.ts";

const JOINT_TYPES = ["revolute", "continuous", "prismatic", "fixed", "floating", "planar", "spherical"] as const;

export interface UrdfJoint {
  name: string;
  type: typeof JOINT_TYPES[number];
  /** A unit vector in the child link's axes. */
  axis: Vec3;
  /** Radians or metres. */
  limits?: [lower: number, upper: number];
  /** The joint's value is `multiplier` times that of another joint, plus `offset`. */
  mimic?: { joint: string; multiplier: number; offset: number };
  parent: string;
  child: string;
  origin: Mat4;
  element: Element;
}

function hasOneAxis({ type }: Pick<UrdfJoint, "type">): boolean {
  return type === "revolute" || type === "continuous" || type === "prismatic";
}

function jointOf(element: Element, robot: Element, warn: Warn): UrdfJoint {
  const name = element.text("name");
  const word = element.text("type");
  const type = JOINT_TYPES.find((known) => known === word.toLowerCase());
  if (!type) throw element.error(`${quote(word)} is not a type of joint.${suggestion(word, JOINT_TYPES)}`);
  const [parent, child] = ["parent", "child"].map((tag) => {
    const link = element.first(tag)?.text("link");
    if (link === undefined) throw element.error(`joint ${quote(name)} has no <${tag}>. Add one.`);
    return link;
  });
  const moves = hasOneAxis({ type });
  const usesAxis = moves || type === "planar";
  const axis = (usesAxis && element.first("axis")?.vector("xyz", [1, 0, 0])) || [1, 0, 0] as Vec3;
  if (!(length(axis) > 0 && length(axis) < Infinity)) {
    throw element.error(`the axis of joint ${quote(name)} has no direction. Give it one.`);
  }
  const limit = moves && type !== "continuous" ? element.first("limit") : undefined;
  const mimic = moves ? element.first("mimic") : undefined;
  // A limit that is infinite or not a number is no reason to refuse the robot.
  const [lower, upper] = ["lower", "upper"].map((side) => parseNumber(limit?.optional(side) ?? "0"));
  return {
    name,
    type,
    parent,
    child,
    origin: originIn(element, robot, warn),
    axis: normalize(axis),
    limits: lower < upper ? [lower, upper] : undefined,
    mimic: mimic &&
      { joint: mimic.text("joint"), multiplier: mimic.number("multiplier", 1), offset: mimic.number("offset", 0) },
    element,
  };
}

function byName(robot: Element, tag: string): Map<string, Element> {
  const named = new Map<string, Element>();
  for (const element of robot.all(tag)) {
    const name = element.text("name");
    const earlier = named.get(name);
    if (earlier) {
      throw element.error(`there is already a ${tag} ${quote(name)}, on line ${earlier.xml.line}. Rename one.`);
    }
    named.set(name, element);
  }
  return named;
}

/** Items in depth-first order from those that have no parent. One that is not reached is in, or hangs from, a cycle. */
function parentsFirst(
  names: string[],
  parentOf: (name: string) => string | undefined,
  refuse: (cycle: string[]) => Error,
): string[] {
  const children = Map.groupBy(names, parentOf);
  const order: string[] = [];
  const pending = children.get(undefined)?.toReversed() ?? [];
  while (pending.length > 0) {
    const name = pending.pop()!;
    order.push(name);
    for (const child of children.get(name)?.toReversed() ?? []) pending.push(child);
  }
  if (order.length === names.length) return order;
  const reached = new Set(order);
  const walked = new Set<string>();
  let name = names.find((one) => !reached.has(one))!;
  for (; !walked.has(name); name = parentOf(name)!) walked.add(name);
  throw refuse([...[...walked].slice([...walked].indexOf(name)), name]);
}

function chain(names: string[]): string {
  return names.slice(0, 8).map(quote).join(" -> ") + (names.length > 8 ? " -> ..." : "");
}

export interface Robot {
  /** Parents first. A `world` that joints name but no `<link>` declares has no element. */
  links: { name: string; element?: Element; joint?: UrdfJoint }[];
  /** In the file's order. */
  joints: UrdfJoint[];
  /** Each joint's value in the robot's own pose, by name: 0, unless it mimics another with an offset. */
  rests: Map<string, number>;
}

export function robotOf(root: Element, warn: Warn): Robot {
  const links: Map<string, Element | undefined> = byName(root, "link");
  const into = new Map<string, UrdfJoint>();
  if (links.size === 0) {
    const isSrdf = root.first("group") ?? root.first("disable_collisions");
    throw root.error(
      `the robot has no <link>.${isSrdf ? " This is an SRDF file: load the URDF that it belongs to." : ""}`,
    );
  }
  const joints = new Map([...byName(root, "joint")].map(([name, element]) => [name, jointOf(element, root, warn)]));
  for (const joint of joints.values()) {
    const { name, parent, child, mimic, element } = joint;
    if (parent === "world" && !links.has(parent)) links.set(parent, undefined);
    for (const link of [parent, child]) {
      if (!links.has(link)) {
        throw element.error(
          `joint ${quote(name)} names the unknown link ${quote(link)}.${suggestion(link, links.keys())}`,
        );
      }
    }
    if (into.has(child)) {
      throw element.error(
        `link ${quote(child)} is the child of both ${quote(into.get(child)!.name)} and ${
          quote(name)
        }. URDF has no closed loops: remove one.`,
      );
    }
    into.set(child, joint);
    const leader = mimic && joints.get(mimic.joint);
    if (mimic && !(leader && (hasOneAxis(leader) || leader.type === "fixed"))) {
      const advice = leader ? ` It is ${leader.type}.` : suggestion(mimic.joint, joints.keys());
      const cause = `joint ${quote(name)} mimics ${quote(mimic.joint)}, which is not a joint with one axis`;
      warn(element.located(`${cause}, so it moves by itself.${advice}`));
      joint.mimic = undefined;
    }
  }
  const linkOrder = parentsFirst(
    [...links.keys()],
    (name) => into.get(name)?.parent,
    (cycle) =>
      into.get(cycle[0])!.element.error(`links are each other's parents in a cycle: ${chain(cycle)}. Break it.`),
  );
  const jointOrder = parentsFirst(
    [...joints.keys()],
    (name) => joints.get(name)!.mimic?.joint,
    (cycle) => joints.get(cycle[0])!.element.error(`joints mimic each other in a cycle: ${chain(cycle)}. Break it.`),
  );
  const rests = new Map<string, number>();
  for (const name of jointOrder) {
    const { mimic } = joints.get(name)!;
    rests.set(name, mimic ? mimic.multiplier * rests.get(mimic.joint)! + mimic.offset : 0);
  }
  return {
    links: linkOrder.map((name) => ({ name, element: links.get(name), joint: into.get(name) })),
    joints: [...joints.values()],
    rests,
  };
}
