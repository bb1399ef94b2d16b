import { cpSync } from "node:fs";
import { tempFolder } from "../../support/folder.ts";
import { ROOT } from "../../support/run.ts";

/** A scratch folder in which the manual's lines work as they do in a checkout. */
export function playground() {
  const folder = tempFolder({
    "mod.ts": `export * from "${new URL("../../../mod.ts", import.meta.url)}";`,
    "bin/arcstack": `#!/bin/sh\nexec "${Deno.execPath()}" run -A --quiet "${ROOT}cli.ts" "$@"\n`,
  });
  Deno.chmodSync(folder.path("bin/arcstack"), 0o755);
  cpSync(`${ROOT}examples`, folder.path("examples"), { recursive: true });
  return { ...folder, env: { PATH: `${folder.path("bin")}:${Deno.env.get("PATH")}` } };
}
