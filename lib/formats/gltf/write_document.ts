// A TRS scene as a glTF-Transform document.
import { cached } from "../../base/cached.ts";
import { type Accessor, Document, type GLTF, type Material, type Mesh, type Node } from "../../deps/gltf_transform.ts";
import { vectorAt } from "../../math/vector.ts";
import { tangentsOf } from "../../mesh/tangents.ts";
import {
  storedTimes,
  type TrsCamera,
  type TrsChannel,
  type TrsMesh,
  type TrsScene,
  type TrsVisual,
} from "../shared/trs_scene/types.ts";
import { MaterialTable } from "./write_materials.ts";

const INTERPOLATION = { step: "STEP", linear: "LINEAR", nlerp: "LINEAR", cubic: "CUBICSPLINE" } as const;
const POINTS = 0;

type Values = Float32Array | Uint32Array | Uint16Array;

export class DocumentBuilder {
  readonly document = new Document();
  readonly nodes: Node[];
  /** The document has a blank for each of these materials, to be filled in when it is JSON. */
  readonly materials: MaterialTable;
  readonly #blanks: Material[] = [];
  readonly #meshes = new Map<TrsMesh, Map<string, Mesh>>();

  constructor(readonly scene: TrsScene) {
    const { document } = this;
    this.materials = new MaterialTable(scene.losses);
    const top = document.createScene();
    document.getRoot().setDefaultScene(top);
    this.nodes = scene.nodes.map(({ name, trs }) =>
      document.createNode(name).setTranslation(vectorAt(trs)).setRotation([...vectorAt(trs, 3), trs[6]]).setScale(
        vectorAt(trs, 7),
      )
    );
    scene.nodes.forEach(({ name, parent, visual, camera }, index) => {
      (this.nodes[parent] ?? top).addChild(this.nodes[index]);
      if (visual) this.#addVisual(this.nodes[index], visual, name);
      if (camera) this.#addCamera(this.nodes[index], camera);
    });
    scene.takes.forEach(({ name }, take) => this.#addAnimation(name, scene.channels[take]));
    for (const { bytes, mimeType } of this.materials.images) {
      document.createTexture().setImage(bytes as Uint8Array<ArrayBuffer>).setMimeType(mimeType);
    }
  }

  #accessor(type: GLTF.AccessorType, values: Values): Accessor {
    const buffer = this.document.getRoot().listBuffers()[0] ?? this.document.createBuffer();
    return this.document.createAccessor().setType(type).setArray(values as Float32Array<ArrayBuffer>).setBuffer(buffer);
  }

  /** Every primitive of a mesh indexes the same vertices, so that they keep their numbers. */
  readonly #geometry = cached((mesh: TrsMesh) => {
    const accessors = (list: [string, GLTF.AccessorType, Values | undefined][]): [string, Accessor][] =>
      list.flatMap(([semantic, type, values]) => values ? [[semantic, this.#accessor(type, values)]] : []);
    const Indices = mesh.positions.length / 3 < 0xffff ? Uint16Array : Uint32Array;
    return {
      attributes: accessors([
        ["POSITION", "VEC3", mesh.positions],
        ["NORMAL", "VEC3", mesh.normals],
        ["TANGENT", "VEC4", mesh.tangents],
        ["COLOR_0", "VEC4", mesh.colors],
      ]).concat(
        mesh.uvSets.flatMap((values, set) => accessors([[`TEXCOORD_${set}`, "VEC2", values]])),
        mesh.influences.flatMap(({ joints, weights }, set) =>
          accessors([[`JOINTS_${set}`, "VEC4", joints], [`WEIGHTS_${set}`, "VEC4", weights]])
        ),
      ),
      targets: mesh.targets.map(({ name, positions, normals, tangents }) => {
        const target = this.document.createPrimitiveTarget(name);
        const pairs = accessors([["POSITION", "VEC3", positions], ["NORMAL", "VEC3", normals], [
          "TANGENT",
          "VEC3",
          tangents,
        ]]);
        for (const pair of pairs) target.setAttribute(...pair);
        return target;
      }),
      indices: mesh.groups.map(({ start, count }) =>
        count > 0
          ? this.#accessor("SCALAR", new Indices(mesh.triangles.subarray(start * 3, (start + count) * 3)))
          : null
      ),
    };
  });

  readonly #madeTangents = cached(({ positions, normals, uvSets, triangles }: TrsMesh) => {
    const uvs = uvSets[0] ?? new Float32Array(positions.length / 3 * 2);
    return this.#accessor("VEC4", tangentsOf({ positions, normals: normals!, uvs, triangles }));
  });

  #mesh({ mesh, materials, weights }: TrsVisual, name: string): Mesh {
    const numbers = mesh.groups.map(({ material }) => this.materials.numberOf(materials[material], mesh.uvSets.length));
    const key = `${numbers} ${weights}`;
    const known = this.#meshes.get(mesh) ?? this.#meshes.set(mesh, new Map()).get(mesh)!;
    if (known.has(key)) return known.get(key)!;
    const { attributes, targets, indices } = this.#geometry(mesh);
    const made = this.document.createMesh(name).setWeights(weights);
    numbers.forEach((number, group) => {
      this.#blanks[number] ??= this.document.createMaterial();
      const primitive = this.document.createPrimitive().setIndices(indices[group]).setMaterial(this.#blanks[number]);
      if (!indices[group]) primitive.setMode(POINTS);
      for (const pair of attributes) primitive.setAttribute(...pair);
      if (mesh.normals && !mesh.tangents && this.materials.needsTangents(number)) {
        primitive.setAttribute("TANGENT", this.#madeTangents(mesh));
      }
      for (const target of targets) primitive.addTarget(target);
      made.addPrimitive(primitive);
    });
    known.set(key, made);
    return made;
  }

  #addVisual(node: Node, visual: TrsVisual, name: string): void {
    node.setMesh(this.#mesh(visual, name));
    if (!visual.skin) return;
    const skin = this.document.createSkin().setInverseBindMatrices(this.#accessor("MAT4", visual.skin.inverseBinds));
    for (const joint of visual.skin.joints) skin.addJoint(this.nodes[joint]);
    node.setSkin(skin);
  }

  #addCamera(node: Node, { projection, height, aspect, near, far }: TrsCamera): void {
    const camera = this.document.createCamera("camera").setType(projection).setZNear(near).setZFar(far);
    if (projection === "perspective") camera.setYFov(height).setAspectRatio(aspect ?? null);
    else camera.setYMag(height / 2).setXMag(height / 2 * (aspect ?? 1));
    node.setCamera(camera);
  }

  readonly #times = cached((times: Float64Array) => this.#accessor("SCALAR", storedTimes(times)));

  #addAnimation(name: string, channels: TrsChannel[]): void {
    const { document } = this;
    const animation = document.createAnimation(name);
    for (const { node, part, keys } of channels) {
      const type = part === "weights" ? "SCALAR" : part === "rotation" ? "VEC4" : "VEC3";
      const values = keys.values instanceof Float32Array ? keys.values : new Float32Array(keys.values);
      const sampler = document.createAnimationSampler().setInput(this.#times(keys.times))
        .setOutput(this.#accessor(type, values)).setInterpolation(INTERPOLATION[keys.interpolation]);
      const channel = document.createAnimationChannel().setTargetNode(this.nodes[node]).setTargetPath(part).setSampler(
        sampler,
      );
      animation.addSampler(sampler).addChannel(channel);
    }
  }
}
