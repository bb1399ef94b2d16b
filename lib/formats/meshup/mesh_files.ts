// Finds the mesh that a visual's `src` names.
import { quote } from "../../base/errors.ts";
import { suggestion } from "../../base/suggestions.ts";
import { parseWavefront } from "../../codecs/wavefront/read.ts";
import { folderList } from "../../io/environment.ts";
import { firstExisting, type InputFile } from "../../io/input.ts";
import { baseName } from "../../io/path.ts";
import { decodeText } from "../../io/text.ts";
import { IDENTITY, type Mat4, multiply } from "../../math/matrix.ts";
import { alongX, boxMesh, cylinderMesh, sphereMesh } from "../../mesh/shapes.ts";
import { subMesh } from "../../mesh/sub_mesh.ts";
import type { Mesh } from "../../model/geometry.ts";
import type { Model } from "../../model/model.ts";
import { isRobot, meshPartsOf, statedTurnToYUp } from "../shared/mesh_file.ts";
import type { ReadContext } from "../shared/reading.ts";
import { withTidyPath } from "../shared/tidy_path.ts";
import { isWithinReach } from "./confine.ts";
import type { LuaEntry } from "./entry.ts";

const INSTALLED = ["/usr/local/share/meshup", "/usr/share/meshup"];

/** With the sizes and axes of the files that MeshUp installs, whatever their names suggest. */
const STOCK: [RegExp, () => Mesh][] = [
  [/^unit_cube/, () => boxMesh([1, 1, 1])],
  [/^unit_sphere_medres/, () => sphereMesh(0.523)],
  [/^unit_sphere/, () => sphereMesh(0.5)],
  [/^unit_cylinder.*_z\./, () => alongX(cylinderMesh(0.5, 1))],
  [/^unit_cylinder/, () => cylinderMesh(1, 2)],
];

/** What a visual shows, before it is stretched and placed. */
export interface VisualShape {
  /** Each matrix takes its mesh to the shape's axes. */
  parts: { mesh: Mesh; matrix: Mat4 }[];
  /** Whether those are the model's own axes. Otherwise they are MeshUp's: front, up and right. */
  isInModelAxes?: boolean;
}

export function shapeOfMesh(mesh: Mesh): VisualShape {
  return { parts: [{ mesh, matrix: IDENTITY }] };
}

/** MeshUp reads an OBJ file whatever its name is. */
async function isObj(file: InputFile): Promise<boolean> {
  return file.extension === ".obj" || /^v\s+[-+.\d]/m.test(decodeText(await file.head(), file.name));
}

function missingObject(src: LuaEntry, file: InputFile, object: string, names: string[]): Error {
  return src.error(`names the object ${quote(object)}, which is not in ${file.name}.${suggestion(object, names)}`);
}

export class MeshFiles {
  readonly #shapes = new Map<string, VisualShape | undefined>();
  readonly #models = new Map<string, Model>();
  readonly #parsed = new Map<string, ReturnType<typeof parseWavefront>>();

  constructor(readonly model: InputFile, readonly context: ReadContext) {}

  /** Undefined, after one warning, if it is nowhere to be found. */
  async shape(src: LuaEntry): Promise<VisualShape | undefined> {
    if (!this.#shapes.has(src.text())) this.#shapes.set(src.text(), await this.#load(src));
    return this.#shapes.get(src.text());
  }

  async #load(src: LuaEntry): Promise<VisualShape | undefined> {
    const [, path = src.text(), object] = /^(.*\.[a-z\d]{1,7}):(.+)$/i.exec(src.text()) ?? [];
    const { model } = this;
    const roots = model.url
      ? []
      : [...folderList("MESHUP_PATH").flatMap((root) => [root, `${root}/share/meshup`]), ...INSTALLED];
    const candidates = [
      model.beside(path),
      model.fromWorkingDirectory(path),
      ...roots.flatMap((root) => [root, `${root}/meshes`]).map((folder) =>
        model.fromWorkingDirectory(`${folder}/${path}`)
      ),
    ];
    const allowed = candidates.filter((file) => isWithinReach(file, model, roots));
    const file = await firstExisting(allowed);
    if (file) {
      const tidy = withTidyPath(file);
      const shape = await isObj(tidy)
        ? await this.#readObj(tidy, object, src)
        : await this.#readOther(tidy, object, src);
      return { ...shape, isInModelAxes: this.context.meshAxes === "model" };
    }
    const stock = STOCK.find(([name]) => name.test(baseName(path.replaceAll("\\", "/")).toLowerCase()));
    if (stock) return shapeOfMesh(stock[1]());
    const refused = allowed.includes(candidates[0])
      ? ""
      : ` A model may not read outside its own folder and the working directory.`;
    src.warn(
      `names ${
        quote(path)
      }, which was not found; a box stands in for it.${refused} Set MESHUP_PATH to the folder that has it. ` +
        `Searched: ${[...new Set(allowed.map((file) => JSON.stringify(withTidyPath(file).name)))].join(", ")}.`,
    );
    return undefined;
  }

  async #readObj(file: InputFile, object: string | undefined, src: LuaEntry): Promise<VisualShape> {
    if (!this.#parsed.has(file.name)) {
      this.#parsed.set(
        file.name,
        parseWavefront(await file.plainBytes(), { file: file.name, warn: this.context.warn }),
      );
    }
    const { mesh, objects } = this.#parsed.get(file.name)!;
    if (mesh.triangles.length === 0) throw src.error(`names ${file.name}, which has no faces. It must be a mesh.`);
    const parts = object === undefined
      ? [{ start: 0, count: mesh.triangles.length / 3 }]
      : objects.filter(({ name }) => name === object);
    if (parts.length === 0) throw missingObject(src, file, object!, objects.map(({ name }) => name));
    // MeshUp measures only the vertices that faces use, and takes no colour from the file.
    const { positions, triangles, normals } = subMesh(mesh, parts);
    return shapeOfMesh({ positions, triangles, normals });
  }

  /** In the other formats, an object is a frame with a mesh. */
  async #readOther(file: InputFile, object: string | undefined, src: LuaEntry): Promise<VisualShape> {
    if (!this.#models.has(file.name)) this.#models.set(file.name, await this.context.readModel(file));
    const model = this.#models.get(file.name)!;
    if (isRobot(model)) throw src.error(`names ${file.name}, which is a model with joints. It must be a mesh.`);
    const all = meshPartsOf(model).filter(({ mesh }) => mesh.positions.length > 0);
    if (all.length === 0) throw src.error(`names ${file.name}, which has no faces. It must be a mesh.`);
    const chosen = all.filter(({ name }) => object === undefined || name === object);
    if (chosen.length === 0) throw missingObject(src, file, object!, all.map(({ name }) => name));

    const turn = this.context.meshAxes === "file" ? statedTurnToYUp(file, model) : undefined;
    const parts = chosen.map(({ mesh: { positions, triangles, normals }, matrix }) => ({
      mesh: { positions, triangles, normals },
      matrix: multiply(turn ?? IDENTITY, matrix),
    }));
    return { parts };
  }
}
