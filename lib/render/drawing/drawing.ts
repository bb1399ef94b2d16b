// One picture as plain data: all that the GPU is told, and nothing that needs a GPU to work out.
import { ArcstackError } from "../../base/errors.ts";
import { checkLimit } from "../../base/limits.ts";
import type { Size } from "../../codecs/image/image.ts";
import { add, dot, scaled, subtract, type Vec3, vectorAt } from "../../math/vector.ts";
import { deforms } from "../../mesh/vertices.ts";
import { allBones, bareBones } from "../../model/bones.ts";
import type { Camera } from "../../model/camera.ts";
import type { Rgba } from "../../model/geometry.ts";
import { playTime } from "../../model/timeline.ts";
import { type Instant, instantAt, isShown, meshAt, worldOf } from "../../pose/instant.ts";
import { extentOf, groundUnder } from "../camera/extent.ts";
import { cameraAxes, clipMatrix } from "../camera/projection.ts";
import { type Display, DISPLAY_DEFAULTS, type FullDisplay, inkOn } from "./display.ts";
import { gridFor, lightsFor, shadowFor, sphereSpan } from "./lighting.ts";
import { addArrows, addAxes, addPoints, addSticks } from "./markers.ts";
import { type Batch, INSTANCE_FLOATS, Parts, type PartStyle, type Space, toSpace } from "./parts.ts";
import { Strokes } from "./strokes.ts";
import { addTrails } from "./trails.ts";

export interface Drawing extends Size, Pick<FullDisplay, "background" | "shadow" | "antialias" | "wireframe"> {
  /** `Frame` in shaders/common.wgsl. */
  uniforms: Float32Array;
  batches: Batch[];
  strokes: Float32Array;
  grid: boolean;
  groundShadow: boolean;
}

/** One picture to take. */
export interface PictureRequest extends Size {
  instant: Instant;
  camera: Camera;
  display?: Display;
}

/** The nearest that a perspective camera sees, as a share of the model's size. */
const NEAR = 1e-4;
/** A few parts keep the model's order, which then settles the faces that they share. */
const WORTH_SORTING = 100;
const PLAIN: PartStyle = {}, HIGHLIGHTED: PartStyle = { highlighted: true };

function fullDisplayOf({ instant, display = {} }: PictureRequest): FullDisplay {
  const given = Object.fromEntries(Object.entries(display).filter(([, value]) => value !== undefined));
  return { ...DISPLAY_DEFAULTS, ...given, sceneExtent: display.sceneExtent ?? extentOf(instant.model) };
}

function addPose(parts: Parts, instant: Instant, { sceneExtent, skeleton }: FullDisplay, highlight: Set<number>): void {
  const { model } = instant, lookOf = (node: number): PartStyle => highlight.has(node) ? HIGHLIGHTED : PLAIN;
  for (let visual = 0; visual < model.visuals.length; visual++) {
    parts.addVisual(instant, visual, lookOf(model.visuals[visual].node), sceneExtent.backdrops.has(visual));
  }
  if (skeleton && model.visuals.length > 0) {
    addSticks(
      parts,
      instant,
      allBones(model),
      sceneExtent.size * 0.55,
      (node) => ({ ...lookOf(node), layer: "front" }),
    );
  } else if (skeleton !== false) {
    addSticks(parts, instant, bareBones(model), sceneExtent.size, lookOf);
  }
}

function addGhosts(parts: Parts, now: Instant, { ghosts, ghostStep, sceneExtent, skeleton }: FullDisplay): void {
  const { model } = now, step = ghostStep ?? playTime(model) / ghosts;
  for (let age = 1; age <= ghosts && step > 0 && now.time - age * step > -1e-9; age++) {
    const then = instantAt(model, Math.max(0, now.time - age * step)), look = { ghost: 0.45 - 0.27 * age / ghosts };
    model.visuals.forEach(({ node }, visual) => {
      if (!isShown(then, node)) return;
      const present = worldOf(now, node), moved = worldOf(then, node).some((value, i) => value !== present[i]);
      const mesh = meshAt(then, visual), reshaped = mesh !== meshAt(now, visual) || deforms(model, visual, mesh);
      if (moved || reshaped) parts.addVisual(then, visual, look, false);
    });
    if (skeleton !== false) addSticks(parts, then, bareBones(model), sceneExtent.size, () => look);
  }
}

