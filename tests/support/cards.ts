// glTF files of flat squares, for tests of materials.
import { encodePng } from "../../lib/codecs/image/image.ts";
import { Gltf } from "../formats/gltf/builder.ts";

/** A PNG from rows of RGBA texels, top row first. */
export function pngOf(...rows) {
  return encodePng({ width: rows[0].length, height: rows.length, data: Uint8Array.from(rows.flat(2)) });
}

export const dataUri = (bytes, type = "image/png") => `data:${type};base64,${bytes.toBase64()}`;

/** The texture coordinates that show a picture once, upright. */
export const UPRIGHT = [0, 1, 1, 1, 1, 0, 0, 0];

/** Each card is a square from -1 to 1 in x and y that faces +z, with a material of its own. */
export class Cards extends Gltf {
  /** Adds a texture, and returns a reference to it. */
  texture(bytes, sampler, more = {}) {
    const source = (this.json.images ??= []).push({ uri: dataUri(bytes) }) - 1;
    const texture = { source, sampler: sampler && (this.json.samplers ??= []).push(sampler) - 1, ...more };
    return { index: (this.json.textures ??= []).push(texture) - 1 };
  }

  /** `attributes` holds lists of numbers for the four corners, which go round from the bottom left. */
  card(material, { z = 0, node = {}, attributes = {} } = {}) {
    const lists = {
      POSITION: [-1, -1, z, 1, -1, z, 1, 1, z, -1, 1, z],
      NORMAL: [0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1],
      TEXCOORD_0: UPRIGHT,
      ...attributes,
    };
    const accessors = Object.entries(lists).filter(([, values]) => values)
      .map(([name, values]) => [name, this.accessor(`VEC${values.length / 4}`, values)]);
    const axes = [0, 1, 2].map((axis) => lists.POSITION.filter((_, i) => i % 3 === axis));
    const box = { min: axes.map((values) => Math.min(...values)), max: axes.map((values) => Math.max(...values)) };
    Object.assign(this.json.accessors[accessors[0][1]], box);
    const mesh = this.mesh(Object.fromEntries(accessors), {
      indices: this.accessor("SCALAR", Uint16Array.of(0, 1, 2, 0, 2, 3)),
      material: (this.json.materials ??= []).push(material) - 1,
    });
    (this.json.nodes ??= []).push({ mesh, ...node });
    return this;
  }
}
