// Morphs, skins and vertex caches on the GPU. The result has the layout of `surfaceOf`, so it is drawn like any mesh.
import source from "../../../shaders/deform.wgsl" with { type: "text" };
import dualQuaternionSource from "../../../shaders/dual_quaternion.wgsl" with { type: "text" };
import type { Mesh } from "../../model/geometry.ts";
import type { Deformation } from "../drawing/deformation.ts";
import { bufferOf, upload } from "./device.ts";
import { DynamicBuffer, ResourceCache } from "./resource_cache.ts";
import { fansOf } from "./triangle_fans.ts";
import { SURFACE_FLOATS, vertexLayoutOf } from "./vertex_layout.ts";

/** Vertices in a workgroup, as in the shader. */
const GROUP_SIZE = 64;
/** A dispatch is limited in each dimension, so many workgroups are laid out in rows. */
const GROUPS_IN_A_ROW = 32768;

/** Arrays of 32-bit numbers end to end in one buffer, as a shader may bind only a few. */
interface PackedArrays {
  buffer: GPUBuffer;
  /** Where each array starts, counted in numbers. */
  starts: number[];
}

function packArrays(device: GPUDevice, arrays: (Float32Array | Uint32Array)[]): PackedArrays {
  const starts: number[] = [];
  let length = 0;
  for (const array of arrays) {
    starts.push(length);
    length += array.length;
  }
  const buffer = device.createBuffer({ size: length * 4 + 4, usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST });
  for (const [i, array] of arrays.entries()) upload(device, buffer, array, starts[i] * 4);
  return { buffer, starts };
}

/** The buffers of one use of a mesh in a picture. */
interface Slot {
  /** `Job` in the shader. */
  job: GPUBuffer;
  /** `Deformation.inputs`. */
  inputs: DynamicBuffer;
  /** The result of the first step: xyz for each of the mesh's positions, before skinning. */
  moved: GPUBuffer;
  /** The result of the second step: position and normal for each drawn vertex. */
  surface: GPUBuffer;
}

/** What stays on the GPU for one mesh. The fans and the morph targets are sent when they are first needed. */
class DeformableMesh {
  readonly #rest: PackedArrays;
  readonly #slots: Slot[] = [];
  #fans?: PackedArrays;
  #morphs?: GPUBuffer;
  readonly #morphsHaveNormals: boolean;

  constructor(readonly device: GPUDevice, readonly mesh: Mesh) {
    const { positionOf, normalOf, normals } = vertexLayoutOf(mesh);
    const joints = mesh.influences?.joints ?? new Uint32Array();
    const weights = mesh.influences?.weights ?? new Float32Array();
    const shares = mesh.influences?.dualQuaternion ?? new Float32Array();
    this.#rest = packArrays(device, [mesh.positions, normals, positionOf, normalOf, joints, weights, shares]);
    this.#morphsHaveNormals = mesh.morphs?.every((target) => target.normals?.length === normals.length) ?? false;
  }

