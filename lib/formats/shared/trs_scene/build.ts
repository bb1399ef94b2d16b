// From a model to a `TrsScene`.
import { cached } from "../../../base/cached.ts";
import { fromColumns, type Mat4, multiply, translation } from "../../../math/matrix.ts";
import { rigidPart } from "../../../math/trs.ts";
import { cross, length, normalize, subtract, vectorAt } from "../../../math/vector.ts";
import { sceneBounds } from "../../../mesh/bounds.ts";
import type { Camera } from "../../../model/camera.ts";
import { sample } from "../../../model/keys.ts";
import { type Model, playingClips } from "../../../model/model.ts";
import { DEFAULT_FPS, playTime } from "../../../model/timeline.ts";
import { WORLD } from "../../../model/tree.ts";
import { cameraAt, hiddenNodes, type Instant, instantAt, pointAt } from "../../../pose/instant.ts";
import { atRest, type Take, takesOf } from "../takes.ts";
import type { WriteContext } from "../writing.ts";
import { addTrsNodes, allDrivers, type Driver, samplingFor } from "./nodes.ts";
import { type Sampled, TrsScene } from "./types.ts";
import { addVisuals, type VisualsContext } from "./visuals.ts";

function sampled(context: VisualsContext, take: Take, drivers: Driver[], matrixAt: (time: number) => Mat4): Sampled {
  const sampling = samplingFor(drivers, take, context.fps);
  const matrices = new Float64Array(sampling.times.length * 16);
  sampling.times.forEach((time, i) => matrices.set(matrixAt(time), i * 16));
  return { ...sampling, matrices };
}

/** A point becomes an empty node. */
function addPoints(context: VisualsContext): void {
  const { scene, rest } = context;
  rest.model.points.forEach(({ name, node, position }, point) => {
    if (hiddenNodes(rest.model)[node]) return;
    const keysIn = (model: Model) =>
      playingClips(model).flatMap((clip) => clip.points).findLast((track) => track.point === point)?.keys;
    const isWarped = context.warped.has(node);
    const matrixAt = (model: Model, time: number): Mat4 => {
      if (isWarped) return multiply(context.turn, translation(pointAt(instantAt(model, time), point)));
      const keys = keysIn(model);
      return translation(keys ? vectorAt(sample(keys, time)) : position);
    };
    const placements = scene.takes.map((take) => {
      const keys = keysIn(take.model);
      const drivers = [...keys ? [keys] : [], ...isWarped ? allDrivers(take.model) : []];
      return drivers.length > 0 ? sampled(context, take, drivers, (time) => matrixAt(take.model, time)) : undefined;
    });
    if (node === WORLD && !isWarped) scene.add(name, WORLD, multiply(context.turn, matrixAt(rest.model, rest.time)));
    else scene.add(name, isWarped ? WORLD : context.nodes[node], matrixAt(rest.model, rest.time), placements);
  });
}

function viewMatrix({ eye, target, up }: Camera): Mat4 {
  const back = normalize(subtract(eye, target));
  const right = normalize(cross(up, back));
  return rigidPart(fromColumns(right, cross(back, right), back, eye));
}

