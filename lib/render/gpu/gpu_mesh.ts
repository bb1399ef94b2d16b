// The vertex and index buffers of one mesh.
import { ArcstackError } from "../../base/errors.ts";
import type { Mesh } from "../../model/geometry.ts";
import type { Shading } from "../drawing/shading.ts";
import { bufferOf } from "./device.ts";
import { pbrVerticesKey, pbrVerticesOf } from "./pbr_vertices.ts";
import { edgesOf, surfaceOf, uvsAndColorsOf, vertexLayoutOf } from "./vertex_layout.ts";

const CONTENTS = {
  surface: surfaceOf,
  uvs: (mesh: Mesh) => uvsAndColorsOf(mesh, false),
  uvsAndColors: (mesh: Mesh) => uvsAndColorsOf(mesh, true),
  triangles: (mesh: Mesh) => vertexLayoutOf(mesh).triangles,
  edges: edgesOf,
};

/** A mesh's buffers, each sent when it is first needed. */
export class GpuMesh {
  readonly #buffers: Record<string, GPUBuffer> = {};

  constructor(readonly device: GPUDevice, readonly mesh: Mesh) {}

  buffer(name: keyof typeof CONTENTS): GPUBuffer {
    return this.#buffers[name] ?? this.#add(name, CONTENTS[name](this.mesh));
  }

  /** The attributes that a metallic-roughness material reads. */
  pbrBuffer(shading: Shading, colored: boolean): GPUBuffer {
    const name = `${colored} ${pbrVerticesKey(shading)}`;
    return this.#buffers[name] ?? this.#add(name, pbrVerticesOf(this.mesh, shading, colored));
  }

  #add(name: string, data: Float32Array | Uint32Array): GPUBuffer {
    const most = this.device.limits.maxBufferSize;
    if (data.byteLength > most) {
      throw new ArcstackError(
        `a mesh needs ${data.byteLength} bytes, but this GPU holds ${most} in a buffer. Split it.`,
      );
    }
    const usage = data instanceof Uint32Array ? GPUBufferUsage.INDEX : GPUBufferUsage.VERTEX;
    const buffer = bufferOf(this.device, data, usage);
    this.#buffers[name] = buffer;
    return buffer;
  }

  destroy(): void {
    for (const buffer of Object.values(this.#buffers)) buffer.destroy();
  }
}
