// A table with a column for each coordinate, in the form that read.ts reads.
import { normalizeInPlace } from "../../math/quaternion.ts";
import { isReversed } from "./missing_joints.ts";
import { eulerHingesAt, rotationOfHinges, turnHingesTo } from "../../model/euler_joints.ts";
import { UsageError } from "../../base/errors.ts";
import { csvText } from "../../codecs/text/escape.ts";
import { linesOf } from "../../codecs/text/number_text.ts";
import type { Output } from "../../io/output.ts";
import { TURN, unitNamed, wholeTurnsIn } from "../../math/units.ts";
import { coordinatesInUse } from "../../model/coordinate_names.ts";
import { coordinateSources } from "../../model/coordinate_sources.ts";
import { type Model, playingClips } from "../../model/model.ts";
import { measuredTimes, mergeTimes, recordedKeyTimes, rowSlack } from "../../model/sample_times.ts";
import { reachPlanOf } from "../../pose/ik/chain.ts";
import { coordinatesAt, instantAt } from "../../pose/instant.ts";
import { featuresIn, warnOfLosses } from "../shared/losses.ts";
import type { WriteContext } from "../shared/writing.ts";
import { headerText } from "./columns.ts";

/** A length has its unit in the header, unless that is the metre and the model's file has it too. */
function headerOf(model: Model, coordinate: number): string {
  const { name, kind, part, isFromMotion } = model.joints.coordinates[coordinate];
  const unit = kind === "length" && unitNamed(model.metersPerUnit ?? NaN);
  const needsUnit = unit && (unit !== "m" || model.fileMetersPerUnit !== undefined);

  // The model's file will not know a joint that came from a motion, so the header says which way its axis points.
  const mark = isFromMotion && isReversed(model, coordinate) ? ` (-${part[1]})` : "";
  return csvText(headerText(name) + mark + (needsUnit ? ` (${unit})` : ""));
}

/** What moves the model, but is no coordinate. */
function lossesOf(model: Model): string[] {
  const clips = playingClips(model);
  const hasOtherKeys = clips.some(({ motions, scripts, points, weights }) => {
    const beyondJoints = motions.some(({ movesJoints, scale, matrix }) => !movesJoints || scale || matrix);
    return beyondJoints || scripts.length + points.length + weights.length > 0;
  });
  return [
    ...model.operations.some(({ placesFrame }) => !placesFrame) ? ["operations such as rmul"] : [],
    ...hasOtherKeys ? ["keys that are not of a joint"] : [],
    ...reachPlanOf(model).assumed.size > 0 ? ["a reach of frames that have no joints"] : [],
    ...featuresIn(model, ["the other clips", "changing colours", "vertex caches", "force arrows", "the camera"]),
  ];
}

/**
 * A joint table's angles go straight from row to row. So where the motion turns the short way, this makes a function
 * that gives a row the angles of the same pose that are nearest to the row before.
 */
function jumpRemover(model: Model, written: number[]): (q: Float64Array, previous: Float64Array) => void {
  const { joints } = model;
  const { sources } = coordinateSources(model);
  const angles = new Set(written.filter((coordinate) => {
    const source = sources[coordinate];
    return joints.coordinates[coordinate].kind === "angle" && typeof source === "object" &&
      source.blend === "short way";
  }));
  const eulers = [...joints.byNode.keys()].map((node) => eulerHingesAt(joints, node) ?? [])
    .filter((hinges) => hinges.length > 0 && hinges.every(({ coordinate }) => angles.has(coordinate)));

  return (q, previous) => {
    for (const angle of angles) q[angle] -= wholeTurnsIn(q[angle] - previous[angle]);

    // Each rotation has a second set of Euler angles, whose first and last are half a turn away.
    for (const hinges of eulers) {
      const hasJumped = hinges.some(({ coordinate }) => Math.abs(q[coordinate] - previous[coordinate]) > TURN / 4);
      if (hasJumped) turnHingesTo(q, hinges, rotationOfHinges(hinges, q), previous);
    }
  };
}

function* tableText(model: Model, coordinates: number[], times: Float64Array, separator: string): Iterable<string> {
  yield `${["time", ...coordinates.map((coordinate) => headerOf(model, coordinate))].join(separator)}\n`;

  const instant = instantAt(model, times[0]);
  const removeJumps = jumpRemover(model, coordinates);
  const quaternions = coordinates.filter((coordinate) => model.joints.coordinates[coordinate].part === "qx");
  let previous: Float64Array | undefined;
  yield* linesOf(times.length, (row) => {
    const q = coordinatesAt(instantAt(model, times[row], instant)).slice();
    for (const start of quaternions) normalizeInPlace(q, start);
    if (previous) removeJumps(q, previous);
    previous = q;
    return [times[row], ...coordinates.map((coordinate) => q[coordinate])].join(separator);
  });
}

/** The coordinates to write, in the model's order. */
function writtenCoordinates(model: Model): number[] {
  const { joints } = model;
  const all = joints.coordinates;

  // A top link gets all its columns if any of them is given or reached.
  const used = new Set(coordinatesInUse(model));
  const movedTops = new Set(
    [...used, ...reachPlanOf(model).free].filter((i) => all[i].unlisted).map((i) => all[i].node),
  );
  const written = [...all.keys()].filter((index) => used.has(index) || movedTops.has(all[index].node));

  // The reader puts hinges that came from a motion in the order of their columns.
  const isAddedHinge = (index: number): boolean => Boolean(all[index].isFromMotion) && all[index].kind === "angle";
  const waiting = new Map([...joints.byNode.keys()].map((node) => {
    return [node, joints.movingAt(node).map(({ coordinate }) => coordinate).filter(isAddedHinge)];
  }));
  return written.map((index) => isAddedHinge(index) ? waiting.get(all[index].node)!.shift()! : index);
}

export function writeJointTable(model: Model, context: WriteContext): Output[] {
  const { path } = context;
  const coordinates = writtenCoordinates(model);
  if (coordinates.length === 0) {
    const advice = "To write the positions of frames, use trace.";
    throw new UsageError(`the scene has no joints, so it has no joint table. ${advice}`, { file: path });
  }

  const ownTimes = (): Float64Array => mergeTimes([measuredTimes(model, {}), recordedKeyTimes(model)], rowSlack(model));
  const times = context.resample ? context.times : ownTimes();
  const actors = new Set(coordinates.map((coordinate) => model.joints.coordinates[coordinate].actor));
  if (actors.size > 1) {
    const limit = "A table moves only the model that is named before it, so save each by itself to load it again";
    context.warn(`${path}: the table has the joints of ${actors.size} models. ${limit}.`);
  }
  warnOfLosses(context, "a joint table", lossesOf(model));
  return [{ path, content: tableText(model, coordinates, times, /\.tsv$/i.test(path) ? "\t" : ",") }];
}
