// How a surface looks.
import type { Rgba } from "./color.ts";

/** A picture as its file has it; only drawing decodes it. */
export interface Texture {
  bytes: Uint8Array;
  mimeType: string;
  /** Along u and v; repeat by default. */
  wrap?: ["repeat" | "clamp" | "mirror", "repeat" | "clamp" | "mirror"];
  /** Whether the picture's alpha means nothing. Otherwise it cuts holes where it is below one half. */
  opaque?: boolean;
}

export interface Material {
  color: Rgba;
  texture?: Texture;
  name?: string;
}
