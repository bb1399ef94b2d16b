// Rewrites the records of older files in the form of FBX 7.2 and later, which is all that the rest of the reader knows.
// In FBX 6 an object's name is its id, a node holds its own mesh, and the takes hold their own keys. Up to FBX 7.1 a
// mesh holds its own blend shapes.
import { child, childrenNamed, type FbxRecord, numbersIn, recordOf, textIn, type Value } from "./records.ts";
import { type UpgradeContext, upgradedKeys } from "./upgrade_keys.ts";

/** The children of Objects, and those of Connections. */
class Records {
  constructor(public objects: FbxRecord[], public connections: FbxRecord[]) {}

  /** Adds an object, and returns its id, which no file can hold. */
  add(kind: string, name: string, variety: string, children: FbxRecord[]): Value {
    const id = new Uint8Array();
    this.objects.push(recordOf(kind, [id, `${kind}::${name}`, variety], children));
    return id;
  }

  connect(from: Value, to: Value, property?: string): void {
    this.connections.push(recordOf("C", property === undefined ? ["OO", from, to] : ["OP", from, to, property]));
  }

  /** Returns a function that lists the objects of one kind that are now connected to an id. */
  sources(): (id: Value, kind: string) => Value[] {
    const kinds = new Map(this.objects.map(({ name, values }) => [values[0], name]));
    const byOwner = Map.groupBy(this.connections.filter(({ values }) => values[0] === "OO"), ({ values }) => values[2]);
    return (id, kind) => (byOwner.get(id) ?? []).map(({ values }) => values[1]).filter((it) => kinds.get(it) === kind);
  }
}

const TRANSFORM_CHANNELS = new Map([["T", "Lcl Translation"], ["R", "Lcl Rotation"], ["S", "Lcl Scaling"]]);
/** The varieties of node that hold a surface or a curve. */
const SURFACES = /^(Nurb|TrimNurb|Patch|Line)/;

function propertyList(entries: [name: string, value: Value][]): FbxRecord {
  return recordOf("Properties70", [], entries.map(([name, value]) => recordOf("P", [name, "", "", "", value])));
}

function withoutClass(name: Value): string {
  return String(name).replace(/^\w*::/, "");
}

/** Makes a Geometry of the mesh in each node. Other nodes may share it, by its NodeAttributeName. */
function separateMeshes(records: Records): void {
  const ids = new Set(records.objects.map(({ values }) => values[0]));
  for (const node of records.objects.filter(({ name }) => name === "Model")) {
    const [id, name, variety] = node.values;
    const sharedId = textIn(node, "NodeAttributeName");
    const isMesh = child(node, "Vertices") !== undefined;
    if (!isMesh && !SURFACES.test(String(variety))) continue;
    const geometry = records.add("Geometry", withoutClass(name), isMesh ? "Mesh" : String(variety), node.children);
    const hasFreeName = sharedId !== "" && !ids.has(sharedId);
    if (hasFreeName) records.objects.at(-1)!.values[0] = sharedId;
    ids.add(sharedId);
    records.connect(hasFreeName ? sharedId : geometry, id);
  }
}

/** Gives a node's textures to its materials. The mesh says which texture and which material each polygon has. */
function assignTextures(records: Records, mesh: FbxRecord, materials: Value[], textures: Value[]): void {
  const textureOf = numbersIn(child(mesh, "LayerElementTexture"), "TextureId");
  const materialOf = numbersIn(child(mesh, "LayerElementMaterial"), "Materials");
  const pairs = new Map<string, [texture: Value, material: Value]>();
  for (let polygon = 0; polygon < Math.max(textureOf.length, materialOf.length); polygon++) {
    const texture = textureOf[polygon] ?? textureOf[0];
    const material = materialOf[polygon] ?? materialOf[0] ?? 0;
    if (texture in textures && material in materials) {
      pairs.set(`${texture} ${material}`, [textures[texture], materials[material]]);
    }
  }
  for (const [texture, material] of pairs.values()) records.connect(texture, material, "DiffuseColor");
}

/** Passes the deformers and textures of each node on to its mesh and its materials. */
function passOnConnections(records: Records): void {
  const sourcesOf = records.sources();
  const byId = new Map(records.objects.map((record) => [record.values[0], record]));
  for (const { values: [node] } of records.objects.filter(({ name }) => name === "Model")) {
    for (const mesh of new Set(sourcesOf(node, "Geometry"))) {
      for (const deformer of sourcesOf(node, "Deformer")) records.connect(deformer, mesh);
      assignTextures(records, byId.get(mesh)!, sourcesOf(node, "Material"), sourcesOf(node, "Texture"));
    }
  }
}

