// Warns of the markup that is not read, wherever it might have been meant to place, move or colour something.
import { quote, type Warn } from "../../base/errors.ts";
import { misspellingAdvice } from "../shared/misspelling.ts";
import { type Element, XACRO_ADVICE } from "../../codecs/xml/element.ts";

/** The names that an element may have in it. */
interface Schema {
  attributes: string[];
  /** Children that are read, of which only the first counts. */
  single?: string[];
  /** Children that are read, however many there are. */
  repeated?: string[];
  /** Children that are not read, and change neither a pose nor a picture. */
  harmless?: string[];
}

const words = (text: string): string[] => text.split(/\s+/);

const SHAPES = words("box cylinder sphere capsule mesh");

const SCHEMAS = new Map<string, Schema>(Object.entries({
  robot: {
    attributes: words("name version"),
    repeated: words("link joint material"),
    harmless: words("gazebo transmission ros2_control sensor mujoco webots"),
  },
  link: {
    attributes: words("name type"),
    single: ["inertial"],
    repeated: ["visual"],
    harmless: words(`collision contact collision_checking self_collision_checking self_filter gravity kinematic
      surface sensor sdf gazebo`),
  },
  joint: {
    attributes: words("name type dont_collapse"),
    single: words("origin parent child axis limit mimic"),
    harmless: words("dynamics calibration safety_controller joint_properties hardware"),
  },
  inertial: { attributes: [], single: words("origin mass"), harmless: ["inertia"] },
  mass: { attributes: ["value"] },
  visual: { attributes: words("name group"), single: words("origin geometry material") },
  material: { attributes: ["name"], single: words("color texture") },
  color: { attributes: ["rgba"] },
  texture: { attributes: ["filename"] },
  origin: { attributes: words("xyz rpy quat_xyzw") },
  parent: { attributes: ["link"] },
  child: { attributes: ["link"] },
  axis: { attributes: ["xyz"] },
  mimic: { attributes: words("joint multiplier offset") },
  box: { attributes: ["size"] },
  cylinder: { attributes: words("radius length") },
  capsule: { attributes: words("radius length") },
  sphere: { attributes: ["radius"] },
  mesh: { attributes: words("filename scale") },
}));

export function isXacro({ tag }: Element): boolean {
  return tag.startsWith("xacro:");
}

/** Simulators keep their settings under a prefix of their own. Of those, only a joint or a frame places anything. */
function isSimulatorSetting(name: string): boolean {
  return name.includes(":") && !/:(\w+_)?(joint|frame|origin|pose)$/.test(name);
}

function checkAttributes(element: Element, { attributes }: Schema, warn: Warn): void {
  for (const [name, value = ""] of Object.entries(element.xml.attributes)) {
    const key = name.toLowerCase();
    if (attributes.includes(key) || /^xmlns\b/.test(key) || isSimulatorSetting(key)) continue;
    // Exporters write rpy="0 0 0" on an axis, which would turn nothing.
    if (key === "rpy" && /^[-0.\s]*$/.test(value)) continue;
    const cause = `the attribute ${quote(name)} of <${element.xml.name}> is not known, so it is ignored.`;
    warn(element.located(cause + misspellingAdvice(key, attributes)));
  }
}

function warnOfXacro(element: Element, warn: Warn): void {
  warn(element.located(`<${element.xml.name}> is skipped, as in ROS. Is the file a xacro template? ${XACRO_ADVICE}`));
}

/** A <geometry> holds one shape. The reader of visuals warns if it does not know that. */
function checkGeometry(geometry: Element, warn: Warn): void {
  checkAttributes(geometry, { attributes: ["name"] }, warn);
  for (const macro of geometry.all().filter(isXacro)) warnOfXacro(macro, warn);
  const [shape, second] = geometry.all().filter((child) => !isXacro(child));
  if (shape && SHAPES.includes(shape.tag)) warnOfUnknown(shape, warn);
  if (second) warn(second.located("<geometry> has a second shape, which is not drawn. Give it a <visual> of its own."));
}

/** Checks an element and all that is read below it. */
export function warnOfUnknown(element: Element, warn: Warn): void {
  if (element.tag === "geometry") return checkGeometry(element, warn);
  const schema = SCHEMAS.get(element.tag);
  if (!schema) return;
  checkAttributes(element, schema, warn);

  const { single = [], repeated = [], harmless = [] } = schema;
  const owner = `<${element.xml.name}>`;
  const text = element.xml.text.trim();
  if (single.length + repeated.length === 0 && text !== "") {
    warn(element.located(`the text ${quote(text)} in ${owner} is ignored. URDF has its values in attributes.`));
  }

  const seen = new Set<string>();
  for (const child of element.all()) {
    const { tag } = child;
    if (isXacro(child)) {
      warnOfXacro(child, warn);
    } else if (single.includes(tag) && seen.has(tag)) {
      warn(child.located(`${owner} has a second <${tag}>, which is ignored. Remove one.`));
    } else if (single.includes(tag) || repeated.includes(tag)) {
      warnOfUnknown(child, warn);
    } else if (!harmless.includes(tag) && !isSimulatorSetting(tag)) {
      const advice = misspellingAdvice(tag, [...single, ...repeated]);
      warn(child.located(`<${child.xml.name}> in ${owner} is not known, so it is ignored.${advice}`));
    }
    seen.add(tag);
  }
}