function strokesOf(
  { instant, camera }: PictureRequest,
  display: FullDisplay,
  space: Space,
  highlight: Set<number>,
): Float32Array {
  const { model } = instant, { sceneExtent, background } = display, strokes = new Strokes(space);
  const { right, back } = cameraAxes(camera);
  if (display.grid && camera.projection === "orthographic" && Math.abs(dot(back, model.up)) < 1e-3) {
    // Seen edge on, the ground is a line.
    const middle = groundUnder(sceneExtent.centre, model.up, sceneExtent),
      reach = scaled(right, sceneExtent.radius + sceneExtent.size / 2);
    const pen = { color: inkOn(background).with(3, 0.5) as Rgba, width: 1.2, hidden: 0 };
    strokes.line(subtract(middle, reach), add(middle, reach), pen);
  }
  addTrails(strokes, instant, display.trails);
  if (display.points) addPoints(strokes, instant, background);
  addAxes(strokes, instant, display.axes ? model.tree.names.keys() : highlight, sceneExtent.size);
  return new Float32Array(strokes.values);
}

/** Puts a batch's nearest places first, so that the depth test spares the lighting of what they hide. */
function nearestFirst(batch: Batch, back: Vec3): Batch {
  const { instances } = batch, count = instances.length / INSTANCE_FLOATS;
  if (batch.layer !== "solid" || count < WORTH_SORTING) return batch;
  const nearness = new Float64Array(count).map((_, i) => dot(vectorAt(instances, i * INSTANCE_FLOATS + 12), back));
  const sorted = instances.slice();
  Array.from(nearness.keys()).sort((a, b) => nearness[b] - nearness[a]).forEach((from, to) => {
    for (let i = 0; i < INSTANCE_FLOATS; i++) sorted[to * INSTANCE_FLOATS + i] = instances[from * INSTANCE_FLOATS + i];
  });
  return { ...batch, instances: sorted };
}

/** Glass has to be drawn last, from back to front. */
function inDrawingOrder(batches: Batch[], back: Vec3): Batch[] {
  const nearness = ({ instances }: Batch): number => dot(vectorAt(instances, 12), back);
  const glass = batches.filter(({ layer }) => layer === "glass").sort((a, b) => nearness(a) - nearness(b));
  return [...batches.filter(({ layer }) => layer !== "glass").map((batch) => nearestFirst(batch, back)), ...glass];
}

export function buildDrawing(request: PictureRequest): Drawing {
  const { instant, camera, width, height } = request, { model } = instant;
  checkLimit("imageSide", Math.max(width, height));
  if (![...camera.eye, ...camera.target, ...camera.up, camera.extent, 1 / camera.extent].every(Number.isFinite)) {
    throw new ArcstackError(`the camera at time ${instant.time} has no finite place or size. Choose a view.`);
  }
  const display = fullDisplayOf(request), { sceneExtent, background, shadow, antialias, wireframe } = display;
  const space = { origin: camera.target, unit: sceneExtent.size }, highlight = new Set(display.highlight);
  const axes = cameraAxes(camera), eye = toSpace(camera.eye, space);
  const parts = new Parts(space, { eye, back: axes.back, mirrored: camera.mirrored });
  addPose(parts, instant, display, highlight);
  if (display.forces) addArrows(parts, instant, sceneExtent.size);
  const { key, fill } = lightsFor(axes, model.up), grid = gridFor(model, sceneExtent, space);
  const shadowMap = shadowFor(parts.subjects, key, model.up, grid.patch[0]);
  addGhosts(parts, instant, display);

  const perspective = camera.projection === "perspective";
  const spheres = [parts.subjects, parts.backdrops, [
    ...toSpace(sceneExtent.centre, space),
    2 * sceneExtent.radius / space.unit,
  ]];
  const far = Math.max(1, ...spheres.map((list) => dot(eye, axes.back) - sphereSpan(list, axes.back)[0])) * 1.01;
  const clip = clipMatrix(
    { ...camera, eye, target: [0, 0, 0], extent: perspective ? camera.extent : camera.extent / space.unit },
    { width, height, near: NEAR, far, offset: display.pixelOffset },
  );
  const above = dot(perspective ? subtract(eye, grid.patch[0]) : axes.back, model.up) > 1e-6;
  const vectors = [
    perspective ? [...eye, 1] : [...axes.back, 0],
    ...[model.up, key, fill, ...grid.patch, ...shadowMap.patch].map((vector) => [...vector, 0]),
    grid.cells,
    inkOn(background).with(3, above ? 1 : 0.4),
    [width, height, Math.max(0.6, Math.min(width, height) / 720), 0],
    [shadowMap.texel, shadowMap.blur, 0, 0],
  ];
  return {
    ...{ width, height, background, shadow, antialias, wireframe, grid: display.grid, groundShadow: shadow && above },
    uniforms: new Float32Array([...clip, ...shadowMap.matrix, ...vectors.flat()]),
    batches: inDrawingOrder(parts.batches, axes.back),
    strokes: strokesOf(request, display, space, highlight),
  };
}
