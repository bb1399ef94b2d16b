// The six obstacles of ProjectiveFriction: for each, what the solver touches and what is drawn.
import { quote } from "../../base/errors.ts";
import { checkLimit } from "../../base/limits.ts";
import { type Mat4, translation } from "../../math/matrix.ts";
import { add, cross, dot, length, normalize, scaled, subtract, type Vec3 } from "../../math/vector.ts";
import type { Bounds } from "../../mesh/bounds.ts";
import { boxMesh, sphereMesh } from "../../mesh/shapes.ts";
import type { Motion } from "../../model/clip.ts";
import type { Mesh, VertexCache } from "../../model/geometry.ts";
import type { Obstacle } from "../collision/contacts.ts";
import { meshObstacle, sequenceObstacle } from "../collision/meshes.ts";
import { boxObstacle, planeObstacle, sphereObstacle } from "../collision/shapes.ts";
import { locate, poseReader, readSurface, type SceneFile } from "./files.ts";
import type { ObstacleSettings } from "./schema.ts";
import type { KeyPath } from "./settings.ts";

export interface DrawnObstacle {
  obstacle: Obstacle;
  mesh: Mesh;
  matrix?: Mat4;
  motion?: Omit<Motion, "node">;
  cache?: VertexCache;
}

/** What the obstacles need to know of the run. */
export interface ObstacleContext extends SceneFile {
  duration: number;
  /** Of all cloth, at the start. */
  bounds: Bounds;
}

const ROUND = { segments: 64, rows: 32 };

export async function readObstacle(
  settings: Exclude<ObstacleSettings, { type: "Scene" }>,
  path: KeyPath,
  context: ObstacleContext,
): Promise<DrawnObstacle> {
  const material = settings.materialIdentifier;
  switch (settings.type) {
    case "Plane":
      return {
        obstacle: planeObstacle(material, settings.point, settings.normal),
        mesh: planeMesh(settings.point, normalize(settings.normal), context.bounds),
      };
    case "Sphere":
    case "Rotating Sphere": {
      const { position, radius } = settings;
      const spin = settings.type === "Rotating Sphere"
        ? { axis: normalize(settings.rotationAxe), speed: settings.radialSpeed, start: settings.rotationStartTime }
        : undefined;
      const drawn = { obstacle: sphereObstacle(material, position, radius, spin), mesh: sphereMesh(radius, ROUND) };
      if (!spin || spin.start >= context.duration) return { ...drawn, matrix: translation(position) };
      const start = Math.max(spin.start, 0);
      const values = Float64Array.of(0, spin.speed * (context.duration - start));
      const rotation = { times: Float64Array.of(start, context.duration), values, interpolation: "linear" as const };
      return { ...drawn, matrix: translation(position), motion: { operator: "rmul", axis: spin.axis, rotation } };
    }
    case "Axis Aligned Box": {
      const { position, size, anchor } = settings;
      const half = scaled(size, 0.5);
      if (anchor === undefined) {
        context.keys.warn(
          path,
          'has no "Anchor", so "Position" is the centre of the box, as ProjectiveFriction\'s manual says. Its program ' +
            'takes the lowest corner: add "Anchor": "corner" for that, or "Anchor": "center" to keep this.',
        );
      }
      const corner = anchor === "corner" ? position : subtract(position, half);
      return {
        obstacle: boxObstacle(material, corner, size),
        mesh: boxMesh(size),
        matrix: translation(add(corner, half)),
      };
    }
    case "Mesh": {
      const mesh = await readSurface(await locate(context, [...path, "path"], settings.path), context.keys.onWarning);
      return { obstacle: meshObstacle(material, mesh, settings.threshold), mesh };
    }
    case "Moving Mesh":
      return readSequence(settings, path, context);
  }
}

/** The part of an endless plane that is drawn: a square under the cloth. */
function planeMesh(point: Vec3, normal: Vec3, { min, max }: Bounds): Mesh {
  const middle = scaled(add(min, max), 0.5);
  const half = 0.4 * length(subtract(max, min));
  const centre = subtract(middle, scaled(normal, dot(subtract(middle, point), normal)));
  const u = scaled(normalize(cross(normal, Math.abs(normal[0]) < 0.7 ? [1, 0, 0] : [0, 1, 0])), half);
  const v = cross(normal, u);
  const corners = [[-1, -1], [1, -1], [1, 1], [-1, 1]].flatMap(([a, b]) =>
    add(centre, add(scaled(u, a), scaled(v, b)))
  );
  return { positions: Float32Array.from(corners), triangles: Uint32Array.of(0, 1, 2, 0, 2, 3) };
}

async function readSequence(
  settings: ObstacleSettings & { type: "Moving Mesh" },
  path: KeyPath,
  context: ObstacleContext,
): Promise<DrawnObstacle> {
  const { objPrefix, suffixSize, numberFrame: count, timeBetweenFrame: interval } = settings;
  const { keys } = context;
  checkLimit("frames", count, keys.place([...path, "numberFrame"]));
  const nameOf = (index: number) => `${objPrefix}${String(index).padStart(suffixSize, "0")}.obj`;
  const first = await locate(context, [...path, "objPrefix"], nameOf(0));
  const mesh = await readSurface(first, keys.onWarning);
  const files: { name: string; path?: string; bytes?: Uint8Array }[] = [];
  for (let index = 0; index < count; index++) {
    const file = first.beside(nameOf(index).replace(/^.*[\\/]/s, ""));
    if (!await file.exists()) {
      const message = `is ${count}, but the sequence has no ${quote(nameOf(index))}: expected files 0 to ${count - 1}.`;
      throw keys.error([...path, "numberFrame"], message);
    }
    files.push({
      name: file.name,
      path: file.path,
      bytes: file.sizeOnDisk() === undefined ? await file.bytes() : undefined,
    });
  }
  const poses = () => poseReader(mesh.positions.length / 3, (index) => files[index]);
  const sequence = { first: mesh, count, interval, read: poses() };
  return {
    obstacle: sequenceObstacle(settings.materialIdentifier, sequence, settings.collisionTolerance),
    mesh,
    cache: { times: Float64Array.from(files, (_, index) => index * interval), frame: poses() },
  };
}
