// Small FBX and Collada files whose poses can be worked out by hand.
import { Buffer } from "node:buffer";
import { deflateSync } from "node:zlib";

export const TICKS = 46_186_158_000;
export const KEY = { held: 0x2, next: 0x102, linear: 0x104, cubic: 0x408, automatic: 0x6108 };

/** A record is [name, values, children]; a Float64Array is an array value. */
export const record = (name, values = [], children = []) => [name, values, children];
export const array = (name, numbers) => record(name, [Float64Array.from(numbers)]);
export const properties = (all) =>
  record(
    "Properties70",
    [],
    Object.entries(all).map(([name, value]) => record("P", [name, name, "", "A", ...[value].flat()])),
  );

/** Builds an FBX scene. Each method returns the id of what it adds. */
export class Fbx {
  objects = [];
  links = [];
  settings = {};
  /** Records of the header, after the version. */
  header = [];

  add(kind, name, variety, children, ...owners) {
    const id = 100 + this.objects.length;
    this.objects.push(record(kind, [id, `${kind}::${name}`, variety], children));
    for (const owner of owners) this.link(id, ...[owner].flat());
    return id;
  }

  link(from, to, property) {
    this.links.push(record("C", property ? ["OP", from, to, property] : ["OO", from, to]));
  }

  node(name, values = {}, parent = 0) {
    return this.add("Model", name, "Null", [properties({ InheritType: 1, ...values })], parent);
  }

  /** The unit square in the XY plane. */
  square(node) {
    const lists = [array("Vertices", [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0]), array("PolygonVertexIndex", [0, 1, 2, -4])];
    return this.add("Geometry", "square", "Mesh", lists, node);
  }

  /** `clusters` are [joint, weight of each vertex, inverse bind matrix]. */
  skin(geometry, clusters, records = []) {
    const skin = this.add("Deformer", "skin", "Skin", records, geometry);
    for (const [joint, weights, bind] of clusters) {
      const lists = [array("Indexes", weights.keys()), array("Weights", weights), array("Transform", bind)];
      this.link(joint, this.add("Deformer", "cluster", "Cluster", lists, skin));
    }
  }

  morph(geometry, name, vertex, offset) {
    const shapes = this.add("Deformer", "shapes", "BlendShape", [], geometry);
    const channel = this.add("Deformer", name, "BlendShapeChannel", [], shapes);
    this.add("Geometry", name, "Shape", [array("Indexes", [vertex]), array("Vertices", offset)], channel);
    return channel;
  }

  texture(node, path) {
    const material = this.add("Material", "paint", "", [], node);
    this.add("Texture", "picture", "", [record("RelativeFilename", [path])], [material, "DiffuseColor"]);
  }

  /** Starts a clip, which later curves belong to. */
  take(name, values = {}) {
    this.stack = this.add("AnimationStack", name, "", [properties(values)]);
    return this.addLayer();
  }

  /** Starts a layer above the earlier ones. */
  addLayer(values = {}) {
    this.layer = this.add("AnimationLayer", "layer", "", [properties(values)], this.stack);
    return this.layer;
  }

  /** `parts` maps X, Y, Z or DeformPercent to a value for each time. `flags` and `data` may be listed key by key. */
  animate(object, property, times, parts, { flags = KEY.linear, data = [0, 0, 0, 0], records = [] } = {}) {
    if (!this.layer) this.take("take");
    const group = this.add("AnimationCurveNode", property, "", [], this.layer, [object, property]);
    for (const [part, values] of Object.entries(parts)) {
      this.add("AnimationCurve", "", "", [
        array("KeyTime", times.map((time) => Math.round(time * TICKS))),
        array("KeyValueFloat", values),
        array("KeyAttrFlags", [flags].flat()),
        array("KeyAttrDataFloat", data),
        array("KeyAttrRefCount", Array.isArray(flags) ? flags.map(() => 1) : [times.length]),
        ...records,
      ], [group, `d|${part}`]);
    }
  }

  get records() {
    return [
      record("FBXHeaderExtension", [], [record("FBXVersion", [7400]), ...this.header]),
      record("GlobalSettings", [], [properties(this.settings)]),
      record("Objects", [], this.objects),
      record("Connections", [], this.links),
    ];
  }

  text() {
    const valueOf = (value) =>
      value instanceof Float64Array
        ? `*${value.length} {\na: ${value}\n}`
        : typeof value === "string"
        ? `"${value}"`
        : value;
    const write = ([name, values, children]) =>
      `${name}: ${values.map(valueOf).join(", ")}${
        children.length > 0 ? ` {\n${children.map(write).join("")}}` : ""
      }\n`;
    return `; FBX 7.4.0 project file\n${this.records.map(write).join("")}`;
  }

  /** From version 7500 the counts of a record take 64 bits. */
  binary(version = 7400, isBigEndian = false) {
    const raw = (typed) => {
      const bytes = Buffer.from(typed.slice().buffer);
      return isBigEndian ? bytes[`swap${typed.BYTES_PER_ELEMENT * 8}`]() : bytes;
    };
    const words = (...numbers) => raw(Uint32Array.from(numbers));
    const counts = (...numbers) => version >= 7500 ? raw(BigUint64Array.from(numbers, BigInt)) : words(...numbers);
    const valueOf = (value) => {
      if (typeof value === "number") return [Buffer.from("D"), raw(Float64Array.of(value))];
      const isText = typeof value === "string";
      const bytes = isText ? Buffer.from(value.split("::").reverse().join("\0\x01")) : deflateSync(raw(value));
      return [Buffer.from(isText ? "S" : "d"), words(...isText ? [] : [value.length, 1], bytes.length), bytes];
    };
    const list = (records, at) =>
      Buffer.concat([
        ...records.map(([name, values, children]) => {
          const body = Buffer.concat(values.flatMap(valueOf));
          const label = Buffer.from([name.length, ...Buffer.from(name)]);
          at += counts(0, 0, 0).length + label.length + body.length;
          const below = children.length > 0 ? list(children, at) : Buffer.alloc(0);
          return Buffer.concat([counts(at += below.length, values.length, body.length), label, body, below]);
        }),
        counts(0, 0, 0),
        Buffer.alloc(1),
      ]);
    return new Uint8Array(
      Buffer.concat([
        Buffer.from("Kaydara FBX Binary  \0\x1a"),
        Buffer.of(+isBigEndian),
        words(version),
        list(this.records, 27),
      ]),
    );
  }
}

