// Vertex caches, which lie in files beside the FBX: 3ds Max's PC2, or Maya's own.
import { ArcstackError, quote } from "../../base/errors.ts";
import { sourceOf } from "../../io/byte_source.ts";
import type { InputFile } from "../../io/input.ts";
import { findReferenced } from "../../io/references.ts";
import type { Mesh, VertexCache } from "../../model/geometry.ts";
import { cacheFrames, readPc2Header } from "../shared/point_cache.ts";
import { type CacheChannel, readMayaCache } from "./maya_cache.ts";
import type { FbxDocument, FbxObject } from "./objects.ts";

/** Looks where the file says, and then in the folder in which exporters put the caches of an FBX with this name. */
async function findCacheFile(cache: FbxObject, { file, omissions }: FbxDocument): Promise<InputFile | undefined> {
  const stated = [cache.text("CacheFileName"), cache.text("CacheAbsoluteFileName")].filter(Boolean);
  const inFolder = stated.map((path) => `${file.stem}_fpc/${path.split(/[\\/]/).at(-1)}`);
  for (const path of [...stated, ...inFolder]) {
    const found = await findReferenced(file, path);
    if (found) return found;
  }
  omissions.add("cache", stated[0] ?? cache.name);
}

/** A PC2 counts in frames, which last as long as those of the FBX. */
async function readPc2Channel(file: InputFile, { warn, framesPerSecond }: FbxDocument): Promise<CacheChannel> {
  const source = await sourceOf(file);
  const { layout, start, step } = readPc2Header(source, warn);
  if (layout.frames === 0) throw new ArcstackError("the cache has no frames.", { file: file.name });
  const times = new Float64Array(layout.frames).map((_, i) => (start + i * step) / framesPerSecond);
  return { vertices: layout.vertices, times, frame: cacheFrames(source, layout) };
}

async function readChannel(deformer: FbxObject, document: FbxDocument): Promise<CacheChannel | undefined> {
  const [cache] = deformer.linked("Cache");
  const file = cache && await findCacheFile(cache, document);
  if (!file) return undefined;
  const isPc2 = new TextDecoder().decode(await file.head(11)).startsWith("POINTCACHE2");
  return isPc2 ? readPc2Channel(file, document) : readMayaCache(file, deformer.text("ChannelName"), document.warn);
}

/** The cache of a mesh's positions, with times on the file's own timeline. One that cannot be used gives a warning. */
export async function readVertexCache(
  geometry: FbxObject,
  mesh: Mesh,
  document: FbxDocument,
): Promise<VertexCache | undefined> {
  for (const deformer of geometry.linked("VertexCacheDeformer").filter((it) => it.number("Active", 1))) {
    try {
      const channel = await readChannel(deformer, document);
      if (!channel) continue;
      const count = mesh.positions.length / 3;
      if (channel.vertices === count) return { times: channel.times, frame: channel.frame };
      const name = quote(deformer.text("ChannelName"));
      throw new ArcstackError(`the cache ${name} has ${channel.vertices} vertices, and its mesh ${count}.`, deformer);
    } catch (error) {
      if (!(error instanceof ArcstackError)) throw error;
      document.warn(`${error.message} The mesh plays without its vertex cache.`);
    }
  }
}
