// The files that a scene names.
import { ArcstackError, quote, type Warn } from "../../base/errors.ts";
import { parseWavefront } from "../../codecs/wavefront/read.ts";
import { firstExisting, type InputFile } from "../../io/input.ts";
import { refusePlaceholder } from "../../io/placeholder.ts";
import { systemError } from "../../io/system_error.ts";
import { plainBytes } from "../../io/text.ts";
import type { Mesh, VertexCache } from "../../model/geometry.ts";
import type { KeyPath, KeyReporter } from "./settings.ts";

/** Where a scene came from, and how to speak of its keys. */
export interface SceneFile {
  file: InputFile;
  keys: KeyReporter;
}

/** Whether both exist, and are not one file by two names. */
function areTwoFiles(a: string | undefined, b: string | undefined): boolean {
  try {
    return a !== undefined && b !== undefined && Deno.realPathSync(a) !== Deno.realPathSync(b);
  } catch {
    return false;
  }
}

/** Looks in the working directory, as ProjectiveFriction does, then in the scene's folder and each one above it. */
export async function locate({ file, keys }: SceneFile, path: KeyPath, reference: string): Promise<InputFile> {
  const isAbsolute = /^([a-z]+:|[\\/])/i.test(reference);
  const depth = isAbsolute ? 1 : (file.url?.pathname ?? file.path ?? "/").split("/").length - 1;
  const above = Array.from({ length: depth }, (_, up) => file.beside("../".repeat(up) + reference));
  const working = file.fromWorkingDirectory(reference);
  const found = await firstExisting([working, ...above]);
  if (found && found === working && areTwoFiles(found.path, above[0]?.path)) {
    keys.warn(path, `names ${quote(reference)}, which is read from the working directory, not from beside the scene.`);
  }
  if (found) return found;
  throw keys.error(
    path,
    `names ${quote(reference)}, which is not in the working directory, the scene's folder or a folder above it.`,
  );
}

/** Polygons are fanned from their first corner, as ProjectiveFriction does. */
function parse(bytes: Uint8Array, file: string, warn: Warn): Mesh {
  const { positions, triangles } = parseWavefront(plainBytes(bytes, file), { file, warn, fan: true }).mesh;
  return { positions, triangles };
}

export async function readSurface(file: InputFile, warn: Warn): Promise<Mesh> {
  const mesh = parse(await file.bytes(), file.name, warn);
  if (mesh.triangles.length === 0) throw new ArcstackError("expected a surface, found no faces.", { file: file.name });
  return mesh;
}

/** The vertices alone. */
export async function readPositions(file: InputFile, warn: Warn): Promise<Float32Array> {
  return parse(await file.bytes(), file.name, warn).positions;
}

/** Reads the poses of one mesh from OBJ files as they are asked for, and keeps the latest two. */
export function poseReader(
  vertices: number,
  fileOf: (index: number) => { name: string; path?: string; bytes?: Uint8Array },
): VertexCache["frame"] {
  let recent: { index: number; positions: Float32Array }[] = [];
  const read = (index: number) => {
    let { name, path, bytes } = fileOf(index);
    try {
      bytes ??= refusePlaceholder(Deno.readFileSync(path!), { name });
    } catch (error) {
      throw systemError(error, "read", name);
    }
    const { positions } = parse(bytes, name, () => {});
    if (positions.length === 3 * vertices) return { index, positions };
    const found = positions.length / 3;
    const message = `expected ${vertices} vertices, as in the first file of the sequence, found ${found}.`;
    throw new ArcstackError(message, { file: name });
  };
  return (index) => {
    const pose = recent.find((pose) => pose.index === index) ?? read(index);
    recent = [pose, ...recent.filter((other) => other !== pose).slice(0, 1)];
    return pose.positions;
  };
}
