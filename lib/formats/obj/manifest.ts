// The `models.txt` of NCCA's FacialAnimation: a base mesh, and a whole OBJ for each blend shape.
import { ArcstackError, located, quote } from "../../base/errors.ts";
import { uniqueNames } from "../../base/unique_names.ts";
import type { InputFile } from "../../io/input.ts";
import { findReferenced } from "../../io/references.ts";
import { withMorphTargets } from "../../mesh/morph_targets.ts";
import type { Mesh } from "../../model/geometry.ts";
import type { ModelReader } from "../shared/reading.ts";
import { readObj, readObjGeometry } from "./read.ts";

/** Split at the separator that follows the keyword. A spreadsheet may have added quotes and empty cells. */
function cellsOf(line: string): string[] {
  const separator = /[,;\t]/.exec(line)?.[0] ?? ",";
  const cells = [""];
  let isQuoted = false;
  for (const character of line) {
    if (character === '"') isQuoted = !isQuoted;
    if (character === separator && !isQuoted) cells.push("");
    else cells[cells.length - 1] += character;
  }
  return cells.map((cell) => cell.trim().replace(/^"(.*)"$/, "$1").replaceAll('""', '"')).filter((cell) => cell);
}

export const readManifest: ModelReader = async (file, context) => {
  const bases: InputFile[] = [];
  const shapes: { name: string; source: InputFile; line: number }[] = [];
  for (const [index, text] of (await file.text()).split("\n").entries()) {
    const [keyword = "", ...cells] = cellsOf(text.trim());
    const place = { file: file.name, line: index + 1 };
    const isBase = keyword.toLowerCase() === "basemesh";
    if (!isBase && keyword.toLowerCase() !== "blendshape") {
      if (/^b/i.test(keyword)) context.warn(located(`${quote(keyword)} is neither BaseMesh nor BlendShape.`, place));
      continue;
    }
    if (cells.length !== (isBase ? 1 : 2)) {
      const form = isBase ? "BaseMesh,PATH" : "BlendShape,NAME,PATH";
      throw new ArcstackError(`expected ${form}, found ${quote(text)}.`, place);
    }
    const source = await findReferenced(file, cells.at(-1)!);
    if (!source) throw new ArcstackError(`cannot find ${quote(cells.at(-1)!)}. Paths start at this file.`, place);
    if (isBase) bases.push(source);
    else shapes.push({ name: cells[0], source, line: place.line });
  }
  if (bases.length !== 1) {
    throw new ArcstackError(`expected one BaseMesh line, found ${bases.length}.`, { file: file.name });
  }

  const model = await readObj(bases[0], context);
  const [visual] = model.visuals;
  for (const { name, source, line } of uniqueNames(shapes)) {
    const { mesh: pose } = await readObjGeometry(source, context.warn);
    visual.mesh = withMorphTargets(visual.mesh as Mesh, [{ name, pose }], { file: file.name, line });
  }
  return model;
};
