import { ArcstackError } from "../../core/errors.ts";
import * as kernel from "../../kernels/cloth.wasm";
import { factorize, factorSize } from "../sparse/cholesky.ts";
import { nestedDissection } from "../sparse/ordering.ts";
import { planPanels, WIDTH } from "../sparse/panels.ts";
import { distance, type Fabric, systemMatrix } from "./fabric.ts";
import { Workspace } from "./workspace.ts";

const VERTEX_BYTES = 32;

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
    const plan = planPanels(matrix, nestedDissection(matrix, fabric.rest)), size = factorSize(plan);
    const count = this.slotCount = WIDTH * size.counts;
    this.slots = plan.slots;
    this.factorEntries = size.values;
    this.#step = step;
    this.#edgePairs = Math.ceil(fabric.springs.columns.length / 4);
    this.#curved = fabric.curvatures.some((curvature) => curvature > 0);
    const space = this.#space = new Workspace({
      velocities: VERTEX_BYTES * count,
      positions: VERTEX_BYTES * count,
      linear: VERTEX_BYTES * count,
      residual: VERTEX_BYTES * count,
      drags: 8 * count,
      ends: 16 * this.#edgePairs,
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
    if (!factorize(matrix, plan, factor)) {
      throw new ArcstackError(
        "the cloth is too stiff for its mass to be solved. " +
          'Lower "Stretching", "Bending" or "Timestep", or raise "Area Density"',
      );
    }
    factor.rows.forEach((slot, i) => factor.rows[i] = VERTEX_BYTES * slot);
    this.#pack(fabric);
  }

  #pack({ springs, weights, rest, bending, curvatures }: Fabric): void {
    const space = this.#space, { slots } = this, h = this.#step;
    const ends = space.integers("ends"), starts = space.integers("ringStarts"), columns = space.integers("ringColumns");
    const [edgeStiffness, edgeTargets, ringWeights, ringStiffness, ringTargets] =
      (["edgeStiffness", "edgeTargets", "ringWeights", "ringStiffness", "ringTargets"] as const)
        .map((name) => space.numbers(name));
    const vertices = new Int32Array(this.slotCount).fill(-1);
    slots.forEach((slot, vertex) => vertices[slot] = vertex);
    let edges = 0, entries = 0;
    vertices.forEach((vertex, slot) => {
      if (vertex >= 0) {
        for (let k = springs.starts[vertex]; k < springs.starts[vertex + 1]; k++) {
          const other = springs.columns[k];
          if (slots[other] < slot) continue;
          // The two edges of a pair come from far apart, so that one does not wait for the other's sums.
          const edge = edges < this.#edgePairs ? 2 * edges : 2 * (edges - this.#edgePairs) + 1;
          edges++;
          ends[2 * edge] = VERTEX_BYTES * slot;
          ends[2 * edge + 1] = VERTEX_BYTES * slots[other];
          edgeStiffness[edge] = -h * springs.values[k];
          edgeTargets[edge] = h * springs.values[k] * distance(rest, vertex, other);
        }
        for (let k = weights.starts[vertex]; k < weights.starts[vertex + 1]; k++) {
          columns[entries] = VERTEX_BYTES * slots[weights.columns[k]];
          ringWeights[entries++] = weights.values[k];
        }
        ringStiffness[slot] = -h * bending[vertex];
        ringTargets[slot] = h * bending[vertex] * curvatures[vertex];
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
