// A link's <visual> elements.
import { cached } from "../../base/cached.ts";
import { located, quote, type Warn } from "../../base/errors.ts";
import { checkLimit } from "../../base/limits.ts";
import { suggestion } from "../../base/suggestions.ts";
import { readPicture } from "../../codecs/image/texture.ts";
import type { Element } from "../../codecs/xml/element.ts";
import type { InputFile } from "../../io/input.ts";
import { warnIfUnavailable } from "../../io/references.ts";
import { axisName, turnToYUp } from "../../math/axis.ts";
import { clampToUnit } from "../../math/clamp.ts";
import { IDENTITY, type Mat4, multiply, scaling, transposed } from "../../math/matrix.ts";
import { withBoxUvs, withCylinderUvs, withSphereUvs } from "../../mesh/shape_uvs.ts";
import { alongZ, boxMesh, capsuleMesh, cylinderMesh, sphereMesh } from "../../mesh/shapes.ts";
import type { Rgba } from "../../model/color.ts";
import type { Mesh, Visual } from "../../model/geometry.ts";
import type { Material, Texture } from "../../model/material.ts";
import { createVisual, DEFAULT_COLOR, type Model } from "../../model/model.ts";
import { type MeshPart, meshPartsOf, statedTurnToYUp } from "../shared/mesh_file.ts";
import type { ReadContext } from "../shared/reading.ts";
import { originIn } from "./origin.ts";
import { adviceOnMissing, findFile } from "./packages.ts";
import { isXacro } from "./unknown.ts";

const SHAPES: Record<string, (shape: Element) => Mesh> = {
  box: (shape) => boxMesh(shape.vector("size")),
  cylinder: (shape) => alongZ(cylinderMesh(shape.number("radius"), shape.number("length"))),
  sphere: () => sphereMesh(1),
  capsule: (shape) => alongZ(capsuleMesh(shape.number("radius"), shape.number("length") + 2 * shape.number("radius"))),
};

const Y_UP_TO_Z_UP = transposed(turnToYUp([0, 0, 1]));
const WITHOUT_MATERIALS = [".stl", ".ply", ".off"];
const GLTF_EXTENSIONS = [".glb", ".gltf", ".vrm"];

function withUvs(tag: string, mesh: Mesh): Mesh {
  if (tag === "box") return withBoxUvs(mesh);
  return tag === "sphere" ? withSphereUvs(alongZ(mesh)) : withCylinderUvs(mesh);
}

/** From a mesh file's axes to the visual's. RViz turns glTF upright, and ignores the up axis of other formats. */
function turnOfMesh(file: InputFile, model: Model, { meshAxes, warn }: ReadContext): Mat4 {
  const toYUp = statedTurnToYUp(file, model);
  if (!toYUp || meshAxes === "model") return IDENTITY;
  if (meshAxes === "file" || GLTF_EXTENSIONS.includes(file.extension)) return multiply(Y_UP_TO_Z_UP, toYUp);
  if (meshAxes === undefined && model.up[2] !== 1) {
    const advice =
      "If parts lie on their sides, give --mesh-axes file (`meshAxes` in code); if not, --mesh-axes viewer.";
    warn(located(`its up axis, ${axisName(model.up)}, is ignored, as in RViz. ${advice}`, { file: file.name }));
  }
  return IDENTITY;
}

/** Whether a material only stands in for one that the mesh's file does not give. Assimp makes up a named one. */
function isStandIn({ color, texture, name }: Material, file: InputFile): boolean {
  if (texture) return false;
  if (WITHOUT_MATERIALS.includes(file.extension) || name === "DefaultMaterial") return true;
  return color.every((part, i) => part === DEFAULT_COLOR[i]);
}

function rgbaOf(color: Element, warn: Warn): Rgba {
  const [red, green, blue, opacity = 1] = color.numbers("rgba", [3, 4]);
  const parts = [red, green, blue, opacity];
  if (parts.some((part) => part !== clampToUnit(part))) {
    warn(color.located("rgba goes from 0 to 1, so its values are clamped. If they go up to 255, divide them by that."));
  }
  return parts.map(clampToUnit) as Rgba;
}

const withoutColors = cached((mesh: Mesh): Mesh => mesh.colors ? { ...mesh, colors: undefined } : mesh);

/** Simulators have shapes of their own, and CAD exporters leave empty ones. Neither changes a pose. */
function whyNotDrawn(shape?: Element): string {
  if (!shape) return "<visual> has no <geometry> with a shape in it, so it is not drawn.";
  if (shape.tag === "mesh") return "<mesh> has no filename, so it is not drawn.";
  const advice = suggestion(shape.tag, [...Object.keys(SHAPES), "mesh"]);
  return `<${shape.xml.name}> is not a known shape, so it is not drawn.${advice}`;
}

export class UrdfVisualReader {
  /** What the mesh files had that their models have not: see `Model.unread`. */
  readonly unread = new Set<string>();
  /** The materials that have a colour or a texture, by name, wherever in the file they stand. */
  readonly #named = new Map<string, Element>();
  readonly #parts = new Map<string, MeshPart[]>();
  readonly #textures = new Map<string, Texture | undefined>();
  readonly #found = new Map<string, InputFile | undefined>();
  readonly #missing: Element[] = [];
  readonly #primitives = new Map<string, Mesh>();
  #meshCount = 0;
  #vertexCount = 0;

