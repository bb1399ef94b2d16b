import assimpjs from "npm:assimpjs@0.0.10";

interface Assimp {
  ConvertFile(
    name: string,
    format: string,
    content: Uint8Array,
    exists: (name: string) => boolean,
    read: (name: string) => Uint8Array,
  ): { IsSuccess(): boolean; FileCount(): number; GetFile(index: number): { GetContent(): Uint8Array } };
}

/** A fresh instance, which prints nothing. */
export function startAssimp(): Promise<Assimp> {
  return assimpjs({ print: () => {}, printErr: () => {} });
}
