import draco from "npm:draco3dgltf@1.5.9";

/** A decoder with memory of its own. The package has no types. */
// deno-lint-ignore no-explicit-any
export function dracoDecoder(): Promise<any> {
  return draco.createDecoderModule();
}
