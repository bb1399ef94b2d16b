// From settings to a solver, and to the model that shows its result.
import { type Clip, createClip } from "../../core/clip.ts";
import { parseColor } from "../../core/color.ts";
import type { Mesh, Rgba } from "../../core/geometry.ts";
import { joinModel } from "../../core/join.ts";
import type { Mat4 } from "../../core/matrix.ts";
import { copyModel, createModel, createVisual, DEFAULT_COLOR, type Model, withClip } from "../../core/model.ts";
import { findNodes } from "../../core/paths.ts";
import { WORLD } from "../../core/tree.ts";
import type { Vec3 } from "../../core/vector.ts";
import type { InputFile } from "../../io/input.ts";
import { boundsOf, unite } from "../../mesh/bounds.ts";
import { ActorObstacle } from "../collision/actor.ts";
import type { Obstacle } from "../collision/contacts.ts";
import { weave } from "../solver/fabric.ts";
import { type Pin, Solver } from "../solver/solver.ts";
import { checkVertices, type Cloth, pinsOf, readCloth } from "./cloths.ts";
import { locate, type Origin } from "./files.ts";
import { readProp } from "./obstacles.ts";
import type { Settings } from "./schema.ts";
import type { KeyPath } from "./settings.ts";

const CLOTH_COLORS = ["#c8402f", "#2f78c8", "#e0a92c", "#3f9c5a"];

/** A model that takes part as an obstacle. */
interface Actor {
  model: Model;
  name?: string;
  material: number;
  tolerance: number;
  /** Paths of the frames whose visuals, and those below them, touch cloth. All do by default. */
  parts?: string[];
}

/** What the layers above provide. */
export interface Surroundings {
  /** The scene that is being dressed, if any. */
  host?: Actor;
  loadActor(files: InputFile[], objects?: string[]): Promise<Model>;
  /** A last change to all actors together, before pins and contacts are tied to them. */
  edit?(model: Model): Promise<Model>;
}

/** A scene that is ready to run. */
export interface Simulation {
  settings: Settings;
  solver: Solver;
  cloths: (Cloth & { name: string; visual: number })[];
  /** The actors, the obstacles, and the cloth at its start. */
  model: Model;
  /** How the obstacles that are not actors move. */
  clip: Clip;
  /** The actors alone. */
  actors: Model;
  /** The scene's own file, if it has one. */
  scenePath?: string;
}

/** Against gravity, along the nearest axis. */
function upFor(gravity: Vec3): Vec3 {
  const strongest = Math.max(...gravity.map(Math.abs)), axis = gravity.findLastIndex((g) => Math.abs(g) === strongest);
  return [0, 1, 2].map((i) => i !== axis ? 0 : gravity[i] > 0 ? -1 : 1) as Vec3;
}

/** Puts all actors in one model, and makes an obstacle of each, keyed by its place in "Obstacles" (the host's is -1). */
async function gatherActors(settings: Settings, origin: Origin, { host, loadActor, edit }: Surroundings) {
  const { keys } = origin, actors = new Map<number, Actor>(host && [[-1, host]]);
  for (const [i, obstacle] of settings.obstacles.entries()) {
    if (obstacle.type !== "Scene") continue;
    const { clip, parts, materialIdentifier: material, collisionTolerance: tolerance } = obstacle, files = [];
    for (const file of obstacle.files) files.push(await locate(origin, ["obstacles", i, "files"], file));
    let model = await loadActor(files, obstacle.objects);
    if (clip) model = await keys.blame(["obstacles", i, "clip"], () => withClip(model, clip));
    const alone = !host && settings.obstacles.filter(({ type }) => type === "Scene").length === 1;
    actors.set(i, { model, material, tolerance, parts, name: obstacle.name ?? (alone ? undefined : files[0].stem) });
  }
  const [leader] = actors.values(), up = upFor(settings.parameters.gravity);
  // Cloth has no front of its own; its meshes come from modellers, whose front view looks along +Y or -Z.
  const upright = leader?.model.up.every((value, i) => value === up[i]);
  let model = createModel(up, upright ? leader.model.front : up[2] ? [0, -1, 0] : undefined);
  if (leader && settings.parameters.gravity.some(Boolean) && leader.model.up.every((value, i) => value * up[i] < 0.5)) {
    keys.warn(
      ["parameters", "gravity"],
      `does not point down in the model, whose up is [${leader.model.up.join(", ")}].`,
    );
  }
  const visuals = new Map<number, number[]>();
  for (const [i, { model: own, name, parts }] of actors) {
    const find = () => parts && own.tree.subtrees(parts.flatMap((part) => findNodes(own.tree, part)));
    const chosen = i < 0 ? find() : await keys.blame(["obstacles", i, "parts"], find), first = model.visuals.length;
    visuals.set(i, own.visuals.flatMap(({ node }, visual) => !chosen || chosen[node] ? [first + visual] : []));
    joinModel(model, own, { name });
  }
  model = await edit?.(model) ?? model;
  const obstacles = new Map<number, Obstacle>();
  for (const [i, { material, tolerance }] of actors) {
    obstacles.set(i, new ActorObstacle(model, visuals.get(i)!, material, tolerance));
  }
  return { actors: model, obstacles };
}

