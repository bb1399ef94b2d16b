/** MeshUp's manual calls the world BASE, and the program calls it ROOT. A frame of either name comes first. */
export function isRootName(name: string): boolean {
  return name === "ROOT" || name === "BASE";
}

/** MeshUp puts an underscore before a name that is all digits. */
export function frameName(name: string): string {
  return /^\d+$/.test(name) ? `_${name}` : name;
}
