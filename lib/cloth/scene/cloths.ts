// The "Meshes" of a scene.
import { checkLimit } from "../../base/limits.ts";
import { inverse, transformPoint } from "../../math/matrix.ts";
import { vectorAt } from "../../math/vector.ts";
import type { Mesh } from "../../model/geometry.ts";
import type { Model } from "../../model/model.ts";
import { findNode } from "../../model/paths.ts";
import { instantAt, worldOf } from "../../pose/instant.ts";
import { areaOf } from "../solver/fabric.ts";
import type { Pin } from "../solver/solver.ts";
import { locate, readPositions, readSurface, type SceneFile } from "./files.ts";
import type { MeshSettings } from "./schema.ts";
import type { KeyPath, KeyReporter } from "./settings.ts";

/** A little under what a large sheet needs. The exact count takes work that a far larger one should not start. */
const NUMBERS_A_VERTEX = 130;

export interface Cloth {
  settings: MeshSettings;
  /** Where the settings are in the scene. */
  path: KeyPath;
  rest: Mesh;
  start: Float32Array;
  /** The index of its first vertex among those of all cloths. */
  first: number;
}

function givenSurface(
  { positions, triangles }: NonNullable<MeshSettings["geometry"]>,
  path: KeyPath,
  keys: KeyReporter,
): Mesh {
  const mesh = { positions: Float32Array.from(positions), triangles: Uint32Array.from(triangles) };
  if (positions.length % 3 !== 0 || !mesh.positions.every(Number.isFinite)) {
    throw keys.error([...path, "positions"], "must hold x, y and z for each vertex.");
  }
  if (triangles.length % 3 !== 0 || triangles.some((vertex) => 3 * vertex >= positions.length)) {
    throw keys.error(
      [...path, "triangles"],
      `must hold three indices below ${positions.length / 3} for each triangle.`,
    );
  }
  return mesh;
}

/** Says what is odd about a mesh that can still be simulated. */
function inspect({ positions, triangles }: Mesh, path: KeyPath, keys: KeyReporter): void {
  const used = new Uint8Array(positions.length / 3);
  let flat = 0;
  for (let t = 0; t < triangles.length; t += 3) {
    used[triangles[t]] = used[triangles[t + 1]] = used[triangles[t + 2]] = 1;
    if (areaOf(positions, triangles[t], triangles[t + 1], triangles[t + 2]) === 0) flat++;
  }
  const unused = used.reduce((count, flag) => count + 1 - flag, 0);
  if (3 * flat === triangles.length) throw keys.error(path, "has no triangle with an area.");
  if (flat > 0) keys.warn(path, `has triangles with no area (${flat}). They keep their springs, and have no mass.`);
  if (unused > 0) keys.warn(path, `has vertices that no face uses (${unused}). They stay where they are.`);
}

export async function readCloth(
  settings: MeshSettings,
  index: number,
  first: number,
  origin: SceneFile,
): Promise<Cloth> {
  const { keys } = origin;
  const path = ["meshes", index];
  const { objFilename, geometry, currentStateObjFilename } = settings;
  const filePath = [...path, "objFilename"];
  const statePath = [...path, "currentStateObjFilename"];
  if (objFilename && geometry) throw keys.error(filePath, 'and "Geometry" are both given. Remove one.');
  if (!objFilename && !geometry) throw keys.error(filePath, "is missing: expected the path of an OBJ file.");
  const rest = geometry
    ? givenSurface(geometry, [...path, "geometry"], keys)
    : await readSurface(await locate(origin, filePath, objFilename!), keys.onWarning);
  checkLimit("clothNumbers", NUMBERS_A_VERTEX * (first + rest.positions.length / 3), keys.place(path));
  inspect(rest, path, keys);
  const start = currentStateObjFilename
    ? await readPositions(await locate(origin, statePath, currentStateObjFilename), keys.onWarning)
    : rest.positions;
  if (start.length !== rest.positions.length) {
    const message = `has ${start.length / 3} vertices: expected ${rest.positions.length / 3}, as in the rest shape.`;
    throw keys.error(statePath, message);
  }
  return { settings, path, rest, start, first };
}

/** Throws unless every index is below `count`. */
export function checkVertices(vertices: number[], count: number, path: KeyPath, keys: KeyReporter): void {
  const wrong = vertices.find((vertex) => vertex >= count);
  if (wrong !== undefined) throw keys.error([...path, "vertices"], `has ${wrong}: expected 0 to ${count - 1}.`);
}

/** A pin with a path keeps each vertex where it is, at time 0, in that frame's coordinates. */
export async function pinsOf(
  { settings, path: clothPath, start, first }: Cloth,
  model: Model,
  keys: KeyReporter,
): Promise<Pin[]> {
  const pins: Pin[] = [];
  for (const [i, { vertices: listed, box, path }] of (settings.pins ?? []).entries()) {
    const pinPath = [...clothPath, "pins", i];
    const own = new Set(listed);
    checkVertices(listed ?? [], start.length / 3, pinPath, keys);
    for (let vertex = 0; box && 3 * vertex < start.length; vertex++) {
      const inside = (x: number, axis: number) => x >= Math.fround(box[0][axis]) && x <= Math.fround(box[1][axis]);
      if (vectorAt(start, 3 * vertex).every(inside)) own.add(vertex);
    }
    if (own.size === 0) throw keys.error(pinPath, 'holds no vertex: expected "Vertices", or a "Box" around some.');
    const vertices = [...own].map((vertex) => first + vertex);
    if (path === undefined) {
      pins.push({ vertices });
      continue;
    }
    if (model.tree.size === 0) {
      const remedy = 'Add a "Scene" obstacle, or run "simulate" with the model named before the cloth scene.';
      throw keys.error([...pinPath, "path"], `names a frame, but the scene has no model. ${remedy}`);
    }
    const node = await keys.blame([...pinPath, "path"], () => findNode(model, path));
    const instant = instantAt(model, 0);
    const toFrame = inverse(worldOf(instant, node));
    if (!toFrame) throw keys.error([...pinPath, "path"], "names a frame whose matrix at time 0 has no inverse.");
    const points = [...own].map((vertex) => transformPoint(toFrame, vectorAt(start, 3 * vertex)));
    pins.push({
      vertices,
      at(time) {
        const world = worldOf(instantAt(model, time, instant), node);
        return points.flatMap((point) => transformPoint(world, point));
      },
    });
  }
  return pins;
}
