// From what a user asks of a window to its state, with the checks on the way.
import { UsageError } from "../base/errors.ts";
import { checkOptions, pickOptions, withDefaults } from "../base/options.ts";
import type { Camera } from "../model/camera.ts";
import type { Model } from "../model/model.ts";
import { findAnchors } from "../pose/anchor.ts";
import { displayOf, sizeOf } from "../render/drawing/display.ts";
import type { CameraOptions, PictureOptions, Toggles } from "../render/option_types.ts";
import { CAMERA_OPTIONS } from "../render/options.ts";
import type { ModelSource } from "./model_source.ts";
import type { ViewOptions } from "./option_types.ts";
import { PLAYBACK_OPTIONS, SHOW_OPTIONS, VIEW_OPTIONS } from "./options.ts";
import { distanceOf } from "./orbit.ts";
import type { ViewSettings, ViewState } from "./view_state.ts";

const TABLES = { "scene.view": VIEW_OPTIONS, "viewer.camera": CAMERA_OPTIONS, "viewer.show": SHOW_OPTIONS };

/** Like `checkOptions`, but says which of the window's other calls a stray option belongs to. */
function checkWindowOptions<Options extends object>(call: keyof typeof TABLES, options: Options): Options {
  const advise = (name: string): string | undefined => {
    const [owner] = Object.entries(TABLES).findLast(([, table]) => Object.hasOwn(table.all, name)) ?? [];
    return owner && `It belongs to ${owner}.`;
  };
  return structuredClone(checkOptions(call, TABLES[call], options, advise));
}

function checkTrails(model: Model, { trails = [] }: Toggles): void {
  for (const path of trails) findAnchors(model, path);
}

export function viewSettingsOf(source: ModelSource, given: ViewOptions): ViewSettings {
  const options = checkWindowOptions("scene.view", given);
  checkTrails(source.model, options);
  const { time, play = source.growing, speed, loop } = withDefaults(PLAYBACK_OPTIONS, options);
  return {
    size: sizeOf(options),
    display: displayOf(options),
    camera: pickOptions<CameraOptions>(CAMERA_OPTIONS, options),
    playback: { time, playing: Boolean(play), speed, loop: Boolean(loop) },
  };
}

export function show(state: ViewState, given: Toggles & Pick<PictureOptions, "background">): void {
  const options = checkWindowOptions("viewer.show", given);
  checkTrails(state.model, options);
  const display = displayOf(options);
  if (options.background === undefined) display.background = state.display.background;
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
    state.frame(checkWindowOptions("viewer.camera", camera));
    state.viewpoint.chosen = true;
  }
}
