// Finding the files that a model names, which were often written down on another machine.
import { ArcstackError, type Warn } from "../base/errors.ts";
import { firstExisting, type InputFile } from "./input.ts";
import { UnavailableError } from "./system_error.ts";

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
  const found = await firstExisting(candidates) ??
    await firstExisting(candidates.flatMap((file) => inAnyCase(file) ?? []));
  // This throws if we may not look in the place that `owner` gives. Then the file cannot be called missing.
  if (!found) await candidates.at(0)?.exists();
  return found;
}

/** For `catch`, around a file that a model can do without. If that is unavailable, this warns and gives null. */
export function warnIfUnavailable(what: string, warn: Warn): (error: unknown) => null {
  return (error) => {
    if (!(error instanceof UnavailableError)) throw error;
    warn(`${error.file}: ${what} is left out: ${error.reason}`);
    return null;
  };
}
