import { ArcstackError } from "../../base/errors.ts";
import { dracoDecoder } from "../../deps/draco.ts";
import type { Accessors } from "./accessors.ts";
import type { GltfPrimitive } from "./schema.ts";

const DRACO_TYPES: Record<number, string> = {
  5120: "DT_INT8",
  5121: "DT_UINT8",
  5122: "DT_INT16",
  5123: "DT_UINT16",
  5124: "DT_INT32",
  5125: "DT_UINT32",
  5126: "DT_FLOAT32",
};

/** Gives the accessors of Draco-compressed primitives their values. */
export async function decodeDraco(accessors: Accessors, primitives: GltfPrimitive[]): Promise<void> {
  const draco = await dracoDecoder();
  const decoder = new draco.Decoder();
  const { container } = accessors;
  const damaged = (): ArcstackError => container.error("a Draco-compressed mesh is damaged. Export it again.");
  const copyOut = (bytes: number, fill: (address: number) => boolean): ArrayBuffer => {
    accessors.spend(bytes);
    const address = draco._malloc(bytes);
    if (!address || !fill(address)) throw damaged();
    const copy = draco.HEAPU8.buffer.slice(address, address + bytes);
    draco._free(address);
    return copy;
  };
  const decode = ({ attributes, indices, extensions }: GltfPrimitive): void => {
    const packed = extensions!.KHR_draco_mesh_compression!;
    const bytes = container.view(packed.bufferView);
    const mesh = new draco.Mesh();
    if (!decoder.DecodeArrayToMesh(bytes, bytes.length, mesh).ok()) throw damaged();
    for (const [name, id] of Object.entries(packed.attributes).filter(([name]) => name in attributes)) {
      const index = attributes[name];
      const accessor = container.get("accessors", index);
      const { type } = accessors.componentOf(index, accessor.componentType);
      const attribute = decoder.GetAttributeByUniqueId(mesh, id);
      const code = draco[DRACO_TYPES[accessor.componentType]];
      const size = mesh.num_points() * attribute.num_components() * type.BYTES_PER_ELEMENT;
      const values = copyOut(size, (at) => decoder.GetAttributeDataArrayForAllPoints(mesh, attribute, code, size, at));
      accessors.decoded.set(index, new type(values));
      // Encoders split and merge vertices, and not all of them write the new count.
      accessor.count = mesh.num_points();
    }
    if (indices !== undefined) {
      const size = (container.get("accessors", indices).count = mesh.num_faces() * 3) * 4;
      accessors.decoded.set(
        indices,
        new Uint32Array(copyOut(size, (at) => decoder.GetTrianglesUInt32Array(mesh, size, at))),
      );
    }
    draco.destroy(mesh);
  };
  try {
    primitives.forEach(decode);
  } catch (error) {
    throw error instanceof ArcstackError ? error : damaged();
  }
}
