// The few path operations that every run needs. node:path has them too, but importing it starts Deno's Node layer,
// which takes longer than reading a small file.
import { ArcstackError } from "../base/errors.ts";

/** A drive or a share, such as `C:` or `//host/share`. */
const VOLUME = /^([a-z]:|\/\/[^/]+\/[^/]+)/i;

export function isWindows(): boolean {
  return Deno.build.os === "windows";
}

function slashed(path: string): string {
  return isWindows() ? path.replaceAll("\\", "/") : path;
}

/** The drive or the share that a path starts with. Empty if there is none, as always outside Windows. */
function volumeOf(path: string): string {
  return isWindows() ? VOLUME.exec(slashed(path))?.[0] ?? "" : "";
}

/** Whether a path says where it starts, so that no folder can be put before it. On Windows `C:name` does too. */
export function isAbsolute(path: string): boolean {
  return slashed(path).startsWith("/") || volumeOf(path) !== "";
}

/** Up to and including the last slash; `C:` for `C:name` on Windows; empty for a bare name. */
export function folderOf(path: string): string {
  return path.slice(0, Math.max(slashed(path).lastIndexOf("/") + 1, volumeOf(path).length));
}

export function baseName(path: string): string {
  return path.slice(folderOf(path).length);
}

/** With forward slashes, and without the `\\?\` that Windows allows before a long path. */
function plainPath(path: string): string {
  return isWindows() ? slashed(path).replace(/^\/\/\?\/UNC\//i, "//").replace(/^\/\/\?\/(?=[a-z]:)/i, "") : path;
}

/** Windows keeps a working directory for each drive. With no drive, this is the process's own. */
function workingDirectory(drive = ""): string {
  const current = plainPath(Deno.cwd());
  if (current.toLowerCase().startsWith(drive.toLowerCase())) return current;
  try {
    return plainPath(Deno.realPathSync(`${drive}.`));
  } catch {
    return `${drive}/`;
  }
}

/** Adds what a path leaves unsaid: the working directory, or on Windows the drive. */
function completed(path: string): string {
  const volume = volumeOf(path);
  const rest = path.slice(volume.length);
  if (volume.startsWith("//")) return path;
  if (!rest.startsWith("/")) return `${workingDirectory(volume).replace(/\/$/, "")}/${rest}`;
  return isWindows() && volume === "" ? volumeOf(workingDirectory()) + path : path;
}

/** With `.` and `..` resolved, and forward slashes. */
export function absolutePath(path: string): string {
  const full = completed(plainPath(path));
  const volume = volumeOf(full);
  const names: string[] = [];
  for (const name of full.slice(volume.length).split("/")) {
    if (name === "..") names.pop();
    else if (name !== "" && name !== ".") names.push(name);
  }
  return `${volume}/${names.join("/")}`;
}

function isThisMachine(host: string): boolean {
  const mayAsk = Deno.permissions.querySync({ name: "sys", kind: "hostname" }).state === "granted";
  return mayAsk && Deno.hostname().toLowerCase() === host;
}

/** The decoded path of a URL. On Windows, `file://host/share` is a folder on the network. */
export function pathOfUrl(text: string): string {
  const url = URL.parse(text);
  const path = (url?.pathname ?? text).replace(/(%[0-9a-f]{2})+/gi, (run) => {
    return new TextDecoder().decode(Uint8Array.from(run.slice(1).split("%"), (hex) => parseInt(hex, 16)));
  });

  // The parser has already turned "localhost" into no host.
  const host = url?.protocol === "file:" ? url.hostname : "";
  if (isWindows()) return host ? `//${host}${path}` : path.replace(/^\/(?=[a-z]:)/i, "");
  if (host === "" || isThisMachine(host)) return path;
  throw new ArcstackError(
    `this URL names a file on the machine "${host}". For a file on this one, write its path, or file:///PATH.`,
    { file: text },
  );
}
