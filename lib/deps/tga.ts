// @ts-types="npm:@types/three@0.187.0/examples/jsm/loaders/TGALoader.d.ts"
import { TGALoader } from "npm:three@0.187.0/addons/loaders/TGALoader.js";

/** Red, green, blue and alpha, top row first. */
export function decodeTga(bytes: Uint8Array): { width: number; height: number; data: Uint8Array } {
  return new TGALoader().parse(bytes.slice().buffer) as unknown as ReturnType<typeof decodeTga>;
}
