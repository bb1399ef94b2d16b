// How a script names the files that it loads, and the modules that it imports.
import { relative } from "node:path/posix";
import { pathToFileURL } from "node:url";
import { REVISION } from "../../deps/three.ts";
import { isAbsolute, pathOfUrl } from "../../io/path.ts";
import { textCode } from "./literals.ts";

export const THREE_SPECIFIER = `npm:three@0.${REVISION}.0`;

/** A file's URL relative to the script's, so that they can move together. Those with no folder in common stay absolute. */
function relativeUrl(path: string, scriptPath: string): string {
  const [file, script] = [path, scriptPath].map((one) => pathToFileURL(one));
  const topOf = ({ host, pathname }: URL): string => `${host}/${pathname.split("/")[1]}`;
  if (topOf(file) !== topOf(script)) return file.href;
  const steps = relative(new URL(".", script).pathname, file.pathname);
  return steps.startsWith("../") ? steps : `./${steps}`;
}

/** `location` is an absolute path or a URL. */
export function locationCode(location: string, scriptPath: string): string {
  if (!isAbsolute(location)) return textCode(location);
  const url = relativeUrl(location, scriptPath);
  return url.startsWith("file:") ? textCode(location) : `new URL(${textCode(url)}, import.meta.url)`;
}

/** The copy of arcstack that is running: a package, a URL or a folder. */
export function arcstackSpecifier(scriptPath: string): string {
  const url = new URL("../../../mod.ts", import.meta.url).href;
  // A package has JavaScript in place of TypeScript, and is found by its name.
  if (import.meta.url.endsWith(".js")) return "@arcstack/arcstack";
  return url.startsWith("file:") ? relativeUrl(pathOfUrl(url), scriptPath) : url;
}
