// The GLB that Assimp writes, opened so that its faults can be mended before the glTF reader sees it.

/** The references to textures in a material, or in its `pbrMetallicRoughness`. */
export type TextureSlots = { [Name in `${string}Texture`]?: { index: number } };

/** The parts of glTF that are mended. */
export interface Document {
  accessors?: { bufferView: number; byteOffset?: number; componentType: number; count: number; type: string }[];
  animations?: { channels: { sampler: number; target: { path: string } }[]; samplers: { input: number }[] }[];
  bufferViews?: { byteOffset?: number }[];
  images?: { uri?: string }[];
  materials?: (TextureSlots & {
    name?: string;
    extensions?: unknown;
    pbrMetallicRoughness?: TextureSlots & { baseColorFactor?: number[] };
    emissiveFactor?: number[];
  })[];
  meshes?: { primitives: { attributes: Record<string, number>; material?: number }[] }[];
  textures?: { source: number }[];
}

const JSON_START = 20;
const CHUNK_HEADER = 8;
const FLOAT = 5126;
const WIDTHS: Record<string, number> = { SCALAR: 1, VEC3: 3, VEC4: 4 };

export class Glb {
  readonly json: Document;
  readonly #header: Uint8Array;
  /** The binary chunk, with its own header. */
  readonly #rest: Uint8Array;

  constructor(bytes: Uint8Array) {
    const end = JSON_START + new DataView(bytes.buffer, bytes.byteOffset).getUint32(12, true);
    this.json = JSON.parse(new TextDecoder().decode(bytes.subarray(JSON_START, end)));
    this.#header = bytes.slice(0, JSON_START);
    this.#rest = bytes.slice(end);
  }

  /** A writable view of an accessor. Assimp packs each tightly. */
  floats(accessor: number): Float32Array {
    const { bufferView, byteOffset = 0, componentType, count, type } = this.json.accessors![accessor];
    const start = CHUNK_HEADER + (this.json.bufferViews![bufferView].byteOffset ?? 0) + byteOffset;
    return new Float32Array(this.#rest.buffer, start, componentType === FLOAT ? count * WIDTHS[type] : 0);
  }

  bytes(): Uint8Array {
    const text = new TextEncoder().encode(JSON.stringify(this.json));
    const padded = Math.ceil(text.length / 4) * 4;
    const bytes = new Uint8Array(JSON_START + padded + this.#rest.length).fill(32);
    const view = new DataView(bytes.buffer);
    bytes.set(this.#header);
    view.setUint32(8, bytes.length, true);
    view.setUint32(12, padded, true);
    bytes.set(text, JSON_START);
    bytes.set(this.#rest, JSON_START + padded);
    return bytes;
  }
}
