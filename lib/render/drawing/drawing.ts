// One picture as plain data: all that the GPU is told, and nothing that needs a GPU to work out.
import type { Caption } from "./captions.ts";
import { ArcstackError } from "../../base/errors.ts";
import { checkLimit } from "../../base/limits.ts";
import type { Size } from "../../codecs/image/image.ts";
import type { Mat4 } from "../../math/matrix.ts";
import { add, dot, scaled, subtract } from "../../math/vector.ts";
import { deforms } from "../../mesh/vertices.ts";
import { allBones, bareBones } from "../../model/bones.ts";
import type { Camera } from "../../model/camera.ts";
import type { Rgba } from "../../model/color.ts";
import { playTime } from "../../model/timeline.ts";
import { type Instant, instantAt, isShown, meshAt, worldOf } from "../../pose/instant.ts";
import { extentOf, groundUnder, type SceneExtent } from "../camera/extent.ts";
import { cameraAxes, clipMatrix } from "../camera/projection.ts";
import { type Batch, Batcher, type InstanceStyle } from "./batches.ts";
import { contrastColor, type Display, DISPLAY_DEFAULTS, type FullDisplay } from "./display.ts";
import { inDrawOrder } from "./draw_order.ts";
import { gridFor, lightsFor, shadowFor, sphereSpan } from "./lighting.ts";
import { addArrows, addAxes, addLines, addPoints, addSticks } from "./markers.ts";
import { type DrawingSpace, toDrawingSpace } from "./space.ts";
import { Strokes } from "./strokes.ts";
import { addTrails } from "./trails.ts";
import { packUniforms } from "./uniforms.ts";

/**
 * All that the GPU needs for one picture.
 *
 * Users' stored picture series are recognised by a digest of this object's JSON (output/fingerprint.ts). So in it, and
 * in all that it holds, keep the names and the order of keys, the strings such as layer names, and the order of the
 * arithmetic behind each number. Any change makes every stored series count as out of date.
 */
export interface Drawing extends Size, Pick<FullDisplay, "background" | "shadow" | "antialias" | "wireframe"> {
  /** From `packUniforms`. */
  uniforms: Float32Array;
  /** The meshes. Within a layer, they are in the order of drawing. */
  batches: Batch[];
  /** `STROKE_FLOATS` for each line or dot. */
  strokes: Float32Array;
  /** Whether the ground's grid is drawn. */
  grid: boolean;
  /** Whether the shadow on the ground is drawn. */
  groundShadow: boolean;
  /** Written over the picture once it has been read back. Undefined if there are none. */
  captions?: Caption[];
}

/** What one picture shows: a pose, seen by a camera, at a size in pixels. */
export interface PictureRequest extends Size {
  instant: Instant;
  camera: Camera;
  display?: Display;
}

/** The nearest that a perspective camera sees, as a share of the model's size. */
const NEAR = 1e-4;
/** The thickness of sticks that are drawn over meshes, as a share of the usual one. */
const OVERLAY_STICK_SCALE = 0.55;
/** A ghost's opacity starts from the first of these, and falls by the second for the oldest ghost. */
const GHOST_OPACITY = 0.45;
const GHOST_FADE = 0.27;

const PLAIN: InstanceStyle = {};
const HIGHLIGHTED: InstanceStyle = { highlighted: true };

export function buildDrawing(picture: PictureRequest): Drawing {
  checkPicture(picture);
  const { instant, camera, width, height } = picture;
  const { model } = instant;
  const display = fullDisplayOf(picture);
  const extent = display.sceneExtent;
  const highlight = new Set(display.highlight);

  // Work in drawing space, which is centred on the camera's target.
  const space = { origin: camera.target, unit: extent.size };
  const axes = cameraAxes(camera);
  const eye = toDrawingSpace(camera.eye, space);

  // Turn each world matrix into an instance of a batch.
  const batcher = new Batcher(space, { eye, back: axes.back, mirrored: camera.mirrored });
  addPose(batcher, instant, display, highlight);
  if (display.forces) addArrows(batcher, instant, extent.size);

  // Place the lights and the ground, and fit the shadow map. Ghosts cast no shadow, so they are added after that.
  const lights = lightsFor(axes, model.up);
  const grid = gridFor(model, extent, space);
  const [groundCentre] = grid.patch;
  const shadow = shadowFor(batcher.foregroundSpheres, lights.key, model.up, groundCentre);
  addGhosts(batcher, instant, display);

  // Seen from below, the ground has a fainter grid and no shadow.
  const perspective = camera.projection === "perspective";
  const towardsEye = perspective ? subtract(eye, groundCentre) : axes.back;
  const isAboveGround = dot(towardsEye, model.up) > 1e-6;

  const uniforms = packUniforms({
    width,
    height,
    toClip: clipMatrixFor(picture, display, batcher),
    eye: perspective ? [...eye, 1] : [...axes.back, 0],
    up: model.up,
    lights,
    grid,
    gridColor: contrastColor(display.background).with(3, isAboveGround ? 1 : 0.4) as Rgba,
    shadow,
  });
  return {
    width,
    height,
    background: display.background,
    shadow: display.shadow,
    antialias: display.antialias,
    wireframe: display.wireframe,
    grid: display.grid,
    groundShadow: display.shadow && isAboveGround,
    uniforms,
    batches: inDrawOrder(batcher.batches, axes.back, batcher.centres),
    strokes: strokesOf(picture, display, space, highlight),
  };
}

