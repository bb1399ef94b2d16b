// A MeshUp animation with a COLUMNS section, in the one form that MeshUp reads from a .csv file.
import { doubleText, linesOf } from "../../codecs/text/number_text.ts";
import { eulerAngles } from "../../math/euler.ts";
import { compose, inverse, multiply, transformPoint } from "../../math/matrix.ts";
import { matrixOf } from "../../math/trs.ts";
import { type Vec3, vectorAt } from "../../math/vector.ts";
import { sample } from "../../model/keys.ts";
import { type Model, playingClips } from "../../model/model.ts";
import { reachOf, type Skeleton } from "../shared/skeleton.ts";

/** How each of our files starts. */
export const ANIMATION_MARK = "COLUMNS:\ntime,\n";

interface Column {
  label: string;
  values: Float64Array;
}

export interface AnimationLayout {
  skeleton: Skeleton;
  frameNames: string[];
  pointNames: string[];
  /** Front, up and right, which MeshUp's scale columns call x, y and z. */
  axes: Vec3[];
}

/** A frame's nine columns, as changes from its joint frame. Those that stay at rest are left out. */
function frameColumns(
  { skeleton, frameNames, axes }: AnimationLayout,
  node: number,
  track: Float64Array,
  reach: number,
): Column[] {
  const count = track.length / 10;
  const toJoint = inverse(matrixOf(skeleton.reference.locals[node]))!;
  const kinds = ["T:X", "T:Y", "T:Z", "R:Z:rad", "R:Y:rad", "R:X:rad", "S:X", "S:Y", "S:Z"];
  const columns = kinds.map((kind) => ({ label: `${frameNames[node]}:${kind}`, values: new Float64Array(count) }));
  let angles: Vec3 = [0, 0, 0];
  for (let key = 0; key < count; key++) {
    const trs = track.subarray(key * 10);
    const change = multiply(toJoint, compose(trs.subarray(0, 3), trs.subarray(3, 7)));
    const scales = axes.map((axis) => trs[7 + axis.findIndex((part) => Math.abs(part) > 0.5)]);
    angles = eulerAngles(change, [2, 1, 0], angles);
    [...vectorAt(change, 12), ...angles, ...scales].forEach((value, i) => columns[i].values[key] = value);
  }
  return columns.filter(({ values }, i) =>
    values.some((value) => Math.abs(value - (i < 6 ? 0 : 1)) > 1e-11 * (i < 3 ? reach : 1))
  );
}

function pointColumns(model: Model, { skeleton, pointNames }: AnimationLayout, times: Float64Array): Column[] {
  return playingClips(model).flatMap((clip) => clip.points).flatMap(({ point, keys }) => {
    const residual = skeleton.residuals[model.points[point].node] ?? skeleton.options.turn;
    const places = Array.from(times, (time) => transformPoint(residual, vectorAt(sample(keys, time))));
    return [..."XYZ"].map((axis, i) => ({
      label: `${pointNames[point]}:T:${axis}`,
      values: Float64Array.from(places, (place) => place[i]),
    }));
  });
}

export function* animationText(model: Model, layout: AnimationLayout, times: Float64Array): Iterable<string> {
  const tracks = layout.skeleton.tracks(model, times);
  const reach = reachOf(tracks);
  const groups = [
    ...tracks.map((track, node) => frameColumns(layout, node, track, reach)),
    pointColumns(model, layout, times),
  ];
  const columns = groups.flat();
  const header = groups.filter((group) => group.length > 0).map((group) => group.map(({ label }) => label).join(", "));
  if (columns.length === 0) {
    columns.push({ label: "empty", values: new Float64Array(times.length) });
    header.push("empty");
  }
  yield `${ANIMATION_MARK}${header.join(",\n")}\nDATA:\n`;
  yield* linesOf(
    times.length,
    (key) => [times[key] - times[0], ...columns.map(({ values }) => values[key])].map(doubleText).join(", "),
  );
}
