// Assimp runs here, where it can be stopped, and sees no file but those that it is handed.
import { startAssimp } from "../../deps/assimp.ts";

export interface AssimpRequest {
  name: string;
  format: "glb2" | "assjson";
  /** By the names that Assimp asks for; undefined for those that are known to be missing. */
  files: Map<string, Uint8Array | undefined>;
  memoryBytes: number;
}

export interface Outcome {
  content?: Uint8Array;
  /** The files that Assimp looked for and was not told about. */
  wanted: string[];
  isOutOfMemory: boolean;
}

const scope = self as unknown as Worker;

scope.onmessage = async ({ data: { name, format, files, memoryBytes } }: MessageEvent<AssimpRequest>) => {
  const outcome: Outcome = { wanted: [], isOutOfMemory: false };
  const { grow } = WebAssembly.Memory.prototype;
  // The module makes its own memory, so this is the only place to bound what a lying header makes it take.
  WebAssembly.Memory.prototype.grow = function (pages: number): number {
    outcome.isOutOfMemory = this.buffer.byteLength + pages * 65536 > memoryBytes;
    if (outcome.isOutOfMemory) throw new RangeError("out of memory");
    return grow.call(this, pages);
  };
  const exists = (other: string): boolean => {
    if (!files.has(other) && !outcome.wanted.includes(other)) outcome.wanted.push(other);
    return files.get(other) !== undefined;
  };
  const assimp = await startAssimp();
  try {
    const read = (other: string): Uint8Array => exists(other) ? files.get(other)! : new Uint8Array();
    const result = assimp.ConvertFile(name, format, files.get(name)!, exists, read);
    if (result.IsSuccess() && result.FileCount() > 0) outcome.content = result.GetFile(0).GetContent().slice();
  } catch {
    // A trap or a C++ exception says no more than a failed result does.
  }
  WebAssembly.Memory.prototype.grow = grow;
  scope.postMessage(outcome);
};
