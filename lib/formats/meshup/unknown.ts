// Warns of the keys that are not read, wherever they might have been meant to place or to move something.
import { quote } from "../../base/errors.ts";
import { misspellingAdvice } from "../shared/misspelling.ts";
import type { LuaEntry } from "./entry.ts";

const FRAME_KEYS = ["name", "parent", "joint", "joint_frame", "visuals", "points", "body", "markers"];
const VISUAL_KEYS = ["name", "src", "geometry", "color", "dimensions", "scale", "mesh_center", "translate", "rotate"];
const SHAPE_KEYS = ["dimensions", "radius", "length", "rows", "segments"];
/** MeshUp never reads `rotation_order`, but most models have it. */
const CONFIGURATION_KEYS = ["axis_front", "axis_up", "axis_right", "rotation_order"];

/** The words that other formats and other tables have for a place, a turn or a size. */
const PLACING =
  /^(r|e|xyz|rpy|euler|quat\w*|axis|angle|origin|offset|pos|pose|position|orientation|(mesh_)?(cent(er|re)|rotat\w+|translat\w+)|scale|size|matrix|transform\w*|\w+_transform)$/i;

function warnOfKey(table: LuaEntry, key: string, advice: string): void {
  table.warn(`has the key ${quote(key)}, which is not known and is ignored.${advice}`);
}

/** For a table that is there only to place something, so that any other key is suspect. */
function checkAllKeys(table: LuaEntry, known: string[]): void {
  for (const key of table.keys()) {
    if (!known.includes(key)) warnOfKey(table, key, misspellingAdvice(key, known));
  }
}

/** For a table in which other programs keep their own data, such as contacts and muscles. */
function checkSuspectKeys(table: LuaEntry, known: string[]): void {
  for (const key of table.keys().filter((key) => !known.includes(key))) {
    const advice = misspellingAdvice(key, known);
    if (advice || PLACING.test(key)) warnOfKey(table, key, advice);
  }
}

export function checkConfigurationKeys(configuration: LuaEntry): void {
  checkAllKeys(configuration, CONFIGURATION_KEYS);
}

export function checkFrameKeys(frame: LuaEntry): void {
  checkSuspectKeys(frame, FRAME_KEYS);
  checkAllKeys(frame.field("joint"), ["name"]);
  // One with neither `r` nor `E` has had its warning.
  const jointFrame = frame.field("joint_frame");
  if (jointFrame.field("r").exists || jointFrame.field("E").exists) checkAllKeys(jointFrame, ["r", "E"]);
}

export function checkVisualKeys(visual: LuaEntry): void {
  checkSuspectKeys(visual, VISUAL_KEYS);
  const rotate = visual.field("rotate");
  checkAllKeys(rotate, ["axis", "angle"]);
  if (rotate.items().length > 0) {
    rotate.warn("is a list, which is ignored. Write { axis = { x, y, z }, angle = DEGREES }.");
  }
  for (const [, shape] of visual.field("geometry").namedTables()) checkSuspectKeys(shape, SHAPE_KEYS);
}
