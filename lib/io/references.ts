// Finding the files that a model names, which were often written down on another machine.
import { ArcstackError } from "../base/errors.ts";
import { firstExisting, type InputFile } from "./input.ts";

/** Undoes percent escapes, if that is what they are. */
export function decodeUri(uri: string): string {
  try {
    return decodeURIComponent(uri);
  } catch {
    return uri;
  }
}

/** The file in the same folder whose name differs only in letter case, as it may if it came from Windows. */
function inAnyCase(file: InputFile): InputFile | undefined {
  if (file.path === undefined) return undefined;
  try {
    const entries = [...Deno.readDirSync(file.path.slice(0, -file.baseName.length))];
    const match = entries.find(({ name }) => name.toLowerCase() === file.baseName.toLowerCase());
    return match && file.beside(match.name);
  } catch {
    return undefined;
  }
}

/** A file where `owner` says it is, or else by its name alone beside `owner`, in any letter case. */
export async function findReferenced(owner: InputFile, reference: string): Promise<InputFile | undefined> {
  const names = [reference, decodeUri(reference)];
  const candidates = [...new Set([...names, ...names.map((name) => name.split(/[\\/]/).at(-1)!)])].flatMap((name) => {
    try {
      return name ? [owner.beside(name)] : [];
    } catch (error) {
      // It lies where `owner` may not reach.
      if (error instanceof ArcstackError) return [];
      throw error;
    }
  });
  return await firstExisting(candidates) ?? await firstExisting(candidates.flatMap((file) => inAnyCase(file) ?? []));
}
