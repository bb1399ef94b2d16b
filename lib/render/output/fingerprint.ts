// Recognises a picture that has already been drawn, without drawing it again.
import { createHash } from "node:crypto";
import deformShader from "../../../shaders/deform.wgsl" with { type: "text" };
import dualQuaternionShader from "../../../shaders/dual_quaternion.wgsl" with { type: "text" };
import { cached } from "../../base/cached.ts";
import type { Drawing } from "../drawing/drawing.ts";
import { PBR_SOURCE, SHADER_SOURCE } from "../gpu/pipelines.ts";

/** The first 128 bits of a SHA-256, in hexadecimal. */
export function digest(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex").slice(0, 32);
}

const arrayDigest = cached((array: ArrayBufferView) =>
  digest(new Uint8Array(array.buffer, array.byteOffset, array.byteLength))
);
const shaderDigest = digest(SHADER_SOURCE + deformShader);
const pbrDigest = digest(PBR_SOURCE);

/** The parts of a mesh that only the shader of metallic-roughness materials reads. */
const PBR_ATTRIBUTES = new Set(["tangents", "moreUvs"]);

/**
 * A digest of everything that the GPU is given for a picture. So it changes with any file, edit, function of time or
 * setting that could change a pixel, and with nothing else: not with paths, dates, or the machine.
 */
export function fingerprint(drawing: Drawing): string {
  const usesPbr = drawing.batches.some(({ shading }) => shading);
  const text = JSON.stringify(drawing, (key, value) => {
    if (key === "shading" && value) return [pbrDigest, value];
    if (!usesPbr && PBR_ATTRIBUTES.has(key)) return undefined;
    if (key === "dualJoints") return `${value} ${digest(dualQuaternionShader)}`;
    if (key === "instances") return arrayDigest(new Float32Array(value));
    return ArrayBuffer.isView(value) ? arrayDigest(value) : value;
  });
  return `arcstack ${digest(shaderDigest + text)}`;
}
