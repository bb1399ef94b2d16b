// Short names for the files that a model refers to, since they appear in messages.
import { InputFile } from "../../io/input.ts";
import { absolutePath, isAbsolute } from "../../io/path.ts";

/** The same file, named without a detour through `..`. A relative name stays relative. */
export function withTidyPath(file: InputFile): InputFile {
  if (file.path === undefined || !/(^|[\\/])\.\.?[\\/]/.test(file.name)) return file;
  if (isAbsolute(file.name)) return new InputFile(file.path, file.sources);

  // Go up from the working directory only as far as the last folder that it shares with the file.
  const here = absolutePath(".").split("/").filter((name) => name !== "");
  const there = file.path.split("/").filter((name) => name !== "");
  let shared = 0;
  while (shared < here.length && here[shared] === there[shared]) shared++;
  const path = "../".repeat(here.length - shared) + there.slice(shared).join("/");
  // A bare "-" would mean standard input.
  return path === "-" ? file : new InputFile(path, file.sources);
}
