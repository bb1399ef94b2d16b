// Gives finished files their final names: all of them, or none.
import { ArcstackError } from "../base/errors.ts";
import { removeQuietly, statOf } from "./disk.ts";
import { baseName, folderOf } from "./path.ts";
import { IN_USE, systemError } from "./system_error.ts";

/** What undoing the replacement of one file needs. */
interface Replacement {
  path: string;
  /** Where the old file is kept, if there was one. */
  backup?: string;
  /** Whether the old file no longer has its name, or a new one has taken a free name. */
  isChanged: boolean;
}

/** A new hidden name in the same folder, with the same extension. */
export function hiddenName(path: string, purpose: "part" | "old"): string {
  return `${folderOf(path)}.${purpose}-${crypto.randomUUID().slice(0, 8)}-${baseName(path).slice(-60)}`;
}

/** False if no link was made. On Windows a link to a file that is in use could not be removed again. */
function tryLink(path: string, link: string): boolean {
  if (Deno.build.os === "windows") return false;
  try {
    Deno.linkSync(path, link);
    return true;
  } catch {
    return false;
  }
}

/** Keeps the file that is about to be replaced. A hard link is best, because the name is then never absent. */
function backUp(path: string): Replacement {
  const info = statOf(path, Deno.lstatSync);
  if (!info || info.isDirectory) return { path, isChanged: false };
  const backup = hiddenName(path, "old");
  if (tryLink(path, backup)) return { path, backup, isChanged: false };
  Deno.renameSync(path, backup);
  return { path, backup, isChanged: true };
}

/** Puts things back as they were. Returns a sentence for the user if that fails. */
function undo({ path, backup, isChanged }: Replacement): string[] {
  try {
    if (isChanged && backup) Deno.renameSync(backup, path);
    else if (isChanged) Deno.removeSync(path);
    else if (backup) removeQuietly(backup);
    return [];
  } catch {
    return [backup ? `The old ${path} could not be put back. It is now ${backup}.` : `The new ${path} remains.`];
  }
}

function causeOf(error: unknown, path: string): string {
  // We could write in this folder. Windows gives this same answer for a file that another program has open.
  if (error instanceof Deno.errors.PermissionDenied && statOf(path)?.isFile) {
    return `cannot write: permission denied. The file is protected, or ${IN_USE}`;
  }
  return systemError(error, "write", path).message.slice(`${path}: `.length);
}

/** Renames each temporary file (a key) to its path. If one fails, the earlier ones are undone. */
export function replaceFiles(paths: ReadonlyMap<string, string>): void {
  const replacements: Replacement[] = [];
  for (const [temporary, path] of paths) {
    try {
      // Nothing can fail after the last file, so it needs no backup.
      const isLast = replacements.length === paths.size - 1;
      const replacement = isLast ? { path, isChanged: false } : backUp(path);
      replacements.push(replacement);
      Deno.renameSync(temporary, path);
      replacement.isChanged = true;
    } catch (error) {
      const problems = replacements.toReversed().flatMap(undo);
      const outcome = paths.size > 1 && problems.length === 0 ? ["No file was changed."] : problems;
      throw new ArcstackError([causeOf(error, path), ...outcome].join(" "), { file: path });
    }
  }
  for (const { backup } of replacements) {
    if (backup) removeQuietly(backup);
  }
}
