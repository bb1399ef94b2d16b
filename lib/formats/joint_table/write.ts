// A table with a column for each coordinate, in the form that read.ts reads.
import { eulerHingesAt, rotationOfHinges, turnHingesTo } from "../../model/euler_joints.ts";
import { UsageError } from "../../base/errors.ts";
import { csvText } from "../../codecs/text/escape.ts";
import { linesOf } from "../../codecs/text/number_text.ts";
import type { Output } from "../../io/output.ts";
import { unitNamed } from "../../math/units.ts";
import { coordinatesInUse } from "../../model/coordinate_names.ts";
import { coordinateSources } from "../../model/coordinate_sources.ts";
import { type Model, playingClips } from "../../model/model.ts";
import { measuredTimes, mergeTimes, recordedKeyTimes, rowSlack } from "../../model/sample_times.ts";
import { reachPlanOf } from "../../pose/ik/chain.ts";
import { coordinatesAt, instantAt } from "../../pose/instant.ts";
import { featuresIn, warnOfLosses } from "../shared/losses.ts";
import type { WriteContext } from "../shared/writing.ts";
import { headerText } from "./columns.ts";

const TURN = 2 * Math.PI;

/** A length has its unit in the header, unless that is the metre and the model's file has it too. */
function headerOf(model: Model, coordinate: number): string {
  const { name, kind } = model.joints.coordinates[coordinate];
  const unit = kind === "length" && unitNamed(model.metersPerUnit ?? NaN);
  const needsUnit = unit && (unit !== "m" || model.fileMetersPerUnit !== undefined);
  return csvText(headerText(name) + (needsUnit ? ` (${unit})` : ""));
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
    for (const angle of angles) q[angle] -= TURN * Math.round((q[angle] - previous[angle]) / TURN);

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
  let previous: Float64Array | undefined;
  yield* linesOf(times.length, (row) => {
    const q = coordinatesAt(instantAt(model, times[row], instant)).slice();
    if (previous) removeJumps(q, previous);
    previous = q;
    return [times[row], ...coordinates.map((coordinate) => q[coordinate])].join(separator);
  });
}

export function writeJointTable(model: Model, context: WriteContext): Output[] {
  const { path } = context;

  // A top link that a reach moves is in use too.
  const used = new Set(coordinatesInUse(model));
  const all = model.joints.coordinates;
  const changedNodes = new Set(
    [...used, ...reachPlanOf(model).free].filter((i) => all[i].unlisted).map((i) => all[i].node),
  );
  const coordinates = [...all.keys()].filter((index) => used.has(index) || changedNodes.has(all[index].node));
  if (coordinates.length === 0) {
    const advice = "To write the positions of frames, use trace.";
    throw new UsageError(`the scene has no joints, so it has no joint table. ${advice}`, { file: path });
  }

  const ownTimes = (): Float64Array => mergeTimes([measuredTimes(model, {}), recordedKeyTimes(model)], rowSlack(model));
  const times = context.resample ? context.times : ownTimes();
  warnOfLosses(context, "a joint table", lossesOf(model));
  return [{ path, content: tableText(model, coordinates, times, /\.tsv$/i.test(path) ? "\t" : ",") }];
}
