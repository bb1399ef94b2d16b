// Finds the mesh that a visual's `src` names.
import { quote } from "../../base/errors.ts";
import { suggestion } from "../../base/suggestions.ts";
import { parseWavefront } from "../../codecs/wavefront/read.ts";
import { folderList } from "../../io/environment.ts";
import { firstExisting, type InputFile } from "../../io/input.ts";
import { baseName } from "../../io/path.ts";
import { alongX, boxMesh, cylinderMesh, sphereMesh } from "../../mesh/shapes.ts";
import { subMesh } from "../../mesh/sub_mesh.ts";
import type { Mesh } from "../../model/geometry.ts";
import type { ReadContext } from "../shared/reading.ts";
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

export class MeshFiles {
  readonly #meshes = new Map<string, Mesh | undefined>();
  readonly #parsed = new Map<string, ReturnType<typeof parseWavefront>>();

  constructor(readonly model: InputFile, readonly context: ReadContext) {}

  /** Undefined, after one warning, if it is nowhere to be found. */
  async mesh(src: LuaEntry): Promise<Mesh | undefined> {
    if (!this.#meshes.has(src.text())) this.#meshes.set(src.text(), await this.#load(src));
    return this.#meshes.get(src.text());
  }

  async #load(src: LuaEntry): Promise<Mesh | undefined> {
    const [, path = src.text(), object] = /^(.*\.obj):(.+)$/i.exec(src.text()) ?? [];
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
    if (file) return this.#read(file, object, src);
    const stock = STOCK.find(([name]) => name.test(baseName(path.replaceAll("\\", "/")).toLowerCase()));
    if (stock) return stock[1]();
    const refused = allowed.includes(candidates[0])
      ? ""
      : ` A model may not read outside its own folder and the working directory.`;
    src.warn(
      `names ${
        quote(path)
      }, which was not found; a box stands in for it.${refused} Set MESHUP_PATH to the folder that has it. ` +
        `Searched: ${[...new Set(allowed.map(({ name }) => name.replace(/^\.\//, "")))].join(", ")}`,
    );
    return undefined;
  }

  async #read(file: InputFile, object: string | undefined, src: LuaEntry): Promise<Mesh> {
    if (!this.#parsed.has(file.name)) {
      this.#parsed.set(
        file.name,
        parseWavefront(await file.plainBytes(), { file: file.name, warn: this.context.warn }),
      );
    }
    const { mesh, objects } = this.#parsed.get(file.name)!;
    if (mesh.triangles.length === 0) throw src.error(`names ${file.name}, which has no faces. It must be an OBJ mesh.`);
    const parts = object === undefined
      ? [{ start: 0, count: mesh.triangles.length / 3 }]
      : objects.filter(({ name }) => name === object);
    if (parts.length === 0) {
      throw src.error(
        `names the object ${quote(object!)}, which is not in ${file.name}.${
          suggestion(object!, objects.map(({ name }) => name))
        }`,
      );
    }
    // MeshUp measures only the vertices that faces use, and takes no colour from the file.
    const { positions, triangles, normals } = subMesh(mesh, parts);
    return { positions, triangles, normals };
  }
}
