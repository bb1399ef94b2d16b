// The few path operations that every run needs. node:path has them too, but importing it starts Deno's Node layer,
// which takes longer than reading a small file.

const windows = Deno.build.os === "windows";

function slashed(path: string): string {
  return windows ? path.replaceAll("\\", "/") : path;
}

export function isAbsolute(path: string): boolean {
  return (windows ? /^([a-z]:)?[\\/]/i : /^\//).test(path);
}

/** Up to and including the last slash; empty for a bare name. */
export function folderOf(path: string): string {
  return path.slice(0, slashed(path).lastIndexOf("/") + 1);
}

export function baseName(path: string): string {
  return path.slice(folderOf(path).length);
}

/** With `.` and `..` resolved, and forward slashes. */
export function absolutePath(path: string): string {
  const full = slashed(isAbsolute(path) ? path : `${Deno.cwd()}/${path}`);
  const root = (windows ? /^([a-z]:\/|\/\/?)/i : /^\//).exec(full)![0];
  const names: string[] = [];
  for (const name of full.slice(root.length).split("/")) {
    if (name === "..") names.pop();
    else if (name !== "" && name !== ".") names.push(name);
  }
  return root + names.join("/");
}

/** The decoded path of a URL. */
export function pathOfUrl(url: string): string {
  const encoded = URL.parse(url)?.pathname ?? url;
  const path = encoded.replace(/(%[0-9a-f]{2})+/gi, (run) => {
    return new TextDecoder().decode(Uint8Array.from(run.slice(1).split("%"), (hex) => parseInt(hex, 16)));
  });
  return windows ? path.replace(/^\/(?=[a-z]:)/i, "") : path;
}
