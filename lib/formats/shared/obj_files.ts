// Poses as OBJ files, with the MTL file and the pictures that they share.
import { pictureType } from "../../codecs/image/picture_type.ts";
import { uniqueNamer } from "../../codecs/text/escape.ts";
import { singlesText, singleText } from "../../codecs/text/number_text.ts";
import type { WavefrontPart } from "../../codecs/wavefront/write.ts";
import type { Output } from "../../io/output.ts";
import { baseName } from "../../io/path.ts";
import type { Mat4 } from "../../math/matrix.ts";
import { toSrgb } from "../../math/srgb.ts";
import { posedMesh } from "../../mesh/posed_meshes.ts";
import { uvKeyOf, uvsFor } from "../../mesh/texture_coordinates.ts";
import type { Attribute, Mesh } from "../../model/geometry.ts";
import { isEmissive, type Material, MATTE, type Texture, texturesOf } from "../../model/material.ts";
import type { Model } from "../../model/model.ts";
import { hiddenNodes, type Instant, isShown, materialsAt } from "../../pose/instant.ts";
import { companionPath, plainFileName, stemOf } from "./file_names.ts";

/** The visuals that the user has not hidden. */
export function keptVisuals(model: Model): number[] {
  return [...model.visuals.keys()].filter((visual) => !hiddenNodes(model)[model.visuals[visual].node]);
}

/** OBJ has one set of texture coordinates, so each material's first texture decides them, with its transform. */
function writtenUvs(mesh: Mesh, materials: Material[], groups: NonNullable<Mesh["groups"]>): Attribute | undefined {
  const textures = groups.map(({ material }) => texturesOf(materials[material])[0]);
  if (!mesh.uvs || new Set(textures.map(uvKeyOf)).size <= 1) return uvsFor(mesh, textures[0]) ?? mesh.uvs;

  // The groups differ, so each corner gets coordinates of its own.
  const values = new Float32Array(mesh.triangles.length * 2);
  const sets = new Map<string, Attribute>();
  groups.forEach(({ start, count }, group) => {
    const key = uvKeyOf(textures[group]);
    if (!sets.has(key)) sets.set(key, uvsFor(mesh, textures[group]) ?? mesh.uvs!);
    const { values: own, indices = mesh.triangles } = sets.get(key)!;
    for (let corner = start * 3; corner < (start + count) * 3; corner++) {
      values[corner * 2] = own[indices[corner] * 2];
      values[corner * 2 + 1] = own[indices[corner] * 2 + 1];
    }
  });
  return { values, indices: mesh.triangles.map((_, corner) => corner) };
}

/** Collects the materials of the poses that it makes. Its own files are written after those. */
export class MaterialLibrary {
  readonly #path: string;
  readonly #records = new Map<string, { name: string; text: string }>();
  readonly #pictures = new Map<Uint8Array, string>();
  readonly #unique = uniqueNamer();

  constructor(readonly model: Model, readonly output: string) {
    const stem = plainFileName(stemOf(output).replace(/[-_.]?%\d*d/, "")) || "materials";
    this.#path = companionPath(model, output, `${stem}.mtl`);
  }

  get name(): string {
    return baseName(this.#path);
  }

  /** One visual in the world, turned by `turn`. */
  part(instant: Instant, visual: number, turn: Mat4): WavefrontPart {
    const mesh = posedMesh(instant, visual, turn);
    const materials = materialsAt(instant, visual);
    const names = materials.map((one) => this.#nameOf(one));
    const groups = mesh.groups ?? [{ start: 0, count: mesh.triangles.length / 3, material: 0 }];
    const part = {
      ...mesh,
      uvs: writtenUvs(mesh, materials, groups),
      groups: groups.map((group) => ({ ...group, material: names[group.material] })),
    };
    if (isShown(instant, instant.model.visuals[visual].node)) return part;
    return { ...part, positions: new Float32Array(mesh.positions.length), normals: undefined };
  }

  *outputs(): Iterable<Output> {
    yield {
      path: this.#path,
      content: [...this.#records.values()].map(({ name, text }) => `newmtl ${name}\n${text}\n`),
    };
    for (const [content, path] of this.#pictures) yield { path, content };
  }

  /** The lines of a material in the MTL file. */
  #textOf(material: Material): string {
    const { color, texture, pbr = MATTE } = material;
    const lines = [`Kd ${singlesText(color, 0, 3)}`, `d ${singleText(color[3])}`];
    const uvKey = uvKeyOf(texturesOf(material)[0]);
    const addMap = (keyword: string, map?: Texture): void => {
      if (!map || uvKeyOf(map) !== uvKey) return;
      const clamp = map.wrap?.every((wrap) => wrap === "clamp") ? "-clamp on " : "";
      lines.push(`${keyword} ${clamp}${baseName(this.#pathOf(map))}`);
    };
    addMap("map_Kd", texture);
    if (pbr.alphaMode === "blend" && texture && pictureType(texture.bytes) === "png") addMap("map_d", texture);

    // Without its map, a factor would cover the whole surface.
    const { emissive, normal, metallicRoughness } = pbr.maps;
    if (isEmissive(pbr) && (!emissive || uvKeyOf(emissive) === uvKey)) {
      lines.push(`Ke ${singlesText(pbr.emissive.map((value) => value > 1 ? value : toSrgb(value)), 0, 3)}`);
      addMap("map_Ke", emissive);
    }
    if (!metallicRoughness && (pbr.metallic !== MATTE.metallic || pbr.roughness !== MATTE.roughness)) {
      lines.push(`Pm ${singleText(pbr.metallic)}`, `Pr ${singleText(pbr.roughness)}`);
    }
    addMap(pbr.normalScale === 1 ? "norm" : `norm -bm ${singleText(pbr.normalScale)}`, normal);
    return `${lines.join("\n")}\n`;
  }

  #nameOf(material: Material): string {
    const { name } = material;
    const text = this.#textOf(material);
    const key = `${name}\n${text}`;
    if (!this.#records.has(key)) {
      this.#records.set(key, { name: this.#unique(plainFileName(name || "material")), text });
    }
    return this.#records.get(key)!.name;
  }

  #pathOf(texture: Texture): string {
    if (!this.#pictures.has(texture.bytes)) {
      const extension = pictureType(texture.bytes) ?? plainFileName(texture.mimeType.replace(/.*\//, ""));
      // The numbers are 0, 01, 02 and so on, as a glTF file of the same name has the pictures 1, 2 and so on.
      const name = `${stemOf(this.#path)}_0${this.#pictures.size || ""}.${extension}`;
      this.#pictures.set(texture.bytes, companionPath(this.model, this.output, name));
    }
    return this.#pictures.get(texture.bytes)!;
  }
}
