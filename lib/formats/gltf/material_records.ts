// Copies each material out of a glTF file, with its textures, samplers and images, so that it can be written whole.
import { quote } from "../../base/errors.ts";
import { readPicture } from "../../codecs/image/texture.ts";
import { findReferenced, warnIfUnavailable } from "../../io/references.ts";
import type { GltfImageRecord, GltfMaterialRecord, GltfTextureRecord, JsonObject } from "../../model/material.ts";
import type { Container } from "./container.ts";
import { isJsonObject, mapTextureInfos } from "./material_json.ts";

/** JSON that is nested deeper than this is not kept, as copying it could overflow the stack. */
const MOST_DEPTH = 64;
/** The extensions of a material that `Pbr` expresses. */
const UNDERSTOOD = new Set(["KHR_materials_unlit", "KHR_materials_emissive_strength"]);
/** Keys whose whole numbers count through a list of the document. The writer numbers those lists anew. */
const INDEX_KEY = /^(ids|(accessor|buffer|bufferView|image|material|mesh|node|sampler|technique|texture)s?)$/;
/** The type of image that each extension of a texture offers, for an image that does not state its own. */
const IMAGE_TYPES = new Map([
  ["KHR_texture_basisu", "image/ktx2"],
  ["EXT_texture_webp", "image/webp"],
  ["EXT_texture_avif", "image/avif"],
  ["MSFT_texture_dds", "image/vnd-ms.dds"],
]);

function isDeeperThan(value: unknown, depth: number): boolean {
  if (typeof value !== "object" || value === null) return false;
  return depth === 0 || Object.values(value).some((item) => isDeeperThan(item, depth - 1));
}

function holdsIndex(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return false;
  return Object.entries(value).some(([key, item]) => {
    if (key === "extras") return false;
    return (INDEX_KEY.test(key) && [item].flat().some(Number.isInteger)) || holdsIndex(item);
  });
}

/** The places where the schema changed or removed a value of the file. */
function mendedPaths(raw: unknown, checked: unknown, path: string): string[] {
  if (raw === checked) return [];
  if (typeof raw !== "object" || typeof checked !== "object" || !raw || !checked) return [path];
  return Object.entries(raw).flatMap(([key, item]) =>
    mendedPaths(item, (checked as JsonObject)[key], `${path}/${key}`)
  );
}

export class MaterialRecords {
  /** What the materials have and their records do not, as it is listed in a warning. */
  readonly dropped = new Set<string>();
  /** The paths of the values that glTF does not allow. */
  readonly faults = new Set<string>();
  readonly #textures = new Map<number, GltfTextureRecord>();
  readonly #images = new Map<number, GltfImageRecord | undefined>();

  constructor(readonly container: Container) {}

  async read(index: number): Promise<GltfMaterialRecord> {
    const { container } = this;
    const used = new Set<number>();
    const json = mapTextureInfos(this.#entry("materials", index), (info) => {
      if (info.index >= 0 && info.index < container.json.textures.length) {
        used.add(info.index);
        return info;
      }
      this.faults.add(`/materials/${index} (texture ${info.index})`);
    });
    const textures = new Map<number, GltfTextureRecord>();
    for (const texture of used) {
      if (!this.#textures.has(texture)) this.#textures.set(texture, await this.#readTexture(texture));
      textures.set(texture, this.#textures.get(texture)!);
    }
    const otherExtensions = Object.keys(json.extensions ?? {}).filter((name) => !UNDERSTOOD.has(name));
    return { json, textures, required: container.json.extensionsRequired, otherExtensions };
  }

  /** An entry of one of the document's lists, without what cannot be moved to another document. */
  #entry(list: "materials" | "textures" | "samplers" | "images", index: number): JsonObject {
    const { container } = this;
    const checked = container.get(list, index);
    const raw = (container.raw[list] as unknown[])[index];
    for (const path of mendedPaths(raw, checked, `/${list}/${index}`)) this.faults.add(path);
    return this.#portable(checked, MOST_DEPTH);
  }

  #portable(object: JsonObject, depth: number): JsonObject {
    const entries = Object.entries(object).flatMap(([key, value]) => {
      if (isDeeperThan(value, depth)) {
        this.dropped.add(`parts of materials that are nested more than ${MOST_DEPTH} deep`);
        return [];
      }
      if (key === "extras" || !isJsonObject(value)) return [[key, value]];
      const kept = key === "extensions" ? this.#portableExtensions(value) : value;
      return [[key, this.#portable(kept, depth - 1)]];
    });
    return Object.fromEntries(entries);
  }

  /** An extension that also has a part at the top of the document refers to that part. */
  #portableExtensions(extensions: JsonObject): JsonObject {
    const shared = this.container.raw.extensions;
    const entries = Object.entries(extensions).filter(([name, value]) => {
      const refersOutside = (isJsonObject(shared) && Object.hasOwn(shared, name)) || holdsIndex(value);
      if (refersOutside) this.dropped.add(`the extension ${quote(name)}`);
      return isJsonObject(value) && !refersOutside;
    });
    return Object.fromEntries(entries);
  }

  async #readTexture(index: number): Promise<GltfTextureRecord> {
    const { container } = this;
    const { source, sampler } = container.get("textures", index);
    const json = this.#entry("textures", index);
    if (source === undefined) {
      container.warn(`${container.file.name}: /textures/${index} is not drawn: it has no PNG or JPEG picture.`);
    }

    // An extension may offer the same picture in another format.
    const sources = new Map<number, string | undefined>();
    for (const [name, extension] of Object.entries(json.extensions ?? {})) {
      if (Number.isInteger(extension.source) && extension.source >= 0) sources.set(extension.source, name);
    }
    if (source !== undefined) sources.set(source, undefined);

    const images = new Map<number, GltfImageRecord>();
    for (const [number, extension] of sources) {
      if (!this.#images.has(number)) this.#images.set(number, await this.#readImage(number, extension));
      const image = this.#images.get(number);
      if (image) images.set(number, image);
    }
    return { json, sampler: sampler === undefined ? undefined : this.#entry("samplers", sampler), images };
  }

  /** The image of an extension is kept as it is, whatever its format. */
  async #readImage(index: number, extension?: string): Promise<GltfImageRecord | undefined> {
    const { container } = this;
    const { file, warn } = container;
    const { uri = "", bufferView, mimeType } = container.get("images", index);
    const { name, extras, extensions } = this.#entry("images", index);
    const json = { name, extras, extensions };
    let content: Uint8Array | undefined;
    if (bufferView !== undefined) content = container.view(bufferView).slice();
    else if (/^data:/i.test(uri)) content = await container.resource(uri);

    if (extension === undefined) {
      const picture = await readPicture(file, content ? `/images/${index}` : uri, { content, warn });
      return picture && { ...picture, json };
    }
    const bytes = content ??
      await findReferenced(file, uri).then((found) => found?.bytes()).catch(warnIfUnavailable("the texture", warn));
    const type = IMAGE_TYPES.get(extension) ?? mimeType;
    if (bytes && type && /^image\/[\w.-]*\w$/.test(type)) return { bytes, mimeType: type, json };
    this.dropped.add(`the image ${quote(content ? `/images/${index}` : uri)}`);
  }
}