function addCamera(context: VisualsContext): void {
  const { scene, rest, turn } = context;
  const starts: Instant[] = [...scene.takes.map((take) => instantAt(take.model, take.times?.[0] ?? 0)), rest];
  const start = starts.find(cameraAt);
  if (!start) return;
  const camera = cameraAt(start)!;
  const { projection, extent, across } = camera;
  const box = sceneBounds(start);
  const reach = ({ eye, target }: Camera): number =>
    Math.max(...[target, box?.min ?? target, box?.max ?? target].map((point) => length(subtract(point, eye))));
  let farthest = reach(camera);
  const placements = scene.takes.map((take) => {
    const track = playingClips(take.model).flatMap((clip) => clip.cameras).at(-1);
    const instant = instantAt(take.model, 0);
    if (!track) return undefined;
    const carriers = track.node === WORLD ? [] : allDrivers(take.model);
    return sampled(context, take, [{ times: track.times, interpolation: "linear" }, ...carriers], (time) => {
      const now = cameraAt(instantAt(take.model, time, instant))!;
      if (now.projection !== projection || Math.abs(now.extent / extent - 1) > 1e-6) {
        scene.losses.add("the camera's zoom");
      }
      farthest = Math.max(farthest, reach(now));
      return multiply(turn, viewMatrix(now));
    });
  });
  if (camera.mirrored) scene.losses.add("the camera's mirroring");
  const aspect = camera.aspect ?? (across === "width" ? 1 : undefined);
  const ratio = across === "width" ? aspect! : 1;
  const height = projection === "perspective" ? 2 * Math.atan(Math.tan(extent / 2) / ratio) : extent / ratio;
  const far = 10 * (farthest || 1);
  const node = scene.add("camera", WORLD, multiply(turn, viewMatrix(camera)), placements);
  scene.nodes[node].camera = { projection, height, aspect, near: far / 1e4, far };
}

/** Gives a take a key at its end, so that it lasts as long as it should even if nothing moves by then. */
function holdToEnd(scene: TrsScene, take: number): void {
  const { model, times } = scene.takes[take];
  const channels = scene.channels[take];
  const end = times?.at(-1) ?? playTime(model);
  if (channels.some(({ keys }) => keys.times.at(-1)! >= end * (1 - 1e-6))) return;
  const busy = new Set(channels.filter(({ part }) => part === "translation").map(({ node }) => node));
  const free = scene.nodes.findIndex((_, node) => !busy.has(node));
  const node = free < 0 ? scene.add("end", -1) : free;
  const place = vectorAt(scene.nodes[node].trs);
  const at = Float64Array.from(new Set([times?.[0] ?? 0, end]));
  const values = Float64Array.from([...at].flatMap(() => place));
  channels.push({ node, part: "translation", keys: { times: at, values, interpolation: "linear" } });
}

/** glTF wants a skin's joints to have an ancestor in common. */
function joinSkins(scene: TrsScene): void {
  const tops: number[] = [];
  scene.nodes.forEach(({ parent }, node) => tops.push(tops[parent] ?? node));
  if (!scene.nodes.some(({ visual }) => new Set(visual?.skin?.joints.map((joint) => tops[joint])).size > 1)) return;
  const root = scene.add("root", -1);
  for (const node of scene.nodes.slice(0, root)) if (node.parent < 0) node.parent = root;
}

/** The first of the times that the user listed becomes time 0, as in every other format. */
function startAtZero(scene: TrsScene, start: number): void {
  const shifted = cached((times: Float64Array) => times.map((time) => Math.max(0, time - start)));
  for (const channel of scene.channels.flat()) channel.keys = { ...channel.keys, times: shifted(channel.keys.times) };
}

/** One listed time gives that pose and no animation; so do clips that take no time. */
export function buildTrsScene(
  model: Model,
  options: { turn: Mat4; cubic: boolean; context?: WriteContext },
): TrsScene {
  const { context, turn, cubic } = options;
  const takes = takesOf(model, context);
  const start = context?.listed ? context.times[0] : 0;
  const isStill = context?.listed ? context.times.length === 1 : takes.length < 2 && playTime(model) === 0;
  const scene = new TrsScene(isStill ? [] : takes);
  const rest = instantAt(isStill ? model : atRest(model), start);
  const settings = { rest, turn, cubic, fps: DEFAULT_FPS };
  const visualsContext = { ...settings, scene, ...addTrsNodes(scene, settings) };
  addVisuals(visualsContext);
  addPoints(visualsContext);
  addCamera(visualsContext);
  scene.takes.forEach((_, take) => holdToEnd(scene, take));
  if (start !== 0) startAtZero(scene, start);
  joinSkins(scene);
  return scene;
}
