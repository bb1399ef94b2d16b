// Poses as OBJ files, with the MTL file and the pictures that they share.
import { pictureType } from "../../codecs/image/picture_type.ts";
import { uniqueNamer } from "../../codecs/text/escape.ts";
import { singlesText, singleText } from "../../codecs/text/number_text.ts";
import type { WavefrontPart } from "../../codecs/wavefront/write.ts";
import type { Output } from "../../io/output.ts";
import { baseName } from "../../io/path.ts";
import type { Mat4 } from "../../math/matrix.ts";
import { posedMesh } from "../../mesh/posed_meshes.ts";
import type { Material, Texture } from "../../model/material.ts";
import type { Model } from "../../model/model.ts";
import { hiddenNodes, type Instant, isShown, materialsAt } from "../../pose/instant.ts";
import { companionPath, plainFileName, stemOf } from "./file_names.ts";

/** The visuals that the user has not hidden. */
export function keptVisuals(model: Model): number[] {
  return [...model.visuals.keys()].filter((visual) => !hiddenNodes(model)[model.visuals[visual].node]);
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
    const names = materialsAt(instant, visual).map((one) => this.#nameOf(one));
    const groups = mesh.groups ?? [{ start: 0, count: mesh.triangles.length / 3, material: 0 }];
    const part = { ...mesh, groups: groups.map((group) => ({ ...group, material: names[group.material] })) };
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

  #nameOf({ name, color, texture }: Material): string {
    const picture = texture ? `map_Kd ${baseName(this.#pathOf(texture))}\n` : "";
    const text = `Kd ${singlesText(color, 0, 3)}\nd ${singleText(color[3])}\n${picture}`;
    const key = `${name}\n${text}`;
    if (!this.#records.has(key)) {
      this.#records.set(key, { name: this.#unique(plainFileName(name || "material")), text });
    }
    return this.#records.get(key)!.name;
  }

  #pathOf(texture: Texture): string {
    if (!this.#pictures.has(texture.bytes)) {
      const extension = pictureType(texture.bytes) ?? plainFileName(texture.mimeType.replace(/.*\//, ""));
      const name = `${stemOf(this.#path)}_${this.#pictures.size}.${extension}`;
      this.#pictures.set(texture.bytes, companionPath(this.model, this.output, name));
    }
    return this.#pictures.get(texture.bytes)!;
  }
}
