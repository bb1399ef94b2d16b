// Where the files that a URDF names may lie.
import { quote } from "../../base/errors.ts";
import { folderList } from "../../io/environment.ts";
import { firstExisting, InputFile } from "../../io/input.ts";
import { baseName, isWindows } from "../../io/path.ts";
import { withTidyPath } from "../shared/tidy_path.ts";

/** How many folders above the URDF are tried. */
const LEVELS = 6;
/** How many packages a warning names. */
const MOST_NAMED = 8;

/** The package and the path inside it, for `package://NAME/...`, Gazebo's `model://` and `$(find NAME)/...`. */
function packageOf(reference: string): { name: string; inside: string } | undefined {
  const match = /^(?:(?:package|model):\/+([^/]+)|(?:file:\/\/)?\$\(find ([^)]+)\))\/+(.*)$/i.exec(
    reference.replaceAll("\\", "/"),
  );
  return match ? { name: match[1] ?? match[2], inside: match[3] } : undefined;
}

/** The places to try, best first. */
function candidatesFor(urdf: InputFile, reference: string, packages: Record<string, string>): InputFile[] {
  const found = packageOf(reference);
  const above = Array.from({ length: LEVELS + 1 }, (_, level) => "../".repeat(level));
  if (!found) {
    // A file URL with a relative path is no valid URL, but exporters write it.
    const path = reference.replace(/^file:\/\/(?!\/|localhost\/)/i, "");
    const isRelative = !/^([\\/]|[a-z]+:)/i.test(path);
    const places = [urdf.beside(path)];
    if (isRelative) places.push(urdf.beside(`../${path}`));
    // On Windows it may also name a file on another machine.
    if (path !== reference && isWindows() && !urdf.url) places.push(urdf.beside(reference));
    return places;
  }
  const { name, inside } = found;
  if (Object.hasOwn(packages, name)) {
    const folder = new InputFile(`${packages[name].replace(/[\\/]$/, "")}/package.xml`, urdf.sources);
    // A remote URDF must not climb out of the local folder that the user gave it.
    const escapes = urdf.url && !folder.url && inside.split("/").includes("..");
    return escapes ? [] : [folder.beside(`./${inside}`)];
  }
  const installed = urdf.url ? [] : [
    ...folderList("ROS_PACKAGE_PATH").map((folder) => `${folder}/${name}/${inside}`),
    ...folderList("AMENT_PREFIX_PATH").map((prefix) => `${prefix}/share/${name}/${inside}`),
  ];
  // Outside a ROS install a package's folder often has another name, or the meshes were just copied next to the URDF.
  const near = [...above.slice(0, 4).map((up) => up + inside), baseName(inside), `meshes/${baseName(inside)}`];
  const paths = [...above.map((up) => `${up}${name}/${inside}`), ...installed, ...near];
  return paths.map((path) => urdf.beside(path));
}

export async function findFile(
  urdf: InputFile,
  reference: string,
  packages: Record<string, string> = {},
): Promise<InputFile | undefined> {
  const file = await firstExisting(candidatesFor(urdf, reference, packages));
  return file && withTidyPath(file);
}

/** What to do about files that were not found. Each cause gets a sentence, so that none hides another. */
export function adviceOnMissing(references: string[], packages: Record<string, string> = {}): string {
  const names = [...new Set(references.flatMap((reference) => packageOf(reference)?.name ?? []))].slice(0, MOST_NAMED);
  const flags = names.filter((name) => !Object.hasOwn(packages, name)).map((name) => `--package ${name}=FOLDER`);
  const given = names.filter((name) => Object.hasOwn(packages, name));
  const plain = references.find((reference) => !packageOf(reference));

  const sentences: string[] = [];
  if (flags.length > 0) {
    const subject = flags.length > 1 ? "the packages are" : "the package is";
    sentences.push(`Say where ${subject} with ${flags.join(" ")} (the option \`packages\` in code).`);
  }
  if (given.length > 0) sentences.push(`Check the folder that you gave for ${given.map(quote).join(" and ")}.`);
  if (plain !== undefined) {
    sentences.push(plain === references[0] ? "Check the path." : `Check the path ${quote(plain)}.`);
  }
  return sentences.join(" ");
}
