// A history whose base model comes from files.
import type { LoadOptions } from "../formats/option_types.ts";
import { InputFile } from "../io/input.ts";
import { type Model, playingClips } from "../model/model.ts";
import { type Call, History } from "./edits/history.ts";
import { loadFiles } from "./files.ts";
import { MatrixSnapshot } from "./snapshot.ts";

/** How to read files: the options, and what to do to each model that comes of them. */
export interface Reading {
  options?: LoadOptions;
  finish?: (model: Model) => Promise<Model>;
}

/** A path or a URL in a form that does not depend on the working directory. */
export function fixedLocation(location: string | URL): string {
  return new InputFile(location).path ?? String(location);
}

/** The calls that do what flags such as `--set` did to a model. */
function callsBetween(plain: Model, finished: Model): Call[] {
  const { tree: { paths }, joints } = finished;
  const calls: Call[] = [];
  const chosen = playingClips(finished).find((clip) => !playingClips(plain).includes(clip));
  if (chosen) calls.push({ name: "play", args: [chosen.name] });

  const values = [...finished.jointValues].map(([index, value]) => [joints.coordinates[index].name, value]);
  if (values.length > 0) calls.push({ name: "set", args: [Object.fromEntries(values)] });
  for (const { operator, nodes, matrix } of finished.operations.slice(plain.operations.length)) {
    const operand = new MatrixSnapshot([...matrix as Float64Array]);
    for (const node of Array.from(nodes)) calls.push({ name: operator, args: [paths[node], operand] });
  }

  // A flag may also change the opacity of a visual. The nearest that a call comes to that is a colour.
  const colors = new Map(finished.visuals.flatMap((visual, i) => {
    const color = finished.colors.get(visual.node);
    if (color) return color === plain.colors.get(visual.node) ? [] : [[visual.node, color] as const];
    return visual === plain.visuals[i] ? [] : [[visual.node, visual.materials[0].color] as const];
  }));
  for (const [node, color] of colors) calls.push({ name: "color", args: [paths[node], color] });
  return calls;
}

/** Loads files so that they can be read again in the same way, by a reload or by a script. */
export async function historyOfFiles(files: (string | URL)[], { options = {}, finish }: Reading): Promise<History> {
  const plain = await loadFiles(files, options);
  const base = await finish?.(plain) ?? plain;
  const history = new History(base);
  history.reread = async (more = []) => {
    const model = await loadFiles([...files, ...more], options);
    return finish?.(model) ?? model;
  };

  const folders = Object.entries(options.packages ?? {}).map(([name, folder]) => [name, fixedLocation(folder)]);
  history.origin = {
    kind: "files",
    files: files.map(fixedLocation),
    options: { ...options, onWarning: undefined, packages: options.packages && Object.fromEntries(folders) },
    flagCalls: base === plain ? [] : callsBetween(plain, base),
  };
  return history;
}