/** Makes a stack with one layer of each take, and a curve node of each of its channels. */
function addTake(records: Records, take: FbxRecord, context: UpgradeContext): void {
  const stack = records.add("AnimationStack", String(take.values[0] ?? ""), "", []);
  const layer = records.add("AnimationLayer", "", "", []);
  records.connect(layer, stack);

  const addChannel = (owner: Value, channel: FbxRecord, property: string): void => {
    // A channel has a channel for each of X, Y and Z, or else the keys of one number.
    const inner = childrenNamed(channel, "Channel");
    const parts = inner.length > 0 ? inner : [channel];
    const names = parts.map((part) => `d|${inner.length > 0 ? part.values[0] : property}`);
    const defaults = parts.flatMap((part, i) =>
      childrenNamed(part, "Default").map(({ values }): [string, Value] => [names[i], values[0]])
    );
    const group = records.add("AnimationCurveNode", property, "", [propertyList(defaults)]);
    records.connect(group, layer);
    records.connect(group, owner, property);
    parts.forEach((part, i) => {
      const keys = upgradedKeys(part, withoutClass(owner), context);
      records.connect(records.add("AnimationCurve", withoutClass(owner), "", keys), group, names[i]);
    });
  };
  for (const object of take.children) {
    for (const channel of childrenNamed(object, "Channel")) {
      const isTransform = channel.values[0] === "Transform";
      for (const part of isTransform ? childrenNamed(channel, "Channel") : [channel]) {
        const name = String(part.values[0]);
        addChannel(object.values[0], part, isTransform ? TRANSFORM_CHANNELS.get(name) ?? name : name);
      }
    }
  }
}

/** Makes deformers of the shapes in each mesh. A shape's weight was a property of the mesh or its node, by its name. */
function separateShapes(records: Records): void {
  const connectionsFrom = Map.groupBy(records.connections, ({ values }) => values[1]);
  const connectionsTo = Map.groupBy(records.connections, ({ values }) => values[2]);
  for (const mesh of records.objects.filter((record) => record.name === "Geometry" && child(record, "Shape"))) {
    const [id] = mesh.values;
    const owners = [id, ...(connectionsFrom.get(id) ?? []).map(({ values }) => values[2])];
    const animations = owners.flatMap((owner) => connectionsTo.get(owner) ?? []);
    const properties = (child(mesh, "Properties70") ?? child(mesh, "Properties60"))?.children ?? [];
    const deformer = records.add("Deformer", "", "BlendShape", []);
    records.connect(deformer, id);
    for (const shape of childrenNamed(mesh, "Shape")) {
      const name = String(shape.values[0]);

      // The property's value comes first among its numbers, before any range.
      const values = properties.find((property) => property.values[0] === name)?.values;
      const percent = values?.find((value) => typeof value === "number") ?? 0;
      const channel = records.add("Deformer", name, "BlendShapeChannel", [propertyList([["DeformPercent", percent]])]);
      records.connect(channel, deformer);
      records.connect(records.add("Geometry", name, "Shape", shape.children), channel);
      for (const connection of animations) {
        const [type, group, , property] = connection.values;
        if (type === "OP" && property === name) connection.values = [type, group, channel, "DeformPercent"];
      }
    }
  }
}

/** Gives each stack the span of the take with its name, as a child that is named LocalTime. */
function copySpans(records: Records, takes: FbxRecord[]): void {
  const byName = new Map(takes.map((take) => [String(take.values[0]), take]));
  for (const stack of records.objects.filter(({ name }) => name === "AnimationStack")) {
    stack.children.push(...childrenNamed(byName.get(withoutClass(stack.values[1])), "LocalTime"));
  }
}

/** The objects and connections of a file of any version from 6.0 on. */
export function upgradedRecords(root: FbxRecord, version: number, context: UpgradeContext): Records {
  const records = new Records(child(root, "Objects")!.children.slice(), child(root, "Connections")!.children.slice());
  const takes = childrenNamed(child(root, "Takes"), "Take");
  if (version < 7000) {
    records.objects = records.objects.map((record) => ({ ...record, values: [record.values[0], ...record.values] }));
    separateMeshes(records);
    passOnConnections(records);
    for (const take of takes) addTake(records, take, context);
  }
  if (version < 7200) separateShapes(records);
  copySpans(records, takes);
  return records;
}
