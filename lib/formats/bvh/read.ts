import { createClip, type Motion } from "../../core/clip.ts";
import { located, type Warn } from "../../core/errors.ts";
import { constantKeys, type Keys } from "../../core/keys.ts";
import { checkLimit } from "../../core/limits.ts";
import { addClip, createModel } from "../../core/model.ts";
import { turnInPlace } from "../../core/quaternion.ts";
import type { Vec3 } from "../../core/vector.ts";
import { Growing } from "../../io/growing.ts";
import type { ModelReader } from "../../io/reading.ts";
import { BvhScanner, type Joint, readHierarchy } from "./hierarchy.ts";

const LF = 10;

/** The MOTION block: `width` numbers for each time. */
interface Table {
  times: Float64Array;
  width: number;
  values: Float64Array;
}

function readRows(scanner: BvhScanner, width: number, expected: number): Float64Array {
  const rows = new Growing(Float64Array, Math.min(expected * width, scanner.bytes.length >> 1));
  while (width > 0 && scanner.skipSpace()) {
    const start = scanner.at, values = rows.reserve(width);
    for (let column = 0; column < width; column++) {
      // A long frame may be wrapped, but must end where a line does.
      if (!scanner.skipSpace()) {
        throw scanner.error(`the last frame has ${column} of ${width} values. Is the file cut short?`, start);
      }
      values[rows.length++] = scanner.value();
    }
    if (scanner.skipBlanks() !== LF) {
      scanner.at = start;
      const found = scanner.restOfLine().split(/\s+/).length;
      throw scanner.error(`expected ${width} values in a frame, one for each channel, found ${found}.`, start);
    }
  }
  return rows.finish();
}

function readTable(scanner: BvhScanner, width: number, warn: Warn): Table {
  scanner.label("Frames");
  const countAt = scanner.at, declared = scanner.count("the number of frames");
  checkLimit("frames", declared, scanner.place());
  scanner.label("Frame");
  scanner.label("Time");
  const stepAt = scanner.at, step = scanner.value(), values = readRows(scanner, width, declared);
  const frames = width > 0 ? values.length / width : declared;
  checkLimit("frames", frames, scanner);
  if (frames > 1 && !(step > 0 && step * frames < Infinity)) {
    throw scanner.error(`the Frame Time must be more than 0 seconds, found ${step}.`, stepAt);
  }
  if (frames !== declared) {
    const hint = frames < declared ? " Is it cut short?" : "";
    warn(located(`the header says ${declared} frames, but the file holds ${frames}.${hint}`, scanner.place(countAt)));
  }
  return { times: new Float64Array(frames).map((_, frame) => frame * step), width, values };
}

/** A channel replaces its axis of `rest`; it is not added to it. */
function vectorKeys({ times, width, values }: Table, channels: Joint["positions"], rest: Vec3): Keys {
  if (channels.length === 0) return constantKeys(rest);
  const out = new Float64Array(times.length * 3);
  for (let axis = 0; axis < 3; axis++) {
    const column = channels.findLast((channel) => channel.axis === axis)?.column;
    for (let frame = 0; frame < times.length; frame++) {
      out[frame * 3 + axis] = column === undefined ? rest[axis] : values[frame * width + column];
    }
  }
  return { times, values: out, interpolation: "linear" };
}

/** The turns are multiplied in the order of the joint's own channels. */
function rotationKeys({ times, width, values }: Table, channels: Joint["rotations"]): Keys {
  const out = new Float64Array(times.length * 4);
  for (let frame = 0; frame < times.length; frame++) out[frame * 4 + 3] = 1;
  for (const { axis, column } of channels) {
    for (let frame = 0; frame < times.length; frame++) {
      const degrees = values[frame * width + column];
      if (degrees !== 0) turnInPlace(out, frame * 4, axis, degrees * (Math.PI / 180));
    }
  }
  return { times, values: out, interpolation: "linear" };
}

function motionOf({ node, offset, positions, rotations, scales }: Joint, table: Table): Motion {
  return {
    node,
    operator: "rarc",
    translation: vectorKeys(table, positions, offset),
    rotation: rotations.length > 0 ? rotationKeys(table, rotations) : undefined,
    scale: scales.length > 0 ? vectorKeys(table, scales, [1, 1, 1]) : undefined,
  };
}

export const readBvh: ModelReader = async (file, { warn }) => {
  const scanner = new BvhScanner(await file.plainBytes(), file.name), model = createModel();
  const { joints, columns, hasMotion } = readHierarchy(scanner, model.tree);
  if (!hasMotion) {
    warn(`${file.name}: there is no MOTION block, so the skeleton is at rest. Is the file cut short?`);
    return model;
  }
  const table = readTable(scanner, columns, warn), { times } = table;
  if (times.length === 0) return model;
  const moving = joints.filter(({ positions, rotations, scales }) =>
    positions.length + rotations.length + scales.length
  );
  addClip(model, createClip(file.stem, { frames: { times }, motions: moving.map((joint) => motionOf(joint, table)) }));
  return model;
};
