import { checkLimit } from "../../base/limits.ts";
import { buildMatrix, groupByKey, type SparseMatrix } from "../sparse/matrix.ts";

/** One cloth mesh and its material. */
export interface ClothPiece {
  /** The rest shape: x, y, z a vertex. */
  rest: ArrayLike<number>;
  triangles: ArrayLike<number>;
  density: number;
  stretching: number;
  bending: number;
  /** Bend toward the curvature of the rest shape, not toward flat. */
  restCurvature?: boolean;
  /** A row of the friction table. */
  material: number;
}

/** All pieces as one system of masses, springs and bending terms. */
export interface Fabric {
  size: number;
  rest: Float64Array;
  /** The triangles that have an area. */
  triangles: Int32Array;
  /** 0 for a vertex that no triangle uses. */
  masses: Float64Array;
  materials: Int32Array;
  /** Row i holds the stiffness of the spring to each neighbour of vertex i. */
  springs: SparseMatrix;
  /** Row i holds the bending weights of vertex i, and is empty on a boundary. */
  weights: SparseMatrix;
  bending: Float64Array;
  /** The length that each vertex's bending term is pulled toward. */
  curvatures: Float64Array;
}

/** The distance between two points of an x, y, z array. */
export function distance(points: ArrayLike<number>, i: number, j: number): number {
  const x = points[3 * i] - points[3 * j];
  const y = points[3 * i + 1] - points[3 * j + 1];
  const z = points[3 * i + 2] - points[3 * j + 2];
  return Math.sqrt(x * x + y * y + z * z);
}

/** A triangle's area, or 0 if it is a line to the precision of a file. */
export function areaOf(points: ArrayLike<number>, i: number, j: number, k: number): number {
  const ax = points[3 * j] - points[3 * i];
  const bx = points[3 * k] - points[3 * i];
  const ay = points[3 * j + 1] - points[3 * i + 1];
  const by = points[3 * k + 1] - points[3 * i + 1];
  const az = points[3 * j + 2] - points[3 * i + 2];
  const bz = points[3 * k + 2] - points[3 * i + 2];
  const x = ay * bz - az * by;
  const y = az * bx - ax * bz;
  const z = ax * by - ay * bx;
  const area = Math.sqrt(x * x + y * y + z * z) / 2;
  return area > 1e-6 * Math.max(ax * ax + ay * ay + az * az, bx * bx + by * by + bz * bz) ? area : 0;
}

/** tan(θ/2) for the angle at i. Square roots are exact on every machine; `Math.tan` need not be. */
function halfTangent(points: Float64Array, i: number, j: number, k: number, area: number): number {
  const a = distance(points, i, j);
  const b = distance(points, i, k);
  const c = distance(points, j, k);
  return (c + a - b) * (c - a + b) / (4 * area);
}

