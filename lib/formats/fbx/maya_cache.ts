// Maya's geometry cache: an XML description, and beside it one data file (.mc or .mcx) or one for each sample.
import { ArcstackError, located, quote, type Warn } from "../../base/errors.ts";
import { checkLimit } from "../../base/limits.ts";
import { parseXml, type XmlElement } from "../../codecs/xml/parse.ts";
import { type ByteSource, sourceOf } from "../../io/byte_source.ts";
import type { InputFile } from "../../io/input.ts";
import { findReferenced } from "../../io/references.ts";
import type { VertexCache } from "../../model/geometry.ts";
import { checkFinite } from "../shared/checks.ts";
import { framesOnDemand, RESIDENT_BYTES } from "../shared/point_cache.ts";

const TICKS_PER_SECOND = 6000;
/** By the tag of a chunk of vectors, the bytes of each number in it. */
const NUMBER_BYTES = new Map([["FVCA", 4], ["DVCA", 8]]);
/** A series of files ends once this many are missing. */
const MOST_MISSING = 100;

/** Where the vectors of one channel lie for one time. */
interface Sample {
  channel: string;
  ticks: number;
  source: ByteSource;
  offset: number;
  vertices: number;
  numberBytes: number;
}

/** A channel of positions. Its times are seconds on the file's own timeline. */
export interface CacheChannel extends VertexCache {
  vertices: number;
}

/**
 * Lists the samples in a data file, which is a big-endian IFF. A chunk has a tag of four letters, a size, and padded
 * content. In an .mcx the tag, the size and the padding each take 8 bytes, and in an .mc they take 4.
 */
function samplesIn(source: ByteSource): Sample[] {
  const damaged = (offset: number): ArcstackError =>
    new ArcstackError(`the cache is damaged or cut short, near byte ${offset}.`, { file: source.name });
  const bytesAt = (offset: number, size: number): Uint8Array => {
    if (offset + size > source.size) throw damaged(offset);
    return source.read(offset, new Uint8Array(size));
  };
  const textAt = (offset: number, size: number): string => new TextDecoder().decode(bytesAt(offset, size));
  const group = textAt(0, 4);
  if (group !== "FOR4" && group !== "FOR8") throw damaged(0);
  const word = Number(group[3]);

  const samples: Sample[] = [];
  let channel = "";
  let ticks = 0;
  let vertices = 0;
  for (let at = 0; at < source.size;) {
    const header = bytesAt(at, 2 * word);
    const view = new DataView(header.buffer);
    const tag = String.fromCharCode(...header.subarray(0, 4));
    const size = word === 8 ? Number(view.getBigUint64(8)) : view.getUint32(4);
    const offset = at + 2 * word;

    // A group holds four letters for its kind, and then more chunks. Its own size is not needed.
    if (tag === group) {
      at = offset + 4;
      continue;
    }
    if (offset + size > source.size) throw damaged(at);
    const integer = (): number => new DataView(bytesAt(offset, 4).buffer).getInt32(0);
    const numberBytes = NUMBER_BYTES.get(tag);
    if (tag === "STIM" || tag === "TIME") ticks = integer();
    if (tag === "SIZE") vertices = integer();
    if (tag === "CHNM") channel = textAt(offset, size).split("\0")[0];
    if (numberBytes) {
      if (vertices < 0 || size < vertices * 3 * numberBytes) throw damaged(at);
      samples.push({ channel, ticks, source, offset, vertices, numberBytes });
      checkLimit("frames", samples.length, { file: source.name });
    }
    at = offset + Math.ceil(size / word) * word;
  }
  return samples;
}

function positionsOf({ source, offset, vertices, numberBytes }: Sample): Float32Array {
  const view = new DataView(source.read(offset, new Uint8Array(vertices * 3 * numberBytes)).buffer);
  const positions = new Float32Array(vertices * 3);
  for (let i = 0; i < positions.length; i++) {
    positions[i] = numberBytes === 4 ? view.getFloat32(i * 4) : view.getFloat64(i * 8);
  }
  return checkFinite(positions, "the cache", source.name);
}

