// Small models that name other files.
import { load } from "../../mod.ts";

export const TRIANGLE = "v 0 0 0\nv 3 0 0\nv 0 1 0\nf 1 2 3\n";
export const POSITIONS = new Uint8Array(Float32Array.of(0, 0, 0, 3, 0, 0, 0, 1, 0).buffer);
export const PAGE = `\n<!DOCTYPE html>\n<html lang="en"><head><title>Sign in</title></head><body></body></html>\n`;
export const POINTER = `version https://git-lfs.github.com/spec/v1\noid sha256:${"7".repeat(64)}\nsize 36\n`;

/** A glTF whose triangle is in `POSITIONS`. */
export function gltfNaming(uri) {
  return JSON.stringify({
    asset: { version: "2.0" },
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0 }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0 } }] }],
    accessors: [{ bufferView: 0, componentType: 5126, count: 3, type: "VEC3", min: [0, 0, 0], max: [3, 1, 0] }],
    bufferViews: [{ buffer: 0, byteLength: 36 }],
    buffers: [{ uri, byteLength: 36 }],
  });
}

export function urdfNaming(mesh) {
  const visual = `<visual><geometry><mesh filename="${mesh}"/></geometry></visual>`;
  return `<robot name="r"><link name="base">${visual}</link></robot>`;
}

export function luaNaming(mesh) {
  return `return { frames = { { name = "base", parent = "ROOT", visuals = { { src = "${mesh}" } } } } }`;
}

export const TEXTURED = {
  "a.obj": `mtllib a.mtl\nusemtl skin\n${TRIANGLE}`,
  "a.mtl": "newmtl skin\nmap_Kd a.png\n",
};

/** The far corner of a model's bounds. */
export async function cornerOf(location) {
  return (await load(location)).at(0).bounds().max;
}

export async function warningsOf(location) {
  const warnings = [];
  await load(location, { onWarning: (message) => warnings.push(message) });
  return warnings;
}