/** Joins the pieces. A triangle with no area keeps its springs, and adds no mass, bending or contact. */
export function assembleFabric(pieces: ClothPiece[]): Fabric {
  const size = pieces.reduce((sum, piece) => sum + piece.rest.length / 3, 0);
  const rest = new Float64Array(3 * size);
  const owners = new Array<ClothPiece>(size);
  const corners = new Int32Array(pieces.reduce((sum, piece) => sum + piece.triangles.length, 0));
  let first = 0;
  let corner = 0;
  for (const piece of pieces) {
    rest.set(piece.rest, 3 * first);
    for (let k = 0; k < piece.triangles.length; k++) corners[corner++] = first + piece.triangles[k];
    const end = first + piece.rest.length / 3;
    owners.fill(piece, first, end);
    first = end;
  }
  const areas = Float64Array.from(
    { length: corners.length / 3 },
    (_, t) => areaOf(rest, corners[3 * t], corners[3 * t + 1], corners[3 * t + 2]),
  );
  const fans = groupByKey(corners, size);
  const around = (i: number, visit: (j: number, k: number, area: number) => void) => {
    for (let n = fans.starts[i]; n < fans.starts[i + 1]; n++) {
      const at = fans.columns[n];
      const t = at / 3 | 0;
      visit(corners[3 * t + (at + 1) % 3], corners[3 * t + (at + 2) % 3], areas[t]);
    }
  };

  const masses = new Float64Array(size);
  const inner = new Uint8Array(size);
  const springs = buildMatrix(size, (i, add) =>
    around(i, (j, k, area) => {
      masses[i] += owners[i].density * area / 3;
      if (j !== i) add(j, area > 0 ? 1 : 0);
      if (k !== i) add(k, area > 0 ? 1 : 0);
    }));
  const lightest = masses.reduce((least, mass) => mass > 0 ? Math.min(least, mass) : least, Infinity);
  for (let i = 0; i < size; i++) {
    // So far the row counts the triangles on each edge.
    const row = springs.values.subarray(springs.starts[i], springs.starts[i + 1]);
    inner[i] = Number(row.every((faces) => faces === 2));
    row.fill(owners[i].stretching);
    if (masses[i] === 0 && row.length > 0) masses[i] = lightest;
  }

  const weights = buildMatrix(size, (i, add) => {
    if (!inner[i] || owners[i].bending === 0) return;
    around(i, (j, k, area) => {
      if (area === 0) return;
      const own = halfTangent(rest, i, j, k, area);
      // ProjectiveFriction takes the angle at k here. Rest curvature needs true mean-value weights, 0 on a flat mesh.
      add(j, (owners[i].restCurvature ? own : halfTangent(rest, k, i, j, area)) / distance(rest, i, j));
      add(k, own / distance(rest, i, k));
    });
  });
  return {
    size,
    rest,
    triangles: corners.filter((_, at) => areas[at / 3 | 0] > 0),
    masses,
    materials: Int32Array.from(owners, (piece) => piece.material),
    springs,
    weights,
    bending: Float64Array.from(owners, (piece) => piece.bending),
    curvatures: Float64Array.from(owners, (piece, i) => piece.restCurvature ? curvatureAt(weights, rest, i) : 0),
  };
}

function curvatureAt({ starts, columns, values }: SparseMatrix, points: Float64Array, i: number): number {
  let squared = 0;
  for (let axis = 0; axis < 3; axis++) {
    let sum = 0;
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      sum += values[k] * (points[3 * i + axis] - points[3 * columns[k] + axis]);
    }
    squared += sum * sum;
  }
  return Math.sqrt(squared);
}

/** P = M + h²(DᵀKsD + LᵀKbL), without the rows and columns of held vertices. */
export function systemMatrix(fabric: Fabric, step: number, held: Uint8Array): SparseMatrix {
  const { springs, weights, bending, masses } = fabric;
  const squared = step * step;
  // Bending couples all neighbours of a vertex, so one vertex with very many fills the matrix.
  let couplings = 0;
  for (let i = 0; i < fabric.size; i++) couplings += (weights.starts[i + 1] - weights.starts[i]) ** 2;
  checkLimit("clothNumbers", couplings);
  return buildMatrix(fabric.size, (i, addAny) => {
    if (held[i]) return;
    const add = (column: number, value: number) => held[column] || addAny(column, value);
    const addBending = (centre: number) => {
      const from = weights.starts[centre];
      const to = weights.starts[centre + 1];
      if (from === to) return;
      let total = 0;
      let own = 0;
      for (let k = from; k < to; k++) {
        total += weights.values[k];
        if (weights.columns[k] === i) own = -weights.values[k];
      }
      const scale = squared * bending[centre] * (centre === i ? total : own);
      add(centre, scale * total);
      for (let k = from; k < to; k++) add(weights.columns[k], -scale * weights.values[k]);
    };
    add(i, masses[i]);
    addBending(i);
    for (let k = springs.starts[i]; k < springs.starts[i + 1]; k++) {
      add(i, squared * springs.values[k]);
      add(springs.columns[k], -squared * springs.values[k]);
      addBending(springs.columns[k]);
    }
  });
}
