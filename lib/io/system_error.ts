import { ArcstackError, messageOf } from "../base/errors.ts";

const ADVICE: [RegExp, string][] = [
  [/^NotFound|ENOENT/, "no such file or folder. Check the path."],
  [/^IsADirectory|EISDIR/, "it is a folder. Name a file."],
  [/^NotADirectory|ENOTDIR|^AlreadyExists/, "a part of the path is a file, not a folder."],
  [/^PermissionDenied|EACCES|EROFS/, "permission denied. Check the rights on it and on its folder."],
  [/ENOSPC|EDQUOT|No space left/, "the disk is full. Free some space, or write elsewhere."],
];

/** Turns a failure of the operating system into one of our errors. */
export function systemError(error: unknown, action: "read" | "write", file: string): ArcstackError {
  if (error instanceof ArcstackError) return error;
  const { name, code } = error as { name?: string; code?: string };
  const advice = ADVICE.find(([pattern]) => pattern.test(`${name} ${code} ${messageOf(error)}`))?.[1];
  return new ArcstackError(`cannot ${action}: ${advice ?? messageOf(error)}`, { file });
}