export const moved = (x, y, z) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, y, z, 1];

/**
 * In both formats: a unit square on a node far away. Its right edge follows a joint at x = 1 that makes a quarter turn
 * about Z in two seconds, while a morph lifts vertex 2 by 1 in Y.
 */
export function fbxArm() {
  const fbx = new Fbx();
  const shoulder = fbx.node("épaule");
  const elbow = fbx.node("elbow", { "Lcl Translation": [1, 0, 0] }, shoulder);
  const square = fbx.square(fbx.node("skin", { "Lcl Translation": [0, 0, 50] }));
  fbx.skin(square, [[shoulder, [1, 0, 0, 1], moved(0, 0, 0)], [elbow, [0, 1, 1, 0], moved(-1, 0, 0)]]);
  fbx.animate(elbow, "Lcl Rotation", [0, 2], { Z: [0, 90] });
  fbx.animate(fbx.morph(square, "lift", 2, [0, 1, 0]), "DeformPercent", [0, 2], { DeformPercent: [0, 100] });
  return fbx;
}

export function armAt(time) {
  const angle = Math.PI / 4 * time;
  const reach = 1 + time / 2;
  return [0, 0, 0, 1, 0, 0, 1 - reach * Math.sin(angle), reach * Math.cos(angle), 0, 0, 1, 0];
}

export function source(id, values, stride = 1) {
  const kind = typeof values[0] === "string" ? "Name" : "float";
  return `<source id="${id}"><${kind}_array id="${id}-array" count="${values.length}">${
    values.join(" ")
  }</${kind}_array>
<technique_common><accessor source="#${id}-array" count="${
    values.length / stride
  }" stride="${stride}"/></technique_common></source>`;
}

/** `inputs` maps a sampler's semantics to their values. */
export function animation(id, target, inputs) {
  const entries = Object.entries(inputs);
  return `<animation id="${id}">${entries.map(([name, values]) => source(id + name, values)).join("\n")}
<sampler id="${id}-sampler">${
    entries.map(([name]) => `<input semantic="${name}" source="#${id}${name}"/>`).join("")
  }</sampler>
<channel source="#${id}-sampler" target="${target}"/></animation>`;
}

export function square(id, lift = 0) {
  return `<geometry id="${id}"><mesh>${source(`${id}-xyz`, [0, 0, 0, 1, 0, 0, 1, 1 + lift, 0, 0, 1, 0], 3)}
<vertices id="${id}-v"><input semantic="POSITION" source="#${id}-xyz"/></vertices>
<polylist count="1"><input semantic="VERTEX" source="#${id}-v" offset="0"/><vcount>4</vcount><p>0 1 2 3</p></polylist>
</mesh></geometry>`;
}

/** `libraries` maps a library's short name to its content. */
export function collada(nodes, libraries = {}, asset = "") {
  return `<?xml version="1.0"?>
<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1"><asset>${asset}</asset>
${Object.entries(libraries).map(([name, content]) => `<library_${name}>${content}</library_${name}>`).join("\n")}
<library_visual_scenes><visual_scene id="scene">${nodes}</visual_scene></library_visual_scenes>
<scene><instance_visual_scene url="#scene"/></scene></COLLADA>
`;
}

export const COLLADA_ARM = collada(
  `<node id="shoulder" sid="a" name="épaule"><node id="elbow" sid="b">
<translate>1 0 0</translate><rotate sid="bend">0 0 1 0</rotate></node></node>
<node id="skin"><translate>0 0 50</translate><instance_controller url="#skinned"><skeleton>#shoulder</skeleton>
</instance_controller></node>`,
  {
    geometries: square("square") + square("lift", 1),
    controllers: `<controller id="morphed"><morph source="#square">${source("poses", ["lift"])}${source("amounts", [0])}
<targets><input semantic="MORPH_TARGET" source="#poses"/><input semantic="MORPH_WEIGHT" source="#amounts"/></targets>
</morph></controller><controller id="skinned"><skin source="#morphed">${source("names", ["a", "b"])}
${source("binds", [0, -1].flatMap((x) => [1, 0, 0, x, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]), 16)}${
      source("weights", [1])
    }
<joints><input semantic="JOINT" source="#names"/><input semantic="INV_BIND_MATRIX" source="#binds"/></joints>
<vertex_weights count="4"><input semantic="JOINT" source="#names" offset="0"/>
<input semantic="WEIGHT" source="#weights" offset="1"/><vcount>1 1 1 1</vcount><v>0 0 1 0 1 0 0 0</v></vertex_weights>
</skin></controller>`,
    animations: animation("bend", "elbow/bend.ANGLE", { INPUT: [0, 2], OUTPUT: [0, 90] }) +
      animation("rise", "amounts(0)", { INPUT: [0, 2], OUTPUT: [0, 1] }),
  },
);
