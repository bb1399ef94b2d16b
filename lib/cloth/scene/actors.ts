// The models that take part as obstacles: the scene that is being dressed, and each "Scene" obstacle.
import { withDefaults } from "../../base/options.ts";
import type { InputFile } from "../../io/input.ts";
import { dot, type Vec3 } from "../../math/vector.ts";
import { joinModel } from "../../model/join.ts";
import { createModel, type Model, withClip } from "../../model/model.ts";
import { findNodes } from "../../model/paths.ts";
import { ActorObstacle } from "../collision/actor.ts";
import { CONTACT_OPTIONS } from "../options.ts";
import { locate, type SceneFile } from "./files.ts";
import type { ClothSettings } from "./schema.ts";
import type { KeyReporter } from "./settings.ts";

/** The host's place among the obstacles: before those that the scene lists. */
const HOST = -1;

interface Actor {
  model: Model;
  name?: string;
  material?: number;
  tolerance?: number;
  /** Paths of the frames whose visuals, and those below them, touch cloth. All do by default. */
  parts?: string[];
}

/** What the layers above provide. */
export interface ActorSources {
  /** The scene that is being dressed, if any. */
  host?: Actor;
  loadActor(files: InputFile[], objects?: string[]): Promise<Model>;
  /** A last change to all actors together, before pins and contacts are tied to them. */
  edit?(model: Model): Promise<Model>;
}

/** All actors. */
export interface Actors {
  model: Model;
  /** One for each actor, by its place in "Obstacles". */
  obstacles: Map<number, ActorObstacle>;
}

async function readActors(
  settings: ClothSettings,
  origin: SceneFile,
  sources: ActorSources,
): Promise<Map<number, Actor>> {
  const { host, loadActor } = sources;
  const { keys } = origin;
  const actors = new Map<number, Actor>(host && [[HOST, host]]);
  const isAlone = !host && settings.obstacles.filter(({ type }) => type === "Scene").length === 1;
  for (const [i, obstacle] of settings.obstacles.entries()) {
    if (obstacle.type !== "Scene") continue;
    const { name, clip, parts, materialIdentifier: material, collisionTolerance: tolerance } = obstacle;
    const files = [];
    for (const file of obstacle.files) files.push(await locate(origin, ["obstacles", i, "files"], file));
    if (host && actors.has(HOST) && name === undefined && host.model.sources.includes(files[0].path ?? "")) {
      keys.warn(["obstacles", i], 'is the model being dressed, which takes its place. For both, give it a "Name".');
      actors.delete(HOST);
      actors.set(i, {
        model: host.model,
        material: host.material ?? material,
        tolerance: host.tolerance ?? tolerance,
        parts: host.parts ?? parts,
      });
      continue;
    }
    const loaded = await loadActor(files, obstacle.objects);
    const model = clip ? await keys.blame(["obstacles", i, "clip"], () => withClip(loaded, clip)) : loaded;
    actors.set(i, { model, material, tolerance, parts, name: name ?? (isAlone ? undefined : files[0].stem) });
  }
  return actors;
}

/** Against gravity, along the nearest axis. */
function upFor(gravity: Vec3): Vec3 {
  const strongest = Math.max(...gravity.map(Math.abs));
  const axis = gravity.findLastIndex((g) => Math.abs(g) === strongest);
  const up: Vec3 = [0, 0, 0];
  up[axis] = gravity[axis] > 0 ? -1 : 1;
  return up;
}

/** An empty model that stands against gravity and, if it can, faces as the first actor does. */
function emptyStage(gravity: Vec3, leader: Model | undefined, keys: KeyReporter): Model {
  const up = upFor(gravity);
  const agreement = leader ? dot(leader.up, up) : 0;
  if (leader && agreement < 0.5 && gravity.some(Boolean)) {
    keys.warn(["parameters", "gravity"], `does not point down in the model, whose up is [${leader.up.join(", ")}].`);
  }
  if (leader && agreement === 1) return createModel(up, leader.front);
  // Cloth has no front of its own; its meshes come from modellers, whose front view looks along +Y or -Z.
  return createModel(up, up[2] ? [0, -1, 0] : undefined);
}

function touchingVisuals({ model, parts }: Actor): number[] {
  const { tree, visuals } = model;
  const chosen = parts && tree.subtrees(parts.flatMap((part) => findNodes(model, part)));
  return [...visuals.keys()].filter((visual) => !chosen || chosen[visuals[visual].node]);
}

/** Puts all actors in one model, and makes an obstacle of each. */
export async function loadActors(settings: ClothSettings, origin: SceneFile, sources: ActorSources): Promise<Actors> {
  const { keys } = origin;
  const actors = await readActors(settings, origin, sources);
  const [leader] = actors.values();
  const joined = emptyStage(settings.parameters.gravity, leader?.model, keys);
  const visuals = new Map<number, number[]>();
  for (const [i, actor] of actors) {
    const own = i === HOST
      ? touchingVisuals(actor)
      : await keys.blame(["obstacles", i, "parts"], () => touchingVisuals(actor));
    visuals.set(i, own.map((visual) => joined.visuals.length + visual));
    joinModel(joined, actor.model, { name: actor.name });
  }
  const model = await sources.edit?.(joined) ?? joined;
  const obstacles = new Map<number, ActorObstacle>();
  for (const [i, actor] of actors) {
    const { material, tolerance } = withDefaults(CONTACT_OPTIONS, actor);
    obstacles.set(i, new ActorObstacle(model, visuals.get(i)!, material, tolerance));
  }
  return { model, obstacles };
}
