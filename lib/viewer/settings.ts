// From what a user asks of a window to its state, with the checks on the way.
import type { Camera } from "../core/camera.ts";
import { UsageError } from "../core/errors.ts";
import type { Model } from "../core/model.ts";
import { findAnchors } from "../render/anchor.ts";
import type { Toggles } from "../render/display.ts";
import type { CameraOptions } from "../render/framing.ts";
import { checkOptions, displayOf, type PictureOptions, sizeOf } from "../render/options.ts";
import { distanceOf } from "./orbit.ts";
import type { Settings, ViewState } from "./view_state.ts";

export function checkLook(model: Model, look: PictureOptions): void {
  checkOptions(look);
  for (const path of look.trails ?? []) findAnchors(model, path);
}

function cameraOptionsOf({ view, eye, target, orthographic, fov, zoom, follow, fit }: CameraOptions): CameraOptions {
  return structuredClone({ view, eye, target, orthographic, fov, zoom, follow, fit });
}

export function settingsOf(look: PictureOptions): Omit<Settings, "playback"> {
  return { size: sizeOf(look), display: displayOf({ ...look, transparent: false }), camera: cameraOptionsOf(look) };
}

export function show(state: ViewState, toggles: Toggles): void {
  checkLook(state.model, toggles);
  state.display = { ...state.display, ...displayOf(structuredClone(toggles)), background: state.display.background };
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
  if (typeof camera !== "object" || !camera) {
    throw new UsageError(`a camera is an object such as { view: "top" }, found ${Deno.inspect(camera)}.`);
  }
  if ("projection" in camera) {
    checkCamera(camera);
    state.camera = structuredClone(camera);
  } else {
    checkOptions(camera);
    state.frame(cameraOptionsOf(camera));
    state.viewpoint.chosen = true;
  }
}
