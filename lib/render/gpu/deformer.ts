// Morphs, skins and vertex caches on the GPU. The result has the layout of `surfaceOf`, so it is drawn like any mesh.
import source from "../../../shaders/deform.wgsl" with { type: "text" };
import { cross, dot, subtract, vectorAt } from "../../math/vector.ts";
import type { Mesh } from "../../model/geometry.ts";
import type { Deformation } from "../drawing/deformation.ts";
import { bufferOf, upload } from "./device.ts";
import { DynamicBuffer, ResourceCache } from "./resource_cache.ts";
import { distinctCorners, layoutOf } from "./vertex_layout.ts";

const GROUP_SIZE = 64, GROUPS_IN_A_ROW = 32768;

/**
 * The triangles that make each drawn vertex's normal: for each vertex a range in `pairs`, and there each triangle's two
 * other corners. They are ordered to agree with the normal at rest, whichever way the file winds them.
 */
function fansOf(mesh: Mesh): { ranges: Uint32Array; pairs: Uint32Array } {
  const { positionOf, normalOf, triangles, normals } = layoutOf(mesh), { positions, triangles: corners } = mesh;
  // Vertices that only a seam in the texture parts share one fan.
  const { firsts, numbers } = distinctCorners(positionOf, normalOf, normalOf, positions.length / 3);
  const ends = new Uint32Array(firsts.length + 1), pairs = new Uint32Array(triangles.length * 2);
  for (const vertex of triangles) ends[numbers[vertex] + 1] += 2;
  for (let fan = 1; fan < ends.length; fan++) ends[fan] += ends[fan - 1];
  const ranges = new Uint32Array(positionOf.length * 2).map((_, i) => ends[numbers[i >> 1] + i % 2]);
  for (let first = 0; first < corners.length; first += 3) {
    const [a, b, c] = [0, 1, 2].map((i) => vectorAt(positions, corners[first + i] * 3));
    const face = cross(subtract(b, a), subtract(c, a));
    for (let i = 0; i < 3; i++) {
      const vertex = triangles[first + i], turn = dot(face, vectorAt(normals, normalOf[vertex] * 3)) < 0 ? 2 : 1;
      pairs[ends[numbers[vertex]]++] = corners[first + (i + turn) % 3];
      pairs[ends[numbers[vertex]]++] = corners[first + (i + 3 - turn) % 3];
    }
  }
  return { ranges, pairs };
}

/** Arrays of 32-bit numbers end to end in one buffer, as a shader may bind only a few. */
function packed(device: GPUDevice, arrays: (Float32Array | Uint32Array)[]): { buffer: GPUBuffer; starts: number[] } {
  let length = 0;
  const starts = arrays.map((array) => (length += array.length) - array.length);
  const buffer = device.createBuffer({ size: length * 4 + 4, usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST });
  arrays.forEach((array, i) => upload(device, buffer, array, starts[i] * 4));
  return { buffer, starts };
}

/** The buffers of one use of a mesh in a picture. */
interface Slot {
  job: GPUBuffer;
  inputs: DynamicBuffer;
  moved: GPUBuffer;
  surface: GPUBuffer;
}

/** What stays on the GPU for one mesh. The fans and the morph targets are sent when they are first needed. */
class Deformable {
  readonly #rest: ReturnType<typeof packed>;
  readonly #slots: Slot[] = [];
  #fans?: ReturnType<typeof packed>;
  #morphs?: GPUBuffer;
  readonly #morphsHaveNormals: boolean;

  constructor(readonly device: GPUDevice, readonly mesh: Mesh) {
    const { positionOf, normalOf, normals } = layoutOf(mesh), none = new Uint32Array();
    const { joints = none, weights = none } = mesh.influences ?? {};
    this.#rest = packed(device, [mesh.positions, normals, positionOf, normalOf, joints, weights]);
    this.#morphsHaveNormals = mesh.morphs?.every((target) => target.normals?.length === normals.length) ?? false;
  }

