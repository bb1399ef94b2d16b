import { ArcstackError, quote, type Warn } from "../../base/errors.ts";
import { Element, XACRO_ADVICE } from "../../codecs/xml/element.ts";
import { parseXml } from "../../codecs/xml/parse.ts";
import type { InputFile } from "../../io/input.ts";
import { multiply, rotation, translation } from "../../math/matrix.ts";
import { scaled } from "../../math/vector.ts";
import { createModel, type Model } from "../../model/model.ts";
import { WORLD } from "../../model/tree.ts";
import { bodyOf } from "./inertial.ts";
import { addUrdfJoints } from "./joints.ts";
import type { ReadContext } from "../shared/reading.ts";
import { unreadXmlMessage } from "../shared/unread_formats.ts";
import { type Robot, robotOf } from "./robot.ts";
import { isXacro, warnOfUnknown } from "./unknown.ts";
import { UrdfVisualReader } from "./visuals.ts";

/** Expanded files often keep a stray macro, and ROS reads them. A template shows in that it is no robot without them. */
function checkedRobot(root: Element, file: InputFile, warn: Warn): Robot {
  if (root.tag !== "robot") {
    throw root.error(unreadXmlMessage(root.tag) ?? `expected <robot>, found <${root.xml.name}>. Is this a URDF file?`);
  }
  const macro = root.all().find(isXacro);
  const refusal = macro?.error(`this is a xacro template. ${XACRO_ADVICE}`);
  if (refusal && (file.extension === ".xacro" || !root.first("link"))) throw refusal;
  try {
    const robot = robotOf(root, warn);
    warnOfUnknown(root, warn);
    return robot;
  } catch (error) {
    if (macro && error instanceof ArcstackError && !error.message.includes(XACRO_ADVICE)) {
      error.message += ` Or is the file a xacro template? ${XACRO_ADVICE}`;
    }
    throw error;
  }
}

/** A frame for each link, on its joint's origin. */
export async function readUrdf(file: InputFile, context: ReadContext): Promise<Model> {
  const root = new Element(parseXml(await file.text(), file.name), file.name);
  const robot = checkedRobot(root, file, context.warn);
  const { links, rests } = robot;
  const model = createModel([0, 0, 1]);
  const visuals = new UrdfVisualReader(file, context, root);
  const nodes = new Map<string, number>();
  for (const { name, element, joint } of links) {
    const rest = joint && rests.get(joint.name)!;
    const arc = joint &&
      multiply(
        joint.origin,
        joint.type === "prismatic" ? translation(scaled(joint.axis, rest!)) : rotation(joint.axis, rest!),
      );
    const node = model.tree.add(name, joint ? nodes.get(joint.parent)! : WORLD, arc);
    nodes.set(name, node);
    const body = element && bodyOf(element, context.warn);
    if (body) model.bodies.set(node, body);
    for (const visual of element?.all("visual") ?? []) {
      for (const part of await visuals.read(visual, node)) model.visuals.push(part);
    }
  }
  visuals.warnOfMissing();
  const tops = links.filter(({ joint }) => !joint).map(({ name }) => name);
  if (tops.length > 1) {
    const names = tops.slice(0, 2).map(quote).join(" with ");
    context.warn(root.located(`no joint connects ${names}, so both stand at the origin.`));
  }
  addUrdfJoints(model, robot, nodes);
  model.metersPerUnit = 1;
  if (visuals.unread.size > 0) model.unread = [...visuals.unread];
  model.native = { format: "urdf" };
  return model;
}
