// What each key does. The list on screen is made from this table.
import { clipNames, type Model } from "../../model/model.ts";
import { cameraOverTime } from "../../render/camera/framing.ts";
import { DISPLAY_DEFAULTS } from "../../render/drawing/display.ts";
import type { CameraOptions } from "../../render/option_types.ts";
import { asOrthographic, asPerspective, distanceOf } from "../orbit.ts";
import type { ViewState } from "../view_state.ts";

/** What keys ask of the window itself. */
export interface Commands {
  screenshot(): void;
  reload(): void;
  close(): void;
}

interface Binding {
  keys: string[];
  action: string;
  /** `which` is the key's place in `keys`. Returned text is shown for a moment. */
  run(state: ViewState, which: number, commands: Commands): string | void;
}

const GHOSTS = 5;
const MOST_TRAILS = 12;
const NAMED_VIEWS = [["front", "front"], ["right", "side"], ["top", "top"]] as const;

function toggle(key: string, name: "grid" | "axes" | "points" | "forces" | "wireframe" | "shadow"): Binding {
  return {
    keys: [key],
    action: name,
    run(state): string {
      const on = !(state.display[name] ?? DISPLAY_DEFAULTS[name]);
      state.display = { ...state.display, [name]: on };
      return `${name} ${on ? "on" : "off"}`;
    },
  };
}

function cycleSkeleton(state: ViewState): string {
  const { skeleton: before } = state.display;
  const skeleton = before === undefined ? true : before ? false : undefined;
  state.display = { ...state.display, skeleton };
  return `skeleton ${skeleton === undefined ? "where there are no shapes" : skeleton ? "on" : "off"}`;
}

/** The ends of the tree's branches, thinned out evenly if there are many. */
function tipPaths({ tree }: Model): string[] {
  const parents = new Set(tree.parents.subarray(0, tree.size));
  const tips = tree.paths.filter((_, node) => !parents.has(node));
  return tips.filter((_, index) => index % Math.ceil(tips.length / MOST_TRAILS) === 0);
}

function toggleTrails(state: ViewState): string {
  const shown = state.display.trails ?? [];
  const path = state.selection?.path;
  const on = path === undefined ? shown.length === 0 : !shown.includes(path);
  if (path === undefined) state.display = { ...state.display, trails: on ? tipPaths(state.model) : [] };
  else state.display = { ...state.display, trails: on ? [...shown, path] : shown.filter((other) => other !== path) };
  return `${path ? `trail of ${path}` : "trails"} ${on ? "on" : "off"}`;
}

function toggleGhosts(state: ViewState): string {
  state.display = { ...state.display, ghosts: state.display.ghosts ? 0 : GHOSTS };
  return `ghosts ${state.display.ghosts ? "on" : "off"}`;
}

function toggleProjection(state: ViewState): string {
  const { camera, sceneExtent, viewpoint } = state;
  const clearance = distanceOf({ ...camera, eye: sceneExtent.centre }) + 2 * sceneExtent.radius;
  const lens = { view: "default", fov: viewpoint.options.fov } as const;
  state.camera = camera.projection === "perspective"
    ? asOrthographic(camera, clearance)
    : asPerspective(camera, state.posed((instant) => cameraOverTime(instant.model, 1, lens)(instant).extent));
  return state.camera.projection;
}

/** Frames the scene anew, with the same lens and, unless a view is given, from the same side. */
function reframe(state: ViewState, options: CameraOptions): void {
  const { fov, follow } = state.viewpoint.options;
  const orthographic = state.camera.projection === "orthographic";
  const view = state.posed((instant) => state.viewpoint.direction(instant));
  state.frame({ view, fov, follow, orthographic, ...options });
}

function nextClip(state: ViewState, direction: 1 | -1): string {
  const names = clipNames(state.model);
  if (names.length === 0) return "the scene has no clips";
  const index = (names.indexOf(state.clip!) + direction + names.length) % names.length;
  state.chooseClip(names[index]);
  return `clip ${index + 1} of ${names.length}: ${names[index]}`;
}

/** Of two keys, the first goes back and the second on. */
function sign(which: number): 1 | -1 {
  return which % 2 ? 1 : -1;
}

function changeSpeed({ playback }: ViewState, which: number): string {
  playback.changeSpeed(sign(which));
  return `speed ${playback.speed}x`;
}

function toggleLoop({ playback }: ViewState): string {
  playback.loop = !playback.loop;
  return `loop ${playback.loop ? "on" : "off"}`;
}

function lookFromSide(state: ViewState, which: number): string {
  const [view, name] = NAMED_VIEWS[which];
  reframe(state, { view });
  return name;
}

const BINDINGS: Binding[] = [
  { keys: ["Space"], action: "play or pause", run: ({ playback }) => playback.toggle() },
  { keys: ["Left", "Right"], action: "step one sample", run: ({ playback }, which) => playback.step(sign(which)) },
  { keys: ["Home", "End"], action: "start, end", run: ({ playback }, which) => playback.seek(which ? Infinity : 0) },
  { keys: ["Down", "Up", "-", "+", "_", "="], action: "slower, faster", run: changeSpeed },
  { keys: ["l"], action: "loop", run: toggleLoop },
  { keys: ["x", "c"], action: "previous, next clip", run: (state, which) => nextClip(state, sign(which)) },
  { keys: ["1", "2", "3"], action: "front, side, top", run: lookFromSide },
  { keys: ["0"], action: "the scene's own view", run: (state) => state.frame({}) },
  { keys: ["o"], action: "orthographic", run: toggleProjection },
  { keys: ["f"], action: "fit the whole motion", run: (state) => reframe(state, { follow: undefined }) },
  { keys: ["z"], action: "fit this pose", run: (state) => reframe(state, { fit: "pose" }) },
  toggle("g", "grid"),
  toggle("a", "axes"),
  { keys: ["k"], action: "skeleton", run: cycleSkeleton },
  toggle("p", "points"),
  toggle("v", "forces"),
  toggle("w", "wireframe"),
  toggle("h", "shadow"),
  { keys: ["t"], action: "trails", run: toggleTrails },
  { keys: ["e"], action: "ghosts of earlier poses", run: toggleGhosts },
  { keys: ["s"], action: "save a screenshot", run: (_state, _which, commands) => commands.screenshot() },
  { keys: ["r"], action: "reload the files", run: (_state, _which, commands) => commands.reload() },
  { keys: ["?"], action: "this list", run: (state) => void (state.showsKeys = !state.showsKeys) },
  { keys: ["Escape"], action: "close", run: (_state, _which, commands) => commands.close() },
];

/** Of a key with several spellings, only the first is listed. */
export const KEY_LIST: [keys: string, action: string][] = [
  ["Drag", "orbit"],
  ["Right or Shift drag", "pan"],
  ["Wheel", "zoom"],
  ["Click", "show a part's path"],
  ...BINDINGS.map(({ keys, action }): [string, string] => [
    keys.slice(0, keys.length > 3 ? 2 : 3).map((key) => key.length === 1 ? key.toUpperCase() : key).join(", "),
    action,
  ]),
];

export function pressKey(key: string, state: ViewState, commands: Commands): void {
  const binding = BINDINGS.find(({ keys }) => keys.includes(key));
  const note = binding?.run(state, binding.keys.indexOf(key), commands);
  if (note) state.notices.note(note);
}
