// Where the files that a URDF names may lie.
import { folderList } from "../../io/environment.ts";
import { firstExisting, InputFile } from "../../io/input.ts";
import { baseName, isWindows } from "../../io/path.ts";
import { withTidyPath } from "../shared/tidy_path.ts";

/** How many folders above the URDF are tried. */
const LEVELS = 6;

/** The package and the path inside it, for `package://NAME/...`, Gazebo's `model://` and `$(find NAME)/...`. */
export function packageOf(reference: string): { name: string; inside: string } | undefined {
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
