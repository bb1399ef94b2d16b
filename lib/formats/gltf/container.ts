// From a .glb or .gltf file to checked JSON and its bytes.
import { ArcstackError, messageOf, quote, type Warn } from "../../base/errors.ts";
import { checkLimit } from "../../base/limits.ts";
import { firstExisting, type InputFile } from "../../io/input.ts";
import { decodeUri } from "../../io/references.ts";
import { decodeText } from "../../io/text.ts";
import type { JsonObject } from "../../model/material.ts";
import { documentSchema, type Json } from "./schema.ts";

const MAGIC = 0x46546c67;
const JSON_CHUNK = 0x4e4f534a;
const BINARY_CHUNK = 0x004e4942;

/** Required extensions that we read, or that change only how things are shaded. */
const HARMLESS =
  /^(KHR_(materials_\w+|texture_\w+|lights_punctual|mesh_quantization|draco_mesh_compression|animation_pointer|node_visibility)|(EXT|KHR)_meshopt_compression|EXT_(mesh_gpu_instancing|texture_\w+))$/;

type Lists = { [Name in keyof Json as Json[Name] extends unknown[] ? Name : never]: Json[Name] };

function splitGlb(bytes: Uint8Array, file: string): { text: Uint8Array; binary?: Uint8Array } {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bytes.length < 4 || view.getUint32(0, true) !== MAGIC) return { text: bytes };
  const need = (size: number): number => {
    if (size <= bytes.length) return size;
    throw new ArcstackError(`the file is cut short: expected ${size} bytes, found ${bytes.length}.`, { file });
  };
  need(20);
  if (view.getUint32(4, true) !== 2) throw versionError(String(view.getUint32(4, true)), file);
  const chunks = new Map<number, Uint8Array>();
  for (let at = 12, end = need(view.getUint32(8, true)); at + 8 <= end;) {
    const type = view.getUint32(at + 4, true);
    const next = need(at + 8 + view.getUint32(at, true));
    if (!chunks.has(type)) chunks.set(type, bytes.subarray(at + 8, next));
    at = next;
  }
  if (!chunks.has(JSON_CHUNK)) throw new ArcstackError("the GLB has no JSON chunk. Export it again.", { file });
  return { text: chunks.get(JSON_CHUNK)!, binary: chunks.get(BINARY_CHUNK) };
}

function versionError(version: string, file: string): ArcstackError {
  return new ArcstackError(`expected glTF 2, found version ${quote(version)}. Convert it with gltf-pipeline.`, {
    file,
  });
}

function parseJson(text: string, file: string): { json: Json; raw: JsonObject } {
  let raw;
  try {
    // Some writers pad the chunk with zeros.
    const end = text.indexOf("\0", text.lastIndexOf("}"));
    raw = JSON.parse(end < 0 ? text : text.slice(0, end));
  } catch (error) {
    const line = Number(/\(line (\d+)/.exec(messageOf(error))?.[1]) || undefined;
    throw new ArcstackError(`the JSON is damaged or cut short: ${quote(messageOf(error))}.`, { file, line });
  }
  if (!raw?.asset) throw new ArcstackError('this is not glTF: it has no "asset".', { file });
  const version = JSON.stringify(raw.asset.version ?? 1).replaceAll('"', "");
  if (!version.startsWith("2")) throw versionError(version, file);
  const { data, error } = documentSchema.safeParse(raw);
  if (!data) throw new ArcstackError(`/${error.issues[0].path.join("/")}: ${error.issues[0].message}.`, { file });
  const unknown = data.extensionsRequired.find((name) => !HARMLESS.test(name));
  if (!unknown) return { json: data, raw };
  throw new ArcstackError(`the extension ${quote(unknown)} is required, and is not read. Export without it.`, { file });
}

/** A glTF document, whose indices and byte ranges are checked as they are followed. */
export class Container {
  /** The size of all buffers together. */
  heldBytes = 0;
  readonly #buffers: (Uint8Array | undefined)[] = [];
  readonly #unpacked = new Map<number, Uint8Array>();

  /** `raw` is the JSON before it was checked, with all that the schema does not name. */
  private constructor(readonly json: Json, readonly raw: JsonObject, readonly file: InputFile, readonly warn: Warn) {}

  static async open(file: InputFile, warn: Warn): Promise<Container> {
    const { text, binary } = splitGlb(await file.bytes(), file.name);
    const { json, raw } = parseJson(decodeText(text, file.name), file.name);
    const container = new Container(json, raw, file, warn);
    for (const [i, { uri }] of container.json.buffers.entries()) {
      const bytes = uri !== undefined ? await container.resource(uri) : i === 0 ? binary : undefined;
      container.#buffers.push(bytes);
      // Many buffers may name one large file.
      checkLimit("fileBytes", container.heldBytes += bytes?.length ?? 0, { file: file.name });
    }
    await container.#unpackViews();
    return container;
  }

  error(message: string): ArcstackError {
    return new ArcstackError(message, { file: this.file.name });
  }

  get<Name extends keyof Lists>(name: Name, index: number): Lists[Name][number] {
    const list = this.json[name];
    if (index < list.length) return list[index];
    throw this.error(`/${name}/${index} is used, but the file has ${list.length} ${name}.`);
  }

  async resource(uri: string): Promise<Uint8Array> {
    if (/^data:/i.test(uri)) {
      try {
        return Uint8Array.fromBase64(uri.slice(uri.indexOf(",") + 1));
      } catch {
        throw this.error(`the embedded data ${quote(uri)} is not valid base64.`);
      }
    }
    // Some exporters do not escape the name.
    const candidates = [...new Set([decodeUri(uri), uri])].map((name) => this.file.beside(name));
    return await (candidates.length > 1 && await firstExisting(candidates) || candidates[0]).bytes();
  }

  view(index: number): Uint8Array {
    return this.#unpacked.get(index) ?? this.#range(this.get("bufferViews", index));
  }

  #range({ buffer, byteOffset, byteLength }: { buffer: number; byteOffset: number; byteLength: number }): Uint8Array {
    this.get("buffers", buffer);
    const bytes = this.#buffers[buffer] ?? new Uint8Array();
    const end = byteOffset + byteLength;
    if (end <= bytes.length) return bytes.subarray(byteOffset, end);
    throw this.error(`/buffers/${buffer} is cut short: expected ${end} bytes, found ${bytes.length}.`);
  }

  async #unpackViews(): Promise<void> {
    let total = 0;
    for (const [index, { extensions }] of this.json.bufferViews.entries()) {
      const packed = extensions?.EXT_meshopt_compression ?? extensions?.KHR_meshopt_compression;
      if (!packed) continue;
      const { count, byteStride, mode, filter } = packed;
      const source = this.#range(packed);
      checkLimit("fileBytes", total += count * byteStride, { file: this.file.name });
      const { MeshoptDecoder } = await import("../../deps/meshopt.ts");
      const bytes = new Uint8Array(count * byteStride);
      await MeshoptDecoder.ready;
      try {
        MeshoptDecoder.decodeGltfBuffer(bytes, count, byteStride, source, mode, filter);
      } catch (error) {
        throw this.error(`/bufferViews/${index} cannot be unpacked: ${messageOf(error)}.`);
      }
      this.#unpacked.set(index, bytes);
    }
  }
}
