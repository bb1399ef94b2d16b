// What lies under a pixel.
import type { Size } from "../../codecs/image/image.ts";
import { originOf } from "../../math/matrix.ts";
import type { Vec3 } from "../../math/vector.ts";
import { verticesAt } from "../../mesh/vertices.ts";
import type { Camera } from "../../model/camera.ts";
import { WORLD } from "../../model/tree.ts";
import { cacheOf, type Instant, isShown, meshAt, worldOf } from "../../pose/instant.ts";
import { project, rayThrough } from "../../render/camera/projection.ts";

export interface Picked {
  node: number;
  /** On a skinned mesh, the joint that moves the place most. */
  joint?: number;
}

type Pixel = [number, number];

/** How far along a ray it meets the triangle, from either side (Möller and Trumbore); Infinity if it does not. */
function hitDistance([ox, oy, oz]: Vec3, [dx, dy, dz]: Vec3, v: Float32Array, a: number, b: number, c: number): number {
  const ux = v[b] - v[a];
  const uy = v[b + 1] - v[a + 1];
  const uz = v[b + 2] - v[a + 2];
  const wx = v[c] - v[a];
  const wy = v[c + 1] - v[a + 1];
  const wz = v[c + 2] - v[a + 2];
  const sx = ox - v[a];
  const sy = oy - v[a + 1];
  const sz = oz - v[a + 2];
  const px = dy * wz - dz * wy;
  const py = dz * wx - dx * wz;
  const pz = dx * wy - dy * wx;
  const qx = sy * uz - sz * uy;
  const qy = sz * ux - sx * uz;
  const qz = sx * uy - sy * ux;
  const determinant = ux * px + uy * py + uz * pz;
  const first = (sx * px + sy * py + sz * pz) / determinant;
  const second = (dx * qx + dy * qy + dz * qz) / determinant;
  const distance = (wx * qx + wy * qy + wz * qz) / determinant;
  return first >= 0 && second >= 0 && first + second <= 1 && distance > 0 ? distance : Infinity;
}

function heaviestJoint(instant: Instant, visual: number, vertex: number): number | undefined {
  const { skin } = instant.model.visuals[visual];
  const { influences } = meshAt(instant, visual);
  if (!skin || !influences || cacheOf(instant.model, visual)) return undefined;
  const start = vertex * influences.perVertex;
  const weights = influences.weights.slice(start, start + influences.perVertex);
  return skin.joints[influences.joints[start + weights.indexOf(Math.max(...weights))]];
}

function pickSurface(instant: Instant, { origin, direction }: { origin: Vec3; direction: Vec3 }): Picked | undefined {
  let nearest = Infinity;
  let picked: Picked | undefined;
  instant.model.visuals.forEach(({ node }, visual) => {
    if (!isShown(instant, node)) return;
    const corners = meshAt(instant, visual).triangles;
    const vertices = verticesAt(instant, visual);
    for (let i = 0; i < corners.length; i += 3) {
      const distance = hitDistance(origin, direction, vertices, corners[i] * 3, corners[i + 1] * 3, corners[i + 2] * 3);
      if (distance >= nearest) continue;
      nearest = distance;
      picked = { node, joint: heaviestJoint(instant, visual, corners[i]) };
    }
  });
  return picked;
}

function distanceToSegment([x, y]: Pixel, from: Vec3, to: Vec3): number {
  if (!(from[2] > 0 && to[2] > 0)) return Infinity;
  const dx = to[0] - from[0];
  const dy = to[1] - from[1];
  const along = Math.max(0, Math.min(1, ((x - from[0]) * dx + (y - from[1]) * dy) / (dx * dx + dy * dy) || 0));
  return Math.hypot(from[0] + along * dx - x, from[1] + along * dy - y);
}

function nearestWithin(reach: number, candidates: [node: number, distance: number][]): Picked | undefined {
  const [node] = candidates.reduce((best, next) => next[1] < best[1] ? next : best, [WORLD, reach]);
  return node === WORLD ? undefined : { node };
}

/** What is drawn too thin to hit: a frame with no visual, else a stick from one, else a cloud of points. */
function pickThin(instant: Instant, onScreen: (point: Vec3) => Vec3, pixel: Pixel, reach: number): Picked | undefined {
  const { tree, visuals } = instant.model;
  const clothed = new Set(visuals.map(({ node }) => node));
  const shown = [...tree.names.keys()].filter((node) => isShown(instant, node));
  const isBare = (node: number): boolean => node !== WORLD && !clothed.has(node);
  const origin = (node: number): Vec3 => onScreen(originOf(worldOf(instant, node)));
  const from = (point: Vec3): number => distanceToSegment(pixel, point, point);
  const fromCloud = (visual: number): number => {
    if (meshAt(instant, visual).triangles.length > 0 || !isShown(instant, visuals[visual].node)) return Infinity;
    const v = verticesAt(instant, visual);
    let least = Infinity;
    for (let i = 0; i < v.length; i += 3) least = Math.min(least, from(onScreen([v[i], v[i + 1], v[i + 2]])));
    return least;
  };
  const stick = (node: number): [number, number] => {
    return [tree.parents[node], distanceToSegment(pixel, origin(tree.parents[node]), origin(node))];
  };
  return nearestWithin(reach, shown.filter(isBare).map((node) => [node, from(origin(node))])) ??
    nearestWithin(reach, shown.filter((node) => isBare(tree.parents[node])).map(stick)) ??
    nearestWithin(reach, visuals.map(({ node }, visual) => [node, fromCloud(visual)]));
}

/** The nearest surface under a pixel or, failing that, something thin within `reach` pixels of it. */
export function pick(instant: Instant, camera: Camera, size: Size, pixel: Pixel, reach = 8): Picked | undefined {
  return pickSurface(instant, rayThrough(camera, size, pixel)) ??
    pickThin(instant, (point) => project(camera, size, point), pixel, reach);
}