  /** Fills in the buffers of the mesh's nth use, and returns them in the order of the shader's bindings. */
  prepare(use: number, deformation: Deformation): GPUBuffer[] {
    const { device, mesh } = this;
    const isMorphed = deformation.targets > 0;
    const recomputesNormals = deformation.blend !== undefined || (isMorphed && !this.#morphsHaveNormals);

    // Send what is needed for the first time.
    if (recomputesNormals && !this.#fans) {
      const { ranges, pairs } = fansOf(mesh);
      this.#fans = packArrays(device, [ranges, pairs]);
    }
    if (isMorphed && !this.#morphs) {
      const offsets = mesh.morphs!.flatMap((target) =>
        this.#morphsHaveNormals ? [target.positions, target.normals!] : [target.positions]
      );
      this.#morphs = packArrays(device, offsets).buffer;
    }

    // Send this picture's values.
    this.#slots[use] ??= this.#newSlot();
    const slot = this.#slots[use];
    upload(device, slot.job, this.#packJob(deformation, recomputesNormals));
    const inputs = slot.inputs.fill(deformation.inputs);

    // Every binding needs a buffer, so `rest` stands in for those that will not be read.
    const rest = this.#rest.buffer;
    return [slot.job, rest, this.#fans?.buffer ?? rest, this.#morphs ?? rest, inputs, slot.moved, slot.surface];
  }

  #newSlot(): Slot {
    const { device, mesh } = this;
    const { STORAGE, UNIFORM, VERTEX, COPY_SRC } = GPUBufferUsage;
    const surfaceBytes = vertexLayoutOf(mesh).positionOf.length * SURFACE_FLOATS * 4;
    return {
      job: bufferOf(device, new Uint32Array(16), UNIFORM),
      inputs: new DynamicBuffer(device, STORAGE),
      moved: device.createBuffer({ size: mesh.positions.byteLength, usage: STORAGE }),
      surface: device.createBuffer({ size: surfaceBytes, usage: STORAGE | VERTEX | COPY_SRC }),
    };
  }

  /** `Job` in the shader, whose names for the fields are on the right. */
  #packJob({ blend, joints, targets }: Deformation, recomputesNormals: boolean): Uint32Array {
    const { positions, influences } = this.mesh;
    const { positionOf, normals } = vertexLayoutOf(this.mesh);
    const job = new Uint32Array([
      positions.length / 3, // vertices
      positionOf.length, // drawn_vertices
      joints,
      influences?.perVertex ?? 0, // joints_per_vertex
      targets,
      positions.length + (this.#morphsHaveNormals ? normals.length : 0), // numbers_per_target
      Number(blend !== undefined), // is_cached
      Number(recomputesNormals),
      ...this.#rest.starts.slice(1, 6), // normals_at to weights_at
      this.#fans?.starts[1] ?? 0, // pairs_at
      0, // blend, which is a float
    ]);
    new Float32Array(job.buffer)[job.length - 1] = blend ?? 0;
    return job;
  }

  destroy(): void {
    const slots = this.#slots.flatMap((slot) => Object.values(slot));
    for (const resource of [this.#rest.buffer, this.#fans?.buffer, this.#morphs, ...slots]) resource?.destroy();
  }
}

/** Runs a compute shader once for each of `count` vertices. */
function dispatch(pass: GPUComputePassEncoder, pipeline: GPUComputePipeline, count: number): void {
  const groups = Math.ceil(count / GROUP_SIZE);
  pass.setPipeline(pipeline);
  pass.dispatchWorkgroups(Math.min(groups, GROUPS_IN_A_ROW), Math.ceil(groups / GROUPS_IN_A_ROW));
}

export class Deformer {
  readonly #meshes: ResourceCache<Mesh, DeformableMesh>;
  readonly #layout: GPUBindGroupLayout;
  /** The first step: a vertex cache or morph targets. */
  readonly #moveVertices: GPUComputePipeline;
  /** The second step: normals and skin. */
  readonly #finishVertices: GPUComputePipeline;
  /** A third step for dual-quaternion skins, which is compiled when the first is drawn. */
  #skinVertices?: GPUComputePipeline;

  constructor(readonly device: GPUDevice) {
    this.#meshes = new ResourceCache((mesh) => new DeformableMesh(device, mesh));
    const types = ["uniform", ...Array(4).fill("read-only-storage"), "storage", "storage"];
    this.#layout = device.createBindGroupLayout({
      entries: types.map((type, binding) => ({ binding, visibility: GPUShaderStage.COMPUTE, buffer: { type } })),
    });
    const module = device.createShaderModule({ code: source });
    const layout = device.createPipelineLayout({ bindGroupLayouts: [this.#layout] });
    this.#moveVertices = device.createComputePipeline({ layout, compute: { module, entryPoint: "move_vertices" } });
    this.#finishVertices = device.createComputePipeline({ layout, compute: { module, entryPoint: "finish_vertices" } });
  }

  #dualQuaternionStep(): GPUComputePipeline {
    const { device } = this;
    this.#skinVertices ??= device.createComputePipeline({
      layout: device.createPipelineLayout({ bindGroupLayouts: [this.#layout] }),
      compute: {
        module: device.createShaderModule({ code: source + dualQuaternionSource }),
        entryPoint: "skin_vertices",
      },
    });
    return this.#skinVertices;
  }

  /** Records the deformations of one picture, and returns the vertex buffer that each will fill. */
  run(encoder: GPUCommandEncoder, jobs: Map<Deformation, Mesh>): Map<Deformation, GPUBuffer> {
    const pass = encoder.beginComputePass();
    const uses = new Map<Mesh, number>();
    const surfaces = new Map<Deformation, GPUBuffer>();
    for (const [deformation, mesh] of jobs) {
      // A mesh that appears more than once, as it does with ghosts, needs buffers for each use.
      const use = uses.get(mesh) ?? 0;
      uses.set(mesh, use + 1);
      const buffers = this.#meshes.get(mesh).prepare(use, deformation);

      const entries = buffers.map((buffer, binding) => ({ binding, resource: { buffer } }));
      pass.setBindGroup(0, this.device.createBindGroup({ layout: this.#layout, entries }));
      dispatch(pass, this.#moveVertices, mesh.positions.length / 3);
      const drawnVertices = vertexLayoutOf(mesh).positionOf.length;
      dispatch(pass, this.#finishVertices, drawnVertices);
      if (deformation.dualJoints) dispatch(pass, this.#dualQuaternionStep(), drawnVertices);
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