function createSolver(
  { parameters, frictionCoefficients }: Settings,
  cloths: Cloth[],
  obstacles: Obstacle[],
  pins: Pin[],
) {
  const fabric = weave(cloths.map(({ rest, settings }) => ({
    ...settings,
    rest: rest.positions,
    triangles: rest.triangles,
    density: settings.areaDensity,
    material: settings.materialIdentifier,
  })));
  const positions = new Float64Array(3 * fabric.size), velocities = new Float64Array(3 * fabric.size);
  for (const { start, first, settings: { initialVelocity } } of cloths) {
    positions.set(start, 3 * first);
    if (initialVelocity) start.forEach((_, i) => velocities[3 * first + i] = initialVelocity[i % 3]);
  }
  return new Solver(fabric, {
    step: parameters.timestep,
    iterations: parameters.localGlobal,
    gravity: parameters.gravity,
    airDamping: parameters.airDamping ?? 0,
    selfTolerance: parameters.selfCollision ? parameters.selfCollisionTolerance! : 0,
    friction: frictionCoefficients,
    obstacles,
    pins,
  }, { positions, velocities });
}

/** Reads every file that the settings name, and factors the system. */
export async function assemble(settings: Settings, origin: Origin, surroundings: Surroundings): Promise<Simulation> {
  const { keys } = origin, { timestep: step, frameNumber, stepsPerFrame } = settings.parameters;
  const { actors, obstacles } = await gatherActors(settings, origin, surroundings);
  const model = { ...copyModel(actors), tree: actors.tree.copy() },
    clip = createClip("cloth", { actor: model.tree.size });
  const show = async (path: KeyPath, look: { name: string; color: string | Rgba }, mesh: Mesh, matrix?: Mat4) => {
    const color = await keys.blame([...path, "color"], () => parseColor(look.color));
    const node = model.tree.add(look.name, WORLD, matrix);
    return { node, visual: model.visuals.push(createVisual(node, mesh, { materials: [{ color }] })) - 1 };
  };

  const cloths: Simulation["cloths"] = [], pins: Pin[] = [];
  let vertices = 0;
  for (const [i, mesh] of settings.meshes.entries()) {
    const cloth = await readCloth(mesh, i, vertices, origin);
    const look = { name: mesh.name ?? "cloth", color: mesh.color ?? CLOTH_COLORS[i % CLOTH_COLORS.length] };
    const { node, visual } = await show(cloth.path, look, { ...cloth.rest, positions: cloth.start });
    cloths.push({ ...cloth, name: model.tree.labels[node], visual });
    pins.push(...await pinsOf(cloth, actors, keys));
    vertices += cloth.start.length / 3;
  }
  settings.log?.forEach((entry, i) => checkVertices(entry.vertices, vertices, ["log", i], keys));
  if (cloths.length > 1 && !settings.parameters.selfCollision) {
    keys.warn(["parameters", "selfCollision"], "is off, so the cloths pass through each other.");
  }

  const bounds = unite(cloths.map(({ start }) => boundsOf(start)))!;
  const stage = { ...origin, duration: frameNumber * stepsPerFrame * step, bounds };
  for (const [i, obstacle] of settings.obstacles.entries()) {
    if (obstacle.type === "Scene") continue;
    const path = ["obstacles", i], prop = await readProp(obstacle, path, stage);
    const name = obstacle.name ?? obstacle.type.toLowerCase().replaceAll(" ", "_");
    const { node, visual } = await show(path, { name, color: obstacle.color ?? DEFAULT_COLOR }, prop.mesh, prop.matrix);
    if (prop.motion) clip.motions.push({ ...prop.motion, node });
    if (prop.cache) clip.caches.push({ visual, cache: prop.cache });
    obstacles.set(i, prop.obstacle);
  }
  model.sources = [...new Set([...model.sources, ...origin.file.sources])];
  const listed = [...obstacles].sort(([a], [b]) => a - b).map(([, obstacle]) => obstacle);
  const solver = await keys.blame(["meshes"], () => createSolver(settings, cloths, listed, pins));
  return { settings, solver, cloths, model, clip, actors, scenePath: origin.file.path };
}
