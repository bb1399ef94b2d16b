export const PNG_SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];

/** A picture's type by its first two bytes, as files often name the wrong one. Undefined for any other type. */
export function pictureType(bytes: Uint8Array): "png" | "jpeg" | undefined {
  if (bytes[0] === PNG_SIGNATURE[0] && bytes[1] === PNG_SIGNATURE[1]) return "png";
  if (bytes[0] === 0xff && bytes[1] === 0xd8) return "jpeg";
  return undefined;
}
