import { ArcstackError } from "../../core/errors.ts";
import * as kernel from "../../kernels/cloth.wasm";
import { factorize, factorSize } from "../sparse/cholesky.ts";
import type { Graph } from "../sparse/matrix.ts";
import { fillReducingOrder } from "../sparse/ordering.ts";
import { planPanels, WIDTH } from "../sparse/panels.ts";
import { distance, type Fabric, systemMatrix } from "./fabric.ts";
import { Workspace } from "./workspace.ts";

const VERTEX_BYTES = 32;

/** A share of a mass that is lost in rounding. Far entries of the factor fall below it, and would turn subnormal. */
const NEGLIGIBLE = 2 ** -50;

/** The kernel's arrays during one step: four numbers a slot, except `drags`, which has one. */
export interface Iterate {
  /** The velocities u. */
  velocities: Float64Array;
  /** f − M u: the momentum that each vertex would gain without contact. Impulses are added to it. */
  residual: Float64Array;
  /** The time step times the air damping. */
  drags: Float64Array;
}

/**
 * Projective Dynamics without contact. Each iteration solves for the change in velocity, P δ = f + r − M u. The solve
 * itself says what the linear terms (mass, the springs' Laplacian, bending) become, so they are evaluated once a
 * step, and the loop holds only the edge directions and the solve.
 */
export class Dynamics {
  /** Where each vertex lies in the kernel's arrays, which are in elimination order. */
  readonly slots: Int32Array;
  readonly slotCount: number;
  /** The number of entries stored in the factor. */
  readonly factorEntries: number;
  readonly #step: number;
  readonly #edgePairs: number;
  readonly #curved: boolean;
  readonly #space;

  constructor(fabric: Fabric, step: number, held: Uint8Array) {
    const matrix = systemMatrix(fabric, step, held);
    const plan = planPanels(matrix, fillReducingOrder(matrix)), size = factorSize(plan);
    const count = this.slotCount = WIDTH * size.counts;
    this.slots = plan.slots;
    this.factorEntries = size.values;
    this.#step = step;
    const vertices = new Int32Array(count).fill(-1);
    plan.slots.forEach((slot, vertex) => vertices[slot] = vertex);
    const pairs = pairEdges(fabric.springs, vertices, plan.slots);
    this.#edgePairs = pairs.length / 3;
    this.#curved = fabric.curvatures.some((curvature) => curvature > 0);
    const space = this.#space = new Workspace({
      velocities: VERTEX_BYTES * count,
      positions: VERTEX_BYTES * count,
      linear: VERTEX_BYTES * count,
      residual: VERTEX_BYTES * count,
      drags: 8 * count,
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
    const factor = { counts: space.integers("counts"), rows: space.integers("rows"), values: space.numbers("values") };
    const lightest = fabric.masses.reduce((least, mass) => mass > 0 ? Math.min(least, mass) : least, Infinity);
    if (!factorize(matrix, plan, factor, NEGLIGIBLE * lightest)) {
      throw new ArcstackError(
        "the cloth is too stiff for its mass to be solved. " +
          'Lower "Stretching", "Bending" or "Timestep", or raise "Area Density"',
      );
    }
    factor.rows.forEach((slot, i) => factor.rows[i] = space.at.residual + VERTEX_BYTES * slot);
    this.#packEdges(fabric, pairs);
    this.#packRings(fabric, vertices);
  }

  #packEdges({ springs, rest }: Fabric, pairs: number[]): void {
    const space = this.#space, { slots } = this, h = this.#step;
    const ends = space.integers("ends"),
      stiffness = space.numbers("edgeStiffness"),
      targets = space.numbers("edgeTargets");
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
    const space = this.#space, starts = space.integers("ringStarts"), columns = space.integers("ringColumns");
    const values = space.numbers("ringWeights"),
      stiffness = space.numbers("ringStiffness"),
      targets = space.numbers("ringTargets");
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
   * Improves `velocities`, a first guess for the end of the step, in place. `prepare` sets the drags, and returns what
   * adds the contact impulses in each iteration.
   */
  run(positions: Float64Array, velocities: Float64Array, iterations: number, prepare: (state: Iterate) => () => void) {
    const array = this.#space.enter(), { at } = this.#space, { slots, slotCount } = this, h = this.#step;
    const u = array("velocities").fill(0), y = array("positions").fill(0);
    for (let i = 0; i < slots.length; i++) {
      for (let axis = 0; axis < 3; axis++) {
        u[4 * slots[i] + axis] = velocities[3 * i + axis];
        y[4 * slots[i] + axis] = positions[3 * i + axis] + h * velocities[3 * i + axis];
      }
    }
    const addImpulses = prepare({ velocities: u, residual: array("residual").fill(0), drags: array("drags") });
    const addCurvatures = (scales: number, out: number, unit: number) =>
      kernel.addCurvatures(slotCount, at.ringStarts, at.ringColumns, at.ringWeights, scales, at.positions, out, unit);
    const advance = () => kernel.advance(slotCount, h, at.drags, at.velocities, at.positions, at.linear, at.residual);

    array("linear").fill(0);
    kernel.addEdges(this.#edgePairs, at.ends, at.edgeStiffness, at.positions, at.linear);
    addCurvatures(at.ringStiffness, at.linear, 0);
    advance();
    for (let i = 0; i < iterations; i++) {
      kernel.addEdgeDirections(this.#edgePairs, at.ends, at.edgeTargets, at.positions, at.residual);
      if (this.#curved) addCurvatures(at.ringTargets, at.residual, 1);
      addImpulses();
      kernel.consume(slotCount, at.linear, at.residual);
      kernel.solve(slotCount / WIDTH, at.counts, at.rows, at.values, at.residual);
      advance();
    }
    for (let i = 0; i < slots.length; i++) {
      for (let axis = 0; axis < 3; axis++) velocities[3 * i + axis] = u[4 * slots[i] + axis];
    }
  }
}

/**
 * Groups the edges in twos that share a vertex, a lane each. A pair is that vertex and two entries of its row, the
 * second -1 if no edge was left for it.
 */
function pairEdges({ starts, columns }: Graph, vertices: Int32Array, slots: Int32Array): number[] {
  // A vertex takes its edges to later ones. If they are odd in number, it leaves one to the vertex at the other end.
  const leftTo = new Int32Array(slots.length).fill(-1), pairs: number[] = [];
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
