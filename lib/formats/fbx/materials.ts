import { Buffer } from "node:buffer";
import { readPicture } from "../../codecs/image/texture.ts";
import type { Rgba } from "../../model/color.ts";
import type { Material, Texture } from "../../model/material.ts";
import type { FbxDocument, FbxObject } from "./objects.ts";
import { child, textIn } from "./records.ts";

const COLOR_SLOTS = [
  "DiffuseColor",
  "Maya|baseColor",
  "Maya|TEX_color_map",
  "3dsMax|main|base_color_map",
  "3dsMax|Parameters|base_color_map",
];

function fileNameOf({ record }: FbxObject): string {
  return textIn(record, "RelativeFilename") || textIn(record, "FileName") || textIn(record, "Filename");
}

/** Raw in a binary file, and in a text one pieces of base64 that each have their own padding. */
function contentOf({ record }: FbxObject): Uint8Array | undefined {
  const values = child(record, "Content")?.values ?? [];
  try {
    const bytes = values[0] instanceof Uint8Array
      ? values[0].slice()
      : new Uint8Array(Buffer.concat(values.map((piece) => Uint8Array.fromBase64(String(piece)))));
    return bytes.length > 0 ? bytes : undefined;
  } catch {
    return undefined;
  }
}

function isMoved(texture: FbxObject): boolean {
  return [...texture.vector("Translation"), ...texture.vector("Rotation"), texture.number("UVSwap")].some(Boolean) ||
    texture.vector("Scaling", 1).slice(0, 2).some((factor) => factor !== 1);
}

/** The colour and picture of every material. */
export async function readFbxMaterials(
  { objects, file, warn, omissions }: FbxDocument,
): Promise<Map<FbxObject, Material>> {
  const videos = objects.filter(({ kind }) => kind === "Video").map((video) =>
    [fileNameOf(video), contentOf(video)] as const
  );
  const embedded = new Map(videos.filter(([, bytes]) => bytes));
  const pictures = new Map<string, Texture | undefined>();
  const materials = new Map<FbxObject, Material>();
  for (const material of objects.filter(({ kind }) => kind === "Material")) {
    const [map] = COLOR_SLOTS.flatMap((slot) => [
      ...material.linked("Texture", slot),
      ...material.linked("LayeredTexture", slot).flatMap((layers) => layers.linked("Texture")),
    ]);
    const name = map ? [...map.linked("Video"), map].map(fileNameOf).find(Boolean) ?? "" : "";
    if (name && !pictures.has(name)) {
      pictures.set(name, await readPicture(file, name, { content: embedded.get(name), warn }));
    }
    const picture = pictures.get(name);
    if (picture && isMoved(map)) omissions.add("textureTransform", map.name);
    for (const { object, property } of material.sources) {
      if (object.kind.endsWith("Texture") && object !== map && property) {
        const layers = object.linked("Texture");
        if (layers.length !== 1 || layers[0] !== map) omissions.add("texture", property);
      }
    }
    const wrapOf = (axis: string) => map.number(`WrapMode${axis}`) ? "clamp" : "repeat";
    // Exporters disagree about TransparencyFactor, and write 0 or 1 for an opaque material.
    const clear = material.number("TransparencyFactor");
    const opacity = clear > 0 && clear < 1 ? 1 - clear : material.number("Opacity", 1);
    const color = [...picture ? [1, 1, 1] : material.vector("DiffuseColor", 0.8), opacity];
    materials.set(material, {
      name: material.name || undefined,
      color: color.map((value) => Math.min(1, Math.max(0, value))) as Rgba,
      texture: picture && { ...picture, wrap: [wrapOf("U"), wrapOf("V")] },
    });
  }
  return materials;
}
