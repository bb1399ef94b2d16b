// Finds the references to textures in a material's JSON, also in extensions that we do not know.
import type { JsonObject } from "../../model/material.ts";
import type { TextureInfo } from "./material_schema.ts";

const TEXTURE_INFO_KEYS = new Set(["index", "texCoord", "scale", "strength", "extensions", "extras"]);

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** By convention its key has "Texture" in it. Under any other key, it must hold nothing but what a reference holds. */
function isTextureInfo(value: JsonObject, key: string): boolean {
  if (!Number.isInteger(value.index)) return false;
  return /texture/i.test(key) || Object.keys(value).every((name) => TEXTURE_INFO_KEYS.has(name));
}

/** A copy of a material in which `replace` has changed each reference to a texture, or removed it with undefined. */
export function mapTextureInfos(
  material: JsonObject,
  replace: (info: TextureInfo) => JsonObject | undefined,
): JsonObject {
  const copy = (value: unknown, key: string): unknown => {
    if (key === "extras") return value;
    if (Array.isArray(value)) return value.map((item) => copy(item, key));
    if (!isJsonObject(value)) return value;
    const copied = Object.fromEntries(Object.entries(value).map(([name, item]) => [name, copy(item, name)]));
    return value !== material && isTextureInfo(value, key) ? replace(copied as TextureInfo) : copied;
  };
  return copy(material, "") as JsonObject;
}

/** The set of texture coordinates that a reference uses. */
export function texCoordOf(info?: TextureInfo): number {
  return info?.extensions?.KHR_texture_transform?.texCoord ?? info?.texCoord ?? 0;
}

/** The names of all the extensions in a part of a document. */
export function extensionsIn(value: unknown): string[] {
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, item]) => {
    if (key === "extras") return [];
    const own = key === "extensions" && isJsonObject(item) ? Object.keys(item).filter((name) => item[name]) : [];
    return [...own, ...extensionsIn(item)];
  });
}
