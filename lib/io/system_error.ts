import { ArcstackError, messageOf } from "../base/errors.ts";

export const IN_USE = "another program, such as a spreadsheet, has the file open. Close it there, and try again.";

const ADVICE: [RegExp, string][] = [
  [/^NotFound|ENOENT/, "no such file or folder. Check the path."],
  [/^IsADirectory|EISDIR/, "it is a folder. Name a file."],
  [/^NotADirectory|ENOTDIR|^AlreadyExists/, "a part of the path is a file, not a folder."],
  [/^Busy|EBUSY|used by another process/, IN_USE],
  [/^PermissionDenied|EACCES|EROFS/, "permission denied. Check the rights on it and on its folder."],
  [/ENOSPC|EDQUOT|No space left/, "the disk is full. Free some space, or write elsewhere."],
];

/** A file that may well exist, but whose content we cannot have: a permission is missing, or a placeholder is there. */
export class UnavailableError extends ArcstackError {
  /** `reason` is the cause and the remedy, for a reader that only warns of this file. */
  constructor(readonly reason: string, file: string) {
    super(reason, { file });
  }
}

/** Whether Deno or the system withholds a permission. */
export function isDenial(error: unknown): boolean {
  return error instanceof Deno.errors.NotCapable || error instanceof Deno.errors.PermissionDenied;
}

/** Turns a failure of the operating system into one of our errors. */
export function systemError(error: unknown, action: "read" | "write", file: string): ArcstackError {
  if (error instanceof ArcstackError) return error;
  const { name, code } = error as { name?: string; code?: string };
  const advice = ADVICE.find(([pattern]) => pattern.test(`${name} ${code} ${messageOf(error)}`))?.[1];
  const message = `cannot ${action}: ${advice ?? messageOf(error)}`;
  return isDenial(error) ? new UnavailableError(message, file) : new ArcstackError(message, { file });
}
