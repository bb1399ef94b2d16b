import type { XmlElement } from "../../codecs/xml/parse.ts";
import type { Rgba } from "../../model/color.ts";
import type { Material, Texture } from "../../model/material.ts";
import { DEFAULT_COLOR } from "../../model/model.ts";
import { childOf, childrenOf, type Collada, descendants } from "./document.ts";

export type PictureReader = (reference: string) => Promise<Texture | undefined>;

/** A texture names a sampler, which names a surface, which names an image; exporters leave out any of those steps. */
function pictureName(collada: Collada, parts: XmlElement[], name = ""): string | undefined {
  for (let step = 0; step < 2; step++) {
    const parameter = parts.find((part) => part.name === "newparam" && part.attributes.sid === name.trim());
    name = childOf(parameter, "sampler2D", "instance_image")?.attributes.url ??
      (childOf(parameter, "sampler2D", "source") ?? childOf(parameter, "surface", "init_from"))?.text ?? name;
  }
  const from = childOf(collada.find(name, "image"), "init_from");
  return (childOf(from, "ref") ?? from)?.text.trim();
}

function colorIn(collada: Collada, element?: XmlElement): number[] | undefined {
  const color = childOf(element, "color");
  const values = color ? [...collada.numbers(color)] : [];
  return values.length >= 3 && values.every(Number.isFinite) ? values : undefined;
}

function opacityOf(collada: Collada, shader?: XmlElement): number {
  const transparent = childOf(shader, "transparent");
  const factor = childOf(shader, "transparency", "float");
  if (childOf(transparent, "texture")) return 1;
  const [red, , , alpha = 1] = colorIn(collada, transparent) ?? [1, 1, 1];
  const mode = transparent?.attributes.opaque ?? "A_ONE";
  const amount = (mode.startsWith("RGB") ? red : alpha) * (factor ? collada.numbers(factor)[0] : 1);
  // Some exporters count the other way, and none means a mesh to be invisible.
  return (mode.endsWith("ZERO") ? 1 - amount : amount) || 1;
}

/** The diffuse colour or picture of every material. */
export async function readColladaMaterials(
  collada: Collada,
  readPicture: PictureReader,
): Promise<Map<XmlElement, Material>> {
  const materials = new Map<XmlElement, Material>();
  const pictures = new Map<string, Texture | undefined>();
  const libraries = childrenOf(collada.root, "library_materials");
  for (const element of libraries.flatMap((library) => childrenOf(library, "material"))) {
    const effect = collada.find(childOf(element, "instance_effect")?.attributes.url, "effect");
    const parts = effect ? [...descendants(effect)] : [];
    const shader = parts.find(({ name }) => /^(phong|blinn|lambert|constant)$/.test(name));
    const diffuse = childOf(shader, shader?.name === "constant" ? "emission" : "diffuse");
    const map = childOf(diffuse, "texture");
    const name = map && pictureName(collada, parts, map.attributes.texture) || "";
    if (name && !pictures.has(name)) pictures.set(name, await readPicture(name));
    const texture = pictures.get(name);
    const rgb = texture ? [1, 1, 1] : colorIn(collada, diffuse)?.slice(0, 3);
    const color = rgb && [...rgb, opacityOf(collada, shader)].map((value) => Math.min(1, Math.max(0, value))) as Rgba;
    materials.set(element, {
      name: element.attributes.name ?? element.attributes.id,
      color: color ?? DEFAULT_COLOR,
      texture,
    });
  }
  return materials;
}
