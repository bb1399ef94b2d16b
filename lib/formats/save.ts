// From a model to files, in the format that the name's extension asks for.
import { quote, UsageError } from "../base/errors.ts";
import { warnOfIdle } from "../base/idle_options.ts";
import { printWarning } from "../io/messages.ts";
import { numberedPath, outputPath, refuseToOverwrite, writeOutputs } from "../io/output.ts";
import { baseName } from "../io/path.ts";
import { type Model, playingClips, withClip } from "../model/model.ts";
import { inUnit } from "../model/rescale.ts";
import { evenSamples, fastestHinge, recordedSpan } from "../model/sample_times.ts";
import type { SaveOptions } from "./option_types.ts";
import { SAVE_OPTIONS } from "./options.ts";
import { type Format, FORMATS } from "./registry.ts";
import type { WriteContext } from "./shared/writing.ts";

/** Extensions that we read but do not write, though their format has a writer. */
const READ_ONLY = [".vrm", ".view", ".key", ".txt"];

/** The format that a path's extension asks for. */
export function writableFormat(path: string): Format {
  const extension = /\.[^.]*$/.exec(baseName(path))?.[0].toLowerCase() ?? "";
  const writable = FORMATS.filter(({ writer }) => writer);
  const format = writable.find(({ extensions }) => extensions.includes(extension));
  if (!format || READ_ONLY.includes(extension)) {
    const known = writable.flatMap(({ extensions }) => extensions).filter((one) => !READ_ONLY.includes(one));
    const cause = extension
      ? `cannot write ${quote(extension)} files`
      : "the name has no extension to tell the format by";
    throw new UsageError(`${cause}. Use one of ${known.join(" ")} .ts.`, { file: path });
  }
  if (extension !== ".obj" && numberedPath(path, 0)) {
    throw new UsageError("only .obj files are written as a numbered series. Leave out the %d.", { file: path });
  }
  return format;
}

function warnOfSampling(model: Model, { path, warn, fps, resample }: WriteContext): void {
  // A joint table holds any time and any angle.
  if (/\.[ct]sv$/i.test(path)) return;
  const { start } = recordedSpan(model);
  if (start < 0) warn(`${path}: the motion starts at ${start} s, but what comes before 0 is left out.`);
  // These keep a hinge's own keys, or add as many as it needs.
  if (!resample && /\.(glb|gltf)$/i.test(path)) return;
  const { node = 0, rate = 0 } = fastestHinge(model) ?? {};
  if (rate / fps <= Math.PI * 1.001) return;
  warn(
    `${path}: ${quote(model.tree.names[node])} can turn more than half a circle between samples, and would then ` +
      `seem to turn the other way. Use --fps ${Math.ceil(rate / Math.PI * 2)} or more.`,
  );
}

/** A copy in which the clip plays, without the clips that do not. */
function withOnlyClip(model: Model, clip: string | number): Model {
  const clips = playingClips(withClip(model, clip));
  return { ...model, clips, playing: [...clips.keys()] };
}

/** Writes a model in the format that the extension names, and returns the paths of all the files. */
export async function saveModel(model: Model, output: string | URL, options: SaveOptions = {}): Promise<string[]> {
  const { clip, time, fps, yUp, keepUnits, onWarning = printWarning } = options;
  const path = outputPath(output, "walk.glb");
  const format = writableFormat(path);
  refuseToOverwrite(path, model.sources);
  if (time !== undefined && options.times) throw new UsageError("give either time or times, not both.");
  if (clip !== undefined) model = withOnlyClip(model, clip);
  const warnings: string[] = [];

  // Convert to the format's own unit, if it has one.
  if (format.metersPerUnit !== undefined && !keepUnits) model = inUnit(model, format.metersPerUnit);
  if (format.metersPerUnit === undefined && keepUnits !== undefined) {
    warnings.push(`${path}: --keep-units (\`keepUnits\` in code) is for glTF. Other formats always keep the unit.`);
  }

  // No format holds what is only drawn in pictures.
  const drawnOnly = [...model.lines.length > 0 ? ["lines"] : [], ...model.labels.length > 0 ? ["labels"] : []];
  if (drawnOnly.length > 0) {
    warnings.push(`${path}: left out, as only pictures and scripts hold them: ${drawnOnly.join(" and ")}.`);
  }

  // Choose the times to sample at.
  const times = time === undefined ? options.times : [time];
  const listed = times !== undefined;
  const context: WriteContext = {
    ...evenSamples(model, { times, fps }),
    path,
    warn: (message) => warnings.push(message),
    resample: listed || fps !== undefined,
    listed,
    yUp,
  };
  if (!listed) warnOfSampling(model, context);
  // PC2 stores a rate, and so does a BVH of one pose.
  const storesRate = /\.pc2$/i.test(path) || (/\.bvh$/i.test(path) && times?.length === 1);
  warnOfIdle(SAVE_OPTIONS, options, [["fps", listed && !storesRate && "the times are listed"]], context.warn);

  // Write all the files, or none. Warnings wait until then, so that a failure gives one message alone.
  const write = await format.writer!();
  const paths = await writeOutputs(await write(model, context), model.sources);
  for (const warning of warnings) onWarning(warning);
  return paths;
}
