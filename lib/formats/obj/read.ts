import { ArcstackError, type Warn } from "../../base/errors.ts";
import { readMtl } from "../../codecs/wavefront/materials.ts";
import { readWavefront, type Wavefront } from "../../codecs/wavefront/read.ts";
import type { InputFile } from "../../io/input.ts";
import { createModel, createVisual, type Model } from "../../model/model.ts";
import { WORLD } from "../../model/tree.ts";

export async function readObjGeometry(file: InputFile, warn: Warn): Promise<Wavefront> {
  const wavefront = await readWavefront(file, warn);
  if (wavefront.mesh.positions.length > 0) return wavefront;
  throw new ArcstackError('expected an OBJ mesh, found no "v" lines. Is it empty or cut short?', { file: file.name });
}

/** One frame, named for the file, with one mesh: bakes and poses count the vertices of a whole file. */
export async function readObj(file: InputFile, { warn }: { warn: Warn }): Promise<Model> {
  const wavefront = await readObjGeometry(file, warn);
  const model = createModel();
  const materials = await readMtl(file, { ...wavefront, hasColors: wavefront.mesh.colors !== undefined }, warn);
  model.visuals.push(createVisual(model.tree.add(file.stem, WORLD), wavefront.mesh, { materials }));
  return model;
}
