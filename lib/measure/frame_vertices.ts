import { ArcstackError, quote } from "../base/errors.ts";
import { suggestion } from "../base/suggestions.ts";
import { verticesAt } from "../mesh/vertices.ts";
import { findNode } from "../model/paths.ts";
import type { Instant } from "../pose/instant.ts";

/** The vertices of all the visuals of one frame, in the world. `into` is filled and returned if it has the right length. */
export function frameVertices(instant: Instant, path: string, into?: Float32Array): Float32Array {
  const { visuals, tree } = instant.model;
  const node = findNode(instant.model, path);
  const own = [...visuals.keys()].filter((visual) => visuals[visual].node === node);
  if (own.length === 1) return verticesAt(instant, own[0], into);
  if (own.length === 0) {
    const drawn = visuals.map((visual) => tree.labels[visual.node]);
    throw new ArcstackError(`${quote(path)} has no visual, so it has no vertices.${suggestion(path, drawn)}`);
  }

  const parts = own.map((visual) => verticesAt(instant, visual));
  const total = parts.reduce((sum, part) => sum + part.length, 0);
  const all = into?.length === total ? into : new Float32Array(total);
  let at = 0;
  for (const part of parts) {
    all.set(part, at);
    at += part.length;
  }
  return all;
}
