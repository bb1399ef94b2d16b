import { ArcstackError } from "../../base/errors.ts";
import * as kernel from "../../kernels/cloth.wasm";
import { factorize, factorSize } from "../sparse/cholesky.ts";
import type { Graph } from "../sparse/matrix.ts";
import { fillReducingOrder } from "../sparse/ordering.ts";
import { planPanels, WIDTH } from "../sparse/panels.ts";
import { distance, type Fabric, systemMatrix } from "./fabric.ts";
import { type Area, Workspace } from "./workspace.ts";

export const VERTEX_BYTES = 32;

/** A share of a mass that is lost in rounding. Far entries of the factor fall below it, and would turn subnormal. */
const NEGLIGIBLE = 2 ** -50;

/** What adds contact impulses in each iteration of a step. */
export interface Impulses<Name extends string> {
  /** The areas that it needs. */
  bytes: Record<Name, number>;
  /**
   * Fills them, and returns the action. The other areas hold a vertex a slot: u, and f − M u, the momentum that each
   * vertex would gain without contact, to which the action adds.
   */
  begin(areas: Record<Name | "velocities" | "residual", Area>): () => void;
}

/**
 * Projective Dynamics without contact. Each iteration solves for the change in velocity, P δ = f + r − M u. The solve
 * itself says what the linear terms (mass, the springs' Laplacian, bending) become, so they are evaluated once a
 * step, and the loop holds only the edge directions and the solve.
 */
export class Dynamics {
  /** Where each vertex lies in the kernel's arrays, which are in elimination order. */
  readonly slots: Int32Array;
  readonly #slotCount: number;
  /** The number of entries stored in the factor. */
  readonly factorEntries: number;
  readonly #step: number;
  readonly #edgePairs: number;
  readonly #curved: boolean;
  readonly #space;

