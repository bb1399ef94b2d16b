// Opens the WebGPU device, reports its faults, and copies data to and from its buffers.
import { ArcstackError, messageOf } from "../../base/errors.ts";
import { mayReadVariable } from "../../io/environment.ts";

const NO_ADAPTER = "found no graphics adapter for WebGPU. Install your card's Vulkan driver or, to draw without a " +
  "card, Mesa's (Debian and Ubuntu: apt-get install libvulkan1 mesa-vulkan-drivers).";
const RAISED_LIMITS = ["maxBufferSize", "maxStorageBufferBindingSize", "maxTextureDimension2D"] as const;

/** For each device that has failed, the message to give. */
const faults = new WeakMap<GPUDevice, string>();
let shared: Promise<GPUDevice> | undefined;

/** Mesa looks for a Wayland display, and complains on standard error if it is not told where. */
function quietenMesa(): void {
  const variable = "XDG_RUNTIME_DIR";
  if (Deno.build.os !== "linux" || !mayReadVariable(variable)) return;
  if (!Deno.env.get(variable)) Deno.env.set(variable, "/dev/null");
}

async function openDevice(): Promise<GPUDevice> {
  quietenMesa();
  const adapter = await navigator.gpu?.requestAdapter({ powerPreference: "high-performance" }).catch(() => null);
  if (!adapter) throw new ArcstackError(NO_ADAPTER);
  const requiredLimits = Object.fromEntries(RAISED_LIMITS.map((name) => [name, adapter.limits[name]]));
  const device = await adapter.requestDevice({ requiredLimits }).catch((error) => {
    throw new ArcstackError(`cannot open the graphics adapter (${messageOf(error)}). Check its driver.`);
  });
  device.addEventListener("uncapturederror", (event) => {
    const cause = (event as GPUUncapturedErrorEvent).error.message;
    if (!faults.has(device)) faults.set(device, `the GPU refused to draw (${cause}). Try a smaller picture or scene.`);
  });
  device.lost.then(({ message }) => {
    faults.set(device, `the GPU device was lost (${message}). Check its driver and memory, and run again.`);
  });
  return device;
}

/** The device that all drawing shares. One that has failed is replaced. */
export async function gpuDevice(): Promise<GPUDevice> {
  const earlier = shared;
  const device = await earlier?.catch(() => undefined);
  const isUsable = device !== undefined && !faults.has(device);
  // Another caller may have opened a new one during the wait.
  if (!isUsable && shared === earlier) shared = openDevice();
  return shared!;
}

/** WebGPU reports faults as events and carries on with blank pictures. This turns them into an error. */
export function checkDevice(device: GPUDevice): void {
  const fault = faults.get(device);
  if (fault) throw new ArcstackError(fault);
}

/** A buffer that holds a copy of `data`. */
export function bufferOf(device: GPUDevice, data: Float32Array | Uint32Array, usage: number): GPUBuffer {
  const buffer = device.createBuffer({ size: Math.max(16, data.byteLength), usage: usage | GPUBufferUsage.COPY_DST });
  upload(device, buffer, data);
  return buffer;
}

/** Copies `data` into a buffer, from the byte `offset` on. */
export function upload(device: GPUDevice, buffer: GPUBuffer, data: Float32Array | Uint32Array, offset = 0): void {
  if (data.length > 0) device.queue.writeBuffer(buffer, offset, data as Float32Array<ArrayBuffer>);
}

/** Waits for all that was submitted, and copies out a buffer made with `MAP_READ`. */
export async function readBuffer<T>(device: GPUDevice, buffer: GPUBuffer, copy: (bytes: ArrayBuffer) => T): Promise<T> {
  try {
    await buffer.mapAsync(GPUMapMode.READ);
  } catch (error) {
    // The event that names the cause comes a moment later.
    await new Promise((resolve) => setTimeout(resolve));
    checkDevice(device);
    throw new ArcstackError(`the GPU device was lost (${messageOf(error)}). Check its driver, and run again.`);
  }
  checkDevice(device);
  const result = copy(buffer.getMappedRange());
  buffer.unmap();
  return result;
}