function checkPicture({ instant, camera, width, height }: PictureRequest): void {
  checkLimit("imageSide", Math.max(width, height));
  const cameraNumbers = [...camera.eye, ...camera.target, ...camera.up, camera.extent, 1 / camera.extent];
  if (!cameraNumbers.every(Number.isFinite)) {
    throw new ArcstackError(`the camera at time ${instant.time} has no finite place or size. Choose a view.`);
  }
}

function fullDisplayOf({ instant, display = {} }: PictureRequest): FullDisplay {
  const given = Object.fromEntries(Object.entries(display).filter(([, value]) => value !== undefined));
  return { ...DISPLAY_DEFAULTS, ...given, sceneExtent: display.sceneExtent ?? extentOf(instant.model) };
}

/** Adds the visuals and the skeleton's sticks. */
function addPose(batcher: Batcher, instant: Instant, display: FullDisplay, highlight: Set<number>): void {
  const { model } = instant;
  const { size, backdrops } = display.sceneExtent;
  const styleOf = (node: number): InstanceStyle => highlight.has(node) ? HIGHLIGHTED : PLAIN;
  for (let visual = 0; visual < model.visuals.length; visual++) {
    batcher.addVisual(instant, visual, styleOf(model.visuals[visual].node), backdrops.has(visual));
  }

  // A skeleton that was asked for shows through the meshes. By default, only frames with no visuals get sticks.
  if (display.skeleton && model.visuals.length > 0) {
    const overlayStyleOf = (node: number): InstanceStyle => ({ ...styleOf(node), layer: "front" });
    addSticks(batcher, instant, allBones(model), size * OVERLAY_STICK_SCALE, overlayStyleOf);
  } else if (display.skeleton !== false) {
    addSticks(batcher, instant, bareBones(model), size, styleOf);
  }
}

/** Whether a visual was shown in an earlier pose, and may have had another place or shape there. */
function hasChanged(earlier: Instant, now: Instant, visual: number): boolean {
  const { model } = now;
  const { node } = model.visuals[visual];
  if (!isShown(earlier, node)) return false;
  const present = worldOf(now, node);
  const moved = worldOf(earlier, node).some((value, i) => value !== present[i]);
  const mesh = meshAt(earlier, visual);
  const reshaped = mesh !== meshAt(now, visual) || deforms(model, visual, mesh);
  return moved || reshaped;
}

/** Adds earlier poses, each fainter than the one after it. */
function addGhosts(batcher: Batcher, now: Instant, display: FullDisplay): void {
  const { model } = now;
  const { ghosts, skeleton } = display;
  const step = display.ghostStep ?? playTime(model) / ghosts;
  for (let age = 1; age <= ghosts && step > 0; age++) {
    const time = now.time - age * step;
    const isInMotion = time > -1e-9;
    if (!isInMotion) break;

    const earlier = instantAt(model, Math.max(0, time));
    const style = { ghost: GHOST_OPACITY - GHOST_FADE * age / ghosts };
    for (let visual = 0; visual < model.visuals.length; visual++) {
      if (hasChanged(earlier, now, visual)) batcher.addVisual(earlier, visual, style, false);
    }
    if (skeleton !== false) addSticks(batcher, earlier, bareBones(model), display.sceneExtent.size, () => style);
  }
}

/** The distance from the eye, in drawing space, to just beyond every instance and the whole motion. */
function farDistance(batcher: Batcher, extent: SceneExtent): number {
  const { space, viewpoint: { eye, back } } = batcher;
  const motionSphere = [...toDrawingSpace(extent.centre, space), 2 * extent.radius / space.unit];
  const depths = [batcher.foregroundSpheres, batcher.backdropSpheres, motionSphere].map((spheres) => {
    const [furthest] = sphereSpan(spheres, back);
    return dot(eye, back) - furthest;
  });
  return Math.max(1, ...depths) * 1.01;
}

/** From drawing space to clip space. */
function clipMatrixFor({ camera, width, height }: PictureRequest, display: FullDisplay, batcher: Batcher): Mat4 {
  // A perspective camera's extent is an angle. An orthographic one's is a length, which scales with the space.
  const extent = camera.projection === "perspective" ? camera.extent : camera.extent / batcher.space.unit;
  const moved: Camera = { ...camera, eye: batcher.viewpoint.eye, target: [0, 0, 0], extent };
  const far = farDistance(batcher, display.sceneExtent);
  return clipMatrix(moved, { width, height, near: NEAR, far, offset: display.pixelOffset });
}

/** The picture's lines and dots. */
function strokesOf(
  { instant, camera }: PictureRequest,
  display: FullDisplay,
  space: DrawingSpace,
  highlight: Set<number>,
): Float32Array {
  const { model } = instant;
  const { sceneExtent: extent, background } = display;
  const strokes = new Strokes(space);

  // Seen edge on, the ground is a line.
  const { right, back } = cameraAxes(camera);
  const isEdgeOn = camera.projection === "orthographic" && Math.abs(dot(back, model.up)) < 1e-3;
  if (display.grid && isEdgeOn) {
    const middle = groundUnder(extent.centre, model.up, extent);
    const reach = scaled(right, extent.radius + extent.size / 2);
    const style = { color: contrastColor(background).with(3, 0.5) as Rgba, width: 1.2, hiddenOpacity: 0 };
    strokes.line(subtract(middle, reach), add(middle, reach), style);
  }

  addTrails(strokes, instant, display.trails);
  addLines(strokes, instant, background);
  if (display.points) addPoints(strokes, instant, background);
  const nodesWithAxes = display.axes ? model.tree.names.keys() : highlight;
  addAxes(strokes, instant, nodesWithAxes, extent.size);
  return new Float32Array(strokes.values);
}