/** What follows the description's name in those of its data files, such as Frame3.mc or Frame3Tick125.mc. */
function* dataSuffixes(root: XmlElement, channel: XmlElement): Iterable<string> {
  const attributesOf = (name: string) => root.children.find((element) => element.name === name)?.attributes ?? {};
  const { Type: type, Format: format } = attributesOf("cacheType");
  const extension = format === "mcx" ? ".mcx" : ".mc";
  if (type !== "OneFilePerFrame") {
    yield extension;
    return;
  }
  const perFrame = Number(attributesOf("cacheTimePerFrame").TimePerFrame) || 250;
  const step = Math.max(1, Number(channel.attributes.SamplingRate) || perFrame);
  const start = Number(channel.attributes.StartTime);
  const count = Math.floor((Number(channel.attributes.EndTime) - start) / step) + 1;
  for (let sample = 0; sample < count; sample++) {
    const ticks = start + sample * step;
    const frame = Math.floor(ticks / perFrame);
    const rest = ticks - frame * perFrame;
    yield `Frame${frame}${rest === 0 ? "" : `Tick${rest}`}${extension}`;
  }
}

async function dataFiles(file: InputFile, suffixes: Iterable<string>, warn: Warn): Promise<InputFile[]> {
  const place = { file: file.name };
  const files: InputFile[] = [];
  const missing: string[] = [];
  for (const suffix of suffixes) {
    const found = await findReferenced(file, file.stem + suffix);
    if (found) files.push(found);
    else missing.push(file.stem + suffix);
    checkLimit("frames", files.length, place);
    if (missing.length === MOST_MISSING) break;
  }
  const example = quote(missing[0] ?? file.stem);
  if (files.length === 0) throw new ArcstackError(`found no data file beside it, such as ${example}.`, place);
  if (missing.length > 0) {
    warn(located(`the cache plays without some samples that are missing, such as ${example}.`, place));
  }
  return files;
}

/**
 * The channel with a name, or the only one that there is. Undefined for a channel that holds something else than
 * positions, such as normals.
 */
export async function readMayaCache(file: InputFile, name: string, warn: Warn): Promise<CacheChannel | undefined> {
  const place = { file: file.name };
  const root = parseXml(await file.text(), file.name);
  const listed = root.children.find((element) => element.name === "Channels")?.children ?? [];
  const channel = listed.length === 1 ? listed[0] : listed.find(({ attributes }) => attributes.ChannelName === name);
  if (!channel) throw new ArcstackError(`expected a Maya cache with the channel ${quote(name)}.`, place);
  if (!/^(positions?|points?)$/i.test(channel.attributes.ChannelInterpretation ?? "positions")) return undefined;

  const all: Sample[][] = [];
  for (const data of await dataFiles(file, dataSuffixes(root, channel), warn)) {
    all.push(samplesIn(await sourceOf(data)));
  }
  const samples = all.flat().filter((sample) => sample.channel === channel.attributes.ChannelName);
  samples.sort((a, b) => a.ticks - b.ticks);
  if (samples.length === 0 || samples.some(({ vertices }) => vertices !== samples[0].vertices)) {
    throw new ArcstackError(`expected samples of one size in the channel ${quote(name)}.`, place);
  }

  // A large cache plays from disk.
  const [{ vertices }] = samples;
  const resident = samples.length * vertices * 12 <= RESIDENT_BYTES ? samples.map(positionsOf) : undefined;
  return {
    vertices,
    times: Float64Array.from(samples, ({ ticks }) => ticks / TICKS_PER_SECOND),
    frame: resident ? (index) => resident[index] : framesOnDemand((index) => positionsOf(samples[index])),
  };
}
