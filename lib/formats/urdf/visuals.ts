// A link's <visual> elements.
import { quote } from "../../base/errors.ts";
import { checkLimit } from "../../base/limits.ts";
import { suggestion } from "../../base/suggestions.ts";
import type { Element } from "../../codecs/xml/element.ts";
import type { InputFile } from "../../io/input.ts";
import { multiply, scaling } from "../../math/matrix.ts";
import { scaled } from "../../math/vector.ts";
import { alongZ, boxMesh, capsuleMesh, cylinderMesh, sphereMesh } from "../../mesh/shapes.ts";
import type { Rgba } from "../../model/color.ts";
import type { Mesh, Visual } from "../../model/geometry.ts";
import type { Material, Texture } from "../../model/material.ts";
import { createVisual, DEFAULT_COLOR, type Model } from "../../model/model.ts";
import { instantAt, meshAt, placementAt } from "../../pose/instant.ts";
import type { ReadContext } from "../shared/reading.ts";
import { findFile, packageOf } from "./packages.ts";

const SHAPES: Record<string, (shape: Element) => Mesh> = {
  box: (shape) => boxMesh(shape.vector("size")),
  cylinder: (shape) => alongZ(cylinderMesh(shape.number("radius"), shape.number("length"))),
  sphere: () => sphereMesh(1),
  capsule: (shape) => alongZ(capsuleMesh(shape.number("radius"), shape.number("length") + 2 * shape.number("radius"))),
};

/** Simulators have shapes of their own, and CAD exporters leave empty ones. Neither changes a pose. */
function whyNotDrawn(shape?: Element): string {
  if (!shape) return "<visual> has no <geometry> with a shape in it, so it is not drawn.";
  if (shape.tag === "mesh") return "<mesh> has no filename, so it is not drawn.";
  const advice = suggestion(shape.tag, [...Object.keys(SHAPES), "mesh"]);
  return `<${shape.xml.name}> is not a known shape, so it is not drawn.${advice}`;
}

export class UrdfVisualReader {
  /** The materials that have a colour or a texture, by name, wherever in the file they stand. */
  readonly #named = new Map<string, Element>();
  readonly #models = new Map<string, Model>();
  readonly #textures = new Map<string, Texture>();
  readonly #found = new Map<string, InputFile | undefined>();
  readonly #missing: Element[] = [];
  readonly #primitives = new Map<string, Mesh>();
  #meshCount = 0;
  #vertexCount = 0;

  constructor(readonly file: InputFile, readonly context: ReadContext, robot: Element) {
    const inline = robot.all("link").flatMap((link) => link.all("visual")).flatMap((visual) => visual.all("material"));
    for (const material of [...robot.all("material"), ...inline]) {
      const name = material.optional("name");
      if (name && !this.#named.has(name) && material.all().length > 0) this.#named.set(name, material);
    }
  }

  async read(visual: Element, node: number): Promise<Visual[]> {
    const shape = visual.first("geometry")?.all()[0];
    const matrix = visual.origin();
    const material = await this.#material(visual);
    if (shape && Object.hasOwn(SHAPES, shape.tag)) {
      const { mesh, size } = this.#primitive(shape);
      const placed = multiply(matrix, scaling([size, size, size]));
      return [createVisual(node, mesh, { matrix: placed, ...material && { materials: [material] } })];
    }
    if (shape?.tag !== "mesh" || !shape.optional("filename")) {
      this.context.warn((shape ?? visual).located(whyNotDrawn(shape)));
      return [];
    }
    const [x, y = x, z = x] = shape.numbers("scale", [1, 3], [1]);
    const file = await this.#find(shape);
    if (!file) return [];
    const model = await this.#model(shape, file);
    const instant = instantAt(model, 0);
    checkLimit("nodes", this.#meshCount += model.visuals.length, { file: this.file.name, line: shape.xml.line });
    const isBare = [".stl", ".ply"].includes(file.extension);
    // As in RViz, a mesh keeps the materials that its file gives it.
    const choose = (own: Material): Material =>
      material && (isBare || (own.color === DEFAULT_COLOR && !own.texture)) ? material : own;
    return model.visuals.map(({ materials }, index) =>
      createVisual(node, meshAt(instant, index), {
        matrix: multiply(matrix, scaling(scaled([x, y, z], model.metersPerUnit ?? 1)), placementAt(instant, index)),
        materials: materials.map(choose),
      })
    );
  }

  /** The poses are of use without the meshes, so missing files are one warning and not an error. */
  warnOfMissing(): void {
    const [first, ...others] = this.#missing;
    if (!first) return;
    const reference = first.text("filename");
    const name = packageOf(reference)?.name;
    const more = others.length > 0 ? ` and ${others.length} more files` : "";
    const advice = name
      ? `Say where the package is with --package ${name}=FOLDER (the option \`packages\` in code).`
      : "Check the path.";
    this.context.warn(
      first.located(`cannot find ${JSON.stringify(reference)}${more}, so that is not drawn. ${advice}`),
    );
  }

  /** Shapes that are alike share a mesh, and all spheres one: a robot may be modelled by thousands of them. */
  #primitive(shape: Element): { mesh: Mesh; size: number } {
    const isSphere = shape.tag === "sphere";
    const key = JSON.stringify([shape.tag, !isSphere && shape.xml.attributes]);
    if (!this.#primitives.has(key)) {
      const mesh = SHAPES[shape.tag](shape);
      const place = { file: this.file.name, line: shape.xml.line };
      checkLimit("vertices", this.#vertexCount += mesh.positions.length / 3, place);
      this.#primitives.set(key, mesh);
    }
    return { mesh: this.#primitives.get(key)!, size: isSphere ? shape.number("radius") : 1 };
  }

  async #model(shape: Element, file: InputFile): Promise<Model> {
    if (!this.#models.has(file.name)) this.#models.set(file.name, await this.context.readModel(file));
    const model = this.#models.get(file.name)!;
    // Robots that each show the next one twice would double at every step.
    if (model.native?.format === "urdf") throw shape.error(`${quote(file.baseName)} is a robot. Name a mesh file.`);
    return model;
  }

  async #find(element: Element): Promise<InputFile | undefined> {
    const reference = element.text("filename");
    if (!this.#found.has(reference)) {
      this.#found.set(reference, await findFile(this.file, reference, this.context.packages));
      if (!this.#found.get(reference)) this.#missing.push(element);
    }
    return this.#found.get(reference);
  }

  async #material(visual: Element): Promise<Material | undefined> {
    const used = visual.first("material");
    const name = used?.optional("name");
    const source = used?.all().length ? used : this.#named.get(name ?? "");
    if (!source) {
      if (name) {
        const advice = suggestion(name, this.#named.keys());
        this.context.warn(used!.located(`material ${quote(name)} is not defined.${advice}`));
      }
      return undefined;
    }
    const picture = source.first("texture");
    const file = picture?.optional("filename") ? await this.#find(picture) : undefined;
    if (file && !this.#textures.has(file.name)) {
      const mimeType = `image/${file.extension.slice(1).replace("jpg", "jpeg")}`;
      this.#textures.set(file.name, { bytes: await file.bytes(), mimeType });
    }
    const rgba = source.first("color")?.numbers("rgba", [3, 4]).map((part) => Math.max(0, Math.min(1, part)));
    const color = rgba ? [...rgba, 1].slice(0, 4) as Rgba : file ? [1, 1, 1, 1] as Rgba : DEFAULT_COLOR;
    return { name, color, texture: file && this.#textures.get(file.name) };
  }
}