  constructor(fabric: Fabric, step: number, held: Uint8Array) {
    const matrix = systemMatrix(fabric, step, held);
    const plan = planPanels(matrix, fillReducingOrder(matrix));
    const size = factorSize(plan);
    const count = this.#slotCount = WIDTH * size.counts;
    this.slots = plan.slots;
    this.factorEntries = size.values;
    this.#step = step;
    const vertices = new Int32Array(count).fill(-1);
    plan.slots.forEach((slot, vertex) => vertices[slot] = vertex);
    const pairs = pairEdges(fabric.springs, vertices, plan.slots);
    this.#edgePairs = pairs.length / 3;
    this.#curved = fabric.curvatures.some((curvature) => curvature > 0);
    const { constants, end } = this.#space = new Workspace({
      ends: 12 * this.#edgePairs,
      edgeStiffness: 16 * this.#edgePairs,
      edgeTargets: 16 * this.#edgePairs,
      ringStarts: 4 * (count + 1),
      ringColumns: 4 * fabric.weights.columns.length,
      ringWeights: 8 * fabric.weights.columns.length,
      ringStiffness: 8 * count,
      ringTargets: 8 * count,
      counts: 4 * size.counts,
      rows: 4 * size.rows,
      values: 8 * size.values,
    });
    const factor = {
      counts: constants.counts.integers,
      rows: constants.rows.integers,
      values: constants.values.numbers,
    };
    const lightest = fabric.masses.reduce((least, mass) => mass > 0 ? Math.min(least, mass) : least, Infinity);
    if (!factorize(matrix, plan, factor, NEGLIGIBLE * lightest)) {
      throw new ArcstackError(
        "the cloth is too stiff for its mass to be solved. " +
          'Lower "Stretching", "Bending" or "Timestep", or raise "Area Density"',
      );
    }
    factor.rows.forEach((slot, i) => factor.rows[i] = end + VERTEX_BYTES * slot);
    this.#packEdges(fabric, pairs);
    this.#packRings(fabric, vertices);
  }

  #packEdges({ springs, rest }: Fabric, pairs: number[]): void {
    const { constants } = this.#space;
    const { slots } = this;
    const h = this.#step;
    const ends = constants.ends.integers;
    const stiffness = constants.edgeStiffness.numbers;
    const targets = constants.edgeTargets.numbers;
    for (let pair = 0; 3 * pair < pairs.length; pair++) {
      const hub = pairs[3 * pair];
      ends.fill(VERTEX_BYTES * slots[hub], 3 * pair, 3 * pair + 3);
      for (let side = 0; side < 2; side++) {
        const k = pairs[3 * pair + 1 + side];
        if (k < 0) continue;
        ends[3 * pair + 1 + side] = VERTEX_BYTES * slots[springs.columns[k]];
        stiffness[2 * pair + side] = -h * springs.values[k];
        targets[2 * pair + side] = h * springs.values[k] * distance(rest, hub, springs.columns[k]);
      }
    }
  }

  #packRings({ weights, bending, curvatures }: Fabric, vertices: Int32Array): void {
    const { constants } = this.#space;
    const starts = constants.ringStarts.integers;
    const columns = constants.ringColumns.integers;
    const values = constants.ringWeights.numbers;
    const stiffness = constants.ringStiffness.numbers;
    const targets = constants.ringTargets.numbers;
    let entries = 0;
    vertices.forEach((vertex, slot) => {
      if (vertex >= 0) {
        for (let k = weights.starts[vertex]; k < weights.starts[vertex + 1]; k++) {
          columns[entries] = VERTEX_BYTES * this.slots[weights.columns[k]];
          values[entries++] = weights.values[k];
        }
        stiffness[slot] = -this.#step * bending[vertex];
        targets[slot] = this.#step * bending[vertex] * curvatures[vertex];
      }
      starts[slot + 1] = entries;
    });
  }

  /**
   * Improves `velocities`, a first guess for the end of the step, in place. `drags` is the time step times each vertex's
   * air damping.
   */
  run<Name extends string>(
    { positions, velocities, drags }: { positions: Float64Array; velocities: Float64Array; drags?: Float64Array },
    iterations: number,
    impulses: Impulses<Name>,
  ): void {
    const { slots } = this;
    const count = this.#slotCount;
    const h = this.#step;
    const bytes = VERTEX_BYTES * count;
    // The residual is first, where the factor's rows point.
    const own = { residual: bytes, velocities: bytes, positions: bytes, linear: bytes, drags: 8 * count };
    const areas = this.#space.enter<Name | keyof typeof own>({ ...own, ...impulses.bytes });
    const u = areas.velocities.numbers;
    const y = areas.positions.numbers;
    for (let i = 0; i < slots.length; i++) {
      const to = 4 * slots[i];
      const from = 3 * i;
      y[to] = positions[from] + h * (u[to] = velocities[from]);
      y[to + 1] = positions[from + 1] + h * (u[to + 1] = velocities[from + 1]);
      y[to + 2] = positions[from + 2] + h * (u[to + 2] = velocities[from + 2]);
    }
    drags?.forEach((drag, i) => areas.drags.numbers[slots[i]] = drag);

    const { ends, edgeStiffness, edgeTargets, ringStarts, ringColumns, ringWeights, ringStiffness, ringTargets } =
      this.#space.constants;
    const { counts, rows, values } = this.#space.constants;
    const addImpulses = impulses.begin(areas);
    const points = areas.positions.at;
    const linear = areas.linear.at;
    const residual = areas.residual.at;
    const addCurvatures = (scales: Area, out: number, unit: number) =>
      kernel.addCurvatures(count, ringStarts.at, ringColumns.at, ringWeights.at, scales.at, points, out, unit);
    const advance = () => kernel.advance(count, h, areas.drags.at, areas.velocities.at, points, linear, residual);
    kernel.addEdges(this.#edgePairs, ends.at, edgeStiffness.at, points, linear);
    addCurvatures(ringStiffness, linear, 0);
    advance();
    for (let i = 0; i < iterations; i++) {
      kernel.addEdgeDirections(this.#edgePairs, ends.at, edgeTargets.at, points, residual);
      if (this.#curved) addCurvatures(ringTargets, residual, 1);
      addImpulses();
      kernel.consume(count, linear, residual);
      kernel.solve(count / WIDTH, counts.at, rows.at, values.at, residual);
      advance();
    }
    for (let i = 0; i < slots.length; i++) {
      const from = 4 * slots[i];
      velocities[3 * i] = u[from], velocities[3 * i + 1] = u[from + 1], velocities[3 * i + 2] = u[from + 2];
    }
  }
}

/**
 * Groups the edges in twos that share a vertex, a lane each. A pair is that vertex and two entries of its row, the
 * second -1 if no edge was left for it.
 */
function pairEdges({ starts, columns }: Graph, vertices: Int32Array, slots: Int32Array): number[] {
  // A vertex takes its edges to later ones. If they are odd in number, it leaves one to the vertex at the other end.
  const leftTo = new Int32Array(slots.length).fill(-1);
  const pairs: number[] = [];
  for (const hub of vertices) {
    if (hub < 0) continue;
    const own: number[] = [];
    for (let k = starts[hub]; k < starts[hub + 1]; k++) {
      if (slots[columns[k]] > slots[hub]) own.push(k);
      else if (leftTo[columns[k]] === hub) own.unshift(k);
    }
    if (own.length % 2 === 1 && slots[columns[own.at(-1)!]] > slots[hub]) leftTo[hub] = columns[own.pop()!];
    for (let i = 0; i < own.length; i += 2) pairs.push(hub, own[i], own[i + 1] ?? -1);
  }
  return pairs;
}
