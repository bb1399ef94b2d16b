import { ArcstackError } from "../../base/errors.ts";
import { limits } from "../../base/limits.ts";

// Cells next to each other along x are next to each other in the table, so a row of cells is one run of vertices.
const Y_STRIDE = 7919;
const Z_STRIDE = 15485863;

/** The filter lets through what is this close to passing, and leaves the verdict to the exact test. */
const SLACK = 1e-9;

/** What one match costs in memory, counted against the limit on a cloth's numbers. */
const NUMBERS_A_MATCH = 8;

/** A spatial hash of vertices, rebuilt for each search. */
export class VertexGrid {
  readonly #vertices: Int32Array;
  readonly #scale: number;
  readonly #starts: Int32Array;
  readonly #keys: Int32Array;
  readonly #sorted: Int32Array;
  readonly #points: Float64Array;

  constructor(vertices: Int32Array, cellSize: number) {
    this.#vertices = vertices;
    this.#scale = 1 / cellSize;
    this.#starts = new Int32Array(2 ** (34 - Math.clz32(vertices.length)) + 1);
    this.#keys = new Int32Array(vertices.length);
    this.#sorted = new Int32Array(vertices.length);
    this.#points = new Float64Array(3 * vertices.length);
  }

  #fill(x: Float64Array): void {
    const vertices = this.#vertices;
    const starts = this.#starts.fill(0);
    const keys = this.#keys;
    const scale = this.#scale;
    const points = this.#points;
    const mask = starts.length - 2;
    for (let n = 0; n < vertices.length; n++) {
      const at = 3 * vertices[n];
      keys[n] = keyOf(Math.floor(x[at] * scale), Math.floor(x[at + 1] * scale), Math.floor(x[at + 2] * scale)) & mask;
      starts[keys[n]]++;
    }
    for (let key = 1; key < starts.length; key++) starts[key] += starts[key - 1];
    for (let n = 0; n < vertices.length; n++) {
      const place = --starts[keys[n]];
      const at = 3 * (this.#sorted[place] = vertices[n]);
      points[3 * place] = x[at], points[3 * place + 1] = x[at + 1], points[3 * place + 2] = x[at + 2];
    }
  }

  /**
   * The vertices in the prism that reaches `height` to each side of a triangle, other than its corners, by rising
   * triangle. A triangle is given by its place in `corners`. A match may be listed twice.
   */
  hovering(x: Float64Array, corners: Int32Array, height: number): { vertices: number[]; triangles: number[] } {
    this.#fill(x);
    const starts = this.#starts;
    const sorted = this.#sorted;
    const points = this.#points;
    const scale = this.#scale;
    const cells = starts.length - 1;
    const reach = height * (1 + SLACK);
    const vertices: number[] = [];
    const triangles: number[] = [];
    for (let t = 0; t < corners.length; t += 3) {
      const a = corners[t];
      const b = corners[t + 1];
      const c = corners[t + 2];
      const ax = x[3 * a];
      const ay = x[3 * a + 1];
      const az = x[3 * a + 2];
      const ux = x[3 * b] - ax;
      const uy = x[3 * b + 1] - ay;
      const uz = x[3 * b + 2] - az;
      const vx = x[3 * c] - ax;
      const vy = x[3 * c + 1] - ay;
      const vz = x[3 * c + 2] - az;
      let nx = uy * vz - uz * vy;
      let ny = uz * vx - ux * vz;
      let nz = ux * vy - uy * vx;
      const inverse = 1 / Math.sqrt(nx * nx + ny * ny + nz * nz);
      if (!(inverse < Infinity)) continue;
      nx *= inverse, ny *= inverse, nz *= inverse;
      // Dotted with a point's offset from a, these give the weights of b and of c.
      const sx = (vy * nz - vz * ny) * inverse;
      const sy = (vz * nx - vx * nz) * inverse;
      const sz = (vx * ny - vy * nx) * inverse;
      const tx = (ny * uz - nz * uy) * inverse;
      const ty = (nz * ux - nx * uz) * inverse;
      const tz = (nx * uy - ny * ux) * inverse;
      const rx = reach * Math.abs(nx);
      const ry = reach * Math.abs(ny);
      const rz = reach * Math.abs(nz);
      const x0 = Math.floor((ax - most(-ux, -vx) - rx) * scale) | 0;
      const x1 = Math.floor((ax + most(ux, vx) + rx) * scale) | 0;
      const y0 = Math.floor((ay - most(-uy, -vy) - ry) * scale) | 0;
      const z0 = Math.floor((az - most(-uz, -vz) - rz) * scale) | 0;
      let y1 = Math.floor((ay + most(uy, vy) + ry) * scale) | 0;
      let z1 = Math.floor((az + most(uz, vz) + rz) * scale) | 0;
      let width = x1 - x0 + 1;
      // A triangle that covers more cells than the table has reads the table once.
      if (width * (y1 - y0 + 1) * (z1 - z0 + 1) > cells) width = cells, y1 = y0, z1 = z0;
      for (let cz = z0; cz <= z1; cz++) {
        for (let cy = y0; cy <= y1; cy++) {
          for (let key = keyOf(x0, cy, cz) & cells - 1, left = width; left > 0; left -= cells - key, key = 0) {
            for (let n = starts[key], end = starts[Math.min(key + left, cells)]; n < end; n++) {
              const px = points[3 * n] - ax;
              const py = points[3 * n + 1] - ay;
              const pz = points[3 * n + 2] - az;
              const s = px * sx + py * sy + pz * sz;
              const r = px * tx + py * ty + pz * tz;
              const vertex = sorted[n];
              // One branch that is rarely taken costs less than several that are hard to predict.
              const inside = +(s > -SLACK) & +(r > -SLACK) & +(s + r < 1 + SLACK) &
                +(Math.abs(px * nx + py * ny + pz * nz) < reach) & +(vertex !== a) & +(vertex !== b) & +(vertex !== c);
              if (inside) vertices.push(vertex), triangles.push(t);
            }
          }
        }
      }
      if (NUMBERS_A_MATCH * vertices.length > limits.clothNumbers) throw tangleError(vertices.length);
    }
    return { vertices, triangles };
  }
}

function tangleError(matches: number): ArcstackError {
  return new ArcstackError(
    `the cloth touches itself in more than ${matches} places. Lower "Self-collision tolerance", check that a starting ` +
      "state has its vertices in the rest shape's order, or raise --limit clothNumbers=N.",
  );
}

function keyOf(x: number, y: number, z: number): number {
  return (x | 0) + Math.imul(y, Y_STRIDE) + Math.imul(z, Z_STRIDE) | 0;
}

/** max(0, a, b), without branches. */
function most(a: number, b: number): number {
  const larger = 0.5 * (a + b + Math.abs(a - b));
  return 0.5 * (larger + Math.abs(larger));
}
