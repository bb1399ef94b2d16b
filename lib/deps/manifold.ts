import createModule, { type ManifoldToplevel } from "npm:manifold-3d@3.5.4";

export type { Manifold, ManifoldToplevel } from "npm:manifold-3d@3.5.4";

let started: Promise<ManifoldToplevel> | undefined;

/** Starts the WebAssembly module, once. */
export function startManifold(): Promise<ManifoldToplevel> {
  return started ??= createModule().then((module) => (module.setup(), module));
}
