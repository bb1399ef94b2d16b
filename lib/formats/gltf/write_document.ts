// A TRS scene as a glTF-Transform document.
import { cached } from "../../base/cached.ts";
import { pictureType } from "../../codecs/image/picture_type.ts";
import { type Accessor, Document, type GLTF, type Material, type Mesh, type Node } from "../../deps/gltf_transform.ts";
import { vectorAt } from "../../math/vector.ts";
import {
  storedTimes,
  type TrsCamera,
  type TrsChannel,
  type TrsMaterial,
  type TrsMesh,
  type TrsScene,
  type TrsVisual,
} from "../shared/trs_scene/types.ts";

const WRAP = { repeat: 10497, clamp: 33071, mirror: 33648 } as const;
const INTERPOLATION = { step: "STEP", linear: "LINEAR", nlerp: "LINEAR", cubic: "CUBICSPLINE" } as const;
const POINTS = 0;

type Values = Float32Array | Uint32Array | Uint16Array;

export class DocumentBuilder {
  readonly document = new Document();
  readonly nodes: Node[];
  readonly #materials = new Map<string, Material>();
  readonly #meshes = new Map<TrsMesh, Map<string, Mesh>>();
  readonly #numbers = new Map<object, number>();

  constructor(readonly scene: TrsScene) {
    const { document } = this;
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
  }

  #accessor(type: GLTF.AccessorType, values: Values): Accessor {
    const buffer = this.document.getRoot().listBuffers()[0] ?? this.document.createBuffer();
    return this.document.createAccessor().setType(type).setArray(values as Float32Array<ArrayBuffer>).setBuffer(buffer);
  }

  readonly #picture = cached((bytes: Uint8Array) =>
    this.document.createTexture().setImage(bytes as Uint8Array<ArrayBuffer>).setMimeType(
      `image/${pictureType(bytes)}`,
    )
  );

  #keyOf({ name, color, texture }: TrsMaterial): string {
    if (texture && !this.#numbers.has(texture.bytes)) this.#numbers.set(texture.bytes, this.#numbers.size);
    return JSON.stringify([name, color, texture && this.#numbers.get(texture.bytes), texture?.wrap, texture?.opaque]);
  }

  #material(source: TrsMaterial): Material {
    const { name, color, texture } = source;
    const key = this.#keyOf(source);
    if (this.#materials.has(key)) return this.#materials.get(key)!;
    const material = this.document.createMaterial(name).setBaseColorFactor(color).setMetallicFactor(0)
      .setRoughnessFactor(0.8).setDoubleSided(true);
    if (texture && pictureType(texture.bytes)) {
      const [u, v] = texture.wrap ?? ["repeat", "repeat"];
      material.setBaseColorTexture(this.#picture(texture.bytes)).getBaseColorTextureInfo()!.setWrapS(WRAP[u]).setWrapT(
        WRAP[v],
      );
      if (pictureType(texture.bytes) === "png" && !texture.opaque) material.setAlphaMode("MASK");
    } else if (texture) {
      this.scene.losses.add("textures that are neither PNG nor JPEG");
    }
    if (color[3] < 1) material.setAlphaMode("BLEND");
    this.#materials.set(key, material);
    return material;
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
        ["TEXCOORD_0", "VEC2", mesh.uvs],
        ["COLOR_0", "VEC4", mesh.colors],
      ]).concat(
        mesh.influences.flatMap(({ joints, weights }, set) =>
          accessors([[`JOINTS_${set}`, "VEC4", joints], [`WEIGHTS_${set}`, "VEC4", weights]])
        ),
      ),
      targets: mesh.targets.map(({ name, positions, normals }) => {
        const target = this.document.createPrimitiveTarget(name);
        for (const pair of accessors([["POSITION", "VEC3", positions], ["NORMAL", "VEC3", normals]])) {
          target.setAttribute(...pair);
        }
        return target;
      }),
      indices: mesh.groups.map(({ start, count }) =>
        count > 0
          ? this.#accessor("SCALAR", new Indices(mesh.triangles.subarray(start * 3, (start + count) * 3)))
          : null
      ),
    };
  });

  #mesh({ mesh, materials, weights }: TrsVisual, name: string): Mesh {
    const key = `${materials.map((material) => this.#keyOf(material))} ${weights}`;
    const known = this.#meshes.get(mesh) ?? this.#meshes.set(mesh, new Map()).get(mesh)!;
    if (known.has(key)) return known.get(key)!;
    const { attributes, targets, indices } = this.#geometry(mesh);
    const made = this.document.createMesh(name).setWeights(weights);
    mesh.groups.forEach(({ material }, group) => {
      const primitive = this.document.createPrimitive().setIndices(indices[group]).setMaterial(
        this.#material(materials[material]),
      );
      if (!indices[group]) primitive.setMode(POINTS);
      for (const pair of attributes) primitive.setAttribute(...pair);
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
