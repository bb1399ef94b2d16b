// Generated meshes, centred on the origin. Round ones have their axis along y.
import { checkLimit } from "../base/limits.ts";
import { type Vec3, vectorAt } from "../math/vector.ts";
import type { Mesh } from "../model/geometry.ts";

export interface Roundness {
  /** Vertices in each ring. */
  segments?: number;
  /** Bands from pole to pole. */
  rows?: number;
  /** Turns the rings by this many segments. */
  phase?: number;
}

/** A point of an outline: radius, height, and the normal's radial and vertical parts. */
type OutlinePoint = [number, number, number, number];

export function boxMesh(size: Vec3): Mesh {
  // Bit n of a corner's number tells its side along axis n.
  const cornerAt = (corner: number): number[] => [0, 1, 2].map((axis) => size[axis] * ((corner >> axis & 1) - 0.5));
  const positions = Float32Array.from([0, 1, 2, 3, 4, 5, 6, 7].flatMap(cornerAt));
  const triangles: number[] = [];
  for (let axis = 0; axis < 3; axis++) {
    // Two triangles for the face on the high side of this axis, and two for the low side.
    const side = 1 << axis;
    const u = 1 << ((axis + 1) % 3);
    const v = 1 << ((axis + 2) % 3);
    triangles.push(side, side + u, side + u + v, side, side + u + v, side + v);
    triangles.push(0, u + v, u, 0, v, u + v);
  }
  return { positions, triangles: Uint32Array.from(triangles) };
}

/** Spins an outline, given from bottom to top. A point given twice makes a sharp edge. */
function lathe(outline: OutlinePoint[], { segments = 32, phase = 0 }: Roundness): Mesh {
  checkLimit("segments", segments);
  const positions = new Float32Array(outline.length * segments * 3);
  const normals = new Float32Array(positions.length);
  const triangles: number[] = [];
  for (const [ring, [radius, y, outward, upward]] of outline.entries()) {
    const [radiusBelow, yBelow] = outline[ring - 1] ?? [radius, y];
    const hasBand = ring > 0 && (radiusBelow !== radius || yBelow !== y);
    for (let i = 0; i < segments; i++) {
      // Place a vertex of the ring.
      const angle = (i + phase) * 2 * Math.PI / segments;
      const cos = Math.cos(angle);
      const sin = Math.sin(angle);
      const here = ring * segments + i;
      positions.set([radius * cos, y, radius * sin], here * 3);
      normals.set([outward * cos, upward, outward * sin], here * 3);
      if (!hasBand) continue;

      // Join it to the ring below. At a pole, one of the two triangles would have no area.
      const next = ring * segments + (i + 1) % segments;
      if (radius !== 0) triangles.push(here, next, here - segments);
      if (radiusBelow !== 0) triangles.push(next, next - segments, here - segments);
    }
  }
  return { positions, triangles: Uint32Array.from(triangles), normals: { values: normals } };
}

/** Part of a meridian, between latitudes given in quarter turns, lifted by `lift`. */
function meridian(radius: number, [from, to]: [number, number], rows: number, lift: number): OutlinePoint[] {
  checkLimit("segments", rows);
  return Array.from({ length: rows + 1 }, (_, row) => {
    const latitude = from + (to - from) * row / rows;
    const outward = Math.abs(latitude) === 1 ? 0 : Math.cos(latitude * Math.PI / 2);
    const upward = Math.sin(latitude * Math.PI / 2);
    return [radius * outward, lift + radius * upward, outward, upward];
  });
}

export function sphereMesh(radius: number, roundness: Roundness = {}): Mesh {
  return lathe(meridian(radius, [-1, 1], roundness.rows ?? 16, 0), roundness);
}

/** `length` includes the caps. */
export function capsuleMesh(radius: number, length: number, roundness: Roundness = {}): Mesh {
  const rows = Math.ceil((roundness.rows ?? 16) / 2);
  const lift = length / 2 - radius;
  const lowerCap = meridian(radius, [-1, 0], rows, -lift);
  const upperCap = meridian(radius, [0, 1], rows, lift);
  return lathe([...lowerCap, ...upperCap], roundness);
}

/** A closed cylinder or, with two radii (bottom, top), a cone. */
export function cylinderMesh(radius: number | [number, number], length: number, roundness: Roundness = {}): Mesh {
  const [bottom, top] = typeof radius === "number" ? [radius, radius] : radius;
  const y = length / 2;

  // The normal of the side.
  const slant = Math.hypot(length, bottom - top) || 1;
  const outward = length / slant;
  const upward = (bottom - top) / slant;
  return lathe([
    [0, -y, 0, -1],
    [bottom, -y, 0, -1],
    [bottom, -y, outward, upward],
    [top, y, outward, upward],
    [top, y, 0, 1],
    [0, y, 0, 1],
  ], roundness);
}

function turned(mesh: Mesh, turn: (vector: Vec3) => Vec3): Mesh {
  const turnAll = (values: Float32Array): Float32Array => {
    const out = new Float32Array(values.length);
    for (let at = 0; at < values.length; at += 3) out.set(turn(vectorAt(values, at)), at);
    return out;
  };
  const normals = mesh.normals && { values: turnAll(mesh.normals.values) };
  return { ...mesh, positions: turnAll(mesh.positions), normals };
}

/** The same shape with its y axis turned onto z. */
export function alongZ(mesh: Mesh): Mesh {
  return turned(mesh, ([x, y, z]) => [x, -z, y]);
}

/** The same shape with its y axis turned onto x. */
export function alongX(mesh: Mesh): Mesh {
  return turned(mesh, ([x, y, z]) => [y, -x, z]);
}
