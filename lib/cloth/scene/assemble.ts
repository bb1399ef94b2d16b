// From settings to a solver, and to the model that shows its result.
import type { Mat4 } from "../../math/matrix.ts";
import { boundsOf, unionOfBounds } from "../../mesh/bounds.ts";
import { type Clip, createClip } from "../../model/clip.ts";
import { parseColor, type Rgba } from "../../model/color.ts";
import type { Mesh } from "../../model/geometry.ts";
import { copyModel, createVisual, DEFAULT_COLOR, type Model } from "../../model/model.ts";
import { WORLD } from "../../model/tree.ts";
import type { Obstacle } from "../collision/contacts.ts";
import { assembleFabric } from "../solver/fabric.ts";
import { type Pin, Solver } from "../solver/solver.ts";
import { type Actors, type ActorSources, loadActors } from "./actors.ts";
import { checkVertices, type Cloth, pinsOf, readCloth } from "./cloths.ts";
import type { SceneFile } from "./files.ts";
import { readObstacle } from "./obstacles.ts";
import type { ClothSettings } from "./schema.ts";
import type { KeyPath } from "./settings.ts";

const CLOTH_COLORS = ["#c8402f", "#2f78c8", "#e0a92c", "#3f9c5a"];

/** A scene that is ready to run. */
export interface Simulation {
  settings: ClothSettings;
  solver: Solver;
  cloths: (Cloth & { name: string; visual: number })[];
  /** The actors, the obstacles, and the cloth at its start. */
  model: Model;
  /** How the obstacles that are not actors move. */
  clip: Clip;
  actors: Actors;
  /** The scene's own file, if it has one. */
  scenePath?: string;
}

function createSolver(
  { parameters, frictionCoefficients }: ClothSettings,
  cloths: Cloth[],
  obstacles: Obstacle[],
  pins: Pin[],
): Solver {
  const fabric = assembleFabric(cloths.map(({ rest, settings }) => ({
    ...settings,
    rest: rest.positions,
    triangles: rest.triangles,
    density: settings.areaDensity,
    material: settings.materialIdentifier,
  })));
  const positions = new Float64Array(3 * fabric.size);
  const velocities = new Float64Array(3 * fabric.size);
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
export async function assemble(settings: ClothSettings, origin: SceneFile, sources: ActorSources): Promise<Simulation> {
  const { keys } = origin;
  const { timestep: step, frameNumber, stepsPerFrame } = settings.parameters;
  const actors = await loadActors(settings, origin, sources);
  const obstacles = new Map<number, Obstacle>(actors.obstacles);
  const model = { ...copyModel(actors.model), tree: actors.model.tree.copy() };
  const clip = createClip("cloth", { actor: model.tree.size });
  const show = async (path: KeyPath, look: { name: string; color: string | Rgba }, mesh: Mesh, matrix?: Mat4) => {
    const color = await keys.blame([...path, "color"], () => parseColor(look.color));
    const node = model.tree.add(look.name, WORLD, matrix);
    return { node, visual: model.visuals.push(createVisual(node, mesh, { materials: [{ color }] })) - 1 };
  };

  const cloths: Simulation["cloths"] = [];
  const pins: Pin[] = [];
  let vertices = 0;
  for (const [i, mesh] of settings.meshes.entries()) {
    const cloth = await readCloth(mesh, i, vertices, origin);
    const look = { name: mesh.name ?? "cloth", color: mesh.color ?? CLOTH_COLORS[i % CLOTH_COLORS.length] };
    const { node, visual } = await show(cloth.path, look, { ...cloth.rest, positions: cloth.start });
    cloths.push({ ...cloth, name: model.tree.labels[node], visual });
    pins.push(...await pinsOf(cloth, actors.model, keys));
    vertices += cloth.start.length / 3;
  }
  settings.log?.forEach((entry, i) => checkVertices(entry.vertices, vertices, ["log", i], keys));
  if (cloths.length > 1 && !settings.parameters.selfCollision) {
    keys.warn(["parameters", "selfCollision"], "is off, so the cloths pass through each other.");
  }

  const bounds = unionOfBounds(cloths.map(({ start }) => boundsOf(start)))!;
  const context = { ...origin, duration: frameNumber * stepsPerFrame * step, bounds };
  for (const [i, obstacle] of settings.obstacles.entries()) {
    if (obstacle.type === "Scene") continue;
    const path = ["obstacles", i];
    const drawn = await readObstacle(obstacle, path, context);
    const name = obstacle.name ?? obstacle.type.toLowerCase().replaceAll(" ", "_");
    const { node, visual } = await show(
      path,
      { name, color: obstacle.color ?? DEFAULT_COLOR },
      drawn.mesh,
      drawn.matrix,
    );
    if (drawn.motion) clip.motions.push({ ...drawn.motion, node });
    if (drawn.cache) clip.caches.push({ visual, cache: drawn.cache });
    obstacles.set(i, drawn.obstacle);
  }
  model.sources = [...new Set([...model.sources, ...origin.file.sources])];
  const listed = [...obstacles].sort(([a], [b]) => a - b).map(([, obstacle]) => obstacle);
  const solver = await keys.blame(["meshes"], () => createSolver(settings, cloths, listed, pins));
  return { settings, solver, cloths, model, clip, actors, scenePath: origin.file.path };
}
