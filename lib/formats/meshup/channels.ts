// From the columns of a table to keys.
import { type Table, tableColumn } from "../../codecs/table/read.ts";
import { ADDRESS, memoryFor, rotationsOf } from "../../codecs/text/parse_kernel.ts";
import { determinant, type Mat4, multiply, scaling, transposed } from "../../math/matrix.ts";
import { normalizeInPlace } from "../../math/quaternion.ts";
import { type Vec3, vectorAt } from "../../math/vector.ts";
import type { Motion } from "../../model/clip.ts";
import type { Keys } from "../../model/keys.ts";

/** What one column does to one node. */
export interface MeshUpChannel {
  node: number;
  column: number;
  /** The four `quaternion` channels of a node are its x, y, z and w, in that order. */
  kind: "translation" | "rotation" | "scale" | "quaternion";
  /** A unit vector. */
  axis: Vec3;
  /** Multiplies the column: its sign and unit. */
  factor: number;
  /** If the columns follow the model's joints: the coordinate that this one is. */
  coordinate?: number;
}

export function translations(table: Table, channels: MeshUpChannel[]): Float64Array {
  const out = new Float64Array(table.rows * 3);
  const { values, columns } = table;
  for (const { column, axis: [x, y, z], factor } of channels) {
    for (let at = 0, from = column; at < out.length; at += 3, from += columns) {
      const value = values[from] * factor;
      out[at] += value * x;
      out[at + 1] += value * y;
      out[at + 2] += value * z;
    }
  }
  return out;
}

/** Rows that go through the kernel at a time, so that they stay in the processor's cache. */
const BLOCK_ROWS = 512;

/** The usual case of `rotations`, several times as fast. */
function coordinateRotations(
  { values, columns, rows }: Table,
  channels: MeshUpChannel[],
  handedness: number,
): Float64Array {
  const out = new Float64Array(rows * 4);
  const width = channels.length;
  const table = ADDRESS.results;
  const scratch = table + (BLOCK_ROWS + 2) * width * 8;
  const { doubles } = memoryFor((BLOCK_ROWS + 2) * (width * 8 + 32));
  const turns = channels.map(({ axis: vector, factor }, column) => {
    const axis = vector.findIndex((part) => part !== 0);
    return { axis, column, degreesPerUnit: vector[axis] * factor * handedness * 180 / Math.PI };
  });
  for (let first = 0; first < rows; first += BLOCK_ROWS) {
    const frames = Math.min(BLOCK_ROWS, rows - first);
    for (let turn = 0; turn < width; turn++) {
      let from = first * columns + channels[turn].column;
      let to = table / 8 + turn;
      for (let frame = 0; frame < frames; frame++, from += columns, to += width) doubles[to] = values[from];
    }
    out.set(rotationsOf({ doubles, table, frames, width, scratch }, turns), first * 4);
  }
  return out;
}

/** The first channel is the outermost rotation. */
function rotations(table: Table, channels: MeshUpChannel[], handedness: number): Float64Array {
  const isCoordinateTurn = ({ axis }: MeshUpChannel): boolean => axis.filter((part) => part !== 0).length === 1;
  if (channels.every(isCoordinateTurn)) return coordinateRotations(table, channels, handedness);
  const { values, columns, rows } = table;
  const out = new Float64Array(rows * 4);
  for (let at = 3; at < out.length; at += 4) out[at] = 1;
  for (const { column, axis: [ax, ay, az], factor } of channels) {
    for (let at = 0, from = column, half = handedness * factor / 2; at < out.length; at += 4, from += columns) {
      const s = Math.sin(values[from] * half);
      const c = Math.cos(values[from] * half);
      const x = out[at];
      const y = out[at + 1];
      const z = out[at + 2];
      const w = out[at + 3];
      out[at] = x * c + (w * ax + y * az - z * ay) * s;
      out[at + 1] = y * c + (w * ay + z * ax - x * az) * s;
      out[at + 2] = z * c + (w * az + x * ay - y * ax) * s;
      out[at + 3] = w * c - (x * ax + y * ay + z * az) * s;
    }
  }
  return out;
}

/** MeshUp blends quaternions, so from row to row a hinge turns the short way round. */
function hingeAngles(table: Table, { column, factor }: MeshUpChannel, handedness: number): Float64Array {
  const angles = tableColumn(table, column);
  const turn = 2 * Math.PI;
  for (let row = 0; row < angles.length; row++) {
    angles[row] *= factor * handedness;
    const step = row === 0 ? 0 : angles[row] - angles[row - 1];
    if (Math.abs(step) > Math.PI) angles[row] -= turn * Math.round(step / turn);
  }
  return angles;
}

export function quaternionRows({ values, columns, rows }: Table, channels: MeshUpChannel[]): Float64Array {
  const out = new Float64Array(rows * 4).map((_, i) => values[(i >> 2) * columns + channels[i & 3].column]);
  for (let at = 0; at < out.length; at += 4) normalizeInPlace(out, at);
  return out;
}

/** Scale columns mean front, up and right. Only if those lie along the model's axes is the result a plain scale. */
function scales(
  table: Table,
  channels: MeshUpChannel[],
  axes: Mat4,
): { part: "scale" | "matrix"; values: Float64Array } {
  const aligned = axes.every((value) => value === 0 || Math.abs(value) === 1);
  const width = aligned ? 3 : 16;
  const values = new Float64Array(table.rows * width);
  const back = transposed(axes);
  for (let row = 0; row < table.rows; row++) {
    const factors: Vec3 = [1, 1, 1];
    for (const { axis, column, factor } of channels) {
      factors[axis.indexOf(1)] = table.values[row * table.columns + column] * factor;
    }
    const matrix = multiply(axes, scaling(factors), back);
    values.set(aligned ? vectorAt([matrix[0], matrix[5], matrix[10]]) : matrix, row * width);
  }
  return { part: aligned ? "scale" : "matrix", values };
}

/** The tracks of one node's channels. Left-handed axes reverse every angle. */
export function motionTracks(
  table: Table,
  times: Float64Array,
  channels: MeshUpChannel[],
  axes: Mat4,
): Omit<Motion, "node" | "operator"> {
  const { translation, rotation, quaternion, scale } = Object.groupBy(channels, ({ kind }) => kind);
  const keys = (values: Float64Array): Keys => ({ times, values, interpolation: "linear" });
  const handedness = Math.sign(determinant(axes));
  const scaled = scale && scales(table, scale, axes);
  return {
    ...translation && { translation: keys(translations(table, translation)) },
    ...rotation?.length === 1
      ? { rotation: keys(hingeAngles(table, rotation[0], handedness)), axis: rotation[0].axis }
      : rotation && { rotation: keys(rotations(table, rotation, handedness)) },
    ...quaternion && { rotation: keys(quaternionRows(table, quaternion)) },
    ...scaled && { [scaled.part]: keys(scaled.values) },
  };
}
