// The pictures of an MTL file: `map_Kd` and its like, with their options.
import { ArcstackError, quote, type Warn } from "../../base/errors.ts";
import type { InputFile } from "../../io/input.ts";
import { uvKeyOf } from "../../mesh/texture_coordinates.ts";
import type { Texture, UvTransform } from "../../model/material.ts";
import { type ImageChannel, packChannels } from "../image/channels.ts";
import type { Image } from "../image/image.ts";
import { readPicture } from "../image/texture.ts";

const MAP_OPTION =
  /^-(?:(?:o|s|t|mm|bm|boost|texres)(?:\s+[-+.\d]+(?=\s)){1,3}|(?:blend[uv]|cc|clamp|imfchan|type)\s+\S+)\s+/i;
/** The options that change a picture and are not honoured, each with the values that change nothing. */
const NEUTRAL_VALUES = new Map([["-t", [0, 0, 0]], ["-mm", [0, 1]]]);
/** By the letters of `-imfchan`. Luminance is read from green, which is all of it in a grey picture. */
const CHANNELS = new Map([["r", 0], ["g", 1], ["b", 2], ["m", 3], ["l", 1]]);
const ALPHA = 3;

export interface MtlMap {
  texture: Texture;
  /** From `-imfchan`: the channel that a map of single values reads. */
  channel?: number;
  /** From `-bm`. */
  strength: number;
}

export function unquoted(name: string): string {
  return name.replace(/^"(.*)"$/, "$1");
}

/** MTL counts v from the picture's bottom, and we count it from the top. */
function transformOf(scales: number[], offsets: number[]): UvTransform | undefined {
  const [scaleU = 1, scaleV = 1] = scales;
  const [offsetU = 0, offsetV = 0] = offsets;
  if (scaleU === 1 && scaleV === 1 && offsetU === 0 && offsetV === 0) return undefined;
  return { offset: [offsetU, 1 - scaleV - offsetV], rotation: 0, scale: [scaleU, scaleV] };
}

/** Reads each picture once, however many materials name it. */
export class MtlMaps {
  /** The keywords and options that are not honoured. */
  readonly ignored = new Set<string>();
  readonly #pictures = new Map<string, Texture | undefined>();
  /** Packed pictures, by the numbers and the channels of their sources. */
  readonly #packed = new Map<string, Uint8Array>();
  readonly #numbers = new Map<Uint8Array, number>();

  constructor(readonly file: InputFile, readonly warn: Warn) {}

  /** `line` is what follows the keyword. */
  async read(library: InputFile, line = ""): Promise<MtlMap | undefined> {
    // Take the options from the front. The rest is the file's name.
    const options = new Map<string, string[]>();
    let name = line;
    for (let option = MAP_OPTION.exec(name); option; option = MAP_OPTION.exec(name)) {
      const [flag, ...values] = option[0].trim().toLowerCase().split(/\s+/);
      options.set(flag, values);
      name = name.slice(option[0].length);
    }
    const numbers = (flag: string): number[] => {
      const values = options.get(flag)?.map(Number) ?? [];
      if (values.every(Number.isFinite)) return values;
      this.ignored.add(flag);
      return [];
    };
    for (const [flag, neutral] of NEUTRAL_VALUES) {
      if (numbers(flag).some((value, i) => value !== neutral[i])) this.ignored.add(flag);
    }

    const key = `${library.name}\n${name}`;
    if (name && !this.#pictures.has(key)) {
      this.#pictures.set(key, await readPicture(library, unquoted(name), { warn: this.warn }));
    }
    let texture = this.#pictures.get(key);
    if (!texture) return undefined;
    const transform = transformOf(numbers("-s"), numbers("-o"));
    if (options.get("-clamp")?.[0] === "on") texture = { ...texture, wrap: ["clamp", "clamp"] };
    if (transform) texture = { ...texture, transform };
    return { texture, channel: CHANNELS.get(options.get("-imfchan")?.[0] ?? ""), strength: numbers("-bm")[0] ?? 1 };
  }

  /** The colours of `map_Kd` with the opacity of `map_d`. Undefined if they cannot be joined. */
  async withOpacity(color: MtlMap | undefined, opacity: MtlMap): Promise<Texture | undefined> {
    if (color?.texture.bytes === opacity.texture.bytes && (opacity.channel ?? ALPHA) === ALPHA) return color.texture;
    const colors = [0, 1, 2].map((channel) => color && { ...color, channel });
    return await this.pack([...colors, opacity], "map_d");
  }

  /** One texture with a map in each channel. Undefined, with a warning about `keyword`, if that cannot be made. */
  async pack(maps: (MtlMap | undefined)[], keyword: string): Promise<Texture | undefined> {
    const textures = maps.flatMap((map) => map ? [map.texture] : []);
    if (textures.length === 0) return undefined;
    if (new Set(textures.map(uvKeyOf)).size > 1) {
      this.ignored.add(`${keyword} with -s or -o of its own`);
      return undefined;
    }
    const key = JSON.stringify(maps.map((map) => map && [this.#numberOf(map.texture.bytes), map.channel]));
    try {
      if (!this.#packed.has(key)) this.#packed.set(key, await packedPng(maps));
    } catch (error) {
      if (!(error instanceof ArcstackError)) throw error;
      this.warn(`${this.file.name}: ${quote(keyword)} is left out: ${error.message}`);
      return undefined;
    }
    return { ...textures[0], bytes: this.#packed.get(key)!, mimeType: "image/png" };
  }

  #numberOf(bytes: Uint8Array): number {
    if (!this.#numbers.has(bytes)) this.#numbers.set(bytes, this.#numbers.size);
    return this.#numbers.get(bytes)!;
  }
}

/** A map that names no channel gives its luminance. A map for opacity gives its alpha instead, if it uses that. */
async function packedPng(maps: (MtlMap | undefined)[]): Promise<Uint8Array> {
  const { decodeImage, encodePng } = await import("../image/image.ts");
  const images = new Map<Uint8Array, Image>();
  const sources: (ImageChannel | undefined)[] = [];
  for (const [to, map] of maps.entries()) {
    if (!map) continue;
    const { bytes } = map.texture;
    if (!images.has(bytes)) images.set(bytes, await decodeImage(map.texture));
    const image = images.get(bytes)!;
    const usesAlpha = to === ALPHA && image.data.some((value, i) => i % 4 === ALPHA && value < 255);
    sources[to] = { image, channel: map.channel ?? (usesAlpha ? ALPHA : CHANNELS.get("l")!) };
  }
  return encodePng(packChannels(Array.from(sources)));
}