  #newSlot(): Slot {
    const { device, mesh } = this, { STORAGE, UNIFORM, VERTEX, COPY_SRC } = GPUBufferUsage;
    return {
      job: bufferOf(device, new Uint32Array(16), UNIFORM),
      inputs: new DynamicBuffer(device, STORAGE),
      moved: device.createBuffer({ size: mesh.positions.byteLength, usage: STORAGE }),
      surface: device.createBuffer({ size: layoutOf(mesh).positionOf.length * 24, usage: STORAGE | VERTEX | COPY_SRC }),
    };
  }

  /** Fills in the buffers of the mesh's nth use, and returns them in the order of the shader's bindings. */
  prepare(use: number, { inputs, blend, joints, targets }: Deformation): GPUBuffer[] {
    const { device, mesh } = this;
    const slot = this.#slots[use] ??= this.#newSlot();
    const { positionOf, normals } = layoutOf(mesh);
    const cached = blend !== undefined, recompute = cached || targets > 0 && !this.#morphsHaveNormals;
    if (recompute) this.#fans ??= packed(device, Object.values(fansOf(mesh)));
    if (targets > 0) {
      const offsets = mesh.morphs!.flatMap((target) =>
        this.#morphsHaveNormals ? [target.positions, target.normals!] : [target.positions]
      );
      this.#morphs ??= packed(device, offsets).buffer;
    }
    const job = new Uint32Array([
      ...[mesh.positions.length / 3, positionOf.length, joints, mesh.influences?.perVertex ?? 0, targets],
      mesh.positions.length + (this.#morphsHaveNormals ? normals.length : 0),
      ...[+cached, +recompute, ...this.#rest.starts.slice(1), this.#fans?.starts[1] ?? 0, 0],
    ]);
    new Float32Array(job.buffer)[job.length - 1] = blend ?? 0;
    upload(device, slot.job, job);
    const rest = this.#rest.buffer;
    return [
      slot.job,
      rest,
      this.#fans?.buffer ?? rest,
      this.#morphs ?? rest,
      slot.inputs.fill(inputs),
      slot.moved,
      slot.surface,
    ];
  }

  destroy(): void {
    const slots = this.#slots.flatMap((slot) => Object.values(slot));
    for (const resource of [this.#rest.buffer, this.#fans?.buffer, this.#morphs, ...slots]) resource?.destroy();
  }
}

export class Deformer {
  readonly #meshes: ResourceCache<Mesh, Deformable>;
  readonly #layout: GPUBindGroupLayout;
  readonly #steps: GPUComputePipeline[];

  constructor(readonly device: GPUDevice) {
    this.#meshes = new ResourceCache((mesh) => new Deformable(device, mesh));
    const types = ["uniform", ...Array(4).fill("read-only-storage"), "storage", "storage"];
    this.#layout = device.createBindGroupLayout({
      entries: types.map((type, binding) => ({ binding, visibility: GPUShaderStage.COMPUTE, buffer: { type } })),
    });
    const module = device.createShaderModule({ code: source });
    const layout = device.createPipelineLayout({ bindGroupLayouts: [this.#layout] });
    this.#steps = ["move_vertices", "finish_vertices"].map((entryPoint) =>
      device.createComputePipeline({ layout, compute: { module, entryPoint } })
    );
  }

  /** Records the deformations of one picture, and returns the vertex buffer that each will fill. */
  run(encoder: GPUCommandEncoder, jobs: Map<Deformation, Mesh>): Map<Deformation, GPUBuffer> {
    const pass = encoder.beginComputePass();
    const uses = new Map<Mesh, number>();
    const surfaces = new Map<Deformation, GPUBuffer>();
    for (const [deformation, mesh] of jobs) {
      const use = uses.get(mesh) ?? 0, buffers = this.#meshes.get(mesh).prepare(use, deformation);
      uses.set(mesh, use + 1);
      const entries = buffers.map((buffer, binding) => ({ binding, resource: { buffer } }));
      pass.setBindGroup(0, this.device.createBindGroup({ layout: this.#layout, entries }));
      [mesh.positions.length / 3, layoutOf(mesh).positionOf.length].forEach((count, step) => {
        const groups = Math.ceil(count / GROUP_SIZE);
        pass.setPipeline(this.#steps[step]);
        pass.dispatchWorkgroups(Math.min(groups, GROUPS_IN_A_ROW), Math.ceil(groups / GROUPS_IN_A_ROW));
      });
      surfaces.set(deformation, buffers.at(-1)!);
    }
    pass.end();
    return surfaces;
  }

  evictUnused(): void {
    this.#meshes.evictUnused();
  }

  destroy(): void {
    this.#meshes.destroy();
  }
}
