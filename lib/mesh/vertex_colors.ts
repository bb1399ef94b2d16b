import { cached } from "../base/cached.ts";

/** Whether any vertex colour lets light through. `colors` has red, green, blue and opacity for each vertex. */
export const hasTransparentVertices: (mesh: { colors?: Float32Array }) => boolean = cached(
  ({ colors }: { colors?: Float32Array }) => colors?.some((value, i) => i % 4 === 3 && value < 0.99) ?? false,
);