  constructor(readonly file: InputFile, readonly context: ReadContext, readonly robot: Element) {
    const inline = robot.all("link").flatMap((link) => link.all("visual")).flatMap((visual) => visual.all("material"));
    for (const material of [...robot.all("material"), ...inline]) {
      const name = material.optional("name");
      if (name && !this.#named.has(name) && material.all().length > 0) this.#named.set(name, material);
    }
  }

  async read(visual: Element, node: number): Promise<Visual[]> {
    const shape = visual.first("geometry")?.all().find((child) => !isXacro(child));
    const matrix = originIn(visual, this.robot, this.context.warn);
    const material = await this.#material(visual);
    if (shape && Object.hasOwn(SHAPES, shape.tag)) {
      const { mesh, size } = this.#primitive(shape, material?.texture !== undefined);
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
    const parts = await this.#partsOf(shape, file);
    this.#meshCount += parts.length;
    checkLimit("nodes", this.#meshCount, { file: this.file.name, line: shape.xml.line });

    // As in RViz, a mesh keeps the materials that its file gives it.
    return parts.map((part) => {
      // Vertex colours count as a material, except an STL's: CAD programs put a default there, which RViz ignores.
      const mesh = material && file.extension === ".stl" ? withoutColors(part.mesh) : part.mesh;
      const materials = part.materials.map((own) => material && !mesh.colors && isStandIn(own, file) ? material : own);
      if (material?.texture && materials.includes(material) && !part.mesh.uvs) {
        const cause = `${quote(file.baseName)} has no texture coordinates, so its material's texture is not drawn.`;
        this.context.warn(shape.located(cause));
      }
      return createVisual(node, mesh, { matrix: multiply(matrix, scaling([x, y, z]), part.matrix), materials });
    });
  }

  /** The poses are of use without the meshes, so missing files are one warning and not an error. */
  warnOfMissing(): void {
    const [first, ...others] = this.#missing;
    if (!first) return;
    const reference = first.text("filename");
    const more = others.length > 0 ? ` and ${others.length} more ${others.length > 1 ? "files" : "file"}` : "";
    const advice = adviceOnMissing(this.#missing.map((element) => element.text("filename")), this.context.packages);
    this.context.warn(
      first.located(`cannot find ${JSON.stringify(reference)}${more}, so that is not drawn. ${advice}`),
    );
  }

  /** Shapes that are alike share a mesh, and all spheres one: a robot may be modelled by thousands of them. */
  #primitive(shape: Element, isTextured: boolean): { mesh: Mesh; size: number } {
    const isSphere = shape.tag === "sphere";
    const key = JSON.stringify([shape.tag, isTextured, !isSphere && shape.xml.attributes]);
    if (!this.#primitives.has(key)) {
      const mesh = SHAPES[shape.tag](shape);
      this.#vertexCount += mesh.positions.length / 3;
      checkLimit("vertices", this.#vertexCount, { file: this.file.name, line: shape.xml.line });
      this.#primitives.set(key, isTextured ? withUvs(shape.tag, mesh) : mesh);
    }
    return { mesh: this.#primitives.get(key)!, size: isSphere ? shape.number("radius") : 1 };
  }

  /** The meshes of a file, turned to the visual's axes. */
  async #partsOf(shape: Element, file: InputFile): Promise<MeshPart[]> {
    if (!this.#parts.has(file.name)) {
      const model = await this.context.readModel(file);
      if (model.native?.format === "urdf") throw shape.error(`${quote(file.baseName)} is a robot. Name a mesh file.`);
      for (const part of model.unread ?? []) this.unread.add(part);
      const turn = turnOfMesh(file, model, this.context);
      this.#parts.set(file.name, meshPartsOf(model).map((part) => ({ ...part, matrix: multiply(turn, part.matrix) })));
    }
    return this.#parts.get(file.name)!;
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
    const { warn } = this.context;
    const used = visual.first("material");
    const name = used?.optional("name");
    const source = used?.all().length ? used : this.#named.get(name ?? "");
    if (!source) {
      if (name) {
        const advice = suggestion(name, this.#named.keys());
        warn(used!.located(`material ${quote(name)} is not defined.${advice}`));
      }
      return undefined;
    }
    const picture = source.first("texture");
    const file = picture?.optional("filename") ? await this.#find(picture) : undefined;
    if (file && !this.#textures.has(file.name)) {
      const content = await file.bytes().catch(warnIfUnavailable("the texture", warn));
      this.#textures.set(
        file.name,
        content ? await readPicture(this.file, file.baseName, { content, warn }) : undefined,
      );
    }
    const texture = file && this.#textures.get(file.name);
    const color = source.first("color");
    const plain: Rgba = texture ? [1, 1, 1, 1] : DEFAULT_COLOR;
    return { name, color: color ? rgbaOf(color, warn) : plain, texture };
  }
}
