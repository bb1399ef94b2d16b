// From what a user asks of a window to its state, with the checks on the way.
import { UsageError } from "../base/errors.ts";
import { checkOptionNames } from "../base/option_names.ts";
import type { Camera } from "../model/camera.ts";
import type { Model } from "../model/model.ts";
import { findAnchors } from "../pose/anchor.ts";
import type { CameraOptions } from "../render/camera/framing.ts";
import type { Toggles } from "../render/drawing/display.ts";
import { checkOptions, displayOf, type PictureOptions, sizeOf } from "../render/options.ts";
import { distanceOf } from "./orbit.ts";
import type { ViewSettings, ViewState } from "./view_state.ts";

const CAMERA_NAMES = ["view", "eye", "target", "orthographic", "fov", "zoom", "follow", "fit"] as const;
const SHOW_NAMES = [
  ...["grid", "axes", "shadow", "points", "forces", "antialias", "wireframe", "skeleton"],
  ...["trails", "ghosts", "ghostStep", "background"],
];

/** The options that each call takes. The same name in another would be passed over in silence. */
const NAMES = {
  "scene.view": ["size", "play", "time", "speed", "loop", ...CAMERA_NAMES, ...SHOW_NAMES],
  "viewer.camera": CAMERA_NAMES,
  "viewer.show": SHOW_NAMES,
};

export function checkNames(call: keyof typeof NAMES, options: unknown): void {
  const advise = (stray: string): string | undefined => {
    const [owner] = Object.entries(NAMES).findLast(([, names]) => names.some((name) => name === stray)) ?? [];
    return owner && `It belongs to ${owner}.`;
  };
  checkOptionNames(call, options, { known: NAMES[call], advise });
}

export function checkLook(model: Model, look: PictureOptions): void {
  checkOptions(look);
  for (const path of look.trails ?? []) findAnchors(model, path);
}

function cameraOptionsOf(options: CameraOptions): CameraOptions {
  return structuredClone(Object.fromEntries(CAMERA_NAMES.map((name) => [name, options[name]])));
}

export function viewSettingsOf(look: PictureOptions): Omit<ViewSettings, "playback"> {
  return { size: sizeOf(look), display: displayOf({ ...look, transparent: false }), camera: cameraOptionsOf(look) };
}

export function show(state: ViewState, look: Toggles & Pick<PictureOptions, "background">): void {
  checkNames("viewer.show", look);
  checkLook(state.model, look);
  const display = displayOf(structuredClone(look));
  if (look.background === undefined) display.background = state.display.background;
  state.display = { ...state.display, ...display };
}

function checkCamera(camera: Camera): void {
  const { eye, target, up, projection, extent, across } = camera;
  const isWhole = [eye, target, up].every((it) => Array.isArray(it) && it.length === 3 && it.every(Number.isFinite)) &&
    distanceOf(camera) > 0 && ["height", "width"].includes(across) && extent > 0 &&
    extent < ({ perspective: Math.PI, orthographic: Infinity }[projection]);
  if (isWhole) return;
  throw new UsageError(
    "a camera has an eye apart from its target, an up, a projection and an extent above 0, as viewer.camera does; " +
      `found ${Deno.inspect(camera, { breakLength: Infinity })}.`,
  );
}

export function setCamera(state: ViewState, camera: Camera | CameraOptions): void {
  if (typeof camera === "object" && camera !== null && "projection" in camera) {
    checkCamera(camera);
    state.camera = structuredClone(camera);
  } else {
    checkNames("viewer.camera", camera);
    checkOptions(camera);
    state.frame(cameraOptionsOf(camera));
    state.viewpoint.chosen = true;
  }
}
