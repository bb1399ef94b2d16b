import { ArcstackError } from "../../base/errors.ts";
import type { Mesh } from "../../model/geometry.ts";
import { bufferOf } from "./device.ts";
import { edgesOf, layoutOf, paintOf, surfaceOf } from "./vertex_layout.ts";

const CONTENTS = {
  surface: surfaceOf,
  uvs: (mesh: Mesh) => paintOf(mesh, false),
  uvsAndColors: (mesh: Mesh) => paintOf(mesh, true),
  triangles: (mesh: Mesh) => layoutOf(mesh).triangles,
  edges: edgesOf,
};

/** A mesh's buffers, each sent when it is first needed. */
export class GpuMesh {
  readonly #buffers: Partial<Record<keyof typeof CONTENTS, GPUBuffer>> = {};

  constructor(readonly device: GPUDevice, readonly mesh: Mesh) {}

  buffer(name: keyof typeof CONTENTS): GPUBuffer {
    if (this.#buffers[name]) return this.#buffers[name];
    const data = CONTENTS[name](this.mesh), most = this.device.limits.maxBufferSize;
    if (data.byteLength > most) {
      throw new ArcstackError(
        `a mesh needs ${data.byteLength} bytes, but this GPU holds ${most} in a buffer. Split it.`,
      );
    }
    const usage = data instanceof Uint32Array ? GPUBufferUsage.INDEX : GPUBufferUsage.VERTEX;
    return this.#buffers[name] = bufferOf(this.device, data, usage);
  }

  destroy(): void {
    for (const buffer of Object.values(this.#buffers)) buffer.destroy();
  }
}
