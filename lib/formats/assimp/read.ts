import { ArcstackError, messageOf, quote } from "../../base/errors.ts";
import { InputFile } from "../../io/input.ts";
import { createClip } from "../../model/clip.ts";
import { createModel } from "../../model/model.ts";
import type { ModelReader, MotionReader, ReadContext } from "../shared/reading.ts";
import { Conversion, refusal } from "./convert.ts";
import { Glb } from "./glb.ts";
import { lacksTimes, mendMaterials, mendMeshes, mendTimes, trustedMaterial } from "./mend.ts";

/** 3D Studio's default. */
const FRAMES_PER_SECOND = 30;
/** Assimp turns the other formats to Y up. */
const Z_UP = new Set([".blend", ".3mf", ".amf", ".cob", ".scn", ".csm", ".hmp", ".smd", ".ogex"]);

/** A GLB that goes by the name of the file that it was made from, so that messages name that. */
class Converted extends InputFile {
  override readonly name: string;
  /** Never opened. It tells this file from the original, which would otherwise seem to refer to itself. */
  override readonly path: string;

  constructor(original: InputFile, readonly content: Uint8Array) {
    super(`${original.url?.href.replace(/[?#].*/s, "") ?? original.name}.glb`, original.sources);
    this.name = original.name;
    this.path = `${original.name} as GLB`;
  }

  override get extension(): string {
    return ".glb";
  }

  override sizeOnDisk(): undefined {
    return undefined;
  }

  override bytes(): Promise<Uint8Array> {
    return Promise.resolve(this.content);
  }
}

async function convertToGlb(file: InputFile, { fps = FRAMES_PER_SECOND, warn }: ReadContext): Promise<Uint8Array> {
  using conversion = new Conversion(file);
  const bytes = await conversion.to("glb2");
  try {
    const glb = new Glb(bytes);
    if (lacksTimes(glb)) mendTimes(glb, new TextDecoder().decode(await conversion.to("assjson")), fps);
    mendMeshes(glb);
    await mendMaterials(glb, file, warn);
    return glb.bytes();
  } catch (error) {
    // Given a damaged file, Assimp may write a damaged one.
    throw error instanceof ArcstackError ? error : refusal(file, `its result is damaged (${messageOf(error)})`);
  }
}

export const readWithAssimp: ModelReader = async (file, context) => {
  const model = await context.readModel(new Converted(file, await convertToGlb(file, context)));
  const { up, front } = Z_UP.has(file.extension) ? createModel([0, 0, 1], [0, -1, 0]) : model;
  // Assimp invents a mesh for a scene that has none.
  const visuals = model.visuals.filter(({ materials }) => materials[0].name !== "SkeletonMaterial")
    .map((visual) => ({ ...visual, materials: visual.materials.map(trustedMaterial) }));
  if (visuals.length + model.clips.length > 0) {
    return { ...model, up, front, visuals, metersPerUnit: undefined, unread: undefined };
  }
  throw refusal(file, "it finds no mesh and no motion in it");
};

/** Plays an MD5 animation on the joints of the same names. */
export const readMd5Animation: MotionReader = async (file, { tree }, context) => {
  const skeleton = await readWithAssimp(file, context);
  const [clip] = skeleton.clips;
  if (!clip) throw new ArcstackError("the animation has no frames.", { file: file.name });
  const motions = clip.motions.map((motion) => {
    const name = skeleton.tree.names[motion.node];
    const [node] = tree.named(name);
    if (node !== undefined) return { ...motion, node };
    throw new ArcstackError(`the model has no joint ${quote(name)}. Name this animation's own mesh before it.`, {
      file: file.name,
    });
  });
  return createClip(file.stem, { motions });
};
